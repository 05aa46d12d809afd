package org.sluice.internal.format.trace;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Kind;
import org.sluice.internal.format.table.Row;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.time.DateOrder;
import org.sluice.internal.format.time.Stamp;
import org.sluice.internal.format.time.Timestamps;
import org.sluice.internal.model.Clock;
import org.sluice.internal.util.Words;

/**
 * The columns that together give a row's time. There are none if rows are consecutive intervals.
 */
public final class TimeColumns {
  /** Any of these marks a header. */
  static final List<String> NAMES =
      List.of("time", "timestamp", "datetime", "date", "t", "_time", "start");

  private static final Pattern TIME_OF_DAY_NAME =
      Pattern.compile(
          "(?:(?:start|local|call|arrival|interval)_?)?(?:time|interval|period|slot|hour|start|from|uhrzeit|zeit|heure|hora)(?:_?(?:of_day|start|slot|range|ending|beginning))?");
  private static final Pattern OTHER_TIME =
      Pattern.compile(
          "(.*_)?(birth|dob|born|end|ended|stop|until|finish(ed)?|depart(ed|ure)?|discharged?|closed|updated|exported)(_.*|date|time)?|to");
  private static final Pattern END_NAME =
      Pattern.compile("((interval|period)_?)?(end|to|until)(_?time)?|(.*_)?ending");
  private static final Pattern ID_NAME = Pattern.compile("(.*_)?(id|no|nr|number|mrn|index)");
  private static final Pattern COUNTER_NAME =
      Pattern.compile("slot|interval|period|step|bin|bucket");
  private static final Pattern PACKED_DATE = Pattern.compile("(19|20)\\d\\d[01]\\d[0-3]\\d");

  private static final Pattern PACKED_TIME =
      Pattern.compile("(([01]?\\d|2[0-4])\\.?)?[0-5]\\d|\\d");

  enum Part {
    /** A number, or a date with its time. */
    WHOLE(""),
    DATE(""),
    TIME_OF_DAY(""),
    /** Such as 830 for 08:30. */
    PACKED_TIME(""),
    WEEKDAY(""),
    YEAR("year|yr|yyyy"),
    MONTH("month|mnth|mo"),
    /** Of the month if there is one, and else a count. */
    DAY("day(_of_month|_of_week|_number|_no)?|dow|weekday"),
    HOUR("hour(_of_day|_ending|_beginning)?|hr|hh"),
    MINUTE("minute|min"),
    SECOND("second|sec"),
    /** Where the row ends. */
    END(""),
    ZONE("(time_?)?zone|tz|(utc_)?offset");

    private final String names;

    Part(String names) {
      this.names = names;
    }
  }

  private final Csv csv;
  private final Map<Part, Integer> parts = new EnumMap<>(Part.class);
  private IntPredicate measured;

  /**
   * @param names the columns that the user named, if any
   * @param measured the columns that are known to hold values
   * @param binned whether rows have a stated length, so that they need no time
   */
  public TimeColumns(Csv csv, List<String> names, IntPredicate measured, boolean binned) {
    this.csv = csv;
    this.measured = measured;
    if (names.size() > 1) {
      names.stream().map(csv::require).forEach(this::join);
      csv.timedBy(all());
      return;
    }
    int[] timed = columns().filter(column -> csv.kind(column).time()).toArray();
    // Beside dates alone, a column of ends is what gives the time of day.
    boolean onlyEnds = IntStream.of(timed).filter(column -> part(column) != Part.DATE).count() == 1;
    int[] unlikely =
        IntStream.of(timed)
            .filter(column -> OTHER_TIME.matcher(key(column)).matches() || stuck(column))
            .filter(column -> !(onlyEnds && part(column) == Part.TIME_OF_DAY && ends(column)))
            .toArray();
    if (unlikely.length < timed.length) {
      this.measured = measured.or(column -> Arrays.binarySearch(unlikely, column) >= 0);
    }
    int main = names.isEmpty() ? guess(binned) : csv.require(names.get(0));
    if (main < 0) {
      csv.timedBy(List.of(0));
      return;
    }
    accompany(main);
    IntStream.of(unlikely)
        .filter(
            column ->
                ends(column) && !all().contains(column) && csv.kind(main).time() && !stuck(column))
        .findFirst()
        .ifPresent(column -> parts.put(Part.END, column));
    boolean rivals =
        columns()
            .anyMatch(
                column ->
                    csv.kind(column).time()
                        && csv.kind(column) == csv.kind(main())
                        && !all().contains(column));
    if (names.isEmpty() && rivals && !NAMES.contains(key(main())) && !timeOfDayName(main())) {
      throw csv.at(main())
          .error(
              "several columns hold times; say which to read, as in `time: "
                  + Words.shorten(csv.header().get(main()), 80)
                  + "`, or list the date, the start and the end of a row");
    }
    if (names.isEmpty()) {
      refuseUnreadHours();
    }
    csv.timedBy(all());
  }

