package org.sluice.internal.observe.sampling;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A curve's value at one observation time, from the window that best trades sampling error against
 * bias.
 *
 * <p>A wider window has less sampling error if the queue is fast, and more bias if the curve bends.
 * The bias of a window is taken to be its difference from the next wider one, which is right for a
 * kink and three times too much for a parabola. No window is used that contradicts a narrower one
 * (Lepski's rule), so a spike that the runs do show is never averaged away.
 *
 * @param value the simulated mean, less the curve that it is compared with
 */
public record Estimate(double value, double error, double bias, BatchMeans.Reading reading) {
  /** Sampling error counts this many standard errors when it is weighed against bias. */
  private static final double ERROR_WEIGHT = 3;

  /** With a greater relative standard error, still wider windows are tried. */
  private static final double UNCERTAIN = 0.05;

  private static final double ROUNDING = 1e-6;

  /** {@code against} is subtracted from the mean, as each window reads it. */
  static Estimate best(BatchMeans means, List<Window> ladder, ToDoubleFunction<Window> against) {
    double threshold = Confidence.contradiction(Math.max(Confidence.MIN_BATCHES, means.batches()));
    List<Estimate> narrower = new ArrayList<>();
    Estimate best = null;
    for (Window window : ladder) {
      if (best != null
          && window.spare(means.observations())
          && best.error < UNCERTAIN * Math.max(1, best.value)) {
        break;
      }
      BatchMeans.Reading reading = means.read(window);
      double value = reading.value() - against.applyAsDouble(window);
      boolean known = window.high() == 0 && reading.error() == 0;
      double error =
          Math.sqrt(
              Math.pow(reading.error(), 2) + (known ? 0 : means.understatedVariance(reading)));
      Estimate next = new Estimate(value, error, 0, reading);
      // A few runs may agree by chance, which the spread in a wider window gives away.
      if (best != null
          && best.error == 0
          && error > ROUNDING
          && ladder.get(0).high() > 0
          && means.few()) {
        best = null;
        narrower.clear();
      }
      // A point has no bias. A window is a candidate once the next wider one has vetted it.
      Estimate candidate =
          narrower.size() < 2
              ? (best == null ? next : best)
              : narrower.get(narrower.size() - 1).vettedBy(next);
      best = best == null || candidate.cost() < best.cost() ? candidate : best;
      if (narrower.stream().anyMatch(other -> other.contradicts(next, threshold))) {
        break;
      }
      narrower.add(next);
    }
    return requireNonNull(best);
  }

  public Window window() {
    return reading.window();
  }

  private Estimate vettedBy(Estimate wider) {
    return new Estimate(value, error, Math.abs(wider.value - value), reading);
  }

  private boolean contradicts(Estimate wider, double threshold) {
    double understated = error * error - reading.error() * reading.error();
    return Math.abs(wider.value - value)
        > threshold
            * Math.sqrt(
                Math.pow(wider.reading.errorAgainst(reading), 2) + Math.max(0, understated));
  }

  private double cost() {
    return ERROR_WEIGHT * error + bias;
  }
}
