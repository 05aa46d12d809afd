package org.sluice.internal.study.optimise;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.numerics.LinearProgram;
import org.sluice.internal.util.Doubles;

/**
 * The best step by the goals' linear approximation, within limits on each move. A constraint may be
 * broken at a price, so there always is one (Nocedal and Wright, "Numerical Optimization", 2006,
 * section 18.5).
 *
 * @param slopes of the outputs, by parameter
 * @param points in each curve
 */
record LinearStep(Space space, Goals goals, double[] values, double[][] slopes, int points) {
  /** A constraint is aimed this far inside, so that the last step leaves it holding. */
  private static final double INSIDE = 1e-5;

  /** The move, and how much it should lower the merit. */
  record Step(double[] move, double gain) {}

  /**
   * @param outputs at the values
   * @param weight of the objective in the merit, beside the {@code price} of the violation
   */
  Optional<Step> best(double[] outputs, double[] limits, double weight, double price) {
    int size = space.size();
    double[] measured = goals.corrected(outputs);
    double[][] partials = new double[goals.constraints() + 1][];
    Arrays.setAll(partials, j -> partials(j, measured));
    int[] sides = IntStream.range(0, measured.length).map(m -> side(m, partials)).toArray();
    // The moves come first, in units of their limits, and then the rise of each extreme.
    double[] units =
        IntStream.range(0, size).mapToDouble(p -> space.whole()[p] ? 1 : limits[p]).toArray();
    List<Map<Integer, Double>> rows =
        Stream.of(partials).map(own -> row(own, sides, units)).toList();
    LinearProgram program = new LinearProgram();
    for (int p = 0; p < size; p++) {
      double unit = units[p] + Doubles.TINY;
      double low = Math.max(-limits[p], space.low(p) - values[p]);
      double high = Math.min(limits[p], space.high(p) - values[p]);
      program.variable(
          low / unit, high / unit, weight * rows.get(0).getOrDefault(p, 0.0), space.whole()[p]);
    }
    for (int m = 0, first = measured.length; m < measured.length; m++) {
      double far = sides[m] == 0 ? 0 : Double.POSITIVE_INFINITY;
      program.variable(-far, far, weight * rows.get(0).getOrDefault(size + m, 0.0), false);
      if (sides[m] != 0) {
        keepUnder(program, m, sides[m], first, outputs, units, limits);
      }
      first += goals.curves.get(m) == null ? 0 : points;
    }
    double before = 0;
    for (int j = 1; j < partials.length; j++) {
      double excess = goals.function(j, values, measured) + goals.slacks[j - 1] + INSIDE;
      if (Double.isFinite(excess)) {
        Map<Integer, Double> row = new HashMap<>(rows.get(j));
        row.put(program.variable(0, Double.POSITIVE_INFINITY, price, false), -1.0);
        program.require(row, Double.NEGATIVE_INFINITY, -excess);
        before += price * Math.max(0, excess);
      }
    }
    double merit = before;
    return program
        .minimise(3)
        .map(LinearProgram.Solution::values)
        .map(
            found -> {
              double after =
                  price * Arrays.stream(found, size + measured.length, found.length).sum();
              after +=
                  weight
                      * rows.get(0).entrySet().stream()
                          .mapToDouble(own -> own.getValue() * found[own.getKey()])
                          .sum();
              return new Step(
                  IntStream.range(0, size).mapToDouble(p -> found[p] * units[p]).toArray(),
                  merit - after);
            });
  }

  /** A function's derivatives by the values, and then by the measures. */
  private double[] partials(int j, double[] measured) {
    int size = values.length;
    double[] all =
        DoubleStream.concat(DoubleStream.of(values), DoubleStream.of(measured)).toArray();
    double here = goals.function(j, values, measured);
    return IntStream.range(0, all.length)
        .mapToDouble(
            k -> {
              double[] moved = all.clone();
              double step =
                  1e-7 * (k < size ? space.width(k) + Math.abs(all[k]) : Math.abs(all[k]) + 1e-3);
              moved[k] += step;
              return finite(
                  (goals.function(
                              j,
                              Arrays.copyOf(moved, size),
                              Arrays.copyOfRange(moved, size, all.length))
                          - here)
                      / step);
            })
        .toArray();
  }

  private static double finite(double value) {
    return Double.isFinite(value) ? value : 0;
  }

  /** 1 for a peak that no goal wants higher, -1 for the like of a lowest value, and else 0. */
  private int side(int m, double[][] partials) {
    int side =
        goals.curves.get(m) == null ? 0 : goals.measures.get(m).name().startsWith("peak") ? 1 : -1;
    return Stream.of(partials).allMatch(own -> side * own[values.length + m] >= 0) ? side : 0;
  }

  private Map<Integer, Double> row(double[] partials, int[] sides, double[] units) {
    Map<Integer, Double> row = new HashMap<>();
    for (int p = 0; p < values.length; p++) {
      double slope = partials[p];
      for (int m = 0; m < sides.length; m++) {
        slope +=
            sides[m] == 0
                ? partials[values.length + m] * goals.factors[m] * finite(slopes[p][m])
                : 0;
      }
      row.put(p, slope * units[p]);
    }
    for (int m = 0; m < sides.length; m++) {
      row.put(
          values.length + m, sides[m] == 0 ? 0 : partials[values.length + m] * goals.factors[m]);
    }
    return row;
  }

  /**
   * An extreme moves at least as far as itself, and as each point of its curve that could pass it.
   */
  private void keepUnder(
      LinearProgram program,
      int m,
      int side,
      int first,
      double[] outputs,
      double[] units,
      double[] limits) {
    IntToDoubleFunction reach =
        k ->
            IntStream.range(0, values.length)
                .mapToDouble(p -> Math.abs(finite(slopes[p][k])) * limits[p])
                .sum();
    double least = -reach.applyAsDouble(m);
    for (int k :
        IntStream.concat(IntStream.of(m), IntStream.range(first, first + points)).toArray()) {
      double below = Math.max(0, side * finite(outputs[m] - outputs[k]));
      if (k == m || (Double.isFinite(outputs[k]) && reach.applyAsDouble(k) - below > least)) {
        Map<Integer, Double> row = new HashMap<>(Map.of(values.length + m, (double) -side));
        IntStream.range(0, values.length)
            .forEach(p -> row.put(p, side * finite(slopes[p][k]) * units[p]));
        program.require(row, Double.NEGATIVE_INFINITY, below);
      }
    }
  }
}
