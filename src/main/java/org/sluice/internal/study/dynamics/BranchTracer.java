package org.sluice.internal.study.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.methods.fluid.VectorField;
import org.sluice.internal.numerics.linear.Dense;
import org.sluice.internal.util.Doubles;

/**
 * Follows equilibria along a parameter, through folds, by pseudo-arclength continuation (Keller
 * 1977). A place on a branch is a point of the {@link Balance}, and then the parameter's fraction
 * of its range.
 */
final class BranchTracer {
  private static final int SEEDS = 8;
  private static final int MAX_STEPS = 4000;
  private static final int MAX_BRANCHES = 40;
  private static final double LONGEST = 0.015;
  private static final double SHORTEST = 1e-8;

  /** Near a Hopf point, the steps are up to this many times shorter. */
  private static final int FINEST = 64;

  /** A step this short may turn a corner, as where a variable meets a bound. */
  private static final double AT_A_CORNER = 1e-4;

  /** Beyond this the eigenvalues are too near 0 to say anything. */
  private static final double FAR = 0.998;

  private final DoubleFunction<VectorField> make;
  private final double low;
  private final double high;
  final Balance balance;
  private final int last;
  private final List<List<double[]>> traced = new ArrayList<>();
  private final List<Diagram.Point> points = new ArrayList<>();
  private final Map<Double, VectorField> fields = new HashMap<>();
  private final IdentityHashMap<double[], FixedPoint> classified = new IdentityHashMap<>();
  boolean complete = true;

  BranchTracer(DoubleFunction<VectorField> make, double low, double high) {
    this.make = make;
    this.low = low;
    this.high = high;
    balance = new Balance(List.of(field(0), field(0.5), field(1)));
    last = balance.free.length;
    for (int seed = 0; seed <= SEEDS; seed++) {
      seed((double) seed / SEEDS);
    }
  }

  List<List<Diagram.At<FixedPoint>>> branches() {
    return traced.stream()
        .map(
            branch ->
                branch.stream()
                    .map(place -> new Diagram.At<>(value(place[last]), classify(place)))
                    .toList())
        .toList();
  }

  List<Diagram.Point> points() {
    return points;
  }

  double fraction(double value) {
    return (value - low) / (high - low);
  }

  double value(double fraction) {
    return fraction >= 1 ? high : low + Math.max(0, fraction) * (high - low);
  }

  VectorField field(double fraction) {
    if (fields.size() > 8) {
      fields.clear();
    }
    return fields.computeIfAbsent(value(fraction), make::apply);
  }

  private FixedPoint classify(double[] place) {
    return classified.computeIfAbsent(place, key -> balance.classify(field(place[last]), place));
  }

  private void seed(double fraction) {
    for (double[] point : balance.find(field(fraction))) {
      double[] start = Arrays.copyOf(point, last + 1);
      start[last] = fraction;
      if (traced.size() < MAX_BRANCHES
          && traced.stream().noneMatch(branch -> passes(branch, start))) {
        List<double[]> onwards = follow(start, 1);
        List<double[]> branch =
            new ArrayList<>(
                onwards.size() > 2 && Balance.distance(onwards.get(onwards.size() - 1), start) == 0
                    ? List.of(start)
                    : follow(start, -1));
        Collections.reverse(branch);
        branch.addAll(onwards.subList(1, onwards.size()));
        traced.add(branch);
      }
    }
  }

  private static boolean passes(List<double[]> branch, double[] place) {
    return Balance.distance(branch.get(0), place) < 1e-6
        || IntStream.range(1, branch.size())
            .anyMatch(
                k ->
                    Balance.distance(branch.get(k - 1), place)
                            + Balance.distance(place, branch.get(k))
                        < 1.02 * Balance.distance(branch.get(k - 1), branch.get(k)) + 1e-6);
  }

