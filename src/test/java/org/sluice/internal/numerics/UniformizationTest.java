package org.sluice.internal.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;

class UniformizationTest {
  private double reached;

  private static Stepper.Leg leg(Generator q, double from, double to, double[] state) {
    return new Stepper.Leg(q, from, to, state, 0);
  }

  /** Unlimited servers of rate 1, whose mean from empty is {@code arrivals (1 - exp(-t))}. */
  private static Generator servers(int size, double arrivals) {
    return new Generator(
        size,
        entries -> {
          for (int n = 1; n < size; n++) {
            entries.addJump(n - 1, n, arrivals);
            entries.addJump(n, n - 1, n);
          }
        });
  }

  private static double[] empty(int size) {
    double[] state = new double[size];
    state[0] = 1;
    return state;
  }

  private static double[] mean(double[] distribution) {
    double sum = 0;
    for (int n = 0; n < distribution.length; n++) {
      sum += n * distribution[n];
    }
    return new double[] {sum};
  }

  @ParameterizedTest
  @CsvSource({"40, 1e-4", "40, 1e-6", "40, 1e-10", "2100, 1e-6"})
  void aPoissonDistributionIsFollowedAtTheEndsOfStepsAndBetweenThem(int size, double relative) {
    Tolerance tolerance = new Tolerance(relative, 1e-3 * relative);
    Step.Listener check =
        step -> {
          Step means = step.project(UniformizationTest::mean);
          Step read =
              step.isShort()
                  ? Step.cubic(
                      step.from(),
                      step.to(),
                      means.start(),
                      means.end(),
                      means.startDerivative(),
                      means.endDerivative())
                  : means;
          double inside = step.from() + 0.3 * step.span();
          assertThat(read.curve(0).at(inside))
              .isCloseTo(-5 * Math.expm1(-inside), within(10 * relative));
          assertThat(step.end()[0])
              .isCloseTo(Math.exp(5 * Math.expm1(-step.to())), within(0.01 * relative));
          reached = step.to();
          return true;
        };
    new Uniformization(tolerance).advance(leg(servers(size, 5), 0, 4, empty(size)), check);
    assertThat(reached).isEqualTo(4);
  }

  @Test
  void itAgreesWithRungeKuttaOnJumpsOfAnySize() {
    int size = 30;
    SparseMatrix.Source jumps =
        entries -> {
          Random random = new Random(1);
          for (int k = 0; k < 5 * size; k++) {
            entries.addJump(k % size, random.nextInt(size), random.nextDouble());
          }
        };
    OdeSystem plain =
        new OdeSystem() {
          @Override
          public void derivative(double time, double[] state, double[] out) {
            Arrays.fill(out, 0);
            jumps.visit((row, column, value) -> out[row] += value * state[column]);
          }

          @Override
          public boolean autonomous() {
            return true;
          }
        };
    double[] expected = empty(size);
    new Integrator(new Tolerance(1e-11, 1e-13), ParallelLoop.ALONE, true)
        .advance(plain, 0, 2, expected, step -> true);
    double[] state = empty(size);
    new Uniformization(Tolerance.DEFAULT)
        .advance(leg(new Generator(size, jumps), 0, 2, state), step -> true);
    assertThat(state).containsExactly(expected, within(1e-8));
    assertThat(Doubles.sum(state)).isCloseTo(1, within(1e-14));
  }

  @Test
  void aSteadyStateTakesOneStepToTheEnd() {
    Uniformization method = new Uniformization(Tolerance.DEFAULT);
    double[] state = empty(40);
    method.advance(leg(servers(40, 5), 0, 100, state), step -> true);
    assertThat(method.advance(leg(servers(40, 5), 100, 200, state), step -> step.span() == 100))
        .isTrue();
    assertThat(mean(state)[0]).isCloseTo(5, within(1e-8));
  }

  @Test
  void aChainWithNoJumpsStaysAsItIs() {
    double[] state = empty(1);
    assertThat(
            new Uniformization(Tolerance.DEFAULT)
                .advance(leg(servers(1, 0), 0, 1, state), s -> true))
        .isTrue();
    assertThat(state).containsExactly(1);
  }

  @Test
  void aSlowChangeAmongFastJumpsIsLeftToImplicitSteps() {
    Generator stiff =
        new Generator(
            3,
            entries -> {
              entries.addJump(0, 1, 1e6);
              entries.addJump(1, 0, 2e6);
              entries.addJump(1, 2, 1);
            });
    Uniformization method = new Uniformization(Tolerance.DEFAULT);
    method.advance(
        leg(stiff, 0, 10, empty(3)),
        step -> {
          reached = step.to();
          return !method.stiff();
        });
    assertThat(reached).isBetween(1e-6, 1e-2);
  }
}
