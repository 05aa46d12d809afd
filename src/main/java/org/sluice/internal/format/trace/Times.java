package org.sluice.internal.format.trace;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Amount;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Kind;
import org.sluice.internal.format.table.Row;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.time.Stamp;
import org.sluice.internal.format.time.TimeRange;
import org.sluice.internal.format.time.Timestamps;
import org.sluice.internal.format.time.Zones;
import org.sluice.internal.format.trace.TimeColumns.Part;
import org.sluice.internal.model.Clock;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/** Reads the time of each row, and then puts them all in the model's unit. */
public final class Times {
  private static final int MAX_CHANGES = 100;

  private final Csv csv;
  private final TimeColumns columns;
  private final int main;
  private final int day;
  private final @Nullable Unit unit;
  private final @Nullable Clock clock;
  private final TimeForm form;
  private final TimeForm dateForm;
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
    this.csv = csv;
    this.columns = columns;
    this.unit = unit;
    this.clock = clock;
    main = columns.main();
    day = columns.day();
    form =
        columns.of(Part.TIME) < 0
            ? TimeForm.WRITTEN
            : TimeForm.of(csv, main, columns.withinDay(), unit, clock);
    dateForm = day >= 0 && csv.all(day, "\\d{5}") ? TimeForm.SERIAL : TimeForm.WRITTEN;
    ranges = form == TimeForm.WRITTEN && holdsRanges();
    // An open order of dates is one error, and not one for each row.
    columns.all().stream()
        .filter(
            k ->
                csv.kind(k).time()
                    || k == columns.of(Part.DATE)
                    || (k == main && form == TimeForm.WRITTEN))
        .forEach(csv::order);
  }

  /** 2026-03-04 08:00-08:30 could also have an offset, which would not move with the time. */
  private boolean holdsRanges() {
    List<TimeRange> found =
        csv.sample(main).stream().map(TimeRange::of).filter(Objects::nonNull).toList();
    boolean moving =
        found.stream().map(TimeRange::seconds).distinct().count() == 1
            && found.stream().map(TimeRange::to).distinct().count() > 1;
    return 2 * found.size() > csv.sample(main).size()
        && (moving
            || !csv.all(
                main, ".*\\d[ T][\\d:]+ ?-\\d\\d(:\\d\\d)?|\\d+:\\d\\d:\\d\\d-\\d\\d:\\d\\d"));
  }

  public void add(Row row) {
    if (columns.all().isEmpty()) {
      values.add(values.size());
    } else if (form == TimeForm.NUMBER) {
      values.add(number(row));
    } else {
      addStamp(row, stamp(row));
    }
    lines.add(row.line());
  }

  /** In the heading's unit if it names one, and else in the model's. */
  private double number(Row row) {
    Matcher range = TimeForm.RANGE.matcher(row.text(main));
    if (range.matches()) {
      double from = Double.parseDouble(range.group(1));
      widths.add(Double.parseDouble(range.group(2)) - from);
      if (!(widths.last() > 0 && Double.isFinite(widths.last()))) {
        throw row.wrong(main, "a range must end after it starts");
      }
      return from;
    }
    Amount amount = row.finite(main);
    if (amount.label().unit() == null) {
      return amount.value();
    }
    if (amount.label().per() || unit == null) {
      throw row.wrong(
          main,
          amount.label().per()
              ? "it must be a time, not a rate"
              : "it has a unit, so " + Unit.NEEDED);
    }
    return amount.value() * amount.label().span(ownUnit(unit));
  }

  private Unit ownUnit(Unit model) {
    return csv.label(main).lasts() ? Objects.requireNonNull(csv.label(main).unit()) : model;
  }

  /** The parts of a row, joined. An empty day is that of the row above, as under a merged cell. */
  private Stamp stamp(Row row) {
    Stamp time = columns.of(Part.TIME) < 0 ? new Stamp(null, 0, "") : form.read(row, main, ranges);
    double second = time.second() + 60 * whole(row, Part.MINUTE, 59) + whole(row, Part.SECOND, 60);
    int zones = columns.of(Part.ZONE);
    String zone = zones >= 0 && time.zone().isEmpty() ? row.text(zones) : time.zone();
    if (day < 0) {
      return new Stamp(time.date(), second, zone);
    }
    if (row.text(day).isEmpty() && previous != null) {
      double days = previous.date() == null ? Math.floor(previous.second() / Stamp.DAY) : 0;
      return new Stamp(previous.date(), second + Stamp.DAY * days, zone);
    }
    if (day == columns.of(Part.DATE)) {
      return new Stamp(dateForm.read(row, day, false).date(), second, zone);
    }
    if (day == columns.of(Part.YEAR)) {
      return new Stamp(numberedDate(row), second, zone);
    }
    if (day == columns.of(Part.DAY)) {
      return new Stamp(null, second + Stamp.DAY * whole(row, Part.DAY, 99_999), zone);
    }
    if (Timestamps.weekday(row.text(day)) == 0) {
      throw row.wrong(day, "it must be a day of the week");
    }
    // The clock's first day is a Thursday, so 3 more days make a weekday fall on its own day.
    return new Stamp(null, second + Stamp.DAY * (Timestamps.weekday(row.text(day)) + 3), zone);
  }

  private LocalDate numberedDate(Row row) {
    int year = whole(row, Part.YEAR, 9999);
    try {
      return LocalDate.of(
          year < 100 ? 2000 + year : year,
          columns.of(Part.MONTH) < 0 ? 1 : Timestamps.month(row.text(columns.of(Part.MONTH))),
          columns.of(Part.DAY) < 0 ? 1 : whole(row, Part.DAY, 31));
    } catch (DateTimeException e) {
      throw row.at(day).error("the year, month and day of this row are no date");
    }
  }

  /** The whole number that a cell holds or starts its range with; 0 if there is no such column. */
  private int whole(Row row, Part part, int limit) {
    int column = columns.of(part);
    double number =
        column < 0
            ? 0
            : Numerals.plain(row.text(column).replaceFirst("(?i)^day ?| ?[-\u2013] ?\\d+$", ""));
    if (!(number >= 0 && number <= limit && number % 1 == 0)) {
      throw row.wrong(column, "it must be a whole number from 0 to " + limit);
    }
    return (int) number;
  }

  private void addStamp(Row row, Stamp stamp) {
    Stamp origin = first == null ? stamp : first;
    if ((stamp.date() == null) != (origin.date() == null)) {
      throw row.wrong(main, "some rows have a date and some have none");
    }
    double seconds = stamp.since(origin.day()) - origin.since(origin.day());
    if (!stamp.zone().equals(origin.zone())) {
      seconds -= zoneShift(row, stamp, origin);
    }
    if (previous != null && !stamp.zone().equals(previous.zone()) && changes.size() < MAX_CHANGES) {
      changes.add(previous.clock().start());
      changes.add(stamp.clock().start());
    }
    double width = width(row, stamp);
    if (width > 0) {
      widths.add(width);
    }
    values.add(seconds);
    first = origin;
    previous = stamp;
  }

  /** How long the row lasts by its range or its end, in seconds; 0 if it does not say. */
  private double width(Row row, Stamp start) {
    if (ranges) {
      TimeRange range = TimeRange.of(row.text(main));
      if (range == null) {
        throw row.wrong(main, "it must be a range of times, like the other rows");
      }
      return range.seconds();
    }
    if (form == TimeForm.HOURS && day < 0) {
      Matcher hours = TimeForm.RANGE.matcher(row.text(main));
      return hours.matches() ? 3600 * Double.parseDouble(hours.group(2)) - start.second() : 0;
    }
    if (columns.of(Part.END) < 0 || row.missing(columns.of(Part.END))) {
      return 0;
    }
    Stamp end = row.stamp(columns.of(Part.END), false);
    double width = end.since(start.day()) - start.since(start.day());
    double length = end.date() == null && width <= 0 ? width + Stamp.DAY : width;
    return length > 0 && end.timed() ? TimeRange.inclusive(start.second(), length) : 0;
  }

  /** How far this row's zone is ahead of the first row's, in seconds. */
  private double zoneShift(Row row, Stamp stamp, Stamp origin) {
    ZoneId own = zone(stamp);
    ZoneId base = zone(origin);
    if (own != null && base != null) {
      ZonedDateTime moment = stamp.local().atZone(own);
      return moment.getOffset().getTotalSeconds()
          - moment.withZoneSameInstant(base).getOffset().getTotalSeconds();
    }
    if (!stamp.zone().isEmpty() && !origin.zone().isEmpty()) {
      throw row.wrong(
          main,
          "its zone differs from the first row's, and one of the two is not known; write offsets"
              + " such as +05:30");
    }
    if (!ZoneOffset.UTC.equals(own) && !ZoneOffset.UTC.equals(base)) {
      throw row.wrong(
          main, "some rows have a time zone and some have none, so they cannot be lined up");
    }
    return 0;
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

  /** Whether the rows give only a time of day. */
  boolean daily() {
    return first != null && first.date() == null && day < 0;
  }

  /**
   * Rows with no time are numbered from 0.
   *
   * @param series the series of each row
   * @param ends whether times end their rows, so that a date stands for the end of its day
   * @param shifts whether ranges may overlap and stand in any order
   */
  public Moments finish(int[] series, boolean ends, boolean shifts) {
    double[] times = values.toArray();
    double[] lengths = widths.size() == times.length ? widths.toArray() : new double[0];
    if (first == null) {
      Moments numbers = new Moments(times, lengths, lines.toArray(), null);
      return unit == null || form != TimeForm.NUMBER
          ? numbers
          : numbers.converted(ownUnit(unit), unit);
    }
    if (unit == null) {
      String otherwise = csv.kind(main) == Kind.NUMBER ? ", unless `time_format` is number" : "";
      throw csv.at(main).error("the file has timestamps, so %s%s", Unit.NEEDED, otherwise);
    }
    Clock own = first.clock();
    if (!own.dated() && day >= 0) {
      own =
          new Clock(
              own.start(),
              day == columns.of(Part.DAY) ? Clock.Day.NUMBER : Clock.Day.WEEKDAY,
              own.zoned());
    }
    own = ends && !first.timed() ? own.plus(own.untilTomorrow(Unit.S)) : own;
    Clock start =
        inRegion(ClockChanges.mend(times, series, own, clock, shifts ? lengths : new double[0]));
    if (Csv.key(csv.header().get(main)).matches(".*(?<!h:)mm:ss.*")) {
      // What was read as hours and minutes is minutes and seconds.
      return new Moments(times, new double[0], lines.toArray(), null)
          .converted(Unit.S, Unit.MIN)
          .converted(Unit.S, unit);
    }
    for (int k = 0; k < lengths.length; k++) {
      // A range gives clock times, so it is an hour longer or shorter across a change.
      double before = start.gained(times[k]);
      double end = times[k] + lengths[k];
      lengths[k] -= start.gained(end - (start.gained(end) - before)) - before;
    }
    return new Moments(times, lengths, lines.toArray(), start).converted(Unit.S, unit);
  }

  /** The clock in a region whose summer time explains the changes of offset, if any does. */
  private Clock inRegion(Clock start) {
    if (changes.isEmpty() || !start.dated() || !start.zoned()) {
      return start;
    }
    changes.add(Objects.requireNonNull(previous).clock().start());
    return Zones.region(
            changes, (rules, row) -> rules.getOffset(row.toInstant()).equals(row.getOffset()))
        .map(zone -> new Clock(start.start().withZoneSameInstant(zone), start.day(), true))
        .orElse(start);
  }
}
