package org.sluice.internal.report.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.util.Words;

/** Paragraphs and tables for a terminal, and users' text made safe for markup. */
public final class Text {
  /** How to see the queues that a table leaves out. */
  public static final String MORE_QUEUES = "choose with --queues, or see all with --json";

  public static final String MORE_ROWS = "--out or --json gives every row";
  static final String AFTER_THE_END = "  * after the run ends, under its last rates\n";

  private static final double MULTIPLE = 10;
  private static final double MINUTE = 60;
  private static final double MIN_PERCENT = 0.05;
  private static final double DUST = 1e-8;
  private static final int WIDTH = 100;

  private Text() {}

  public static String wrap(String paragraph) {
    StringBuilder text = new StringBuilder();
    int column = 0;
    for (String word : Words.printable(paragraph).split(" ", -1)) {
      if (column > 0) {
        boolean fits = column + word.length() < WIDTH;
        text.append(fits ? ' ' : '\n');
        column = fits ? column + 1 : 0;
      }
      text.append(word);
      column += word.length();
    }
    return text.append('\n').toString();
  }

  /** A title, and the blank line under it. */
  public static String title(String title) {
    return wrap(title) + "\n";
  }

  /** A table after a blank line, or nothing if it has only its headings. */
  public static String section(List<List<String>> rows) {
    return rows.size() > 1 ? "\n" + table(rows) : "";
  }

  /** Columns of numbers stand to the right, and those of words to the left. */
  public static String table(List<List<String>> rows) {
    int columns = rows.get(0).size();
    int[] widths = new int[columns];
    boolean[] wordy = new boolean[columns];
    for (int r = 0; r < rows.size(); r++) {
      for (int c = 0; c < columns; c++) {
        widths[c] = Math.max(widths[c], rows.get(r).get(c).length());
        wordy[c] |= r > 0 && rows.get(r).get(c).length() > 24;
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int c = 0; c < columns; c++) {
        String cell = Words.printable(row.get(c));
        String padding = " ".repeat(widths[c] - cell.length());
        line.append("  ").append(c == 0 || wordy[c] ? cell + padding : padding + cell);
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }

  /** A number in a table; rounding dust shows as 0, and a value that does not exist as a dash. */
  public static String cell(double value) {
    return cell(value, 4);
  }

  public static String cell(double value, int digits) {
    return Double.isNaN(value) ? "-" : Words.number(dustless(value), digits);
  }

  /** A fraction as a percentage. One of ten or more reads better as a multiple. */
  public static String percent(double fraction) {
    if (fraction >= MULTIPLE) {
      double multiple = rounded(Math.min(fraction, Long.MAX_VALUE), 2, RoundingMode.HALF_UP);
      return Words.count(multiple) + " times";
    }
    return Double.isNaN(fraction)
        ? "-"
        : Words.percent(fraction < MIN_PERCENT / 100 ? 0 : fraction);
  }

  static double rounded(double value, int digits, RoundingMode mode) {
    return new BigDecimal(value).round(new MathContext(digits, mode)).doubleValue();
  }

  /** A fraction to a tenth of a percentage point, or finer where that would round it to 1. */
  public static String fraction(double fraction) {
    if (Double.isNaN(fraction)) {
      return "-";
    }
    boolean nearlyAll = fraction > 0.999 && fraction < 0.99995;
    return String.format(Locale.ROOT, nearlyAll ? "%.2f%%" : "%.1f%%", 100 * Math.max(0, fraction))
        .replace("100.0%", "100%");
  }

  public static double dustless(double value) {
    return Math.abs(value) < DUST ? 0 : value;
  }

  /** About how long some work takes. */
  public static String duration(double seconds) {
    if (seconds < 2 * MINUTE) {
      return count(Math.round(seconds), "second");
    }
    return seconds < 2 * MINUTE * MINUTE
        ? count(Math.round(seconds / MINUTE), "minute")
        : count(Math.round(seconds / MINUTE / MINUTE), "hour");
  }

  public static String verdict(@Nullable Boolean verdict) {
    if (verdict == null) {
      return "not proved either way";
    }
    return verdict ? "yes" : "no";
  }

  public static String count(long count, String noun) {
    return Words.count((double) count) + " " + noun + (count == 1 ? "" : "s");
  }

  /** How many there are of each kind, as in "3 ok, 1 failed". */
  static String tally(Map<?, Long> counts) {
    return counts.entrySet().stream()
        .map(own -> Words.count((double) own.getValue()) + " " + own.getKey())
        .collect(Collectors.joining(", "))
        .toLowerCase(Locale.ROOT);
  }

  public static String more(long hidden, String hint) {
    return hidden <= 0 ? "" : "  and " + Words.count((double) hidden) + " more; " + hint + "\n";
  }

  public static String markup(String text) {
    return text.lines()
        .map(Words::printable)
        .collect(Collectors.joining("\n"))
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  /**
   * Up to {@code most} of the numbers below {@code size}: all if they fit, else the highest
   * scoring, in order.
   */
  public static int[] top(int size, int most, IntToDoubleFunction score) {
    double[] scores = IntStream.range(0, size).mapToDouble(score).toArray();
    PriorityQueue<Integer> kept =
        new PriorityQueue<>(
            Comparator.<Integer>comparingDouble(k -> scores[k])
                .thenComparing(Comparator.reverseOrder()));
    for (int k = 0; k < size; k++) {
      if (kept.size() < most || scores[k] > scores[kept.element()]) {
        kept.add(k);
      }
      if (kept.size() > most) {
        kept.remove();
      }
    }
    return kept.stream().mapToInt(Integer::intValue).sorted().toArray();
  }

  /** The number below {@code size} with the highest score; the first, if several have it. */
  public static int argmax(int size, IntToDoubleFunction score) {
    return top(size, 1, score)[0];
  }

  /** An eigenvalue, with its conjugate. */
  public static String complex(double[] value) {
    return Words.number(dustless(value[0]))
        + (value[1] != 0 ? " +/- " + Words.number(Math.abs(value[1])) + "i" : "");
  }

  /** An upper bound, which stays one. */
  public static String roundedUp(double bound) {
    return Words.number(rounded(bound, 4, RoundingMode.CEILING));
  }
}
