package org.sluice.internal.steady;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Signal;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.process.Support;
import org.sluice.internal.util.Doubles;

/**
 * The three solvers for a basic G-network in Nesti, "Numerical methods for computing the
 * steady-state distribution of a G-network", in sparse form.
 *
 * <p>With {@code z = (mu + lambda-) / mu}, the throughputs solve {@code y (D_z - P+) = Lambda+},
 * and {@code T(z) = (mu + Lambda- + y P-) / mu}. The steady state has {@code z = T(z)}.
 */
final class BasicNetwork {

  /** A throughput below this share of the service rate needs no relative accuracy. */
  private static final double IDLE = 1e-6;

  private static final double ROUNDING = 1e-12;
  private static final double TIGHT_SOLVE = 1e-15;
  private static final double LOOSE_SOLVE = 1e-11;

  static final Support SUPPORT =
      Support.of(
          Feature.SIGNALS,
          Feature.RANDOM_DISPATCH,
          Feature.POLLING,
          Feature.SCHEDULE,
          Feature.SMOOTHING,
          Feature.DETERMINISTIC_FLUID,
          Feature.FLOOR);

  private static final int MAX_ITERATIONS = 100_000;
  private static final int MAX_LISTED = 200;
  private static final int MAX_VALUES = 2_000_000;
  private static final double CONVERGED = 2e-15;

  private final Model model;
  private final String solver;
  private final int size;
  private final double[] service;
  private final double[] arrivals;
  private final double[] outsideSignals;
  private final SparseMatrix customers;
  private final SparseMatrix signals;
  private final Doubles history = new Doubles();

  BasicNetwork(Compiled compiled, String solver) {
    this.model = compiled.model();
    this.solver = solver;
    size = model.size();
    if (!Equilibrium.drains(model)) {
      throw new Failure(new SteadyFault.NoWayOut(solver));
    }
    service = model.queues().stream().mapToDouble(queue -> queue.service().at(0)).toArray();
    arrivals = model.queues().stream().mapToDouble(queue -> queue.arrivals().at(0)).toArray();
    for (Dispatcher dispatcher : model.dispatchers()) {
      for (int queue : dispatcher.rule().queues()) {
        arrivals[queue] += dispatcher.arrivals().at(0) * dispatcher.share(queue);
      }
    }
    outsideSignals = new double[size];
    model.signals().forEach(signal -> outsideSignals[signal.to()] += signal.rate().at(0));
    customers =
        new SparseMatrix(
            size,
            entries -> {
              for (int i = 0; i < size; i++) {
                Routing next = model.queue(i).next();
                for (int k = 0; k < next.size(); k++) {
                  entries.add(next.targets()[k], i, next.probabilities()[k]);
                }
              }
            });
    signals =
        new SparseMatrix(
            size,
            entries ->
                model.signals().stream()
                    .filter(signal -> signal.from() != Signal.OUTSIDE)
                    .forEach(
                        signal -> entries.add(signal.to(), signal.from(), signal.probability())));
  }

  /** Fourneau's iteration (4.1.2), which closes in on the solution from both sides. */
  Equilibrium fourneau() {
    double[] upper = service.clone();
    double[] lower = new double[size];
    double gap;
    do {
      double[] higher = bound(upper, lower);
      lower = bound(lower, upper);
      upper = higher;
      gap = 0;
      for (int i = 0; i < size; i++) {
        gap = Math.max(gap, (upper[i] - lower[i]) / (upper[i] + IDLE * service[i]));
      }
    } while (goesOn(gap));
    return finish(upper);
  }

  Iteration iteration(Steady steady) {
    List<double[]> lows = new ArrayList<>();
    List<double[]> highs = new ArrayList<>();
    double[] upper = service.clone();
    double[] lower = new double[size];
    for (int k = 0;
        solver.equals("fourneau")
            && k
                < Math.min(
                    steady.fluid().history().length, Math.min(MAX_LISTED, MAX_VALUES / size));
        k++) {
      double[] higher = bound(upper, lower);
      lower = bound(lower, upper);
      upper = higher;
      lows.add(busy(lower));
      highs.add(busy(upper));
    }
    return new Iteration(
        lows, highs, steady.stable() ? spectralRadius(steady.queues().throughput()) : Double.NaN);
  }

  private double[] busy(double[] throughputs) {
    return IntStream.range(0, size).mapToDouble(i -> throughputs[i] / service[i]).toArray();
  }

