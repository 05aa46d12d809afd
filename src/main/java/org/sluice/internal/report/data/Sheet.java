package org.sluice.internal.report.data;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Worksheet;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.text.ClockFace;
import org.sluice.internal.util.Words;

/** A small table of text and numbers, as a CSV file or a workbook. A missing number is NaN. */
public record Sheet(String name, List<String> header, List<List<Object>> rows) {
  /** A sheet of a workbook holds no more. */
  private static final int MAX_ROWS = (1 << 20) - 1;

  public void csv(Writer out) throws IOException {
    out.write(Cells.header(header.stream()));
    for (List<Object> row : rows) {
      out.write(row.stream().map(Sheet::cell).collect(Collectors.joining(",", "", "\n")));
    }
  }

  private static String cell(Object value) {
    if (value instanceof Double number) {
      return Cells.number(number);
    }
    return value instanceof Integer ? value.toString() : Cells.text(value.toString());
  }

  /** Writes NAME.csv and NAME.xlsx. */
  public void both(Output out) {
    out.text(name + ".csv", this::csv);
    if (rows.size() <= MAX_ROWS) {
      out.add(name + ".xlsx", this::workbook);
    }
  }

  /** Text goes in as text, so none of it is a formula. */
  private void workbook(OutputStream stream) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (org.dhatim.fastexcel.Workbook book =
        new org.dhatim.fastexcel.Workbook(bytes, "Sluice", "1.0")) {
      Worksheet sheet = book.newWorksheet(name);
      sheet.freezePane(0, 1);
      for (int c = 0; c < header.size(); c++) {
        sheet.value(0, c, header.get(c));
        sheet.style(0, c).bold().set();
        sheet.width(
            c, header.get(c).equals("clock") ? 20 : Math.max(12, header.get(c).length() + 3));
        boolean share =
            header.get(c).endsWith("service_level") || header.get(c).equals("occupancy");
        for (int r = 0; r < rows.size(); r++) {
          Object value = rows.get(r).get(c);
          if (!(value instanceof Number number)) {
            sheet.value(r + 1, c, Words.printable(value.toString()));
          } else if (Double.isFinite(number.doubleValue())) {
            sheet.value(r + 1, c, number);
            if (share) {
              sheet.style(r + 1, c).format("0.0%").set();
            }
          }
        }
      }
    }
    bytes.writeTo(stream);
  }

  /** With a last column of the clock time at which each row starts, if the model has a clock. */
  public Sheet withClock(Model model, int timeColumn) {
    ClockFace clock = ClockFace.of(model);
    return clock == null
        ? this
        : new Sheet(
            name,
            Stream.concat(header.stream(), Stream.of("clock")).toList(),
            rows.stream()
                .map(
                    row ->
                        Stream.concat(
                                row.stream(), Stream.of(clock.cell((Double) row.get(timeColumn))))
                            .toList())
                .toList());
  }
}
