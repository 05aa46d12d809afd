package org.sluice.internal.format.text;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates and times in their common spellings. A time without a zone is read as UTC. */
public final class Timestamps {
  /** The order of a date such as 03/04/2026. */
  public enum Order {
    DAY_FIRST,
    MONTH_FIRST,
    UNKNOWN
  }

  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:^|(?<=\\d)T|[\\s,_]+(?:at"
              + " )?)(\\d{1,2}):(\\d{2})(?::(\\d{2})(?:[.,](\\d{1,9})\\d*)?)?\\s*(?:([AP])\\.?M\\.?)?"
              + "\\s*(?:Z|UTC|GMT)?\\s*([+-]\\d{2}(?::?\\d{2})?)?$",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern DATE =
      Pattern.compile(
          "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,?\\s+)?(\\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?([-/.,"
              + " ]{1,2})(\\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]{1,2}(\\d{1,4})",
          Pattern.CASE_INSENSITIVE);

  private Timestamps() {}

  /** The instant, or null if the text is none under this order. */
  static @Nullable Instant read(String cell, Order order) {
    if (cell.length() > 60) {
      return null;
    }
    String text = cell.replace('\u202f', ' ').replace('\u00a0', ' ');
    try {
      Matcher clock = CLOCK.matcher(text);
      boolean timed = clock.find();
      String day = timed ? text.substring(0, clock.start()) : text;
      LocalDate date = timed && day.isEmpty() ? LocalDate.EPOCH : date(day, order);
      if (date == null) {
        return null;
      }
      ZoneOffset zone =
          timed && clock.group(6) != null ? ZoneOffset.of(clock.group(6)) : ZoneOffset.UTC;
      return date.atTime(timed ? time(clock) : LocalTime.MIDNIGHT).toInstant(zone);
    } catch (DateTimeException | NumberFormatException e) {
      return null;
    }
  }

  private static LocalTime time(Matcher clock) {
    int hour = Integer.parseInt(clock.group(1));
    if (clock.group(5) != null && hour <= 12) {
      hour = hour % 12 + (clock.group(5).equalsIgnoreCase("P") ? 12 : 0);
    }
    return LocalTime.of(
        hour,
        Integer.parseInt(clock.group(2)),
        clock.group(3) == null ? 0 : Integer.parseInt(clock.group(3)),
        clock.group(4) == null
            ? 0
            : Integer.parseInt((clock.group(4) + "00000000").substring(0, 9)));
  }

  private static @Nullable LocalDate date(String text, Order order) {
    Matcher date = DATE.matcher(text);
    if (!date.matches()) {
      return null;
    }
    String first = date.group(1);
    String second = date.group(3);
    int last = Integer.parseInt(date.group(4));
    boolean namedFirst = Character.isLetter(first.charAt(0));
    if (!namedFirst && first.length() == 4) {
      return LocalDate.of(Integer.parseInt(first), month(second), last);
    }
    int year = last >= 100 ? last : last + (last < 70 ? 2000 : 1900);
    boolean dayFirst =
        Character.isLetter(second.charAt(0))
            || (!namedFirst
                && (order == Order.DAY_FIRST
                    || (order == Order.UNKNOWN && date.group(2).startsWith("."))));
    return LocalDate.of(
        year, month(dayFirst ? second : first), Integer.parseInt(dayFirst ? first : second));
  }

  private static int month(String text) {
    for (Month month : Month.values()) {
      if (month.name().startsWith(text.toUpperCase(Locale.ROOT))) {
        return month.getValue();
      }
    }
    return Integer.parseInt(text);
  }

  static boolean isOne(String text) {
    return read(text, Order.DAY_FIRST) != null || read(text, Order.MONTH_FIRST) != null;
  }

  /** The order that this text proves, by being a date under one and not the other. */
  static Order evidence(String text) {
    boolean day = read(text, Order.DAY_FIRST) != null;
    if (day == (read(text, Order.MONTH_FIRST) != null)) {
      return Order.UNKNOWN;
    }
    return day ? Order.DAY_FIRST : Order.MONTH_FIRST;
  }

  /** Whether the text needs an order; a date with dots has its day first everywhere. */
  static boolean ambiguous(String text) {
    return !Objects.equals(read(text, Order.UNKNOWN), read(text, Order.DAY_FIRST));
  }
}
