package org.sluice.internal.study.threshold;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Parser;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.process.Flow;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.StudyFault;

/**
 * A condition on a run's measures, such as {@code api.final > 1 and db.peak < 50}.
 *
 * <p>A queue that never settles has an infinite settling time, one that saturates an infinite
 * steady mean, and one with no cycle an amplitude of 0. Any other missing value makes a test false.
 */
record Criterion(List<List<Test>> anyOf) {
  private static final List<String> LEAN =
      List.of(
          "peak",
          "peak_time",
          "final",
          "steady",
          "overshoot",
          "settling_time",
          "growth",
          "amplitude",
          "period");
  private static final List<String> DETAILED =
      List.of(
          "arrivals",
          "throughput",
          "loss",
          "abandonment",
          "removal",
          "peak_delay",
          "peak_p95",
          "peak_p99");
  private static final Pattern FORM =
      Pattern.compile("(.+)\\.(\\w+)\\s*(<=|>=|<|>)(.+)", Pattern.DOTALL);

  record Test(String queue, String measure, String comparison, Expression limit) {}

  static Criterion parse(String text, Model model) {
    Criterion condition =
        new Criterion(
            Stream.of(text.split("(?i)\\s+or\\s+", -1))
                .map(
                    clause ->
                        Stream.of(clause.split("(?i)\\s+and\\s+", -1))
                            .map(part -> test(part, model))
                            .toList())
                .toList());
    condition.tests().forEach(test -> limit(test, model));
    return condition;
  }

  private static Test test(String text, Model model) {
    Matcher parts = FORM.matcher(text.strip());
    if (text.length() > 10_000 || !parts.matches()) {
      throw new Failure(new StudyFault.BadCondition(text));
    }
    String measure = Csv.key(parts.group(2));
    List<String> known = Stream.concat(LEAN.stream(), DETAILED.stream()).toList();
    if (!known.contains(measure)) {
      throw new Failure(new Fault.UnknownName(Fault.UnknownName.Kind.MEASURE, measure, known));
    }
    try {
      return new Test(
          parts.group(1),
          measure,
          parts.group(3),
          Parser.parse(parts.group(4), model.unit(), model.parameters()::containsKey).expression());
    } catch (IllegalArgumentException e) {
      throw new Failure(
          new StudyFault.BadLimit(parts.group(4).strip(), String.valueOf(e.getMessage())));
    }
  }

  private static double limit(Test test, Model model) {
    return test.limit
        .bind(
            name ->
                new Expression.Literal(
                    name.name().equals("pi") ? Math.PI : ParametricModel.value(model, name.name())))
        .at(0, 0);
  }

  private Stream<Test> tests() {
    return anyOf.stream().flatMap(List::stream);
  }

  List<String> queues() {
    return tests().map(Test::queue).distinct().toList();
  }

  boolean aboutTheLongRun() {
    return tests().anyMatch(test -> test.measure.equals("growth") || test.measure.equals("steady"));
  }

  boolean needsDetails() {
    return tests().anyMatch(test -> DETAILED.contains(test.measure));
  }

  /** For an analysis that reports {@link #queues}. */
  boolean holds(Analysis analysis) {
    return anyOf.stream()
        .anyMatch(
            all ->
                all.stream()
                    .allMatch(
                        test -> {
                          double value =
                              measure(analysis, queues().indexOf(test.queue), test.measure);
                          double limit = limit(test, analysis.model());
                          return (test.comparison.endsWith("=") && value == limit)
                              || (test.comparison.startsWith("<") ? value < limit : value > limit);
                        }));
  }

  private static double measure(Analysis analysis, int k, String name) {
    Trajectory result = analysis.best().trajectory();
    Measures measures = result.measures();
    Measures.Cycle cycle = measures.cycles()[k];
    return switch (name) {
      case "peak" -> measures.peak()[k];
      case "peak_time" -> measures.peakTime()[k];
      case "final" -> measures.last()[k];
      case "steady" -> measures.growth()[k] > 0 ? Double.POSITIVE_INFINITY : measures.steady()[k];
      case "overshoot" -> measures.overshoot(k);
      case "settling_time" ->
          Double.isNaN(measures.whole(k).settlingTime())
              ? Double.POSITIVE_INFINITY
              : measures.whole(k).settlingTime();
      case "growth" -> measures.growth()[k];
      case "amplitude" -> cycle == null ? 0 : cycle.amplitude();
      case "period" -> cycle == null ? Double.NaN : cycle.period();
      case "peak_delay", "peak_p95", "peak_p99" -> {
        double[] peaks =
            result.peaks().get(Series.valueOf(name.substring(5).toUpperCase(Locale.ROOT)));
        if (peaks == null) {
          throw new Failure(new StudyFault.NoPercentiles(analysis.best().method()));
        }
        if (Double.isNaN(peaks[k]) && !name.equals("peak_delay")) {
          throw new Failure(StudyFault.Request.TOO_FEW_RUNS_FOR_PERCENTILE);
        }
        yield peaks[k];
      }
      default -> result.totals()[k][Flow.valueOf(name.toUpperCase(Locale.ROOT)).index()];
    };
  }
}
