package org.sluice.internal.methods.simulation;

import java.util.Arrays;
import org.sluice.internal.observe.Delays;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/**
 * What some runs saw, in whole numbers, so that the sum is the same however the runs were shared
 * among threads. Its size does not depend on how many there were.
 *
 * <p>A flow at an output time is the count of events within 1/400 of the run on either side.
 */
final class Tally {
  /** Lengths are counted one by one up to here, and above in bins a fifth of a percent wide. */
  private static final int FINE = 1024;

  private final Problem problem;
  private final int[] reported;
  private final int[] place;
  private final long[] sums;

  /** The sums of squares, as a high and a low word. */
  private final long[] squares;

  private final int[][] histograms;
  private final double[] edges;
  private final long[] counts;
  long events;

  Tally(Program program) {
    problem = program.problem;
    reported = problem.reported();
    place = program.place;
    int cells = problem.times().length * reported.length;
    sums = new long[cells];
    squares = new long[2 * cells];
    histograms = new int[problem.detailed() ? cells : 0][0];
    Doubles all = new Doubles();
    for (int t = 0; problem.detailed() && t < problem.times().length; t++) {
      all.add(windowStart(t));
      all.add(windowEnd(t));
    }
    all.add(0);
    all.add(problem.until());
    edges = all.sortedDistinct();
    counts = new long[problem.detailed() ? edges.length * reported.length * Flow.COUNT : 0];
  }

  private double windowStart(int time) {
    return Math.max(0, problem.times()[time] - problem.until() / 400);
  }

  private double windowEnd(int time) {
    return Math.min(problem.until(), problem.times()[time] + problem.until() / 400);
  }

  /** The cell that holds this time, searching on from an earlier one. Cell 0 is the warm-up. */
  int cellAt(double time, int earlier) {
    int cell = earlier;
    while (cell + 1 < edges.length && time > edges[cell]) {
      cell++;
    }
    return cell;
  }

  void count(int cell, int queue, Flow flow, int customers) {
    if (counts.length > 0 && place[queue] >= 0) {
      counts[(cell * reported.length + place[queue]) * Flow.COUNT + flow.index()] += customers;
    }
  }

  void observe(int time, int[] lengths) {
    for (int k = 0, cell = time * reported.length; k < reported.length; k++, cell++) {
      int length = lengths[reported[k]];
      long square = (long) length * length;
      sums[cell] += length;
      squares[2 * cell] += square >>> 30;
      squares[2 * cell + 1] += square & ((1 << 30) - 1);
      if (histograms.length > 0) {
        int shift = length < FINE ? 0 : 22 - Integer.numberOfLeadingZeros(length);
        grow(cell, shift * FINE / 2 + (length >> shift))[shift * FINE / 2 + (length >> shift)]++;
      }
    }
  }

  private int[] grow(int cell, int bin) {
    if (bin >= histograms[cell].length) {
      histograms[cell] = Arrays.copyOf(histograms[cell], bin + 4 + bin / 4);
    }
    return histograms[cell];
  }

  private static int lengthOf(int bin) {
    int shift = bin < FINE ? 0 : bin / (FINE / 2) - 1;
    return ((bin - shift * FINE / 2) << shift) + ((1 << shift) >> 1);
  }

  void add(Tally other) {
    events += other.events;
    Arrays.setAll(sums, k -> sums[k] + other.sums[k]);
    Arrays.setAll(squares, k -> squares[k] + other.squares[k]);
    Arrays.setAll(counts, k -> counts[k] + other.counts[k]);
    for (int cell = 0; cell < histograms.length; cell++) {
      for (int bin = other.histograms[cell].length - 1; bin >= 0; bin--) {
        grow(cell, bin)[bin] += other.histograms[cell][bin];
      }
    }
  }

  double mean(int time, int k, int runs) {
    return sums[time * reported.length + k] / (double) runs;
  }

  /** The sample standard deviation; NaN for one run. */
  double spread(int time, int k, int runs) {
    int cell = time * reported.length + k;
    double square = squares[2 * cell] * (double) (1 << 30) + (double) squares[2 * cell + 1];
    return runs < 2
        ? Double.NaN
        : Math.sqrt(Math.max(0, square - (double) sums[cell] * mean(time, k, runs)) / (runs - 1));
  }

  int percentile(int time, int k, int runs, double level) {
    int[] histogram = histograms[time * reported.length + k];
    int bin = 0;
    for (long below = histogram[0]; below < level * runs - 1e-9; ) {
      below += histogram[++bin];
    }
    return lengthOf(bin);
  }

  Delays.Expectation law(int time, int k, int runs) {
    int[] histogram = histograms[time * reported.length + k];
    return function -> {
      double sum = 0;
      for (int bin = 0; bin < histogram.length; bin++) {
        sum += histogram[bin] == 0 ? 0 : histogram[bin] * function.applyAsDouble(lengthOf(bin));
      }
      return sum / runs;
    };
  }

  double[] flows(int time, int k, int runs) {
    return counted(
        windowStart(time), windowEnd(time), k, runs * (windowEnd(time) - windowStart(time)));
  }

  double[] totals(int k, int runs) {
    return counted(0, problem.until(), k, runs);
  }

  private double[] counted(double from, double to, int k, double divisor) {
    double[] flows = new double[Flow.COUNT];
    for (int cell = Doubles.floorIndex(edges, from) + 1;
        cell < edges.length && edges[cell] <= to;
        cell++) {
      for (int f = 0; f < flows.length; f++) {
        flows[f] += (double) counts[(cell * reported.length + k) * Flow.COUNT + f];
      }
    }
    Arrays.setAll(flows, f -> flows[f] / divisor);
    return flows;
  }
}
