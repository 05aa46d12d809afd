package org.sluice.internal.format.trace;

import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Kind;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.time.Timestamps;

/**
 * Chooses the columns that together give a row's time. There are none if rows are consecutive
 * intervals. A column is known by its cells where they show what it is, and else by its heading.
 */
public final class TimeColumns {
  /** Headings of the time itself, the surest first. */
  static final List<String> NAMES =
      List.of("time", "timestamp", "datetime", "date", "t", "_time", "start");

  private static final String TIME_OF_DAY_NAME =
      "((start|local|call|arrival|interval)_?)?(time|interval|period|slot|hour|start|from|uhrzeit|zeit|heure|hora)(_?(of_day|start|slot|range|ending|beginning))?";
  private static final String END_NAME =
      "((interval|period)_?)?(end|to|until)(_?time)?|(.*_)?ending";
  private static final String OTHER_TIME =
      "(.*_)?(end|ended|stop|until|finish(ed)?|depart(ed|ure)?|discharged?|closed|updated|exported)(_.*|date|time)?|to";
  private static final String BIRTH = "(.*_)?(birth|dob|born)(_.*|date|time)?";

  /** What a column gives. Those that numbers could stand for need one of these headings. */
  enum Part {
    /** A number, a date, a time of day, or both. */
    TIME(""),
    /** Beside a time of day. */
    DATE(""),
    YEAR("year|yr|yyyy"),
    MONTH("month|mnth|mo"),
    /** Of the month if there is one, and else a count. */
    DAY("day(_of_month|_of_week|_number|_no)?|dow|weekday"),
    WEEKDAY(""),
    HOUR("hour(_of_day|_ending|_beginning)?|hr|hh"),
    MINUTE("minute|min"),
    SECOND("second|sec"),
    END(""),
    ZONE("(time_?)?zone|tz|(utc_)?offset");

    private final String headings;

    Part(String headings) {
      this.headings = headings;
    }
  }

  private final Csv csv;
  private final List<Part> partOfColumn;
  private final int[] candidates;
  private final Map<Part, Integer> parts = new EnumMap<>(Part.class);

  /**
   * @param names the columns that the user named, if any
   * @param measured the columns that are known to hold values
   * @param binned whether rows have a stated length, so that they need no time
   */
  public TimeColumns(Csv csv, List<String> names, IntPredicate measured, boolean binned) {
    this.csv = csv;
    partOfColumn = csv.columns().mapToObj(this::classify).toList();
    IntPredicate timed = measured.negate().and(column -> csv.kind(column).time());
    IntPredicate born = timed.and(column -> headed(column, BIRTH));
    IntPredicate unlikely = born.or(timed.and(k -> headed(k, OTHER_TIME) || constant(k)));
    // Such times are passed over if there are others, and a date of birth even for an unlikely one.
    IntPredicate passed =
        Stream.of(unlikely, born)
            .filter(some -> csv.columns().anyMatch(timed.and(some.negate())))
            .findFirst()
            .orElse(measured);
    candidates = csv.columns().filter(measured.or(passed).negate()).toArray();
    if (names.size() > 1) {
      names.forEach(name -> join(csv.require(name)));
    } else {
      int main = names.isEmpty() ? guess(binned) : csv.require(names.get(0));
      IntStream ends =
          csv.columns().filter(unlikely.and(k -> k != main && headed(k, END_NAME) && !constant(k)));
      if (main >= 0) {
        complete(main, ends.findFirst().orElse(-1));
      }
      if (main >= 0 && names.isEmpty()) {
        refuseRivals();
      }
    }
    csv.timedBy(parts.isEmpty() ? List.of(0) : all());
  }

  private Part classify(int column) {
    if (csv.kind(column).time()) {
      boolean date =
          csv.kind(column) == Kind.DATE || csv.all(column, ".*[ T]00:00(:00(\\.0+)?)?Z?");
      return date ? Part.DATE : Part.TIME;
    }
    if (TimeForm.numberedDates(csv, column)) {
      return Part.DATE;
    }
    if (csv.kind(column) == Kind.TEXT
        && csv.sample(column).stream().allMatch(cell -> Timestamps.weekday(cell) > 0)) {
      return Part.WEEKDAY;
    }
    return Stream.of(Part.values())
        .filter(part -> !part.headings.isEmpty() && headed(column, part.headings))
        .findFirst()
        .orElse(Part.TIME);
  }

  private boolean headed(int column, String pattern) {
    return Csv.key(csv.bare(column)).matches(pattern);
  }

  private boolean is(int column, Part part) {
    return partOfColumn.get(column) == part;
  }

