package org.sluice.internal.format.trace;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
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

  /** From which spreadsheets count days. */
  static final LocalDate DAY_ZERO = LocalDate.of(1899, 12, 30);

  private static final int MAX_CHANGES = 100;
  private static final Clock MIDNIGHT =
      Clock.local(Clock.FIRST_DAY.atStartOfDay(), Clock.Day.UNKNOWN);

  private final Csv csv;
  private final TimeColumns columns;
  private final int main;
  private final @Nullable Unit unit;
  private final @Nullable Clock clock;
  private final boolean numeric;
  private final boolean ranges;

  /** Numbers as they stand, or seconds from the first row. */
  private final Doubles values = new Doubles();

  private final Doubles widths = new Doubles();
  private final Ints lines = new Ints();
  private @Nullable Stamp first;
  private @Nullable Stamp previous;
  private final Map<String, Optional<ZoneId>> zones = new HashMap<>();

  /** The rows on either side of a change of offset. */
  private final List<ZonedDateTime> changes = new ArrayList<>();

  /** The unit and the clock are the model's, if it has them. */
  public Times(Csv csv, TimeColumns columns, @Nullable Unit unit, @Nullable Clock clock) {
    this.clock = clock;
    this.csv = csv;
    this.columns = columns;
    this.unit = unit;
    main = columns.main();
    List<String> cells = csv.sample(main);
    boolean packed =
        unit != null
            && !csv.hints().timeFormat().equals("number")
            && (columns.sixDigitDates(main)
                || cells.stream()
                    .allMatch(
                        cell -> PACKED.matcher(cell).matches() && Timestamps.any(cell) != null));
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
    double seconds = stamp.since(day) - origin.since(day) - zoneShift(row, stamp, origin);
    if (previous != null && !stamp.zone().equals(previous.zone()) && changes.size() < MAX_CHANGES) {
      changes.add(previous.clock().start());
      changes.add(stamp.clock().start());
    }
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
  private double zoneShift(Row row, Stamp stamp, Stamp origin) {
    if (stamp.zone().equals(origin.zone())) {
      return 0;
    }
    ZoneId own = zone(stamp);
    ZoneId base = zone(origin);
    if (own != null && base != null) {
      ZonedDateTime moment = stamp.local().atZone(own);
      return moment.getOffset().getTotalSeconds()
          - moment.withZoneSameInstant(base).getOffset().getTotalSeconds();
    }
    boolean unstated = stamp.zone().isEmpty() || origin.zone().isEmpty();
    if (unstated && (ZoneOffset.UTC.equals(own) || ZoneOffset.UTC.equals(base))) {
      return 0;
    }
    throw row.wrong(
        main,
        unstated
            ? "some rows have a time zone and some have none, so they cannot be lined up"
            : "its zone differs from the first row's, and one of the two is not known; write"
                + " offsets such as +05:30");
  }

  private @Nullable ZoneId zone(Stamp stamp) {
    return zones
        .computeIfAbsent(stamp.zone(), name -> Optional.ofNullable(Zones.named(name)))
        .orElse(null);
  }

  /** The times as they were read, before any clock that went back is mended. */
  double[] raw() {
    return values.toArray();
  }

  /**
   * Rows with no time are numbered from 0.
   *
   * @param series the series of each row
   * @param ends whether times end their rows, so that a date stands for the end of its day
   * @param shifts whether ranges may overlap and stand in any order
   */
  public Moments finish(int[] series, boolean ends, boolean shifts, Location at) {
    double[] times = values.toArray();
    if (first == null) {
      return numeric ? numbers(times) : new Moments(times, new double[0], lines.toArray(), null);
    }
    if (unit == null) {
      throw at.error("the file has timestamps, so " + Unit.NEEDED);
    }
    Clock own = first.clock();
    own = own.dated() ? own : new Clock(own.start(), columns.day(), own.zoned());
    own = ends && !first.timed() ? own.plus(own.untilTomorrow(Unit.S)) : own;
    double[] lengths = widths.size() == times.length ? widths.toArray() : new double[0];
    Clock start = ClockChanges.mend(times, series, own, clock, shifts ? lengths : new double[0]);
    if (csv.header().get(main).toLowerCase(Locale.ROOT).matches(".*(?<!h:)mm:ss.*")) {
      return inModelUnit(DoubleStream.of(times).map(time -> time / 60).toArray(), Unit.S, null);
    }
    start = changes.isEmpty() ? start : inRegion(start);
    for (int k = 0; k < lengths.length; k++) {
      // A range gives clock times, so it is an hour longer or shorter across a change.
      double before = start.gained(times[k]);
      double end = times[k] + lengths[k];
      lengths[k] -= start.gained(end - (start.gained(end) - before)) - before;
    }
    return inModelUnit(times, lengths, Unit.S, start);
  }

  /** The clock in a region whose summer time explains the changes of offset, if any does. */
  private Clock inRegion(Clock start) {
    changes.add(Objects.requireNonNull(previous).clock().start());
    return Zones.region(
            rules ->
                changes.stream()
                    .allMatch(row -> rules.getOffset(row.toInstant()).equals(row.getOffset())))
        .filter(zone -> start.dated() && start.zoned())
        .map(zone -> new Clock(start.start().withZoneSameInstant(zone), start.day(), true))
        .orElse(start);
  }

  private Moments inModelUnit(double[] times, Unit own, @Nullable Clock zero) {
    return inModelUnit(times, widths.toArray(), own, zero);
  }

  private Moments inModelUnit(double[] times, double[] lengths, Unit own, @Nullable Clock zero) {
    Unit target = Objects.requireNonNull(unit);
    return new Moments(
        DoubleStream.of(times).map(time -> own.in(target, time)).toArray(),
        DoubleStream.of(lengths).map(width -> own.in(target, width)).toArray(),
        lines.toArray(),
        zero);
  }

  /**
   * Numbers are in the model's unit or the heading's, unless they are plainly dates or times of
   * day.
   */
  private Moments numbers(double[] times) {
    String format = csv.hints().timeFormat();
    Unit stated = csv.label(main).lasts() ? csv.label(main).unit() : null;
    if (unit == null && (format.equals("date") || format.equals("clock"))) {
      throw csv.at(main).error("the file has timestamps, so " + Unit.NEEDED);
    }
    Moments read =
        switch (format) {
          case "number" -> null;
          case "clock" -> timesOfDay(times);
          default -> asDates(times, stated, format.equals("date"));
        };
    read = read == null && format.isEmpty() && unit != null ? asTimesOfDay(times, stated) : read;
    if (read != null) {
      return read;
    }
    return unit == null || stated == null
        ? new Moments(times, widths.toArray(), lines.toArray(), null)
        : inModelUnit(times, stated, null);
  }

  /** Unix times, or a spreadsheet's days; null if the numbers are neither. */
  private @Nullable Moments asDates(double[] times, @Nullable Unit stated, boolean told) {
    double least = DoubleStream.of(times).min().orElse(0);
    double most = DoubleStream.of(times).max().orElse(0);
    String heading = Csv.key(csv.header().get(main));
    Unit unix = unixUnit(least, most, heading);
    boolean dates = told || (stated == null && heading.matches("(.*_)?date.*"));
    if (unit == null) {
      if (unix != null || (least > 19_000_000 && most < 21_000_000)) {
        throw ambiguous("dates, for which " + Unit.NEEDED, "number");
      }
      return null;
    }
    if (unix != null && (stated == null || stated == unix)) {
      return dated(
          times,
          least,
          unix,
          new Clock(Instant.EPOCH.atZone(ZoneOffset.UTC), Clock.Day.DATE, true));
    }
    boolean serial = least > 25_000 && most < 75_000;
    if (serial && dates) {
      return dated(times, least, Unit.D, Clock.local(DAY_ZERO.atStartOfDay(), Clock.Day.DATE));
    }
    if (dates && (told || unit != Unit.D)) {
      throw ambiguous("dates in no form that Sluice knows", "number");
    }
    if (least > 36_000
        && most < 55_000
        && most - least < 4000
        && stated == null
        && unit != Unit.D) {
      throw ambiguous("a spreadsheet's dates", "date", "number");
    }
    return null;
  }

  private InputException ambiguous(String other, String... formats) {
    return csv.at(main)
        .error(
            "the numbers in "
                + Words.quote(csv.header().get(main))
                + " may be "
                + other
                + "; say what they are with "
                + csv.hints().how("time_format", List.of(formats)));
  }

  /** Hours under a model's clock, or numbers such as 830 that are even only as times of day. */
  private @Nullable Moments asTimesOfDay(double[] times, @Nullable Unit stated) {
    String heading = Csv.key(csv.header().get(main));
    if ((heading.equals("hour_of_day") || (clock != null && heading.matches("hour|hr")))
        && DoubleStream.of(times).allMatch(hour -> hour >= 0 && hour <= 24)) {
      if (clock != null
          && !heading.equals("hour_of_day")
          && times[0] <= 1
          && times[0] * 3600 != clock.start().toLocalTime().toSecondOfDay()
          && clock.start().getHour() > 0) {
        throw ambiguous("hours of the day, or hours from the start", "clock", "number");
      }
      return inModelUnit(times, Unit.H, MIDNIGHT);
    }
    if (stated == null
        && unit != Unit.D
        && DoubleStream.of(times)
            .allMatch(day -> day <= 1 && Math.abs(Math.IEEEremainder(1440 * day, 1)) < 1e-3)
        && csv.sample(main).stream().anyMatch(cell -> cell.length() > 7)) {
      throw ambiguous("a spreadsheet's fractions of a day", "clock", "number");
    }
    double[] packed = packed(times);
    if (stated != null
        || times.length < 3
        || DoubleStream.of(packed)
            .anyMatch(time -> time < 100 || time > 2400 || time % 5 != 0 || time % 100 >= 60)) {
      return null;
    }
    Moments ofDay = timesOfDay(times);
    if (steps(ofDay.times()) < steps(packed)) {
      return ofDay;
    }
    if (times[0] >= 500) {
      throw ambiguous("times of day, with 900 for 09:00", "clock", "number");
    }
    return null;
  }

  /** Each of 8.30, 830 and 83000 as 830. */
  private static double[] packed(double[] times) {
    double most = DoubleStream.of(times).max().orElse(0);
    double scale = most <= 24 ? 100 : most <= 2400 ? 1 : 0.01;
    return DoubleStream.of(times).map(time -> Math.rint(time * scale * 100) / 100).toArray();
  }

  private Moments timesOfDay(double[] times) {
    if (DoubleStream.of(times).allMatch(time -> time <= 1)
        && DoubleStream.of(times).anyMatch(time -> time % 1 > 0)) {
      return inModelUnit(
          DoubleStream.of(times).map(day -> Math.rint(Stamp.DAY * day)).toArray(),
          Unit.S,
          MIDNIGHT);
    }
    double[] seconds =
        DoubleStream.of(packed(times))
            .map(
                time ->
                    3600 * Math.floor(time / 100)
                        + 60 * Math.floor(time % 100)
                        + Math.rint(time % 1 * 100))
            .toArray();
    return inModelUnit(seconds, Unit.S, MIDNIGHT);
  }

  private static long steps(double[] times) {
    return DoubleStream.of(Moments.spacings(DoubleStream.of(times).sorted().toArray()))
        .map(spacing -> (float) spacing)
        .distinct()
        .count();
  }

  private Moments dated(double[] times, double least, Unit own, Clock zero) {
    // A spreadsheet's fractions of a day are good to about a millisecond.
    double grain = own == Unit.D ? 86_400 : 1e6;
    return inModelUnit(
        DoubleStream.of(times).map(time -> Math.rint((time - least) * grain) / grain).toArray(),
        own,
        zero.plus(Math.rint(own.in(Unit.MS, least)) / 1000));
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
