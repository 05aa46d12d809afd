package org.sluice.internal.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sluice.Fixtures;
import org.sluice.Network;
import org.sluice.error.InputException;

class ModelErrorsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          queues: {a: {servce: 1}}                                   | model:1:14: unknown key 'servce' in queue 'a'; did you mean 'service'?
          queues: {a: {service: -7}}                                 | model:1:23: service is -7; it must be 0 or more
          queues: {a: {service: 1/0}}                                | must be finite
          queues: {a: {service: .nan}}                               | must be finite
          queues: {a: {service: 1, SERVICE: 2}}                      | appears twice
          queues: {a: {}, a: {}}                                     | defined twice
          queues: {a: {service: min(1, 2)}}                          | needs quotes: write service: 'min(1,2)'
          queues: {a: {service: 0,5}}                                | needs quotes
          queues: {a: {service: '1,234'}}                            | is ambiguous
          queues: {a: {next: {a: 1.5}}}                              | from 0 to 1
          {queues: {a: {next: a}}, signals: [{from: a, to: a, p: .5}]} | sum to 1.5
          {parameters: {x: y, y: x}, queues: {a: {}}}                | circular parameters: x -> y -> x
          {format: 2, flux: 1}                                       | needs a newer Sluice
          queues: {a: {service: 1, service_time: {deterministic: 1}}} | conflicts with `service`
          queues: {a: {late: a}}                                     | needs `deadline`
          queues: {a: {when_full: skip}}                             | needs a `capacity`
          queues: {a: {initial: 5, capacity: 3}}                     | above the capacity
          queues: {a: {servers: 2.5}}                                | a whole number
          queues: {a: {initial: t}}                                  | may depend on t
          queues: {a: {speed: 2, signal_effect: speed}}              | at or below 1
          queues: {a: {speed: 3 - n}}                                | speed is -1 at n = 4
          {until: 20, queues: {a: {arrivals: 5 - t / 2}}}            | turns negative at t = 10
          {until: 20, queues: {a: {arrivals: 1 / (t - 7)^2}}}        | not a finite number at t = 7
          queues: {a: {arrivals: System.exit(1)}}                    | unknown function
          queues: {a: !!java.io.File {}}                             | has no meaning
          {queues: {a: {}}, signals: [{to: a, rate: 1, batch: 2, move: a}]} | conflicts with `batch`
          {queues: {a: {}}, signals: [{to: a}]}                      | needs `from` and `p`, or `rate`
          {queues: {a: {servers: 2}}, groups: {g: {queues: [a], servers: 1}}} | shares its servers
          queues: {a: [                                              | not valid YAML
          {queues: {a: {initial: 3}}, groups: {g: {queues: [a], capacity: 2}}} | more than its capacity of 2
          {queues: {a: {initial: 3}}, groups: {g: {queues: [a], limit: 2}}} | more than its limit of 2
          {queues: {a: {}}, groups: {g: {queues: [a], servers: 1, order: fcfs}}} | 'a' needs a service
          {queues: {a: {}, b: {}}, groups: {g: {queues: [a], servers: 1, weights: {b: 2}}}} | not in the group
          {queues: {a: {}}, groups: {g: {queues: [a]}}}              | group 'g' does nothing
          {queues: {a: {}}, groups: {g: {queues: [a], capacity: 2}}, signals: [{to: a, rate: 1, adder: 1}]} | an adder to 'a' conflicts
          {queues: {a: {balk: 0.5}}, transitions: {t: {rate: 1, outcomes: [{put: a}]}}} | conflicts with its `balk`
          {queues: {a: {}}, journeys: {j: {from: a}}}                | nobody does
          {queues: {a: {}}, dispatchers: {d: {random: a}}}           | or a routing that names it
          {queues: {a: {}}, dispatchers: {d: {arrivals: length(a), polling: {a: 1}}}} | conflicts with `polling`
          {queues: {a: {}}, clients: {a: {arrivals: 1, to: a, timeout: 1}}} | also the name of a queue
          {queues: {a: {capacity: 1}}, clients: {c: {arrivals: 1, to: a, timeout: 1, attempts: infinite}}} | without end
          {queues: {a: {servers: 1 + waiting(a)}}}                   | itself depends on servers
          {queues: {a: {servers: infinite, arrivals: servers(a)}}}   | which is infinite
          {queues: {a: {arrivals: length(b)}}}                       | unknown queue 'b' in arrivals
          {queues: {a: {}}, signals: [{to: a, rate: 1, move: {a: length(a) / 9}}]} | a signal's `move` cannot
          {queues: {a: {}}, signals: [{to: a, from: a}]}             | needs `p`
          {queues: {a: {}}, signals: [{to: a, rate: 1, batch: {1: 0.5}}]} | must sum to 1
          {queues: {a: {}}, variables: {v: {initial: 3, rate: 1, max: 2}}} | from `min` to `max`
          {queues: {a: {service_time: {coxian: [[1, 0.5]]}}}}        | going on must be 0
          {queues: {a: {service_time: {discrete: [[1, 0.5]]}}}}      | must sum to 1
          {queues: {a: {target: 3}}}                                 | needs `wait` or `stay`
          {queues: {a: {}}, scenarios: {s: {x: 1}}}                  | unknown parameter 'x' in scenario 's'
          {queues: {a: {}}, parameters: {x: 1}, ranges: {x: [2, 1]}} | must rise
          """)
  void aMistakeIsRefusedWithItsPlace(String yaml, String message) {
    assertThatThrownBy(() -> Network.parse(yaml))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("model:1:")
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1/2 | 0.5
          -2^2 | -4
          2^3^2 | 512
          2^-1 | 0.5
          8 - 3 - 2 | 3
          12 / 3 / 2 * 5 | 10
          MAX(1, 2, 3) + min(4, 5) | 7
          sqrt(abs(-16)) * cos(pi) | -4
          log(exp(2)) + sin(0) | 2
          2 * `peak load` + \u03bb | 17
          0,25 | 0.25
          """)
  void arithmeticIsRealAndFollowsTheUsualOrder(String expression, double value) {
    assertThat(
            Network.builder()
                .parameter("x", expression)
                .parameter("peak load", 7)
                .parameter("\u03bb", 3)
                .queue("a", queue -> {})
                .build()
                .parameters()
                .get("x"))
        .isCloseTo(value, within(1e-12));
  }

  @Test
  void eachLimitIsRefusedByName() throws IOException {
    String bomb =
        IntStream.range(1, 12)
            .mapToObj(k -> "a" + k + ": &a" + k + " [" + ("*a" + (k - 1) + ",").repeat(9) + "]\n")
            .collect(Collectors.joining("", "a0: &a0 x\n", ""));
    Map.of(
            bomb,
            "aliases expand",
            "[".repeat(100_000),
            "limit of 32",
            "queues: {a: {service: " + "1+".repeat(5000) + "1}}",
            "limit is 10,000",
            "queues: {a: {service: " + "(".repeat(201) + "1" + ")".repeat(201) + "}}",
            "limit of 200")
        .forEach(
            (yaml, message) ->
                assertThatThrownBy(() -> Network.parse(yaml))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(message));
    assertThat(
            Network.parse("queues: {a: {service: " + "(".repeat(200) + "1" + ")".repeat(200) + "}}")
                .queues())
        .containsExactly("a");
    assertThatThrownBy(
            () -> Network.load(Files.write(folder.resolve("big.yaml"), new byte[(32 << 20) + 1])))
        .hasMessageContaining("limit of 32 MB");
    Fixtures.write(folder, "q.csv", "name\n" + "q\n".repeat(5_000_001));
    assertThatThrownBy(
            () -> Network.load(Fixtures.write(folder, "m.yaml", "tables: {queues: q.csv}")))
        .hasMessageContaining("limit of 5,000,000");
  }

  @Test
  void tableProblemsAreAllReportedAtTheirCells() {
    Fixtures.write(folder, "q.csv", "name,service,colour\na,-1,\nb,2,\n");
    Fixtures.write(folder, "r.csv", "from,to,p\na,c,0.5\nb,a,2\n");
    assertThatThrownBy(
            () ->
                Network.load(
                    Fixtures.write(folder, "m.yaml", "tables: {queues: q.csv, routes: r.csv}")))
        .hasMessageContainingAll(
            "q.csv:1:3: unknown column",
            "q.csv:2:2: service is -1",
            "r.csv:2:2: unknown queue 'c'",
            "r.csv:3:3: p is 2");
  }
}
