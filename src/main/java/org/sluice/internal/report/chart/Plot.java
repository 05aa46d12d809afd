package org.sluice.internal.report.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.report.text.ClockFace;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.util.Words;

/** One panel of curves. */
public final class Plot implements Figure.Panel {
  private static final double FLAT = 1e-8;
  private static final double FLATTENED = 6;

  /** Where XChart's layout puts the ends of the plot area, in pixels. */
  private static final int TICKS_ABOVE_EDGE = 50;

  private static final int TITLE_HEIGHT = 32;

  static final Font FONT = new Font(Font.SANS_SERIF, Font.PLAIN, 13);

  final XYChart chart = new XYChart(600, 400);
  private final Map<String, Pen> legend;
  private ClockFace.@Nullable Ticks ticks;
  private boolean drawn;

  Plot(String heading, String across, String up, Map<String, Pen> legend) {
    this.legend = legend;
    chart.setTitle(heading);
    chart.setXAxisTitle(Words.shorten(across, 56));
    chart.setYAxisTitle(Words.shorten(up, 30));
    style(chart.getStyler());
    chart
        .getStyler()
        .setXAxisTickLabelsFormattingFunction(Text::cell)
        .setYAxisTickLabelsFormattingFunction(Text::cell);
    chart.getStyler().setMarkerSize(8);
  }

  /** XChart marks only round numbers, so its own marks are hidden and the clock's are painted. */
  void mark(ClockFace.Ticks given) {
    ticks = given;
    chart
        .getStyler()
        .setXAxisTickLabelsColor(Pen.faint(Color.WHITE, 0))
        .setXAxisTickMarksColor(Pen.faint(Color.WHITE, 0))
        .setPlotGridVerticalLinesVisible(false);
  }

  @Override
  public boolean empty() {
    return !drawn;
  }

  @Override
  public void paint(java.awt.Graphics2D graphics, int width, int height) {
    chart.paint(graphics, width, height);
    if (ticks == null) {
      return;
    }
    double bottom = height - TICKS_ABOVE_EDGE;
    graphics.setStroke(new BasicStroke(1));
    ticks
        .labels()
        .forEach(
            (time, label) -> {
              double x = chart.getScreenXFromChart(time);
              graphics.setColor(Pen.faint(Pen.INK, 22));
              graphics.draw(new java.awt.geom.Line2D.Double(x, TITLE_HEIGHT, x, bottom));
              Figure.write(graphics, label, FONT.deriveFont(12f), x, bottom + 15, 0.5);
            });
  }

  public static void style(AxesChartStyler styler) {
    styler
        .setChartBackgroundColor(Color.WHITE)
        .setPlotBorderVisible(false)
        .setLegendVisible(false)
        .setChartFontColor(Pen.INK)
        .setLegendFont(FONT)
        .setLegendBorderColor(Color.WHITE)
        .setChartTitleFont(FONT.deriveFont(Font.BOLD))
        .setLocale(Locale.ROOT)
        .setPlotContentSize(0.96);
    styler
        .setAxisTitleFont(FONT)
        .setAxisTickLabelsFont(FONT.deriveFont(12f))
        .setPlotGridLinesColor(new Color(0xe8e8e8))
        .setPlotGridLinesStroke(new BasicStroke(1));
  }

  /** Draws a series, and names it in the legend unless the label is empty. */
  public void draw(String label, Pen pen, double[] x, double[] y) {
    if (DoubleStream.of(y).noneMatch(Double::isFinite)) {
      return;
    }
    drawn |= !pen.colour().equals(Color.WHITE);
    if (!label.isEmpty()) {
      legend.putIfAbsent(Words.shorten(label, 40), pen);
    }
    XYSeries series = chart.addSeries("series " + chart.getSeriesCollection().size(), x, y);
    series
        .setMarker(pen.style() == Pen.Style.DOTS ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE)
        .setMarkerColor(pen.colour());
    series
        .setLineColor(pen.style() == Pen.Style.BAND ? Pen.faint(pen.colour(), 0) : pen.colour())
        .setLineStyle(pen.stroke())
        .setFillColor(pen.colour());
    series.setXYSeriesRenderStyle(
        switch (pen.style()) {
          case BAND -> XYSeries.XYSeriesRenderStyle.PolygonArea;
          case DOTS -> XYSeries.XYSeriesRenderStyle.Scatter;
          default -> XYSeries.XYSeriesRenderStyle.Line;
        });
  }

