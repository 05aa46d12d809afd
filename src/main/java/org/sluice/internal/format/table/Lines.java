package org.sluice.internal.format.table;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.TextFile;

/** Cuts a text into rows and cells. It streams. */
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
    long count = 0;
    boolean content = false;
    char[] buffer = new char[1 << 14];
    try (Reader reader = file.reader(charset)) {
      for (int read = reader.read(buffer); read > 0 && count <= limit; read = reader.read(buffer)) {
        for (int k = 0; k < read; k++) {
          char c = buffer[k];
          if (c == '\n' || c == '\r') {
            count += content ? 1 : 0;
            content = false;
          } else {
            content |= c > ' ' && c != delimiter;
          }
        }
      }
    } catch (IOException e) {
      throw file.unreadable(e);
    }
    return count + (content ? 1 : 0);
  }

  /** Gives each row that is not blank to the visitor, until it returns false. */
  void scan(Predicate<Line> visitor) {
    try (BufferedReader reader = file.reader(charset)) {
      int number = 0;
      // Until a quotation mark appears a row is a line, and cutting it is far quicker than parsing.
      for (String text = reader.readLine(); text != null; text = reader.readLine()) {
        if (delimiter != WEB_LOG && text.indexOf('"') >= 0) {
          PushbackReader rest = new PushbackReader(reader, text.length() + 1);
          rest.unread((text + '\n').toCharArray());
          parse(rest, number, visitor);
          return;
        }
        if (!offer(cut(text), ++number, visitor)) {
          return;
        }
      }
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  private String[] cut(String text) {
    if (delimiter == WEB_LOG) {
      int open = text.indexOf('[');
      int close = text.indexOf(']', open + 1);
      return new String[] {close < 0 ? text : text.substring(open + 1, close)};
    }
    List<String> cells = new ArrayList<>();
    int from = 0;
    for (int to = text.indexOf(delimiter); to >= 0; to = text.indexOf(delimiter, from)) {
      cells.add(text.substring(from, to));
      from = to + 1;
    }
    cells.add(text.substring(from));
    return cells.toArray(new String[0]);
  }

  private void parse(Reader reader, int before, Predicate<Line> visitor) throws IOException {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreSurroundingSpaces(delimiter != '\t')
            .setTrailingData(true)
            .get();
    int line = before;
    try (CSVParser parser = CSVParser.parse(reader, format)) {
      for (CSVRecord record : parser) {
        line = before + (int) parser.getCurrentLineNumber();
        if (!offer(record.values(), line, visitor)) {
          return;
        }
      }
    } catch (UncheckedIOException e) {
      throw new Location(file.name(), line + 1, 1)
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
