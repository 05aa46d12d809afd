package org.sluice.internal.report.chart;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.problem.MethodId;

/**
 * One thing that a panel shows: a curve, a set of marks, a band or a level. A value that is not
 * finite leaves a gap.
 *
 * @param name for the legend, which leaves out an empty one
 * @param x empty for a level, which has one value and crosses the whole panel
 * @param base the lower edge of a band; without one, a filled layer reaches down to 0
 * @param method the method whose result this is, in a panel that compares methods
 */
public record Layer(
    String name,
    Pen pen,
    double[] x,
    double[] y,
    double @Nullable [] base,
    @Nullable MethodId method) {

  static Layer of(String name, Pen pen, double[] x, double[] y) {
    return new Layer(name, pen, x, y, null, null);
  }

  static Layer band(String name, Pen pen, double[] x, double[] low, double[] high) {
    return new Layer(name, pen, x, high, low, null);
  }

  static Layer mark(String name, Colour colour, double x, double y) {
    return of(name, colour.marks(), new double[] {x}, new double[] {y});
  }

  static Layer level(String name, Pen pen, double y) {
    return of(name, pen, new double[0], new double[] {y});
  }

  static Layer vertical(String name, Pen pen, double x, double low, double high) {
    return of(name, pen, new double[] {x, x}, new double[] {low, high});
  }

  /** One value for each interval. Each ends just short of the next, so that x rises strictly. */
  static Layer steps(String name, Pen pen, List<Period> periods, ToDoubleFunction<Period> value) {
    double[] x = new double[2 * periods.size()];
    double[] y = new double[x.length];
    for (int k = 0; k < x.length; k++) {
      Period period = periods.get(k / 2);
      x[k] = k % 2 == 0 ? period.start() : Math.nextDown(period.end());
      y[k] = value.applyAsDouble(period);
    }
    return of(name, pen, x, y);
  }

  Layer by(MethodId method) {
    return new Layer(name, pen, x, y, base, method);
  }

  /** Turns fractions into percentages. */
  Layer percent() {
    return new Layer(name, pen, x, DoubleStream.of(y).map(v -> 100 * v).toArray(), base, method);
  }

  public boolean isLevel() {
    return x.length == 0;
  }

  /** The finite values, with those of the base. */
  DoubleStream heights() {
    return DoubleStream.concat(
            DoubleStream.of(y), base == null ? DoubleStream.empty() : DoubleStream.of(base))
        .filter(Double::isFinite);
  }
}
