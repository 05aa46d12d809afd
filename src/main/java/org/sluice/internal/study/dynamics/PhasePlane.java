package org.sluice.internal.study.dynamics;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Horizon;
import org.sluice.internal.methods.fluid.VectorField;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Variable;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * Works out the {@link Portrait} of an ordinary differential equation. Places in the plane are
 * given as fractions of the two ranges.
 */
final class PhasePlane {
  private static final double TIED = 1e-5;
  private static final int ARROWS = 18;
  private static final int STARTS = 5;
  private static final int MAX_STEPS = 1500;
  private static final int POINTS_A_STEP = 4;
  private static final double SECONDS_FOR_BASINS = 5;

  /** A path has arrived this near an equilibrium, and has left at this multiple of the ranges. */
  private static final double NEAR = 2e-3;

  private static final double GONE = 200;

  private final VectorField field;
  private final Model model;
  private final Balance balance;
  private final int[] axes;
  private final List<FixedPoint> equilibria;
  private final List<double[]> attractors = new ArrayList<>();
  private final double[] slice;
  private final double[][] ranges = {{0, 1}, {0, 1}};
  private final double horizon;

  PhasePlane(Compiled frozen, int[] axes) {
    field = new VectorField(frozen);
    model = frozen.model();
    this.axes = axes;
    balance = new Balance(List.of(field));
    List<double[]> found =
        balance.find(field).stream()
            .sorted(Comparator.comparingDouble(point -> balance.state(field, point)[axes[0]]))
            .toList();
    equilibria = found.stream().map(point -> balance.classify(field, point)).toList();
    IntStream.range(0, found.size())
        .filter(k -> equilibria.get(k).stable())
        .forEach(k -> attractors.add(found.get(k)));
    slice =
        found.isEmpty()
            ? field.initial()
            : balance.state(field, attractors.isEmpty() ? found.get(0) : attractors.get(0));
    double slowest =
        equilibria.stream()
            .filter(point -> point.stable() && !point.eigenvalues().isEmpty())
            .mapToDouble(point -> -point.eigenvalues().get(0)[0])
            .filter(rate -> rate > 0)
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    horizon = Math.max(Horizon.pick(frozen, null), 10 / slowest);
  }

  Portrait portrait(List<Portrait.Loop> cycles, boolean endless) {
    double[][] own = path(field.initial(), Double.POSITIVE_INFINITY);
    for (int axis = 0; axis < 2; axis++) {
      ranges[axis] = range(axis, own[axis]);
      for (Portrait.Loop loop : cycles) {
        double highest = loop.cycle().high()[axes[axis]];
        ranges[axis][1] = highest > ranges[axis][1] / 1.05 ? 1.1 * highest : ranges[axis][1];
      }
    }
    List<double[][]> paths = lattice(STARTS).map(start -> path(start, 3)).toList();
    List<double[]> arrows =
        lattice(ARROWS)
            .map(at -> new double[] {shown(at, 0), shown(at, 1), drift(at, 0), drift(at, 1)})
            .toList();
    List<double[][]> nullclines = List.of(nullcline(0), nullcline(1));
    boolean parted = equilibria.size() + cycles.size() > 1 && !attractors.isEmpty();
    double[][] border =
        parted
            ? Work.attempt(SECONDS_FOR_BASINS, () -> scaled(Contours.of(20, this::fate)))
                .orElse(null)
            : new double[2][0];
    int[] others =
        IntStream.of(balance.free).filter(node -> node != axes[0] && node != axes[1]).toArray();
    Portrait.Field flow = new Portrait.Field(arrows, nullclines, border);
    return new Portrait(
        model,
        MethodId.FLUID,
        axes,
        0,
        ranges,
        others,
        equilibria,
        cycles,
        own,
        paths,
        flow,
        endless);
  }

  /** The possible states at the middles of so many cells a side. */
  private Stream<double[]> lattice(int cells) {
    return IntStream.range(0, cells * cells)
        .mapToObj(k -> state((Math.floorDiv(k, cells) + 0.5) / cells, (k % cells + 0.5) / cells))
        .filter(Objects::nonNull);
  }

  private double[][] nullcline(int axis) {
    Contours.Labels rising =
        (x, y) -> {
          double[] state = stateExactlyAt(x, y);
          return state == null ? Contours.NONE : drift(state, axis) > 0 ? 1 : 0;
        };
    return scaled(Contours.of(80, rising));
  }

