package org.sluice.internal.observe.sampling;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A way to read a curve at one observation time from its integral: the line through the averages of
 * two adjacent stretches, which is the simple average if the observation time is at the centre. It
 * is exact for a straight curve. A window of no width reads the value at the observation time.
 */
public record Window(int low, int middle, int high, double ofLow, double ofMiddle, double ofHigh) {
  /**
   * The widest window that is used spans this fraction of the run, and the one that vets it twice
   * that.
   */
  private static final double WIDEST = 1 / 12.5;

  private static final int RUNGS = 7;

  /** Further rungs, for a mean that is still very uncertain. */
  private static final int SPARE_RUNGS = 3;

  public boolean isPoint() {
    return low == high;
  }

  static Window point(int observation) {
    return new Window(observation, observation, observation, 0, 0, 0);
  }

  private static Window average(double[] times, int low, int high) {
    double span = times[high] - times[low];
    return new Window(low, low, high, -1 / span, 0, 1 / span);
  }

  private static Window line(ObservationTimes observations, int observation, int low, int high) {
    double[] times = observations.times();
    int middle =
        Math.max(low + 1, Math.min(high - 1, observations.nearest((times[low] + times[high]) / 2)));
    double along =
        (2 * times[observation] - times[low] - times[middle]) / (times[high] - times[low]);
    double early = (1 - along) / (times[middle] - times[low]);
    double late = along / (times[high] - times[middle]);
    return new Window(low, middle, high, -early, early - late, late);
  }

  /**
   * Ever wider windows on a mean, starting with the point. None crosses a jump, and none reaches
   * back into the first half of the time since one, where a fast queue is still catching up.
   *
   * @param calmStart whether nothing happens at time 0, as when a run starts in steady state
   */
  static List<Window> onTheMean(ObservationTimes observations, int observation, boolean calmStart) {
    double time = observations.times()[observation];
    double jump = observations.jumpBefore(observation);
    boolean calm = calmStart && jump == 0;
    double earliest = calm ? 0 : (jump + time) / 2;
    double widest =
        Math.min(WIDEST * observations.until(), calm ? observations.until() : time - jump);
    List<Window> ladder = new ArrayList<>(List.of(point(observation)));
    double room = calm ? observations.until() : time - jump;
    int spare = room > 0 ? Math.min(SPARE_RUNGS, Math.getExponent(room / widest)) : 0;
    for (int rung = RUNGS - 1; rung >= -spare && observations.resolved(); rung--) {
      double half = Math.scalb(widest, -rung);
      double to = Math.min(time + half, observations.jumpAfter(observation));
      int low = observations.nearest(Math.max(earliest, to - 2 * half));
      int high =
          observations.nearest(
              Math.min(observations.jumpAfter(observation), Math.max(to, calm ? 2 * half : 0)));
      if (high - low >= 2 && ladder.get(ladder.size() - 1).narrowerThan(observations, low, high)) {
        ladder.add(line(observations, observation, low, high));
      }
    }
    return ladder;
  }

  /** The windows {@link #onTheMean} at every observation time, which all queues share. */
  public static List<List<Window>> ladders(ObservationTimes observations, boolean calmStart) {
    return IntStream.range(0, observations.size())
        .mapToObj(observation -> onTheMean(observations, observation, calmStart))
        .toList();
  }

  /** Ever wider windows on the difference between two means, which jumps do not bend. */
  static List<Window> onADifference(ObservationTimes observations, int observation) {

    double time = observations.times()[observation];
    List<Window> ladder = new ArrayList<>(List.of(point(observation)));
    for (int rung = RUNGS - 1; rung >= 0; rung--) {
      double half = WIDEST * observations.until() / (1 << rung);
      int low = observations.nearest(time - half);
      int high = observations.nearest(time + half);
      if (high > low && ladder.get(ladder.size() - 1).narrowerThan(observations, low, high)) {
        ladder.add(average(observations.times(), low, high));
      }
    }
    return ladder;
  }

  /** Whether it is wider than any that a fairly certain mean needs. */
  boolean spare(ObservationTimes observations) {
    return observations.times()[high] - observations.times()[low]
        > 2.2 * WIDEST * observations.until();
  }

  private boolean narrowerThan(ObservationTimes observations, int newLow, int newHigh) {
    double[] times = observations.times();
    return times[newHigh] - times[newLow] > 1.3 * (times[high] - times[low]);
  }

  static Window between(ObservationTimes observations, double from, double to) {
    int low = observations.nearest(from);
    int high = observations.nearest(to);
    return high > low ? average(observations.times(), low, high) : point(low);
  }

  double read(Sampled curve) {
    double[] area = curve.area();
    return low == high
        ? curve.value()[low]
        : ofLow * area[low] + ofMiddle * area[middle] + ofHigh * area[high];
  }
}
