package org.sluice.internal.process;

import java.util.BitSet;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Reach;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Graph;
import org.sluice.internal.util.Ints;

/**
 * Finds, from the model alone, queues whose customers could come to wait for each other for ever.
 */
public final class DeadlockCycles {
  private DeadlockCycles() {}

  /** Whether something other than service takes customers out of the queue, blocked ones too. */
  public static boolean struck(Features features, int queue) {
    return features.at(Feature.SIGNALS, queue)
        || features.at(Feature.TAKEN, queue)
        || features.at(Feature.FORCED, queue);
  }

  /**
   * The queues of one cycle in which each waits for the next; empty if there is none, or too few
   * customers to fill it.
   */
  public static int[] find(NetworkProcess process) {
    Model model = process.model();
    Stations stations = process.stations();
    Ints from = new Ints();
    Ints to = new Ints();
    BiConsumer<Integer, Integer> waitsFor =
        (a, b) -> {
          if (!struck(process.features(), a) && !struck(process.features(), b)) {
            from.add(a);
            to.add(b);
          }
        };
    for (BlockedTransfer transfer : process.transfers()) {
      if (transfer.kind() == BlockedTransfer.Kind.BLOCKED && !empties(stations, transfer.to())) {
        sharingRoom(stations, transfer).forEach(other -> waitsFor.accept(transfer.from(), other));
        Group pool = stations.poolOf(transfer.from());
        IntStream.of(pool == null ? new int[0] : pool.members())
            .filter(peer -> peer != transfer.from() && model.queue(peer).abandon() == 0)
            .forEach(peer -> waitsFor.accept(peer, transfer.from()));
      } else if (transfer.kind() == BlockedTransfer.Kind.TASK) {
        BitSet reached = Reach.of(model, model.queue(transfer.from()).branches()[transfer.to()]);
        reached.stream().forEach(queue -> waitsFor.accept(transfer.from(), queue));
        Region.of(model).stream()
            .filter(region -> IntStream.of(region.inside()).anyMatch(reached::get))
            .forEach(region -> waitsFor.accept(transfer.from(), region.entrance()));
      }
    }
    for (Region region : Region.of(model)) {
      IntStream.of(region.inside()).forEach(inside -> waitsFor.accept(region.entrance(), inside));
    }
    if (from.size() == 0) {
      return new int[0];
    }
    boolean[] fed = Supply.of(process).fed();
    for (int[] part : Graph.of(model.size(), from, to).components()) {
      if (part.length > 1
          && IntStream.of(part).anyMatch(i -> model.queue(i).blocks() || model.queue(i).entrance())
          && (IntStream.of(part).anyMatch(i -> fed[i])
              || Doubles.sum(model.initial()) >= fewest(stations, part))) {
        return part;
      }
    }
    return new int[0];
  }

  /** Whether those who wait in a full queue give up, so that room always comes. */
  private static boolean empties(Stations stations, int queue) {
    Queue spec = stations.model().queue(queue);
    return spec.abandon() > 0
        && stations.poolOf(queue) == null
        && !stations.servers(queue).reads()
        && stations.room(queue, new int[stations.model().size()]) > stations.places(queue, 0);
  }

  /** The queues whose customers can keep the customer of this transfer out. */
  private static IntStream sharingRoom(Stations stations, BlockedTransfer transfer) {
    return IntStream.concat(
        stations.model().queue(transfer.to()).bounded()
            ? IntStream.of(transfer.to())
            : IntStream.empty(),
        stations.groupsAmong(new int[] {transfer.to()}).stream()
            .filter(group -> group.bounded() && group.placeOf(transfer.from()) < 0)
            .flatMapToInt(group -> IntStream.of(group.members())));
  }

  /**
   * No more than the customers that it takes to fill some cycle among these queues: its two
   * smallest capacities, or one with a pool.
   */
  private static double fewest(Stations stations, int[] part) {
    int[] empty = new int[stations.model().size()];
    boolean pooled = IntStream.of(part).anyMatch(i -> stations.poolOf(i) != null);
    IntPredicate oneWay =
        i -> Reach.blockers(stations.model(), i).length == 1 && stations.groupsOf(i).length == 0;
    boolean ring = IntStream.of(part).allMatch(oneWay);
    return IntStream.of(part)
        .map(i -> stations.room(i, empty))
        .sorted()
        .limit(ring ? part.length : pooled ? 1 : 2)
        .asDoubleStream()
        .filter(room -> room < Queue.UNLIMITED)
        .sum();
  }
}