  /** Dates that repeat, beside what may be times of day, would put a whole day in one row. */
  private void refuseUnreadHours() {
    List<String> dates = csv.sample(main());
    if (part(main()) != Part.DATE || new HashSet<>(dates).size() == dates.size()) {
      return;
    }
    long numbers =
        IntStream.range(0, csv.header().size()).filter(k -> csv.kind(k) == Kind.NUMBER).count();
    String shape = "\\D*[0-2]?\\d[:h.][0-5]\\d\\b.*" + (numbers > 1 ? "|[01]?\\d|2[0-4]" : "");
    columns()
        .filter(column -> column != main() && !csv.kind(column).time() && !csv.aside(column))
        .filter(column -> numbers > 1 || csv.kind(column) != Kind.NUMBER)
        .filter(column -> all(csv.sample(column), cell -> cell.matches(shape)))
        .findFirst()
        .ifPresent(
            column -> {
              String date = Words.shorten(csv.header().get(main()), 80);
              throw csv.at(column)
                  .error(
                      "dates repeat, and this column may hold their times of day; if so, write them"
                          + " as 8 or 08:30 and say `time: ["
                          + date
                          + ", "
                          + Words.shorten(csv.header().get(column), 80)
                          + "]`, and if not say `time: "
                          + date
                          + "`");
            });
  }

  /** Whether the heading says that each time ends its row, as `Interval Ending` does. */
  boolean headedAsEnds() {
    return of(Part.END) < 0 && all().stream().anyMatch(this::ends);
  }

  private boolean ends(int column) {
    return END_NAME.matcher(key(column)).matches();
  }

  /** Whether the columns give only a time of day. */
  boolean daily() {
    return csv.kind(main()) == Kind.TIME_OF_DAY
        && firstOf(Part.DATE, Part.YEAR, Part.DAY, Part.WEEKDAY) < 0;
  }

  /** How much the columns tell of the day, if they hold no date. */
  Clock.Day day() {
    if (of(Part.WEEKDAY) >= 0) {
      return Clock.Day.WEEKDAY;
    }
    return of(Part.DAY) >= 0 ? Clock.Day.NUMBER : Clock.Day.UNKNOWN;
  }

  /** Whether the column has one date and time in every row, such as the start of an export. */
  private boolean stuck(int column) {
    List<String> cells = csv.sample(column);
    return csv.kind(column) == Kind.DATE_AND_TIME
        && part(column) == Part.WHOLE
        && cells.size() > 1
        && new HashSet<>(cells).size() == 1;
  }

  /** A named column's place is told by its shape, and a second time ends the row. */
  private void join(int column) {
    Part part = part(column);
    boolean whole = csv.kind(column) == Kind.DATE_AND_TIME;
    if (part == Part.WHOLE && !whole && all(csv.sample(column), cell -> cell.matches("\\d\\d?"))) {
      part = Part.HOUR;
    } else if (part == Part.WHOLE && all(csv.sample(column), PACKED_TIME.asMatchPredicate())) {
      part = Part.PACKED_TIME;
    } else if (parts.containsKey(part) && (whole || part == Part.TIME_OF_DAY)) {
      part = Part.END;
    }
    if ((part == Part.WHOLE && !whole) || parts.put(part, column) != null) {
      throw csv.at(column)
          .error(
              "the column "
                  + Words.quote(csv.header().get(column))
                  + " cannot be joined; join a date with a time of day such as 08:30, a start with"
                  + " an end, or columns named year, month, day, hour and minute");
    }
  }

  private IntStream columns() {
    return IntStream.range(0, csv.header().size()).filter(measured.negate());
  }

  private String key(int column) {
    return Csv.key(csv.bare(column));
  }

  private int first(Part part) {
    return columns().filter(column -> part(column) == part).findFirst().orElse(-1);
  }

