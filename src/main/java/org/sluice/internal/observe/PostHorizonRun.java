package org.sluice.internal.observe;

import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.util.Work;

/** Follows an ODE's solution past the end of its run, under the last rates, to its equilibrium. */
public final class PostHorizonRun {
  /** It has arrived once each queue is within this fraction of its settling band of its target. */
  private static final double AT_REST = 0.02;

  /** The seconds of work that it may take. */
  private static final double ALLOWANCE = 0.4;

  /**
   * The same for a method that the user named, if the first leg needs it or a reported queue has
   * yet to settle.
   */
  public static final double IF_NAMED = 4;

  static final int MAX_LEGS = 40;

  /** A method that can go on from where it stands. */
  public interface Continued {
    /** Advances, and tells the listener of each step of the means. */
    void advance(double from, double to, Consumer<Step> listener);

    /** Every queue's mean, which may be followed by other components. */
    double[] means();
  }

  private PostHorizonRun() {}

  static boolean wanted(Problem problem) {
    return problem.wants(Problem.Extra.POST_HORIZON) && !problem.longRun().repeats();
  }

  /** Where a leg ends. The first is a quarter of the run, and each is twice the last. */
  static double end(Problem problem, int leg) {
    return problem.until() * ((3 + Math.scalb(1.0, leg)) / 4);
  }

  /** Feeds the tracker, and says whether the solution came to rest. */
  static boolean follow(Problem problem, Tracker tracker, Continued solution) {
    if (atRest(problem, solution.means())) {
      return true;
    }
    double usual = Work.spent() + ALLOWANCE;
    Consumer<Step> listener =
        step -> {
          tracker.accept(step);
          if (Work.spent() > usual && step.to() >= end(problem, 1) && tracker.settledInTime()) {
            throw new Failure(new Work.Overrun());
          }
        };
    LongRunDriver legs = new LongRunDriver(2, 2, MAX_LEGS, Work.budgeted() ? ALLOWANCE : IF_NAMED);
    DoubleFunction<Boolean> advance =
        span -> {
          int leg = Math.getExponent(span);
          solution.advance(end(problem, leg - 1), end(problem, leg), listener);
          return atRest(problem, solution.means());
        };
    // The run itself is complete, so a solver that fails after its end must not spoil it.
    return problem.longRun().firm()
        && Work.attempt(
                Double.POSITIVE_INFINITY,
                () -> legs.follow(advance, (before, rests, span) -> rests))
            .flatMap(last -> last.map(LongRunDriver.Last::decided))
            .orElse(false);
  }

  /** Unreported queues count too, since a backlog in one may be on its way to another. */
  static boolean atRest(Problem problem, double[] means) {
    double[] targets = problem.longRun().targets();
    for (int i = 0; i < targets.length; i++) {
      if (Math.abs(means[i] - targets[i])
          > AT_REST * SteadyTargets.band(targets[i], problem.model().queue(i))) {
        return false;
      }
    }
    return true;
  }
}
