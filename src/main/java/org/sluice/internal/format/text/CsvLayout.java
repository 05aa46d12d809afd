package org.sluice.internal.format.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.sluice.error.InputException;

/**
 * The delimiter of a CSV file and the row that is its header, found from its first rows.
 *
 * @param skipped how many rows that are not blank stand before the data
 */
record CsvLayout(char delimiter, List<String> header, int headerLine, int skipped) {
  private static final int SAMPLE = 60;

  /** A row that is not blank: its trimmed cells and the line on which it ends. */
  record Line(String[] cells, int number) {
    int width() {
      int width = cells.length;
      while (width > 0 && cells[width - 1].isEmpty()) {
        width--;
      }
      return width;
    }

    boolean holdsValue() {
      return Stream.of(cells)
          .anyMatch(
              cell ->
                  Numerals.evidence(cell) != Numerals.Mark.UNKNOWN
                      || !Double.isNaN(Numerals.read(cell, Numerals.Mark.POINT))
                      || Timestamps.isOne(cell));
    }
  }

  /** {@code expected} holds column names in lower case, any of which marks the header. */
  static CsvLayout find(TextFile file, Charset charset, Set<String> expected) {
    CsvLayout best = null;
    double bestScore = -1;
    InputException fault = null;
    for (char delimiter : new char[] {',', ';', '\t', '|'}) {
      List<Line> lines = new ArrayList<>();
      try {
        scan(file, charset, delimiter, line -> lines.add(line) && lines.size() < SAMPLE);
      } catch (InputException e) {
        fault = fault == null ? e : fault;
      }
      if (lines.isEmpty()) {
        continue;
      }
      int named = namedRow(lines, expected);
      int row = named >= 0 ? named : rowAboveValues(lines);
      int width = row >= 0 ? lines.get(row).width() : lines.get(0).width();
      List<Line> data = lines.subList(row + 1, lines.size());
      double fitting =
          data.stream().filter(line -> line.cells.length >= width && line.width() <= width).count()
              / Math.max(1.0, data.size());
      double score = (named >= 0 ? 8 : 0) + (width > 1 ? 4 : 0) + (row >= 0 ? 2 : 0) + fitting;
      if (score > bestScore || (score == bestScore && width > 1)) {
        bestScore = score;
        best =
            row >= 0
                ? new CsvLayout(
                    delimiter,
                    List.of(lines.get(row).cells).subList(0, width),
                    lines.get(row).number,
                    row + 1)
                : new CsvLayout(
                    delimiter,
                    IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList(),
                    1,
                    0);
      }
    }
    if (best == null) {
      throw fault != null ? fault : new Location(file.name(), 1, 1).error("the file is empty");
    }
    return best;
  }

  /** The widest row before the values that holds an expected name: a title may hold one too. */
  private static int namedRow(List<Line> lines, Set<String> expected) {
    int found = -1;
    for (int row = 0; row < lines.size(); row++) {
      Line line = lines.get(row);
      if (found >= 0 && (lines.get(found).width() > 1 || line.holdsValue())) {
        break;
      }
      if (Stream.of(line.cells).anyMatch(cell -> expected.contains(Csv.key(cell)))) {
        found = row;
      }
    }
    return found;
  }

  private static int rowAboveValues(List<Line> lines) {
    for (int row = 0; row + 1 < lines.size(); row++) {
      Line next = lines.get(row + 1);
      if (!lines.get(row).holdsValue()
          && next.holdsValue()
          && next.width() <= lines.get(row).width()
          && (row + 2 == lines.size() || lines.get(row + 2).holdsValue())) {
        return row;
      }
    }
    return lines.get(0).holdsValue() ? -1 : 0;
  }

  /** Gives each row that is not blank to the visitor, until it returns false. */
  static void scan(TextFile file, Charset charset, char delimiter, Predicate<Line> visitor) {
    try (BufferedReader reader = file.reader(charset)) {
      int number = 0;
      // Until a quotation mark appears a row is a line, and cutting it is far quicker than parsing.
      for (String text = reader.readLine(); text != null; text = reader.readLine()) {
        if (text.indexOf('"') >= 0) {
          PushbackReader rest = new PushbackReader(reader, text.length() + 1);
          rest.unread((text + '\n').toCharArray());
          parse(rest, new Location(file.name(), number + 1, 1), delimiter, visitor);
          return;
        }
        if (!offer(cut(text, delimiter), ++number, visitor)) {
          return;
        }
      }
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  private static String[] cut(String text, char delimiter) {
    List<String> cells = new ArrayList<>();
    int from = 0;
    for (int to = text.indexOf(delimiter); to >= 0; to = text.indexOf(delimiter, from)) {
      cells.add(text.substring(from, to));
      from = to + 1;
    }
    cells.add(text.substring(from));
    return cells.toArray(new String[0]);
  }

  private static void parse(Reader reader, Location start, char delimiter, Predicate<Line> visitor)
      throws IOException {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreSurroundingSpaces(delimiter != '\t')
            .setTrailingData(true)
            .get();
    int line = start.line() - 1;
    try (CSVParser parser = CSVParser.parse(reader, format)) {
      for (CSVRecord record : parser) {
        line = start.line() - 1 + (int) parser.getCurrentLineNumber();
        if (!offer(record.values(), line, visitor)) {
          return;
        }
      }
    } catch (UncheckedIOException e) {
      throw new Location(start.file(), line + 1, 1)
          .error("not valid CSV: a quotation mark is opened and never closed");
    }
  }

  private static boolean offer(String[] cells, int number, Predicate<Line> visitor) {
    for (int k = 0; k < cells.length; k++) {
      cells[k] = trim(cells[k]);
    }
    Line row = new Line(cells, number);
    return row.width() == 0 || visitor.test(row);
  }

  private static String trim(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && padding(cell.charAt(from))) {
      from++;
    }
    while (to > from && padding(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  private static boolean padding(char c) {
    return c <= ' '
        || (c >= '\u00a0' && (Character.isSpaceChar(c) || c == '\u200b' || c == '\uFEFF'));
  }
}
