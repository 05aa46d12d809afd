package org.sluice.internal.learn;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.text.TextFile;

/** Named columns of numbers. A missing cell is NaN. */
public record Rows(Map<String, double[]> columns, int count) {
  /** Reads these columns, and those of the optional ones that the file has. */
  public static Rows read(
      TextFile file,
      List<String> required,
      List<String> optional,
      Hints hints,
      Consumer<String> warnings) {
    Csv csv = new Csv(file, required.stream().map(Csv::key).collect(Collectors.toSet()), hints);
    Problems problems = new Problems();
    Map<String, Integer> places = new LinkedHashMap<>();
    required.forEach(
        name -> problems.attempt(csv.at(0), () -> places.put(name, csv.require(name))));
    optional.stream()
        .filter(name -> csv.find(name) >= 0)
        .forEach(name -> places.put(name, csv.find(name)));
    problems.throwIfAny();
    Set<String> needed = Set.copyOf(required);
    List<String> names = List.copyOf(places.keySet());
    List<double[]> rows = new ArrayList<>();
    csv.forEach(
        problems,
        row ->
            rows.add(
                places.entrySet().stream()
                    .mapToDouble(
                        place ->
                            !needed.contains(place.getKey()) && row.missing(place.getValue())
                                ? Double.NaN
                                : row.number(place.getValue()))
                    .toArray()));
    if (rows.isEmpty() && !problems.any()) {
      problems.add(csv.at(0), "the file has no rows of data");
    }
    problems.throwIfAny();
    csv.warnings().forEach(warnings);
    Map<String, double[]> columns = new LinkedHashMap<>();
    IntStream.range(0, names.size())
        .forEach(
            k -> columns.put(names.get(k), rows.stream().mapToDouble(row -> row[k]).toArray()));
    return new Rows(columns, rows.size());
  }

  double[] column(String name) {
    return requireNonNull(columns.get(name));
  }

  /** These columns by row; NaN where one is absent. */
  public double[][] table(List<String> names) {
    return IntStream.range(0, count)
        .mapToObj(
            row ->
                names.stream()
                    .mapToDouble(name -> columns.containsKey(name) ? column(name)[row] : Double.NaN)
                    .toArray())
        .toArray(double[][]::new);
  }
}
