package org.sluice.internal.format.text;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.sluice.internal.util.Words;

/** Numbers as people write them: decimal commas, grouped thousands, percent signs. */
public final class Numerals {
  /** Which character is the decimal mark. */
  public enum Mark {
    POINT,
    COMMA,
    UNKNOWN
  }

  private static final Pattern POINTED =
      Pattern.compile("[+-]?([1-9]\\d{0,2}(,\\d{3}){1,8}|\\d++)(\\.\\d++)?([eE][+-]?\\d++)?");
  private static final Pattern COMMAED =
      Pattern.compile("[+-]?([1-9]\\d{0,2}(\\.\\d{3}){1,8}|\\d*+)(,\\d++)?([eE][+-]?\\d++)?");
  private static final Pattern GROUP_SPACE =
      Pattern.compile("(?<=\\d)[ \u00a0\u202f\u2009'\u2019](?=\\d{3}(\\D|$))");

  private Numerals() {}

  /** The value of a number in the programmer's spelling, or NaN. */
  public static double plain(String text) {
    int end = text.length();
    int start = end > 0 && (text.charAt(0) == '-' || text.charAt(0) == '+') ? 1 : 0;
    int k = digits(text, start);
    int count = k - start;
    if (k < end && text.charAt(k) == '.') {
      int after = digits(text, k + 1);
      count += after - k - 1;
      k = after;
    }
    if (count > 0 && k + 1 < end && (text.charAt(k) == 'e' || text.charAt(k) == 'E')) {
      int exponent = k + (text.charAt(k + 1) == '-' || text.charAt(k + 1) == '+' ? 2 : 1);
      k = exponent < end ? digits(text, exponent) : -1;
    }
    return count > 0 && k == end && end < 400 ? NumberInput.parseDouble(text, true) : Double.NaN;
  }

  private static int digits(String text, int from) {
    int k = from;
    while (k < text.length() && text.charAt(k) >= '0' && text.charAt(k) <= '9') {
      k++;
    }
    return k;
  }

  /** The value under this decimal mark, or NaN. */
  public static double read(String text, Mark mark) {
    String clean = GROUP_SPACE.matcher(text.replace('\u2212', '-')).replaceAll("");
    if (clean.endsWith("%")) {
      String number = clean.substring(0, clean.length() - 1).replace('\u00a0', ' ').strip();
      return number.endsWith("%") ? Double.NaN : read(number, mark) / 100;
    }
    if (mark == Mark.COMMA) {
      return COMMAED.matcher(clean).matches()
          ? plain(clean.replace(".", "").replace(',', '.'))
          : Double.NaN;
    }
    return plain(POINTED.matcher(clean).matches() ? clean.replace(",", "") : clean);
  }

  /** The mark that this text proves, by being a number under one and not the other. */
  public static Mark evidence(String text) {
    boolean point = !Double.isNaN(read(text, Mark.POINT));
    if (point == !Double.isNaN(read(text, Mark.COMMA))) {
      return Mark.UNKNOWN;
    }
    return point ? Mark.POINT : Mark.COMMA;
  }

  /** The value, or NaN; {@code mark} is asked only if the two readings differ. */
  public static double read(String text, Supplier<Mark> mark, Location at, String remedy) {
    double point = read(text, Mark.POINT);
    double comma = read(text, Mark.COMMA);
    if (Double.isNaN(point) || Double.isNaN(comma) || point == comma) {
      return Double.isNaN(point) ? comma : point;
    }
    return switch (mark.get()) {
      case POINT -> point;
      case COMMA -> comma;
      case UNKNOWN ->
          throw at.error(
              "'%s' is ambiguous: it could be %s or %s; %s",
              text, Words.number(point, 15), Words.number(comma, 15), remedy);
    };
  }
}
