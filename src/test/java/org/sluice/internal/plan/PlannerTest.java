package org.sluice.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sluice.Fixtures;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;

class PlannerTest {
  /** A queue that starts empty, on which the fluid is some way off and `marginal` is exact. */
  private static final Compiled QUEUE =
      Fixtures.compile("{until: 50, queues: {a: {arrivals: 0.9, service: 1}}}");

  private static Request request(double accuracy, MethodId... methods) {
    Settings settings = Settings.rough(Tolerance.DEFAULT).lean(true);
    return new Request(
        List.of(methods), Double.NaN, 21, List.of(), settings, false, "auto", accuracy, Effort.RUN);
  }

  private static MethodChoice study(Request request, double count, MethodChoice.Use use) {
    return Planner.study(
        QUEUE, request, Request.Detail.MEASURES, List.of(), List.of(() -> QUEUE), count, use);
  }

  @Test
  void aStudyThatAsksForMoreThanTheMomentsGiveTakesTheMethodThatARunLeadsWith() {
    MethodChoice choice = study(request(0.001), 10, MethodChoice.Use.VALUES);
    assertThat(choice.method())
        .isEqualTo(MethodId.MARGINAL)
        .isEqualTo(Analysis.of(QUEUE, request(Double.NaN)).best().method());
    assertThat(choice.accuracy().basis()).isEqualTo(Accuracy.Ground.EXACT);
    assertThat(choice.caveats()).isEmpty();
  }

  @Test
  void aStudyKeepsTheMomentsIfTheyAreGoodEnoughOrElseWhatItHasBegunWith() {
    MethodChoice usual = study(request(Double.NaN), 10, MethodChoice.Use.VALUES);
    assertThat(usual.method()).isEqualTo(MethodId.MOMENTS);
    assertThat(usual.accuracy().basis()).isEqualTo(Accuracy.Ground.EXACT);
    MethodChoice resumed = study(request(Double.NaN), 10, MethodChoice.Use.RESUMED);
    assertThat(resumed.method()).isEqualTo(MethodId.FLUID);
    assertThat(resumed.accuracy().error()).isGreaterThan(0.05);
  }

  @Test
  void aStudyTooLargeForTheBetterMethodSaysSo() {
    MethodChoice choice = study(request(Double.NaN), 1e12, MethodChoice.Use.VALUES);
    assertThat(choice.method()).isEqualTo(MethodId.FLUID);
    assertThat(choice.caveats())
        .singleElement()
        .isInstanceOf(RunFinding.BetterMethodTooExpensive.class);
  }

  @Test
  void aNamedMethodIsNotChecked() {
    MethodChoice choice = study(request(Double.NaN, MethodId.FLUID), 10, MethodChoice.Use.VALUES);
    assertThat(choice.checked()).isZero();
    assertThat(choice.accuracy().checked()).isFalse();
  }

  @Test
  void aNamedSimulationMakesTheRunsThatItsAccuracyTakes() {
    Analysis run = Analysis.of(QUEUE, request(0.02, MethodId.SIMULATION));
    assertThat(run.results()).hasSize(1);
    assertThat(run.accuracy().error()).isLessThanOrEqualTo(0.02);
  }

  @Test
  void anApproximationIsBoundedByItsDistanceFromTheExactAnswer() {
    Analysis run = Analysis.of(QUEUE, request(Double.NaN, MethodId.FLUID, MethodId.MARGINAL));
    Solution fluid = run.results().get(1);
    assertThat(fluid.method()).isEqualTo(MethodId.FLUID);
    double apart = fluid.trajectory().means().last(0) - run.measures().last()[0];
    assertThat(fluid.accuracy().error())
        .isGreaterThanOrEqualTo(Math.abs(apart) / run.measures().peak()[0])
        .isLessThan(0.5);
  }
}
