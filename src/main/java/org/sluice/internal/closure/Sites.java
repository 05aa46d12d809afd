package org.sluice.internal.closure;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.event.Coupling;
import org.sluice.internal.event.Mechanics;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Speed;
import org.sluice.internal.util.Words;

/** Decides which queues are plain, and builds a site for each of the others. */
public final class Sites {
  private Sites() {}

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

  /** The site of each queue; null for a plain one, which is a single server with standard slots. */
  static @Nullable Site[] of(Coupling coupling, Shapes shapes) {
    Model model = coupling.model();
    Mechanics mechanics = coupling.mechanics();
    @Nullable Site[] sites = new Site[model.size()];
    for (int i = 0; i < sites.length; i++) {
      if (sites[i] != null) {
        continue;
      }
      if (mechanics.groupsOf(i).length > 0) {
        Site site = grouped(coupling, shapes, i);
        for (int member : site.members) {
          sites[member] = site;
        }
      } else if (shapes.smoothing(i) == 0) {
        sites[i] = new SharpSite(coupling, i);
      } else if (!coupling.standard(i)
          || !shapes.geometric(i)
          || shapes.variability(i) != 1
          || model.queue(i).signalsBySpeed()) {
        sites[i] = new QueueSite(coupling, shapes, i);
      }
    }
    return sites;
  }

  private static Site grouped(Coupling coupling, Shapes shapes, int first) {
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
        ? new StationSite(coupling, indices, tied.get(0))
        : new JointSite(coupling, shapes, indices, tied);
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
