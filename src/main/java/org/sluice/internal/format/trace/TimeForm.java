package org.sluice.internal.format.trace;

import java.time.LocalDate;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Kind;
import org.sluice.internal.format.table.Row;
import org.sluice.internal.format.time.DateOrder;
import org.sluice.internal.format.time.Stamp;
import org.sluice.internal.format.time.Timestamps;
import org.sluice.internal.model.Clock;

/**
 * How a column spells its times. Numbers are lengths of time unless they are surely dates or times
 * of day; where they could well be either, the user must say which with `time_format`.
 */
enum TimeForm {
  /** As {@link Timestamps} reads them. */
  WRITTEN,
  /** In the model's unit or the heading's. */
  NUMBER,
  UNIX,
  /** A spreadsheet's count of days. */
  SERIAL,
  /** These five are 08:30 as 8.5, 8.30, 830, 83000 and 0.354167. */
  HOURS,
  H_MM,
  HMM,
  HMMSS,
  DAY_FRACTION;

  static final Pattern RANGE =
      Pattern.compile("(\\d+(?:\\.\\d+)?) ?(?:[-\u2013]|to) ?(\\d+(?:\\.\\d+)?)");
  static final String DIGITS_OF_DAY = "(([01]?\\d|2[0-4])\\.?)?[0-5]\\d|\\d";
  static final String ID_NAME = "(.*_)?(id|no|nr|number|mrn)";
  private static final String DIGITS_OF_DATE = "(19|20)\\d\\d[01]\\d[0-3]\\d";
  private static final String DATE_NAME = "(.*_)?date.*";

  /** Whether the cells are dates such as 20260304 or, where something says so, 990201 or 46085. */
  static boolean numberedDates(Csv csv, int column) {
    String heading = Csv.key(csv.bare(column));
    boolean told =
        heading.contains("date")
            || csv.hints().dates() != DateOrder.UNKNOWN
            || csv.columns().anyMatch(k -> k == column + 1 && csv.kind(k) == Kind.TIME_OF_DAY);
    boolean six = told && !csv.hints().timeFormat().equals("number") && !heading.matches(ID_NAME);
    return (csv.all(column, DIGITS_OF_DATE + (six ? "|\\d{6}" : "")) && written(csv, column))
        || (heading.matches(DATE_NAME) && csv.all(column, "[2-6]\\d{4}"));
  }

  private static boolean written(Csv csv, int column) {
    return csv.sample(column).stream().allMatch(cell -> Timestamps.any(cell) != null);
  }

  /** The unit and the clock are the model's. {@code withinDay} says that these are times of day. */
  static TimeForm of(
      Csv csv, int column, boolean withinDay, @Nullable Unit unit, @Nullable Clock clock) {
    if (csv.kind(column).time()
        || (csv.kind(column) != Kind.NUMBER && !csv.any(column, RANGE.pattern()))) {
      return WRITTEN;
    }
    Sample sample = new Sample(csv, column);
    String format = csv.hints().timeFormat();
    if (withinDay || format.equals("clock")) {
      return sample.timeOfDay(!withinDay);
    }
    if (format.equals("number") || csv.any(column, ".*\\p{L}")) {
      return NUMBER;
    }
    TimeForm form = sample.date(format.equals("date"), unit);
    return form == NUMBER && unit != null ? sample.unlessTimeOfDay(unit, clock) : form;
  }

  /** The first numbers of a column, and its heading. */
  private static final class Sample {
    final Csv csv;
    final int column;
    final String heading;
    final @Nullable Unit stated;
    final double[] numbers;
    final double least;
    final double greatest;

    Sample(Csv csv, int column) {
      this.csv = csv;
      this.column = column;
      heading = Csv.key(csv.header().get(column));
      stated = csv.label(column).lasts() ? csv.label(column).unit() : null;
      numbers =
          csv.sample(column).stream()
              .mapToDouble(cell -> csv.roughly(RANGE.matcher(cell).replaceFirst("$1"), column))
              .filter(Double::isFinite)
              .toArray();
      least = DoubleStream.of(numbers).min().orElse(0);
      greatest = DoubleStream.of(numbers).max().orElse(0);
    }

    TimeForm timeOfDay(boolean told) {
      if (greatest > 24) {
        return greatest > 2400 && told ? HMMSS : HMM;
      }
      if (heading.matches("h(our|r|h).*") && !csv.all(column, "\\d+\\.[0-5]\\d")) {
        return HOURS;
      }
      return told && greatest <= 1 && csv.any(column, ".*[.,].*") ? DAY_FRACTION : H_MM;
    }

    TimeForm date(boolean told, @Nullable Unit unit) {
      if ((numberedDates(csv, column) || csv.all(column, DIGITS_OF_DATE + "(\\d\\d){1,3}"))
          && written(csv, column)) {
        return WRITTEN;
      }
      // Unix times start in 2001, or in 1980 if they are so headed.
      Unit unix = unixUnit(least);
      if (unix != null
          && unix == unixUnit(greatest)
          && (stated == null || stated == unix)
          && (unix.in(Unit.S, least) > 1e9 || heading.matches(".*(stamp|epoch|unix).*"))) {
        return UNIX;
      }
      boolean dates = told || (unit != null && stated == null && heading.matches(DATE_NAME));
      if (dates && least > 25_000 && greatest < 75_000) {
        return SERIAL;
      }
      refuseIf(told || (dates && unit != Unit.D), "dates in no form that Sluice knows", "number");
      return NUMBER;
    }

