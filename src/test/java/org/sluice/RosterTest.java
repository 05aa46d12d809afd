package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RosterTest {
  private static final String GOAL = "service_level >= 0.8";
  private static final Options HOURLY = Options.defaults().every(60);
  private static final String DAY =
      """
      time_unit: min
      clock: '08:00'
      until: 4h
      queues:
        a: {arrivals: {steps: {0: 0.3, 60: 1, 120: 0.5, 180: 0.7}}, service: 1 / 4min, abandon: 0.3, target: {wait: 20s}, servers: 1}
      """;

  @TempDir Path folder;

  private static String steps(int every, int... servers) {
    return IntStream.range(0, servers.length)
        .mapToObj(k -> every * k + ": " + servers[k])
        .collect(Collectors.joining(", ", "servers: {steps: {", "}}"));
  }

  private static boolean meets(int... servers) {
    Run run =
        Network.parse(DAY.replace("servers: 1", steps(60, servers)))
            .run(Fixtures.by(Method.MARGINAL).every(60));
    return DoubleStream.of(run.queue("a").intervals("service_level"))
        .allMatch(level -> level >= 0.8);
  }

  @Test
  void noRosterWithAShiftFewerMeetsTheGoal() {
    Staffing plan = Network.parse(DAY).staff(HOURLY.shifts(120), "a", GOAL);
    assertThat(meets(plan.servers().orElseThrow())).isTrue();
    int fewer = plan.roster().stream().mapToInt(Staffing.Crew::count).sum() - 1;
    for (int early = 1; early < fewer; early++) {
      for (int late = 1; early + late <= fewer; late++) {
        assertThat(meets(early, fewer - late, fewer - early, late)).isFalse();
      }
    }
  }

  @Test
  void aModelsShiftsKeepTheirStartsBreaksAndCosts() {
    String shifts =
        """
        shifts:
          long: {length: 4h, break: {length: 1h, after: 2h}, cost: 10}
          short: {length: 1h, starts: ['09:00', '10:00'], cost: 6}
        """;
    Staffing plan = Network.parse(DAY + shifts).staff(HOURLY, "a", GOAL);
    int[] servers = new int[4];
    for (Staffing.Crew crew : plan.roster()) {
      boolean whole = crew.shift().equals("long");
      assertThat(crew.start()).isIn(whole ? List.of(0.0) : List.of(60.0, 120.0));
      assertThat(crew.cost()).isEqualTo(crew.count() * (whole ? 10.0 : 6.0));
      (whole ? IntStream.of(0, 1, 3) : IntStream.of((int) crew.start() / 60))
          .forEach(k -> servers[k] += crew.count());
    }
    assertThat(plan.servers().orElseThrow()).containsExactly(servers);
    assertThat(meets(servers)).isTrue();
  }

  @Test
  void anIntervalThatNoShiftReachesIsNamed() {
    Staffing plan =
        Network.parse(DAY + "shifts: [{length: 3h, starts: '08:00'}]").staff(HOURLY, "a", GOAL);
    assertThat(plan.servers()).isEmpty();
    assertThat(plan.summary()).contains("from 11:00");
  }

  @Test
  void aCapThatShiftsCannotKeepIsNotMet() {
    assertThat(Network.parse(DAY).staff(HOURLY, "a", GOAL + " and occupancy >= 0.3").servers())
        .isPresent();
    assertThat(
            Network.parse(DAY)
                .staff(HOURLY.shifts(240), "a", GOAL + " and occupancy >= 0.3")
                .servers())
        .isEmpty();
  }

  @Test
  void aShiftOffTheGridIsRefused() {
    assertThatThrownBy(() -> Network.parse(DAY).staff(HOURLY.shifts(90), "a", GOAL))
        .hasMessageContaining("whole intervals");
  }

  @Test
  void aTraceGivesTheEndAndClosedHoursAreLeftOut() {
    Fixtures.write(folder, "calls.csv", "time,calls\n08:00,30\n09:00,0\n10:00,0\n11:00,40\n");
    Path model =
        Fixtures.write(
            folder,
            "model.yaml",
            "time_unit: min\n"
                + "queues: {a: {arrivals: {file: calls.csv, holds: counts}, service: 0.25, abandon:"
                + " 0.3, target: {wait: 20s}}}");
    Staffing plan = Network.load(model).staff(HOURLY, "a", GOAL);
    assertThat(plan.intervals("end")).containsExactly(60, 120, 180, 240);
    assertThat(plan.summary()).contains("  11:00").doesNotContain("  10:00");
  }

  /** Two like classes, served in order of arrival, are one queue. */
  @Test
  void aGroupNeedsWhatItsCustomersWouldInOneQueue() {
    String keys = "service: 0.5, abandon: 0.3, target: {wait: 0.3}";
    Options options = Options.defaults().every(20);
    int[] one =
        Network.parse("until: 40\nqueues: {a: {arrivals: 2 + 2 * step(20), %s}}".formatted(keys))
            .staff(options, "a", GOAL)
            .servers()
            .orElseThrow();
    Network both =
        Network.parse(
            """
            until: 40
            queues: {a: {arrivals: 1, %s}, b: {arrivals: 1 + 2 * step(20), %s}}
            groups: {pool: {queues: [a, b], servers: 1, order: fcfs}}
            """
                .formatted(keys, keys));
    assertThat(
            both.staff(options.methods(Method.SIMULATION).runs(3000), "pool", GOAL)
                .servers()
                .orElseThrow())
        .containsExactly(one);
    assertThatThrownBy(() -> both.staff(options, "a", GOAL)).hasMessageContaining("--queue pool");
  }

  @Test
  void aGoalOnAJourneyTakesTheFewestServersThatMeetIt() {
    String line =
        """
        until: 30
        queues: {a: {arrivals: 4, service: 6, next: b}, b: {service: 1, servers: 1}}
        journeys: {trip: {from: a, target: 3}}
        """;
    Options options = Fixtures.by(Method.SIMULATION).runs(1500);
    int servers =
        Network.parse(line)
            .staff(options, "b", "trip.service_level >= 0.8")
            .servers()
            .orElseThrow()[0];
    IntToDoubleFunction level =
        count ->
            Network.parse(line.replace("servers: 1", "servers: " + count))
                .run(options.seed(7))
                .journey("trip")
                .total("service_level");
    assertThat(level.applyAsDouble(servers)).isGreaterThan(0.8);
    assertThat(level.applyAsDouble(servers - 1)).isLessThan(0.8);
  }
}