  private Part part(int column) {
    List<String> cells = csv.sample(column);
    Kind kind = csv.kind(column);
    if (kind == Kind.DATE
        || all(cells, cell -> PACKED_DATE.matcher(cell).matches())
        || sixDigitDates(column)
        || serialDates(column)
        || (kind == Kind.DATE_AND_TIME
            && all(cells, cell -> cell.matches(".*[ T]00:00(:00(\\.0+)?)?Z?")))) {
      return Part.DATE;
    }
    if (kind == Kind.TIME_OF_DAY) {
      return Part.TIME_OF_DAY;
    }
    if (all(cells, cell -> weekday(cell) >= 0)) {
      return Part.WEEKDAY;
    }
    if (TIME_OF_DAY_NAME.matcher(key(column)).matches()
        && all(cells, PACKED_TIME.asMatchPredicate())
        && cells.stream().anyMatch(cell -> cell.length() > 2)) {
      return Part.PACKED_TIME;
    }
    return Stream.of(Part.values())
        .filter(part -> !part.names.isEmpty() && key(column).matches(part.names) && !kind.time())
        .findFirst()
        .orElse(Part.WHOLE);
  }

  /** 990201 is a date where the user, the heading or a time of day beside it says so. */
  boolean sixDigitDates(int column) {
    return all(csv.sample(column), cell -> cell.matches("\\d{6}") && Timestamps.any(cell) != null)
        && !csv.hints().timeFormat().equals("number")
        && !ID_NAME.matcher(key(column)).matches()
        && (csv.hints().dates() != DateOrder.UNKNOWN
            || key(column).contains("date")
            || (column + 1 < csv.header().size() && csv.kind(column + 1) == Kind.TIME_OF_DAY));
  }

  /** A spreadsheet's count of days, beside a time of day. */
  private boolean serialDates(int column) {
    return key(column).contains("date")
        && all(csv.sample(column), cell -> cell.matches("[2-6]\\d{4}"))
        && columns().anyMatch(other -> csv.kind(other) == Kind.TIME_OF_DAY);
  }

  private static boolean all(List<String> cells, Predicate<String> test) {
    return !cells.isEmpty() && cells.stream().allMatch(test);
  }

  private static int weekday(String cell) {
    String start = cell.replace(".", "").toUpperCase(Locale.ROOT);
    return Stream.of(DayOfWeek.values())
        .filter(day -> start.length() >= 3 && day.name().startsWith(start))
        .mapToInt(DayOfWeek::getValue)
        .findFirst()
        .orElse(-1);
  }

  private int guess(boolean binned) {
    int[] named =
        NAMES.stream()
            .mapToInt(csv::find)
            .filter(column -> column >= 0 && !measured.test(column))
            .toArray();
    IntStream hours =
        IntStream.of(first(Part.HOUR)).filter(column -> column >= 0 && !days().isEmpty());
    return Stream.of(
            IntStream.of(named).filter(column -> csv.kind(column) == Kind.DATE_AND_TIME),
            IntStream.of(named),
            columns()
                .filter(
                    column -> csv.kind(column) == Kind.DATE_AND_TIME || part(column) == Part.DATE),
            columns()
                .filter(
                    column ->
                        csv.kind(column).time()
                            && (!binned || column == 0 || timeOfDayName(column))),
            hours,
            IntStream.of(first(Part.YEAR)).filter(column -> column >= 0 && first(Part.MONTH) >= 0),
            columns()
                .filter(
                    column ->
                        csv.kind(column) == Kind.NUMBER
                            && key(column).matches(".*time_?stamp.*|epoch.*|unix.*|ts|time_.*")),
            // Times in a spelling that is not known are an error, which is better than taking row
            // numbers.
            columns()
                .filter(
                    column ->
                        !binned
                            && csv.kind(column) == Kind.TEXT
                            && all(
                                csv.sample(column),
                                cell ->
                                    cell.matches(".*\\d[:.]\\d\\d[:.]\\d\\d\\b.*|.*\\d:\\d\\d.*"))
                            && ID_NAME.matcher(key(0)).matches()))
        .flatMapToInt(candidates -> candidates)
        .findFirst()
        .orElseGet(() -> leading(binned));
  }

