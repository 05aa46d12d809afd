package org.sluice.internal.closure;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.meanfield.Coupling;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Speed;
import org.sluice.internal.process.Mechanics;
import org.sluice.internal.util.Words;

/** Decides which queues are plain, and builds a closure for each of the others. */
public final class Closures {
  private Closures() {}

  /** Why the fluid model cannot honour the queue's `smoothing`, if it cannot. */
  public static Optional<String> smoothingConflict(Mechanics mechanics, int index) {
    Model model = mechanics.model();
    Queue queue = model.queue(index);
    if (Double.isNaN(queue.smoothing())) {
      return Optional.empty();
    }
    String other = "";
    if (mechanics.groupsOf(index).length > 0) {
      other = "a group";
    } else if (queue.sharp()) {
      other =
          queue.servers().is(Queue.UNLIMITED)
              ? "infinite servers"
              : queue.signalsBySpeed() ? "signal_effect: speed" : "";
    } else if (!queue.servers().is(1)
        || queue.bounded()
        || queue.abandon() > 0
        || !queue.speed().constant()) {
      other = "servers, capacity, abandon or speed (only `smoothing: 0` goes with those)";
    }
    return other.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "smoothing together with " + other + " (at " + Words.quote(queue.name()) + ")");
  }

  /**
   * The closure of each queue; null for a plain one, which is a single server with standard slots.
   */
  static @Nullable LocalClosure[] of(Coupling coupling, LawFamilies families) {
    Model model = coupling.model();
    Mechanics mechanics = coupling.mechanics();
    @Nullable LocalClosure[] closures = new LocalClosure[model.size()];
    for (int i = 0; i < closures.length; i++) {
      if (closures[i] != null) {
        continue;
      }
      if (mechanics.groupsOf(i).length > 0) {
        LocalClosure closure = grouped(coupling, families, i);
        for (int member : closure.members) {
          closures[member] = closure;
        }
      } else if (families.smoothing(i) == 0) {
        closures[i] = new DeterministicClosure(coupling, i);
      } else if (!coupling.standard(i)
          || !families.geometric(i)
          || families.variability(i) != 1
          || model.queue(i).signalsBySpeed()) {
        closures[i] = new QueueClosure(coupling, families, i);
      }
    }
    return closures;
  }

  private static LocalClosure grouped(Coupling coupling, LawFamilies families, int first) {
    Model model = coupling.model();
    Set<Integer> groups = new TreeSet<>();
    Set<Integer> members = new TreeSet<>(List.of(first));
    for (Deque<Integer> open = new ArrayDeque<>(members); !open.isEmpty(); ) {
      for (int g : coupling.mechanics().groupsOf(open.remove())) {
        if (groups.add(g)) {
          IntStream.of(model.groups().get(g).members()).filter(members::add).forEach(open::add);
        }
      }
    }
    int[] indices = members.stream().mapToInt(Integer::intValue).toArray();
    List<Group> tied = groups.stream().map(model.groups()::get).toList();
    return station(model, tied)
        ? new SharedStationClosure(coupling, indices, tied.get(0))
        : new JointClosure(coupling, families, indices, tied);
  }

  /** Whether the groups are one processor-sharing station whose members add nothing to it. */
  public static boolean station(Model model, List<Group> groups) {
    return groups.size() == 1
        && groups.get(0).shared()
        && IntStream.of(groups.get(0).members())
            .mapToObj(model::queue)
            .allMatch(queue -> !queue.bounded() && queue.speed().equals(Speed.STEADY));
  }
}
