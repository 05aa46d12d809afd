package org.sluice.internal.plan;

import java.io.Serializable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Work;

/**
 * What a run that chooses its own methods may spend, in seconds of {@link Work}.
 *
 * @param exact on a method that is exact for the model
 * @param ode on each approximate ODE method
 * @param usual on simulation, while the bound is above the target
 * @param most on everything together, while the bound is above twice the target
 * @param target the bound that is good enough
 */
public record Effort(
    Purpose purpose, double exact, double ode, double usual, double most, double target)
    implements Serializable {
  public static final Effort RUN = new Effort(Purpose.ANSWER, 1.0, 0.6, 0.4, 2.4, 0.02);
  public static final Effort SURVEY = new Effort(Purpose.SURVEY, 1.2, 1.2, 0.5, 1, 0.01);
  public static final Effort DECISION = new Effort(Purpose.DECISION, 1.2, 0.3, 0.15, 0.15, 0.005);
  public static final Effort ONE_OF_MANY = new Effort(Purpose.ONE_OF_MANY, 0, 0, 0, 0, 0);

  /** The most that a stated accuracy may take. */
  static final double LONGEST = 600;

  /** A large network gets this much more for each queue. */
  private static final double A_QUEUE = 2e-4;

  /** And this much more while every series of every queue is recorded. */
  private static final double A_DETAILED_QUEUE = 8e-4;

  public enum Purpose {
    /** The best answer, for a person. */
    ANSWER,
    /** The error of every method that a study could use. */
    SURVEY,
    /** An answer with no bias, since a bound on the means says nothing of a loss or a tail. */
    DECISION,
    /** One of a study's runs, by a method that has been chosen. */
    ONE_OF_MANY
  }

  static double allowance(double seconds, Compiled compiled) {
    int size = compiled.model().size();
    return seconds + (size <= Problem.MAX_DETAILED ? A_QUEUE + A_DETAILED_QUEUE : A_QUEUE) * size;
  }

  /** Waits cost an ODE more than its lengths do. */
  Effort forWaits() {
    return new Effort(purpose, 2.5 * exact, 3 * ode, 1.5 * usual, 1.5 * most, target);
  }

  /** The same with this many times the work. */
  public Effort times(double factor) {
    return new Effort(purpose, factor * exact, ode, factor * usual, factor * most, target);
  }
}