  /**
   * The Jacobian of T takes dz to {@code dy P- / mu}, where {@code dy (D_z - P+) = -y dz}. Its
   * negative has no negative entry, so the power method finds the radius; a shift by the estimate
   * itself keeps that from cycling.
   */
  private double spectralRadius(double[] throughputs) {
    double[] z = map(throughputs);
    double[] vector = Doubles.filled(size, 1.0 / size);
    double radius = 0;
    for (int k = 0; k < MAX_LISTED * 10; k++) {
      double[] image = new double[size];
      signals.times(
          solve(
              z,
              null,
              IntStream.range(0, size).mapToDouble(i -> throughputs[i] * vector[i]).toArray()),
          image);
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

  private double[] bound(double[] feeding, double[] inhibiting) {
    double[] plus = new double[size];
    customers.times(feeding, plus);
    double[] z = map(inhibiting);
    Arrays.setAll(plus, i -> Math.min(service[i], (arrivals[i] + plus[i]) / z[i]));
    return plus;
  }

  /** The fixed-point iteration (4.2.18) or Newton's (4.2.32), from Nesti's start {@code T(1)}. */
  Equilibrium iterate(boolean newton) {
    double[] z = map(solve(Doubles.filled(size, 1), null, arrivals));
    while (true) {
      double[] throughputs = solve(z, null, arrivals);
      double[] mapped = map(throughputs);
      if (!goesOn(distance(mapped, z))) {
        for (int i = 0; i < size; i++) {
          if (!(throughputs[i] > -ROUNDING * service[i] && throughputs[i] < service[i])) {
            throw new Failure(new SteadyFault.Saturates(solver, model.queue(i).name()));
          }
        }
        return finish(throughputs);
      }
      z = newton ? newtonStep(z, throughputs, mapped) : mapped;
    }
  }

  /**
   * Newton's step has a dense matrix in z. In the change of the throughputs it is sparse: {@code dy
   * (D_z - P+ + P- diag(y / mu)) = y (z - T(z))}, and the new z is {@code T} of {@code y + dy}.
   */
  private double[] newtonStep(double[] z, double[] throughputs, double[] mapped) {
    double[] right = new double[size];
    Arrays.setAll(right, i -> throughputs[i] * (z[i] - mapped[i]));
    double[] moved = solve(z, throughputs, right);
    Doubles.addMultiple(moved, 1, throughputs);
    return DoubleStream.of(map(moved)).map(value -> Math.max(1, value)).toArray();
  }

  private double[] map(double[] throughputs) {
    double[] z = new double[size];
    signals.times(throughputs, z);
    Arrays.setAll(z, i -> 1 + (outsideSignals[i] + z[i]) / service[i]);
    return z;
  }

  private double[] solve(double[] z, double @Nullable [] throughputs, double[] right) {
    ShiftedSolver linear =
        new ShiftedSolver(
            new SparseMatrix(
                size,
                entries -> {
                  customers.forEach(entries);
                  for (int i = 0; i < size; i++) {
                    entries.add(i, i, -z[i]);
                  }
                  if (throughputs != null) {
                    signals.forEach(
                        (i, j, p) -> entries.add(i, j, -p * throughputs[i] / service[i]));
                  }
                }),
            null);
    linear.factor(0);
    double[] solution = new double[size];
    if (!linear.solve(right, solution, TIGHT_SOLVE)
        && !linear.solve(right, solution, LOOSE_SOLVE)) {
      throw failed();
    }
    return solution;
  }

  private static double distance(double[] a, double[] b) {
    double[] gap = a.clone();
    Doubles.addMultiple(gap, -1, b);
    return Math.sqrt(Doubles.dot(gap, gap) / (Doubles.dot(a, a) + Doubles.TINY));
  }

  /** Records the error, and says whether rounding still leaves room to improve. */
  private boolean goesOn(double error) {
    boolean stalled = error < ROUNDING && history.size() > 0 && error >= history.last();
    history.add(error);
    if (Double.isNaN(error) || history.size() > MAX_ITERATIONS) {
      throw failed();
    }
    return error > CONVERGED && !stalled;
  }

  private Failure failed() {
    return new Failure(new SteadyFault.Diverged(solver, history.size()));
  }

  private Equilibrium finish(double[] throughputs) {
    double[] means = new double[size];
    Arrays.setAll(means, i -> Equilibrium.meanOf(Math.max(0, throughputs[i] / service[i]), 1));
    double[] errors = history.toArray();
    return new Equilibrium(
        means,
        solver,
        solver.equals("fourneau") ? errors : Arrays.copyOfRange(errors, 1, errors.length));
  }
}
