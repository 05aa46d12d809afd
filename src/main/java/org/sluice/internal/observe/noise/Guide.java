package org.sluice.internal.observe.noise;

import java.util.List;

/**
 * An ODE's curve, corrected wherever a simulation shows it to be wrong.
 *
 * <p>The gap between the two is split into details: its average over the whole run, and then what
 * each narrower window adds to the one before. A detail of z standard errors is kept as {@code z -
 * c^2 / z}, and not at all below c (translation-invariant shrinkage: Coifman and Donoho,
 * "Translation-invariant de-noising", 1995). So many runs give their own mean, and few give the
 * ODE's shape at their level, without their noise.
 */
final class Guide {
  /** The chance that noise passes for a detail, at one place and width. */
  private static final double FALSE_DETAIL = 0.004;

  private Guide() {}

  static double corrected(Evidence evidence, Sampled curve, List<Window> ladder) {
    double threshold = Confidence.above(FALSE_DETAIL, evidence.batches());
    Evidence.Reading wider = evidence.read(ladder.get(ladder.size() - 1));
    double widerGap = wider.value() - wider.window().read(curve);
    double value = ladder.get(0).read(curve) + widerGap;
    for (int rung = ladder.size() - 2; rung >= 0; rung--) {
      Evidence.Reading reading = evidence.read(ladder.get(rung));
      double gap = reading.value() - reading.window().read(curve);
      value += Confidence.beyond(gap - widerGap, threshold * reading.errorAgainst(wider));
      wider = reading;
      widerGap = gap;
    }
    return value;
  }
}
