package org.sluice.internal.observe;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/**
 * Finds a persistent cycle in a curve, in bounded memory.
 *
 * <p>Only oscillations of at least half the curve's range count, so the notches of polling and the
 * fluctuations of a sample path do not. A cycle needs three peaks, evenly spaced, that neither fade
 * nor stop.
 */
public final class CycleFinder {
  private static final double UNCHANGED = 1e-10;

  /** Of two extremes within this fraction of an oscillation, the first counts. */
  private static final double TIE = 1e-7;

  private static final int MAX_POINTS = 4096;

  private final double until;
  private double[] times = new double[16];
  private double[] values = new double[16];
  private int size;

  public CycleFinder(double until) {
    this.until = until;
  }

  public void add(double time, double value) {
    if (time < 0.15 * until) {
      return;
    }
    double change = size == 0 ? 1 : value - values[size - 1];
    if (Math.abs(change) <= UNCHANGED * Math.abs(value)) {
      return;
    }
    if (size >= 2 && change * (values[size - 1] - values[size - 2]) > 0) {
      size--;
    }
    if (size == MAX_POINTS) {
      thin();
    } else if (size == times.length) {
      times = Arrays.copyOf(times, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
    }
    times[size] = time;
    values[size++] = value;
  }

  /** Halves the points by dropping the smallest oscillations or, if all are large, the oldest. */
  private void thin() {
    double range = range(0);
    Ints kept = turns(0, range / 1024);
    for (double height = range / 512; kept.size() > size / 2 && height < range / 4; height *= 2) {
      kept = turns(0, height);
    }
    int first = Math.max(0, kept.size() - size / 2);
    size = kept.size() - first;
    for (int k = 0; k < size; k++) {
      times[k] = times[kept.get(first + k)];
      values[k] = values[kept.get(first + k)];
    }
  }

  private double range(int first) {
    return Arrays.stream(values, first, size).max().orElse(0)
        - Arrays.stream(values, first, size).min().orElse(0);
  }

  /**
   * The points at which the curve turns by more than {@code height}, and the extremes at its two
   * ends.
   */
  private Ints turns(int first, double height) {
    Ints turns = new Ints();
    int high = first;
    int low = first;
    int direction = 0;
    for (int k = first; k < size; k++) {
      high = values[k] > values[high] + TIE * height ? k : high;
      low = values[k] < values[low] - TIE * height ? k : low;
      if (direction >= 0 && values[high] - values[k] > height) {
        turns.add(high);
        low = k;
        direction = -1;
      } else if (direction <= 0 && values[k] - values[low] > height) {
        turns.add(low);
        high = k;
        direction = 1;
      }
    }
    turns.add(direction > 0 ? high : low);
    return turns;
  }

  /**
   * The cycle, if its oscillations exceed {@code least} and the last keeps this fraction of the
   * first.
   */
  public Measures.@Nullable Cycle find(double least, double persistence) {
    for (double from : new double[] {0.5 * until, 0.3 * until, 0}) {
      int first = 0;
      while (first < size && times[first] < from) {
        first++;
      }
      Ints turns = size - first < 7 ? new Ints() : turns(first, Math.max(least, range(first) / 2));
      int[] peaks =
          IntStream.range(1, turns.size() - 1)
              .filter(k -> values[turns.get(k)] > values[turns.get(k + 1)])
              .toArray();
      if (peaks.length >= 3) {
        return measure(turns, peaks, persistence);
      }
    }
    return null;
  }

  private Measures.@Nullable Cycle measure(Ints turns, int[] peaks, double persistence) {
    int last = peaks.length - 1;
    double[] when = IntStream.of(peaks).mapToDouble(k -> times[turns.get(k)]).toArray();
    double[] falls =
        IntStream.of(peaks)
            .limit(last)
            .mapToDouble(k -> values[turns.get(k)] - values[turns.get(k + 1)])
            .toArray();
    double period = (when[last] - when[0]) / last;
    double unevenness =
        IntStream.range(0, last).mapToDouble(k -> Math.abs(when[k + 1] - when[k] - period)).sum()
            / last;
    double amplitude = Doubles.sum(falls) / last;
    boolean persists =
        unevenness < 0.2 * period
            && until - when[last] < 2 * period
            && Arrays.stream(falls, last / 2, last).average().orElseThrow()
                >= persistence * Arrays.stream(falls, 0, last / 2).average().orElseThrow();
    return persists ? new Measures.Cycle(amplitude, period, new double[] {when[last]}) : null;
  }
}
