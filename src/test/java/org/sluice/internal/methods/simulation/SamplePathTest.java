package org.sluice.internal.methods.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Fixtures;
import org.sluice.RandomNetworks;
import org.sluice.internal.observe.noise.Batches;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;

class SamplePathTest {
  private static int[] path(Program program, int number) {
    Tally tally = new Tally(program);
    tally.batch =
        new Batches(program.knots, program.model.size(), 1, Ledger.size(program)).sumsOf(0);
    SamplePath path = new SamplePath(program, tally, Doubles.filled(program.model.size(), 0.3));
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

  @Test
  void unlessWaitsAreAskedOnlyTheQueuesThatNeedThemKeepCustomers() {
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
