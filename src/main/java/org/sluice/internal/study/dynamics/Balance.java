package org.sluice.internal.study.dynamics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.methods.fluid.VectorField;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.Convergence;
import org.sluice.internal.numerics.Differences;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.Newton;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.numerics.linear.Dense;
import org.sluice.internal.numerics.linear.Operator;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.process.Stations;
import org.sluice.internal.structure.DynamicsFault;
import org.sluice.internal.structure.Linearisation;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/**
 * The conditions for an equilibrium, in coordinates {@code s = x / (scale + |x|)} that bring an
 * endless queue to 1. Totals that the flows conserve keep their initial values.
 */
final class Balance {
  static final int MAX_NODES = 100;

  /** Closer than this to 1, a queue is taken to be endless. */
  static final double EDGE = 1e-4;

  /** A search that steps past this has run away. */
  private static final double LIMIT = 1 - EDGE / 100;

  private static final double CONSERVED = 1e-10;
  private static final double STEP = 1e-7;
  private static final double CONVERGED = 1e-10;
  private static final int MAX_ITERATIONS = 40;
  private static final int STARTS = 40;

  /** The nodes that have an equilibrium. */
  final int[] free;

  private final VectorField first;
  private final Model model;

  /** The size of each free node. */
  final double[] scales;

  /**
   * Orthonormal columns: first the directions in which the state can move, and then the conserved
   * totals.
   */
  private final RealMatrix basis;

  private final int moving;

  /** The fields are those of one model at several values of a parameter. */
  Balance(List<VectorField> fields) {
    first = fields.get(0);
    model = first.model();
    free = IntStream.range(0, model.nodes()).filter(first::rests).toArray();
    if (free.length == 0) {
      throw new Failure(new DynamicsFault.NoAxis(model.node(0)));
    }
    double[] ends = settled(fields.get(fields.size() / 2));
    scales = ofFree(node -> scale(node, first.initial()[node], ends[node]));
    SplittableRandom random = new SplittableRandom(1);
    double[][] drifts = new double[2 * free.length + 8][];
    Arrays.setAll(
        drifts,
        k -> {
          double[] drift = drift(fields.get(k % fields.size()), guess(random));
          double size = Math.sqrt(Doubles.dot(drift, drift)) + Doubles.TINY;
          return DoubleStream.of(drift).map(value -> value / size).toArray();
        });
    SingularValueDecomposition spanned =
        new SingularValueDecomposition(new Array2DRowRealMatrix(drifts));
    moving =
        (int)
            DoubleStream.of(spanned.getSingularValues()).filter(value -> value > CONSERVED).count();
    basis = moving == free.length ? MatrixUtils.createRealIdentityMatrix(moving) : spanned.getV();
  }

  private double scale(int node, double initial, double end) {
    double size = Math.max(1, Math.abs(initial));
    boolean read =
        model.rules().stream()
            .flatMap(rule -> rule.gauges().stream())
            .anyMatch(gauge -> gauge.index() + (gauge.ofQueue() ? 0 : model.size()) == node);
    double servers =
        node < model.size() ? new Stations(model).servers(node).nominal().at(0) : Queue.UNLIMITED;
    size =
        Math.max(
            size,
            servers < Queue.UNLIMITED ? servers : Math.abs(end) < 1 / EDGE ? Math.abs(end) : 0);
    return read
        ? Math.max(
            size,
            model.rules().stream().mapToDouble(rule -> rule.expression().largest()).max().orElse(0)
                / 3)
        : size;
  }

  /** Where the fluid has got to from its initial state, after a little work. */
  private static double[] settled(VectorField field) {
    double[] end = field.initial();
    Work.attempt(0.3, () -> follow(field, end, 1e7, 1e-4, 3000, step -> true));
    return end;
  }

