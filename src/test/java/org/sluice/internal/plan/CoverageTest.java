package org.sluice.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.sluice.Fixtures;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;

/**
 * How often the default planner's bounds and margins hold. The models are small enough for the
 * exact chain to give the truth, and the planner is denied it. Two in three get a fraction of the
 * usual runs, as a busy system does.
 */
class CoverageTest {
  private static final int MODELS = Integer.getInteger("models", 240);
  private static final double[] BUDGETS = {1, 0.1, 0.01};
  private static final List<String> NAMES =
      List.of(
          "peak",
          "peak_time",
          "final",
          "steady",
          "overshoot",
          "settling_time",
          "arrivals",
          "throughput",
          "loss",
          "abandonment",
          "peak_delay",
          "wait",
          "stay",
          "service_level");

  /**
   * By what is tallied: how many held, how many there were, and the sum of their margins over their
   * scales.
   */
  private final Map<String, double[]> tallies = new TreeMap<>();

  @Test
  @Tag("slow")
  @Timeout(value = 20, unit = TimeUnit.MINUTES)
  void boundsAndMarginsHoldAsOftenAsTheySay() {
    for (int seed = 0; seed < MODELS; seed++) {
      Compiled compiled = Fixtures.compile(model(seed));
      Effort run = Effort.RUN.times(BUDGETS[seed % BUDGETS.length]);
      Analysis found =
          Analysis.of(
              compiled,
              request(
                  seed,
                  List.of(),
                  new Effort(run.purpose(), 0, run.ode(), run.usual(), run.most(), run.target())));
      if (found.accuracy().basis() != Accuracy.Ground.EXACT) {
        compare(found, Analysis.of(compiled, request(seed, List.of(MethodId.EXACT), run)));
      }
    }
    tallies.forEach(
        (name, own) ->
            System.out.printf(
                "%-28s %5.0f of %5.0f  %5.1f%%  mean margin %5.1f%%%n",
                name, own[0], own[1], 100 * own[0] / own[1], 100 * own[2] / own[1]));
    assertThat(tallies.get("leader bound")[1]).isGreaterThanOrEqualTo(200);
    assertThat(tallies)
        .allSatisfy(
            (name, own) -> assertThat(own[0] / own[1]).as(name).isGreaterThanOrEqualTo(0.93));
  }

  private void compare(Analysis found, Analysis truth) {
    Map<String, Solution> answers =
        Map.of("leader", found.best(), "simulation", found.by(MethodId.SIMULATION).orElseThrow());
    answers.forEach(
        (role, own) -> {
          double error =
              IntStream.range(0, found.size())
                  .mapToDouble(
                      k ->
                          Checks.curveDistance(
                              found.problem(), own.trajectory(), truth.best().trajectory(), k))
                  .max()
                  .orElseThrow();
          tally(role + " bound", error, own.accuracy().error(), 1);
          for (int k = 0; k < found.size(); k++) {
            for (String name : NAMES) {
              Statistic statistic = Statistic.ofQueue(k, name);
              double value = statistic.in(truth.best().trajectory());
              double margin = found.margin(own, statistic);
              // A figure that is exact, or that is 0 for want of the feature, would only flatter
              // the count.
              boolean trivial =
                  (value == 0 && !name.matches("overshoot|.*time"))
                      || (name.equals("steady") && found.problem().longRun().firm());
              if (!trivial
                  && !Double.isNaN(margin)
                  && truth.margin(statistic) <= 0.01 * value + 1e-3) {
                tally(
                    role + " " + name,
                    Math.abs(statistic.in(own.trajectory()) - value),
                    margin + truth.margin(statistic),
                    statistic.scale(truth.best().trajectory(), found.problem().until()));
              }
            }
          }
        });
  }

  private void tally(String name, double error, double margin, double scale) {
    double[] own = tallies.computeIfAbsent(name, key -> new double[3]);
    own[0] += error <= margin + 1e-4 * scale ? 1 : 0;
    own[1]++;
    own[2] += Math.min(1, margin / scale);
  }

  private static Request request(int seed, List<MethodId> methods, Effort effort) {
    Settings settings = Settings.rough(Tolerance.DEFAULT).lean(true).withSeed(seed).withThreads(2);
    return new Request(
        methods, Double.NaN, 201, List.of(), settings, false, "auto", Double.NaN, effort);
  }

  /**
   * Three queues of limited room in a line, with a shock, and something that ties them together.
   */
  private static String model(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Function<List<String>, String> pick = choices -> choices.get(random.nextInt(choices.size()));
    StringBuilder yaml =
        new StringBuilder("until: " + pick.apply(List.of("15", "30", "60")) + "\nqueues:\n");
    String arrivals =
        pick.apply(
            List.of(
                "2",
                "2 + 4 * pulse(2, 5)",
                "1 + 1.2 * step(3)",
                "2 + 1.5 * sin(t)",
                "'4 / (1 + length(q2))'"));
    for (int i = 0; i < 3; i++) {
      int servers = 1 + random.nextInt(3);
      yaml.append(
              "  q%s: {service: %s, servers: %s, capacity: %s"
                  .formatted(
                      i,
                      2 / random.nextDouble(0.5, 0.9) / servers,
                      servers,
                      6 + random.nextInt(10)))
          .append(
              i == 0
                  ? ", arrivals: '"
                      + arrivals.replace("'", "")
                      + "'"
                      + pick.apply(List.of("", ", initial: 6"))
                  : "")
          .append(
              i < 2
                  ? ", next: {q%s: 0.9}".formatted(i + 1)
                  : pick.apply(List.of("", ", next: {q0: 0.2}")))
          .append(pick.apply(List.of("", "", ", abandon: 0.3", i > 0 ? ", when_full: block" : "")))
          .append(seed % 4 == 0 ? ", target: {wait: 0.5}}\n" : "}\n");
    }
    return yaml
        + pick.apply(
            List.of(
                "",
                "",
                "signals: [{from: q2, to: q0, p: 0.6}]",
                "signals: [{to: q1, rate: 0.2, batch: {3: 1}}]",
                "dispatchers: {d: {arrivals: 0.5, shortest: [q1, q2]}}"));
  }
}