  /** The first column but for row names, unless rows have a length and it only labels them. */
  private int leading(boolean binned) {
    boolean rowNames =
        (csv.aside(0) && csv.header().size() > 2)
            || (ID_NAME.matcher(key(0)).matches()
                && csv.header().size() > 1
                && !key(0).equals("index")
                && !binned);
    int column = rowNames ? 1 : 0;
    boolean labels =
        measured.test(column)
            || csv.header().size() == 1
            || csv.aside(column)
            || (rowNames && csv.label(column).unit() == null)
            || (csv.kind(column) == Kind.TEXT
                && csv.sample(column).stream().noneMatch(Times::numericRange))
            || (COUNTER_NAME.matcher(key(column)).matches() && consecutive(csv.sample(column)));
    return (binned && labels) || measured.test(column) ? -1 : column;
  }

  private static boolean consecutive(List<String> cells) {
    return IntStream.range(1, cells.size())
        .allMatch(k -> Numerals.plain(cells.get(k)) == Numerals.plain(cells.get(k - 1)) + 1);
  }

  private boolean timeOfDayName(int column) {
    return TIME_OF_DAY_NAME.matcher(key(column)).matches();
  }

  /** The columns that say which day it is. */
  private List<Part> days() {
    if (first(Part.DATE) >= 0) {
      return List.of(Part.DATE);
    }
    if (first(Part.YEAR) >= 0 && first(Part.MONTH) >= 0) {
      return Stream.of(Part.YEAR, Part.MONTH, Part.DAY).filter(part -> first(part) >= 0).toList();
    }
    return Stream.of(Part.DAY, Part.WEEKDAY)
        .filter(
            part ->
                first(part) >= 0
                    && (part == Part.WEEKDAY
                        || all(
                            csv.sample(first(part)), cell -> cell.matches("(?i)(day ?)?\\d{1,5}"))))
        .limit(1)
        .toList();
  }

  /** Adds the columns that complete this one: a day for a time of day, and the other way round. */
  private void accompany(int main) {
    Part part = part(main);
    boolean numeric = part == Part.HOUR || part == Part.PACKED_TIME;
    if (part == Part.DATE) {
      int time = timeOfDayFor(main);
      boolean whole = time >= 0 && csv.kind(time) == Kind.DATE_AND_TIME;
      if (time < 0 || whole) {
        parts.put(Part.WHOLE, whole ? time : main);
      } else {
        parts.put(Part.DATE, main);
        parts.put(part(time), time);
      }
    } else if (part == Part.TIME_OF_DAY
        || (numeric && withinDay(main))
        || (part == Part.YEAR && days().contains(part))) {
      parts.put(part, main);
      days().forEach(day -> parts.put(day, first(day)));
    } else {
      parts.put(Part.WHOLE, main);
    }
    boolean clocked = csv.kind(main).time();
    for (Part finer :
        parts.containsKey(Part.HOUR) ? List.of(Part.MINUTE, Part.SECOND) : List.<Part>of()) {
      if (first(finer) >= 0) {
        parts.put(finer, first(finer));
      }
    }
    if (clocked && first(Part.ZONE) >= 0 && csv.kind(first(Part.ZONE)) != Kind.NUMBER) {
      parts.put(Part.ZONE, first(Part.ZONE));
    }
  }

  /** Whether these numbers are hours or times of a day, and do not just count up. */
  private boolean withinDay(int column) {
    List<String> cells = csv.sample(column);
    if (part(column) == Part.HOUR) {
      return (!days().isEmpty() || first(Part.MINUTE) >= 0)
          && all(cells, cell -> Numerals.plain(cell) <= 24 || Times.numericRange(cell));
    }
    return days().contains(Part.DATE) || cells.stream().anyMatch(cell -> cell.matches("0\\d{3}"));
  }

  /**
   * A column such as 00:04:30 may be a handling time, so it needs a fitting name or repeated dates.
   */
  private int timeOfDayFor(int date) {
    List<String> dates = csv.sample(date);
    boolean repeats =
        new HashSet<>(dates).size() < dates.size() || dates.size() < csv.sampleSize() - 1;
    int[] candidates =
        columns()
            .filter(column -> column != date)
            .filter(
                column ->
                    Set.of(Part.TIME_OF_DAY, Part.PACKED_TIME).contains(part(column))
                        || (part(column) == Part.HOUR && withinDay(column))
                        || (repeats
                            && csv.kind(column) == Kind.DATE_AND_TIME
                            && part(column) == Part.WHOLE))
            .toArray();
    return IntStream.concat(
            IntStream.of(candidates)
                .filter(
                    column -> timeOfDayName(column) || ends(column) || part(column) == Part.HOUR),
            IntStream.of(candidates)
                .filter(
                    column ->
                        repeats
                            && !key(column)
                                .matches(
                                    ".*(avg|average|aht|asa|handl|talk|wait|duration|hold).*")))
        .findFirst()
        .orElse(-1);
  }

