package org.sluice.internal.study.compare;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.Horizon;
import org.sluice.internal.longrun.SteadyStart;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.structure.DynamicsFault;

/**
 * Runs of several scenarios over the same time, and with the same random numbers. The first is the
 * baseline.
 */
public record SideBySide(Map<String, Analysis> runs, List<RankingCriterion> yardsticks) {
  private static final int MAXIMUM = 8;

  public static SideBySide of(Map<String, Compiled> scenarios, Request asked) {
    if (scenarios.size() < 2 || scenarios.size() > MAXIMUM) {
      throw new Failure(
          scenarios.size() < 2
              ? DynamicsFault.Request.TOO_FEW_SCENARIOS
              : DynamicsFault.Request.TOO_MANY_SCENARIOS);
    }
    if (scenarios.values().stream().map(compiled -> compiled.model().timeUnit()).distinct().count()
        > 1) {
      throw new Failure(DynamicsFault.Request.UNITS_DIFFER);
    }
    double until =
        Double.isNaN(asked.until())
            ? scenarios.values().stream().mapToDouble(SideBySide::end).max().orElseThrow()
            : asked.until();
    Map<String, Analysis> runs = new LinkedHashMap<>();
    Settings settings = asked.settings();
    for (Map.Entry<String, Compiled> scenario : scenarios.entrySet()) {
      Analysis run = Analysis.of(scenario.getValue(), asked.with(until, settings));
      // Where Sluice chooses, each scenario has the runs that it can afford, of which the first are
      // shared.
      settings =
          asked.methods().equals(List.of(MethodId.SIMULATION)) && Double.isNaN(asked.accuracy())
              ? run.pinned()
              : settings;
      runs.put(scenario.getKey(), run);
    }
    return new SideBySide(runs, RankingCriterion.of(runs.values()));
  }

  private static double end(Compiled compiled) {
    return Double.isNaN(compiled.model().until())
        ? Horizon.pick(compiled, SteadyStart.of(compiled, Depth.RUN, new ArrayList<>()))
        : compiled.model().until();
  }

  public Analysis run(String name) {
    return requireNonNull(runs.get(name));
  }

  public String baseline() {
    return runs.keySet().iterator().next();
  }

  /** The names, the best first. */
  public List<String> ranking() {
    return runs.keySet().stream()
        .sorted(
            (a, b) -> {
              RankingCriterion by = between(a, b);
              return by.parts(run(a), run(b))
                  ? (by.share() ? -1 : 1) * Double.compare(by.in(run(a)), by.in(run(b)))
                  : 0;
            })
        .toList();
  }

  /** What the best is held against: the baseline or, if that is the best, the next. */
  public String rival() {
    List<String> ranking = ranking();
    return ranking.get(0).equals(baseline()) ? ranking.get(1) : baseline();
  }

  /** What decides between the best and its rival. */
  public RankingCriterion criterion() {
    return between(ranking().get(0), rival());
  }

  private RankingCriterion between(String a, String b) {
    return Stream.concat(
            yardsticks.stream().filter(by -> by.parts(run(a), run(b))), yardsticks.stream())
        .findFirst()
        .orElse(RankingCriterion.PEAK);
  }

  /**
   * Whether two differ by more than the error of the runs. Unchecked runs are taken at their word.
   */
  public boolean distinct(String a, String b) {
    RankingCriterion by = between(a, b);
    double gap = Math.abs(by.in(run(a)) - by.in(run(b)));
    return by.parts(run(a), run(b)) && !(gap <= Math.hypot(by.doubt(run(a)), by.doubt(run(b))));
  }

  /**
   * A queue of the best that is still rising at the end, and is by then longer than its rival's.
   */
  public Optional<String> stillRising() {
    Analysis best = run(ranking().get(0));
    Analysis rival = run(rival());
    return IntStream.range(0, best.size())
        .filter(k -> best.fate(k) != Analysis.Fate.SETTLED && best.fate(k) != Analysis.Fate.COUNTER)
        .filter(k -> best.measures().last()[k] > 0.99 * best.measures().peak()[k])
        .filter(
            k -> {
              int other = place(rival, best.name(k));
              return other >= 0
                  && best.measures().last()[k] > 1 + 1.1 * rival.measures().last()[other];
            })
        .mapToObj(best::name)
        .findFirst();
  }

  /** The queues that every scenario has, those whose peaks differ most first. */
  public List<String> queues(int most) {
    Map<String, DoubleSummaryStatistics> peaks = new LinkedHashMap<>();
    runs.values()
        .forEach(
            run ->
                IntStream.range(0, run.size())
                    .forEach(
                        k ->
                            peaks
                                .computeIfAbsent(run.name(k), name -> new DoubleSummaryStatistics())
                                .accept(run.measures().peak()[k])));
    Set<String> chosen =
        peaks.entrySet().stream()
            .sorted(
                Comparator.<Map.Entry<String, DoubleSummaryStatistics>>comparingLong(
                        queue -> -queue.getValue().getCount())
                    .thenComparingDouble(
                        queue -> queue.getValue().getMin() - queue.getValue().getMax()))
            .limit(most)
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet());
    return peaks.keySet().stream().filter(chosen::contains).toList();
  }

  /** A queue's place among a run's reported ones, or -1. */
  public static int place(Analysis run, String queue) {
    return run.model().names(run.problem().reported()).indexOf(queue);
  }
}
