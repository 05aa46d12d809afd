package org.sluice.internal.methods.simulation;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Gauges;

/** The lagged readings of one run. Each change of a reading waits for its lag, and is then seen. */
final class StaleReadings {
  private record Change(double due, long order, int reading, double value) {}

  private final Gauges queues;
  private final Gauge[] lagged;
  private final Gauge[] present;
  private final Map<Gauge, Integer> places = new HashMap<>();
  private final double[] seen;
  private final double[] latest;
  private final PriorityQueue<Change> changes =
      new PriorityQueue<>(Comparator.comparingDouble(Change::due).thenComparingLong(Change::order));
  private long noted;
  private double began;

  StaleReadings(Gauge[] lagged, Gauges queues) {
    this.lagged = lagged;
    this.queues = queues;
    present = Stream.of(lagged).map(Gauge::present).toArray(Gauge[]::new);
    Stream.of(lagged).forEach(gauge -> places.put(gauge, places.size()));
    seen = new double[lagged.length];
    latest = new double[lagged.length];
  }

  void begin(double time) {
    began = time;
    changes.clear();
    Arrays.fill(seen, Double.NaN);
  }

  /** Until a reading has been noted, the past is as the present. */
  double read(Gauge gauge) {
    int k = requireNonNull(places.get(gauge));
    return Double.isNaN(seen[k]) ? queues.read(present[k]) : seen[k];
  }

  /** Notes the present value of the k-th reading. */
  void note(int k, double time) {
    double value = queues.read(present[k]);
    if (time == began) {
      seen[k] = value;
    } else if (value != latest[k]) {
      changes.add(new Change(time + lagged[k].lag(), noted++, k, value));
    }
    latest[k] = value;
  }

  double next() {
    return changes.isEmpty() ? Double.POSITIVE_INFINITY : changes.element().due;
  }

  /** Lets the next change be seen, and returns its queue. */
  int show() {
    Change change = changes.remove();
    seen[change.reading] = change.value;
    return lagged[change.reading].index();
  }
}
