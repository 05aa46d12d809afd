package org.sluice.internal.steady;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Signal;
import org.sluice.internal.numerics.Convergence;
import org.sluice.internal.numerics.Newton;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.numerics.linear.Triplets;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.process.Support;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * The three solvers for a basic G-network in Nesti, "Numerical methods for computing the
 * steady-state distribution of a G-network", in sparse form.
 *
 * <p>With {@code z = (mu + lambda-) / mu}, the throughputs solve {@code y (D_z - P+) = Lambda+},
 * and {@code T(z) = (mu + Lambda- + y P-) / mu}. The steady state has {@code z = T(z)}.
 *
 * <p>P+ and P- come from the model. The table of terms has cancelled each route from a queue to
 * itself, and without those the iterates would not be the published ones.
 */
final class BasicNetwork implements Newton.Equations {
  static final Support SUPPORT =
      Support.of(
          Feature.SIGNALS,
          Feature.RANDOM_DISPATCH,
          Feature.POLLING,
          Feature.SCHEDULE,
          Feature.SMOOTHING,
          Feature.DETERMINISTIC_FLUID,
          Feature.FLOOR);

  /** A throughput below this fraction of the service rate needs no relative accuracy. */
  private static final double IDLE = 1e-6;

  private static final double CONVERGED = 2e-15;
  private static final double ROUNDING = 1e-12;
  private static final double TIGHT_SOLVE = 1e-15;
  private static final double LOOSE_SOLVE = 1e-11;
  private static final int MAX_ITERATIONS = 100_000;
  private static final int MAX_LISTED = 200;
  private static final int MAX_VALUES = 2_000_000;

  /** On the throughputs. */
  private record Bounds(double[] lower, double[] upper) {}

  private final Model model;
  private final String solver;
  private final int size;
  private final double[] service;
  private final double[] arrivals;
  private final double[] outsideSignals;
  private final Triplets customers = new Triplets();
  private final Triplets signals = new Triplets();
  private final Convergence convergence = new Convergence(CONVERGED, ROUNDING, MAX_ITERATIONS);
  private double[] throughputs = {};

  BasicNetwork(Model model, String solver) {
    if (!Equilibrium.drains(model)) {
      throw new Failure(new SteadyFault.NoWayOut(solver));
    }
    this.model = model;
    this.solver = solver;
    size = model.size();
    service = each(i -> model.queue(i).service().at(0));
    arrivals = each(i -> model.queue(i).arrivals().at(0));
    outsideSignals = new double[size];
    for (Dispatcher dispatcher : model.dispatchers()) {
      for (int queue : dispatcher.rule().queues()) {
        arrivals[queue] += dispatcher.arrivals().at(0) * dispatcher.fraction(queue);
      }
    }
    for (int i = 0; i < size; i++) {
      Routing next = model.queue(i).next();
      for (int k = 0; k < next.size(); k++) {
        customers.add(next.targets()[k], i, next.probabilities()[k]);
      }
    }
    for (Signal signal : model.signals()) {
      outsideSignals[signal.to()] += signal.rate().at(0);
      if (signal.from() != Signal.OUTSIDE) {
        signals.add(signal.to(), signal.from(), signal.probability());
      }
    }
  }

  Equilibrium solve() {
    boolean fourneau = solver.equals("fourneau");
    if (!(fourneau ? closeIn() : iterate())) {
      throw diverged();
    }
    double[] means = each(i -> Equilibrium.meanOf(Math.max(0, throughputs[i] / service[i]), 1));
    return new Equilibrium(means, solver, convergence.errors(fourneau ? 0 : 1));
  }

  /** Fourneau's iteration (4.1.2), which closes in on the solution from both sides. */
  private Stream<Bounds> bounds() {
    return Stream.iterate(
            new Bounds(new double[size], service),
            last -> new Bounds(bound(last.lower, last.upper), bound(last.upper, last.lower)))
        .skip(1);
  }

  private double[] bound(double[] feeding, double[] inhibiting) {
    double[] inflow = arrivals.clone();
    customers.addProduct(1, feeding, inflow);
    double[] z = map(inhibiting);
    return each(i -> Math.min(service[i], inflow[i] / z[i]));
  }

  private boolean closeIn() {
    throughputs =
        bounds()
            .dropWhile(next -> convergence.continues(width(next)))
            .findFirst()
            .orElseThrow()
            .upper;
    return convergence.converged();
  }

  private double width(Bounds bounds) {
    return IntStream.range(0, size)
        .mapToDouble(
            i -> (bounds.upper[i] - bounds.lower[i]) / (bounds.upper[i] + IDLE * service[i]))
        .reduce(0, Math::max);
  }

