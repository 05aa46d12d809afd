package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;

/** What the API gives a live page: the diagram's flows, and an end to stale work. */
class ViewTest {
  /** The last flow on each arrow, by the names of its ends. It is null where it is unknown. */
  private static Map<String, Double> flows(Network network, Options options) {
    Object view = Fixtures.json(network.run(options.points(3)).view());
    Map<String, Double> flows = new HashMap<>();
    for (Object arrow : (List<?>) Fixtures.at(view, "arrows")) {
      List<Object> ends =
          Stream.of("from", "to")
              .map(end -> ((Double) Fixtures.at(arrow, end)).intValue())
              .map(box -> box < 0 ? "" : Fixtures.at(view, "boxes." + box + ".0"))
              .toList();
      flows.put(
          ends.get(0) + (Fixtures.at(arrow, "kind").equals("signal") ? "~" : ">") + ends.get(1),
          Fixtures.at(arrow, "flow") == null ? null : (Double) Fixtures.at(arrow, "flow.2"));
    }
    return flows;
  }

  @Test
  void aPageGetsEachMethodsCurveAndPeakInOnePanel() {
    Run run = Network.example("inhibition-chain").run(Fixtures.by(Method.FLUID, Method.MARGINAL));
    Object panel = Fixtures.at(Fixtures.json(run.view()), "queues.0.panels.0");
    List<?> layers = (List<?>) Fixtures.at(panel, "layers");
    assertThat(layers)
        .map(layer -> Fixtures.at(layer, "method") + " " + Fixtures.at(layer, "style"))
        .containsExactly(
            "marginal fill",
            "fluid line",
            "fluid marks",
            "marginal line",
            "marginal marks",
            "null dashed");
    assertThat(Fixtures.numbers(Fixtures.at(layers.get(3), "y")))
        .containsExactly(run.queue("q1").mean(), within(1e-6));
    assertThat((Double) Fixtures.at(layers.get(4), "y.0"))
        .isCloseTo(run.queue("q1").peak(), within(1e-6));
  }

  @Test
  void aCurveReachesAPeakThatFallsBetweenItsOutputs() {
    Run run = Network.example("inhibition-chain").run(Fixtures.by(Method.FLUID).points(3));
    Object curve = Fixtures.at(Fixtures.json(run.view()), "queues.0.panels.0.layers.0");
    assertThat(Fixtures.numbers(Fixtures.at(curve, "x")))
        .containsExactly(0, run.queue("q1").peakTime(), 20, 40);
    assertThat((Double) Fixtures.at(curve, "y.1")).isCloseTo(run.queue("q1").peak(), within(1e-6));
  }

  @Test
  void atRestTheArrowsSolveTheTrafficEquations() {
    Map<String, Double> flows =
        flows(
            Network.parse(
                """
                until: 400
                dispatchers: {door: {arrivals: 4, random: {a: 0.75, c: 0.25}}}
                queues:
                  a: {service: 12, next: {b: 0.5}}
                  b: {service: 9, next: {a: 0.5}}
                  c: {service: 5}
                  d: {arrivals: 1, service: 3}
                signals: [{from: b, to: d, p: 0.25}]
                """),
            Fixtures.by(Method.FLUID));
    // a = 3 + b / 2 and b = a / 2, so a = 4 and b = 2.
    Map<String, Double> expected =
        Map.of(
            ">door", 4.0, "door>a", 3.0, "door>c", 1.0, "a>b", 2.0, "b>a", 1.0, "a>", 2.0, "b~d",
            0.5, "b>", 0.5, "c>", 1.0, ">d", 1.0);
    expected.forEach(
        (arrow, flow) -> assertThat(flows.get(arrow)).as(arrow).isCloseTo(flow, within(1e-4)));
  }

  @Test
  void aSplitThatTheFlowsDoNotDecideGetsNoNumber() {
    String late = "{arrivals: 1, service: 2, deadline: 1, next: c}";
    assertThat(
            flows(
                Network.parse(
                    "{until: 5, queues: {a: %s, b: %s, c: {service: 3}}}".formatted(late, late)),
                Fixtures.by(Method.FLUID)))
        .containsEntry(">a", 1.0)
        .containsEntry("a>c", null)
        .containsEntry("a>", null);
  }

  @Test
  void thoseWhoAreLateLeaveAsFastAsOthersCome() {
    Map<String, Double> flows =
        flows(
            Network.parse(
                "{until: 400, queues: {a: {arrivals: 1, service: 4, deadline: 1, next: {a:"
                    + " 0.5}}}}"),
            Fixtures.by(Method.FLUID));
    assertThat(flows.get("a>")).isCloseTo(1, within(1e-3));
    assertThat(flows.get("a>a")).isBetween(0.5, 1.0);
  }

  @Test
  void aLimitedGroupIsEnteredThroughItsLine() {
    Map<String, Double> flows = flows(Network.example("thread-pool"), Fixtures.by(Method.FLUID));
    assertThat(flows).doesNotContainKey(">page");
    assertThat(flows.get(">threads")).isCloseTo(310, within(0.1));
    assertThat(flows.get("threads>page")).isCloseTo(300, within(0.1));
  }

  /** Rounding once gave the length a negative variance there, and the whole run no delays. */
  @Test
  void aFullQueueThatStopsKeepsItsDelays() {
    double[] delays =
        Network.example("storm-shedding")
            .run(Fixtures.by(Method.FLUID))
            .queue("db")
            .series("delay");
    assertThat(delays[200]).as("M/M/1 at 280 of 300").isCloseTo(1.0 / 20, within(1e-3));
  }

  /** The flow from outside is what the other arrows leave over, so it checks all of them. */
  @Test
  void inRandomModelsTheArrowsLeaveOverJustTheModelsOwnArrivals() {
    int checked = 0;
    for (String yaml :
        Stream.of(
                CrossCheckTest.someChains(),
                CrossCheckTest.someBeyondChains(),
                CrossCheckTest.someWithClients())
            .flatMap(models -> models)
            .toList()) {
      Network network = Network.parse(yaml);
      if (network.check().refusal(Method.FLUID).isPresent()) {
        continue;
      }
      Model model = Fixtures.compile(yaml).model();
      Map<String, Double> flows = flows(network, Fixtures.by(Method.FLUID).rtol(1e-4));
      for (Queue queue : model.queues()) {
        Double flow = flows.get(">" + queue.name());
        if (flow != null && !queue.entrance() && !queue.arrivals().varies()) {
          double rate = queue.arrivals().at(0);
          assertThat(flow)
              .as(queue.name() + " in " + yaml)
              .isCloseTo(rate, within(1e-3 * (1 + rate)));
          checked++;
        }
      }
    }
    assertThat(checked).isGreaterThan(15);
  }

  @ParameterizedTest
  @CsvSource({"FLUID,1", "PAIR,2", "SIMULATION,1", "SIMULATION,2"})
  void anInterruptEndsARunWithoutAnAnswer(Method method, int threads) {
    Thread caller = Thread.currentThread();
    Options options =
        Fixtures.by(method).runs(2000).threads(threads).progress(done -> caller.interrupt());
    try {
      assertThatThrownBy(() -> Network.example("inhibition-chain").run(options))
          .isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }
}
