package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A table for a person, described by column, so that each heading stands beside what fills it. */
public final class Grid<T> {
  private final List<T> items;
  private final List<List<String>> rows = new ArrayList<>();

  private Grid(List<T> items) {
    this.items = items;
    IntStream.rangeClosed(0, items.size()).forEach(row -> rows.add(new ArrayList<>()));
  }

  /** A table with a row for each item. */
  public static <T> Grid<T> of(List<T> items) {
    return new Grid<>(items);
  }

  public static Grid<Integer> of(int[] items) {
    return of(IntStream.of(items).boxed().toList());
  }

  /** A table with a row for each number below the count. */
  public static Grid<Integer> of(int count) {
    return of(IntStream.range(0, count).toArray());
  }

  public Grid<T> column(String heading, Function<T, String> cell) {
    rows.get(0).add(heading);
    for (int k = 0; k < items.size(); k++) {
      rows.get(k + 1).add(cell.apply(items.get(k)));
    }
    return this;
  }

  public Grid<T> columnIf(boolean wanted, String heading, Function<T, String> cell) {
    return wanted ? column(heading, cell) : this;
  }

  /** A column of numbers to four significant digits. */
  public Grid<T> numbers(String heading, ToDoubleFunction<T> value) {
    return numbers(heading, 4, value);
  }

  public Grid<T> numbers(String heading, int digits, ToDoubleFunction<T> value) {
    return column(heading, item -> Text.cell(value.applyAsDouble(item), digits));
  }

  /** The headings, and then the cells of each item. */
  public List<List<String>> rows() {
    return rows;
  }

  public String text() {
    return Text.table(rows);
  }
}
