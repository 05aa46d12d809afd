package org.sluice.internal.observe;

import java.util.function.DoubleUnaryOperator;
import org.sluice.internal.observe.waits.Experience;

/**
 * Keeps a curve that is given stretch by stretch: its values at the output times, and its extremes.
 */
public final class CurveLog {
  private static final double ROUNDING = 1e-12;

  private final double[] times;
  private final double[] values;
  private int next;
  private double peak = Double.NEGATIVE_INFINITY;
  private double peakTime;
  private double lowest = Double.POSITIVE_INFINITY;
  private double lowestTime;

  public CurveLog(double[] times) {
    this.times = times;
    values = new double[times.length];
  }

  /** An output at the end of a stretch belongs to the next, unless the run ends there. */
  public void add(double from, double to, DoubleUnaryOperator curve) {
    boolean last = to >= times[times.length - 1] * (1 - ROUNDING);
    note(from, curve.applyAsDouble(from));
    for (; next < times.length && (last || times[next] < to * (1 - ROUNDING)); next++) {
      values[next] = curve.applyAsDouble(times[next]);
      note(times[next], values[next]);
    }
  }

  /** Takes a value into the extremes. */
  public void note(double time, double value) {
    if (value > peak) {
      peakTime = value - peak > 1e-6 * Math.abs(value) ? time : peakTime;
      peak = value;
    }
    if (value < lowest) {
      lowestTime = lowest - value > 1e-6 * Math.abs(value) ? time : lowestTime;
      lowest = value;
    }
  }

  /** The value jumps at the very end. */
  public void end(double value) {
    values[values.length - 1] = value;
    note(times[times.length - 1], value);
  }

  public Experience.Curve curve() {
    return new Experience.Curve(values.clone(), peak, peakTime, lowest, lowestTime);
  }
}
