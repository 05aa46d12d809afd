package org.sluice.internal.plan;

import java.util.Locale;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Fidelity;
import org.sluice.internal.model.Model;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;

/**
 * How far an answer can be trusted.
 *
 * @param error a bound at 95% confidence on the largest distance from a queue's true mean, as a
 *     fraction of its peak or of 1; NaN if it is unchecked
 */
public record Accuracy(double error, Ground basis) {
  public static final Accuracy UNCHECKED = new Accuracy(Double.NaN, Ground.UNCHECKED);

  /** Exact waits are summed over the times of arrival by a rule that is about this good. */
  public static final Accuracy EXACT_WAITS = new Accuracy(0.003, Ground.EXACT);

  /** An answer that may be further off than this is none. */
  static final double USELESS = 0.15;

  /** An exact method's error is taken to be at most this many times its relative tolerance. */
  private static final double TOLERANCES = 100;

  /** From the firmest to the weakest. */
  public enum Ground {
    EXACT,
    SIMULATION,

    /** Judged from ODEs of different order, since runs are too costly to check with. */
    ESTIMATE,
    UNCHECKED;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static Accuracy exact(Tolerance tolerance) {
    return new Accuracy(TOLERANCES * tolerance.relative(), Ground.EXACT);
  }

  /** What is known of a method's mean lengths before it runs. */
  static Accuracy of(MethodId method, Compiled compiled, Settings settings) {
    return Solvers.exact(method, compiled) ? exact(settings.tolerance()) : UNCHECKED;
  }

  /** What follows for the waits that are derived from lengths of this accuracy. */
  Accuracy ofWaits(Compiled compiled, int[] reported) {
    return basis == Ground.EXACT && Waits.exact(compiled, reported) ? EXACT_WAITS : UNCHECKED;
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
        ? new Accuracy(
            Math.max(error, other.error), basis.compareTo(other.basis) < 0 ? other.basis : basis)
        : UNCHECKED;
  }
}
