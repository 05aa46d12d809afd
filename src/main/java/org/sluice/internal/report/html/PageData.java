package org.sluice.internal.report.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.report.chart.Palette;
import org.sluice.internal.report.chart.TimeAxis;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.text.ClockFace;
import org.sluice.internal.report.text.LoopWording;
import org.sluice.internal.report.text.WaitWording;

/** The curves that a page draws, as JSON that is safe inside a script element. */
record PageData(Analysis analysis, int[] queues, int[] firstShown) {
  private static final int MOST_LOOPS = 6;

  String json() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Json.write(
        bytes,
        out -> {
          TimeAxis axis = new TimeAxis(analysis.model(), analysis.problem().until());
          out.put("axis", axis.title());
          out.put("clock", clock(axis));
          out.put("times", analysis.problem().times());
          out.put(
              "methods",
              analysis.results().stream()
                  .map(
                      solution ->
                          Map.of(
                              "name",
                              solution.method().word(),
                              "colour",
                              String.format(Locale.ROOT, "#%06x", Palette.of(solution.method()))))
                  .toList());
          out.put(
              "subjects",
              WaitWording.of(analysis).stream()
                  .flatMap(waits -> waits.subjects().stream())
                  .limit(firstShown.length + 2L)
                  .map(PageData::subject)
                  .toList());
          out.put("loops", loops());
          out.put("queues", IntStream.of(queues).mapToObj(this::queue).toList());
        });
    return bytes.toString(UTF_8).replace("<", "\\u003c");
  }

  /** The clock time of each output, and the marks of the axis as pairs of a time and a label. */
  private @Nullable Map<String, Object> clock(TimeAxis axis) {
    ClockFace.Ticks ticks = axis.ticks(6);
    if (ticks == null) {
      return null;
    }
    List<List<Object>> marks =
        ticks.labels().entrySet().stream()
            .map(mark -> List.<Object>of(mark.getKey(), mark.getValue()))
            .toList();
    return new TreeMap<>(
        Map.of(
            "times",
            DoubleStream.of(analysis.problem().times()).mapToObj(ticks.face()::text).toList(),
            "ticks",
            marks));
  }

  /** A panel for each client's rates and for its latency, and one for each variable. */
  private List<Map<String, Object>> loops() {
    Trajectory best = analysis.best().trajectory();
    Model model = analysis.model();
    List<Map<String, Object>> panels = new ArrayList<>();
    for (int c : new LoopWording(analysis).clients(MOST_LOOPS)) {
      Map<String, double[]> rates = new LinkedHashMap<>();
      Stream.of(Responses.Count.GOODPUT, Responses.Count.ATTEMPTS, Responses.Count.FAILURES)
          .forEach(
              count ->
                  rates.put(
                      count.word(),
                      rounded(best.responses().clients().get(c).rate(count).values())));
      panels.add(
          panel(model.clients().get(c).name() + ": goodput, then attempts and failures", rates));
      Experience met = best.waits() == null ? null : best.waits().ofClient(model, c);
      if (met != null) {
        Map<String, double[]> times = new LinkedHashMap<>();
        Stream.of(Series.LATENCY, Series.LATENCY_P95, Series.LATENCY_P99)
            .forEach(kind -> times.put(kind.word(), rounded(met.curve(kind).values())));
        panels.add(
            panel(model.clients().get(c).name() + ": mean latency, then p95 and p99", times));
      }
    }
    for (int v : new LoopWording(analysis).variables(MOST_LOOPS)) {
      panels.add(
          panel(
              model.variables().get(v).name(),
              Map.of("mean", rounded(best.responses().variables().get(v).values()))));
    }
    return panels;
  }

  private static Map<String, Object> panel(String caption, Map<String, double[]> curves) {
    return new TreeMap<>(Map.of("caption", caption, "curves", curves));
  }

  /** A target or a journey: its service level, and its time with two percentiles. */
  private static Map<String, Object> subject(WaitWording.Subject subject) {
    Map<String, Object> curves = new LinkedHashMap<>();
    Stream.concat(Stream.of(subject.time()), subject.time().percentiles().stream().skip(1))
        .forEach(kind -> curves.put(kind.word(), rounded(subject.met().curve(kind).values())));
    return new TreeMap<>(
        Map.of(
            "name",
            subject.name(),
            "target",
            subject.target(),
            "times",
            curves,
            "level",
            rounded(subject.met().curve(Series.SERVICE_LEVEL).values())));
  }

  private static double[] rounded(double[] values) {
    return DoubleStream.of(values).map(PageData::rounded).toArray();
  }

  private Map<String, Object> queue(int k) {
    return new TreeMap<>(
        Map.of(
            "name",
            analysis.name(k),
            "shown",
            Arrays.binarySearch(firstShown, k) >= 0,
            "steady",
            analysis.steadyMean(k),
            "results",
            analysis.results().stream()
                .map(solution -> curves(solution.trajectory(), k))
                .toList()));
  }

  private Map<String, Object> curves(Trajectory result, int k) {
    Map<String, Object> curves = new LinkedHashMap<>();
    result.series().forEach((series, table) -> curves.put(series.word(), rounded(table.column(k))));
    curves.put("peak", new double[] {result.measures().peakTime()[k], result.measures().peak()[k]});
    if (analysis.problem().compiled().remembers() && !result.paths().isEmpty()) {
      curves.put("path", result.paths().get(0).column(k));
    }
    return curves;
  }

  private static double rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(5)).doubleValue()
        : value;
  }
}
