package org.sluice.internal.report.chart;

import java.awt.Color;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.knowm.xchart.HeatMapChart;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.text.SweepRow;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.sweep.Axis;
import org.sluice.internal.study.sweep.SweepJob;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/**
 * A sweep's peaks, overshoots and settling times: lines over one parameter, heat maps over more. It
 * keeps a bounded sample.
 */
public final class SweepChart {
  private static final double NEARLY_ZERO = 1e-3;

  private static final int MAX_QUEUES = 8;

  /** Stands for a column, in the panel of the verdict. */
  private static final int VERDICT = -1;

  private static final int MAX_PANELS = 9;

  /** One of a row's numbers, times a scale. {@code shared} is whether every queue has the same. */
  private record Panel(int column, String title, double scale, boolean shared) {}

  private final List<Panel> panels = new ArrayList<>();

  private final SweepJob job;
  private final int[] sizes = {1, 1};
  private final double[][][][] values;

  public SweepChart(SweepJob job, Model model) {
    this.job = job;
    for (Measure measure : job.extras().subList(0, Math.min(MAX_PANELS, job.extras().size()))) {
      String title = measure.time() ? Units.of(model).heading(measure.word()) : measure.word();
      panels.add(
          new Panel(
              SweepJob.MEASURES.size() + panels.size(),
              measure.share() ? title + " (%)" : title,
              measure.share() ? 100 : 1,
              !measure.subject().isEmpty()));
    }
    if (job.structure()) {
      panels.add(new Panel(VERDICT, "cooperative (1 yes, 0 no)", 1, true));
    }
    // The usual panels fill the last row.
    Stream.of(
            new Panel(SweepJob.MEASURES.indexOf("eventual_peak"), "peak", 1, false),
            new Panel(SweepJob.MEASURES.indexOf("overshoot"), "overshoot (%)", 100, false),
            new Panel(
                SweepJob.MEASURES.indexOf("eventual_settling_time"), "settling time", 1, false))
        .limit(panels.isEmpty() ? 3 : (3 - panels.size() % 3) % 3)
        .forEach(panels::add);
    for (int axis = 0; axis < Math.min(2, job.axes().size()); axis++) {
      sizes[axis] = Math.min(job.axes().get(axis).count(), job.axes().size() == 1 ? 160 : 60);
    }
    values = new double[Math.min(MAX_QUEUES, job.queues().size())][panels.size()][sizes[0]][];
    for (double[][][] queue : values) {
      for (double[][] measure : queue) {
        Arrays.setAll(measure, x -> Doubles.filled(sizes[1], Double.NaN));
      }
    }
  }

  /** The place along an axis of the k-th value kept. */
  private int kept(int axis, int k) {
    return sizes[axis] == 1
        ? 0
        : (int) Math.round(k * (job.axes().get(axis).count() - 1.0) / (sizes[axis] - 1));
  }

  public void accept(List<SweepRow> rows) {
    int[] cell = new int[2];
    for (int axis = 0; axis < job.axes().size(); axis++) {
      int place = job.place(rows.get(0).point(), axis);
      if (axis < 2) {
        cell[axis] =
            (int)
                Math.round(
                    place * (sizes[axis] - 1.0) / Math.max(1, job.axes().get(axis).count() - 1));
      }
      if (place != (axis < 2 ? kept(axis, cell[axis]) : 0)) {
        return;
      }
    }
    for (int k = 0; k < values.length; k++) {
      for (int m = 0; m < panels.size(); m++) {
        values[k][m][cell[0]][cell[1]] =
            panels.get(m).column == VERDICT
                ? verdict(rows.get(k))
                : rows.get(k).measures()[panels.get(m).column] * panels.get(m).scale;
      }
    }
  }

  private static double verdict(SweepRow row) {
    return row.verdict() == null ? Double.NaN : Boolean.TRUE.equals(row.verdict()) ? 1 : 0;
  }

  public Figure figure(String name) {
    String by = ", by " + job.request().methods().get(0).word();
    if (job.axes().size() == 1) {
      return lines(
          name
              + (values.length < job.queues().size() ? ": the first " + MAX_QUEUES + " queues" : "")
              + by);
    }
    int k =
        Text.top(
            values.length,
            1,
            queue ->
                Stream.of(values[queue][0])
                    .flatMapToDouble(DoubleStream::of)
                    .filter(Double::isFinite)
                    .max()
                    .orElse(0))[0];
    String fixed =
        job.axes().stream()
            .skip(2)
            .map(axis -> ", at " + axis.name() + " = " + Words.number(axis.value(0)))
            .collect(Collectors.joining());
    Figure figure =
        new Figure(
            Words.shorten(name, 40)
                + ": "
                + job.queues().get(k)
                + fixed
                + by
                + " (blank: no value)",
            3);
    for (int m = 0; m < panels.size(); m++) {
      heatMap(figure, panels.get(m).title, values[k][m]);
    }
    return figure;
  }

