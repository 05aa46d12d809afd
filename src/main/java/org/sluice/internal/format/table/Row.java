package org.sluice.internal.format.table;

import org.sluice.error.InputException;
import org.sluice.internal.format.table.Lines.Line;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.time.Stamp;
import org.sluice.internal.format.time.TimeRange;
import org.sluice.internal.format.time.Timestamps;
import org.sluice.internal.util.Words;

/** One row of data. */
public final class Row {
  private static final String OTHER_COLUMN =
      ", name the column of times with `time`, or give `bin` if the rows are consecutive intervals";

  private final Csv csv;
  private final Line line;

  Row(Csv csv, Line line) {
    this.csv = csv;
    this.line = line;
  }

  public String text(int column) {
    return line.cell(column);
  }

  public int line() {
    return line.number();
  }

  public Location at(int column) {
    return new Location(csv.name(), line.number(), column + 1);
  }

  public boolean missing(int column) {
    return Kind.missing(text(column));
  }

  /** The cell's number and its own unit. The value is NaN if it holds something else. */
  public Amount amount(int column) {
    double plain = csv.number(text(column), this, column);
    if (!Double.isNaN(plain)) {
      return new Amount(plain, Label.NONE);
    }
    Label label = Amount.label(text(column));
    return new Amount(
        label.factor() * csv.number(Amount.digits(text(column)), this, column), label);
  }

  /** The factor that a column's label puts on this cell, which is none if the cell has a size. */
  public double factor(int column, Amount own, Label label) {
    return own.label().factor() == 1 && !text(column).endsWith("%") ? label.factor() : 1;
  }

  /** The cell's amount, which must be finite and count the same thing as the rest of its column. */
  public Amount finite(int column) {
    Amount amount = amount(column);
    if (!Double.isFinite(amount.value())) {
      throw wrong(
          column,
          text(column).startsWith("=")
              ? "it is a formula with no saved result; save the file from a spreadsheet program"
              : "it must be a finite number");
    }
    String noun = amount.label().noun();
    if (!noun.isEmpty() && !csv.noun(column, noun).equals(noun)) {
      throw wrong(column, "rows above it count " + Words.quote(csv.noun(column, noun)));
    }
    return amount;
  }

  /** The cell's number, which may not be a time or a rate. */
  public double number(int column) {
    Amount amount = finite(column);
    if (amount.label().unit() != null) {
      throw wrong(column, "it must be a number without a unit of time");
    }
    return amount.value();
  }

  public InputException wrong(int column, String why) {
    return at(column).error("%s is '%s'; %s", csv.heading(column), text(column), why);
  }

  /** The date or time in the cell; of a range, its start. */
  public Stamp stamp(int column, boolean range) {
    String text = range ? TimeRange.start(text(column)) : text(column);
    Stamp stamp = Timestamps.read(text, csv.order(column));
    if (stamp != null) {
      return stamp;
    }
    if (Timestamps.any(text) != null) {
      throw at(column)
          .error(
              "'%s' is no date if it is read %s, as this column is",
              text, csv.order(column).word());
    }
    throw at(column)
        .error(
            "'%s' is not a time; write a number, or a date such as 2026-03-04 09:30:00%s",
            text, csv.kind(column) == Kind.TEXT && !text.contains(":") ? OTHER_COLUMN : "");
  }
}
