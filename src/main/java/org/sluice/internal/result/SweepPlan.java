package org.sluice.internal.result;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Caveats;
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
 * @param choice the method that all points share; null if each chooses its own
 * @param findings what is known before any point is solved
 */
public record SweepPlan(
    SweepJob job, Model model, @Nullable MethodChoice choice, List<Finding> findings) {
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
    boolean few = asked.methods().isEmpty() && usual.points() <= SweepJob.MAX_SEARCHED;
    SweepJob job = begun.orElse(few ? usual.searching(asked) : usual);
    List<Statistic> covered = job.statistics(model);
    if (job.searches()) {
      return new SweepPlan(
          job, model, null, Caveats.ofStudy(base, MethodId.SIMULATION, Accuracy.UNCHECKED));
    }
    boolean kept = begun.isPresent() && asked.methods().isEmpty();
    Request request = kept ? asked.by(job.request().methods(), asked.effort()) : asked;
    MethodChoice.Use use = kept ? MethodChoice.Use.RESUMED : MethodChoice.Use.VALUES;
    MethodChoice choice =
        Planner.study(
            base, request, job.detail(), covered, job.samples(), (double) job.points(), use);
    SweepJob chosen = request.methods().isEmpty() ? job.by(choice, asked) : job;
    return new SweepPlan(chosen, model, choice, choice.caveats());
  }

  /**
   * What is known of a row that has no bound of its own. The worst of the points that were checked
   * is only an estimate for the others.
   */
  public Accuracy unboundedRow() {
    return choice == null || choice.checked() == 0 || !choice.accuracy().checked()
        ? Accuracy.UNCHECKED
        : new Accuracy(choice.accuracy().error(), Accuracy.Ground.ESTIMATE);
  }
}
