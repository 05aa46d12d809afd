package org.sluice.internal.report.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.report.chart.TimeAxis;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.text.ClockFace;
import org.sluice.internal.report.text.LoopWording;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.report.text.WaitWording;

/**
 * The curves that a page draws. {@code web/types.js} describes the fields.
 *
 * @param queues the reported queues to include
 * @param firstShown those to show at first, in rising order
 */
record PageData(Analysis analysis, int[] queues, int[] firstShown) {
  private static final int MAX_LOOPS = 6;

  /** The series that some view draws. */
  private static final List<Series> DRAWN =
      Stream.concat(
              Series.FLOWS.stream(),
              Stream.of(
                  Series.P05,
                  Series.P95,
                  Series.DELAY,
                  Series.WAIT,
                  Series.WAIT_P95,
                  Series.OCCUPANCY))
          .toList();

  /** JSON that is safe inside a script element, with any further fields. */
  String json(Consumer<Json> more) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Json.write(
        bytes,
        out -> {
          time(out);
          out.put("methods", analysis.results().stream().map(own -> own.method().word()).toList());
          out.array("panels", () -> panels(out));
          out.array(
              "queues", () -> IntStream.of(queues).forEach(k -> out.object(() -> queue(out, k))));
          more.accept(out);
        });
    return bytes.toString(UTF_8).replace("<", "\\u003c");
  }

  /** On a clock, each output has its time of day, and each depth of zoom its marks. */
  private void time(Json out) {
    TimeAxis axis = new TimeAxis(analysis.model(), analysis.problem().until());
    out.put("axis", axis.title());
    out.put("unit", analysis.model().timeUnit());
    out.put("times", analysis.problem().times());
    ClockFace face = ClockFace.of(analysis.model());
    if (face != null) {
      out.put("clock", DoubleStream.of(analysis.problem().times()).mapToObj(face::text).toList());
      out.put(
          "marks",
          IntStream.of(384, 192, 96, 48, 24, 12, 6, 3)
              .mapToObj(
                  most ->
                      face.ticks(axis.end(), most).labels().entrySet().stream()
                          .map(mark -> List.<Object>of(mark.getKey(), mark.getValue()))
                          .toList())
              .toList());
    }
  }

  /** The charts of targets, journeys, clients and variables, by the leading method. */
  private void panels(Json out) {
    Trajectory best = analysis.best().trajectory();
    Model model = analysis.model();
    WaitWording.of(analysis).stream()
        .flatMap(waits -> waits.subjects().stream())
        .limit(firstShown.length + 2L)
        .forEach(
            own -> {
              if (!Double.isNaN(own.target())) {
                double[] level = own.met().curve(Series.SERVICE_LEVEL).values();
                new Panel("waits", own.name() + ": service level", "share within the target")
                    .write(out, Map.of("service level", level), Double.NaN);
              }
              times(out, own.name(), own.met(), own.time(), own.target());
            });
    for (int c : new LoopWording(analysis).clients(MAX_LOOPS)) {
      String name = model.clients().get(c).name();
      Map<String, double[]> rates = new LinkedHashMap<>();
      Stream.of(Responses.Count.GOODPUT, Responses.Count.ATTEMPTS, Responses.Count.FAILURES)
          .forEach(
              count ->
                  rates.put(count.word(), best.responses().clients().get(c).rate(count).values()));
      String unit = model.timeUnit().isEmpty() ? "unit of time" : model.timeUnit();
      new Panel("flows", name + ": requests", "per " + unit).write(out, rates, Double.NaN);
      Experience met = best.waits() == null ? null : best.waits().ofClient(model, c);
      if (met != null) {
        times(out, name, met, Series.LATENCY, Double.NaN);
      }
    }
    for (int v : new LoopWording(analysis).variables(MAX_LOOPS)) {
      double[] mean = best.responses().variables().get(v).values();
      new Panel("variables", model.variables().get(v).name(), "value")
          .write(out, Map.of("mean", mean), Double.NaN);
    }
  }

  private void times(Json out, String name, Experience met, Series time, double target) {
    Map<String, double[]> curves = new LinkedHashMap<>();
    curves.put("mean", met.curve(time).values());
    curves.put("p95", met.curve(time.percentiles().get(1)).values());
    curves.put("p99", met.curve(time.percentiles().get(2)).values());
    new Panel("waits", name + ": " + time.word(), Units.of(analysis.model()).heading(time.word()))
        .write(out, curves, target);
  }

  private record Panel(String view, String title, String axis) {
    void write(Json out, Map<String, double[]> curves, double target) {
      out.object(
          () -> {
            out.put("view", view);
            out.put("title", title);
            out.put("axis", axis);
            out.put("target", target);
            out.object("curves", () -> curves.forEach((name, v) -> out.put(name, rounded(v))));
          });
    }
  }

  private void queue(Json out, int k) {
    out.put("name", analysis.name(k));
    out.put("shown", Arrays.binarySearch(firstShown, k) >= 0);
    out.put("steady", analysis.measures().steady()[k]);
    out.array(
        "results",
        () -> analysis.results().forEach(solution -> out.object(() -> curves(out, solution, k))));
  }

  /** A flow that is always 0 is left out. */
  private void curves(Json out, Solution solution, int k) {
    Trajectory result = solution.trajectory();
    out.put("mean", rounded(result.means().column(k)));
    result
        .series()
        .forEach(
            (series, table) -> {
              double[] values = DRAWN.contains(series) ? table.column(k) : null;
              if (values != null
                  && (!Series.FLOWS.contains(series)
                      || DoubleStream.of(values).anyMatch(value -> Math.abs(value) > 1e-8))) {
                out.put(series.word(), rounded(values));
              }
            });
    out.put("peak", new double[] {result.measures().peakTime()[k], result.measures().peak()[k]});
    if (analysis.problem().compiled().remembers() && !result.paths().isEmpty()) {
      out.put("path", result.paths().get(0).column(k));
    }
  }

  /** To seven digits of the largest value, which more than halves the text. */
  static double[] rounded(double[] values) {
    double largest = 1e-12;
    for (double value : values) {
      largest = Double.isFinite(value) ? Math.max(largest, Math.abs(value)) : largest;
    }
    double scale = Math.pow(10, Math.max(0, 6 - Math.floor(Math.log10(largest))));
    double[] rounded = new double[values.length];
    Arrays.setAll(rounded, k -> Math.rint(values[k] * scale) / scale);
    return rounded;
  }
}
