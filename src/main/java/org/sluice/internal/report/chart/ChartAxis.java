package org.sluice.internal.report.chart;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.text.ClockFace;
import org.sluice.internal.report.text.Units;

/**
 * One axis of a panel. It spans at least from low to high and, unless it is fixed, grows to hold
 * the panel's values.
 */
public record ChartAxis(String title, double low, double high, boolean fixed, AxisScale scale) {
  /** Values that differ by less than this differ only by a solver's error. */
  private static final double FLAT = 1e-8;

  static ChartAxis fitted(String title) {
    return new ChartAxis(title, Double.MAX_VALUE, -Double.MAX_VALUE, false, new AxisScale.Linear());
  }

  /** Reaches 0, so that sizes can be compared by eye. */
  static ChartAxis fromZero(String title) {
    return new ChartAxis(title, 0, 0, false, new AxisScale.Linear());
  }

  static ChartAxis percent(String name) {
    return new ChartAxis(name + " (%)", 0, 100, false, new AxisScale.Linear());
  }

  static ChartAxis between(String title, double low, double high) {
    return new ChartAxis(title, low, high, true, new AxisScale.Linear());
  }

  static ChartAxis categories(String title, List<String> names) {
    return new ChartAxis(title, -0.5, names.size() - 0.5, true, new AxisScale.Categories(names));
  }

  /** The time from 0 to {@code end}, on the model's clock if it has one. */
  public static ChartAxis time(Model model, double end) {
    ClockFace face = ClockFace.of(model);
    return face == null
        ? between(Units.of(model).heading("time"), 0, end)
        : new ChartAxis("time, from " + face.start(), 0, end, true, new AxisScale.ClockTime(face));
  }

  /** This axis with its ends fixed for these values. The ends are never equal. */
  ChartAxis holding(DoubleStream values) {
    DoubleSummaryStatistics range = values.filter(value -> !fixed).summaryStatistics();
    double from = Math.min(low, range.getMin());
    double to = Math.max(high, range.getMax());
    if (to - from > (fixed ? 0 : FLAT) + 1e-12 * Math.abs(from)) {
      return new ChartAxis(title, from, to, true, scale);
    }
    double margin = Math.abs(from) / 2;
    return from > to || margin < FLAT
        ? between(title, 0, 1)
        : between(title, from - margin, to + margin);
  }

  Map<Double, String> ticks(int most) {
    return scale.ticks(low, high, Math.max(1, most));
  }

  double fraction(double value) {
    return scale.fraction(value, low, high);
  }
}
