package org.sluice.internal.format.time;

import static java.time.temporal.ChronoField.DAY_OF_MONTH;
import static java.time.temporal.ChronoField.HOUR_OF_DAY;
import static java.time.temporal.ChronoField.MINUTE_OF_HOUR;
import static java.time.temporal.ChronoField.MONTH_OF_YEAR;
import static java.time.temporal.ChronoField.SECOND_OF_MINUTE;
import static java.time.temporal.ChronoField.YEAR;

import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.model.Clock;

/** Reads a date or a time of day in its common spellings. */
public final class Timestamps {
  private static final int LONGEST = 100;
  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? +)?";
  private static final String REGION = "\\[?[a-z]+/[a-z_/-]+]?";
  private static final String ZONE =
      "((?:Z|UTC|GMT)? ?[+-]\\d{1,2}(?::?\\d\\d)?(?: ?"
          + REGION
          + "| [a-z]{2,5})?|"
          + REGION
          + "|Z|UTC|(?-i:[A-Z]{1,4}[TZK]))?";

  /** 9:30, 09h30, 9:30:15.5 pm, 9.30pm or 9 AM, with a zone, at the end of the text. */
  private static final Pattern CLOCK =
      pattern(
          "(?:^T?|(?<=\\d)T|(?<=\\d{4}):|[ ,_@]+(?:at |-"
              + " )?)(?<hour>\\d{1,3})(?:[:h](?<minute>\\d\\d)(?::(?<second>\\d\\d(?:[.,]\\d+)?))?|(?:\\.(?<dotted>\\d\\d))?(?="
              + " ?[ap]\\.?m)) ?(?:(?<half>[ap])\\.?m\\.?(?![a-z]))? ?(?<zone>"
              + ZONE
              + ")(?: \\([^()]*\\))?$");

  private static final Pattern DATE =
      pattern(
          WEEKDAY
              + "(\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?([-/.,"
              + " ]{1,2})(\\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]{1,2}(\\d{1,4})\\.?");

  private static final String DIGITS = "(\\d{4})(\\d\\d)(\\d\\d)";

  /** A spelling that becomes one of the above. */
  private record Rewrite(Pattern from, String to) {
    Rewrite(String from, String to) {
      this(pattern("^(?:" + from + ")$"), to);
    }
  }

  private static final List<Rewrite> REWRITES =
      List.of(
          new Rewrite(WEEKDAY + "([a-z]{3} +\\d\\d?) (\\d\\d:\\S+(?: \\S+)?) (\\d{4})", "$1 $3 $2"),
          new Rewrite(DIGITS + "[T _-]?(\\d\\d)(\\d\\d)(\\d\\d(?:\\D.*)?)", "$1-$2-$3 $4:$5:$6"),
          new Rewrite(DIGITS + "[T _-]?(\\d\\d)(\\d\\d(?:\\D.*)?)", "$1-$2-$3 $4:$5"),
          new Rewrite("(\\d{4})-?(\\d\\d)-?(\\d\\d)[T _]?(\\d\\d)", "$1-$2-$3 $4:00"),
          new Rewrite("(\\d\\d(?:\\d\\d)?)(\\d\\d)(\\d\\d)([T ].*)?", "$1-$2-$3$4"),
          new Rewrite("(\\d\\d)([a-z]{3})(\\d{4}|\\d\\d)(?:[: ](.*))?", "$1-$2-$3 $4"),
          new Rewrite("(.* \\d\\d?)\\.(\\d\\d)\\.(\\d\\d(?:\\.\\d+)?(?: ?[ap]m)?)", "$1:$2:$3"),
          new Rewrite("(\\d{4}-\\d\\d)", "$1-01"),
          new Rewrite("(\\d{4}) ?\u5e74 ?(\\d+) ?\u6708 ?(\\d+) ?\u65e5(.*)", "$1-$2-$3$4"),
          new Rewrite("(.* )?(?:12 ?)?noon", "$112:00"),
          new Rewrite("(.* )?(?:12 ?)?midnight", "$10:00"));

  /** ISO 8601, with T or a space. It stands apart so that a file with no dates never loads it. */
  private static final class Iso {
    static final DateTimeFormatter FORMAT =
        DateTimeFormatter.ofPattern("uuuu-MM-dd['T'][ ]HH:mm[:ss]", Locale.ROOT);

    /** Resolving the fields would cost more than parsing them, and long traces are written so. */
    static @Nullable Stamp read(String cell) {
      ParsePosition end = new ParsePosition(0);
      TemporalAccessor parts = FORMAT.parseUnresolved(cell, end);
      String zone = cell.substring(end.getIndex());
      if (parts == null || !(zone.isEmpty() || zone.equals("Z"))) {
        return null;
      }
      try {
        int second = parts.isSupported(SECOND_OF_MINUTE) ? parts.get(SECOND_OF_MINUTE) : 0;
        return stamp(
            LocalDate.of(parts.get(YEAR), parts.get(MONTH_OF_YEAR), parts.get(DAY_OF_MONTH)),
            3600 * parts.get(HOUR_OF_DAY) + 60 * parts.get(MINUTE_OF_HOUR) + second,
            zone);
      } catch (DateTimeException outOfRange) {
        return null;
      }
    }
  }

  private Timestamps() {}

  private static Pattern pattern(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }

  /** What the cell says under this order, which matters only where the date leaves it open. */
  public static @Nullable Stamp read(String cell, DateOrder order) {
    Stamp iso = cell.length() < 16 ? null : Iso.read(cell);
    if (iso != null) {
      return iso;
    }
    if (cell.length() > LONGEST || cell.length() < 3) {
      return null;
    }
    String text = cell.replace('\u202f', ' ').replace('\u00a0', ' ').replace('\u2212', '-');
    if (text.startsWith("[") && text.endsWith("]")) {
      text = text.substring(1, text.length() - 1);
    }
    Stamp stamp = dateAndTime(text, order);
    for (int k = 0; stamp == null && k < REWRITES.size(); k++) {
      Matcher spelling = REWRITES.get(k).from.matcher(text);
      if (spelling.matches()) {
        return dateAndTime(spelling.replaceFirst(REWRITES.get(k).to).strip(), order);
      }
    }
    return stamp;
  }

  /** A reading under whichever order gives one; null if the text is no date or time. */
  public static @Nullable Stamp any(String cell) {
    for (DateOrder order : DateOrder.KNOWN) {
      Stamp stamp = read(cell, order);
      if (stamp != null) {
        return stamp;
      }
    }
    return null;
  }

  /** The orders under which the text is a date or a time. */
  public static List<DateOrder> orders(String cell) {
    return DateOrder.KNOWN.stream().filter(order -> read(cell, order) != null).toList();
  }

  private static @Nullable Stamp dateAndTime(String text, DateOrder order) {
    Matcher clock = CLOCK.matcher(text);
    boolean timed = clock.find();
    String day = timed ? text.substring(0, clock.start()) : text;
    double second = timed ? second(clock) : Double.NaN;
    LocalDate date = day.isEmpty() ? null : date(day, order);
    if (second < 0 || (!day.isEmpty() && (date == null || second > Stamp.DAY))) {
      return null;
    }
    return stamp(date, second, timed ? clock.group("zone").strip() : "");
  }

  /** Spreadsheets put a time of day on the first day of their calendar, which is then no date. */
  private static Stamp stamp(@Nullable LocalDate date, double second, String zone) {
    boolean placeholder =
        date != null
            && !Double.isNaN(second)
            && date.getYear() >= 1899
            && date.isBefore(LocalDate.of(1900, 1, 2));
    return new Stamp(placeholder ? null : date, second, zone);
  }

  /** Negative if a part is out of range. */
  private static double second(Matcher clock) {
    int hour = Integer.parseInt(clock.group("hour"));
    if (clock.group("half") != null && hour <= 12) {
      hour = hour % 12 + (clock.group("half").equalsIgnoreCase("p") ? 12 : 0);
    }
    String minutes = clock.group("minute") != null ? clock.group("minute") : clock.group("dotted");
    int minute = minutes == null ? 0 : Integer.parseInt(minutes);
    double second =
        clock.group("second") == null
            ? 0
            : Double.parseDouble(clock.group("second").replace(',', '.'));
    return minute > 59 || second >= 61 ? -1 : 3600 * hour + 60 * minute + second;
  }

  private static @Nullable LocalDate date(String text, DateOrder order) {
    Matcher date = DATE.matcher(text);
    if (!date.matches()) {
      return null;
    }
    String first = date.group(1);
    String middle = date.group(3);
    String last = date.group(4);
    if (Character.isLetter(first.charAt(0))) {
      return date(last, first, middle);
    }
    if (first.length() == 4) {
      return date(first, middle, last);
    }
    boolean named = Character.isLetter(middle.charAt(0));
    return switch (order) {
      case YEAR_FIRST ->
          first.length() == 2 && last.length() <= 2 ? date(first, middle, last) : null;
      case MONTH_FIRST -> named ? date(last, middle, first) : date(last, first, middle);
      case DAY_FIRST, UNKNOWN -> date(last, middle, first);
    };
  }

  private static @Nullable LocalDate date(String year, String month, String day) {
    try {
      int written = Integer.parseInt(year);
      int century = written < 70 ? 2000 : 1900;
      return year.length() % 2 == 1
          ? null
          : LocalDate.of(
              year.length() == 2 ? century + written : written,
              month(month),
              Integer.parseInt(day));
    } catch (DateTimeException | NumberFormatException e) {
      return null;
    }
  }

  /** A month's number, from its digits or the start of its English name; 0 if it is neither. */
  public static int month(String text) {
    double number = Numerals.plain(text);
    return number % 1 == 0 ? (int) number : named(text, Month.values());
  }

  /** From 1 for Monday, by the start of its English name; 0 if the text is no weekday. */
  public static int weekday(String text) {
    return named(text.replace(".", ""), DayOfWeek.values());
  }

  private static int named(String text, Enum<?>[] names) {
    String start = text.toUpperCase(Locale.ROOT);
    return IntStream.rangeClosed(1, names.length)
        .filter(k -> start.length() >= 3 && names[k - 1].name().startsWith(start))
        .findFirst()
        .orElse(0);
  }

  /** The clock that a model or a flag writes. A date whose order is open is an argument error. */
  public static @Nullable Clock clock(String text) {
    List<Stamp> readings =
        orders(text).stream().map(order -> read(text, order)).distinct().toList();
    if (readings.size() > 1) {
      throw new IllegalArgumentException("the date could be read two ways; write it as 2026-03-04");
    }
    Stamp stamp = readings.isEmpty() ? null : readings.get(0);
    if (stamp != null && !stamp.zone().isEmpty() && Zones.named(stamp.zone()) == null) {
      throw new IllegalArgumentException(
          "the zone is not known; write one such as Europe/Berlin or +05:30");
    }
    return stamp == null ? null : stamp.clock();
  }
}
