package org.sluice.internal.format.trace;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Amount;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Kind;
import org.sluice.internal.format.table.Label;
import org.sluice.internal.format.table.Row;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.time.Stamp;
import org.sluice.internal.format.time.TimeRange;
import org.sluice.internal.format.time.Timestamps;
import org.sluice.internal.format.time.Zones;
import org.sluice.internal.format.trace.TimeColumns.Part;
import org.sluice.internal.model.Clock;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.Words;

/** Reads the time of each row, and then puts them all in the model's unit. */
public final class Times {
  private static final Pattern NUMERIC_RANGE =
      Pattern.compile("(\\d+(?:\\.\\d+)?) ?(?:[-\u2013]|to) ?(\\d+(?:\\.\\d+)?)");
  private static final Pattern PACKED =
      Pattern.compile("(?:19|20)\\d\\d[01]\\d[0-3]\\d(?:[0-2]\\d(?:[0-5]\\d){0,2})?");

  private final Csv csv;
  private final TimeColumns columns;
  private final int main;
  private final @Nullable Unit unit;
  private final boolean clocked;
  private final boolean numeric;
  private final boolean ranges;

  /** Numbers as they stand, or seconds from the first row. */
  private final Doubles values = new Doubles();

  private final Doubles widths = new Doubles();
  private final Ints lines = new Ints();
  private @Nullable Stamp first;
  private @Nullable Stamp previous;

  /** {@code unit} is the model's, if it has one, and {@code clocked} whether it has a clock. */
  public Times(Csv csv, TimeColumns columns, @Nullable Unit unit, boolean clocked) {
    this.clocked = clocked;
    this.csv = csv;
    this.columns = columns;
    this.unit = unit;
    main = columns.main();
    List<String> cells = csv.sample(main);
    boolean packed =
        unit != null
            && cells.stream()
                .allMatch(cell -> PACKED.matcher(cell).matches() && Timestamps.any(cell) != null);
    boolean counted = !csv.kind(main).time() && cells.stream().anyMatch(Times::numericRange);
    numeric =
        main == columns.of(Part.WHOLE) && !packed && (csv.kind(main) == Kind.NUMBER || counted);
    ranges = !numeric && ranges(cells);
  }

  static boolean numericRange(String cell) {
    return NUMERIC_RANGE.matcher(cell).matches();
  }

  /** 2026-03-04 08:00-08:30 could also have an offset, which would not move with the time. */
  private static boolean ranges(List<String> cells) {
    List<TimeRange> found = cells.stream().map(TimeRange::of).filter(Objects::nonNull).toList();
    if (2 * found.size() <= cells.size()) {
      return false;
    }
    boolean likeOffsets =
        cells.stream()
            .allMatch(
                cell ->
                    cell.matches(
                        ".*\\d[ T][\\d:]+ ?-\\d\\d(:\\d\\d)?|\\d+:\\d\\d:\\d\\d-\\d\\d:\\d\\d"));
    boolean even = found.stream().map(TimeRange::seconds).distinct().count() == 1;
    return !likeOffsets || (even && found.stream().map(TimeRange::to).distinct().count() > 1);
  }

  public void add(Row row) {
    if (numeric) {
      addNumber(row);
    } else if (!columns.all().isEmpty()) {
      addStamp(row);
    } else {
      values.add(values.size());
    }
    lines.add(row.line());
  }

  private void addNumber(Row row) {
    Matcher range = NUMERIC_RANGE.matcher(row.text(main));
    if (range.matches()) {
      double from = Double.parseDouble(range.group(1));
      double width = Double.parseDouble(range.group(2)) - from;
      if (!(width > 0 && width < Double.POSITIVE_INFINITY)) {
        throw row.wrong(main, "a range must end after it starts");
      }
      values.add(from);
      widths.add(width);
      return;
    }
    Amount amount = row.finite(main);
    if (amount.label().per() || (amount.label().lasts() && unit == null)) {
      throw row.wrong(
          main,
          amount.label().per()
              ? "it must be a time, not a rate"
              : "it has a unit, so " + Unit.NEEDED);
    }
    Label heading = csv.label(main);
    Unit target = heading.lasts() ? heading.unit() : unit;
    values.add(
        amount.label().lasts()
            ? amount.value() * amount.label().span(Objects.requireNonNull(target))
            : amount.value());
  }