  /** Integrates roughly. The state is that of the last step, however the integration ends. */
  static boolean follow(
      VectorField field,
      double[] state,
      double until,
      double accuracy,
      int maxSteps,
      Step.Listener listener) {
    Tolerance tolerance = new Tolerance(accuracy, 1e-3 * accuracy);
    Integrator integrator = new Integrator(tolerance, ParallelLoop.ALONE, /* repeated= */ true);
    return integrator.advance(
        field,
        0,
        until,
        state.clone(),
        step -> {
          System.arraycopy(step.end(), 0, state, 0, state.length);
          return listener.accept(step) && integrator.steps() < maxSteps;
        });
  }

  boolean conserves() {
    return moving < free.length;
  }

  /** A random point, from nearly empty to very long. */
  private double[] guess(SplittableRandom random) {
    double common = random.nextDouble(-3, 4);
    double[] state = new double[model.nodes()];
    for (int k = 0; k < free.length; k++) {
      double least = first.least(free[k]);
      double most = first.most(free[k]);
      double room = most - least;
      double value = scales[k] * Math.exp(common + random.nextDouble(-1, 1));
      value = Double.isFinite(room) ? value * room / (value + room + Doubles.TINY) : value;
      if (Double.isFinite(least) || Double.isFinite(most)) {
        state[free[k]] = Double.isFinite(least) ? least + value : most - value;
      } else {
        state[free[k]] = random.nextInt(3) == 0 ? -value : value;
      }
    }
    return point(state);
  }

  double[] point(double[] state) {
    return IntStream.range(0, free.length)
        .mapToDouble(k -> state[free[k]] / (scales[k] + Math.abs(state[free[k]])))
        .toArray();
  }

  /** The other nodes are at their initial values. */
  double[] state(VectorField field, double[] point) {
    double[] state = field.initial();
    for (int k = 0; k < free.length; k++) {
      state[free[k]] = scales[k] * point[k] / (1 - Math.abs(point[k]));
    }
    return state;
  }

  /**
   * A variable's entry is {@code clamp(v + rate) - v}, which vanishes at a bound too while its rule
   * presses on that.
   */
  private double[] drift(VectorField field, double[] point) {
    double[] state = state(field, point);
    double[] inside = state.clone();
    for (int node = model.size(); node < state.length; node++) {
      inside[node] = field.inside(node, state[node]);
    }
    double[] out = new double[state.length];
    field.derivative(0, inside, out);
    for (int node = model.size(); node < state.length; node++) {
      out[node] = Math.min(field.most(node) - state[node], out[node]);
      out[node] = Math.max(field.least(node) - state[node], out[node]);
    }
    return ofFree(node -> out[node]);
  }

  private double[] ofFree(IntToDoubleFunction ofNode) {
    return IntStream.of(free).mapToDouble(ofNode).toArray();
  }

  /** As many numbers as there are free nodes, all 0 at an equilibrium. */
  double[] residual(VectorField field, double[] point) {
    double[] drift = drift(field, point);
    if (!conserves()) {
      return drift;
    }
    double[] residual = basis.preMultiply(drift);
    System.arraycopy(surplus(field, state(field, point)), 0, residual, moving, conserved());
    return residual;
  }

  /**
   * The state with the conserved totals restored, by moving the nodes but these two as far as that
   * can be done.
   */
  double[] conserving(VectorField field, double[] state, int a, int b) {
    if (!conserves()) {
      return state;
    }
    double[] initial = field.initial();
    RealMatrix totals = basis.getSubMatrix(0, free.length - 1, moving, free.length - 1).transpose();
    double[] freedom = ofFree(node -> node == a || node == b ? 1e-8 : 1);
    RealMatrix moves = MatrixUtils.createRealDiagonalMatrix(freedom).multiplyTransposed(totals);
    double[] missing = totals.operate(ofFree(node -> initial[node] - state[node]));
    double[] shift = moves.operate(Dense.solve(totals.multiply(moves), missing));
    double[] restored = state.clone();
    IntStream.range(0, free.length).forEach(k -> restored[free[k]] += shift[k]);
    return restored;
  }

  /** Whether every queue and variable has a value that it can have. */
  boolean possible(VectorField field, double[] state) {
    return IntStream.of(free)
        .allMatch(
            node ->
                Math.abs(field.inside(node, state[node]) - state[node])
                    < STEP * (1 + Math.abs(state[node])));
  }

