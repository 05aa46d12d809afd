package org.sluice.internal.methods.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.closure.Law;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.process.Clock;
import org.sluice.internal.process.Mechanics;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Graph;
import org.sluice.internal.util.Ints;

/** What every run of one simulation shares, worked out once. */
final class Plan {
  final Problem problem;
  final Mechanics mechanics;
  final Model model;
  final Clock[] clocks;

  /** For each queue, the clocks whose weight its length changes. */
  final Graph dependents;

  /** For each queue, the length from which it changes no weight; 0 if it never does. */
  final int[] flatFrom;

  /** Whether a customer always gets in and needs no record of its own. */
  final boolean[] simple;

  /** Whether a clock rings at drawn times, and not through the lottery. */
  final boolean[] timed;

  /** The clocks to refresh at each edge. */
  final int[] varying;

  final double[] bounds;
  final Law[] start;
  final double warmUp;

  /** For each queue, its place among the reported ones, or -1. */
  final int[] place;

  Plan(Problem problem) {
    this.problem = problem;
    mechanics = problem.compiled().mechanics();
    model = problem.model();
    clocks = mechanics.clocks().toArray(Clock[]::new);
    flatFrom = new int[model.size()];
    timed = new boolean[clocks.length];
    Ints queues = new Ints();
    Ints reading = new Ints();
    for (int c = 0; c < clocks.length; c++) {
      Clock clock = clocks[c];
      Queue own =
          clock.kind() == Clock.Kind.FIRING || clock.index() < 0
              ? null
              : model.queue(clock.index());
      timed[c] =
          own != null
              && (clock.kind() == Clock.Kind.SERVICE
                  ? own.serviceTime() != null
                  : clock.kind() == Clock.Kind.OUTSIDE && own.interarrivalTime() != null);
      for (int queue : reads(clock)) {
        queues.add(queue);
        reading.add(c);
        boolean plain =
            own != null
                && clock.kind() == Clock.Kind.SERVICE
                && !lined(queue)
                && mechanics.groupsOf(queue).length == 0
                && !own.servers().varies()
                && own.speed().constant();
        flatFrom[queue] =
            Math.max(flatFrom[queue], plain ? model.queue(queue).serversAt(0) : Integer.MAX_VALUE);
      }
    }
    dependents = Graph.of(model.size(), queues, reading);
    simple = new boolean[model.size()];
    for (int i = 0; i < simple.length; i++) {
      simple[i] = !lined(i) && !model.queue(i).bounded() && mechanics.groupsOf(i).length == 0;
    }
    boolean recounts = !model.counts().isEmpty();
    varying =
        IntStream.range(0, clocks.length)
            .filter(
                c ->
                    clocks[c].rate().varies()
                        || (recounts && clocks[c].kind() != Clock.Kind.OUTSIDE))
            .toArray();
    bounds =
        tighten(
            problem.bounds(),
            problem.compiled().schedules().stream().filter(Schedule::smooth).toList());
    Problem.Start steady = problem.start();
    start = steady == null ? Starts.initial(model) : Starts.near(steady.steady());
    warmUp =
        steady == null || (Starts.settled(steady.steady()) && !problem.compiled().switches())
            ? 0
            : steady.warmUp();
    place = new int[model.size()];
    Arrays.fill(place, -1);
    for (int k = 0; k < problem.reported().length; k++) {
      place[problem.reported()[k]] = k;
    }
  }

  boolean lined(int queue) {
    return model.queue(queue).hasDeadline() || model.queue(queue).serviceTime() != null;
  }

  private int[] reads(Clock clock) {
    if (clock.kind() != Clock.Kind.SERVICE || mechanics.groupsOf(clock.index()).length == 0) {
      return mechanics.taken(clock).queues();
    }
    return IntStream.concat(
            IntStream.of(clock.index()),
            IntStream.of(mechanics.groupsOf(clock.index()))
                .mapToObj(model.groups()::get)
                .filter(Group::paces)
                .flatMapToInt(group -> IntStream.of(group.members())))
        .distinct()
        .toArray();
  }

  /** Halves the pieces over which thinning against the greater end would waste many draws. */
  private static double[] tighten(double[] bounds, List<Schedule> smooth) {
    Doubles all = new Doubles();
    all.add(0);
    for (int k = 1; k < bounds.length; k++) {
      halve(bounds[k - 1], bounds[k], (bounds[k - 1] + bounds[k]) / 2, smooth, all);
    }
    return all.toArray();
  }

  private static void halve(
      double from, double to, double within, List<Schedule> smooth, Doubles all) {
    double middle = (from + to) / 2;
    if (middle > from
        && middle < to
        && smooth.stream()
            .anyMatch(
                schedule -> {
                  double gap = Math.abs(schedule.at(from, within) - schedule.at(to, within));
                  return gap * (to - from) > 2
                      && gap > 0.2 * Math.max(schedule.at(from, within), schedule.at(to, within));
                })) {
      halve(from, middle, within, smooth, all);
      halve(middle, to, within, smooth, all);
    } else {
      all.add(to);
    }
  }
}
