package org.sluice.internal.report.text;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.model.Clock;
import org.sluice.internal.model.Model;

/** Writes a model's times as clock times. */
public record ClockFace(Clock clock, Unit unit) {
  private static final double DAY = 86_400;

  /** The round steps of a clock, in seconds. */
  private static final double[] STEPS = {
    0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600,
    900, 1800, 3600, 7200, 10_800, 21_600, 43_200, DAY, 2 * DAY, 4 * DAY, 7 * DAY
  };

  /** Null if the model has no clock. */
  public static @Nullable ClockFace of(Model model) {
    return model.clock() == null || model.unit() == null
        ? null
        : new ClockFace(model.clock(), model.unit());
  }

  private LocalDateTime at(double time, double grain) {
    double elapsed = unit.in(Unit.S, time);
    double seconds = Math.rint((sinceMidnight() + elapsed + clock.gained(elapsed)) / grain) * grain;
    Clock midnight = Clock.local(clock.start().toLocalDate().atStartOfDay(), clock.day());
    return midnight.plus(seconds).start().toLocalDateTime();
  }

  private double sinceMidnight() {
    return clock.start().toLocalTime().toNanoOfDay() / 1e9;
  }

  /** For a reader: with its day if that is not the first, and as finely as the model's unit. */
  public String text(double time) {
    double grain = Math.min(60, unit.in(Unit.S, 1));
    LocalDateTime local = at(time, grain);
    boolean sameDay = local.toLocalDate().equals(clock.start().toLocalDate());
    return (sameDay ? "" : day(local) + " ") + timeOfDay(local, grain);
  }

  /** Time 0, with its date and zone if they are known. */
  public String start() {
    return dated(0)
        + (clock.zoned() ? " UTC" + clock.start().getOffset().getId().replace("Z", "") : "");
  }

  /** With its whole date, if that is known. */
  public String dated(double time) {
    double grain = Math.min(60, unit.in(Unit.S, 1));
    LocalDateTime local = at(time, grain);
    return clock.dated() ? format(local, "EEE d MMM yyyy ") + timeOfDay(local, grain) : text(time);
  }

  /** For a spreadsheet. Without a date the hours count on past 24. */
  public String cell(double time) {
    LocalDateTime local = at(time, 0.001);
    String seconds = format(local, ":mm:ss.SSS").replace(".000", "");
    long hours = ChronoUnit.HOURS.between(clock.start().toLocalDate().atStartOfDay(), local);
    return (clock.dated()
            ? format(local, "uuuu-MM-dd HH")
            : String.format(Locale.ROOT, "%02d", hours))
        + seconds;
  }

  private String day(LocalDateTime local) {
    if (clock.day() == Clock.Day.WEEKDAY) {
      return format(local, "EEE");
    }
    if (!clock.dated()) {
      return "day "
          + (1 + ChronoUnit.DAYS.between(clock.start().toLocalDate(), local.toLocalDate()));
    }
    return format(local, local.getYear() == clock.start().getYear() ? "d MMM" : "d MMM yyyy");
  }

  private static String timeOfDay(LocalDateTime local, double grain) {
    return format(local, "HH:mm" + (grain < 60 ? ":ss" : "") + (grain < 1 ? ".SSS" : ""));
  }

  private static String format(LocalDateTime local, String pattern) {
    return local.format(DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH));
  }

  /** The labels of at most this many round clock times. Midnight is marked by its day. */
  public Map<Double, String> ticks(double end, int most) {
    double seconds = unit.in(Unit.S, end);
    double step =
        DoubleStream.of(STEPS)
            .filter(size -> size * most >= seconds)
            .findFirst()
            .orElse(7 * DAY * Math.ceil(seconds / most / (7 * DAY)));
    Map<Double, String> labels = new LinkedHashMap<>();
    double first = (Math.min(step, DAY) - sinceMidnight() % step) % Math.min(step, DAY);
    for (int k = 0; first + k * step <= (seconds + clock.gained(seconds)) * (1 + 1e-9); k++) {
      double shown = first + k * step;
      double time = Unit.S.in(unit, shown - clock.gained(shown - clock.gained(shown)));
      LocalDateTime local = at(time, 0.001);
      labels.put(
          time,
          local.toLocalTime().equals(LocalTime.MIDNIGHT) ? day(local) : timeOfDay(local, step));
    }
    return labels;
  }
}
