package org.sluice.internal.format.table;

import org.sluice.error.InputException;
import org.sluice.internal.format.table.Lines.Line;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.time.Stamp;
import org.sluice.internal.format.time.Timestamps;
import org.sluice.internal.util.Words;

/** One row of data. */
public final class Row {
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

  /** Whether the cell is a word for a total. */
  public boolean total(int column) {
    return Margins.total(text(column));
  }

  /** The cell's number if it has no unit, or else NaN. */
  public double numberOrNaN(int column) {
    return csv.number(text(column), this, column);
  }

  /** The cell's number and its own unit. The value is NaN if it holds something else. */
  public Amount amount(int column) {
    double plain = numberOrNaN(column);
    if (!Double.isNaN(plain)) {
      return new Amount(plain, Label.NONE);
    }
    Label label = Amount.label(text(column));
    return new Amount(
        label.factor() * csv.number(Amount.digits(text(column)), this, column), label);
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
    return at(column)
        .error(
            Words.shorten(csv.header().get(column), 80)
                + " is "
                + Words.quote(text(column))
                + "; "
                + why);
  }

  /** The date or time in the cell; of a range, its start. */
  public Stamp stamp(int column, boolean range) {
    String text = Csv.start(text(column), range);
    Stamp stamp = Timestamps.read(text, csv.order(this, column, range));
    if (stamp != null) {
      return stamp;
    }
    String remedy =
        Timestamps.any(text) == null
            ? " is not a time; write a number, or a date such as 2026-03-04 09:30:00"
            : " is no date if it is read "
                + csv.order(this, column, range).word()
                + ", as this column is";
    throw at(column).error(Words.quote(text(column)) + remedy);
  }
}
