package org.sluice.internal.observe.sampling;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One queue's simulated mean at every observation time, and the measures that stand out from its
 * sampling error.
 */
public final class MeanCurve {
  private static final int FOLDS = 4;

  /** A difference at a place that was chosen beforehand counts from this many standard errors. */
  private static final double CLEAR = 3;

  /** The top is the highest of about this many independent estimates that could be. */
  private static final int RIVALS = 4;

  private final BatchMeans means;
  private final double[] times;
  private final Estimate[] estimates;

  /** The observation time at which the mean is surest to be high. */
  private final int top;

  /** {@code ladders} has the windows to choose among at each observation time. */
  public MeanCurve(BatchMeans means, List<List<Window>> ladders) {
    this.means = means;
    times = means.observations().times();
    estimates = new Estimate[times.length];

    for (int k = 0; k < times.length; k++) {
      List<Window> ladder = means.batches() > 1 ? ladders.get(k) : List.of(Window.point(k));
      estimates[k] = Estimate.best(means, ladder, window -> 0);
    }
    top = highest(observation -> value(observation) - estimates[observation].error());
  }

  public Estimate at(int observation) {
    return estimates[observation];
  }

  public double value(int observation) {
    return estimates[observation].value();
  }

  public double last() {
    return value(times.length - 1);
  }

  /** The highest mean, the observation time nearest to it, and when it is reached. */
  public record Peak(double value, int observation, double time) {}

  /**
   * The highest of many estimates is too high. So some of the runs say where the peak is, and the
   * others how high it is there. A peak that cannot be told from the start is the start, and so for
   * the end.
   */
  public Peak peak() {

    double value = value(top);
    double average = means.average(0, times[times.length - 1]).value();
    int folds = Math.min(FOLDS, means.batches());
    if (folds > 1) {
      double sum = 0;
      for (int fold = 0; fold < folds; fold++) {
        sum += crossValidated(fold, folds);
      }
      double least = Math.max(value - CLEAR * estimates[top].error(), average);
      value = Math.min(value, Math.max(least, sum / folds));
    }
    for (int end : new int[] {0, times.length - 1}) {
      double error = estimates[top].reading().errorAgainst(estimates[end].reading());
      if (value <= value(end) + CLEAR * error && (end > 0 || !clearlyAbove(value(0)))) {
        // The end may be far less certain than the plateau that leads to it.
        return new Peak(
            estimates[end].error() <= estimates[top].error() / 2 ? value(end) : value,
            end,
            times[end]);
      }
    }
    return new Peak(value, top, centre());
  }

  /** Whether the average over the run is clearly above a level. */
  private boolean clearlyAbove(double level) {
    BatchMeans.Reading whole = means.average(0, times[times.length - 1]);
    return whole.value() - level > CLEAR * Math.hypot(whole.error(), estimates[0].error());
  }

  /** Half the width of a 95% confidence interval on the mean at an observation time. */
  public double margin(int observation) {
    return Confidence.ofChosen(means.batches()) * estimates[observation].error()
        + estimates[observation].bias();
  }

  /** The same for the peak, which was reported as this. */
  public double peakMargin(double peak) {
    return Math.abs(value(top) - peak) + margin(top);
  }

  /**
   * And for its time: as far as the furthest time at which the mean cannot be told from the top.
   */
  public double peakTimeMargin(double time) {
    double apart = Confidence.forAll(RIVALS, means.batches());
    double furthest = 0;
    for (int k = 0; k < times.length; k++) {
      double error =
          Math.max(
              estimates[k].reading().errorAgainst(estimates[top].reading()),
              estimates[top].error() / 2);
      if (value(k) + apart * error + estimates[k].bias() >= value(top) - estimates[top].bias()) {
        double step = k == 0 || k + 1 == times.length ? 0 : (times[k + 1] - times[k - 1]) / 4;
        furthest = Math.max(furthest, Math.abs(times[k] - time) + step);
      }
    }
    return furthest;
  }

  /** The mean in one fold of the batches, at the time where the other folds peak. */
  private double crossValidated(int fold, int folds) {
    IntToDoubleFunction inside = k -> means.within(estimates[k].reading(), fold, folds);
    IntToDoubleFunction outside = k -> (folds * value(k) - inside.applyAsDouble(k)) / (folds - 1);
    return inside.applyAsDouble(highest(k -> outside.applyAsDouble(k) - estimates[k].error()));
  }

  /**
   * Only at a jump can a mean turn within one observation time, so elsewhere a lone high value
   * counts as its higher neighbour, unless sampling error cannot explain it.
   */
  private int highest(IntToDoubleFunction height) {
    double[] heights = IntStream.range(0, times.length).mapToDouble(height).toArray();
    ObservationTimes observations = means.observations();
    int last = times.length - 1;
    boolean sparse = !observations.resolved() || observations.size() <= ObservationTimes.CELLS;
    double lone =
        means.batches() < Confidence.MIN_BATCHES
            ? Double.MAX_VALUE
            : Confidence.contradiction(means.batches());
    int best = 0;
    double greatest = Double.NEGATIVE_INFINITY;
    for (int observation = 0; observation <= last; observation++) {
      boolean sharp =
          sparse
              || (observation < last && observations.jumpAfter(observation) == times[observation]);
      double beside =
          Math.max(
              heights[observation == 0 ? 1 : observation - 1],
              heights[observation == last ? last - 1 : observation + 1]);
      double supported =
          sharp
              ? heights[observation]
              : Math.min(
                  heights[observation],
                  Math.max(beside, heights[observation] - lone * estimates[observation].error()));
      if (supported > greatest || (supported == greatest && heights[observation] > heights[best])) {
        greatest = supported;
        best = observation;
      }
    }
    return best;
  }

