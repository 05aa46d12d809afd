package org.sluice.internal.format.text;

import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.util.Words;

/** The one reader of CSV files: tables, traces, observations and training rows. It streams. */
public final class Csv {
  public static final int MOST_ROWS = 50_000_000;
  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "#n/a", "nan", "null", "none", "-");

  /** What the user has said about spellings that a file may leave open. */
  public record Hints(Numerals.Mark decimal, Timestamps.Order dates) {
    public static final Hints NONE = new Hints(Numerals.Mark.UNKNOWN, Timestamps.Order.UNKNOWN);
  }

  private final TextFile file;
  private final Charset charset;
  private final CsvLayout layout;
  private final long lines;
  private Numerals.@Nullable Mark decimal;
  private Timestamps.@Nullable Order dates;

  /** Opens the file; {@code expected} names, in lower case, columns that mark its header. */
  public Csv(TextFile file, Set<String> expected, Hints hints, int mostRows) {
    this.file = file;
    try {
      charset = file.charset();
      layout = CsvLayout.find(file, charset, expected);
      lines = countLines((long) mostRows + layout.skipped()) - layout.skipped();
    } catch (IOException e) {
      throw file.unreadable(e);
    }
    if (lines > mostRows) {
      throw at(0).error("the table has more rows than the limit of " + Words.count(mostRows));
    }
    decimal = hints.decimal == Numerals.Mark.UNKNOWN ? null : hints.decimal;
    dates = hints.dates == Timestamps.Order.UNKNOWN ? null : hints.dates;
  }

  /** Counts lines with content, which is much quicker than parsing, and stops past the limit. */
  private long countLines(long limit) throws IOException {
    long count = 0;
    boolean content = false;
    char delimiter = layout.delimiter();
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
    }
    return count + (content ? 1 : 0);
  }

  /** A key or column name as it is compared: any letter case, and a space for an underscore. */
  public static String key(String name) {
    return name.toLowerCase(Locale.ROOT).replace(' ', '_');
  }

  public List<String> header() {
    return layout.header();
  }

  public long rowEstimate() {
    return lines;
  }

  public Location at(int column) {
    return new Location(file.name(), layout.headerLine(), column + 1);
  }

  /** The column of this name, exactly or else in any letter case; -1 if there is none. */
  public int find(String name) {
    int exact = header().indexOf(name);
    return exact >= 0 ? exact : header().stream().map(Csv::key).toList().indexOf(key(name));
  }

  public int require(String name) {
    int column = find(name);
    if (column < 0) {
      throw at(0)
          .error("there is no column " + Words.quote(name) + "; " + Words.suggest(name, header()));
    }
    if (header().lastIndexOf(header().get(column)) != column) {
      throw at(column).error("the column " + Words.quote(name) + " appears twice");
    }
    return column;
  }

  /** Visits each row of data. A row's fault goes to {@code problems}, and reading goes on. */
  public void forEach(Problems problems, Consumer<Row> visitor) {
    scan(
        line -> {
          Row row = new Row(line);
          if (line.width() > header().size()) {
            problems.add(
                row.at(header().size()),
                "the row has "
                    + line.width()
                    + " cells and the header "
                    + header().size()
                    + "; a cell that holds the delimiter needs quotes");
          } else {
            problems.attempt(row.at(0), () -> visitor.accept(row));
          }
          return true;
        });
  }

  private void scan(Predicate<CsvLayout.Line> visitor) {
    int[] seen = {0};
    CsvLayout.scan(
        file,
        charset,
        layout.delimiter(),
        line -> seen[0]++ < layout.skipped() || visitor.test(line));
  }

  /** The first verdict other than {@code unknown} that any cell gives. */
  private <T> T settle(Function<String, T> evidence, T unknown) {
    List<T> found = new ArrayList<>(List.of(unknown));
    scan(
        line -> {
          Stream.of(line.cells())
              .map(evidence)
              .filter(verdict -> !verdict.equals(unknown))
              .findFirst()
              .ifPresent(found::add);
          return found.size() == 1;
        });
    return found.get(found.size() - 1);
  }

  private Numerals.Mark decimal() {
    if (decimal == null) {
      decimal = settle(Numerals::evidence, Numerals.Mark.UNKNOWN);
    }
    return decimal;
  }

  /** One row of data. */
  public final class Row {
    private final CsvLayout.Line line;

    private Row(CsvLayout.Line line) {
      this.line = line;
    }

    public String text(int column) {
      return column < line.cells().length ? line.cells()[column] : "";
    }

    public Location at(int column) {
      return new Location(file.name(), line.number(), column + 1);
    }

    public boolean missing(int column) {
      return MISSING.contains(key(text(column)));
    }

    /** The cell's number, or NaN if it holds something else. */
    public double numberOrNaN(int column) {
      String text = text(column);
      double plain = Numerals.plain(text);
      boolean maybeThousands =
          text.length() > 4
              && text.length() < 9
              && text.charAt(text.length() - 4) == '.'
              && (layout.delimiter() != ',' || decimal == Numerals.Mark.COMMA);
      if (!Double.isNaN(plain) && (!maybeThousands || decimal() != Numerals.Mark.COMMA)) {
        return plain;
      }
      return Numerals.read(
          text,
          Csv.this::decimal,
          at(column),
          "say which with `decimal: point` or `decimal: comma` (or the option of that name, for a"
              + " data file)");
    }

    public double number(int column) {
      double value = numberOrNaN(column);
      if (!Double.isFinite(value)) {
        throw at(column)
            .error(
                Words.printable(header().get(column))
                    + " is "
                    + Words.quote(text(column))
                    + "; it must be a finite number");
      }
      return value;
    }

    public Instant timestamp(int column) {
      String text = text(column);
      if (dates == null && Timestamps.ambiguous(text)) {
        dates = settle(Timestamps::evidence, Timestamps.Order.UNKNOWN);
      }
      if (dates == Timestamps.Order.UNKNOWN && Timestamps.ambiguous(text)) {
        throw at(column)
            .error(
                "the date "
                    + Words.quote(text)
                    + " is ambiguous, and no row settles it; add `dates: day-first` or `dates:"
                    + " month-first`");
      }
      Instant instant = Timestamps.read(text, dates == null ? Timestamps.Order.UNKNOWN : dates);
      if (instant == null) {
        throw at(column)
            .error(
                Words.quote(text)
                    + " is not a time; write a number, or a date such as 2026-03-04 09:30:00");
      }
      return instant;
    }
  }
}
