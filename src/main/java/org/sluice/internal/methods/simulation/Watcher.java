package org.sluice.internal.methods.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Feature;
import org.sluice.internal.observe.CycleFinder;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Table;
import org.sluice.internal.problem.Problem;

/** Keeps one run's own path, and looks for its cycle, which averaging over runs would wash out. */
final class Watcher {
  private final Program program;
  final Table path;
  private final CycleFinder[] finders;

  Watcher(Program program) {
    this.program = program;
    Problem problem = program.problem;
    path = new Table(problem.times().length, problem.reported().length);
    finders =
        new CycleFinder[problem.compiled().uses(Feature.DEADLINE) ? problem.reported().length : 0];
    Arrays.setAll(finders, k -> new CycleFinder(problem.until()));
  }

  void observe(int time, int[] lengths) {
    int[] reported = program.problem.reported();
    for (int k = 0; k < reported.length; k++) {
      path.set(time, k, program.model.queue(reported[k]).shown(lengths[reported[k]]));
    }
  }

  void changed(int queue, double time, int length) {
    if (finders.length > 0 && program.place[queue] >= 0) {
      finders[program.place[queue]].add(time, length);
    }
  }

  /** The mean of the cycles of one reported queue, if most of the paths have one. */
  static Measures.@Nullable Cycle cycle(List<Watcher> watchers, int k) {
    List<Optional<Measures.Cycle>> found =
        watchers.stream()
            .map(watcher -> Optional.ofNullable(watcher.finders[k].find(4, 0.7)))
            .toList();
    List<Measures.Cycle> cycles = found.stream().flatMap(Optional::stream).toList();
    return 2 * cycles.size() <= watchers.size()
        ? null
        : new Measures.Cycle(
            cycles.stream().mapToDouble(Measures.Cycle::amplitude).average().orElseThrow(),
            cycles.stream().mapToDouble(Measures.Cycle::period).average().orElseThrow(),
            found.stream()
                .mapToDouble(cycle -> cycle.map(one -> one.lastPeaks()[0]).orElse(Double.NaN))
                .toArray());
  }
}
