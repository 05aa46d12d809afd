package org.sluice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BracketedUnivariateSolver;
import org.hipparchus.analysis.solvers.BracketingNthOrderBrentSolver;
import org.hipparchus.ode.DenseOutputModel;
import org.hipparchus.ode.ODEIntegrator;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.ODEStateAndDerivative;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.events.Action;
import org.hipparchus.ode.events.AdaptableInterval;
import org.hipparchus.ode.events.ODEEventDetector;
import org.hipparchus.ode.events.ODEEventHandler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.util.ParallelLoop;

/** One suite of problems with known solutions, run on every stepper that takes them. */
class SteppersTest {
  private record Equations(
      BiFunction<Double, double[], double[]> derivatives,
      BiFunction<Double, double[], double[][]> jacobian,
      boolean autonomous)
      implements OdeSystem {
    @Override
    public void derivative(double time, double[] state, double[] out) {
      System.arraycopy(derivatives.apply(time, state), 0, out, 0, out.length);
    }

    @Override
    public ShiftedSolver linearize(double time, double[] state) {
      double[][] dense = jacobian.apply(time, state);
      return new ShiftedSolver(
          new SparseMatrix(
              state.length,
              entries ->
                  IntStream.range(0, state.length * state.length)
                      .forEach(
                          k ->
                              entries.add(
                                  k / state.length,
                                  k % state.length,
                                  dense[k / state.length][k % state.length]))),
          null);
    }
  }

  /** Its solution is 1 / (2 - sin t). */
  private static final Equations SMOOTH =
      new Equations(
          (t, y) -> new double[] {y[0] * y[0] * Math.cos(t)},
          (t, y) -> new double[][] {{2 * y[0] * Math.cos(t)}},
          false);

  enum Kind {
    HIPPARCHUS(5, HipparchusDormandPrince::new),
    IN_PLACE(5, tolerance -> new DormandPrince(tolerance, ParallelLoop.ALONE)),
    ROSENBROCK(4, RosenbrockStepper::new),
    CHEBYSHEV(2, tolerance -> new ChebyshevStepper(tolerance, ParallelLoop.ALONE)),
    /** It takes only constant forward equations. */
    UNIFORMIZATION(5, Uniformization::new);

    final int order;

    @SuppressWarnings("ImmutableEnumChecker")
    final Function<Tolerance, Stepper> make;

    Kind(int order, Function<Tolerance, Stepper> make) {
      this.order = order;
      this.make = make;
    }
  }

  static Stream<Kind> general() {
    return Stream.of(Kind.values()).filter(kind -> kind != Kind.UNIFORMIZATION);
  }

  private static Stepper stepper(Kind kind, Tolerance tolerance) {
    return kind.make.apply(tolerance);
  }

  /** The largest error at the ends of the steps, and the largest between them. */
  private static double[] errors(Stepper stepper, double step) {
    double[] errors = new double[2];
    Step.Listener measure =
        taken -> {
          double inside = taken.from() + 0.3 * taken.span();
          errors[0] =
              Math.max(errors[0], Math.abs(taken.end()[0] - 1 / (2 - Math.sin(taken.to()))));
          errors[1] =
              Math.max(errors[1], Math.abs(taken.curve(0).at(inside) - 1 / (2 - Math.sin(inside))));
          return true;
        };
    double[] state = {0.5};
    for (int k = 0; k < Math.round(2 / step); k++) {
      stepper.advance(new Stepper.Leg(SMOOTH, k * step, (k + 1) * step, state, step), measure);
    }
    return errors;
  }

  @ParameterizedTest
  @MethodSource("general")
  void halvingTheStepShowsTheOrderOfTheStepperAndItsDenseOutput(Kind kind) {
    Tolerance none = new Tolerance(1e3, 1e3);
    double[] coarse = errors(stepper(kind, none), 0.04);
    double[] fine = errors(stepper(kind, none), 0.02);
    for (int k = 0; k < 2; k++) {
      assertThat(Math.log(coarse[k] / fine[k]) / Math.log(2)).isGreaterThan(kind.order - 0.3);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"HIPPARCHUS", "IN_PLACE", "ROSENBROCK"})
  void theErrorFallsWithTheTolerance(Kind kind) {
    for (double tolerance : new double[] {1e-4, 1e-6, 1e-8}) {
      assertThat(errors(stepper(kind, new Tolerance(tolerance, tolerance)), 0.5)[0])
          .isLessThan(30 * tolerance);
    }
  }

