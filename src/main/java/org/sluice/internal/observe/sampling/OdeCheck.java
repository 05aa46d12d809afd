package org.sluice.internal.observe.sampling;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A bound on the error of an ODE's means: its difference from a simulation, plus two standard
 * errors.
 *
 * <p>Both curves are averaged over the same window, as wide as the ODE's curve is straight and the
 * difference does not change. The widest of many estimated differences is too wide: sampling error
 * alone makes one of about c standard errors, where c grows with the number of independent
 * comparisons. So a difference of z standard errors counts as {@code z - c^2 / z} (Breiman's
 * non-negative garrote), which discounts a difference that sampling error explains and keeps one
 * that it does not. An error that is brief, and no larger than the sampling error there, can
 * therefore be missed; how often the bound holds is measured in docs/methods.md, and
 * docs/error-bound.md has the equations.
 */
public final class OdeCheck {
  /** A window may average the ODE's curve this fraction of its peak away from its value. */
  private static final double STRAIGHT = 0.05;

  /**
   * Both are fractions of a queue's peak.
   *
   * @param evident a difference that there surely is, since sampling error cannot explain it
   */
  public record Verdict(double bound, double evident) {}

  private OdeCheck() {}

  /** {@code peakTimes} are checked besides the output times; {@code floors} are the queues'. */
  public static Verdict of(Batches batches, Sampled[] curves, double[] peakTimes, int[] floors) {
    if (batches.filled() < Confidence.MIN_BATCHES) {
      return new Verdict(Double.NaN, 0);
    }
    ObservationTimes observations = batches.observations();
    Map<Integer, List<Window>> ladders = new HashMap<>();
    IntFunction<List<Window>> ladderAt =
        place -> ladders.computeIfAbsent(place, at -> Window.onADifference(observations, at));
    double worst = 0;
    double evident = 0;
    for (int k = 0; k < curves.length; k++) {
      int[] places = observations.outputsAnd(observations.nearest(peakTimes[k]));
      Verdict own = of(batches.of(k), curves[k], floors[k], places, ladderAt, curves.length);
      worst = Math.max(worst, own.bound);
      evident = Math.max(evident, own.evident);
    }
    return new Verdict(worst, evident);
  }

  private static Verdict of(
      BatchMeans runs,
      Sampled curve,
      int floor,
      int[] places,
      IntFunction<List<Window>> ladders,
      int queues) {
    double reach = STRAIGHT * Math.max(1, DoubleStream.of(curve.value()).max().orElse(0) + floor);
    List<Estimate> differences =
        IntStream.of(places)
            .mapToObj(place -> straight(ladders.apply(place), curve, reach))
            .map(ladder -> Estimate.best(runs, ladder, window -> window.read(curve)))
            .toList();
    double explained = expectedMaximum(differences);
    double beyondDoubt = Confidence.beyondLargest(explained, queues, runs.batches());
    double widest = 0;
    double evident = 0;
    double peak = 1;
    for (int k = 0; k < places.length; k++) {
      Estimate own = differences.get(k);
      double margin = Confidence.twoSided(runs.batches()) * own.error();
      double real = Confidence.beyond(own.value(), explained * own.error());
      widest = Math.max(widest, Math.abs(real) + Confidence.beyond(own.bias(), margin) + margin);
      evident = Math.max(evident, Math.abs(own.value()) - beyondDoubt * own.error());
      peak = Math.max(peak, curve.value()[places[k]] + real + floor);
    }
    // Runs that are too unlike each other to say much of one time may still tell their average.
    BatchMeans.Reading whole = runs.average(0, runs.observations().until());
    double apart = Math.abs(whole.value() - whole.window().read(curve));
    evident = Math.max(evident, apart - Confidence.contradiction(runs.batches()) * whole.error());
    return new Verdict(widest / peak, evident / peak);
  }

  /**
   * The median of the widest difference that sampling error alone makes, in standard errors. Quiet
   * places count for less.
   */
  private static double expectedMaximum(List<Estimate> differences) {
    double greatest = differences.stream().mapToDouble(Estimate::error).max().orElseThrow();
    double crossings = 1;
    for (int k = 1; k < differences.size(); k++) {
      double ratio =
          Math.min(differences.get(k - 1).error(), differences.get(k).error()) / greatest;
      crossings +=
          ratio > 0
              ? ratio
                  * ratio
                  * differences.get(k).reading().crossingsFrom(differences.get(k - 1).reading())
              : 0;
    }
    return Math.sqrt(2 * Math.log(crossings / Math.log(2)));
  }

  /** The windows over which the curve is straight, and one more to vet the last of them. */
  private static List<Window> straight(List<Window> ladder, Sampled curve, double reach) {
    double value = ladder.get(0).read(curve);
    int kept = 1;
    while (kept < ladder.size() && Math.abs(ladder.get(kept).read(curve) - value) <= reach) {
      kept++;
    }
    return ladder.subList(0, Math.min(ladder.size(), kept + 1));
  }
}
