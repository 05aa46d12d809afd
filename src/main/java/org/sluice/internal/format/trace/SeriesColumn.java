package org.sluice.internal.format.trace;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Kind;
import org.sluice.internal.format.table.Row;
import org.sluice.internal.util.Ints;

/**
 * A column that tells several series in one file apart.
 *
 * @param ofRow for each row, its place among the names
 */
record SeriesColumn(int column, List<String> names, int[] ofRow) {
  private static final int MAX_SERIES = 10_000;
  private static final Pattern NAMED =
      Pattern.compile("series(_?name)?|metric(_?name)?|_field|__name__");

  /** Spacings within this share of the usual one are regular. */
  private static final double JITTER = 0.1;

  /** Series are at least this much more regular, each by itself, than mixed. */
  private static final double GAIN = 0.2;

  /**
   * The column that best explains why times repeat, go back or are uneven, if one does.
   *
   * @param rows visits the rows that have these times
   */
  static Optional<SeriesColumn> find(
      Csv csv, Collection<Integer> taken, double[] times, Consumer<Consumer<Row>> rows) {
    double regular = regularity(List.of(times));
    boolean even = regular == 1 && monotone(times);
    int[] candidates =
        IntStream.range(0, csv.header().size())
            .filter(
                column ->
                    !taken.contains(column)
                        && !csv.aside(column)
                        && !csv.kind(column).time()
                        && (!even || named(csv, column)))
            .toArray();
    if (candidates.length == 0) {
      return Optional.empty();
    }
    return read(candidates, times.length, rows).stream()
        .filter(series -> series.names.size() > 1 && series.separates(csv, times, regular))
        .min(
            Comparator.comparingDouble((SeriesColumn series) -> repeats(series.split(times)))
                .thenComparing(series -> csv.kind(series.column) != Kind.TEXT)
                .thenComparingInt(series -> series.names.size()));
  }

  private static boolean named(Csv csv, int column) {
    return NAMED.matcher(Csv.key(csv.header().get(column))).matches();
  }

  /** Each column that has few enough different cells to be one. */
  private static List<SeriesColumn> read(int[] columns, int count, Consumer<Consumer<Row>> rows) {
    Map<Integer, Map<String, Integer>> names = new LinkedHashMap<>();
    Map<Integer, Ints> places = new HashMap<>();
    IntStream.of(columns).forEach(column -> names.put(column, new LinkedHashMap<>()));
    int most = Math.min(MAX_SERIES, Math.max(2, (count + 1) / 2));
    rows.accept(
        row -> {
          names.forEach(
              (column, seen) ->
                  places
                      .computeIfAbsent(column, key -> new Ints())
                      .add(seen.computeIfAbsent(row.text(column), key -> seen.size())));
          names.values().removeIf(seen -> seen.size() > most);
        });
    return names.entrySet().stream()
        .map(
            entry ->
                new SeriesColumn(
                    entry.getKey(),
                    List.copyOf(entry.getValue().keySet()),
                    Objects.requireNonNull(places.get(entry.getKey())).toArray()))
        .toList();
  }

  private boolean separates(Csv csv, double[] times, double regular) {
    List<double[]> apart = split(times);
    double latestStart =
        apart.stream()
            .mapToDouble(own -> DoubleStream.of(own).min().orElse(0))
            .sorted()
            .skip(1)
            .findFirst()
            .orElse(0);
    boolean overlap =
        apart.stream().filter(own -> DoubleStream.of(own).max().orElse(0) >= latestStart).count()
                == apart.size()
            || repeats(List.of(times)) > 0;
    boolean text = csv.kind(column) == Kind.TEXT;
    double repeats = repeats(List.of(times));
    if (!overlap || named(csv, column)) {
      return overlap;
    }
    if (repeats >= GAIN) {
      return text ? repeats(apart) < repeats : repeats(apart) == 0;
    }
    return regularity(apart) >= regular + GAIN
        || (text
            && !monotone(times)
            && apart.stream().allMatch(own -> own.length > 1 && monotone(own)));
  }

  private List<double[]> split(double[] times) {
    return Moments.bySeries(ofRow).stream().map(own -> Moments.pick(times, own)).toList();
  }

  /**
   * The series that is the total of the others: one that is called so, or whose counts are their
   * sum at every time. -1 if there is none.
   */
  int total(double[] times, double[] counts) {
    Map<Double, Double> sums = new HashMap<>();
    IntStream.range(0, times.length).forEach(k -> sums.merge(times[k], counts[k], Double::sum));
    List<int[]> rows = Moments.bySeries(ofRow);
    return IntStream.concat(
            IntStream.range(0, names.size()).filter(this::calledTotal),
            IntStream.range(0, names.size() > 2 ? names.size() : 0)
                .filter(
                    series ->
                        rows.get(series).length == sums.size()
                            && IntStream.of(rows.get(series))
                                .allMatch(k -> 2 * counts[k] == sums.getOrDefault(times[k], 0.0))))
        .findFirst()
        .orElse(-1);
  }

  boolean calledTotal(int series) {
    return Csv.total(names.get(series)) || names.get(series).equalsIgnoreCase("all");
  }

  private static boolean monotone(double[] times) {
    return IntStream.range(1, times.length).allMatch(k -> times[k] >= times[k - 1])
        || IntStream.range(1, times.length).allMatch(k -> times[k] <= times[k - 1]);
  }

  /** The share of rows whose time has come before in their series. */
  private static double repeats(List<double[]> series) {
    double rows = series.stream().mapToInt(times -> times.length).sum();
    return series.stream()
            .mapToInt(
                times ->
                    times.length
                        - 1
                        - Moments.spacings(DoubleStream.of(times).sorted().toArray()).length)
            .sum()
        / rows;
  }

  /**
   * The share of steps that are the usual one of their series. A series of two rows shows nothing.
   */
  private static double regularity(List<double[]> series) {
    double steps = 0;
    double regular = 0;
    for (double[] times : series) {
      double[] sorted = DoubleStream.of(times).sorted().toArray();
      double usual = Moments.medianSpacing(List.of(sorted));
      steps += Math.max(1, sorted.length - 1);
      regular +=
          sorted.length < 3
              ? 0
              : DoubleStream.of(Moments.spacings(sorted))
                  .filter(gap -> Math.abs(gap - usual) <= JITTER * usual)
                  .count();
    }
    return regular / steps;
  }
}