  private static double[] solveStiff(Equations equations, double until, double[] state) {
    Integrator integrator = new Integrator(new Tolerance(1e-8, 1e-14), ParallelLoop.ALONE, false);
    integrator.advance(equations, 0, until, state, step -> true);
    assertThat(integrator.steppers()).contains("Rosenbrock");
    assertThat(integrator.steps()).isLessThan(30_000);
    return state;
  }

  /** The reference values are those of Hairer and Wanner's test set. */
  @Test
  void robertsonsReactionsSwitchToTheStiffStepperAndReachThePublishedValues() {
    double[] end =
        solveStiff(
            new Equations(
                (t, y) ->
                    new double[] {
                      -0.04 * y[0] + 1e4 * y[1] * y[2],
                      0.04 * y[0] - 1e4 * y[1] * y[2] - 3e7 * y[1] * y[1],
                      3e7 * y[1] * y[1]
                    },
                (t, y) ->
                    new double[][] {
                      {-0.04, 1e4 * y[2], 1e4 * y[1]},
                      {0.04, -1e4 * y[2] - 6e7 * y[1], -1e4 * y[1]},
                      {0, 6e7 * y[1], 0}
                    },
                true),
            1e11,
            new double[] {1, 0, 0});
    assertThat(end[0]).isCloseTo(2.083340149701255e-8, withinPercentage(0.01));
    assertThat(end[2]).isCloseTo(0.9999999791665050, within(1e-10));
  }

  @Test
  void vanDerPolsOscillatorReachesThePublishedValues() {
    double[] end =
        solveStiff(
            new Equations(
                (t, y) -> new double[] {y[1], 1e6 * ((1 - y[0] * y[0]) * y[1] - y[0])},
                (t, y) ->
                    new double[][] {
                      {0, 1}, {-1e6 * (2 * y[0] * y[1] + 1), 1e6 * (1 - y[0] * y[0])}
                    },
                true),
            2,
            new double[] {2, 0});
    assertThat(end)
        .containsExactly(new double[] {1.706167732170483, -0.8928097010247975}, within(1e-6));
  }

  /** Two states, left at rates 1 and 3. From the first, the second has (1 - exp(-4 t)) / 4. */
  private static final OrdinaryDifferentialEquation TWO_STATES =
      new OrdinaryDifferentialEquation() {
        @Override
        public int getDimension() {
          return 2;
        }

        @Override
        public double[] computeDerivatives(double time, double[] p) {
          return new double[] {3 * p[1] - p[0], p[0] - 3 * p[1]};
        }
      };

  private static final ODEState IN_THE_FIRST = new ODEState(0, new double[] {1, 0});

  /** When the second state's probability has reached 1/5. */
  private static final double FIFTH = Math.log(5) / 4;

  private record AtAFifth(Action action) implements ODEEventDetector, ODEEventHandler {
    @Override
    public AdaptableInterval getMaxCheckInterval() {
      return (state, forward) -> 0.1;
    }

    @Override
    public int getMaxIterationCount() {
      return 100;
    }

    @Override
    public BracketedUnivariateSolver<UnivariateFunction> getSolver() {
      return new BracketingNthOrderBrentSolver(0, 1e-12, 0, 5);
    }

    @Override
    public ODEEventHandler getHandler() {
      return this;
    }

    @Override
    public double g(ODEStateAndDerivative state) {
      return state.getPrimaryState()[1] - 0.2;
    }

    @Override
    public Action eventOccurred(ODEStateAndDerivative at, ODEEventDetector by, boolean rising) {
      return rising ? action : Action.CONTINUE;
    }

