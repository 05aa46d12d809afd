package org.sluice.internal.plan;

import java.util.List;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Work;

/**
 * What a run that chooses its own methods may spend, in seconds of {@link Work}, and on what.
 *
 * @param exact on a method that is exact for the model
 * @param ode on each approximate ODE method
 * @param usual on simulation, while the bound is above the target
 * @param most on everything together, while the bound is above twice the target
 * @param target the bound that is good enough
 * @param statistics what the bound must cover, besides the mean lengths
 */
public record Effort(
    Purpose purpose,
    double exact,
    double ode,
    double usual,
    double most,
    double target,
    List<Statistic> statistics) {
  public static final Effort RUN = new Effort(Purpose.ANSWER, 1.0, 0.6, 0.4, 2.4, 0.02);
  public static final Effort SURVEY = new Effort(Purpose.SURVEY, 1.2, 1.2, 0.5, 1, 0.01);
  public static final Effort DECISION = new Effort(Purpose.DECISION, 1.2, 0.3, 0.15, 0.15, 0.005);
  public static final Effort ONE_OF_MANY = new Effort(Purpose.ONE_OF_MANY, 0, 0, 0, 0, 0);
  static final Effort LONG_RUN = new Effort(Purpose.LONG_RUN, 0.4, 0.2, 0.4, 1.6, 0.01);

  /** The most that a stated accuracy may take. */
  static final double LONGEST = 600;

  /** A large network gets this much more for each queue. */
  private static final double A_QUEUE = 2e-4;

  /** And this much more while every series of every queue is recorded. */
  private static final double A_DETAILED_QUEUE = 8e-4;

  /** The rows of a sweep share this much, within two limits for each. */
  private static final double ALL_ROWS = 30;

  private static final double LEAST_FOR_A_ROW = 0.25;

  /** While every answer is {@link Accuracy#USELESS}, the runs may take this many times the most. */
  private static final double PERSISTENCE = 8;

  public enum Purpose {
    /** The best answer, for a person. */
    ANSWER,
    /** The best answer for one row of a sweep. */
    ROW,
    /** The averages over the late part of a run. Its curves do not matter. */
    LONG_RUN,
    /** The error of every method that a study could use. */
    SURVEY,
    /** An answer with no bias, since a bound on the means says nothing of a loss or a tail. */
    DECISION,
    /** One of a study's runs, by a method that has been chosen. */
    ONE_OF_MANY
  }

  Effort(Purpose purpose, double exact, double ode, double usual, double most, double target) {
    this(purpose, exact, ode, usual, most, target, List.of());
  }

  /** For each of this many rows. */
  public static Effort ofRows(long rows) {
    double each = Math.min(RUN.most, Math.max(LEAST_FOR_A_ROW, ALL_ROWS / rows));
    return new Effort(
        Purpose.ROW,
        Math.min(RUN.exact, 2 * each),
        Math.min(RUN.ode, each),
        each / 6,
        each,
        RUN.target);
  }

  static double allowance(double seconds, Compiled compiled) {
    int size = compiled.model().size();
    return seconds + (size <= Problem.MAX_DETAILED ? A_QUEUE + A_DETAILED_QUEUE : A_QUEUE) * size;
  }

  /** What the runs may take while every answer is useless. */
  double utmost() {
    return switch (purpose) {
      case ANSWER, ROW -> PERSISTENCE * Math.min(RUN.most, most);
      case LONG_RUN -> 2 * most;
      case SURVEY, DECISION, ONE_OF_MANY -> most;
    };
  }

  /** Waits cost an ODE more than its lengths do. */
  Effort forWaits() {
    return new Effort(purpose, 2.5 * exact, 3 * ode, 1.5 * usual, 1.5 * most, target, statistics);
  }

  /** The same with this many times the work. */
  public Effort times(double factor) {
    return new Effort(
        purpose, factor * exact, ode, factor * usual, factor * most, target, statistics);
  }

  public Effort covering(List<Statistic> others) {
    return new Effort(purpose, exact, ode, usual, most, target, others);
  }
}
