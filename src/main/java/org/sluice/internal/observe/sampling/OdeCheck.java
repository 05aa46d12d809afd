package org.sluice.internal.observe.sampling;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * A bound on the error of an ODE's means: its gap from a simulation, plus two standard errors.
 *
 * <p>Both curves are averaged over the same window, as wide as the ODE's curve is straight and the
 * gap does not change. The widest of many noisy gaps is too wide: noise alone makes one of about c
 * standard errors, where c grows with the number of independent comparisons. So a gap of z standard
 * errors counts as {@code z - c^2 / z} (Breiman's non-negative garrote), which discounts a gap that
 * noise explains and keeps one that it does not. An error that is brief, and no larger than the
 * noise there, can therefore be missed; how often the bound holds is measured in docs/methods.md,
 * and docs/error-bound.md has the equations.
 */
public final class OdeCheck {
  /** A window may average the ODE's curve this share of its peak away from its value. */
  private static final double STRAIGHT = 0.05;

  private OdeCheck() {}

  /** {@code peakTimes} are checked besides the output times; {@code floors} are the queues'. */
  public static double bound(Batches batches, Sampled[] curves, double[] peakTimes, int[] floors) {
    if (batches.filled() < Confidence.MIN_BATCHES) {
      return Double.NaN;
    }
    ObservationTimes observations = batches.observations();
    Map<Integer, List<Window>> ladders = new HashMap<>();
    double worst = 0;
    for (int k = 0; k < curves.length; k++) {
      Evidence evidence = batches.of(k);
      Sampled curve = curves[k];
      double reach =
          STRAIGHT * Math.max(1, DoubleStream.of(curve.value()).max().orElse(0) + floors[k]);
      int[] places = observations.outputsAnd(observations.nearest(peakTimes[k]));
      List<Estimate> gaps = new ArrayList<>();
      for (int place : places) {
        List<Window> ladder = ladders.computeIfAbsent(place, at -> Window.onAGap(observations, at));
        gaps.add(
            Estimate.best(evidence, straight(ladder, curve, reach), window -> window.read(curve)));
      }
      double probability = byProbability(gaps);
      double margin = Confidence.twoSided(evidence.batches());
      double widest = 0;
      double peak = 1;
      for (int place = 0; place < places.length; place++) {
        Estimate gap = gaps.get(place);
        double real = Confidence.beyond(gap.value(), probability * gap.error());
        widest =
            Math.max(
                widest,
                Math.abs(real)
                    + Confidence.beyond(gap.bias(), margin * gap.error())
                    + margin * gap.error());
        peak = Math.max(peak, curve.value()[places[place]] + real + floors[k]);
      }
      worst = Math.max(worst, widest / peak);
    }
    return worst;
  }

  /**
   * The median of the widest gap that noise alone makes, in standard errors. Quiet places count for
   * less.
   */
  private static double byProbability(List<Estimate> gaps) {
    double noisiest = gaps.stream().mapToDouble(Estimate::error).max().orElseThrow();
    double crossings = 1;
    for (int k = 1; k < gaps.size(); k++) {
      double share = Math.min(gaps.get(k - 1).error(), gaps.get(k).error()) / noisiest;
      crossings +=
          share > 0
              ? share * share * gaps.get(k).reading().crossingsFrom(gaps.get(k - 1).reading())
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
