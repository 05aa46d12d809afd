package org.sluice.internal.observe.noise;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A curve's value at one knot, from the window that best trades noise against bias.
 *
 * <p>A wider window has less noise if the queue is fast, and more bias if the curve bends. The bias
 * of a window is taken to be its difference from the next wider one, which is right for a kink and
 * three times too much for a parabola. No window is used that contradicts a narrower one (Lepski's
 * rule), so a spike that the runs do show is never averaged away.
 *
 * @param value the simulated mean, less the curve that it is compared with
 */
public record Estimate(double value, double bias, Evidence.Reading reading) {
  /** Noise counts this many standard errors when it is weighed against bias. */
  private static final double NOISE_WEIGHT = 3;

  /** The rung whose window holds a point's neighbours. */
  private static final int NEIGHBOURHOOD = 3;

  public double error() {
    return reading.error();
  }

  /** {@code against} is subtracted from the mean, as each window reads it. */
  static Estimate best(Evidence evidence, List<Window> ladder, ToDoubleFunction<Window> against) {

    Evidence.Reading[] readings = new Evidence.Reading[ladder.size()];
    double[] values = new double[readings.length];
    Estimate best = null;
    double least = Double.POSITIVE_INFINITY;
    double understated =
        evidence.understatedVariance(
            ladder.get(0), ladder.get(Math.min(NEIGHBOURHOOD, ladder.size() - 1)));
    for (int rung = 0; rung < readings.length; rung++) {
      readings[rung] = evidence.read(ladder.get(rung));
      values[rung] = readings[rung].value() - against.applyAsDouble(ladder.get(rung));
      if (rung != 1) {
        int vetted = Math.max(0, rung - 1);
        Estimate candidate =
            new Estimate(values[vetted], Math.abs(values[rung] - values[vetted]), readings[vetted]);
        double cost =
            NOISE_WEIGHT * Math.sqrt(Math.pow(candidate.error(), 2) + (rung == 0 ? understated : 0))
                + candidate.bias;
        if (best == null || cost < least) {
          best = candidate;
          least = cost;
        }
      }
      if (contradicts(readings, values, rung, understated, evidence.batches())) {
        break;
      }
    }
    return requireNonNull(best);
  }

  private static boolean contradicts(
      Evidence.Reading[] readings, double[] values, int rung, double understated, int batches) {
    double threshold = Confidence.contradiction(batches);
    for (int narrower = 0; narrower < rung; narrower++) {
      double variance =
          Math.pow(readings[rung].errorAgainst(readings[narrower]), 2)
              + (narrower == 0 ? understated : 0);
      if (Math.abs(values[rung] - values[narrower]) > threshold * Math.sqrt(variance)) {
        return true;
      }
    }
    return false;
  }
}
