package org.sluice.cli.explore;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;
import org.sluice.Network;
import org.sluice.error.InputException;
import org.sluice.error.SolverException;

/**
 * The range and the step of each parameter's slider. Unless the model gives a range, it goes from 0
 * to twice the value, as far as the model stays valid: a probability stops at 1.
 */
record Sliders(Network network) {
  private static final int MIN_STEPS = 100;

  List<Map<String, Object>> all(Slots slots) {
    Map<String, double[]> ranges = network.ranges();
    List<Map<String, Object>> all = new ArrayList<>();
    network
        .parameters()
        .forEach(
            (name, value) -> all.add(slider(name, slots.written(name), value, ranges.get(name))));
    return all;
  }

  private Map<String, Object> slider(
      String name, String written, double value, double @Nullable [] given) {
    double far = value == 0 ? 1 : 2 * value;
    double[] ends = given != null ? given : new double[] {Math.min(0, far), Math.max(0, far)};
    boolean whole =
        value == Math.rint(value) && !valid(name, value + 1e-3) && !valid(name, value - 1e-3);
    if (whole && given == null && value >= 0) {
      ends[1] = Math.max(ends[1], 5);
    }
    double span = Math.max(ends[1] - ends[0], 1e-6 * Math.abs(ends[1]) + 1e-200);
    int digits = (int) -Math.floor(Math.log10(span / MIN_STEPS));
    int scale = whole ? Math.min(0, digits) : digits;
    double step = grid(1, scale);
    long low = (long) Math.ceil(ends[0] / step - 1e-6);
    long high = (long) Math.floor(ends[1] / step + 1e-6);
    if (given == null) {
      low = lastValid(name, Math.round(value / step), low, scale);
      high = lastValid(name, Math.round(value / step), high, scale);
    }
    return Map.ofEntries(
        Map.entry("name", name),
        Map.entry("written", written),
        Map.entry("value", value),
        Map.entry("low", grid(low, scale)),
        Map.entry("high", grid(high, scale)),
        Map.entry("step", step));
  }

  private static double grid(long steps, int scale) {
    return BigDecimal.valueOf(steps, scale).doubleValue();
  }

  /** By bisection, from a valid point of the grid towards one that may not be. */
  private long lastValid(String name, long from, long towards, int scale) {
    if (valid(name, grid(towards, scale))) {
      return towards;
    }
    long good = from;
    long bad = towards;
    while (Math.abs(bad - good) > 1) {
      long middle = (good + bad) / 2;
      if (valid(name, grid(middle, scale))) {
        good = middle;
      } else {
        bad = middle;
      }
    }
    return good;
  }

  private boolean valid(String name, double value) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
    try {
      return network.with(name, value).parameters().containsKey(name);
    } catch (InputException | SolverException e) {
      return false;
    }
  }
}
