package org.sluice.internal.numerics;

import static java.util.Objects.requireNonNull;

import java.util.stream.DoubleStream;
import org.hipparchus.ode.ExpandableODE;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.nonstiff.AdaptiveStepsizeIntegrator;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.util.Doubles;

/**
 * RODAS, a stiffly accurate, L-stable Rosenbrock method of order 4, as a Hipparchus integrator with
 * dense output and events (Hairer and Wanner, "Solving Ordinary Differential Equations II", IV.7
 * and VI.4). It integrates forwards only. Each stage solves
 *
 * <pre>
 * (I / (h gamma) - J) k_i = f(t + c_i h, y + sum a_ij k_j) + sum (g_ij / h) k_j + h d_i df/dt
 * </pre>
 */
final class RosenbrockIntegrator extends AdaptiveStepsizeIntegrator {
  private static final double TIME_DIFFERENCE = 1e-6;

  static final String NAME = "Rosenbrock (RODAS 4)";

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

  /** The linear solves may add this share of the tolerance; the stages amplify it. */
  private static final double SOLVE_TOLERANCE = 3e-3;

  private final OdeSystem system;
  private final Tolerance tolerance;

  RosenbrockIntegrator(OdeSystem system, double shortest, double longest, Tolerance tolerance) {
    super(NAME, shortest, longest, tolerance.absolute(), tolerance.relative());
    this.system = system;
    this.tolerance = tolerance;
  }

  @Override
  public ODEStateAndDerivative integrate(
      ExpandableODE equations, ODEState initial, double finalTime) {
    sanityChecks(initial, finalTime);
    setStepStart(initIntegration(equations, initial, finalTime));
    setIsLastStep(false);
    Stages stages = new Stages(initial.getPrimaryStateDimension());
    double span =
        initializeStep(
            true,
            4,
            DoubleStream.of(initial.getPrimaryState()).map(tolerance::at).toArray(),
            getStepStart());
    while (!isLastStep()) {
      // The Jacobian is taken afresh at every step, so an event that resets the state needs no
      // care.
      ODEStateAndDerivative start = getStepStart();
      double time = start.getTime();
      stages.begin(start, Math.min(span, finalTime - time));
      double growth = 6;
      double end;
      double error;
      do {
        end = StepControl.end(time, span, finalTime);
        setStepSize(StepControl.span(time, end));
        error = stages.attempt(time, end - time);
        double factor =
            error < 1e10 ? Math.max(0.2, Math.min(growth, 0.9 * Math.pow(error, -0.25))) : 0.2;
        span =
            error <= 1
                ? getStepSizeHelper().filterStep((end - time) * factor, true, true)
                : StepControl.retry(end - time, end, factor);
        growth = 1;
      } while (!(error <= 1));
      ODEStateAndDerivative next =
          new ODEStateAndDerivative(end, stages.next, computeDerivatives(end, stages.next));
      setStepStart(
          acceptStep(
              new RosenbrockInterpolator(
                  start,
                  next,
                  start,
                  next,
                  equations.getMapper(),
                  stages.dense(0),
                  stages.dense(1)),
              finalTime));
    }
    ODEStateAndDerivative last = getStepStart();
    resetInternalState();
    return last;
  }

  private final class Stages {
    final double[][] k;
    final double[] next;
    final double[] right;
    final double[] weights;
    final double[] timeDerivative;
    double[] state = new double[0];
    double[] derivative = new double[0];
    @Nullable ShiftedSolver solver;

    Stages(int size) {
      k = new double[6][size];
      next = new double[size];
      right = new double[size];
      weights = new double[size];
      timeDerivative = new double[size];
    }

    void begin(ODEStateAndDerivative start, double span) {
      state = start.getPrimaryState();
      derivative = start.getPrimaryDerivative();
      if (!system.autonomous()) {
        double later =
            start.getTime() + Math.max(TIME_DIFFERENCE * span, 64 * Math.ulp(start.getTime()));
        system.derivative(later, state, timeDerivative);
        for (int i = 0; i < state.length; i++) {
          timeDerivative[i] = (timeDerivative[i] - derivative[i]) / (later - start.getTime());
        }
      }
      solver = system.linearize(start.getTime(), state);
    }

    double attempt(double time, double span) {
      ShiftedSolver linear = requireNonNull(solver);
      linear.factor(1 / (GAMMA * span));
      for (int i = 0; i < state.length; i++) {
        weights[i] = 1 / tolerance.at(Math.abs(state[i]));
      }
      for (int stage = 0; stage < 6; stage++) {
        System.arraycopy(state, 0, next, 0, state.length);
        for (int j = 0; j < stage; j++) {
          Doubles.addMultiple(next, A[stage][j], k[j]);
        }
        if (stage == 0) {
          System.arraycopy(derivative, 0, right, 0, derivative.length);
        } else {
          system.derivative(time + C[stage] * span, next, right);
        }
        for (int j = 0; j < stage; j++) {
          Doubles.addMultiple(right, G[stage][j] / span, k[j]);
        }
        if (!system.autonomous()) {
          Doubles.addMultiple(right, span * D[stage], timeDerivative);
        }
        if (!linear.solve(right, k[stage], weights, SOLVE_TOLERANCE)) {
          return Double.POSITIVE_INFINITY;
        }
      }
      incrementEvaluations(5);
      Doubles.addMultiple(next, 1, k[5]);
      for (int i = 0; i < state.length; i++) {
        right[i] = k[5][i] / tolerance.at(Math.max(Math.abs(state[i]), Math.abs(next[i])));
      }
      return Math.sqrt(Doubles.dot(right, right) / state.length);
    }

    double[] dense(int order) {
      double[] sum = new double[state.length];
      for (int j = 0; j < 5; j++) {
        Doubles.addMultiple(sum, DENSE[order][j], k[j]);
      }
      return sum;
    }
  }
}