  /** The Jacobian of a square system by differences, which step away from the edges. */
  static RealMatrix jacobian(UnaryOperator<double[]> system, double[] at, double[] value) {
    Operator function = (x, out) -> System.arraycopy(system.apply(x), 0, out, 0, out.length);
    IntToDoubleFunction step = j -> at[j] > 0.5 ? -STEP * Math.max(EDGE * 100, 1 - at[j]) : STEP;
    return Dense.of(at.length, Differences.forward(function, at, value, step));
  }

  /** A root by Newton's method, or null. */
  double @Nullable [] solve(UnaryOperator<double[]> system, double[] start, int maxIterations) {
    double[] point = start.clone();
    Convergence convergence = new Convergence(CONVERGED, CONVERGED, maxIterations);
    try {
      return Newton.solve(new Search(system), point, convergence) ? point : null;
    } catch (MathRuntimeException singular) {
      return null;
    }
  }

  /** Its steps go at most nine tenths of the way to an edge, and its error is their full length. */
  private final class Search implements Newton.Equations {
    final UnaryOperator<double[]> system;
    double length = Double.POSITIVE_INFINITY;

    Search(UnaryOperator<double[]> system) {
      this.system = system;
    }

    @Override
    public double error(double[] point) {
      boolean inside = IntStream.range(0, free.length).allMatch(k -> Math.abs(point[k]) <= LIMIT);
      return inside || Double.isInfinite(length) ? length : Double.NaN;
    }

    @Override
    public double[] step(double[] point) {
      double[] value = system.apply(point);
      double[] back = Dense.solve(jacobian(system, point, value), value);
      length = Math.min(Double.MAX_VALUE, Math.sqrt(Doubles.dot(back, back)));
      double fraction = 1;
      for (int k = 0; k < free.length; k++) {
        double room = back[k] < 0 ? 1 - point[k] : point[k] + (free[k] < model.size() ? 0.02 : 1);
        fraction = Math.min(fraction, 0.9 * room / (Math.abs(back[k]) + Doubles.TINY));
      }
      double[] step = new double[back.length];
      Doubles.addMultiple(step, -fraction, back);
      return step;
    }
  }

  /**
   * The equilibria that Newton's method finds from where the fluid goes, and from many other
   * starts.
   */
  List<double[]> find(VectorField field) {
    SplittableRandom random = new SplittableRandom(2);
    List<double[]> found = new ArrayList<>();
    for (int start = 0; start <= Math.min(STARTS, 4 + 400 / free.length); start++) {
      double[] point =
          solve(
              at -> residual(field, at),
              start == 0 ? point(settled(field)) : guess(random),
              MAX_ITERATIONS);
      if (point != null
          && possible(field, state(field, point))
          && DoubleStream.of(point).allMatch(value -> Math.abs(value) < 1 - EDGE)
          && found.stream().noneMatch(known -> distance(known, point) < 1e-6)) {
        found.add(point);
      }
    }
    return found;
  }

  static double distance(double[] a, double[] b) {
    return Math.sqrt(
        IntStream.range(0, Math.min(a.length, b.length))
            .mapToDouble(k -> (a[k] - b[k]) * (a[k] - b[k]))
            .sum());
  }

  FixedPoint classify(VectorField field, double[] point) {
    double[] state = state(field, point);
    Linearisation local = Linearisation.of(field, state, /* atRest= */ true);
    double[] shown = Doubles.filled(state.length, Double.NaN);
    for (int node : free) {
      shown[node] =
          node < model.size()
              ? field.model().queue(node).shown(state[node])
              : field.model().variables().get(node - model.size()).clamp(state[node]);
    }
    return new FixedPoint(shown, local.spectrum().without(conserved()));
  }

  /** How many totals the flows conserve. */
  int conserved() {
    return free.length - moving;
  }

  /** How far each conserved total is from its initial value. */
  double[] surplus(VectorField field, double[] state) {
    double[] initial = field.initial();
    double[] totals = basis.preMultiply(ofFree(node -> state[node] - initial[node]));
    return Arrays.copyOfRange(totals, moving, free.length);
  }
}
