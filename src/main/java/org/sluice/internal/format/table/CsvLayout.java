package org.sluice.internal.format.table;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.error.InputException;
import org.sluice.internal.format.table.Lines.Line;
import org.sluice.internal.format.text.TextFile;

/**
 * The delimiter of a file, its header and any row of units under that, found from its first rows.
 *
 * @param units empty if there is no such row
 * @param skipped how many rows that are not blank stand before the data
 * @param sample the first rows of data
 */
record CsvLayout(
    Lines lines,
    List<String> header,
    int headerLine,
    List<String> units,
    int skipped,
    List<Line> sample) {
  private static final int SAMPLE = 60;
  private static final Pattern WEB_LOG =
      Pattern.compile("\\S+ \\S+ [^\\[\\r\\n]*\\[\\d\\d/\\w{3}/\\d{4}:[\\d:]{8}[^]]*] \"");
  private static final Pattern JSON = Pattern.compile("[\\uFEFF\\s\\[]*\\{\\s*\"");
  private static final Pattern UNIT_WORDS =
      Pattern.compile(
          "(?i)[(\\[].*[)\\]]|(.* )?per .*|units?:?|%|#|count|number|utc|(yy|dd|hh|mm)[ymdhs:./"
              + " -]+");

  /** {@code expected} holds column names in lower case, any of which marks the header. */
  static CsvLayout find(TextFile file, Charset charset, String delimiters, Set<String> expected) {
    String head = new String(file.head(2000), charset);
    if (JSON.matcher(head).lookingAt()) {
      throw file.start()
          .error(
              "this is JSON, not CSV; write its fields as CSV, for example with jq -r '[.time] |"
                  + " @csv'");
    }
    if (WEB_LOG.matcher(head).lookingAt()) {
      Lines log = new Lines(file, charset, Lines.WEB_LOG);
      List<Line> first = new ArrayList<>();
      log.scan(line -> first.add(line) && first.size() < SAMPLE);
      return new CsvLayout(log, List.of("time"), 1, List.of(), 0, first);
    }
    CsvLayout best = null;
    double bestScore = -1;
    InputException fault = null;
    for (int k = 0; k < delimiters.length(); k++) {
      Lines lines = new Lines(file, charset, delimiters.charAt(k));
      List<Line> first = new ArrayList<>();
      try {
        lines.scan(line -> first.add(line) && first.size() < SAMPLE);
      } catch (InputException e) {
        fault = fault == null ? e : fault;
      }
      if (first.isEmpty()) {
        continue;
      }
      int named = namedRow(first, expected);
      CsvLayout layout = under(lines, first, named >= 0 ? named : rowAboveValues(first));
      double score = (named >= 0 ? 8 : 0) + layout.fit();
      if (score > bestScore || (score == bestScore && layout.header.size() > 1)) {
        bestScore = score;
        best = layout;
      }
    }
    if (best == null) {
      throw fault != null ? fault : file.start().error("the file is empty");
    }
    return best;
  }

  /** The layout whose header is this row, or whose columns are numbered if the row is -1. */
  private static CsvLayout under(Lines lines, List<Line> first, int row) {
    if (row < 0) {
      List<String> numbers =
          IntStream.rangeClosed(1, first.get(0).width()).mapToObj(Integer::toString).toList();
      return new CsvLayout(lines, numbers, 1, List.of(), 0, first);
    }
    Line header = first.get(row);
    int skipped = dataBelow(first, row);
    List<Line> rows = first.subList(skipped, first.size());
    List<String> names =
        rowNamed(lines, header, rows)
            ? Stream.concat(Stream.of(""), Stream.of(header.cells())).toList()
            : List.of(header.cells()).subList(0, header.width());
    List<String> units = skipped > row + 1 ? List.of(first.get(row + 1).cells()) : List.of();
    return new CsvLayout(lines, names, header.number(), units, skipped, rows);
  }

  /** Where the data starts if this row is the header: after any row of units. */
  private static int dataBelow(List<Line> lines, int row) {
    return row
        + (row + 2 < lines.size() && holdsUnits(lines.get(row + 1), lines.get(row + 2)) ? 2 : 1);
  }

  /** R quotes its headings, and gives none to the row numbers before them. */
  private static boolean rowNamed(Lines lines, Line header, List<Line> rows) {
    return !rows.isEmpty()
        && lines.file().head(1)[0] == '"'
        && IntStream.range(0, rows.size())
            .allMatch(
                k ->
                    rows.get(k).cells().length == header.cells().length + 1
                        && rows.get(k).cell(0).equals(String.valueOf(k + 1)));
  }

  /** Favours several columns, a header, and rows as wide as that. */
  private double fit() {
    int width = header.size();
    long fitting =
        sample.stream()
            .filter(line -> line.cells().length >= width && line.width() <= width)
            .count();
    return (width > 1 ? 4 : 0) + (skipped > 0 ? 2 : 0) + fitting / Math.max(1.0, sample.size());
  }

  /**
   * A row that starts with a name, like the row below, is data even if its cells look like units.
   */
  private static boolean holdsUnits(Line line, Line below) {
    String lead = line.cell(0);
    boolean named =
        Kind.of(lead) == Kind.TEXT
            && !UNIT_WORDS.matcher(lead).matches()
            && Kind.of(below.cell(0)) == Kind.TEXT;
    return !named
        && Stream.of(line.cells())
            .noneMatch(cell -> Kind.of(cell).value() && !cell.startsWith("1/"))
        && Stream.of(line.cells())
            .anyMatch(
                cell ->
                    unit(cell) || (lead.isEmpty() && !cell.isEmpty() && Label.of(cell) != null));
  }

  private static boolean unit(String cell) {
    Label label = Label.of(cell);
    return (cell.length() < 80 && UNIT_WORDS.matcher(cell).matches())
        || (label != null && (label.unit() != null || label.factor() != 1));
  }

  /** The widest row before the values that holds an expected name: a title may hold one too. */
  private static int namedRow(List<Line> lines, Set<String> expected) {
    int found = -1;
    for (int row = 0; row < lines.size(); row++) {
      Line line = lines.get(row);
      if (found >= 0 && (lines.get(found).width() > 1 || line.holdsValue())) {
        break;
      }
      // "Date,2026-03-04" above the table is a remark, not its header.
      if (Stream.of(line.cells()).anyMatch(cell -> expected.contains(Csv.key(Label.bare(cell))))
          && !(line.width() == 2 && Kind.of(line.cell(1)).time())) {
        found = row;
      }
    }
    return found;
  }

  private static int rowAboveValues(List<Line> lines) {
    for (int row = 0; row + 1 < lines.size(); row++) {
      Line line = lines.get(row);
      boolean wide = line.width() > 1 && lines.get(row + 1).width() <= line.width();
      int data = wide ? dataBelow(lines, row) : row + 1;
      if (!line.holdsValue()
          && lines.get(data).holdsValue()
          && lines.get(data).width() <= line.width()
          && (data + 1 == lines.size()
              || lines.get(data + 1).holdsValue()
              || (lines.get(data + 1).width() == 1 && line.width() > 1))) {
        return row;
      }
    }
    return lines.get(0).holdsValue() ? -1 : 0;
  }
}
