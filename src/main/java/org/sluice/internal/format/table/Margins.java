package org.sluice.internal.format.table;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sluice.internal.format.table.Lines.Line;

/** Finds the rows below a header that are not data: totals, footers, and the header again. */
public final class Margins {
  private static final String TOTAL =
      "(?:grand |sub-?"
          + " ?)?(?:totals?|sum|summe|gesamt|gesamtergebnis|totale|totaal|suma|razem|celkem|\u0438\u0442\u043e\u0433\u043e|\u0432\u0441\u0435\u0433\u043e|\u5408\u8a08|\u5408\u8ba1|\u603b\u8ba1)";
  private static final int ANY_CASE = Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE;
  private static final Pattern WHOLE = Pattern.compile(TOTAL + " ?:?", ANY_CASE);
  private static final Pattern LOOSE =
      Pattern.compile(
          "(?:.* )?(?:"
              + TOTAL
              + "|average|avg|mean|median|max(?:imum)?|min(?:imum)?|overall|summary)(?:[ :.(].*)?",
          ANY_CASE);

  /** A sum of rounded cells misses the printed total by about this fraction. */
  private static final double ROUNDING = 0.005;

  private final Csv csv;
  private final List<Integer> times;

  /** Whether every row of data has a time, or a label with digits in it. */
  private final boolean timed;

  /** Whether the row above was a total, which an average or a maximum often follows. */
  private boolean summed;

  private List<Line> last = List.of();

  /** The line of the last row that has a time. */
  private int lastTimed = Integer.MAX_VALUE;

  /** {@code timed} is whether the reader takes each row's time from these columns. */
  Margins(Csv csv, List<Integer> times, boolean timed) {
    this.csv = csv;
    this.times = times;
    this.timed =
        timed
            && times.stream()
                .anyMatch(
                    column -> csv.sample(column).stream().limit(2).allMatch(Margins::holdsTime));
  }

  /** Takes in the last few rows of the file, before they are asked about. */
  void closesWith(List<Line> lines) {
    last = lines;
    lastTimed =
        lines.stream()
            .filter(line -> times.stream().map(line::cell).anyMatch(Margins::holdsTime))
            .mapToInt(Line::number)
            .max()
            .orElse(Integer.MAX_VALUE);
  }

  private static boolean holdsTime(String cell) {
    return cell.chars().anyMatch(Character::isDigit) || Kind.of(cell).time();
  }

  /** Whether the text is a word for a total. */
  public static boolean total(String cell) {
    return cell.length() < 20 && WHOLE.matcher(cell).matches();
  }

  /** What the row is if it is not data, such as "a total"; else the empty text. */
  String of(Line line) {
    int column = 0;
    while (Kind.missing(line.cell(column)) && column < line.width() - 1) {
      column++;
    }
    String lead = line.cell(column);
    if (column >= csv.header().size() || lead.length() > 500) {
      return "";
    }
    if (timed && column > 0 && Kind.missing(lead)) {
      return "empty";
    }
    if (lead.equals("```")
        || ("-+".indexOf(lead.charAt(0)) >= 0
            && String.join("", line.cells()).matches("[-+]{2,}"))) {
      return "a rule";
    }
    if (lead.equals(csv.header().get(column))
        && csv.header().equals(List.of(line.cells()).subList(0, line.width()))
        && !line.holdsValue()) {
      return "the header again";
    }
    for (int time : times) {
      if (total(line.cell(time)) || (line.cell(time).isEmpty() && total(lead))) {
        return "a total";
      }
    }
    // In any language, a word in place of the time closes the table.
    if (timed && line.number() > lastTimed && Kind.of(lead) == Kind.TEXT) {
      return line.width() == 1 ? "a remark" : "a summary";
    }
    if (column == 0 && !csv.kind(0).value()) {
      // Among names, only the sum shows that a closing row is not one more queue.
      summed = last.contains(line) && LOOSE.matcher(lead).matches() && (summed || sums(line));
      return summed ? "a total" : "";
    }
    if (!Character.isDigit(lead.charAt(lead.length() - 1))
        && LOOSE.matcher(lead).matches()
        && (csv.kind(0).value() || total(lead))) {
      return "a total";
    }
    boolean prose = column == 0 && !Character.isDigit(lead.charAt(0)) && Kind.of(lead) == Kind.TEXT;
    boolean closing = last.contains(line);
    if (prose
        && line.width() == 1
        && (lead.startsWith("#") || (closing && csv.header().size() > 1))) {
      return "a remark";
    }
    return closing && (prose || unlabelled(line, column)) && sums(line) ? "a total" : "";
  }

  /** Whether a row that starts at this column lacks the time or the label that the others have. */
  private boolean unlabelled(Line line, int column) {
    int nearlyAll = Math.max(1, csv.sampleSize() - 2);
    return times.stream().allMatch(time -> Kind.missing(line.cell(time)))
        && IntStream.range(0, column).anyMatch(k -> timed || csv.sample(k).size() >= nearlyAll);
  }

  /**
   * Whether a number in the row is the sum of those above it: of several, unless all of them are.
   */
  private boolean sums(Line total) {
    List<DoubleSummaryStatistics> above =
        csv.columns().mapToObj(column -> new DoubleSummaryStatistics()).toList();
    csv.scan(
        line -> {
          for (int k = 0; k < above.size() && line.number() < total.number(); k++) {
            double value = total(line.cell(0)) ? 0 : csv.roughly(line.cell(k), k);
            if (Math.abs(value) > 0) {
              above.get(k).accept(value);
            }
          }
          return line.number() < total.number();
        });
    boolean all = true;
    boolean any = false;
    for (int k = 0; k < above.size(); k++) {
      double error = Math.abs(csv.roughly(total.cell(k), k) / above.get(k).getSum() - 1);
      if (error <= ROUNDING && above.get(k).getCount() > 1) {
        return true;
      }
      any |= error <= ROUNDING;
      all &= error <= ROUNDING || !Amount.isOne(total.cell(k));
    }
    return any && all;
  }
}
