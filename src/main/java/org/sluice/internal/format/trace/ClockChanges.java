package org.sluice.internal.format.trace;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.time.Stamp;
import org.sluice.internal.format.time.Zones;
import org.sluice.internal.model.Clock;

/**
 * Turns what a clock showed into the time that passed: across midnight, noon on a twelve-hour
 * clock, and the start and end of summer time.
 */
final class ClockChanges {
  private static final double HOUR = 3600;

  private ClockChanges() {}

  /**
   * Mends each series by itself, and returns the first row's clock with what is now known of it.
   *
   * @param seconds from the first row
   * @param model the model's clock, whose day and zone hold where the file gives none
   * @param shifts if the rows are shifts, their lengths. Those are of one day, unless each starts
   *     as the last ends
   */
  static Clock mend(
      double[] seconds, int[] series, Clock first, @Nullable Clock model, double[] shifts) {
    Clock clock = model == null ? first : first.completedBy(model);
    for (int[] rows : Moments.bySeries(series)) {
      int[] places = oldestFirst(seconds, rows, first.day() == Clock.Day.UNKNOWN);
      double[] times = Moments.pick(seconds, places);
      if (first.day() == Clock.Day.UNKNOWN || first.day() == Clock.Day.WEEKDAY) {
        if (shifts.length == 0 || inTurn(times, Moments.pick(shifts, places))) {
          goRound(times, first);
        }
      } else if (clock.dated() && !clock.zoned() && !clock.hasSummerTime()) {
        clock = withRepeatedHour(times, clock);
      }
      if (clock.hasSummerTime()) {
        summerTime(times, clock);
      }
      for (int k = 0; k < places.length; k++) {
        seconds[places[k]] = times[k];
      }
    }
    return clock;
  }

  private static int[] oldestFirst(double[] seconds, int[] places, boolean daily) {
    double trend =
        IntStream.range(1, places.length)
            .mapToDouble(k -> seconds[places[k]] - seconds[places[k - 1]])
            .map(step -> Math.signum(daily ? Math.IEEEremainder(step, Stamp.DAY) : step))
            .sum();
    return trend < 0 && places.length > 2
        ? IntStream.range(0, places.length).map(k -> places[places.length - 1 - k]).toArray()
        : places;
  }

  private static boolean inTurn(double[] starts, double[] lengths) {
    return IntStream.range(1, starts.length)
        .allMatch(k -> (starts[k - 1] + lengths[k - 1] - starts[k]) % Stamp.DAY == 0);
  }

  private static void goRound(double[] times, Clock first) {
    boolean weekdays = first.day() == Clock.Day.WEEKDAY;
    double start = first.start().toLocalTime().toSecondOfDay();
    double latest = start + DoubleStream.of(times).max().orElse(0);
    double earliest = start + DoubleStream.of(times).min().orElse(0);
    boolean twelveHours = earliest >= HOUR && latest >= 11 * HOUR && latest < 13 * HOUR;
    double round = weekdays ? 7 * Stamp.DAY : twelveHours ? Stamp.DAY / 2 : Stamp.DAY;
    double[] rolled = times.clone();
    for (int k = 1; k < times.length; k++) {
      double step = times[k] - times[k - 1];
      if (step < 0 && step >= -round / 2) {
        return;
      }
      rolled[k] = rolled[k - 1] + step + (step < 0 ? round : 0);
    }

    boolean repeats = Moments.spacings(times).length < Moments.spacings(rolled).length;
    // Times that were sorted as text also go back, and then sorting leaves the smaller gap.
    if (repeats || widest(rolled) <= widest(times)) {
      System.arraycopy(rolled, 0, times, 0, times.length);
    }
  }

  private static double widest(double[] times) {
    return DoubleStream.of(Moments.spacings(times)).max().orElse(0);
  }

  /** The clock, with the summer time of a region whose clocks go back wherever these times do. */
  private static Clock withRepeatedHour(double[] times, Clock clock) {
    List<Integer> back =
        IntStream.range(1, times.length)
            .filter(k -> times[k] < times[k - 1] || goesBack(times, k))
            .boxed()
            .toList();
    if (back.isEmpty() || !back.stream().allMatch(k -> goesBack(times, k))) {
      return clock;
    }
    return Zones.region(
            back, (rules, k) -> rules.getValidOffsets(local(clock, times[k])).size() == 2)
        .map(zone -> new Clock(clock.start().withZoneSameLocal(zone), clock.day(), false))
        .orElse(clock);
  }

  /** Whether the time falls back as at the end of summer time, or hourly rows repeat an hour. */
  private static boolean goesBack(double[] times, int k) {
    double drop = times[k - 1] - times[k];
    return drop == 0
        ? (k < 2 || times[k - 1] - times[k - 2] == HOUR)
            && (k + 1 == times.length || times[k + 1] - times[k] == HOUR)
        : drop >= HOUR / 4 && drop < HOUR;
  }

  private static LocalDateTime local(Clock clock, double seconds) {
    return clock.start().toLocalDateTime().plusSeconds((long) Math.floor(seconds));
  }

  private static void summerTime(double[] times, Clock clock) {
    ZoneRules rules = clock.start().getZone().getRules();
    double[] shown = times.clone();
    boolean again = false;
    for (int k = 0; k < times.length; k++) {
      LocalDateTime local = local(clock, shown[k]);
      List<ZoneOffset> offsets = rules.getValidOffsets(local);
      again = offsets.size() == 2 && (again || (k > 0 && goesBack(shown, k)));
      ZoneOffset offset = again ? offsets.get(1) : rules.getOffset(local);
      times[k] -= offset.getTotalSeconds() - clock.start().getOffset().getTotalSeconds();
    }
  }
}
