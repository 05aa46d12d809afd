package org.sluice.internal.study.compare;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
public record SideBySide(Map<String, Analysis> runs, List<RankingCriterion> criteria) {
  private static final int MAX_SCENARIOS = 8;

  public static SideBySide of(Map<String, Compiled> scenarios, Request asked) {
    if (scenarios.size() < 2) {
      throw new Failure(DynamicsFault.Request.TOO_FEW_SCENARIOS);
    }
    if (scenarios.size() > MAX_SCENARIOS) {
      throw new Failure(DynamicsFault.Request.TOO_MANY_SCENARIOS);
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
      // Where Sluice chooses, each scenario has the runs that it can afford, and shares the first.
      if (asked.methods().equals(List.of(MethodId.SIMULATION)) && Double.isNaN(asked.accuracy())) {
        settings = run.pinned();
      }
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
    return runs.keySet().stream().sorted(this::compare).toList();
  }

  private int compare(String a, String b) {
    RankingCriterion by = between(a, b);
    int order = Double.compare(by.in(run(a)), by.in(run(b)));
    return !by.parts(run(a), run(b)) ? 0 : by.fraction() ? -order : order;
  }

  /** What the best is compared with: the baseline or, if that is the best, the next. */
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
            criteria.stream().filter(by -> by.parts(run(a), run(b))), criteria.stream())
        .findFirst()
        .orElse(RankingCriterion.PEAK);
  }

  /**
   * Whether two differ by more than the error of the runs. Unchecked runs are taken at their word.
   */
  public boolean distinct(String a, String b) {
    RankingCriterion by = between(a, b);
    double difference = Math.abs(by.in(run(a)) - by.in(run(b)));
    return by.parts(run(a), run(b))
        && !(difference <= Math.hypot(by.error(run(a)), by.error(run(b))));
  }

  /**
   * A queue of the best that is still rising at the end, and is by then longer than its rival's.
   */
  public Optional<String> stillRising() {
    Analysis best = run(ranking().get(0));
    Analysis rival = run(rival());
    for (int k = 0; k < best.size(); k++) {
      double last = best.measures().last()[k];
      int other = rival.place(best.name(k));
      if (best.fate(k) != Analysis.Fate.SETTLED
          && best.fate(k) != Analysis.Fate.COUNTER
          && last > 0.99 * best.measures().peak()[k]
          && other >= 0
          && last > 1 + 1.1 * rival.measures().last()[other]) {
        return Optional.of(best.name(k));
      }
    }
    return Optional.empty();
  }

  /** The queues that most scenarios have and whose peaks differ most, in the models' order. */
  public List<String> queues(int most) {
    Map<String, DoubleSummaryStatistics> peaks = new LinkedHashMap<>();
    for (Analysis run : runs.values()) {
      for (int k = 0; k < run.size(); k++) {
        peaks
            .computeIfAbsent(run.name(k), name -> new DoubleSummaryStatistics())
            .accept(run.measures().peak()[k]);
      }
    }
    Comparator<DoubleSummaryStatistics> order =
        Comparator.<DoubleSummaryStatistics>comparingLong(peak -> -peak.getCount())
            .thenComparingDouble(peak -> peak.getMin() - peak.getMax());
    List<String> chosen =
        peaks.entrySet().stream()
            .sorted(Map.Entry.comparingByValue(order))
            .limit(most)
            .map(Map.Entry::getKey)
            .toList();
    return peaks.keySet().stream().filter(chosen::contains).toList();
  }
}
