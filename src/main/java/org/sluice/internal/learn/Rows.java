package org.sluice.internal.learn;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.util.Doubles;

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
    Map<String, Doubles> read = new LinkedHashMap<>();
    int[] count = {0};
    csv.forEach(
        problems,
        row -> {
          count[0]++;
          places.forEach(
              (name, k) ->
                  read.computeIfAbsent(name, key -> new Doubles())
                      .add(row.missing(k) && !needed.contains(name) ? Double.NaN : row.number(k)));
        });
    if (count[0] == 0 && !problems.any()) {
      problems.add(csv.at(0), "the file has no rows of data");
    }
    problems.throwIfAny();
    csv.warnings().forEach(warnings);
    Map<String, double[]> columns = new LinkedHashMap<>();
    read.forEach((name, values) -> columns.put(name, values.toArray()));
    return new Rows(columns, count[0]);
  }

  double[] column(String name) {
    return requireNonNull(columns.get(name));
  }

  /** These columns by row; NaN where one is absent. */
  public double[][] table(List<String> names) {
    double[][] table = new double[count][names.size()];
    for (int row = 0; row < count; row++) {
      for (int k = 0; k < names.size(); k++) {
        table[row][k] = columns.containsKey(names.get(k)) ? column(names.get(k))[row] : Double.NaN;
      }
    }
    return table;
  }
}
