package org.sluice.internal.format.trace;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/**
 * The arrivals in a log, and their rate in the widest bins that keep their bursts.
 *
 * @param origin the file's time at the first, from which the times count
 * @param resolution how long a stamp lasts, if rows share any; else 0
 */
record EventLog(double origin, double[] times, double resolution, double bin) {
  /** An event this fraction of a bin before its edge is on the edge. */
  private static final double SLACK = 1e-9;

  /** Each bin is a step of the rate, and each step costs a solver time. */
  private static final int MAX_BINS = 20_000;

  /** A pooled bin holds this many events, and ends at a gap of this many usual spacings. */
  private static final int POOLED = 20;

  private static final int LONE_GAP = 8;

  private static final int PARTS = 5;

  /** Counts this many times as variable as Poisson's are bursts, if chance cannot explain it. */
  private static final double BURSTY = 2;

  private static final double DEVIATIONS = 4;

  static EventLog of(Moments moments, TraceRequest request) {
    double origin = moments.times()[0];
    double[] times = DoubleStream.of(moments.times()).map(time -> time - origin).toArray();
    double[] spacings = Moments.spacings(times);
    if (spacings.length == 0 && !request.binned()) {
      throw request.at().error("every event is at the same time, so the trace needs a `bin`");
    }
    double least =
        spacings.length == 0 ? request.bin() : Double.parseDouble(Words.number(spacings[0], 6));
    double grain = spacings.length < 0.9 * (times.length - 1) ? least : 0;
    double resolution = spacings.length + 1 == times.length ? 0 : least;
    // Where sharing is the exception, as in a double booking, a stamp is no wider than its minute.
    if (request.unit() != null && times.length < 2 * (spacings.length + 1)) {
      resolution = Math.min(resolution, Unit.MIN.in(request.unit(), 1));
    }
    return request.binned()
        ? new EventLog(origin, times, Math.min(resolution, request.bin()), request.bin())
        : new EventLog(origin, times, resolution, chooseBin(times, grain));
  }

  String meaning(TraceRequest request, boolean replayed) {
    if (!replayed) {
      return "a Poisson rate in bins of " + request.span(bin);
    }
    return "one arrival a row, replayed"
        + (resolution > 0 ? " (those with one stamp within " + request.span(resolution) + ")" : "");
  }

  /**
   * The rate in each bin. In a sparse log that is a row of pulses, which no steady state could be
   * read from, so {@code pooled} bins are widened to the next and joined until they hold enough.
   */
  Intervals bins(boolean pooled) {
    double[][] counts = counts(times, bin);
    double[] edges = Stream.of(counts).mapToDouble(counted -> counted[0]).toArray();
    int enough = pooled ? Math.max(1, Math.min(POOLED, times.length / 10)) : 0;
    double usual = pooled && edges.length > 1 ? Moments.medianSpacing(List.of(edges)) : bin;
    Doubles starts = new Doubles();
    Doubles lengths = new Doubles();
    Doubles rates = new Doubles();
    for (int first = 0, next = 0; first < edges.length; first = next) {
      double count = 0;
      boolean joined;
      do {
        count += counts[next++][1];
        joined =
            next < edges.length
                && edges[next] - edges[next - 1]
                    <= Math.min(enough, LONE_GAP) * usual * (1 + SLACK);
      } while (joined && count < enough);
      double length = (joined ? edges[next] : edges[next - 1] + usual) - edges[first];
      starts.add(edges[first]);
      lengths.add(next < edges.length ? Math.min(length, edges[next] - edges[first]) : length);
      rates.add(count / lengths.last());
    }
    return new Intervals(origin, starts.toArray(), lengths.toArray(), rates.toArray(), true);
  }

  /**
   * From about a thousandth of the span, down while that hides bursts. {@code grain} is the step to
   * which the times were rounded, or 0.
   */
  private static double chooseBin(double[] times, double grain) {
    double scale = grain > 0 ? grain : 1;
    double bin = Math.max(grain, scale * roundBelow(times[times.length - 1] / 1000 / scale));
    while (hidesBursts(times, bin, grain)) {
      double finer = scale * roundBelow(0.9 * bin / scale);
      if (finer < grain || counts(times, finer).length > MAX_BINS) {
        break;
      }
      bin = finer;
    }
    return bin;
  }

  /** The greatest of 1, 2 or 5 times a power of ten that is at most this. */
  private static double roundBelow(double value) {
    double decade = Math.pow(10, Math.floor(Math.log10(value)));
    return decade * IntStream.of(5, 2).filter(step -> value >= step * decade).findFirst().orElse(1);
  }

  /**
   * Pearson's test of dispersion. Were the rate flat within each bin, its n events would fall into
   * its m parts by chance, and the sum of (count - n/m)^2 / (n/m) would be chi-squared with m - 1
   * degrees of freedom.
   */
  private static boolean hidesBursts(double[] times, double bin, double grain) {
    int parts =
        grain == 0
            ? PARTS
            : IntStream.of(PARTS, 3, 2)
                .filter(count -> whole(bin / count / grain) || bin / count > 20 * grain)
                .findFirst()
                .orElse(1);
    double statistic = 0;
    double freedom = 0;
    int first = 0;
    for (double[] counted : counts(times, bin)) {
      int[] inPart = new int[parts];
      for (int k = first; k < first + counted[1]; k++) {
        double part = (times[k] - counted[0]) / bin * parts + 1e-6;
        inPart[(int) Math.max(0, Math.min(parts - 1.0, part))]++;
      }
      first += (int) counted[1];
      // The last bin is only partly covered by the log.
      if (counted[1] > 1 && first < times.length) {
        double expected = counted[1] / parts;
        for (int count : inPart) {
          statistic += (count - expected) * (count - expected) / expected;
        }
        freedom += parts - 1;
      }
    }
    double error = DEVIATIONS * Math.sqrt(2 * freedom);
    return freedom > 0
        && statistic > freedom + Math.max(error, Math.min((BURSTY - 1) * freedom, 10 * error));
  }

  private static boolean whole(double ratio) {
    return ratio > 0.5 && Math.abs(ratio - Math.rint(ratio)) < 1e-4;
  }

  /** The start and the count of each bin that has events. */
  private static double[][] counts(double[] times, double bin) {
    List<double[]> counts = new ArrayList<>();
    for (int first = 0, next = 0; first < times.length; first = next) {
      double index = Math.floor(times[first] / bin + SLACK);
      while (next < times.length && Math.floor(times[next] / bin + SLACK) == index) {
        next++;
      }
      counts.add(new double[] {index * bin, next - first});
    }
    return counts.toArray(double[][]::new);
  }
}
