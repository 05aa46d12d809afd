package org.sluice.internal.methods.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Fixtures;
import org.sluice.RandomNetworks;
import org.sluice.internal.observe.noise.Batches;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

class SamplePathTest {
  private static final class Customers implements Follower {
    final Map<Flow, DoubleSummaryStatistics> latencies = new EnumMap<>(Flow.class);
    final DoubleSummaryStatistics waits = new DoubleSummaryStatistics();
    int visits;

    @Override
    public void leftQueue(Customer customer, int queue, Flow how, double time) {
      visits++;
      if (queue == 0 && how == Flow.THROUGHPUT) {
        waits.accept(customer.started() - customer.joined());
      }
    }

    @Override
    public void leftNetwork(Customer customer, Flow how, double time) {
      assertThat(customer.origin()).isZero();
      latencies
          .computeIfAbsent(how, key -> new DoubleSummaryStatistics())
          .accept(time - customer.entered());
    }
  }

  private static int[] path(Program program, int number) {
    Tally tally = new Tally(program);
    tally.batch = new Batches(program.knots, program.model.size(), 1).sumsOf(0);
    SamplePath path =
        new SamplePath(program, tally, Doubles.filled(program.model.size(), 0.3), null);
    path.begin(number, null);
    IntStream.Builder seen = IntStream.builder();
    for (double time : program.problem.times()) {
      path.advance(time, tally);
      IntStream.of(path.lengths()).forEach(seen);
    }
    return seen.build().toArray();
  }

  @Test
  void theShortcutsTakeTheSamePathAsTheInterpreter() {
    for (int seed = 0; seed < 150; seed++) {
      String yaml = RandomNetworks.general(seed);
      Problem problem = Fixtures.problem(yaml, 60, 1);
      assertThat(path(new Program(problem), seed))
          .as(yaml)
          .isEqualTo(path(new Program(problem, Shortcut::interpreted), seed));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 200})
  void eitherSamplerPicksInProportion(int events) {
    EventSampler sampler = EventSampler.of(events);
    double[] rates = {0.001, 3, 0, 40, 7};
    IntStream.range(0, events).forEach(event -> sampler.set(event, 1));
    IntStream.range(0, events)
        .forEach(event -> sampler.set(event, event < rates.length ? rates[event] : 0));
    Randomness random = new Randomness();
    double[] picks = new double[rates.length];
    for (int k = 0; k < 200_000; k++) {
      picks[sampler.draw(sampler.total(), random)] += Doubles.sum(rates) / 200_000;
    }
    assertThat(picks).containsExactly(rates, within(0.2));
    assertThat(picks[2]).isZero();
  }

  /** Little's law for the whole of a Jackson network, and the M/M/1 wait at its first queue. */
  @Test
  void aCustomerIsFollowedFromEnteringToLeaving() {
    Customers customers = new Customers();
    SimulationSolver.follow(
        Fixtures.problem(
            "queues: {a: {arrivals: 1, service: 2.5, next: b}, b: {service: 5, next: {a: 0.2}}}",
            20_000,
            10),
        customers);
    assertThat(customers.latencies).containsOnlyKeys(Flow.THROUGHPUT);
    DoubleSummaryStatistics latency = customers.latencies.get(Flow.THROUGHPUT);
    assertThat(latency.getAverage()).isCloseTo(1 + 1 / 3.0, withinPercentage(2));
    assertThat(customers.visits / (double) latency.getCount()).isCloseTo(2.5, withinPercentage(1));
    assertThat(customers.waits.getAverage()).isCloseTo(0.4, withinPercentage(3));
  }

  /** With one server and one seat, and every rate 1, the lengths have the weights 1, 1 and 1/2. */
  @Test
  void aFollowerHearsHowEachCustomerLeft() {
    Customers customers = new Customers();
    SimulationSolver.follow(
        Fixtures.problem(
            "queues: {a: {arrivals: 1, service: 1, capacity: 2, abandon: 1}}", 50_000, 1),
        customers);
    Map.of(Flow.LOSS, 0.2, Flow.ABANDONMENT, 0.2, Flow.THROUGHPUT, 0.6)
        .forEach(
            (how, share) ->
                assertThat((double) customers.latencies.get(how).getCount() / 50_000)
                    .isCloseTo(share, within(0.012)));
    assertThat(customers.latencies.get(Flow.LOSS).getMax()).isZero();
  }

  @Test
  void withoutAFollowerOnlyTheQueuesThatNeedThemKeepCustomers() {
    Program program =
        new Program(
            Fixtures.problem(
                "queues: {a: {service: 1}, b: {service: 1, deadline: 1}, c: {service_time:"
                    + " {deterministic: 1}}}",
                1,
                1));
    assertThat(program.lined.stream()).containsExactly(1, 2);
  }
}
