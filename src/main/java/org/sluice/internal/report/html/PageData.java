package org.sluice.internal.report.html;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.report.chart.AxisScale;
import org.sluice.internal.report.chart.ChartAxis;
import org.sluice.internal.report.chart.Layer;
import org.sluice.internal.report.chart.Panel;
import org.sluice.internal.report.chart.RunPanels;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.text.Headline;
import org.sluice.internal.report.text.LoopWording;
import org.sluice.internal.report.text.WaitWording;

/**
 * A run's panels as the JSON that a page draws. {@code web/types.js} describes the fields.
 *
 * @param queues the reported queues to include
 */
record PageData(Analysis analysis, int[] queues) {
  /** How many queues are charted until the reader chooses. */
  static final int FIRST_SHOWN = 6;

  private static final int MAX_LOOPS = 6;

  /** JSON that is safe inside a script element, with any further fields. */
  String json(Consumer<Json> more) {
    int[] shown = new Headline(analysis).notable(FIRST_SHOWN);
    RunPanels run = new RunPanels(analysis);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Json.write(
        bytes,
        out -> {
          time(out);
          out.put("methods", analysis.results().stream().map(own -> own.method().word()).toList());
          out.array("panels", () -> others(out, run, shown.length + 2));
          out.array(
              "queues",
              () -> {
                for (int k : queues) {
                  out.object(() -> queue(out, run, k, Arrays.binarySearch(shown, k) >= 0));
                }
              });
          more.accept(out);
        });
    return bytes.toString(UTF_8).replace("<", "\\u003c");
  }

  /** On a clock, each output has its time of day, and each depth of zoom its ticks. */
  private void time(Json out) {
    ChartAxis axis = ChartAxis.time(analysis.model(), analysis.problem().until());
    double[] times = analysis.problem().times();
    out.put("axis", axis.title());
    out.put("unit", analysis.model().timeUnit());
    out.put("times", times);
    if (axis.scale() instanceof AxisScale.ClockTime clock) {
      out.put("clock", DoubleStream.of(times).mapToObj(clock.face()::text).toList());
      out.put(
          "ticks",
          IntStream.of(384, 192, 96, 48, 24, 12, 6, 3)
              .mapToObj(most -> clock.ticks(0, axis.high(), most).entrySet().stream())
              .map(
                  ticks ->
                      ticks.map(tick -> List.<Object>of(tick.getKey(), tick.getValue())).toList())
              .toList());
    }
  }

  /** The panels of targets, journeys, clients and variables. */
  private void others(Json out, RunPanels run, int subjects) {
    WaitWording.of(analysis).stream()
        .flatMap(waits -> waits.subjects().stream())
        .limit(subjects)
        .flatMap(subject -> run.subject(subject).stream())
        .forEach(panel -> panel(out, "waits", null, panel));
    for (int c : new LoopWording(analysis).clients(MAX_LOOPS)) {
      run.requests(c).forEach(panel -> panel(out, "flows", null, panel));
      panel(out, "waits", null, run.latency(c));
    }
    for (int v : new LoopWording(analysis).variables(MAX_LOOPS)) {
      panel(out, "variables", null, run.variable(v));
    }
  }

  private void queue(Json out, RunPanels run, int k, boolean shown) {
    Measures measures = analysis.best().trajectory().measures();
    out.put("name", analysis.name(k));
    out.put("shown", shown);
    out.put("peak", new double[] {measures.peakTime()[k], measures.peak()[k]});
    out.array(
        "panels",
        () -> {
          panel(out, "lengths", null, run.lengths(k));
          for (Solution solution : analysis.results()) {
            panel(out, "waits", solution.method(), run.waits(k, solution));
            panel(out, "flows", solution.method(), run.flows(k, solution));
            panel(out, "occupancy", solution.method(), run.occupancy(k, solution));
          }
        });
  }

  /** A panel is left out unless it has more than levels. */
  private void panel(Json out, String view, @Nullable MethodId method, Panel panel) {
    if (panel.layers().stream().allMatch(Layer::isLevel)) {
      return;
    }
    out.object(
        () -> {
          out.put("view", view);
          out.put("method", method == null ? null : method.word());
          out.put("subject", panel.subject());
          out.put("caption", panel.caption());
          out.put("axis", panel.y().title());
          out.put("top", panel.y().high());
          out.array(
              "layers", () -> panel.layers().forEach(own -> out.object(() -> layer(out, own))));
        });
  }

  private void layer(Json out, Layer layer) {
    out.put("name", layer.name());
    out.put("method", layer.method() == null ? null : layer.method().word());
    out.put("colour", layer.pen().colour().name().toLowerCase(Locale.ROOT));
    out.put("style", layer.pen().style().name().toLowerCase(Locale.ROOT));
    out.put("opacity", layer.pen().opacity());
    out.put("x", Arrays.equals(layer.x(), analysis.problem().times()) ? null : layer.x());
    out.put("y", rounded(layer.y()));
    out.put("base", layer.base() == null ? null : rounded(layer.base()));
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