  private void addStamp(Row row) {
    if (csv.kind(main) == Kind.TEXT
        && Timestamps.any(row.text(main)) == null
        && csv.header().size() > 1
        && !row.text(main).contains(":")) {
      throw row.at(main)
          .error(
              Words.quote(row.text(main))
                  + " is not a time such as 2026-03-04 09:30; name the column of times with `time`,"
                  + " or give `bin` if the rows are consecutive intervals");
    }
    Stamp stamp = columns.join(row, previous, ranges);
    Stamp origin = first == null ? stamp : first;
    if ((stamp.date() == null) != (origin.date() == null)) {
      throw row.wrong(
          main,
          stamp.date() == null
              ? "it has no date, and the first row has one"
              : "it has a date, and the first row has none");
    }
    LocalDate day = origin.date() == null ? Clock.FIRST_DAY : origin.date();
    double local = stamp.since(day) - origin.since(day);
    double seconds =
        local
            - (stamp.zone().isEmpty() && origin.zone().isEmpty()
                ? 0
                : zoneShift(row, stamp, origin, local));
    TimeRange range = ranges ? TimeRange.of(row.text(main)) : null;
    if (ranges && range == null) {
      throw row.wrong(main, "it must be a range of times, like the other rows");
    }
    if (range != null) {
      widths.add(range.seconds());
    } else if (columns.of(Part.END) >= 0 && !row.missing(columns.of(Part.END))) {
      Stamp end = row.stamp(columns.of(Part.END), false);
      LocalDate from = stamp.date() == null ? Clock.FIRST_DAY : stamp.date();
      double width = end.since(from) - stamp.since(from);
      double length = end.date() == null && width <= 0 ? width + Stamp.DAY : width;
      if (length > 0 && end.timed()) {
        widths.add(TimeRange.inclusive(stamp.second(), length));
      }
    }
    values.add(seconds);
    first = origin;
    previous = stamp;
  }

  /** How far this row's zone is ahead of the first row's, in seconds. */
  private double zoneShift(Row row, Stamp stamp, Stamp origin, double local) {
    List<ZoneOffset> own = Zones.offsets(stamp.zone(), stamp.local());
    List<ZoneOffset> base = Zones.offsets(origin.zone(), origin.local());
    if (!own.isEmpty() && !base.isEmpty()) {
      double shift = own.get(0).getTotalSeconds() - base.get(0).getTotalSeconds();
      // In the hour that comes twice, a time that has already passed is the second.
      boolean passed = values.size() > 0 && local - shift <= values.last();
      return passed
          ? own.get(own.size() - 1).getTotalSeconds() - base.get(0).getTotalSeconds()
          : shift;
    }
    boolean unstated = stamp.zone().isEmpty() || origin.zone().isEmpty();
    if (stamp.zone().equals(origin.zone())
        || (unstated && (own.contains(ZoneOffset.UTC) || base.contains(ZoneOffset.UTC)))) {
      return 0;
    }
    throw row.wrong(
        main,
        unstated
            ? "some rows have a time zone and some have none, so they cannot be lined up"
            : "its zone differs from the first row's, and one of the two is not known; write"
                + " offsets such as +05:30");
  }

  /** The times as they were read, before any clock that went back is mended. */
  double[] raw() {
    return values.toArray();
  }

  /** Rows with no time are numbered from 0. {@code series} is the series of each row, or empty. */
  public Moments finish(int[] series, Location at) {
    double[] times = values.toArray();
    if (first == null) {
      return numeric ? numbers(times) : new Moments(times, new double[0], lines.toArray(), null);
    }
    if (unit == null) {
      throw at.error("the file has timestamps, so " + Unit.NEEDED);
    }
    ClockChanges changes =
        new ClockChanges(
            csv,
            first,
            lines.toArray(),
            columns.of(Part.WEEKDAY) >= 0,
            columns.of(Part.DAY) >= 0 && first.date() == null);
    changes.mend(times, series);
    if (csv.header().get(main).toLowerCase(Locale.ROOT).matches(".*(?<!h:)mm:ss.*")) {
      return inModelUnit(DoubleStream.of(times).map(time -> time / 60).toArray(), Unit.S, null);
    }
    return inModelUnit(times, Unit.S, first.clock());
  }

  private Moments inModelUnit(double[] times, Unit own, @Nullable Clock clock) {
    Unit target = Objects.requireNonNull(unit);
    return new Moments(
        DoubleStream.of(times).map(time -> own.in(target, time)).toArray(),
        DoubleStream.of(widths.toArray()).map(width -> own.in(target, width)).toArray(),
        lines.toArray(),
        clock);
  }

