package org.sluice.internal.model;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.sluice.internal.util.Graph;
import org.sluice.internal.util.Ints;

/** Which queues can receive customers who were not there at the start. */
public record Supply(Model model, boolean[] fed, boolean[] routedTo) {
  public static Supply of(Model model) {
    boolean[] source = new boolean[model.size()];
    boolean[] routedTo = new boolean[model.size()];
    Ints from = new Ints();
    Ints to = new Ints();
    BiConsumer<Integer, Routing> link =
        (queue, routing) ->
            IntStream.of(routing.targets())
                .forEach(
                    target -> {
                      from.add(queue);
                      to.add(target);
                      routedTo[target] = true;
                    });
    for (int i = 0; i < source.length; i++) {
      Queue queue = model.queue(i);
      source[i] = !queue.arrivals().is(0);
      for (Routing routing : List.of(queue.next(), queue.late(), queue.onAbandon())) {
        link.accept(i, routing);
      }
    }
    for (Signal signal : model.signals()) {
      link.accept(signal.to(), signal.move());
      source[signal.to()] |= signal.effect() instanceof Effect.Redraw;
    }
    model
        .dispatchers()
        .forEach(
            dispatcher -> IntStream.of(dispatcher.rule().queues()).forEach(i -> source[i] = true));
    model
        .transitions()
        .forEach(
            transition ->
                transition
                    .outcomes()
                    .forEach(
                        outcome ->
                            IntStream.of(outcome.put().queues()).forEach(i -> source[i] = true)));
    return new Supply(model, Graph.of(source.length, from, to).reach(i -> source[i]), routedTo);
  }

  /**
   * The model without capacities that its fixed population can never pass. MethodId that take
   * queues as independent would otherwise see arrivals at a full queue, and leak a closed network
   * empty.
   */
  public Model withoutSlackCapacities() {
    double population =
        IntStream.range(0, fed.length)
            .filter(i -> !fed[i])
            .mapToDouble(i -> Math.ceil(model.queue(i).initial()))
            .sum();
    List<Group> groups =
        model.groups().stream()
            .map(
                group ->
                    group.capacity() >= population
                            && group.speed().constant()
                            && IntStream.of(group.members())
                                .noneMatch(i -> fed[i] || model.queue(i).skips())
                        ? new Group(
                            group.name(),
                            group.members(),
                            group.servers(),
                            group.speed(),
                            Queue.NO_CAPACITY)
                        : group)
            .toList();
    List<Queue> queues =
        IntStream.range(0, fed.length)
            .mapToObj(
                i -> {
                  Queue queue = model.queue(i);
                  boolean slack =
                      !fed[i]
                          && routedTo[i]
                          && queue.capacity() >= population
                          && queue.speed().constant()
                          && (!queue.skips() || groups.isEmpty());
                  return slack ? queue.edit().capacity(Queue.NO_CAPACITY, false).build() : queue;
                })
            .toList();
    return model.with(queues, groups);
  }
}