  /** The centre of the cap of the curve that its sampling error cannot tell from the top. */
  private double centre() {
    double rim = value(top) - 2 * estimates[top].error();
    int from = top;
    while (from > 0 && value(from - 1) > rim) {
      from--;
    }
    double weights = 0;
    double sum = 0;
    for (int k = from; k < times.length && value(k) > rim; k++) {
      double width = times[Math.min(k + 1, times.length - 1)] - times[Math.max(0, k - 1)];
      weights += (value(k) - rim) * width;
      sum += (value(k) - rim) * width * times[k];
    }
    return weights > 0 ? sum / weights : times[top];
  }

  /** Whether the peak is clearly above a level. */
  public boolean exceeds(Peak peak, double level) {
    return peak.observation > 0
        && Math.min(peak.value, value(peak.observation)) - level
            > CLEAR * estimates[peak.observation].error();
  }

  /**
   * When the mean comes into the band after it was last outside: at a peak that is, or where it is
   * also clearly away from the target. NaN if it does not, or if the time that is left is too
   * uncertain to show that it stays.
   */
  public double settlingTime(Peak peak, double target, double band) {
    int outside =
        last(
            k ->
                away(k, target, Confidence.contradiction(means.batches()))
                    && Math.abs(value(k) - target)
                        > band + estimates[k].error() + estimates[k].bias());
    if (exceeds(peak, target) && Math.min(peak.value, value(peak.observation)) > target + band) {
      outside = Math.max(outside, peak.observation);
    }
    double time = 0;
    if (outside >= 0) {
      double side = Math.signum(value(outside) - target);
      int inside = outside;
      while (inside < times.length && side * (value(inside) - target) > band) {
        inside++;
      }
      if (inside == times.length) {
        return Double.NaN;
      }
      double along =
          (value(inside - 1) - target - side * band) / (value(inside - 1) - value(inside));
      time = times[inside - 1] + along * (times[inside] - times[inside - 1]);
    }
    BatchMeans.Reading rest = means.average(time, times[times.length - 1]);
    return Math.abs(rest.value() - target) <= band + rest.error() && rest.error() <= band
        ? time
        : Double.NaN;
  }

  /** The last observation time that passes a test, or -1. */
  private int last(IntPredicate test) {
    return IntStream.iterate(times.length - 1, k -> k >= 0, k -> k - 1)
        .filter(test)
        .findFirst()
        .orElse(-1);
  }

  /**
   * Whether the mean is this many standard errors from a level. A few runs that all agree may have
   * missed a rare length.
   */
  private boolean away(int observation, double level, double errors) {
    double error = estimates[observation].error();
    return Math.abs(value(observation) - level)
        > errors * (error > 0 || observation == 0 ? error : 1 / means.runs());
  }

  /**
   * The margin of a settling time, for a target that has this margin: back to when the mean was
   * surely outside the band, and on past every excursion that may leave it.
   */
  public double settlingMargin(double time, double target, double band, double ofTarget) {
    int earliest =
        last(k -> times[k] <= time && Math.abs(value(k) - target) - margin(k) > band + ofTarget);
    // Where single times are too uncertain, an average around them may still tell.
    double reach = times[times.length - 1] / 10;
    IntFunction<BatchMeans.Reading> around = k -> means.average(times[k] - reach, times[k] + reach);
    double quantile = Confidence.ofChosen(means.batches());
    IntPredicate inside =
        k ->
            Math.abs(value(k) - target) + margin(k) + ofTarget <= band
                || (times[k] > time + reach
                    && Math.abs(around.apply(k).value() - target)
                            + quantile * around.apply(k).error()
                            + ofTarget
                        <= band);
    IntPredicate excursion =
        k ->
            away(k, target, Confidence.contradiction(means.batches()))
                || Math.abs(around.apply(k).value() - target)
                    > CLEAR * around.apply(k).error() + ofTarget;
    int latest = last(k -> times[k] <= time || (!inside.test(k) && excursion.test(k)));
    while (latest + 1 < times.length && !inside.test(latest)) {
      latest++;
    }
    return Math.max(time - times[Math.max(0, earliest)], times[latest] - time);
  }

  public BatchMeans.Reading average(double from, double to) {
    return means.average(from, to);
  }

  /** The averages over two adjacent stretches of time, each of this span, at the end of the run. */
  public record Tail(BatchMeans.Reading early, BatchMeans.Reading late, double span) {
    public double rise() {
      return late.value() - early.value();
    }

    /** The standard error of the rise. */
    public double error() {
      return late.errorAgainst(early);
    }

    public boolean clearlyMoves() {
      return Math.abs(rise()) > CLEAR * error();
    }

    public boolean clearlyRises() {
      return rise() > CLEAR * error();
    }
  }

  /** The last two thirds of the time from {@code since}. */
  public Tail tail(double since) {
    double until = times[times.length - 1];
    double span = (until - since) / 3;
    return new Tail(
        means.average(until - 2 * span, until - span), means.average(until - span, until), span);
  }

  /** The greatest standard error at any observation time. */
  public double greatestError() {
    return Stream.of(estimates).mapToDouble(Estimate::error).max().orElse(0);
  }
}
