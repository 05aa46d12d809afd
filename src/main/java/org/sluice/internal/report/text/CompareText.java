package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.study.compare.RankingCriterion;
import org.sluice.internal.study.compare.SideBySide;
import org.sluice.internal.util.Words;

/** Which scenario is better and by how much, for a person. */
public record CompareText(SideBySide compared) {
  private static final int MAX_QUEUES = 4;

  /** How a cell shows its difference from the baseline. */
  private enum Difference {
    NONE,
    POINTS,
    RELATIVE
  }

  private Collection<Analysis> runs() {
    return compared.runs().values();
  }

  private Analysis first() {
    return compared.run(compared.baseline());
  }

  public String title() {
    boolean oneModel = runs().stream().map(run -> run.model().name()).distinct().count() == 1;
    String model = oneModel ? Words.shorten(first().model().name(), 50) + ": " : "";
    return model + runs().size() + " scenarios";
  }

  public String text() {
    String end = Units.of(first().model()).moment(first().problem().until());
    return Text.title(title() + ", until " + end)
        + Text.wrap(headline())
        + Text.wrap(accuracy())
        + Text.section(table())
        + Text.more(compared.queues(Integer.MAX_VALUE).size() - MAX_QUEUES, Text.MORE_QUEUES);
  }

  /** The best against the baseline or, if that is the best, against the next. */
  public String headline() {
    RankingCriterion criterion = compared.criterion();
    List<String> ranking = compared.ranking();
    String best = ranking.get(0);
    String other = compared.rival();
    double own = criterion.in(compared.run(best));
    double theirs = criterion.in(compared.run(other));
    String fact = "%s, against %s for %s".formatted(fact(own), value(criterion, theirs), other);
    if (!compared.distinct(best, other)) {
      return own == theirs
          ? best + " and " + other + " do equally well."
          : "The runs cannot tell %s from %s. For %s, %s, which is within their error."
              .formatted(best, other, best, fact);
    }
    String margin =
        criterion.fraction()
            ? Words.number(100 * (own - theirs), 3) + " points more"
            : change(1 - own / theirs) + " less";
    String text =
        "%s is %s: %s, which is %s."
            .formatted(best, ranking.size() > 2 ? "best" : "better", fact, margin);
    List<String> tied =
        ranking.stream().skip(1).filter(name -> !compared.distinct(best, name)).toList();
    if (!tied.isEmpty()) {
      text +=
          " %s %s as well, to within the error."
              .formatted(Words.list(tied, 4), tied.size() > 1 ? "do" : "does");
    }
    String rising =
        " is longer at the end and still rising, so a longer run may rank them otherwise.";
    return text
        + compared
            .stillRising()
            .map(queue -> " But under " + best + ", " + queue + rising)
            .orElse("");
  }

  private String fact(double amount) {
    String value = value(compared.criterion(), amount);
    return switch (compared.criterion()) {
      case SUCCESS -> value + " of the requests succeed";
      case SERVICE_LEVEL -> value + " of the customers meet their target";
      case LATENCY -> "the mean latency is " + value;
      case LOST -> value + " customers are lost";
      case PEAK -> "the longest queue peaks at " + value + " customers";
      case BACKLOG -> value + " customers are present on average";
    };
  }

  /** Rounds to 100% only what is nearly all gone. */
  private static String change(double fraction) {
    return Math.abs(fraction) > 0.99 && Math.abs(fraction) < 1
        ? Words.number(100 * fraction, 4) + "%"
        : Words.percent(fraction);
  }

  /** The accuracy of the least accurate run. */
  public String accuracy() {
    ToDoubleFunction<Analysis> error = run -> run.best().overall().about(run.model()).error();
    return AccuracyWording.of(Collections.max(runs(), Comparator.comparingDouble(error)));
  }

  private String value(RankingCriterion criterion, double value) {
    if (criterion == RankingCriterion.LATENCY) {
      return Units.of(first().model()).duration(value);
    }
    return criterion.fraction() ? Text.fraction(value) : Headline.number(value);
  }

  /** A column for each scenario, with its difference from the first in brackets. */
  public List<List<String>> table() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(Stream.concat(Stream.of(""), compared.runs().keySet().stream()).toList());
    Set<String> parameters = new LinkedHashSet<>();
    runs().forEach(run -> parameters.addAll(run.model().parameters().keySet()));
    for (String name : parameters) {
      ToDoubleFunction<Analysis> value =
          run -> run.model().parameters().getOrDefault(name, Double.NaN);
      if (runs().stream().mapToDouble(value).filter(x -> !Double.isNaN(x)).distinct().count() > 1) {
        rows.add(row(name, value, Text::cell, Difference.NONE));
      }
    }
    for (RankingCriterion criterion : RankingCriterion.values()) {
      String label = label(criterion);
      if (!label.isEmpty()
          && runs().stream().anyMatch(run -> Text.dustless(criterion.in(run)) > 0)) {
        Difference shown = criterion.fraction() ? Difference.POINTS : Difference.RELATIVE;
        rows.add(row(label, criterion::in, value -> value(criterion, value), shown));
      }
    }
    Units units = Units.of(first().model());
    for (String queue : compared.queues(MAX_QUEUES)) {
      DoubleFunction<String> length = Headline::number;
      String settles = queue + ": " + units.momentHeading("settles at");
      rows.add(row(queue + ": peak", of(queue, Measures::peak), length, Difference.RELATIVE));
      rows.add(row(queue + ": at the end", of(queue, Measures::last), length, Difference.RELATIVE));
      rows.add(
          row(settles, of(queue, Measures::settlingTime), t -> units.cell(t, 3), Difference.NONE));
    }
    rows.removeIf(row -> row.stream().skip(1).allMatch("-"::equals));
    return rows;
  }

  /** Empty if the criterion has no row. */
  private String label(RankingCriterion criterion) {
    return switch (criterion) {
      case SUCCESS -> "requests that succeed";
      case SERVICE_LEVEL -> "customers on target";
      case LATENCY -> "mean latency";
      case LOST -> "customers lost";
      case BACKLOG -> criterion == compared.criterion() ? "mean number present" : "";
      case PEAK -> "";
    };
  }

  private static ToDoubleFunction<Analysis> of(String queue, Function<Measures, double[]> measure) {
    return run -> {
      int place = run.place(queue);
      return place < 0 ? Double.NaN : measure.apply(run.measures())[place];
    };
  }

  private List<String> row(
      String label,
      ToDoubleFunction<Analysis> number,
      DoubleFunction<String> cell,
      Difference shown) {
    double base = number.applyAsDouble(first());
    List<String> row = new ArrayList<>(List.of(label));
    for (Analysis run : runs()) {
      double value = number.applyAsDouble(run);
      String text = Double.isNaN(value) ? "-" : cell.apply(value);
      boolean comparable =
          !Double.isNaN(value)
              && shown != Difference.NONE
              && base > (shown == Difference.POINTS ? -1 : 0.01);
      boolean differs = comparable && !text.equals(cell.apply(base));
      row.add(differs ? text + " (" + difference(value, base, shown) + ")" : text);
    }
    return row;
  }

  private static String difference(double value, double base, Difference shown) {
    String sign = value > base ? "+" : "";
    if (shown == Difference.POINTS) {
      return sign + Words.number(100 * (value - base), 2) + " points";
    }
    return value > 10 * base
        ? Words.number(value / base, 2) + " times"
        : sign + change(value / base - 1);
  }
}
