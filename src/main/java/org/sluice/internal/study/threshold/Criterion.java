package org.sluice.internal.study.threshold;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.Comparison;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.StudyFault;

/**
 * A condition on a run's measures, such as {@code api.final > 1 and db.peak < 50}. A missing value
 * makes a test false.
 */
record Criterion(List<List<Test>> anyOf) {
  record Test(Measure measure, Comparison comparison) {}

  static Criterion parse(String text, Model model) {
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
    Measure alone = new Measure("", written.strip().toLowerCase(Locale.ROOT).replace('-', '_'));
    if (alone.verdict()) {
      return new Test(alone, Comparison.parse(alone.name() + " > 0", model).orElseThrow());
    }
    String text = spelledOut(written, model);
    Comparison comparison =
        Comparison.parse(text, model)
            .filter(parsed -> parsed.left().lastIndexOf('.') > 0)
            .orElseThrow(() -> new Failure(new StudyFault.BadCondition(text)));
    comparison.limit(model, Map.of());
    String left = comparison.left();
    int dot = left.lastIndexOf('.');
    return new Test(Measure.of(left.substring(0, dot), left.substring(dot + 1), model), comparison);
  }

  private List<Measure> measures() {
    return anyOf.stream().flatMap(List::stream).map(Test::measure).toList();
  }

  List<String> queues(Model model) {
    return measures().stream().map(measure -> measure.queue(model)).distinct().toList();
  }

  boolean aboutTheLongRun() {
    return measures().stream()
        .anyMatch(measure -> measure.name().equals("growth") || measure.name().equals("steady"));
  }

  /** Whether the end of the run moves none of its measures. */
  boolean aboutTheLongRunOnly() {
    return measures().stream()
        .allMatch(
            measure ->
                measure.name().matches("amplitude|period|steady|overshoot|growth|settling_time"));
  }

  boolean aboutRecovery() {
    return measures().stream()
        .anyMatch(
            measure ->
                (measure.verdict() && !measure.structural()) || measure.name().equals("collapse"));
  }

  /** Whether it asks only for verdicts, which no run would check. */
  boolean verdictsOnly() {
    return measures().stream().allMatch(Measure::verdict);
  }

  boolean structural() {
    return measures().stream().allMatch(Measure::structural);
  }

  Request.Detail detail() {
    return Measure.detail(measures());
  }

  /** Whether the run was too short to show something that the condition asks about. */
  boolean undecided(Analysis analysis) {
    return measures().stream().anyMatch(measure -> measure.undecided(analysis));
  }

  /** For an analysis that reports {@link #queues}. */
  boolean holds(Analysis analysis) {
    return anyOf.stream().anyMatch(all -> all.stream().allMatch(test -> holds(test, analysis)));
  }

  private static boolean holds(Test test, Analysis analysis) {
    double value = test.measure.in(analysis, 0);
    if (Double.isNaN(value)
        && test.measure.percentile()
        && analysis.best().method() == MethodId.SIMULATION) {
      throw new Failure(StudyFault.Request.TOO_FEW_RUNS_FOR_PERCENTILE);
    }
    return test.comparison.holds(value, test.comparison.limit(analysis.model(), Map.of()));
  }
}
