package org.sluice.internal.methods.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Fixtures;
import org.sluice.RandomNetworks;
import org.sluice.internal.observe.sampling.Batches;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;

class SamplePathTest {
  /** A run's lengths, and everything that it adds to a tally. */
  private static double[] path(Program program, int number) {
    Tally tally = new Tally(program);
    int queues = program.model.size();
    tally.batch = new Batches(program.observations, queues, 1, program.moreSums()).sumsOf(0);
    SamplePath path = new SamplePath(program, tally, Doubles.filled(queues, 0.3));
    path.begin(number, null);
    DoubleStream.Builder seen = DoubleStream.builder();
    for (double time : program.problem.times()) {
      path.advance(time, tally);
      IntStream.of(path.lengths()).forEach(seen::add);
    }
    DoubleStream.of(tally.batch).forEach(seen);
    for (int cell = 1; program.problem.detailed() && cell < program.observations.size(); cell++) {
      for (int k = 0; k < queues; k++) {
        DoubleStream.of(tally.counted(cell - 1, cell, k, 1)).forEach(seen);
        seen.add(tally.found(cell, k).total()).add(tally.found(cell, k).expect(n -> n));
      }
    }
    return seen.add((double) tally.events).build().toArray();
  }

  @Test
  void theShortcutsAndTablesTakeTheSamePathAsTheInterpreter() {
    long tabled = 0;
    for (int seed = 0; seed < 150; seed++) {
      String yaml = RandomNetworks.general(seed);
      tabled += tabledEventsThatAgree(Fixtures.problem(yaml, 60, 1), seed);
    }
    assertThat(tabled).isGreaterThan(100);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 6, 40})
  void theTablesAgreeUnderEachSampler(int queues) {
    StringBuilder yaml = new StringBuilder("until: 30\nqueues:\n");
    for (int i = 0; i < queues; i++) {
      yaml.append(
          "  q%d: {arrivals: 2, service: %d, servers: 2, capacity: 4, abandon: 0.5, next: {q%d: 0.5}}\n"
              .formatted(i, 1 + i % 3, (i + 1) % queues));
    }
    yaml.append("signals: [{from: q1, to: q0, p: 0.3}]");
    Problem problem = Fixtures.posed(yaml.toString(), 1);
    assertThat(problem.detailed()).isTrue();
    assertThat(tabledEventsThatAgree(problem, 1)).isEqualTo(3L * queues);
  }

  private static long tabledEventsThatAgree(Problem problem, int seed) {
    Program quick = new Program(problem);
    Program general = new Program(problem, Shortcut::interpreted);
    assertThat(general.tables).isNull();
    assertThat(path(quick, seed)).as("seed " + seed).isEqualTo(path(general, seed));
    return quick.tables == null ? 0 : quick.tables.count();
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 20, 200})
  void eachSamplerPicksInProportion(int events) {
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