  /**
   * The balance, and the condition that a place lie on the plane through {@code through} across
   * this direction.
   */
  private UnaryOperator<double[]> system(double[] through, double[] direction) {
    return place -> {
      double[] residual = Arrays.copyOf(balance.residual(field(place[last]), place), last + 1);
      residual[last] = Doubles.dot(direction, place) - Doubles.dot(direction, through);
      return residual;
    };
  }

  private double[] along(int sign) {
    double[] direction = new double[last + 1];
    direction[last] = sign;
    return direction;
  }

  private double[] tangent(double[] place, double[] before) {
    UnaryOperator<double[]> system = system(place, before);
    try {
      RealMatrix jacobian = Balance.jacobian(system, place, system.apply(place));
      RealVector tangent = new ArrayRealVector(Dense.solve(jacobian, along(1)));
      return tangent.isNaN() ? before : tangent.unitVector().toArray();
    } catch (MathRuntimeException whereBranchesCross) {
      return before;
    }
  }

  /**
   * The place this far on, or at the end of the range if that comes first; null if there is none
   * near.
   */
  private double @Nullable [] step(double[] place, double[] tangent, double length) {
    double[] guess = place.clone();
    double room =
        (tangent[last] > 0 ? 1 - place[last] : place[last])
            / (Math.abs(tangent[last]) + Doubles.TINY);
    Doubles.addMultiple(guess, Math.min(length, room), tangent);
    guess[last] = length < room ? guess[last] : Math.rint(guess[last]);
    double[] found = balance.solve(system(guess, length < room ? tangent : along(1)), guess, 12);
    return found != null
            && Balance.distance(found, guess) < (length < AT_A_CORNER ? 20 : 0.3) * length
            && found[last] > -SHORTEST
            && found[last] < 1 + SHORTEST
            && balance.possible(field(found[last]), balance.state(field(found[last]), found))
        ? found
        : null;
  }

  private List<double[]> follow(double[] start, int sign) {
    List<double[]> branch = new ArrayList<>(List.of(start));
    double[] place = start;
    double[] tangent = tangent(start, along(sign));
    double length = LONGEST;
    FixedPoint here = classify(start);
    while (branch.size() < MAX_STEPS && length > SHORTEST) {
      if ((tangent[last] > 0 ? 1 - place[last] : place[last]) < SHORTEST
          || saturates(place, tangent)) {
        return branch;
      }
      for (int k = 0; k < last; k++) {
        length =
            tangent[k] * place[k] > 0
                ? Math.min(length, (1 - Math.abs(place[k])) / 3 / Math.abs(tangent[k]))
                : length;
      }
      double[] next = step(place, tangent, length);
      double[] turned = next == null ? tangent : tangent(next, tangent);
      if (next == null || (Doubles.dot(turned, tangent) < 0.98 && length >= AT_A_CORNER)) {
        length /= 2;
        continue;
      }
      if (joins(next, turned)) {
        return branch;
      }
      FixedPoint there = classify(next);
      if (length > LONGEST / FINEST && hasty(here, there)) {
        length /= 2;
        continue;
      }
      if (here.unstable() != there.unstable()) {
        locateBifurcation(place, tangent, next, turned, branch);
      }
      here = there;
      if (branch.size() > 2 && passes(List.of(place, next), start)) {
        branch.add(start);
        return branch;
      }
      branch.add(next);
      place = next;
      tangent = turned;
      length = Math.min(LONGEST, 1.5 * length);
    }
    complete = false;
    return branch;
  }

  /** Whether a place is on a branch that is already traced, as beyond an exchange at an edge. */
  private boolean joins(double[] place, double[] tangent) {
    return traced.stream()
        .flatMap(
            branch -> IntStream.range(1, branch.size()).mapToObj(k -> branch.subList(k - 1, k + 1)))
        .filter(segment -> passes(segment, place))
        .map(segment -> balance.solve(system(place, tangent), segment.get(0), 12))
        .anyMatch(found -> found != null && Balance.distance(found, place) < SHORTEST);
  }

