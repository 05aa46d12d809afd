package org.sluice.internal.model;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Where customers can get to, by the routings alone. */
public final class Reach {
  private Reach() {}

  /**
   * The queues that tasks sent to these targets can visit, and the tasks of any fork that they come
   * to.
   */
  public static BitSet ofTasks(Model model, int[] targets) {
    return closure(
        model,
        IntStream.of(targets),
        i -> IntStream.concat(onward(model, i), IntStream.of(model.queue(i).branches())));
  }

  /** The queues at which customers who were sent to these targets can themselves be. */
  public static BitSet of(Model model, int... targets) {
    return closure(model, IntStream.of(targets), i -> onward(model, i));
  }

  private static IntStream onward(Model model, int queue) {
    Stream<Routing> moves =
        model.signals().stream().filter(signal -> signal.to() == queue).map(Signal::move);
    IntStream put =
        model.transitions().stream()
            .filter(
                transition -> transition.take().single() && transition.take().queues()[0] == queue)
            .flatMap(transition -> transition.outcomes().stream())
            .flatMap(outcome -> Stream.of(outcome.put(), outcome.otherwise()))
            .flatMapToInt(bag -> IntStream.of(bag.queues()));
    return IntStream.concat(targets(Stream.concat(model.queue(queue).routings(), moves)), put);
  }

  /** The queues that may keep a customer waiting who has finished at this one. */
  public static int[] blockers(Model model, int from) {
    Queue queue = model.queue(from);
    IntFunction<IntStream> skipping =
        i -> IntStream.of(model.queue(i).skips() ? model.queue(i).next().targets() : new int[0]);
    return closure(model, targets(Stream.of(queue.next(), queue.late())), skipping).stream()
        .filter(i -> model.queue(i).blocks() && (!queue.service().is(0) || queue.fork()))
        .toArray();
  }

  private static IntStream targets(Stream<Routing> routings) {
    return routings.flatMapToInt(routing -> IntStream.of(routing.targets()));
  }

  private static BitSet closure(Model model, IntStream first, IntFunction<IntStream> next) {
    BitSet reached = new BitSet();
    Deque<Integer> open = new ArrayDeque<>();
    first.flatMap(model::behind).forEach(open::add);
    while (!open.isEmpty()) {
      int queue = open.remove();
      if (!reached.get(queue)) {
        reached.set(queue);
        next.apply(queue).flatMap(model::behind).forEach(open::add);
      }
    }
    return reached;
  }
}
