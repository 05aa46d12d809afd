package org.sluice.internal.process;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.util.Graph;
import org.sluice.internal.util.Ints;

/**
 * Which queues can receive customers who were not there at the start.
 *
 * @param routedTo whether another queue's customers can come to it
 */
public record Supply(Model model, boolean[] fed, boolean[] routedTo) {
  public static Supply of(NetworkProcess process) {
    Model model = process.model();
    boolean[] source = new boolean[model.size()];
    boolean[] routedTo = new boolean[model.size()];
    Ints from = new Ints();
    Ints to = new Ints();
    for (Move move : Move.all(process)) {
      // A move that puts several customers may multiply them.
      boolean creates =
          move.carried() == Move.NOBODY
              || move.to().values().stream().mapToInt(Integer::intValue).sum() > 1;
      for (int target : move.to().keySet()) {
        source[target] |= creates;
        routedTo[target] |= !creates;
        if (!creates) {
          from.add(move.carried());
          to.add(target);
        }
      }
    }

    return new Supply(model, Graph.of(source.length, from, to).reach(i -> source[i]), routedTo);
  }

  /**
   * The model without capacities that its fixed population can never pass. Methods that take queues
   * as independent would otherwise see arrivals at a full queue, and leak a closed network empty.
   */
  public Model withoutSlackCapacities() {
    double population =
        IntStream.range(0, fed.length)
            .filter(i -> !fed[i])
            .mapToDouble(i -> Math.ceil(model.queue(i).initial()))
            .sum();
    List<Group> groups =
        model.groups().stream()
            .map(group -> slack(group, population) ? group.unbounded() : group)
            .toList();
    List<Queue> queues = new ArrayList<>(model.queues());
    for (int i = 0; i < fed.length; i++) {
      if (slack(i, population)) {
        queues.set(
            i, queues.get(i).edit().capacity(Queue.NO_CAPACITY, Queue.WhenFull.DROP).build());
      }
    }
    return model.with(List.copyOf(queues), groups);
  }

  private boolean slack(Group group, double population) {
    return group.capacity() >= population
        && group.speed().constant()
        && IntStream.of(group.members())
            .noneMatch(i -> fed[i] || model.queue(i).blocks() || model.queue(i).skips());
  }

  private boolean slack(int i, double population) {
    Queue queue = model.queue(i);
    return !fed[i]
        && routedTo[i]
        && queue.capacity() >= population
        && queue.speed().constant()
        && (!(queue.skips() || queue.blocks()) || model.groups().isEmpty());
  }
}
