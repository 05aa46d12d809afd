package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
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

  static IntStream seeds() {
    return Fixtures.seeds(0, 100);
  }

  /** Each place holds a constant or a rule of any reading, among features chosen at random. */
  private static String randomRules(int seed) {
    Random random = new Random(seed);
    Function<List<String>, String> any = from -> from.get(random.nextInt(from.size()));
    Supplier<String> reading =
        () ->
            any.apply(List.of("length", "waiting", "servers", "busy_servers"))
                + any.apply(List.of("(a)", "(b)"));
    Supplier<String> factor =
        () -> any.apply(List.of("1", "1 / (1 + v / 9)", "1 / (1 + " + reading.get() + " / 9)"));
    Supplier<String> servers =
        () -> any.apply(List.of("1", "2", "1 + (length(a) > 2)", "1 + floor(v)"));
    Supplier<String> feature =
        () ->
            any.apply(
                List.of(
                    "",
                    "",
                    ", abandon: 0.3",
                    ", capacity: 5",
                    ", capacity: 5, when_full: block",
                    ", deadline: 2",
                    ", smoothing: 0",
                    ", target: {wait: 1}"));
    boolean pooled = random.nextInt(4) == 0;
    Supplier<String> rest = () -> (pooled ? "" : ", servers: " + servers.get()) + feature.get();
    return String.join(
        "\n",
        "until: 3",
        "queues:",
        "  a: {arrivals: 2 * %s, service: 3 * %s, next: {b: 0.5 * %s}%s}"
            .formatted(factor.get(), factor.get(), factor.get(), rest.get()),
        "  b: {service: 3 * %s%s}".formatted(factor.get(), rest.get()),
        pooled
            ? "groups: {g: {queues: [a, b], servers: %s%s}}"
                .formatted(servers.get(), any.apply(List.of("", ", order: priority")))
            : "",
        any.apply(
                List.of(
                    "variables: {v: {initial: 1, max: 2, every: 0.5, set: %s / 2}}",
                    "variables: {v: {initial: 1, max: 2, rate: %s / 2 - v}}"))
            .replace("%s", reading.get()),
        any.apply(
                List.of(
                    "journeys: {j: {from: a}}",
                    "clients: {c: {arrivals: 1 * %s, to: a, timeout: 1, attempts: 2}}",
                    "signals: [{to: b, rate: 0.3 * %s}]",
                    "transitions: {t: {take: {a: 1}, rate: 0.3 * %s}}",
                    "dispatchers: {d: {arrivals: 1 * %s, shortest: [a, b]}}"))
            .replace("%s", factor.get()));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anyReadingServesInAnyPlace(int seed, @TempDir Path folder) {
    String yaml = randomRules(seed);
    Path model = Fixtures.write(folder, "m.yaml", yaml);
    assertThat(Cli.run("check", model, "--debug").err()).as(yaml).isEmpty();
    for (String method : List.of("simulation", "fluid")) {
      Cli call =
          Cli.run(
              "run", model, "--method", method, "--waits", "--runs", 4, "--points", 5, "--debug");
      // Only the fluid may refuse, and it must say that it does.
      if (method.equals("simulation") || !call.err().contains("support")) {
        assertThat(call.status()).as("%s%n%s: %s", yaml, method, call.err()).isZero();
      }
    }
    for (String command : List.of("structure", "equations")) {
      Cli call = Cli.run(command, model, "--debug");
      assertThat(call.status()).as("%s%n%s: %s", yaml, command, call.err()).isIn(0, 2);
    }
  }

  @Test
  void steadyFiguresUseTheRulesValuesInEachState() {
    SteadyState chain =
        Network.parse(
                """
                queues:
                  a: {arrivals: 2, service: 1, capacity: 6}
                  b: {service: 9}
                transitions: {t: {take: {a: 1}, rate: length(a) / 4, outcomes: [{put: {b: 1}}]}}
                """)
            .steady();
    assertThat((Double) Fixtures.at(Fixtures.json(chain.json()), "transitions.t.rate"))
        .isCloseTo(chain.throughput("b"), withinPercentage(1e-4));
    SteadyState fluid =
        Network.parse(
                """
                queues: {a: {arrivals: 2, service: v, abandon: 1}}
                variables: {v: {initial: 1, rate: 4 - v}}
                """)
            .steady();
    assertThat(fluid.busy("a")).isCloseTo(fluid.throughput("a") / 4, withinPercentage(0.01));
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