  /** Wide enough for every equilibrium, and for the model's own path unless that runs away. */
  private double[] range(int axis, double[] own) {
    int node = axes[axis];
    DoubleSummaryStatistics settled =
        equilibria.stream().mapToDouble(point -> point.state()[node]).summaryStatistics();
    DoubleSummaryStatistics seen = DoubleStream.of(own).summaryStatistics();
    double most =
        Math.max(
            1.6 * settled.getMax(),
            Math.min(
                1.15 * seen.getMax(),
                equilibria.isEmpty() || own[own.length - 1] < seen.getMax() / 2
                    ? Double.MAX_VALUE
                    : Math.max(10 * Math.abs(settled.getMax()), 1.15 * own[0])));
    double least = Math.min(0, Math.min(1.6 * settled.getMin(), 1.15 * seen.getMin()));
    most = most > least + 1e-9 ? most : least + 1;
    if (node < model.size()) {
      return new double[] {
        model.queue(node).floor(), model.queue(node).shown(most - model.queue(node).floor()) + 1e-9
      };
    }
    Variable variable = model.variables().get(node - model.size());
    return new double[] {variable.clamp(least), variable.clamp(most) + 1e-9};
  }

  private double floor(int axis) {
    return axes[axis] < model.size() ? model.queue(axes[axis]).floor() : 0;
  }

  private double shown(double[] state, int axis) {
    return state[axes[axis]] + floor(axis);
  }

  private double value(int axis, double fraction) {
    return ranges[axis][0] + fraction * (ranges[axis][1] - ranges[axis][0]);
  }

  private double[][] scaled(double[][] fractions) {
    return IntStream.of(0, 1)
        .mapToObj(
            axis ->
                DoubleStream.of(fractions[axis]).map(fraction -> value(axis, fraction)).toArray())
        .toArray(double[][]::new);
  }

  /** Null where the network's conserved totals allow no such state. */
  private double @Nullable [] state(double x, double y) {
    double[] asked = slice.clone();
    asked[axes[0]] = value(0, x) - floor(0);
    asked[axes[1]] = value(1, y) - floor(1);
    double[] state = balance.conserving(field, asked, axes[0], axes[1]);
    return balance.possible(field, state) ? state : null;
  }

  /** Null too where the totals tie the two axes together, so that the state is another place's. */
  private double @Nullable [] stateExactlyAt(double x, double y) {
    double[] state = state(x, y);
    return state != null
            && Math.abs(shown(state, 0) - value(0, x)) <= TIED * (ranges[0][1] - ranges[0][0])
            && Math.abs(shown(state, 1) - value(1, y)) <= TIED * (ranges[1][1] - ranges[1][0])
        ? state
        : null;
  }

  private double drift(double[] state, int axis) {
    double[] out = new double[state.length];
    field.derivative(0, state, out);
    return out[axes[axis]];
  }

  private int arrivedAt(double[] state) {
    return IntStream.range(0, attractors.size())
        .filter(k -> Balance.distance(balance.point(state), attractors.get(k)) < NEAR)
        .findFirst()
        .orElse(-1);
  }

  /** Integrates until it arrives, or is this many ranges away, and returns the last state. */
  private double[] follow(double[] start, double until, double away, Consumer<Step> listener) {
    double[] end = start.clone();
    Step.Listener goesOn =
        step -> {
          listener.accept(step);
          return arrivedAt(end) < 0 && distance(end, 0) < away && distance(end, 1) < away;
        };
    try {
      Balance.follow(field, end, until, 1e-5, MAX_STEPS, goesOn);
    } catch (Failure failure) {
      // A start may run away in finite time, and is drawn as far as it got.
      if (!(failure.fault() instanceof Integrator.Failed)) {
        throw failure;
      }
    }
    return end;
  }

  /** From the start of an axis, in lengths of its range. */
  private double distance(double[] state, int axis) {
    return Math.abs(shown(state, axis) - ranges[axis][0]) / (ranges[axis][1] - ranges[axis][0]);
  }

  private double[][] path(double[] start, double away) {
    Doubles[] curve = {new Doubles(), new Doubles()};
    IntStream.of(0, 1).forEach(axis -> curve[axis].add(shown(start, axis)));
    follow(
        start,
        horizon,
        away,
        step -> {
          for (int k = 0; k < 2 * POINTS_A_STEP; k++) {
            int point = k / 2 + 1;
            curve[k % 2].add(
                step.curve(axes[k % 2]).at(step.from() + step.span() * point / POINTS_A_STEP)
                    + floor(k % 2));
          }
        });
    return new double[][] {curve[0].toArray(), curve[1].toArray()};
  }

  private int fate(double x, double y) {
    double[] start = stateExactlyAt(x, y);
    return start == null
        ? Contours.NONE
        : arrivedAt(follow(start, 100 * horizon, GONE, step -> {}));
  }
}
