package org.sluice.internal.format.trace;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sluice.error.InputException;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Row;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.util.Words;

/** The rows of a trace that its `where` asks for. */
final class RowFilter {
  private static final int MAX_SUGGESTED = 1000;

  private final Csv csv;
  private final Map<Integer, List<String>> wanted = new LinkedHashMap<>();

  /** The columns that name each block of rows only once, as merged cells do. */
  private final Set<Integer> carried = new HashSet<>();

  RowFilter(Csv csv, Map<String, List<String>> where) {
    this.csv = csv;
    where.forEach((name, values) -> wanted.put(csv.require(name), values));
    wanted.forEach(
        (column, values) -> {
          List<String> cells = csv.sample(column);
          if (cells.size() < csv.sampleSize() - 1
              && !values.contains("")
              && IntStream.range(1, cells.size())
                  .noneMatch(k -> cells.get(k).equals(cells.get(k - 1)))) {
            carried.add(column);
            csv.warn("an empty cell in '%s' is read as the one above it", csv.heading(column));
          }
        });
  }

  boolean tests(int column) {
    return wanted.containsKey(column);
  }

  void forEach(Problems problems, Consumer<Row> visitor) {
    String[] cells = new String[csv.header().size()];
    Arrays.fill(cells, "");
    csv.forEach(
        problems,
        row -> {
          boolean matches = true;
          for (Map.Entry<Integer, List<String>> test : wanted.entrySet()) {
            int k = test.getKey();
            cells[k] = row.text(k).isEmpty() && carried.contains(k) ? cells[k] : row.text(k);
            matches &= test.getValue().stream().anyMatch(value -> same(cells[k], value));
          }
          if (matches) {
            visitor.accept(row);
          }
        });
  }

  private static boolean same(String cell, String value) {
    return cell.equals(value)
        || (cell.length() < 15 && Numerals.plain(cell) == Numerals.plain(value));
  }

  /** Why there is no row to read. */
  InputException noRows(Location at) {
    for (Map.Entry<Integer, List<String>> test : wanted.entrySet()) {
      Set<String> seen = new LinkedHashSet<>();
      csv.forEach(
          new Problems(),
          row -> seen.add(seen.size() < MAX_SUGGESTED ? row.text(test.getKey()) : ""));
      if (Collections.disjoint(seen, test.getValue())) {
        String value = test.getValue().get(0);
        return at.error(
            "no row has '%s' in the column '%s'; %s",
            value, csv.heading(test.getKey()), Words.suggest(value, seen));
      }
    }
    return at.error(
        wanted.isEmpty()
            ? "the trace has no rows of data"
            : "no row has all the values in `where`");
  }
}
