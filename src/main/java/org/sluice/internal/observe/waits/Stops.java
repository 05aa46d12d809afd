package org.sluice.internal.observe.waits;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Region;
import org.sluice.internal.util.Ints;

/**
 * The places where a journey spends time: the queues, and the entrance of each limited group on the
 * way to each of its members.
 */
public final class Stops {
  private final Compiled compiled;
  private final Model model;
  private final List<Region> regions;

  public Stops(Compiled compiled) {
    this.compiled = compiled;
    model = compiled.model();
    regions = Region.of(model);
  }

  /** The first stop of one who goes from a queue, or from outside at -1, to another. */
  public int towards(int from, int target) {
    for (int r = 0; r < regions.size(); r++) {
      Region region = regions.get(r);
      if (region.holds(target) && from != region.entrance() && !region.holds(from)) {
        return (r + 1) * model.size() + target;
      }
    }
    return target;
  }

  public int queueAt(int stop) {
    return stop < model.size() ? stop : regions.get(stop / model.size() - 1).entrance();
  }

  /** Where one goes who is served at a stop. */
  public Routing next(int stop) {
    return stop < model.size() ? model.queue(stop).next() : Routing.always(stop % model.size());
  }

  /** The stops that can follow this one, those of a fork's tasks included. */
  IntStream onward(int stop) {
    int from = queueAt(stop);
    Queue queue = model.queue(from);
    return IntStream.concat(
            targets(Stream.concat(Stream.of(next(stop)), queue.routings()))
                .flatMap(model::behind)
                .map(target -> towards(from, target)),
            IntStream.of(queue.branches())
                .flatMap(model::behind)
                .map(target -> towards(-1, target)))
        .distinct();
  }

  private static IntStream targets(Stream<Routing> routings) {
    return routings.flatMapToInt(routing -> IntStream.of(routing.targets()));
  }

  /** The stops that journeys reach, each after those that it leads to. */
  int[] reached() {
    return reachedFrom(
        IntStream.concat(
            model.journeys().stream().mapToInt(Journey::from),
            model.clients().stream().mapToInt(Client::to)));
  }

  /** The same for those who are sent to these queues or dispatchers. */
  public int[] reachedFrom(IntStream targets) {
    Ints order = new Ints();
    BitSet visited = new BitSet();
    Deque<Integer> open = new ArrayDeque<>();
    for (int target : targets.toArray()) {
      model.behind(target).forEach(queue -> open.push(towards(-1, queue)));
    }
    while (!open.isEmpty()) {
      int next = open.pop();
      if (next < 0) {
        order.add(~next);
      } else if (!visited.get(next) && !compiled.counts(queueAt(next))) {
        visited.set(next);
        open.push(~next);
        onward(next).forEach(open::push);
      }
    }
    return order.toArray();
  }

  IntStream queues() {
    return IntStream.of(reached()).map(this::queueAt).distinct();
  }

  /**
   * Whether fixed routings alone say where the journeys go. Transitions, signals that move
   * customers, and most dispatchers do not.
   */
  boolean routed() {
    return model.size() <= Problem.MAX_DETAILED
        && model.dispatchers().stream()
            .noneMatch(
                own -> own.rule() instanceof Dispatcher.Split split && split.routing().steered())
        && queues().allMatch(this::routedFrom);
  }

  private boolean routedFrom(int index) {
    Queue queue = model.queue(index);
    return !queue.steers()
        && !compiled.features().at(Feature.TAKEN, index)
        && !compiled.features().at(Feature.MOVE, index)
        && IntStream.concat(targets(queue.routings()), IntStream.of(queue.branches()))
            .filter(target -> target >= model.size())
            .mapToObj(target -> model.dispatchers().get(target - model.size()).rule())
            .allMatch(Dispatcher.Split.class::isInstance);
  }
}
