package org.sluice.internal.methods.fluid;

import java.util.List;
import java.util.Map;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.closure.Jacobian;
import org.sluice.internal.methods.FluidComponent;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.model.Feature;
import org.sluice.internal.numerics.Convergence;
import org.sluice.internal.numerics.Newton;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Support;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;

/**
 * The fluid model with {@code r = x / (a + x)} and {@code a = 1 - 2 A atan(B dx/dt) / pi}: Guffens,
 * Gelenbe and Bastin's (14). The derivative stands on both sides, so Newton's method finds it
 * afresh at each evaluation.
 */
public final class CorrectedSolver implements Solver {
  private static final double MIN_A = 1e-12;

  /** The derivatives less the drift that they give, as a fraction of the flows. */
  private static final double CONSISTENT = 1e-13;

  private static final double ACCEPTABLE = 1e-8;

  private static final Support SUPPORT =
      Support.of(
          Feature.SIGNALS,
          Feature.MOVE,
          Feature.SIGNALS_BY_SPEED,
          Feature.FLOOR,
          Feature.SCHEDULE,
          Feature.RANDOM_DISPATCH,
          Feature.POLLING,
          Feature.COUNTER_AT_REST);

  @Override
  public Support support() {
    return SUPPORT;
  }

  @Override
  public double cost(Problem problem) {
    return 0;
  }

  @Override
  public Trajectory solve(Problem problem) {
    double[] constants = problem.settings().correction();
    FluidSystem system = new FluidSystem(problem, ParallelLoop.ALONE);
    system.components.add(new Correction(system, constants[0], constants[1]));
    return FluidSolver.integrate(system, Map.of("correction", List.of(constants[0], constants[1])));
  }

  /** Closes each queue at the mean over a, in place of the mean itself. */
  private static final class Correction implements FluidComponent, Newton.Equations {
    final Drift drift;
    final Jacobian jacobian;
    final double strength;
    final double sharpness;
    final double[] derivatives;

    /** Each mean over its a: the mean at which the uncorrected model has the same busy fraction. */
    final double[] scaled;

    final double[] residuals;
    final double[] feedback;
    final SparseMatrix matrix;
    final ShiftedSolver solver;
    double[] means = {};

    /** The size of the flows at the first guess; NaN until that is evaluated. */
    double scale;

    /** The residuals' summed size, now and before the step. */
    double residual;

    double before;

    Correction(FluidSystem system, double strength, double sharpness) {
      drift = system.drift;
      jacobian = system.jacobian;
      this.strength = strength;
      this.sharpness = sharpness;
      derivatives = new double[system.problem.model().size()];
      scaled = new double[derivatives.length];
      residuals = new double[derivatives.length];
      feedback = new double[derivatives.length];
      matrix = new SparseMatrix(derivatives.length, jacobian.entries(scaled));
      solver = new ShiftedSolver(matrix, null);
    }

    @Override
    public double error(double[] guess) {
      for (int i = 0; i < derivatives.length; i++) {
        double steepness = sharpness * guess[i];
        double a = Math.max(MIN_A, 1 - 2 * strength * Math.atan(steepness) / Math.PI);
        scaled[i] = means[i] / a;
        feedback[i] =
            Math.max(0, scaled[i])
                / a
                * 2
                * strength
                * sharpness
                / (Math.PI * (1 + steepness * steepness));
      }
      drift.evaluate(scaled, residuals, ParallelLoop.ALONE);
      double flows = Doubles.TINY;
      residual = 0;
      for (int i = 0; i < derivatives.length; i++) {
        residuals[i] -= guess[i];
        residual += Math.abs(residuals[i]);
        flows += Math.abs(guess[i]) + drift.leaving(i) * Math.abs(drift.busy(i));
      }
      scale = Double.isNaN(scale) ? flows : scale;
      return residual / scale;
    }

    @Override
    public double[] step(double[] guess) {
      before = residual;
      SparseMatrix.Source source = jacobian.entries(scaled);
      matrix.refill(
          entries -> source.visit((i, j, value) -> entries.add(i, j, value * feedback[j])));
      solver.factor(1);
      double[] step = new double[guess.length];
      solver.solve(residuals, step, ACCEPTABLE);
      return step;
    }

    /** Armijo's condition: on an arctangent, Newton's full steps can cycle. */
    @Override
    public boolean improved(double fraction) {
      return residual <= (1 - 0.1 * fraction) * before;
    }

    @Override
    public void read(double time, Piece piece, double[] state) {
      means = state;
      scale = Double.NaN;
      Newton.solve(this, derivatives, new Convergence(CONSISTENT, ACCEPTABLE, 200));
      if (!(residual <= ACCEPTABLE * (scale + Math.sqrt(Doubles.dot(derivatives, derivatives))))) {
        throw new Failure(new MethodFault.NoConsistentDerivative(time));
      }
    }

    @Override
    public SparseMatrix.Source jacobian() {
      SparseMatrix uncorrected = jacobian.at(scaled);
      return entries ->
          uncorrected.forEach(
              (i, j, value) ->
                  entries.add(i, j, value / (1 - uncorrected.diagonal(j) * feedback[j])));
    }
  }
}
