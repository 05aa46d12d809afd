package org.sluice.internal.numerics;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.sluice.internal.numerics.linear.StageSolver;
import org.sluice.internal.util.Doubles;

/**
 * RODAS, a stiffly accurate, L-stable Rosenbrock method of order 4 (Hairer and Wanner, "Solving
 * Ordinary Differential Equations II", IV.7 and VI.4). Each stage solves
 *
 * <pre>
 * (I / (h gamma) - J) k_i = f(t + c_i h, y + sum a_ij k_j) + sum (g_ij / h) k_j + h d_i df/dt
 * </pre>
 */
final class RosenbrockStepper extends AdaptiveStepper {
  private static final StepControl.Gains GAINS = new StepControl.Gains(1.0 / 4, 0.9, 0, 6);

  private static final int STAGES = 6;
  private static final double GAMMA = 0.25;
  private static final double[] C = {0, 0.386, 0.21, 0.63, 1, 1};
  private static final double[] D = {0.25, -0.1043, 0.1035, -0.0362, 0, 0};
  private static final double[][] A = {
    {},
    {1.544},
    {0.9466785280815826, 0.2557011698983284},
    {3.314825187068521, 2.896124015972201, 0.9986419139977817},
    {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950},
    {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1}
  };
  private static final double[][] G = {
    {},
    {-5.6688},
    {-2.430093356833875, -0.2063599157091915},
    {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
    {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160},
    {
      8.083246795921522,
      -7.981132988064893,
      -31.52159432874371,
      16.31930543123136,
      -6.058818238834054
    }
  };
  private static final double[][] DENSE = {
    {
      10.12623508344586,
      -7.487995877610167,
      -34.80091861555747,
      -7.992771707568823,
      1.025137723295662
    },
    {
      -0.6762803392801253,
      6.087714651680015,
      16.43084320892478,
      24.76722511418386,
      -6.594389125716872
    }
  };

  /** The linear solves may add this fraction of the tolerance; the stages amplify it. */
  private static final double SOLVE_TOLERANCE = 3e-3;

  /** Holds the Jacobian at the start of the step, for as long as that step is retried. */
  private @Nullable StageSolver solver;

  /** The first work arrays are the stages. */
  RosenbrockStepper(Tolerance tolerance) {
    super("Rosenbrock (RODAS 4)", tolerance, GAINS, STAGES + 3);
  }

  @Override
  double begin(Leg leg) {
    solver = null;
    return super.begin(leg);
  }

  @Override
  double attempt(OdeSystem system, double time, double end) {
    double span = end - time;
    double[][] k = work;
    double[] right = work[STAGES];
    double[] weights = work[STAGES + 1];
    double[] timeDerivative = work[STAGES + 2];
    if (solver == null) {
      if (!system.autonomous()) {
        Differences.inTime(system, tolerance, time, span, state, derivative, timeDerivative);
      }
      solver = requireNonNull(system.linearize(time, state));
    }
    solver.factor(1 / (GAMMA * span));
    for (int i = 0; i < state.length; i++) {
      weights[i] = 1 / tolerance.at(state[i]);
    }
    System.arraycopy(derivative, 0, right, 0, state.length);
    for (int stage = 0; stage < STAGES; stage++) {
      if (stage > 0) {
        System.arraycopy(state, 0, next, 0, state.length);
        addStages(next, 1, A[stage]);
        system.derivative(time + C[stage] * span, next, right);
        addStages(right, 1 / span, G[stage]);
      }
      if (!system.autonomous()) {
        Doubles.addMultiple(right, span * D[stage], timeDerivative);
      }
      if (!solver.solve(right, k[stage], weights, SOLVE_TOLERANCE)) {
        return Double.POSITIVE_INFINITY;
      }
    }
    // The last stage takes the embedded solution to the result, and so is the error.
    Doubles.addMultiple(next, 1, k[5]);
    for (int i = 0; i < state.length; i++) {
      right[i] = k[5][i] / tolerance.at(Math.max(Math.abs(state[i]), Math.abs(next[i])));
    }
    double error = Math.sqrt(Doubles.dot(right, right) / state.length);
    if (error <= 1) {
      system.derivative(end, next, nextDerivative);
      solver = null;
    }
    return error;
  }

  private void addStages(double[] sum, double factor, double[] coefficients) {
    for (int j = 0; j < coefficients.length; j++) {
      Doubles.addMultiple(sum, factor * coefficients[j], work[j]);
    }
  }

  /**
   * The dense output is {@code y0 + s (y1 - y0 + (1 - s) (b + s c))}. The step gets this cubic's
   * derivatives, since a stiff system's own derivative magnifies small errors.
   */
  @Override
  Step step(double time, double end) {
    double perSpan = 1 / (end - time);
    double[] atStart = work[STAGES];
    double[] atEnd = work[STAGES + 1];
    for (int i = 0; i < state.length; i++) {
      atStart[i] = (next[i] - state[i]) * perSpan;
      atEnd[i] = atStart[i];
    }
    addStages(atStart, perSpan, DENSE[0]);
    addStages(atEnd, -perSpan, DENSE[0]);
    addStages(atEnd, -perSpan, DENSE[1]);
    return Step.cubic(time, end, state, next, atStart, atEnd);
  }
}