  /** Whether the damping changed so much that it may have passed 0 and come back. */
  private static boolean hasty(FixedPoint from, FixedPoint to) {
    return Math.abs(damping(from) - damping(to))
        > 0.3 * Math.max(1e-3, Math.min(damping(from), damping(to)));
  }

  /** The least {@code |Re z| / |z|} of the complex eigenvalues; 1 if there are none. */
  private static double damping(FixedPoint point) {
    return point.eigenvalues().stream()
        .filter(value -> value[1] > 0)
        .mapToDouble(value -> Math.abs(value[0]) / Math.hypot(value[0], value[1]))
        .min()
        .orElse(1);
  }

  private boolean saturates(double[] place, double[] tangent) {
    int longest =
        IntStream.range(0, last)
            .boxed()
            .max(Comparator.comparingDouble(k -> Math.abs(place[k])))
            .orElseThrow();
    if (Math.abs(place[longest]) < 1 - Balance.EDGE || tangent[longest] * place[longest] <= 0) {
      return false;
    }
    double fraction =
        place[last] + tangent[last] * (1 - Math.abs(place[longest])) / Math.abs(tangent[longest]);
    List<Integer> endless =
        IntStream.range(0, last)
            .filter(k -> Math.abs(place[k]) > FAR)
            .mapToObj(k -> balance.free[k])
            .toList();
    double[] state = classify(place).state().clone();
    endless.forEach(node -> state[node] = Double.NaN);
    if (fraction > -1e-6 && fraction < 1 + 1e-6) {
      points.add(
          new Diagram.Point(
              Diagram.Kind.SATURATION, value(fraction), 0, state, Double.NaN, endless));
    }
    return true;
  }

  /** Closes in on any change of stability within a step, and adds both its sides to the branch. */
  private void locateBifurcation(
      double[] from, double[] tangent, double[] to, double[] turned, List<double[]> branch) {
    int before = classify(from).unstable();
    if (IntStream.range(0, last).anyMatch(k -> Math.abs(to[k]) > FAR)) {
      return;
    }
    double[][] sides = {from, to};
    while (Balance.distance(sides[0], sides[1]) > SHORTEST) {
      double[] middle =
          IntStream.rangeClosed(0, last)
              .mapToDouble(k -> (sides[0][k] + sides[1][k]) / 2)
              .toArray();
      double[] found = balance.solve(system(middle, tangent), middle, 12);
      if (found == null
          || Balance.distance(found, middle) > 0.4 * Balance.distance(sides[0], sides[1])) {
        break;
      }
      sides[classify(found).unstable() == before ? 0 : 1] = found;
    }
    FixedPoint worse =
        Stream.of(sides)
            .map(this::classify)
            .max(Comparator.comparingInt(FixedPoint::unstable))
            .orElseThrow();
    double[] critical = worse.eigenvalues().get(worse.unstable() - 1);
    double frequency = Math.abs(critical[1]);
    Diagram.Kind kind =
        tangent[last] * turned[last] < 0
            ? Diagram.Kind.FOLD
            : worse.spectrum().alternates(critical)
                ? Diagram.Kind.FLIP
                : frequency > 0 ? Diagram.Kind.HOPF : Diagram.Kind.EXCHANGE;
    // A delay has endless roots, and all but the first to cross leave an unstable state unstable.
    if (kind == Diagram.Kind.HOPF
        && field(from[last]).delayed()
        && Stream.of(sides).map(this::classify).noneMatch(FixedPoint::stable)) {
      return;
    }
    boolean swings = kind == Diagram.Kind.HOPF || kind == Diagram.Kind.FLIP;
    points.add(
        new Diagram.Point(
            kind,
            value(sides[0][last]),
            0,
            worse.state(),
            swings ? 2 * Math.PI / frequency : Double.NaN,
            List.of()));
    branch.addAll(List.of(sides));
  }
}