  /** Draws a level over each interval. */
  void steps(String label, Pen pen, List<Period> periods, ToDoubleFunction<Period> level) {
    draw(
        label,
        pen,
        periods.stream()
            .flatMapToDouble(period -> DoubleStream.of(period.start(), period.end()))
            .toArray(),
        periods.stream()
            .mapToDouble(level)
            .flatMap(value -> DoubleStream.of(value, value))
            .toArray());
  }

  /** Makes the upright axis run from 0 to 100, or further if a share passes that. */
  void percent() {
    fromZero();
    chart
        .getStyler()
        .setYAxisMax(
            Math.max(
                100,
                chart.getSeriesCollection().stream()
                    .mapToDouble(XYSeries::getYMax)
                    .max()
                    .orElse(0)));
  }

  /** Shades between two curves, over each stretch in which both have values. */
  void band(String label, Color colour, double[] x, double[] low, double[] high) {
    for (int from = 0; from < x.length; from++) {
      int to = from;
      while (to < x.length && Double.isFinite(low[to] + high[to])) {
        to++;
      }
      if (to > from + 1) {
        shade(
            label,
            colour,
            Arrays.copyOfRange(x, from, to),
            Arrays.copyOfRange(low, from, to),
            Arrays.copyOfRange(high, from, to));
      }
      from = to;
    }
  }

  /** Fixes both axes. */
  void frame(double[] across, double[] up) {
    draw(
        "",
        new Pen(Color.WHITE, Pen.Style.THIN),
        new double[] {across[0] + (across[1] - across[0]) / Math.PI},
        new double[] {up[0]});
    chart
        .getStyler()
        .setXAxisMin(across[0])
        .setXAxisMax(across[1])
        .setYAxisMin(up[0])
        .setYAxisMax(up[1]);
  }

  /** Cuts the upright axis off here, if it reaches higher. To be called after {@link #fromZero}. */
  void atMost(double top) {
    chart.getStyler().setYAxisMax(Math.min(top(), top));
  }

  private double top() {
    return chart.getStyler().getYAxisMax();
  }

  /** Gives one scale to panels that are compared, but for any that it would flatten. */
  static void shareScale(List<Plot> plots) {
    double top = Double.POSITIVE_INFINITY;
    for (Plot plot :
        plots.stream().sorted(Comparator.comparingDouble(plot -> -plot.top())).toList()) {
      top = plot.top() < top / FLATTENED ? plot.top() : top;
      plot.chart.getStyler().setYAxisMax(top);
    }
  }

  private void shade(String label, Color colour, double[] x, double[] low, double[] high) {
    int last = 2 * x.length - 1;
    draw(
        label,
        new Pen(colour, Pen.Style.BAND),
        IntStream.rangeClosed(0, last).mapToDouble(k -> x[Math.min(k, last - k)]).toArray(),
        IntStream.rangeClosed(0, last)
            .mapToDouble(k -> k < x.length ? high[k] : low[last - k])
            .toArray());
  }

  /** Makes the upright axis reach 0, so that sizes can be compared by eye. */
  public void fromZero() {
    double least =
        chart.getSeriesCollection().stream().mapToDouble(XYSeries::getYMin).min().orElse(0);
    double most =
        chart.getSeriesCollection().stream().mapToDouble(XYSeries::getYMax).max().orElse(0);
    if (chart.getSeriesCollection().isEmpty()) {
      draw("", new Pen(Color.WHITE, Pen.Style.THIN), new double[] {0, 1}, new double[] {0, 0});
    }
    // XChart ticks evenly spaced data at its own values, such as 1.8, 3.6; an odd point prevents
    // it.

    double left =
        chart.getSeriesCollection().stream().mapToDouble(XYSeries::getXMin).min().orElse(0);
    double right =
        chart.getSeriesCollection().stream().mapToDouble(XYSeries::getXMax).max().orElse(0);
    draw(
        "",
        new Pen(Color.WHITE, Pen.Style.THIN),
        new double[] {left + (right - left) / Math.PI},
        new double[] {least});
    chart.getStyler().setYAxisMin(Math.min(0, least)).setYAxisMax(most > FLAT ? most : 1);
  }
}