  /** The fixed-point iteration (4.2.18) or Newton's (4.2.32), from Nesti's start {@code T(1)}. */
  private boolean iterate() {
    double[] z = map(solveLinear(Doubles.filled(size, 1), false, arrivals));
    boolean converged = Newton.solve(this, z, convergence);
    for (int i = 0; converged && i < size; i++) {
      if (!(throughputs[i] > -ROUNDING * service[i] && throughputs[i] < service[i])) {
        throw new Failure(new SteadyFault.Saturates(solver, model.queue(i).name()));
      }
    }
    return converged;
  }

  @Override
  public double error(double[] z) {
    throughputs = solveLinear(z, false, arrivals);
    double[] mapped = map(throughputs);
    double[] move = each(i -> mapped[i] - z[i]);
    return Math.sqrt(Doubles.dot(move, move) / Doubles.dot(mapped, mapped));
  }

  /**
   * Newton's step has a dense matrix in z. In the change of the throughputs it is sparse: {@code dy
   * (D_z - P+ + P- diag(y / mu)) = y (z - T(z))}, and the new z is {@code T} of {@code y + dy}. The
   * fixed-point iteration takes dy to be 0.
   */
  @Override
  public double[] step(double[] z) {
    double[] mapped = map(throughputs);
    if (!solver.equals("newton")) {
      return each(i -> mapped[i] - z[i]);
    }
    double[] change = solveLinear(z, true, each(i -> throughputs[i] * (z[i] - mapped[i])));
    double[] next = map(each(i -> throughputs[i] + change[i]));
    return each(i -> Math.max(1, next[i]) - z[i]);
  }

  Iteration iteration(Steady steady) {
    int count = solver.equals("fourneau") ? steady.fluid().history().length : 0;
    List<Bounds> listed =
        bounds().limit(Math.min(count, Math.min(MAX_LISTED, MAX_VALUES / size))).toList();
    return new Iteration(
        listed.stream().map(bounds -> each(i -> bounds.lower[i] / service[i])).toList(),
        listed.stream().map(bounds -> each(i -> bounds.upper[i] / service[i])).toList(),
        steady.stable() ? spectralRadius(steady.queues().throughput()) : Double.NaN);
  }

  /**
   * The Jacobian of T takes dz to {@code dy P- / mu}, where {@code dy (D_z - P+) = -y dz}. Its
   * negative has no negative entry, so the power method finds the radius; a shift by the estimate
   * itself keeps that from cycling.
   */
  private double spectralRadius(double[] y) {
    double[] z = map(y);
    double[] vector = Doubles.filled(size, 1.0 / size);
    double radius = 0;
    for (int k = 0; k < MAX_LISTED * 10; k++) {
      double[] image = new double[size];
      signals.addProduct(1, solveLinear(z, false, each(i -> y[i] * vector[i])), image);
      Arrays.setAll(image, i -> image[i] / service[i]);
      double growth = Doubles.sum(image);
      if (growth < ROUNDING || Math.abs(growth - radius) < 1e-10 * growth) {
        return growth < ROUNDING ? 0 : growth;
      }
      radius = growth;
      Arrays.setAll(vector, i -> (vector[i] + image[i] / growth) / 2);
    }
    return radius;
  }

  /** T, of the throughputs that z gives. */
  private double[] map(double[] y) {
    // The products of one iteration, counted so that a long iteration can be given up.
    Work.spend(200 + 60.0 * size);
    double[] inhibition = outsideSignals.clone();
    signals.addProduct(1, y, inhibition);
    return each(i -> 1 + inhibition[i] / service[i]);
  }

  /** Solves with {@code D_z - P+}, or with Newton's matrix. */
  private double[] solveLinear(double[] z, boolean newton, double[] right) {
    SparseMatrix.Source source =
        entries -> {
          customers.visit(entries);
          IntStream.range(0, size).forEach(i -> entries.add(i, i, -z[i]));
          if (newton) {
            signals.visit((i, j, p) -> entries.add(i, j, -p * throughputs[i] / service[i]));
          }
        };
    ShiftedSolver linear = new ShiftedSolver(new SparseMatrix(size, source), null);
    linear.factor(0);
    double[] solution = new double[size];
    if (!linear.solve(right, solution, TIGHT_SOLVE)
        && !linear.solve(right, solution, LOOSE_SOLVE)) {
      throw diverged();
    }
    return solution;
  }

  private double[] each(IntToDoubleFunction ofQueue) {
    double[] values = new double[size];
    Arrays.setAll(values, ofQueue);
    return values;
  }

  private Failure diverged() {
    return new Failure(new SteadyFault.Diverged(solver, convergence.errors(0).length));
  }
}
