package org.sluice.internal.result;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.MethodChoice;
import org.sluice.internal.plan.Planner;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.sweep.SweepJob;

/**
 * A sweep whose columns and method are settled.
 *
 * @param model at the parameters' own values
 * @param findings what is known before any point is solved
 */
public record SweepPlan(SweepJob job, Model model, MethodChoice choice, List<Finding> findings) {
  /**
   * An interrupted sweep keeps the columns and the method that it began with.
   *
   * @param given the sweep by the method that was named or, if none was, by the quickest
   * @param interrupted whether a job has rows waiting to be resumed
   */
  public static SweepPlan of(
      SweepJob given, Compiled base, Request asked, Predicate<SweepJob> interrupted) {
    Model model = base.model();
    boolean unasked = given.extras().isEmpty() && given.aboutService(model);
    SweepJob usual = unasked ? given.measuring(Measure.usual(model), asked) : given;
    Optional<SweepJob> begun =
        Stream.of(given, usual)
            .distinct()
            .flatMap(job -> asked.methods().isEmpty() ? job.byAnyChoice(asked) : Stream.of(job))
            .filter(interrupted)
            .findFirst();
    SweepJob job = begun.orElse(usual);
    boolean kept = begun.isPresent() && asked.methods().isEmpty();
    Request request = kept ? asked.by(job.request().methods(), asked.effort()) : asked;
    MethodChoice.Use use = kept ? MethodChoice.Use.RESUMED : MethodChoice.Use.VALUES;
    MethodChoice choice =
        Planner.study(base, request, job.detail(), job.samples(), (double) job.points(), use);
    SweepJob chosen = request.methods().isEmpty() ? job.by(choice, asked) : job;
    return new SweepPlan(chosen, model, choice, choice.caveats());
  }

  /**
   * Simulated rows bound their own error, of which this is the worst. For another method the
   * accuracy is that of the points that were checked.
   */
  public Accuracy accuracy(double worstRow) {
    boolean simulated = choice.method() == MethodId.SIMULATION;
    return (simulated ? Accuracy.simulated(worstRow) : choice.accuracy()).about(model);
  }
}