  private Figure lines(String title) {
    Figure figure = new Figure(title, 3);
    Axis axis = job.axes().get(0);
    int[] order =
        IntStream.range(0, sizes[0])
            .boxed()
            .sorted(Comparator.comparingDouble(x -> axis.value(kept(0, x))))
            .mapToInt(Integer::intValue)
            .toArray();
    double[] across = IntStream.of(order).mapToDouble(x -> axis.value(kept(0, x))).toArray();
    for (int m = 0; m < panels.size(); m++) {
      Plot plot = figure.plot(panels.get(m).title, axis.name(), "");
      for (int k = 0; k < (panels.get(m).shared ? 1 : values.length); k++) {
        Color colour = panels.get(m).shared ? Pen.INK : Pen.colour(k);
        double[][] column = values[k][m];
        double[] up = IntStream.of(order).mapToDouble(x -> column[x][0]).toArray();
        plot.draw(
            panels.get(m).shared ? "" : job.queues().get(k),
            new Pen(colour, Pen.Style.LINE),
            across,
            up);
        if (across.length <= 12) {
          plot.draw("", new Pen(colour, Pen.Style.DOTS), across, up);
        }
      }
      plot.chart
          .getStyler()
          .setXAxisLogarithmic(
              axis.logarithmic() && axis.from() > 0 && !plot.chart.getSeriesCollection().isEmpty());
      plot.fromZero();
      if (across.length > 1) {
        plot.chart.getStyler().setXAxisMin(across[0]).setXAxisMax(across[across.length - 1]);
      }
    }
    return figure;
  }

  private void heatMap(Figure figure, String title, double[][] grid) {
    List<Number[]> cells = new ArrayList<>();
    for (int x = 0; x < sizes[0]; x++) {
      for (int y = 0; y < sizes[1]; y++) {
        if (!Double.isNaN(grid[x][y])) {
          cells.add(new Number[] {x, y, grid[x][y]});
        }
      }
    }
    if (cells.isEmpty()) {
      figure.plot(title + ": no values", "", "").fromZero();
      return;
    }
    HeatMapChart chart = new org.knowm.xchart.HeatMapChartBuilder().width(400).height(400).build();
    DoubleSummaryStatistics range =
        cells.stream().mapToDouble(cell -> cell[2].doubleValue()).summaryStatistics();
    // The legend prints its ends unrounded.
    double low =
        rounded(
            range.getMin() < NEARLY_ZERO * range.getMax()
                ? Math.min(0, range.getMin())
                : range.getMin(),
            RoundingMode.FLOOR);
    double high = rounded(range.getMax(), RoundingMode.CEILING);
    chart.getStyler().setMin(low).setMax(high > low ? high : low + 1);
    chart.setTitle(title);
    chart.setXAxisTitle(Words.shorten(job.axes().get(0).name(), 30));
    chart.setYAxisTitle(Words.shorten(job.axes().get(1).name(), 30));
    Plot.style(chart.getStyler());
    chart
        .getStyler()
        .setRangeColors(
            new Color[] {
              new Color(0x440154), new Color(0x31688e), new Color(0x35b779), new Color(0xfde725)
            })
        .setLegendPosition(org.knowm.xchart.style.Styler.LegendPosition.OutsideE)
        .setLegendVisible(true)
        .setPlotContentSize(1);
    chart
        .getStyler()
        .setGradientColorColumnWeight(14)
        .setGradientColorColumnHeight(200)
        .setLegendLayout(org.knowm.xchart.style.Styler.LegendLayout.Vertical);
    chart.getStyler().setPlotGridLinesVisible(false).setAxisTicksMarksVisible(false);
    chart.addSeries("values", labels(0, sizes[0]), labels(1, 16), cells);
    figure.add(chart);
  }

  private static double rounded(double value, RoundingMode mode) {
    return BigDecimal.valueOf(value).round(new MathContext(3, mode)).doubleValue();
  }

  /** Every value is a category, so only some get a label. */
  private List<String> labels(int axis, int most) {
    int every = (sizes[axis] + most - 1) / most;
    return IntStream.range(0, sizes[axis])
        .mapToObj(
            k -> k % every == 0 ? Words.number(job.axes().get(axis).value(kept(axis, k)), 3) : " ")
        .toList();
  }
}
