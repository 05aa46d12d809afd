package org.sluice.internal.plan;

import java.util.Locale;
import org.sluice.internal.model.Fidelity;
import org.sluice.internal.model.Model;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.Trajectory;

/**
 * How far an answer can be trusted.
 *
 * @param error a bound at 95% confidence on the widest gap from a queue's true mean, as a share of
 *     its peak or of 1; NaN if it is unchecked
 */
public record Accuracy(double error, Ground basis) {
  public static final Accuracy UNCHECKED = new Accuracy(Double.NaN, Ground.UNCHECKED);

  /** An exact method's error is taken to be at most this many times its relative tolerance. */
  private static final double TOLERANCES = 100;

  /** From the firmest to the weakest. */
  public enum Ground {
    EXACT,
    SIMULATION,
    UNCHECKED;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static Accuracy exact(Tolerance tolerance) {
    return new Accuracy(TOLERANCES * tolerance.relative(), Ground.EXACT);
  }

  /** Exact waits are summed over the times of arrival by a rule that is about this good. */
  public static final Accuracy EXACT_WAITS = new Accuracy(0.003, Ground.EXACT);

  /** What a simulation can say of its own waits. */
  static Accuracy ofWaits(Trajectory simulated) {
    return simulated.waits() == null ? UNCHECKED : simulated(simulated.waits().noise());
  }

  public static Accuracy simulated(double error) {
    return Double.isNaN(error) ? UNCHECKED : new Accuracy(error, Ground.SIMULATION);
  }

  public boolean checked() {
    return basis != Ground.UNCHECKED;
  }

  public boolean within(double target) {
    return error <= target;
  }

  /** What can be told of a model's file: nothing, if the model only approximates that. */
  public Accuracy about(Model model) {
    return model.fidelity() == Fidelity.EXACT ? this : UNCHECKED;
  }

  /** What holds for both answers. */
  public Accuracy worst(Accuracy other) {
    return checked() && other.checked()
        ? new Accuracy(Math.max(error, other.error), basis == Ground.EXACT ? other.basis : basis)
        : UNCHECKED;
  }
}
