package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.study.compare.RankingCriterion;
import org.sluice.internal.study.compare.SideBySide;
import org.sluice.internal.util.Words;

/** Which scenario is better and by how much, for a person. */
public record CompareText(SideBySide compared) {
  private static final int MAX_QUEUES = 4;

  public String title() {
    return compared.runs().values().stream().map(run -> run.model().name()).distinct().count() == 1
        ? Words.shorten(first().model().name(), 50) + ": " + compared.runs().size() + " scenarios"
        : compared.runs().size() + " scenarios";
  }

  private Analysis first() {
    return compared.run(compared.baseline());
  }

  public String text() {
    return Text.wrap(
            title() + ", until " + Units.of(first().model()).moment(first().problem().until()))
        + "\n"
        + Text.wrap(headline())
        + Text.wrap(accuracy())
        + "\n"
        + Text.table(table())
        + Text.more(
            compared.queues(Integer.MAX_VALUE).size() - MAX_QUEUES,
            "choose with --queues, or see all with --json");
  }

  /** The best against the baseline or, if that is the best, against the next. */
  public String headline() {
    List<String> ranking = compared.ranking();
    String best = ranking.get(0);
    String other = compared.rival();
    double own = compared.criterion().in(compared.run(best));
    double theirs = compared.criterion().in(compared.run(other));
    String fact =
        switch (compared.criterion()) {
              case SUCCESS -> value(own) + " of the requests succeed";
              case SERVICE_LEVEL -> value(own) + " of the customers meet their target";
              case LATENCY -> "the mean latency is " + value(own);
              case LOST -> value(own) + " customers are lost";
              case PEAK -> "the longest queue peaks at " + value(own) + " customers";
              case BACKLOG -> value(own) + " customers are present on average";
            }
            + ", against "
            + value(theirs)
            + " for "
            + other;
    if (!compared.distinct(best, other)) {
      return own == theirs
          ? best + " and " + other + " do equally well."
          : "The runs cannot tell "
              + best
              + " from "
              + other
              + ". For "
              + best
              + ", "
              + fact
              + ", which is within their error.";
    }
    List<String> tied =
        ranking.stream().skip(1).filter(name -> !compared.distinct(best, name)).toList();
    return best
        + " is "
        + (ranking.size() > 2 ? "best" : "better")
        + ": "
        + fact
        + ", which is "
        + (compared.criterion().share()
            ? Words.number(100 * (own - theirs), 3) + " points more."
            : change(1 - own / theirs) + " less.")
        + (tied.isEmpty()
            ? ""
            : " "
                + Words.list(tied, 4)
                + (tied.size() > 1 ? " do" : " does")
                + " as well, to within the error.")
        + compared
            .stillRising()
            .map(
                queue ->
                    " But under "
                        + best
                        + ", "
                        + queue
                        + " is longer at the end and still rising, so a longer run may rank them"
                        + " otherwise.")
            .orElse("");
  }

  /** Rounds to 100% only what is nearly all gone. */
  private static String change(double share) {
    return Math.abs(share) > 0.99 && Math.abs(share) < 1
        ? Words.number(100 * share, 4) + "%"
        : Words.percent(share);
  }

  /** That of the least accurate run. */
  public String accuracy() {
    return AccuracyWording.of(
        compared.runs().values().stream()
            .max(Comparator.comparingDouble(run -> run.best().overall().about(run.model()).error()))
            .orElseThrow());
  }

  private String value(double value) {
    return value(compared.criterion(), value);
  }

  private String value(RankingCriterion criterion, double value) {
    if (criterion == RankingCriterion.LATENCY) {
      return Units.of(first().model()).duration(value);
    }
    return criterion.share()
        ? Text.share(value)
        : value >= 1000 ? Words.count(value) : Text.cell(value, 3);
  }

  /** A column for each scenario, with its difference from the first in brackets. */
  public List<List<String>> table() {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(Stream.concat(Stream.of(""), compared.runs().keySet().stream()).toList()));
    compared.runs().values().stream()
        .flatMap(run -> run.model().parameters().keySet().stream())
        .distinct()
        .filter(
            name ->
                compared.runs().values().stream()
                        .map(run -> run.model().parameters().get(name))
                        .filter(Objects::nonNull)
                        .distinct()
                        .count()
                    > 1)
        .forEach(
            name ->
                rows.add(
                    row(
                        name,
                        run -> run.model().parameters().getOrDefault(name, Double.NaN),
                        Text::cell,
                        null)));
    Map<RankingCriterion, String> labels =
        new EnumMap<>(
            Map.of(
                RankingCriterion.SUCCESS,
                "requests that succeed",
                RankingCriterion.SERVICE_LEVEL,
                "customers on target",
                RankingCriterion.LATENCY,
                "mean latency",
                RankingCriterion.LOST,
                "customers lost"));
    if (compared.criterion() == RankingCriterion.BACKLOG) {
      labels.put(RankingCriterion.BACKLOG, "mean number present");
    }
    labels.forEach(
        (criterion, label) -> {
          if (compared.runs().values().stream()
              .anyMatch(run -> Text.dustless(criterion.in(run)) > 0)) {
            rows.add(
                row(label, criterion::in, value -> value(criterion, value), criterion.share()));
          }
        });
    Units units = Units.of(first().model());
    for (String queue : compared.queues(MAX_QUEUES)) {
      rows.add(
          row(
              queue + ": peak",
              run -> measure(run, queue, Measures::peak),
              value -> value(RankingCriterion.PEAK, value),
              false));
      rows.add(
          row(
              queue + ": at the end",
              run -> measure(run, queue, Measures::last),
              value -> value(RankingCriterion.PEAK, value),
              false));
      rows.add(
          row(
              queue + ": " + units.momentHeading("settles at"),
              run -> measure(run, queue, Measures::settlingTime),
              value -> units.cell(value, 3),
              null));
    }
    return rows.stream()
        .filter(row -> row.stream().skip(1).anyMatch(cell -> !cell.equals("-")))
        .toList();
  }

  private static double measure(Analysis run, String queue, Function<Measures, double[]> which) {
    return SideBySide.place(run, queue) < 0
        ? Double.NaN
        : which.apply(run.measures())[SideBySide.place(run, queue)];
  }

  /** {@code share} says whether differences are in points or in percent; null leaves them out. */
  private List<String> row(
      String label,
      ToDoubleFunction<Analysis> number,
      DoubleFunction<String> cell,
      @Nullable Boolean share) {
    double base = number.applyAsDouble(first());
    return Stream.concat(
            Stream.of(label),
            compared.runs().values().stream()
                .mapToDouble(number)
                .mapToObj(
                    value -> {
                      if (Double.isNaN(value)
                          || share == null
                          || cell.apply(value).equals(cell.apply(base))
                          || !(base > (share ? -1 : 0.01))) {
                        return Double.isNaN(value) ? "-" : cell.apply(value);
                      }
                      return cell.apply(value)
                          + " ("
                          + (!share && value > 10 * base
                              ? Words.number(value / base, 2) + " times"
                              : (value > base ? "+" : "")
                                  + (share
                                      ? Words.number(100 * (value - base), 2) + " points"
                                      : change(value / base - 1)))
                          + ")";
                    }))
        .toList();
  }
}
