package org.sluice.internal.closure;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Speed;
import org.sluice.internal.process.Stations;
import org.sluice.internal.process.Support;

/** Decides which queues are single-server, and builds a closure for each of the others. */
public final class Closures {
  /** The features under which a queue's distribution can be had from its mean. */
  public static final Support SUPPORT =
      Branches.UNGATED
          .but(Feature.FADING_SPEED)
          .and(
              Feature.PATIENCE,
              Feature.SIGNALS_AT_SERVICE_PACE,
              Feature.ADDER,
              Feature.TRANSITIONS,
              Feature.ELSE,
              Feature.TAKEN,
              Feature.FORCED,
              Feature.GROUPS,
              Feature.PROCESSOR_SHARING,
              Feature.OBSERVING_DISPATCH,
              Feature.SERVICE_TIME,
              Feature.INTERARRIVAL_TIME,
              Feature.REPLAY,
              Feature.DEADLINE,
              Feature.COUNTER_AT_REST);

  private Closures() {}

  /** The closure of each queue; null for a single server with standard slots. */
  static @Nullable LocalClosure[] of(TermTable table, DistributionFamilies families) {
    Model model = table.model();
    Stations stations = table.stations();
    @Nullable LocalClosure[] closures = new LocalClosure[model.size()];
    for (int i = 0; i < closures.length; i++) {
      if (closures[i] != null) {
        continue;
      }
      if (stations.groupsOf(i).length > 0) {
        LocalClosure closure = grouped(table, families, i);
        for (int member : closure.members) {
          closures[member] = closure;
        }
      } else if (families.smoothing(i) == 0) {
        closures[i] = new DeterministicClosure(table, i);
      } else if (!table.standard(i)
          || !families.geometric(i)
          || families.variability(i) != 1
          || model.queue(i).signalsBySpeed()) {
        closures[i] = new QueueClosure(table, families, i);
      }
    }
    return closures;
  }

  private static LocalClosure grouped(TermTable table, DistributionFamilies families, int first) {
    Model model = table.model();
    Set<Integer> groups = new TreeSet<>();
    Set<Integer> members = new TreeSet<>(List.of(first));
    for (Deque<Integer> open = new ArrayDeque<>(members); !open.isEmpty(); ) {
      for (int g : table.stations().groupsOf(open.remove())) {
        if (groups.add(g)) {
          IntStream.of(model.groups().get(g).members()).filter(members::add).forEach(open::add);
        }
      }
    }
    int[] indices = members.stream().mapToInt(Integer::intValue).toArray();
    List<Group> tied = groups.stream().map(model.groups()::get).toList();
    return station(model, tied)
        ? new SharedStationClosure(table, indices, tied.get(0))
        : new JointClosure(table, families, indices, tied);
  }

  /** Whether the groups are one processor-sharing station whose members add nothing to it. */
  public static boolean station(Model model, List<Group> groups) {
    return groups.size() == 1
        && groups.get(0).staffed()
        && IntStream.of(groups.get(0).members())
            .mapToObj(model::queue)
            .allMatch(queue -> !queue.bounded() && queue.speed().equals(Speed.STEADY));
  }
}