  public Collection<Integer> all() {
    return parts.values();
  }

  /** The column of this part, or -1. */
  int of(Part part) {
    return parts.getOrDefault(part, -1);
  }

  /** The finest column, which messages point at. */
  int main() {
    int finest = firstOf(Part.WHOLE, Part.TIME_OF_DAY, Part.PACKED_TIME, Part.HOUR);
    return finest >= 0 ? finest : parts.values().stream().findFirst().orElse(0);
  }

  private int firstOf(Part... some) {
    for (Part part : some) {
      if (of(part) >= 0) {
        return of(part);
      }
    }
    return -1;
  }

  /** The parts of a row, joined. An empty day is that of the row above, as under a merged cell. */
  Stamp join(Row row, @Nullable Stamp above, boolean range) {
    int main = main();
    boolean written = main == of(Part.WHOLE) || main == of(Part.TIME_OF_DAY);
    Stamp time = written ? row.stamp(main, range) : new Stamp(null, numberedSeconds(row), "");
    String zone =
        of(Part.ZONE) >= 0 && time.zone().isEmpty() ? row.text(of(Part.ZONE)) : time.zone();
    int day = firstOf(Part.DATE, Part.YEAR, Part.DAY, Part.WEEKDAY);
    if (day < 0) {
      return new Stamp(time.date(), time.second(), zone);
    }
    if (row.text(day).isEmpty() && above != null) {
      return new Stamp(
          above.date(),
          time.second()
              + (above.date() == null ? Stamp.DAY * Math.floor(above.second() / Stamp.DAY) : 0),
          zone);
    }
    if (day == of(Part.DATE) && row.text(day).matches("\\d{5}")) {
      return new Stamp(Times.DAY_ZERO.plusDays(whole(row, day, 99_999)), time.second(), zone);
    }
    if (day == of(Part.DATE) || day == of(Part.YEAR)) {
      return new Stamp(
          day == of(Part.DATE) ? row.stamp(day, false).date() : numberedDate(row),
          time.second(),
          zone);
    }
    int number = day == of(Part.DAY) ? whole(row, day, 99_999) : weekday(row.text(day));
    if (number < 0) {
      throw row.wrong(day, "it must be a day of the week");
    }
    // The clock's first day is a Thursday, so 3 more days make a weekday fall on its own day.
    int days = day == of(Part.DAY) ? number : number + 3;
    return new Stamp(null, time.second() + Stamp.DAY * days, zone);
  }

  private double numberedSeconds(Row row) {
    if (of(Part.PACKED_TIME) >= 0) {
      String text = row.text(of(Part.PACKED_TIME));
      if (!PACKED_TIME.matcher(text).matches()) {
        throw row.wrong(of(Part.PACKED_TIME), "it must be a time of day such as 0830");
      }
      int packed = Integer.parseInt(text.replace(".", ""));
      return 60.0 * (packed % 100 + 60 * Math.floorDiv(packed, 100));
    }
    return 3600.0 * whole(row, of(Part.HOUR), 24)
        + 60 * whole(row, of(Part.MINUTE), 59)
        + whole(row, of(Part.SECOND), 60);
  }

  private LocalDate numberedDate(Row row) {
    try {
      int year = whole(row, of(Part.YEAR), 9999);
      return LocalDate.of(
          year < 100 ? 2000 + year : year,
          of(Part.MONTH) < 0 ? 1 : Timestamps.month(row.text(of(Part.MONTH))),
          of(Part.DAY) < 0 ? 1 : whole(row, of(Part.DAY), 31));
    } catch (DateTimeException e) {
      throw row.at(of(Part.YEAR)).error("the year, month and day of this row are no date");
    }
  }

  /** The whole number that a cell holds or starts its range with; 0 if there is no such column. */
  private static int whole(Row row, int column, int most) {
    double number =
        column < 0
            ? 0
            : Numerals.plain(row.text(column).replaceFirst("(?i)^day ?| ?[-\u2013] ?\\d+$", ""));
    if (!(number >= 0 && number <= most && number % 1 == 0)) {
      throw row.wrong(column, "it must be a whole number from 0 to " + most);
    }
    return (int) number;
  }
}
