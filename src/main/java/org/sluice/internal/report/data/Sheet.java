package org.sluice.internal.report.data;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.report.text.ClockFace;
import org.sluice.internal.util.Words;

/**
 * A table of text and numbers, described once by its columns, and written as CSV, as a workbook or
 * as JSON. A missing number is NaN. CSV is streamed, so its rows need not fit in memory.
 */
public final class Sheet<T> {
  /** A sheet of a workbook holds no more. */
  private static final int MAX_ROWS = (1 << 20) - 1;

  private final Supplier<Stream<T>> rows;
  private final Map<String, Function<T, Object>> columns = new LinkedHashMap<>();

  public Sheet(Supplier<Stream<T>> rows) {
    this.rows = rows;
  }

  public Sheet<T> column(String name, Function<T, Object> cell) {
    columns.put(name, cell);
    return this;
  }

  /** Adds a column for each of these measures of an interval. */
  public Sheet<T> measures(List<String> names, Function<T, Period> period) {
    names.forEach(name -> column(name, row -> period.apply(row).measure(name)));
    return this;
  }

  /** Adds the clock time of each row, if the model has a clock. */
  public Sheet<T> clock(Model model, Function<T, Double> time) {
    ClockFace clock = ClockFace.of(model);
    Map<Double, String> known = new HashMap<>();
    return clock == null
        ? this
        : column("clock", row -> known.computeIfAbsent(time.apply(row), clock::cell));
  }

  /** Writes an array for each column. */
  public void json(Json out) {
    columns.forEach((name, cell) -> out.put(name, rows.get().map(cell).toList()));
  }

  /** Writes a field for each column. */
  public void row(Json out, T row) {
    columns.forEach((name, cell) -> out.put(name, cell.apply(row)));
  }

  public void csv(Writer out) throws IOException {
    out.write(Cells.header(columns.keySet().stream()));
    Map<String, String> quoted = new HashMap<>();
    rows.get().forEach(row -> write(out, row, quoted));
  }

  private void write(Writer out, T row, Map<String, String> quoted) {
    StringBuilder line = new StringBuilder(16 * columns.size());
    for (Function<T, Object> column : columns.values()) {
      Object cell = column.apply(row);
      line.append(
              cell instanceof Double number
                  ? Cells.number(number)
                  : quoted.computeIfAbsent(cell.toString(), Cells::text))
          .append(',');
    }
    line.setCharAt(line.length() - 1, '\n');
    try {
      out.append(line);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes NAME.csv and NAME.xlsx. */
  public void both(Output out, String name) {
    out.text(name + ".csv", this::csv);
    if (rows.get().count() <= MAX_ROWS) {
      out.add(name + ".xlsx", stream -> workbook(name, stream));
    }
  }

  private void workbook(String name, OutputStream stream) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "Sluice", "1.0")) {
      Worksheet sheet = book.newWorksheet(name);
      sheet.freezePane(0, 1);
      int c = 0;
      for (Map.Entry<String, Function<T, Object>> column : columns.entrySet()) {
        fill(sheet, c++, column.getKey(), rows.get().map(column.getValue()).toList());
      }
    }
    bytes.writeTo(stream);
  }

  /** Text goes in as text, so none of it is a formula. */
  private static void fill(Worksheet sheet, int c, String heading, List<Object> cells) {
    sheet.value(0, c, heading);
    sheet.style(0, c).bold().set();
    sheet.width(c, heading.equals("clock") ? 20 : Math.max(12, heading.length() + 3));
    for (int r = 0; r < cells.size(); r++) {
      if (!(cells.get(r) instanceof Number number)) {
        sheet.value(r + 1, c, Words.printable(cells.get(r).toString()));
      } else if (Double.isFinite(number.doubleValue())) {
        sheet.value(r + 1, c, number);
        if (heading.endsWith("service_level") || heading.equals("occupancy")) {
          sheet.style(r + 1, c).format("0.0%").set();
        }
      }
    }
  }
}
