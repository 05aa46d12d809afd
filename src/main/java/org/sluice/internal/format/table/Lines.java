package org.sluice.internal.format.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.TextFile;

/** Streams the rows and cells of a text. */
record Lines(TextFile file, Charset charset, char delimiter) {
  /** Stands for the delimiter of a web server's log, of which only the time in brackets is read. */
  static final char WEB_LOG = '[';

  /** A row that is not blank: its trimmed cells and the line on which it ends. */
  record Line(String[] cells, int number) {
    int width() {
      int width = cells.length;
      while (width > 0 && cells[width - 1].isEmpty()) {
        width--;
      }
      return width;
    }

    String cell(int column) {
      return column < cells.length ? cells[column] : "";
    }

    boolean holdsValue() {
      return Stream.of(cells).anyMatch(cell -> Kind.of(cell).value());
    }
  }

  /** Counts lines with content, which is much quicker than parsing, and stops past the limit. */
  long count(long limit) {
    try (BufferedReader reader = file.reader(charset)) {
      return reader.lines().filter(this::hasContent).limit(limit + 1).count();
    } catch (IOException | UncheckedIOException e) {
      throw file.unreadable(e);
    }
  }

  private boolean hasContent(String line) {
    for (int k = 0; k < line.length(); k++) {
      if (line.charAt(k) != delimiter && !Character.isWhitespace(line.charAt(k))) {
        return true;
      }
    }
    return false;
  }

  /** Gives each row that is not blank to the visitor, until it returns false. */
  void scan(Predicate<Line> visitor) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setQuote(delimiter == WEB_LOG ? null : Character.valueOf('"'))
            .setIgnoreSurroundingSpaces(delimiter != '\t')
            .setTrailingData(true)
            .get();
    int number = 0;
    try (CSVParser parser = format.parse(file.reader(charset))) {
      for (CSVRecord record : parser) {
        String[] cells = record.values();
        if (delimiter == WEB_LOG && cells.length > 1) {
          cells = new String[] {cells[1].split("]", 2)[0]};
        }
        for (int k = 0; k < cells.length; k++) {
          cells[k] = trim(cells[k]);
        }
        number = (int) parser.getCurrentLineNumber();
        Line line = new Line(cells, number);
        if (line.width() > 0 && !visitor.test(line)) {
          return;
        }
      }
    } catch (UncheckedIOException e) {
      throw new Location(file.name(), number + 1, 1)
          .error("not valid CSV: a quotation mark is opened and never closed");
    } catch (IOException e) {
      throw file.unreadable(e);
    }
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
