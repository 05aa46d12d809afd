package org.sluice.internal.format.table;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sluice.internal.format.text.Numerals;

/** A number with the unit that follows it. The value has the label's factor in it. */
public record Amount(double value, Label label) {
  private static final Pattern FORM =
      Pattern.compile(
          "([-+\u2212]?[\\d.,'\u2019 \u00a0\u202f]{0,30}\\d(?:[eE][+-]?\\d+)?)["
              + " \u00a0\u202f]?([\\p{L}/].{0,60})");

  /** The digits of a cell, without any unit after them. */
  static String digits(String cell) {
    Matcher form = FORM.matcher(cell);
    return form.matches() && Label.of(form.group(2)) != null ? form.group(1) : cell;
  }

  /** The unit after the digits of a cell. */
  static Label label(String cell) {
    return Objects.requireNonNullElse(
        Label.of(cell.substring(digits(cell).length()).replace('\u202f', ' ')), Label.NONE);
  }

  /** Whether the cell is a number in some spelling. */
  static boolean isOne(String cell) {
    String digits = digits(cell);
    return !Double.isNaN(Numerals.read(digits, Numerals.Mark.POINT))
        || !Double.isNaN(Numerals.read(digits, Numerals.Mark.COMMA));
  }
}
