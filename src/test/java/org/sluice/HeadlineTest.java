package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Which queues a summary speaks of, and how it shows the fluid's error. */
class HeadlineTest {
  private static String summary(String queues) {
    return Network.parse("until: 80\nqueues:\n" + queues).run(Fixtures.by(Method.FLUID)).summary();
  }

  /** More queues than the table has rows, each with a burst of this rate for five time units. */
  private static String bursts(double rate) {
    return IntStream.range(0, 12)
        .mapToObj(i -> "  q" + i + ": {arrivals: '1 + " + rate + " * pulse(5, 10)', service: 4}\n")
        .collect(Collectors.joining());
  }

  @Test
  void aLargeBacklogThatOnlyDrainsLeadsSmallOvershoots() {
    assertThat(summary(bursts(1) + "  inbox: {arrivals: 1, service: 4, initial: 80}"))
        .contains("inbox starts at its peak of 80 customers");
  }

  @Test
  void aLargeBacklogThatStaysLeadsSmallOvershoots() {
    assertThat(summary(bursts(1) + "  full: {arrivals: 99, service: 100, initial: 99}"))
        .contains("full stays near its steady 99 customers");
  }

  @Test
  void theLargestBacklogIsInTheTableBesideLargeOvershoots() {
    assertThat(summary(bursts(8) + "  inbox: {arrivals: 1, service: 4, initial: 80}"))
        .contains("q0 peaks at")
        .containsPattern("\n  inbox +80 ");
  }

  @Test
  void aCrowdInServiceIsNoBacklog() {
    assertThat(summary(bursts(1) + "  idle: {service: 1, servers: infinite, initial: 900}"))
        .contains("q0 peaks at")
        .doesNotContain("idle");
  }

  /** Both curves start at their peak of 10, so the peaks cannot show the gap. */
  @Test
  void aGapInTimingIsShownWhereItIsWidest() {
    Run run =
        Network.parse("{until: 30, queues: {a: {arrivals: 1, service: 2, initial: 10}}}")
            .run(Fixtures.by(Method.FLUID, Method.EXACT));
    Matcher said =
        Pattern.compile(
                "off by ([\\d.]+)% of the peak of a: at t = \\S+ it has (\\S+) there,"
                    + " not ([\\d.]+\\d)")
            .matcher(flat(run));
    assertThat(said.find()).as(run.summary()).isTrue();
    double gap = Double.parseDouble(said.group(2)) - Double.parseDouble(said.group(3));
    assertThat(100 * Math.abs(gap) / 10).isCloseTo(Double.parseDouble(said.group(1)), within(0.6));
  }

  @Test
  void anErrorIsNoShareOfAPeakUnderOneCustomer() {
    String model = "{until: 9, queues: {a: {arrivals: '%s * pulse(1, 2)', service: 2}}}";
    Options simulated = Fixtures.by(Method.SIMULATION).runs(400);
    assertThat(flat(Network.parse(model.formatted(1)).run(simulated)))
        .containsPattern("peak, or 0\\.\\d+ customers if that is more");
    assertThat(flat(Network.parse(model.formatted(9)).run(simulated)))
        .contains("of each queue's peak (");
    assertThat(
            flat(Network.parse(model.formatted(1.5)).run(Fixtures.by(Method.FLUID, Method.EXACT))))
        .containsPattern("off by 0\\.\\d+ customers at a: ");
  }

  @Test
  void aQueueThatShedsItsLoadDoesNotPassForHealthy() {
    // It is full throughout, so of 3,000 a second it serves 2,800.
    Run run =
        Network.parse(
                "{start: steady, until: 10, queues: {api: {arrivals: 3000, service: 20, servers:"
                    + " 140, capacity: 500}}}")
            .run(Fixtures.by(Method.MARGINAL));
    assertThat(flat(run)).contains("30,000 come to api, and 2,000 are turned away there.");
    assertThat(summary("  a: {arrivals: 1, service: 9, capacity: 50}")).doesNotContain("turned");
  }

  @Test
  void aFlatTopIsGivenAsASpan() {
    assertThat(
            summary("  a: {arrivals: '10 + 500 * pulse(20, 60)', service: 300, capacity: 50}")
                .replaceAll("\\s+", " "))
        .containsPattern("stays near that from t = 20\\.?\\d* to t = 60,");
    assertThat(summary(bursts(8))).doesNotContain("stays near that");
  }

  /** The turns repeat every 12, and Gallay and Hongler's siphon every 1234.3. */
  @Test
  void aCycleFarSlowerThanTheRatesIsTheNetworksOwn() {
    Network network = Network.load(Path.of("models/polling.yaml"));
    for (Method method : List.of(Method.FLUID, Method.SIMULATION)) {
      Run run = network.run(Fixtures.by(method).runs(20));
      assertThat(flat(run))
          .contains("does not settle: it oscillates")
          .doesNotContain("follows its");
      assertThat(run.queue("up").period().orElseThrow()).isCloseTo(1234.3, within(60.0));
    }
    assertThat(summary("  a: {arrivals: '2 + sin(t)', service: 4}")).contains("follows its");
  }

  @Test
  void growthThatOnlySomeRunsShareIsNotClaimedOfAll() {
    String model =
        """
        {until: 120, variables: {seen: {initial: 0, rate: (length(db) - seen) / 2}},
         queues: {db: {arrivals: 4, service: 8 / (1 + (seen / %s) ^ 2), initial: %s}}}
        """;
    Options options = Fixtures.by(Method.SIMULATION).runs(400);
    assertThat(flat(Network.parse(model.formatted(10, 0)).run(options)))
        .contains("db stays calm in most runs, but tips over in some. Over all runs it grows");
    assertThat(flat(Network.parse(model.formatted(10, 100)).run(options)))
        .contains("db does not recover");
  }

  private static String flat(Run run) {
    return run.summary().replaceAll("\\s+", " ");
  }
}