    @Override
    public ODEState resetState(ODEEventDetector by, ODEStateAndDerivative old) {
      return new ODEState(old.getTime(), IN_THE_FIRST.getPrimaryState());
    }
  }

  private static ODEIntegrator tight(Kind kind) {
    return stepper(kind, new Tolerance(1e-10, 1e-10));
  }

  @ParameterizedTest
  @EnumSource
  void hipparchusKeepsTheDenseOutputOfEveryStepper(Kind kind) {
    ODEIntegrator integrator = tight(kind);
    DenseOutputModel solution = new DenseOutputModel();
    integrator.addStepHandler(solution);
    assertThat(integrator.integrate(TWO_STATES, IN_THE_FIRST, 2).getTime()).isEqualTo(2);
    for (double time = 0; time < 2; time += 0.07) {
      assertThat(solution.getInterpolatedState(time).getPrimaryState()[1])
          .isCloseTo(-Math.expm1(-4 * time) / 4, within(1e-7));
    }
  }

  @ParameterizedTest
  @EnumSource
  void hipparchusStopsEveryStepperAtAnEvent(Kind kind) {
    ODEIntegrator integrator = tight(kind);
    integrator.addEventDetector(new AtAFifth(Action.STOP));
    assertThat(integrator.integrate(TWO_STATES, IN_THE_FIRST, 2).getTime())
        .isCloseTo(FIFTH, within(1e-7));
  }

  @ParameterizedTest
  @EnumSource
  void everyStepperGoesOnFromAStateThatAnEventResets(Kind kind) {
    ODEIntegrator integrator = tight(kind);
    integrator.addEventDetector(new AtAFifth(Action.RESET_STATE));
    assertThat(integrator.integrate(TWO_STATES, IN_THE_FIRST, 1).getPrimaryState()[1])
        .isCloseTo(-Math.expm1(-4 * (1 - 2 * FIFTH)) / 4, within(1e-6));
  }

  @Test
  void ourSteppersRefuseToGoBackwards() {
    assertThatThrownBy(() -> tight(Kind.ROSENBROCK).integrate(TWO_STATES, IN_THE_FIRST, -1))
        .hasMessageEndingWith("integrates forwards only");
  }

  /** No step can cross t = 1 within the tolerance, so the last ones are a few ulps long. */
  @ParameterizedTest
  @MethodSource("general")
  void aStepThatCannotShrinkIsNotRetriedForEver(Kind kind) {
    for (double jump = 1e7; jump < 1e13; jump *= 1.3) {
      double height = jump;
      int[] evaluations = {0};
      Equations wall =
          new Equations(
              (t, y) -> {
                assertThat(++evaluations[0]).as("evaluations at %s", height).isLessThan(100_000);
                return new double[] {t < 1 ? 0 : height};
              },
              (t, y) -> new double[][] {{0}},
              true);
      double[] state = {0};
      try {
        stepper(kind, new Tolerance(1e-9, 1e-9))
            .advance(new Stepper.Leg(wall, 0, 2, state, 0.1), step -> true);
        assertThat(state[0]).isCloseTo(height, withinPercentage(1e-4));
      } catch (ArithmeticException stalled) {
        assertThat(stalled).hasMessage("the step size fell to nothing");
      }
    }
  }

  /** The solution, the root of 1 - 2t, ends at t = 1/2 without growing large. */
  @ParameterizedTest
  @MethodSource("general")
  void stepsTooShortToMoveTheTimeEndTheIntegration(Kind kind) {
    int[] evaluations = {0};
    Equations root =
        new Equations(
            (t, y) -> {
              assertThat(++evaluations[0]).isLessThan(1_000_000);
              return new double[] {-1 / y[0]};
            },
            (t, y) -> new double[][] {{1 / (y[0] * y[0])}},
            true);
    Stepper.Leg leg = new Stepper.Leg(root, 0, 1, new double[] {1}, 0.01);
    assertThatThrownBy(() -> stepper(kind, new Tolerance(1e-6, 1e-14)).advance(leg, step -> true))
        .isInstanceOf(ArithmeticException.class);
  }
}
