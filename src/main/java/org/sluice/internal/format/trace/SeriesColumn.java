package org.sluice.internal.format.trace;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Kind;
import org.sluice.internal.format.table.Margins;
import org.sluice.internal.format.table.Row;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.Words;

/**
 * A column that tells several series in one file apart.
 *
 * @param ofRow for each row, its place among the names
 */
record SeriesColumn(int column, List<String> names, int[] ofRow) {
  private static final int MAX_SERIES = 10_000;
  private static final String NAMED = "series(_?name)?|metric(_?name)?|_field|__name__";

  /** Spacings within this fraction of the usual one are regular. */
  private static final double JITTER = 0.1;

  /** Series are at least this much more regular, each by itself, than mixed. */
  private static final double GAIN = 0.2;

  /**
   * The column that best explains why times repeat, go back or are uneven; null if none does.
   *
   * @param rows visits the rows that have these times
   */
  static @Nullable SeriesColumn find(
      Csv csv, IntPredicate taken, double[] times, Consumer<Consumer<Row>> rows) {
    Rhythm mixed = Rhythm.of(List.of(times));
    Map<Integer, Map<String, Integer>> names = new LinkedHashMap<>();
    csv.columns()
        .filter(k -> !taken.test(k) && !csv.aside(k) && !csv.kind(k).time())
        .filter(k -> mixed.regular < 1 || !mixed.ordered || named(csv, k))
        .forEach(k -> names.put(k, new LinkedHashMap<>()));
    List<Ints> places = csv.columns().mapToObj(k -> new Ints()).toList();
    int limit = Math.min(MAX_SERIES, Math.max(2, (times.length + 1) / 2));
    if (!names.isEmpty()) {
      rows.accept(
          row -> {
            names.forEach(
                (k, seen) ->
                    places.get(k).add(seen.computeIfAbsent(row.text(k), key -> seen.size())));
            names.values().removeIf(seen -> seen.size() > limit);
          });
    }
    List<SeriesColumn> found = new ArrayList<>();
    names.forEach(
        (k, seen) ->
            found.add(new SeriesColumn(k, List.copyOf(seen.keySet()), places.get(k).toArray())));
    return found.stream()
        .filter(series -> series.names.size() > 1 && series.separates(csv, times, mixed))
        .min(
            Comparator.comparingDouble((SeriesColumn own) -> Rhythm.of(own.split(times)).repeats)
                .thenComparing(series -> csv.kind(series.column) != Kind.TEXT)
                .thenComparingInt(series -> series.names.size()))
        .orElse(null);
  }

  private static boolean named(Csv csv, int column) {
    return Csv.key(csv.header().get(column)).matches(NAMED);
  }

  /**
   * How the times of some series lie.
   *
   * @param repeats the fraction of rows whose time has come before in their series
   * @param regular the fraction of steps that are the usual one of a series of three rows or more
   * @param ordered whether each series has several rows, and only rises or only falls
   */
  private record Rhythm(double repeats, double regular, boolean ordered) {
    static Rhythm of(List<double[]> series) {
      double rows = 0;
      double repeats = 0;
      double steps = 0;
      double regular = 0;
      boolean ordered = true;
      for (double[] times : series) {
        double[] spacings = Moments.spacings(times);
        double usual =
            times.length < 3 || spacings.length == 0 ? 0 : spacings[(spacings.length - 1) / 2];
        rows += times.length;
        repeats += times.length - 1 - spacings.length;
        steps += Math.max(1, times.length - 1);
        regular +=
            DoubleStream.of(spacings)
                .filter(step -> Math.abs(step - usual) <= JITTER * usual)
                .count();
        ordered &= times.length > 1 && (moves(times, 1) || moves(times, -1));
      }
      return new Rhythm(repeats / rows, regular / steps, ordered);
    }

    private static boolean moves(double[] times, int way) {
      return IntStream.range(1, times.length).allMatch(k -> way * (times[k] - times[k - 1]) >= 0);
    }
  }

  private boolean separates(Csv csv, double[] times, Rhythm mixed) {
    List<double[]> series = split(times);
    double secondStart =
        series.stream()
            .mapToDouble(own -> DoubleStream.of(own).min().orElse(0))
            .sorted()
            .toArray()[1];
    boolean overlap =
        mixed.repeats > 0
            || series.stream()
                .allMatch(own -> DoubleStream.of(own).anyMatch(t -> t >= secondStart));
    if (!overlap || named(csv, column)) {
      return overlap;
    }
    Rhythm apart = Rhythm.of(series);
    boolean text = csv.kind(column) == Kind.TEXT;
    if (mixed.repeats >= GAIN) {
      return text ? apart.repeats < mixed.repeats : apart.repeats == 0;
    }
    return apart.regular >= mixed.regular + GAIN || (text && apart.ordered && !mixed.ordered);
  }

  private List<double[]> split(double[] times) {
    return Moments.bySeries(ofRow).stream().map(own -> Moments.pick(times, own)).toList();
  }

  /**
   * Refuses several series of rates, and counts among which one may be the total of the rest. Other
   * counts add up, without the series that is called their total, which is returned; else -1.
   */
  int admit(Csv csv, boolean levels, boolean listed, double[] times, double[] counts) {
    String heading = csv.heading(column);
    String found =
        Words.fill(
            "%s series in the column '%s' (%s)", names.size(), heading, Words.list(names, 8));
    String choose =
        Words.fill("choose with `where: {%s: %s}`", heading, Words.shorten(names.get(0), 80));
    if (levels) {
      throw csv.at(column).error("the file holds %s; %s", found, choose);
    }
    for (String name : names) {
      if (Margins.total(name) || name.equalsIgnoreCase("all")) {
        csv.warn("the counts of %s are added up, leaving out '%s'; or %s", found, name, choose);
        return names.indexOf(name);
      }
    }
    if (listed) {
      return -1;
    }
    Map<Double, Double> sums = new HashMap<>();
    IntStream.range(0, times.length).forEach(k -> sums.merge(times[k], counts[k], Double::sum));
    for (int[] rows : Moments.bySeries(ofRow)) {
      if (names.size() > 2
          && rows.length == sums.size()
          && IntStream.of(rows).allMatch(k -> 2 * counts[k] == sums.getOrDefault(times[k], 0.0))) {
        throw csv.at(column)
            .error(
                "of %s, '%s' may be the total of the rest; %s",
                found, names.get(ofRow[rows[0]]), choose);
      }
    }
    csv.warn("the counts of %s are added up; or %s", found, choose);
    return -1;
  }
}
