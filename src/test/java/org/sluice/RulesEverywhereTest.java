package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sluice.cli.Cli;
import org.sluice.internal.model.Schedule;

/** A rule has no value without a state, so nothing may ask it for one. */
class RulesEverywhereTest {
  static Stream<String> models() {
    return Stream.of(
        """
        queues:
          a: {arrivals: 2 * k / (1 + length(b) / 9), service: 2 + 1 / (1 + length(b)), capacity: 5, next: {b: 0.5 / (1 + length(b))}, abandon: 0.1, target: {wait: 1}}
          b: {service: 3 + 1 / (1 + length(b)), capacity: 4, servers: 2}
        transitions: {t: {take: {a: 1, b: 1}, rate: length(a) / 5}}
        dispatchers: {d: {arrivals: 1 / (1 + length(a)), random: {a: 0.5, b: 0.5}}}
        signals: [{to: b, rate: length(a) / 9}]
        journeys: {j: {from: a}}
        """,
        """
        queues:
          a: {arrivals: k * 2 / (1 + length(b)), service: 3 / (1 + length(a) / 30), servers: 2, capacity: 4, next: b}
          b: {service: 3 / (1 + length(a) / 30), capacity: 2, when_full: block, abandon: 0.2}
          p: {arrivals: 0.5, service: 1 + 1 / (1 + length(p)), capacity: 2}
          q: {arrivals: 0.5 / (1 + n), service: 2, capacity: 2}
        groups: {g: {queues: [p, q], servers: 2, order: priority}}
        """,
        """
        start: steady
        queues:
          a: {arrivals: k * (2 + sin(t)) / (1 + length(b) / 9), service: 3 + v, servers: 1 + (length(a) > 2), next: b, abandon: 0.2}
          b: {service: 5 / (1 + length(a) / 30), capacity: 6, deadline: 3, smoothing: 0}
        variables: {v: {initial: 1, rate: length(a) / 5 - v}}
        journeys: {j: {from: a}}
        """,
        """
        queues:
          a: {arrivals: k / (1 + n / 9), service: 2 + 1 / (1 + length(a))}
        """);
  }

  @ParameterizedTest
  @MethodSource("models")
  @Tag("slow")
  void everyCommandAnswersOrRefuses(String yaml, @TempDir Path folder) {
    Path model = Fixtures.write(folder, "m.yaml", "until: 4\nparameters: {k: 1}\n" + yaml);
    assertThat(Cli.run("check", model).err()).isEmpty();
    for (String command :
        List.of(
            "run --method simulation --waits --runs 8 --overwrite --out " + folder.resolve("out"),
            "run --method fluid --waits",
            "run --method exact --waits",
            "steady",
            "structure",
            "equations",
            "bounds --range k=0.99:1",
            "staff --queue a --every 2 --goal wait<1 --method fluid")) {
      List<Object> arguments = new ArrayList<>(List.of(command.split(" ", -1)));
      arguments.addAll(1, List.of(model, "--debug"));
      Cli call = Cli.run(arguments.toArray());
      assertThat(call.status()).as("%s: %s", command, call.err()).isIn(0, 2);
    }
  }

  /** The rule is 8 at any state that matters, and 1 at the nominal length of 1. */
  @Test
  void theWaitsOfTheChainUseTheRateThatTheRuleReallyHas() {
    String yaml =
        "{until: 30, queues: {b: {initial: 5}, a: {arrivals: 4, capacity: 25, service: RATE}}}";
    double[] waits =
        Stream.of("8", "1 + 7 * (length(b) > 3)")
            .mapToDouble(
                rate ->
                    Fixtures.queue(
                            yaml.replace("RATE", rate), "a", Fixtures.by(Method.EXACT).waits())
                        .total("wait"))
            .toArray();
    assertThat(waits[1]).isCloseTo(waits[0], withinPercentage(2));
  }

  @Test
  void theFluidsBusyServersFollowThePresentRateOfService() {
    String yaml =
        """
        until: 60
        queues:
          a: {arrivals: 30, servers: 4, abandon: 2, service: RATE}
          b: {arrivals: busy_servers(a), servers: 1000, service: 1}
        """;
    for (String rate : new String[] {"8", "1 + 7 * (t > 1)", "8 + 0.000001 * busy_servers(a)"}) {
      Run run = Network.parse(yaml.replace("RATE", rate)).run(Fixtures.by(Method.FLUID));
      double[] served = run.queue("a").series("throughput");
      // Little's law for the servers of a, whose number b holds once it has settled.
      assertThat(run.queue("b").finalMean())
          .as(rate)
          .isCloseTo(served[served.length - 1] / 8, withinPercentage(0.01));
    }
  }

  @Test
  void onlyTheNominalFormHasAValueOfItsOwn() {
    Schedule rule =
        Fixtures.compile("queues: {a: {arrivals: 6 * t / (1 + n)}}").model().queue(0).arrivals();
    assertThatThrownBy(() -> rule.at(2)).isInstanceOf(IllegalStateException.class);
    assertThat(rule.nominal().at(2)).isEqualTo(6);
  }
}
