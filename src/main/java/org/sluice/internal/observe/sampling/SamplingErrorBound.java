package org.sluice.internal.observe.sampling;

import java.util.List;
import java.util.function.DoublePredicate;
import org.sluice.internal.numerics.Roots;
import org.sluice.internal.util.Doubles;

/**
 * A bound, at 95% confidence, on the widest error of simulated means, over every queue and time.
 *
 * <p>The probability that some estimate is out by more than b is at most the probability that the
 * first is, plus the expected number of times that the error crosses b. For neighbours with
 * correlation rho and Student's distribution with v degrees of freedom, the crossings of either
 * sign between them number
 *
 * <pre>arccos(rho) / pi * (1 + z^2 / v)^(-(v - 1) / 2),   z = (b - bias) / standard error</pre>
 *
 * <p>(Worsley, "Local maxima and the expected Euler characteristic of excursion sets", 1994). So
 * neighbours that move together count as one comparison, and independent ones as many.
 */
public final class SamplingErrorBound {
  /** A crossing count is for a smooth curve; no one value fails more often than its own tail. */
  private static final double TAIL_FACTOR = 0.8;

  private final Doubles errors = new Doubles();
  private final Doubles biases = new Doubles();
  private final Doubles crossings = new Doubles();
  private int batches;
  private double least;

  /**
   * Takes in one queue's estimates, in order of time, and the length that their errors are relative
   * to.
   */
  public void add(List<Estimate> estimates, double scale) {
    Estimate before = null;
    for (Estimate estimate : estimates) {
      batches = estimate.reading().deviations().length;
      least = Math.max(least, (estimate.bias() + estimate.error()) / scale);
      // One that is far below the worst so far cannot matter.
      if (estimate.error() > 0 && estimate.bias() + 12 * estimate.error() > least * scale) {
        errors.add(estimate.error() / scale);
        biases.add(estimate.bias() / scale);
        crossings.add(before == null ? 1 : estimate.reading().crossingsFrom(before.reading()));
        before = estimate;
      }
    }
  }

  public double bound() {
    if (batches < Confidence.MIN_BATCHES) {
      return Double.NaN;
    }
    DoublePredicate safe = log -> !(risk(least * Math.exp(log)) > Confidence.RISK);
    return least * Math.exp(Roots.firstTrue(safe, 0, Math.log(200), Math.log(1.002)));
  }

  private double risk(double bound) {
    double freedom = batches - 1;
    double risk = 0;
    for (int k = 0; k < errors.size(); k++) {
      double z = (bound - biases.get(k)) / errors.get(k);
      double density = Math.pow(1 + z * z / freedom, -(freedom - 1) / 2);
      risk += Math.min(crossings.get(k), TAIL_FACTOR / z) * density;
    }
    return risk;
  }
}
