package org.sluice.internal.process;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;

/** The room and the pace of service at each queue, given the groups that it is in. */
public final class Stations {

  private static final int[] NONE = new int[0];

  private final Model model;

  private final int[][] groupsByQueue;

  public Stations(Model model) {
    this.model = model;

    groupsByQueue = new int[model.groups().isEmpty() ? 0 : model.size()][];
    Arrays.fill(groupsByQueue, NONE);
    for (int g = 0; g < model.groups().size(); g++) {
      for (int member : model.groups().get(g).couples() ? model.groups().get(g).members() : NONE) {
        groupsByQueue[member] =
            IntStream.concat(IntStream.of(groupsByQueue[member]), IntStream.of(g)).toArray();
      }
    }
  }

  public Model model() {
    return model;
  }

  /** The groups that pace or bound the queue. A limit acts on admission instead. */
  public int[] groupsOf(int queue) {
    return groupsByQueue.length == 0 ? NONE : groupsByQueue[queue];
  }

  /** The groups that any of these queues is in. */
  public List<Group> groupsAmong(int[] queues) {
    if (model.groups().isEmpty()) {
      return List.of();
    }
    return IntStream.of(queues)
        .flatMap(queue -> IntStream.of(groupsOf(queue)))
        .distinct()
        .mapToObj(model.groups()::get)
        .toList();
  }

  /** How many more customers the queue takes in this state. */
  public int room(int queue, int[] lengths) {
    int room = model.queue(queue).capacity() - lengths[queue];
    for (int g : groupsOf(queue)) {
      Group group = model.groups().get(g);
      room = group.bounded() ? Math.min(room, group.capacity() - group.total(lengths)) : room;
    }
    return room;
  }

  /**
   * The queues whose customers take up the same room as this one's: its bounded group, or itself.
   */
  public List<Integer> sharingRoom(int queue) {
    return groupsAmong(new int[] {queue}).stream()
        .filter(Group::bounded)
        .findFirst()
        .map(group -> IntStream.of(group.members()).boxed().toList())
        .orElse(List.of(queue));
  }

  /** The group whose servers the queue uses, if any. */
  public @Nullable Group staffOf(int queue) {
    for (int g : groupsOf(queue)) {
      if (model.groups().get(g).staffed()) {
        return model.groups().get(g);
      }
    }
    return null;
  }

  /** The group that gives the queue's customers a server each, if any. */
  public @Nullable Group poolOf(int queue) {
    Group staff = staffOf(queue);
    return staff != null && staff.pooled() ? staff : null;
  }

  /** The servers that the queue uses: its own, or its group's. */
  public Schedule servers(int queue) {
    Group staff = staffOf(queue);
    return staff == null ? model.queue(queue).servers() : staff.count();
  }

  /** How many of the queue's customers can be in service at most; under processor sharing, all. */
  public int places(int queue, double within) {
    Group staff = staffOf(queue);
    return staff != null && staff.shared()
        ? Queue.UNLIMITED
        : (int) Math.min(servers(queue).at(within), Queue.UNLIMITED);
  }

  /** How fast each customer in service is served, for a queue that is not empty. */
  public double pace(int queue, int[] lengths, double within) {
    double pace = model.queue(queue).speed().at(lengths[queue]);
    for (int g : groupsOf(queue)) {
      Group group = model.groups().get(g);
      pace *= factor(group, queue, lengths, within);
    }
    return pace;
  }

  private static double factor(Group group, int queue, int[] lengths, double within) {
    int total = group.total(lengths);
    if (group.pooled()) {
      return group.speed().at(total);
    }
    if (!group.weighted()) {
      return group.factor(total, within);
    }
    double[] present = new double[group.members().length];
    Arrays.setAll(present, m -> lengths[group.members()[m]]);
    return group.speed().at(total)
        * group.shares(present, Math.min(total, group.count().at(within)))[group.placeOf(queue)];
  }

  /** The factor on the queue's service rate in this state. */
  public double serving(int queue, int[] lengths, double within) {
    return lengths[queue] == 0
        ? 0
        : Math.min(lengths[queue], places(queue, within)) * pace(queue, lengths, within);
  }

  /** Whether the queue, or a group that it is in, has a capacity. */
  public boolean limited(int queue) {
    return model.queue(queue).bounded()
        || IntStream.of(groupsOf(queue)).anyMatch(g -> model.groups().get(g).bounded());
  }

  /** The queues whose lengths decide how fast this one is served. */
  public int[] pacedBy(int queue) {
    IntStream peers =
        IntStream.of(groupsOf(queue))
            .mapToObj(model.groups()::get)
            .filter(Group::paces)
            .flatMapToInt(group -> IntStream.of(group.members()));
    return IntStream.concat(IntStream.of(queue), peers).distinct().toArray();
  }

  /**
   * The queue as a signal finds it. Under `signal_effect: speed` its groups' speeds count too, and
   * under `share` also the fraction of the servers that work for it.
   */
  public Effect.Target target(int index, int[] lengths, double within) {
    Queue queue = model.queue(index);
    if (!queue.signalsBySpeed() || groupsOf(index).length == 0) {
      return Effect.Target.alone(queue);
    }
    return new Effect.Target(
        queue,
        length -> {
          double probability = queue.signalProbability(length);
          for (int g : groupsOf(index)) {
            Group group = model.groups().get(g);
            int total = group.total(lengths) - lengths[index] + length;
            probability *= length == 0 ? 0 : group.speed().at(total);
            if (queue.signalsByShare() && group.shared() && length > 0) {
              double servers = group.count().at(within);
              probability *= servers > 0 ? length / Math.max(total, servers) : 0;
            }
          }
          return Math.min(1, probability);
        });
  }
}