  /** Whether every row has the same date and time, such as the start of an export. */
  private boolean constant(int column) {
    List<String> cells = csv.sample(column);
    return csv.kind(column) == Kind.DATE_AND_TIME
        && is(column, Part.TIME)
        && cells.size() > 1
        && Set.copyOf(cells).size() == 1;
  }

  /** The first candidate that passes the first test that any does, or -1. */
  private int first(IntPredicate... tests) {
    return Stream.of(tests)
        .flatMapToInt(test -> IntStream.of(candidates).filter(test))
        .findFirst()
        .orElse(-1);
  }

  private int first(Part part) {
    return first(column -> is(column, part));
  }

  /** Adds a column that the user listed. A second time ends the row. */
  private void join(int column) {
    boolean written = csv.kind(column).time();
    Part part = is(column, Part.HOUR) ? Part.TIME : partOfColumn.get(column);
    if ((is(column, Part.TIME) && !written && !csv.all(column, "\\d\\d?|" + TimeForm.DIGITS_OF_DAY))
        || parts.put(written && parts.containsKey(part) ? Part.END : part, column) != null) {
      throw csv.at(column)
          .error(
              "the column '%s' cannot be joined; join a date with a time of day such as 08:30, a"
                  + " start with an end, or columns named year, month, day, hour and minute",
              csv.heading(column));
    }
  }

  private int guess(boolean binned) {
    IntPredicate stamps = column -> csv.kind(column) == Kind.DATE_AND_TIME;
    int[] named =
        NAMES.stream()
            .mapToInt(name -> first(k -> k == csv.find(name)))
            .filter(k -> k >= 0)
            .toArray();
    if (named.length > 0) {
      return IntStream.of(named).filter(stamps).findFirst().orElse(named[0]);
    }
    int found =
        first(
            stamps.or(k -> is(k, Part.DATE)),
            k -> csv.kind(k).time() && (!binned || k == 0 || headed(k, TIME_OF_DAY_NAME)),
            k -> is(k, Part.HOUR) && !days().isEmpty(),
            k -> is(k, Part.YEAR) && days().contains(Part.YEAR),
            k -> csv.kind(k) == Kind.NUMBER && headed(k, ".*time_?stamp.*|(epoch|unix|time_).*|ts"),
            // Times in an unknown spelling are an error, which is better than taking row numbers.
            k -> !binned && !csv.aside(k) && csv.all(k, ".*\\d:\\d\\d.*"));
    boolean rowNames =
        (csv.aside(0) && csv.header().size() > 2)
            || (!binned && csv.header().size() > 1 && headed(0, TimeForm.ID_NAME));
    return found >= 0 ? found : first(k -> k == (rowNames ? 1 : 0) && !(binned && labels(k)));
  }

  /** Whether the leading column only names or numbers rows that have a stated length. */
  private boolean labels(int column) {
    double[] cells = csv.sample(column).stream().mapToDouble(Numerals::plain).toArray();
    return csv.header().size() == 1
        || csv.aside(column)
        || (column > 0 && csv.label(column).unit() == null)
        || (csv.kind(column) == Kind.TEXT && !csv.any(column, TimeForm.RANGE.pattern()))
        || (headed(column, "slot|interval|period|step|bin|bucket")
            && IntStream.range(1, cells.length).allMatch(k -> cells[k] == cells[k - 1] + 1));
  }

  /** The columns that say which day it is. */
  private List<Part> days() {
    if (first(Part.DATE) >= 0) {
      return List.of(Part.DATE);
    }
    if (first(Part.YEAR) >= 0 && first(Part.MONTH) >= 0) {
      return Stream.of(Part.YEAR, Part.MONTH, Part.DAY).filter(part -> first(part) >= 0).toList();
    }
    if (first(Part.DAY) >= 0 && csv.all(first(Part.DAY), "(?i)(day ?)?\\d{1,5}")) {
      return List.of(Part.DAY);
    }
    return first(Part.WEEKDAY) >= 0 ? List.of(Part.WEEKDAY) : List.of();
  }

  /** Whether the column surely holds times of day, and not numbers that count on. */
  private boolean timesOfDay(int column) {
    if (csv.kind(column).time()) {
      return csv.kind(column) == Kind.TIME_OF_DAY;
    }
    if (is(column, Part.HOUR) && csv.all(column, "([01]?\\d|2[0-4])(\\D.*)?")) {
      return !days().isEmpty() || first(Part.MINUTE) >= 0;
    }
    return headed(column, TIME_OF_DAY_NAME)
        && csv.all(column, TimeForm.DIGITS_OF_DAY)
        && csv.any(column, first(Part.DATE) >= 0 ? ".{3,}" : "0\\d\\.?\\d\\d");
  }

