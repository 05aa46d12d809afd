package org.sluice.internal.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sluice.Fixtures;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.RandomNetworks;
import org.sluice.Run;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Parser;
import org.sluice.internal.model.Feature;
import org.sluice.internal.util.Doubles;

class ProcessTest {
  private static NetworkProcess lower(String yaml) {
    return Fixtures.compile(yaml).process();
  }

  private static Expression parsed(String text) {
    return Parser.parse(text, null, name -> true).expression();
  }

  @Test
  void anEventHasAGuardARateWhatItReadsAndItsOutcomes() {
    NetworkProcess process =
        lower(
            """
            parameters: {mu: 4, p: 0.25}
            queues: {a: {service: mu, next: {b: p}, deadline: 2, late: a}, b: {service: 1}}
            groups: {pool: {queues: [a, b], servers: 1}}
            """);
    Event service = process.events().get(0);
    assertThat(service.guard().bag().queues()).containsExactly(0);
    assertThat(service.rate().formula().orElseThrow()).isEqualTo(parsed("mu"));
    assertThat(service.reads()).containsExactly(0, 1);
    assertThat(service.intensity().at(new int[] {1, 3}, 0)).isEqualTo(0.25);
    Action.If judged = (Action.If) service.action();
    assertThat(judged.otherwise()).isEqualTo(new Action.Offer(0));
    Action.Choice onward = (Action.Choice) judged.then();
    assertThat(onward.options()).containsExactly(new Action.Offer(1), Action.LEAVE);
    assertThat(onward.weights().get(1).formula())
        .isEqualTo(Algebra.minus(Algebra.ONE, parsed("p")));
    assertThat(process.blocks(Block.class)).containsExactly(new Block.JoinTimes(0));
  }

  @Test
  void everyIntensityVanishesWhereItsGuardFails() {
    SplittableRandom random = new SplittableRandom(1);
    for (int seed = 0; seed < 100; seed++) {
      NetworkProcess process = lower(RandomNetworks.general(seed));
      int[] lengths = random.ints(process.model().size(), 0, 3).toArray();
      assertThat(process.events())
          .filteredOn(
              event ->
                  event.timing() != Event.Timing.IMMEDIATE
                      && event.guard().bag().copiesIn(lengths) == 0)
          .allMatch(event -> event.intensity().at(lengths, 1.5) == 0);
    }
  }

  @Test
  void whatIsNotNamedIsRefusedWithItsPlace() {
    Features used =
        lower(
                "queues: {a: {service: 1, abandon: 1}, b: {service: 1, abandon: 1, capacity: 3,"
                    + " arrivals: 1}}")
            .features();
    assertThat(Support.of().refusal(used)).contains(new Features.Use(Feature.CAPACITY, null, "b"));
    assertThat(Support.of(Feature.CAPACITY, Feature.ABANDON).refusal(used)).isEmpty();
    assertThat(Support.of(Feature.CAPACITY).andOnly(Feature.ABANDON, Support.of()).refusal(used))
        .contains(new Features.Use(Feature.ABANDON, Feature.CAPACITY, "b"));
  }

  @Test
  void aLoopOfFullQueuesIsSummedAndOneWithNoWayOutIsLeft() {
    NetworkProcess process =
        lower(
            """
            queues:
              a: {arrivals: 1, service: 1, capacity: 1, when_full: skip, next: {a: 0.5, b: 0.125}}
              b: {service: 1, capacity: 1, when_full: skip, next: b}
            """);
    Action.Choice exit = (Action.Choice) Passage.FRESH.skipping(0).exit(process, 0);
    assertThat(exit.options()).containsExactly(new Action.Offer(1), Action.LEAVE);
    assertThat(exit.probabilities()).containsExactly(new double[] {0.25, 0.75}, within(1e-15));
    assertThat(Passage.FRESH.skipping(1).exit(process, 1)).isEqualTo(Action.LEAVE);
  }

  /** A server written as a token, seized at once, is an M/M/1 queue. */
  @Test
  void anImmediateEventFiresAsSoonAsItsGuardHolds() {
    Network tokens =
        Network.parse(
            """
            until: 6
            queues: {line: {arrivals: 0.6, initial: 3}, free: {initial: 1}, busy: {service: 1, next: free}}
            transitions: {begin: {take: {line: 1, free: 1}, rate: immediate, outcomes: [{put: busy}]}}
            """);
    assertThat(Fixtures.supporting(tokens)).containsExactly(Method.EXACT, Method.SIMULATION);
    assertThat(tokens.check().refusal(Method.FLUID)).contains("rate: immediate (at 'begin')");
    double[] plain =
        Fixtures.queue(
                "{until: 6, queues: {a: {arrivals: 0.6, service: 1, initial: 3}}}",
                "a",
                Fixtures.by(Method.MARGINAL).points(7))
            .mean();
    Run run = tokens.run(Fixtures.by(Method.EXACT, Method.SIMULATION).points(7).runs(20_000));
    for (Method method : run.methods()) {
      double[] both = run.queue("line", method).mean();
      Doubles.addMultiple(both, 1, run.queue("busy", method).mean());
      assertThat(both).containsExactly(plain, within(method == Method.EXACT ? 1e-5 : 0.06));
      assertThat(run.queue("busy", method).mean()[0]).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @EnumSource(
      value = Method.class,
      names = {"EXACT", "SIMULATION"})
  @Tag("slow")
  void immediateEventsThatNeverStopAreNamed(Method method) {
    Network loop =
        Network.parse(
            "{until: 1, queues: {a: {initial: 1}}, transitions: {t: {take: a, rate: immediate,"
                + " outcomes: [{put: a}]}}}");
    assertThatThrownBy(() -> loop.run(Fixtures.by(method).runs(1)))
        .hasMessageContaining("without end");
  }
}