  /**
   * Numbers are in the model's unit, unless their heading names another or they are plainly dates.
   */
  private Moments numbers(double[] times) {
    double least = DoubleStream.of(times).min().orElse(0);
    double most = DoubleStream.of(times).max().orElse(0);
    String heading = Csv.key(csv.header().get(main));
    Unit stated = csv.label(main).lasts() ? csv.label(main).unit() : null;
    Unit unix = unixUnit(least, most, heading);
    boolean serial = least > 36_000 && most < 55_000 && stated == null;
    if (unit != null && unix != null && (stated == null || stated == unix)) {
      if (unix == Unit.S
          && unit != Unit.S
          && stated == null
          && !heading.matches(".*(stamp|epoch|unix|date).*")) {
        csv.warn(
            "the times are read as Unix times, in "
                + unix.word()
                + "; if they are not, head the column 'time ("
                + unit.word()
                + ")'");
      }
      return dated(
          times, least, unix, new Clock(LocalDate.EPOCH.atStartOfDay(), true, ZoneOffset.UTC));
    }
    if (unit != null
        && serial
        && (heading.contains("date")
            || ((unit == Unit.MIN || unit == Unit.H)
                && DoubleStream.of(times).anyMatch(time -> time % 1 != 0)))) {
      if (!heading.contains("date")) {
        csv.warn(
            "the times are read as spreadsheet dates; if they are not, head the column 'time ("
                + unit.word()
                + ")'");
      }
      return dated(
          times, least, Unit.D, new Clock(LocalDate.of(1899, 12, 30).atStartOfDay(), true, null));
    }
    if (unit == null && (unix != null || (least > 19_000_000 && most < 21_000_000))) {
      csv.warn(
          "the times look like dates, and are read as plain numbers; to read them as dates, "
              + Unit.NEEDED);
    } else if (serial && unit != Unit.D) {
      csv.warn(
          "the times look like spreadsheet dates, and are read as plain numbers in the model's"
              + " unit; if they are dates, head the column 'date'");
    }
    Moments ofDay = unit == null ? null : asTimesOfDay(times, heading, stated);
    if (ofDay != null) {
      return ofDay;
    }
    if (unit == null || stated == null || stated == unit) {
      return new Moments(times, widths.toArray(), lines.toArray(), null);
    }
    csv.warn(
        "the times are read in "
            + stated.word()
            + ", as their heading says, and converted to "
            + unit.word());
    return inModelUnit(times, stated, null);
  }

  /**
   * Hours under a model's clock, or numbers such as 830 and 8.30 that are even only as times of
   * day.
   */
  private @Nullable Moments asTimesOfDay(double[] times, String heading, @Nullable Unit stated) {
    Clock midnight = new Clock(Clock.FIRST_DAY.atStartOfDay(), false, null);
    if (clocked
        && heading.matches("hour(_of_day)?|hr")
        && DoubleStream.of(times).allMatch(hour -> hour >= 1 && hour <= 24)) {
      csv.warn(
          "the column " + Words.quote(csv.header().get(main)) + " is read as the hour of the day");
      return inModelUnit(times, Unit.H, midnight);
    }
    for (int scale : new int[] {1, 100}) {
      double[] packed =
          DoubleStream.of(times).map(time -> Math.rint(time * scale * 1000) / 1000).toArray();
      if (stated != null
          || times.length < 3
          || DoubleStream.of(packed)
              .anyMatch(time -> time < 100 || time > 2400 || time % 5 != 0 || time % 100 >= 60)) {
        continue;
      }
      double[] minutes =
          DoubleStream.of(packed).map(time -> 60 * Math.floor(time / 100) + time % 100).toArray();
      if (steps(minutes) < steps(packed)) {
        csv.warn(
            "the times are read as times of day, such as "
                + (scale == 1 ? "830" : "8.30")
                + " for 08:30");
        return inModelUnit(minutes, Unit.MIN, midnight);
      }
      if (scale == 1 && packed[0] >= 500) {
        csv.warn(
            "the times are read as plain numbers; if 900 means nine o'clock, write 0900 or 9:00");
      }
    }
    return null;
  }

  private static long steps(double[] times) {
    return DoubleStream.of(Moments.spacings(DoubleStream.of(times).sorted().toArray()))
        .distinct()
        .count();
  }

  private Moments dated(double[] times, double least, Unit own, Clock zero) {
    Clock clock = new Clock(zero.after(own.in(Unit.S, least)), true, zero.offset());
    // A spreadsheet's fractions of a day are good to about a millisecond.
    double grain = own == Unit.D ? 86_400 : 1e6;
    return inModelUnit(
        DoubleStream.of(times).map(time -> Math.rint((time - least) * grain) / grain).toArray(),
        own,
        clock);
  }

  /**
   * The unit in which these numbers are Unix times from 2001 to 2096, or from 1980 if so headed.
   */
  private static @Nullable Unit unixUnit(double least, double most, String heading) {
    double earliest = heading.matches(".*(stamp|epoch|unix).*") ? 3e8 : 1e9;
    return Stream.of(Unit.S, Unit.MS, Unit.US, Unit.NS)
        .filter(own -> own.in(Unit.S, least) > earliest && own.in(Unit.S, most) < 4e9)
        .findFirst()
        .orElse(null);
  }
}
