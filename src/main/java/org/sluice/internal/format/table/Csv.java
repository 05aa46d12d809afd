package org.sluice.internal.format.table;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.format.table.Lines.Line;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.format.time.DateOrder;
import org.sluice.internal.util.Words;

/** The one reader of CSV files and workbooks: tables, traces, observations and training rows. */
public final class Csv {
  public static final int MAX_ROWS = 50_000_000;

  /** How many rows at the end may be totals or footers. */
  private static final int FOOT = 6;

  private static final Pattern REMARKS =
      Pattern.compile(
          "(?:remark|note|comment|description|annotation|bemerkung|kommentar|commentaire)(?:s|en)?");
  private static final Pattern ROW_NAMES =
      Pattern.compile(
          "|#|no\\.?|nr\\.?|id|index|row(?:_?names?|_?id|_number)?|unnamed:_0|\\.\\.\\.1");

  private final Hints hints;
  private final CsvLayout layout;

  private final long rows;
  private final List<Kind> kinds;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Map<Integer, String> nouns = new HashMap<>();
  private final Map<Integer, DateOrder> orders = new HashMap<>();

  private final Decimals decimals;
  private List<Integer> times;
  private boolean timed;

  /** Opens the file; {@code expected} names, in lower case, columns that mark its header. */
  public Csv(TextFile file, Set<String> expected, Hints hints) {
    this(file, expected, hints, "", MAX_ROWS);
  }

  /** {@code usualSheet} is read, if a workbook has it, when the hints name none. */
  public Csv(TextFile file, Set<String> expected, Hints hints, String usualSheet, int maxRows) {
    this.hints = hints;
    TextFile source = file.rereadable();
    TextFile text = Workbook.asText(source, hints.sheet(), usualSheet);
    boolean converted = !text.equals(source);
    Charset charset = converted ? StandardCharsets.UTF_8 : text.charset(hints.encoding());
    layout = CsvLayout.find(text, charset, converted ? "," : ",;\t|", expected);
    rows = layout.lines().count((long) maxRows + layout.skipped()) - layout.skipped();
    if (rows > maxRows) {
      throw at(0).error("the table has more rows than the limit of " + Words.count(maxRows));
    }
    kinds = columns().mapToObj(column -> Kind.of(sample(column))).toList();
    decimals = new Decimals(this, layout.lines().delimiter() == ',' && !converted, converted);
    times = columns().filter(column -> kind(column).time()).boxed().toList();
  }

  /** A key or column name as it is compared: any letter case, and a space for an underscore. */
  public static String key(String name) {
    return name.toLowerCase(Locale.ROOT).replace(' ', '_');
  }

  public String name() {
    return layout.lines().file().name();
  }

  public Hints hints() {
    return hints;
  }

  /** Says that these columns give each row's time, so that a closing row with none is not data. */
  public void timedBy(Collection<Integer> columns) {
    times = List.copyOf(columns);
    timed = true;
  }

  /** Says that the column counts things, and so should hold whole numbers. */
  public void expectWhole(int column) {
    decimals.expectWhole(column);
  }

  public List<String> header() {
    return layout.header();
  }

  public IntStream columns() {
    return IntStream.range(0, header().size());
  }

  /** A column's heading as a message shows it. */
  public String heading(int column) {
    return Words.shorten(header().get(column), 80);
  }

  /** A column's heading without any unit in brackets. */
  public String bare(int column) {
    return Label.bare(header().get(column));
  }

  public long rowEstimate() {
    return rows;
  }

  public Location at(int column) {
    return new Location(name(), layout.headerLine(), column + 1);
  }

