package org.sluice.internal.format.trace;

import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.time.Stamp;
import org.sluice.internal.util.Ints;

/**
 * Mends times that go back only because the clock did: at midnight, at noon on a twelve-hour clock,
 * or when summer time ends.
 *
 * @param first the first row, from which the times count seconds
 * @param weekdays whether days are named, so that the clock goes round in a week
 * @param numberedDays whether days are counted, so that it never goes round
 */
record ClockChanges(Csv csv, Stamp first, int[] lines, boolean weekdays, boolean numberedDays) {
  private static final double HOUR = 3600;

  /** Each series is mended by itself. */
  void mend(double[] seconds, int[] series) {
    Map<Integer, Ints> rows = new LinkedHashMap<>();
    for (int k = 0; k < seconds.length; k++) {
      rows.computeIfAbsent(series.length == 0 ? 0 : series[k], key -> new Ints()).add(k);
    }
    for (Ints own : rows.values()) {
      int[] places = oldestFirst(seconds, own.toArray());
      double[] times = Moments.pick(seconds, places);
      if (first.date() != null) {
        summerTime(times, places);
      } else if (!numberedDays) {
        goRound(times, places);
      }
      for (int k = 0; k < places.length; k++) {
        seconds[places[k]] = times[k];
      }
    }
  }

  private int[] oldestFirst(double[] seconds, int[] places) {
    double trend =
        IntStream.range(1, places.length)
            .mapToDouble(k -> seconds[places[k]] - seconds[places[k - 1]])
            .map(
                step ->
                    Math.signum(
                        first.date() == null && !numberedDays && !weekdays
                            ? Math.IEEEremainder(step, Stamp.DAY)
                            : step))
            .sum();
    boolean falling = trend < 0 && places.length > 2;
    return falling
        ? IntStream.range(0, places.length).map(k -> places[places.length - 1 - k]).toArray()
        : places;
  }

  private void goRound(double[] times, int[] places) {
    double latest = first.second() + DoubleStream.of(times).max().orElse(0);
    double earliest = first.second() + DoubleStream.of(times).min().orElse(0);
    boolean twelveHours =
        !weekdays && earliest >= HOUR && latest >= 11 * HOUR && latest < 13 * HOUR;
    double day = twelveHours ? Stamp.DAY / 2 : Stamp.DAY;
    double round = weekdays ? 7 * Stamp.DAY : day;
    double[] rolled = times.clone();
    int turn = -1;
    for (int k = 1; k < times.length; k++) {
      double step = times[k] - times[k - 1];
      if (step < 0 && step >= -round / 2) {
        return;
      }
      turn = step < 0 && turn < 0 ? k : turn;
      rolled[k] = rolled[k - 1] + step + (step < 0 ? round : 0);
    }
    double[] sorted = DoubleStream.of(times).sorted().toArray();
    boolean repeats = Moments.spacings(sorted).length < Moments.spacings(rolled).length;
    // Times that were sorted as text also go back, and then sorting leaves the smaller gap.
    if (turn < 0 || (!repeats && widest(rolled) > widest(sorted))) {
      return;
    }
    if (twelveHours
        || (!weekdays && rolled[turn] - rolled[turn - 1] > 3 * Moments.medianSpacing(rolled))) {
      csv.warn(
          "the time goes back on line "
              + lines[places[turn]]
              + ", which is read as "
              + (twelveHours ? "the afternoon" : "the next day"));
    }
    System.arraycopy(rolled, 0, times, 0, times.length);
  }

  private static double widest(double[] rising) {
    return DoubleStream.of(Moments.spacings(rising)).max().orElse(0);
  }

  /** The clock goes back an hour early on a Sunday of autumn, in either hemisphere. */
  private void summerTime(double[] times, int[] places) {
    int[] back =
        IntStream.range(1, times.length)
            .filter(k -> times[k] < times[k - 1] || repeatsHour(times, k))
            .toArray();
    if (!first.zone().isEmpty()
        || !IntStream.of(back).allMatch(k -> endOfSummer(times[k], times[k - 1] - times[k]))) {
      return;
    }
    for (int turn : back) {
      csv.warn(
          "the clock goes back on line "
              + lines[places[turn]]
              + ", as it does when summer time ends; that hour is read as coming twice, and later"
              + " clock times are shown in summer time");
      for (int k = turn; k < times.length; k++) {
        times[k] += HOUR;
      }
    }
  }

  /** Whether hourly rows give this hour twice. */
  private static boolean repeatsHour(double[] times, int k) {
    return times[k] == times[k - 1]
        && (k < 2 || times[k - 1] - times[k - 2] == HOUR)
        && (k + 1 == times.length || times[k + 1] - times[k] == HOUR);
  }

  private boolean endOfSummer(double time, double drop) {
    LocalDateTime local = first.clock().after(time);
    return local.getDayOfWeek() == DayOfWeek.SUNDAY
        && Set.of(3, 4, 10, 11).contains(local.getMonthValue())
        && local.getHour() >= 1
        && local.getHour() <= 3
        && (drop == 0 || (drop >= HOUR / 4 && drop < HOUR));
  }
}
