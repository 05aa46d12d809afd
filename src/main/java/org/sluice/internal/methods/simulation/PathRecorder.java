package org.sluice.internal.methods.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.observe.CycleFinder;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.sampling.Confidence;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;

/** Keeps one run's own path, and looks for its cycle, which averaging over runs would wash out. */
final class PathRecorder {
  private final Program program;
  final Table path;

  private final Stretch[] stretches;

  /**
   * Passes on only the two extremes of each short stretch of time, since a run may have millions of
   * turns.
   */
  private static final class Stretch {
    static final int COUNT = 20_000;

    final CycleFinder finder;
    final double span;
    double end = Double.NEGATIVE_INFINITY;
    int low;
    int high;
    double lowAt;
    double highAt;

    Stretch(CycleFinder finder, double until) {
      this.finder = finder;
      span = until / COUNT;
    }

    void add(double time, int length) {
      boolean fresh = time > end;
      if (fresh) {
        flush();
        end = time + span;
      }
      if (fresh || length < low) {
        low = length;
        lowAt = time;
      }
      if (fresh || length > high) {
        high = length;
        highAt = time;
      }
    }

    CycleFinder flush() {
      if (end > Double.NEGATIVE_INFINITY) {
        finder.add(Math.min(lowAt, highAt), lowAt < highAt ? low : high);
        finder.add(Math.max(lowAt, highAt), lowAt < highAt ? high : low);
      }
      end = Double.NEGATIVE_INFINITY;
      return finder;
    }
  }

  PathRecorder(Program program) {
    this.program = program;
    Problem problem = program.problem;
    path = new Table(problem.times().length, problem.reported().length);
    stretches = new Stretch[problem.compiled().remembers() ? problem.reported().length : 0];
    Arrays.setAll(stretches, k -> new Stretch(new CycleFinder(problem.until()), problem.until()));
  }

  void observe(int time, int[] lengths) {
    int[] reported = program.problem.reported();
    for (int k = 0; k < reported.length; k++) {
      path.set(time, k, program.model.queue(reported[k]).shown(lengths[reported[k]]));
    }
  }

  void changed(int queue, double time, int length) {
    if (stretches.length > 0 && program.place[queue] >= 0) {
      stretches[program.place[queue]].add(time, length);
    }
  }

  static boolean mayCycle(Problem problem) {
    return problem.compiled().remembers() && (problem.end() == null || !problem.end().stable());
  }

  /** The mean of the cycles of one reported queue, if most of the paths have one. */
  static Measures.@Nullable Cycle cycle(
      List<PathRecorder> recorders, int k, ObjDoubleConsumer<String> margins) {
    List<Optional<Measures.Cycle>> found =
        recorders.stream()
            .map(recorder -> Optional.ofNullable(recorder.stretches[k].flush().find(4, 0.7)))
            .toList();
    List<Measures.Cycle> cycles = found.stream().flatMap(Optional::stream).toList();
    if (2 * cycles.size() <= recorders.size()) {
      return null;
    }
    double[] amplitudes = cycles.stream().mapToDouble(Measures.Cycle::amplitude).toArray();
    double[] periods = cycles.stream().mapToDouble(Measures.Cycle::period).toArray();
    margins.accept("amplitude", Confidence.ofMean(amplitudes));
    margins.accept("period", Confidence.ofMean(periods));
    return new Measures.Cycle(
        Doubles.sum(amplitudes) / cycles.size(),
        Doubles.sum(periods) / cycles.size(),
        found.stream()
            .mapToDouble(cycle -> cycle.map(one -> one.lastPeaks()[0]).orElse(Double.NaN))
            .toArray());
  }
}