  /** What was skipped or had to be assumed, so far. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public void warn(String message, Object... values) {
    warnings.add(Words.printable(name()) + ": " + Words.fill(message, values));
  }

  /**
   * The column of this name: exactly, in any letter case, or without its unit; -1 if there is none.
   */
  public int find(String name) {
    int exact = header().indexOf(name);
    int alike = exact >= 0 ? exact : header().stream().map(Csv::key).toList().indexOf(key(name));
    return alike >= 0
        ? alike
        : header().stream().map(Label::bare).map(Csv::key).toList().indexOf(key(name));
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

  /** The column's first cells that are not empty, leaving out totals. */
  public List<String> sample(int column) {
    return layout.sample().stream()
        .map(line -> line.cell(column))
        .filter(cell -> !Kind.missing(cell) && !Margins.total(cell))
        .toList();
  }

  /** Whether the column has cells in its sample, and they all match the pattern. */
  public boolean all(int column, String pattern) {
    List<String> cells = sample(column);
    return !cells.isEmpty() && cells.stream().allMatch(Pattern.compile(pattern).asMatchPredicate());
  }

  public boolean any(int column, String pattern) {
    return sample(column).stream().anyMatch(Pattern.compile(pattern).asMatchPredicate());
  }

  @Nullable Line firstRow(Predicate<Line> wanted) {
    return layout.sample().stream().filter(wanted).findFirst().orElse(null);
  }

  public int sampleSize() {
    return layout.sample().size();
  }

  public Kind kind(int column) {
    return kinds.get(column);
  }

  /** The unit of a column, from the row of units or else from its heading. */
  public Label label(int column) {
    Label below = Label.of(unitsCell(column));
    return below == null || below.equals(Label.NONE)
        ? Label.inHeading(header().get(column))
        : below;
  }

  /** The column's cell in the row of units; empty if there is none. */
  public String unitsCell(int column) {
    return column < layout.units().size() ? layout.units().get(column) : "";
  }

  /** Whether the column is headed as remarks or as row names. */
  public boolean aside(int column) {
    String key = key(header().get(column));
    return REMARKS.matcher(key).matches() || ROW_NAMES.matcher(key).matches();
  }

  /** Visits each row of data. A row's fault goes to {@code problems}, and reading goes on. */
  public void forEach(Problems problems, Consumer<Row> visitor) {
    // Rows are held back, so that the last few are known to be the last.
    Deque<Line> held = new ArrayDeque<>();
    Margins margins = new Margins(this, times, timed);
    Map<String, List<String>> skipped = new LinkedHashMap<>();
    Consumer<Line> visit =
        line -> {
          String margin = margins.of(line);
          if (margin.isEmpty()) {
            visit(line, problems, visitor);
          } else {
            skipped.computeIfAbsent(margin, key -> new ArrayList<>()).add("" + line.number());
          }
        };
    scan(
        line -> {
          held.add(line);
          if (held.size() > FOOT) {
            visit.accept(held.remove());
          }
          return true;
        });
    margins.closesWith(List.copyOf(held));
    held.forEach(visit);
    skipped.forEach(
        (what, lines) ->
            warn(
                lines.size() == 1
                    ? "line %s is %s, and not read as data"
                    : "lines %s are each %s, and not read as data",
                Words.list(lines, 3),
                what));
  }

  private void visit(Line line, Problems problems, Consumer<Row> visitor) {
    Row row = new Row(this, line);
    try {
      int width = header().size();
      if (line.width() > width) {
        throw row.at(width)
            .error(
                "the row has %s cells and the header %s; a cell that holds the delimiter needs"
                    + " quotes",
                line.width(), width);
      }
      visitor.accept(row);
    } catch (InputException fault) {
      problems.addForRow(row.at(0), fault);
    }
  }

  void scan(Predicate<Line> visitor) {
    int[] seen = {0};
    layout.lines().scan(line -> seen[0]++ < layout.skipped() || visitor.test(line));
  }

  /** The number that these digits of a cell spell, or NaN. */
  double number(String text, Row row, int column) {
    return decimals.number(text, row, column);
  }

  /** A cell's number, under a decimal point where the file leaves that open; or NaN. */
  public double roughly(String cell, int column) {
    boolean comma = decimals.shown(column) == Numerals.Mark.COMMA;
    return Amount.label(cell).factor()
        * Numerals.read(Amount.digits(cell), comma ? Numerals.Mark.COMMA : Numerals.Mark.POINT);
  }

  /** What the column counts: the first noun that any of its cells gave. */
  String noun(int column, String given) {
    return nouns.computeIfAbsent(column, key -> given);
  }

  /** The order of the dates in a column, which is refused if the file leaves it open. */
  public DateOrder order(int column) {
    return hints.dates() != DateOrder.UNKNOWN
        ? hints.dates()
        : orders.computeIfAbsent(column, key -> DateOrders.of(this, key));
  }
}
