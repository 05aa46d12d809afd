package org.sluice.internal.longrun;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sluice.Fixtures;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.steady.Steady;

class TailTest {
  /**
   * The first queue is M/M/infinity, with a mean of 4. The second gets 2 a unit of time and serves
   * 1.5, so it grows by 0.5.
   */
  @ParameterizedTest
  @EnumSource(names = {"FLUID", "MARGINAL", "SIMULATION"})
  void everyMethodsRunIsJudgedAlike(MethodId method) {
    Problem posed =
        Fixtures.posed(
            "{until: 800, queues: {a: {arrivals: 2, service: 0.5, servers: infinite, next: b}, b:"
                + " {service: 1.5}}}",
            32);
    Problem problem = posed.prolonged(Problem.grid(800, 201)).with(Set.of());
    Steady.Outcome outcome =
        new Tail(problem, Solvers.of(method).solve(problem)).outcome(Steady.Origin.INITIAL);
    double error = method == MethodId.SIMULATION ? 0.1 : 0.01;
    assertThat(outcome.regime()).isEqualTo(Steady.Regime.SATURATED);
    assertThat(outcome.queues().saturated()).containsExactly(false, true);
    assertThat(outcome.queues().mean()[0]).isCloseTo(4, within(error));
    assertThat(outcome.queues().growth()[1]).isCloseTo(0.5, within(error));
    assertThat(outcome.queues().throughput()).containsExactly(new double[] {2, 1.5}, within(error));
  }

  @Test
  void aQueueThatIsStillFillingItsRoomDoesNotGrowForGood() {
    Problem problem =
        Probe.problem(
            Fixtures.compile("queues: {a: {arrivals: 2, service: 1, capacity: 100000}}"),
            Problem.grid(800, 201),
            1e-6);
    assertThat(new Tail(problem, Probe.fluid(problem)).trend(0)).isEqualTo(Trend.RISES);
  }
}
