package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sluice.cli.Cli;

class StaffingTest {
  private static final String DAY =
      """
      time_unit: min
      clock: '08:00'
      until: 90
      queues:
        a: {arrivals: {steps: {0: 1, 30: 3, 60: 0.5}}, service: 1 / 6min, KEYS}
      """;

  @TempDir Path folder;

  private static String steps(int[] servers) {
    return IntStream.range(0, servers.length)
        .mapToObj(k -> 30 * k + ": " + servers[k])
        .collect(Collectors.joining(", ", "servers: {steps: {", "}}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          abandon: 0.2, target: {wait: 20s} | service_level >= 80% | service_level | 0.8 | 1
          target: {stay: 15} | service_level >= 0.8 | service_level | 0.8 | 1
          capacity: 40 | wait <= 30s | wait | 0.5 | -1
          """)
  void thePlanMeetsTheGoalAndNoIntervalCanSpareAServer(
      String keys, String goal, String measure, double limit, int sign) {
    int[] plan =
        Network.parse(DAY.replace("KEYS", keys))
            .staff(Options.defaults().every(30), "a", goal)
            .servers()
            .orElseThrow();
    Predicate<int[]> meets =
        servers ->
            DoubleStream.of(
                    Network.parse(DAY.replace("KEYS", keys + ", " + steps(servers)))
                        .run(Fixtures.by(Method.EXACT).every(30))
                        .queue("a")
                        .intervals(measure))
                .allMatch(value -> sign * (value - limit) >= 0);
    assertThat(meets).accepts(plan);
    for (int k = 0; k < plan.length; k++) {
      int[] fewer = plan.clone();
      fewer[k]--;
      assertThat(meets).rejects(fewer);
    }
  }

  /**
   * Erlang C: 14 agents answer 88.8% of 100 three-minute calls a half hour within 20 seconds, and
   * 13 answer 79.6%.
   */
  @Test
  void atRestBothPlansAreErlangs() {
    Staffing staffing =
        Network.load(Fixtures.REFERENCE.resolve("waiting/erlang-c.yaml"))
            .staff(Options.defaults(), "agents", "service_level >= 0.8");
    assertThat(staffing.servers().orElseThrow()).containsExactly(14);
    assertThat(staffing.erlang("servers")).containsExactly(14);
    assertThat(staffing.intervals("service_level")[0]).isCloseTo(0.88835, within(1e-4));
  }

  @Test
  void aQueueInsideANetworkIsCheckedOnTheWholeOfIt() {
    String keys =
        "servers: 12, next: b}\n"
            + "  b: {service_time: {deterministic: 3}, patience: {deterministic: 2}, shift_end:"
            + " finish, target: {wait: 1}, SERVERS";
    Staffing staffing =
        Network.parse(DAY.replace("KEYS", keys.replace(", SERVERS", "")))
            .staff(Options.defaults().every(30).runs(300), "b", "service_level >= 0.9");
    int[] plan = staffing.servers().orElseThrow();
    Function<int[], double[]> levels =
        servers ->
            Network.parse(DAY.replace("KEYS", keys.replace("SERVERS", steps(servers))))
                .run(Fixtures.by(Method.SIMULATION).runs(2000).seed(9).every(30))
                .queue("b")
                .intervals("service_level");
    assertThat(DoubleStream.of(levels.apply(plan)).min().orElseThrow()).isGreaterThan(0.89);
    assertThat(
            DoubleStream.of(levels.apply(IntStream.of(plan).map(count -> count - 1).toArray()))
                .max()
                .orElseThrow())
        .isLessThan(0.91);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          target: {stay: 3} | service_level >= 0.8 | No plan can meet the goal
          capacity: 5, target: {wait: 1} | service_level >= 0.9 | No plan can meet the goal
          target: {wait: 1} | service_level >= 0.8 and servers <= 10 | breaks servers <= 10
          """)
  void aGoalThatCannotBeMetIsSaidToBe(String keys, String goal, String words) {
    Staffing staffing =
        Network.parse(DAY.replace("KEYS", keys)).staff(Options.defaults().every(30), "a", goal);
    assertThat(staffing.servers()).isEmpty();
    assertThat(staffing.summary().replaceAll("\\s+", " ")).contains(words);
  }

  @Test
  void thePlanAndItsWorkbookCanBeReadBack() {
    String keys = "abandon: 0.2, target: {wait: 20s}";
    Object plan =
        Cli.run(
                "staff",
                Fixtures.write(folder, "m.yaml", DAY.replace("KEYS", keys)),
                "--queue",
                "a",
                "--every",
                "30min",
                "--goal",
                "abandonment <= 2%",
                "--out",
                folder,
                "--json")
            .json();
    for (String file : List.of("staffing.csv", "staffing.xlsx")) {
      Run run =
          Network.load(
                  Fixtures.write(
                      folder,
                      "n.yaml",
                      DAY.replace("KEYS", keys + ", servers: {file: " + file + ", holds: rates}")))
              .run(Fixtures.by(Method.MARGINAL).every(30));
      assertThat(run.queue("a").intervals("servers"))
          .containsExactly(Fixtures.numbers(Fixtures.at(plan, "plan.a.servers")));
      assertThat(run.queue("a").intervals("abandonment")[1] / 90).isBetween(0.01, 0.02);
      assertThat(run.warnings()).isEmpty();
    }
  }

  @Test
  void anIntervalInWhichNobodyArrivesAsksForNothingAndSaysWhoIsLeft() {
    Staffing plan =
        Network.parse(
                "{until: 30, queues: {a: {arrivals: {steps: {0: 4, 10: 0, 20: 2}}, service: 1,"
                    + " abandon: 1, target: {wait: 0.2}}}}")
            .staff(Options.defaults().every(10), "a", "service_level >= 0.8 and abandonment <= 5%");
    assertThat(plan.servers().orElseThrow()[1]).isZero();
    assertThat(plan.intervals("service_level")[1]).isNaN();
    assertThat(plan.warnings()).anyMatch(warning -> warning.contains("still there"));
  }
}