  private boolean repeats(int column) {
    return Set.copyOf(csv.sample(column)).size()
        < Math.max(csv.sample(column).size(), csv.sampleSize() - 1);
  }

  /** Adds the columns that go with one: a day for a time of day, and the other way round. */
  private void complete(int chosen, int end) {
    int main = is(chosen, Part.DATE) ? timeFor(chosen, end) : chosen;
    boolean year = is(main, Part.YEAR) && days().contains(Part.YEAR);
    parts.put(year ? Part.YEAR : Part.TIME, main);
    if (main != chosen && timesOfDay(main)) {
      parts.put(Part.DATE, chosen);
    } else if (year || timesOfDay(main)) {
      days().forEach(day -> parts.put(day, first(day)));
    }
    if (is(main, Part.HOUR) && timesOfDay(main)) {
      parts.put(Part.MINUTE, first(Part.MINUTE));
      parts.put(Part.SECOND, first(Part.SECOND));
    }
    if (csv.kind(chosen).time()) {
      parts.put(Part.END, end == main ? -1 : end);
      parts.put(Part.ZONE, first(k -> is(k, Part.ZONE) && csv.kind(k) != Kind.NUMBER));
    }
    parts.values().removeIf(column -> column < 0);
  }

  /**
   * The time that goes with a date, or else the date. A column such as 00:04:30 may be a handling
   * time, so it needs a fitting heading, or to follow dates that repeat and to reach an hour.
   */
  private int timeFor(int date, int end) {
    IntPredicate named = k -> headed(k, TIME_OF_DAY_NAME + "|.*_ending") || is(k, Part.HOUR);
    int time =
        first(
            named.and(k -> timesOfDay(k) || (csv.kind(k).time() && is(k, Part.TIME))),
            k -> k == date + 1 && repeats(date) && timesOfDay(k) && !csv.all(k, "0?0:.*"));
    return time >= 0 ? time : end >= 0 && timesOfDay(end) ? end : date;
  }

  /** Refuses a guess where another column could be meant, or could give the time of day. */
  private void refuseRivals() {
    for (int column : all()) {
      boolean named = NAMES.contains(Csv.key(csv.bare(column))) || headed(column, TIME_OF_DAY_NAME);
      if (!named
          && column != of(Part.END)
          && csv.kind(column).time()
          && first(k -> csv.kind(k) == csv.kind(column) && !all().contains(k)) >= 0) {
        throw csv.at(column)
            .error(
                "several columns hold times; say which to read, as in `time: %s`, or list the date,"
                    + " the start and the end of a row",
                csv.heading(column));
      }
    }
    // A lone column of numbers holds the values.
    boolean numbers = csv.columns().filter(k -> csv.kind(k) == Kind.NUMBER).count() > 1;
    String shape = ".*\\d[:h.][0-5]\\d\\b.*|[01]?\\d|2[0-4]";
    int hours =
        first(
            k ->
                !all().contains(k)
                    && !csv.aside(k)
                    && !is(k, Part.DATE)
                    && (numbers || csv.kind(k) != Kind.NUMBER)
                    && csv.all(k, shape));
    if (hours >= 0 && is(main(), Part.DATE) && repeats(main())) {
      String date = csv.heading(main());
      throw csv.at(hours)
          .error(
              "dates repeat, and this column may hold their times of day; if so, write them as 8 or"
                  + " 08:30 and say `time: [%s, %s]`, and if not say `time: %s`",
              date, csv.heading(hours), date);
    }
  }

  public Collection<Integer> all() {
    return parts.values();
  }

  /** The column of this part, or -1. */
  int of(Part part) {
    return parts.getOrDefault(part, -1);
  }

  /** The column that messages point at. */
  int main() {
    return all().stream().findFirst().orElse(0);
  }

  /** The column that says which day it is, or -1. */
  int day() {
    return Stream.of(Part.DATE, Part.YEAR, Part.DAY, Part.WEEKDAY)
        .mapToInt(this::of)
        .filter(k -> k >= 0)
        .findFirst()
        .orElse(-1);
  }

  /** Whether the main column gives only the time within a day. */
  boolean withinDay() {
    return day() >= 0 || timesOfDay(main()) || of(Part.MINUTE) >= 0;
  }

  /** Whether a heading says that each time ends its row, as `Interval Ending` does. */
  boolean headedAsEnds() {
    return of(Part.END) < 0 && all().stream().anyMatch(column -> headed(column, END_NAME));
  }
}
