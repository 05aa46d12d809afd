package org.sluice.internal.study;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;

/**
 * A condition on a run's measures, such as {@code api.final > 1 and db.peak < 50}. A missing value
 * makes a test false.
 */
public record Criterion(List<List<Test>> anyOf) {
  public record Test(MeasureFormula left, Comparison comparison, MeasureFormula right) {}

  /** A percentage of one of these is one of its owner's arrivals or requests. */
  private static final List<String> OF_ARRIVALS =
      List.of("throughput", "loss", "abandonment", "removal");

  private static final List<String> OF_REQUESTS = List.of("goodput", "failures");

  public static Criterion parse(String text, Model model) {
    return new Criterion(
        Comparison.split(text, "or")
            .map(clause -> Comparison.split(clause, "and").map(part -> test(part, model)).toList())
            .toList());
  }

  /** With clients, {@code collapses} and {@code recovers} are tests by themselves. */
  private static String spelledOut(String text, Model model) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    return model.clients().isEmpty() || !word.matches("collapses|recovers")
        ? text
        : model.clients().get(0).name()
            + (word.equals("collapses") ? ".collapse > 0.5" : ".collapse <= 0.5");
  }

  /** A verdict is a test by itself too. */
  private static Test test(String written, Model model) {
    Measure alone =
        new Measure("", written.strip().toLowerCase(Locale.ROOT).replaceAll("[- ]+", "_"));
    if (alone.verdict()) {
      Comparison positive = Comparison.parse(alone.name() + " > 0", model).orElseThrow();
      return new Test(
          MeasureFormula.of(alone), positive, MeasureFormula.of(positive.limit(), model));
    }
    String text = spelledOut(written, model);
    Comparison comparison =
        Comparison.parse(MeasureFormula.quoted(text, model), model)
            .filter(
                parsed ->
                    parsed.left().contains(".")
                        || model.parameters().keySet().stream().anyMatch(parsed.left()::contains))
            .orElseThrow(() -> new Failure(new StudyFault.BadCondition(text)));
    MeasureFormula left =
        MeasureFormula.of(MeasureFormula.expression(comparison.left(), model), model);
    MeasureFormula right = MeasureFormula.of(comparison.limit(), model);
    left.alone()
        .ifPresent(
            own ->
                comparison.requireFor(
                    own.fraction()
                        && !own.name().equals("overshoot")
                        && !own.name().equals("fluid_error"),
                    own.time()));
    Optional<Measure> whole =
        left.alone()
            .filter(
                own ->
                    comparison.percent()
                        && (OF_ARRIVALS.contains(own.name()) || OF_REQUESTS.contains(own.name())))
            .map(
                own ->
                    new Measure(
                        own.subject(), OF_ARRIVALS.contains(own.name()) ? "arrivals" : "requests"));
    return new Test(left, comparison, whole.map(right::times).orElse(right));
  }

  public List<Measure> measures() {
    return anyOf.stream()
        .flatMap(List::stream)
        .flatMap(test -> Stream.of(test.left, test.right))
        .flatMap(side -> side.measures().values().stream())
        .distinct()
        .toList();
  }

  public List<String> queues(Model model) {
    return measures().stream().map(measure -> measure.queue(model)).distinct().toList();
  }

  public boolean aboutTheLongRun() {
    return measures().stream()
        .anyMatch(measure -> measure.name().equals("growth") || measure.name().equals("steady"));
  }

  /** Whether the end of the run moves none of its measures. */
  public boolean aboutTheLongRunOnly() {
    return measures().stream()
        .allMatch(
            measure ->
                measure.name().matches("amplitude|period|steady|overshoot|growth|settling_time"));
  }

  public boolean aboutRecovery() {
    return measures().stream()
        .anyMatch(
            measure ->
                (measure.verdict() && !measure.structural()) || measure.name().equals("collapse"));
  }

  /** Whether it asks only for verdicts, which no run would check. */
  public boolean verdictsOnly() {
    return measures().stream().allMatch(Measure::verdict);
  }

  public boolean structural() {
    return measures().stream().allMatch(Measure::structural);
  }

  public Request.Detail detail() {
    return Measure.detail(measures());
  }

  /** Whether the run was too short to show something that the condition asks about. */
  public boolean undecided(Analysis analysis) {
    return measures().stream().anyMatch(measure -> measure.undecided(analysis));
  }

  /** For an analysis that reports {@link #queues}. */
  public boolean holds(Analysis analysis) {
    return anyOf.stream().anyMatch(all -> all.stream().allMatch(test -> holds(test, analysis)));
  }

  private static boolean holds(Test test, Analysis analysis) {
    double value = test.left.in(analysis);
    if (Double.isNaN(value)
        && test.left.measures().values().stream().anyMatch(Measure::percentile)
        && analysis.best().method() == MethodId.SIMULATION) {
      throw new Failure(StudyFault.Request.TOO_FEW_RUNS_FOR_PERCENTILE);
    }
    return test.comparison.holds(value, test.right.in(analysis));
  }
}
