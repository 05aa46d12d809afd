package org.sluice.internal.format.table;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.text.Numerals.Mark;

/** Settles whether 1.240 and 1,240 are about one or about a thousand, column by column. */
final class Decimals {
  /** A time of day such as 8.30, which shows nothing about the numbers in other columns. */
  private static final Pattern TIME_OF_DAY = Pattern.compile("[0-2]?\\d\\.[0-5]\\d");

  private final Csv csv;
  private final boolean commaSeparated;
  private final boolean workbook;
  private final Map<Integer, Mark> marks = new HashMap<>();
  private final Map<Integer, Boolean> whole = new HashMap<>();

  Decimals(Csv csv, boolean commaSeparated, boolean workbook) {
    this.csv = csv;
    this.commaSeparated = commaSeparated;
    this.workbook = workbook;
  }

  void expectWhole(int column) {
    whole.put(column, true);
  }

  /** Whether the column holds counts, or whole numbers that are near a thousand. */
  private boolean whole(int column) {
    return whole.computeIfAbsent(column, key -> csv.any(column, "[1-9]\\d\\d"));
  }

  double number(String text, Row row, int column) {
    double plain = Numerals.plain(text);
    boolean maybeThousands =
        text.length() > 4 && text.length() < 9 && text.charAt(text.length() - 4) == '.';
    if (!Double.isNaN(plain) && !maybeThousands) {
      return plain;
    }
    return Numerals.read(
        text,
        () -> mark(text, column),
        row.at(column),
        "say which with " + csv.hints().how("decimal", List.of("point", "comma")));
  }

  /** Commas between cells suggest a decimal point, if that gives the kind of number expected. */
  private Mark mark(String text, int column) {
    Mark shown = shown(column);
    return shown == Mark.UNKNOWN && commaSeparated && text.contains(",") == whole(column)
        ? Mark.POINT
        : shown;
  }

  /** The mark that is stated, or that the column's cells show, or else that the others agree on. */
  Mark shown(int column) {
    return csv.hints().decimal() != Mark.UNKNOWN
        ? csv.hints().decimal()
        : marks.computeIfAbsent(column, this::evidence);
  }

  private Mark evidence(int column) {
    Set<Mark> own = EnumSet.noneOf(Mark.class);
    Set<Mark> others = EnumSet.noneOf(Mark.class);
    csv.scan(
        line -> {
          for (int k = 0; k < line.cells().length; k++) {
            String cell = line.cell(k);
            // A workbook's real numbers are written by Sluice, and say nothing of its texts.
            if (k == column || !(workbook || TIME_OF_DAY.matcher(cell).matches())) {
              (k == column ? own : others).add(Numerals.evidence(Amount.digits(cell)));
            }
          }
          own.remove(Mark.UNKNOWN);
          return own.isEmpty();
        });
    others.remove(Mark.UNKNOWN);
    Set<Mark> found = own.isEmpty() ? others : own;
    return found.size() == 1 ? found.iterator().next() : Mark.UNKNOWN;
  }
}
