package org.sluice.internal.report.chart;

import java.awt.Color;
import java.util.stream.DoubleStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.sluice.internal.util.Doubles;

/** A panel's layers as an XChart that is all plot area, with no axes and no background. */
final class XChartPlot {
  /** The fraction of the area that the axes span. The rest is room for a mark at their ends. */
  static final double CONTENT = 0.96;

  private static final Color CLEAR = new Color(0, true);

  private XChartPlot() {}

  /** The panel must be {@linkplain Panel#fitted fitted}. */
  static XYChart of(Panel panel) {
    XYChart chart = new XYChart(0, 0);
    XYStyler styler = chart.getStyler();
    styler.setChartBackgroundColor(CLEAR).setPlotBackgroundColor(CLEAR).setPlotBorderVisible(false);
    styler.setChartTitleVisible(false).setLegendVisible(false).setChartPadding(0);
    styler.setAxisTicksVisible(false).setAxisTitlesVisible(false).setPlotGridLinesVisible(false);
    styler.setPlotTicksMarksVisible(false).setPlotMargin(0).setPlotContentSize(CONTENT);
    // XChart would still search for ticks, unless there is no room for any.
    styler.setXAxisTickMarkSpacingHint(Short.MAX_VALUE);
    styler.setYAxisTickMarkSpacingHint(Short.MAX_VALUE);
    styler.setXAxisMin(panel.x().low()).setXAxisMax(panel.x().high());
    styler.setYAxisMin(panel.y().low()).setYAxisMax(panel.y().high());
    styler.setXAxisLogarithmic(panel.x().scale() instanceof AxisScale.Logarithmic).setMarkerSize(8);
    for (Layer layer : panel.layers()) {
      if (layer.isLevel()) {
        double[] ends = {panel.x().low(), panel.x().high()};
        add(chart, layer.pen(), ends, Doubles.filled(2, layer.y()[0]));
      } else if (layer.pen().style() == Pen.Style.FILL) {
        addBand(chart, layer);
      } else {
        add(chart, layer.pen(), layer.x(), layer.y());
      }
    }
    return chart;
  }

  /** A polygon for each stretch with both edges: along the top, and back along the base. */
  private static void addBand(XYChart chart, Layer band) {
    double[] base = band.base() == null ? new double[band.x().length] : band.base();
    Doubles x = new Doubles();
    Doubles y = new Doubles();
    int start = 0;
    for (int k = 0; k <= base.length; k++) {
      if (k < base.length && Double.isFinite(base[k] + band.y()[k])) {
        x.add(band.x()[k]);
        y.add(band.y()[k]);
        continue;
      }
      for (int back = k - 1; back >= start; back--) {
        x.add(band.x()[back]);
        y.add(base[back]);
      }
      x.add(band.x()[0]);
      y.add(Double.NaN);
      start = k + 1;
    }
    add(chart, band.pen(), x.toArray(), y.toArray());
  }

  private static void add(XYChart chart, Pen pen, double[] x, double[] y) {
    double[] finite = DoubleStream.of(y).map(v -> Double.isFinite(v) ? v : Double.NaN).toArray();
    XYSeries series = chart.addSeries("layer " + chart.getSeriesCollection().size(), x, finite);
    series.setMarker(SeriesMarkers.NONE).setMarkerColor(pen.paint());
    series.setLineStyle(SeriesLines.NONE).setLineColor(pen.paint()).setFillColor(pen.paint());
    switch (pen.style()) {
      case FILL -> series.setXYSeriesRenderStyle(XYSeriesRenderStyle.PolygonArea);
      case MARKS -> series.setMarker(SeriesMarkers.CIRCLE);
      default -> series.setLineStyle(pen.stroke());
    }
  }
}