    TimeForm unlessTimeOfDay(Unit unit, @Nullable Clock clock) {
      if (least >= 0
          && greatest <= 24
          && heading.matches(clock == null ? "hour_of_day" : "hour_of_day|hour|hr")) {
        boolean elapsed =
            clock != null
                && !heading.equals("hour_of_day")
                && least <= 1
                && least * 3600 != clock.start().toLocalTime().toSecondOfDay()
                && clock.start().getHour() > 0;
        refuseIf(elapsed, "hours of the day, or hours from the start", "clock", "number");
        return HOURS;
      }
      if (stated == null && unit != Unit.D) {
        refuseIf(
            least > 36_000 && greatest < 55_000 && greatest - least < 4000,
            "a spreadsheet's dates",
            "date",
            "number");
        boolean minutes =
            DoubleStream.of(numbers)
                .allMatch(day -> Math.abs(Math.IEEEremainder(1440 * day, 1)) < 1e-3);
        refuseIf(
            greatest <= 1 && minutes && csv.any(column, ".{8,}"),
            "a spreadsheet's fractions of a day",
            "clock",
            "number");
      }
      refuseIf(
          stated == null && likeTimesOfDay(),
          "times of day, with 900 for 09:00",
          "clock",
          "number");
      return NUMBER;
    }

    /** Whether they are round times that start from 500, or are more even as times of day. */
    boolean likeTimesOfDay() {
      TimeForm form = greatest <= 24 ? H_MM : greatest <= 2400 ? HMM : HMMSS;
      double[] seconds = DoubleStream.of(numbers).map(form::secondOfDay).toArray();
      return numbers.length >= 3
          && DoubleStream.of(seconds).allMatch(second -> second >= 3600 && second % 300 == 0)
          && (numbers[0] >= 500 || distinctSteps(seconds) < distinctSteps(numbers));
    }

    void refuseIf(boolean ambiguous, String other, String... formats) {
      if (ambiguous) {
        throw csv.at(column)
            .error(
                "the numbers in '%s' may be %s; say what they are with %s",
                csv.heading(column), other, csv.hints().how("time_format", List.of(formats)));
      }
    }
  }

  private static long distinctSteps(double[] times) {
    return DoubleStream.of(Moments.spacings(times)).map(step -> (float) step).distinct().count();
  }

  /** The unit in which a number is a Unix time from 1980 to 2096, if there is one. */
  private static @Nullable Unit unixUnit(double number) {
    for (Unit unit : List.of(Unit.S, Unit.MS, Unit.US, Unit.NS)) {
      if (unit.in(Unit.S, number) > 3e8 && unit.in(Unit.S, number) < 4e9) {
        return unit;
      }
    }
    return null;
  }

  /** NaN if the number is no time of day in this form. */
  private double secondOfDay(double number) {
    if (this == HOURS || this == DAY_FRACTION) {
      return number < 0 ? Double.NaN : Math.rint(number * (this == HOURS ? 3600 : Stamp.DAY));
    }
    double hmmss = Math.rint(number * (this == H_MM ? 10_000 : this == HMM ? 100 : 1));
    double minutes = Math.floor(hmmss / 100) % 100;
    return hmmss >= 0 && hmmss <= 240_000 && minutes < 60 && hmmss % 100 < 60
        ? 3600 * Math.floor(hmmss / 10_000) + 60 * minutes + hmmss % 100
        : Double.NaN;
  }

  /** The date or time in a cell; of a range, its start. */
  Stamp read(Row row, int column, boolean ranges) {
    if (this == WRITTEN) {
      return row.stamp(column, ranges);
    }
    Matcher range = RANGE.matcher(row.text(column));
    double number = range.matches() ? Double.parseDouble(range.group(1)) : row.number(column);
    Unit unix = this == UNIX ? unixUnit(number) : null;
    if (unix != null) {
      double day = Unit.D.in(unix, 1);
      double second = Math.rint(unix.in(Unit.US, number % day)) / 1e6;
      return new Stamp(LocalDate.ofEpochDay((long) (number / day)), second, "Z");
    }
    if (this == SERIAL && number > 0 && number < 100_000) {
      // A spreadsheet's fractions of a day are good to about a millisecond.
      return new Stamp(
          Stamp.SERIAL_ZERO.plusDays((long) number), Math.rint(number % 1 * Stamp.DAY), "");
    }
    if (this == UNIX || this == SERIAL || Double.isNaN(secondOfDay(number))) {
      throw row.wrong(
          column,
          "it must be a date or a time of day, like the other rows, unless `time_format` is"
              + " number");
    }
    return new Stamp(null, secondOfDay(number), "");
  }
}
