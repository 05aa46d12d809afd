package org.sluice.internal.observe;

import java.util.EnumMap;
import java.util.Map;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;

/**
 * The series of the reported queues, each with its highest and lowest value. NaN stands for no
 * value.
 */
public final class SeriesTables {
  private final int times;
  private final int queues;
  public final Map<Series, Table> tables = new EnumMap<>(Series.class);
  public final Map<Series, double[]> peaks = new EnumMap<>(Series.class);
  public final Map<Series, double[]> peakTimes = new EnumMap<>(Series.class);
  public final Map<Series, double[]> lows = new EnumMap<>(Series.class);

  public SeriesTables(Problem problem) {
    times = problem.times().length;
    queues = problem.reported().length;
  }

  public Table table(Series kind) {
    return tables.computeIfAbsent(kind, key -> new Table(times, queues));
  }

  /** Takes a value of the k-th queue into its extremes. */
  public void note(Series kind, int k, double value, double time) {
    double[] peak = peaks.computeIfAbsent(kind, key -> Doubles.filled(queues, Double.NaN));
    double[] low = lows.computeIfAbsent(kind, key -> Doubles.filled(queues, Double.NaN));
    if (value > peak[k] || Double.isNaN(peak[k])) {
      peak[k] = value;
      peakTimes.computeIfAbsent(kind, key -> new double[queues])[k] = time;
    }
    low[k] = value < low[k] || Double.isNaN(low[k]) ? value : low[k];
  }

  public void put(Series kind, int k, Experience.Curve curve) {
    Table table = table(kind);
    for (int t = 0; t < times; t++) {
      table.set(t, k, curve.values()[t]);
    }
    note(kind, k, curve.peak(), curve.peakTime());
    note(kind, k, curve.lowest(), curve.lowestTime());
  }

  public void putAll(Waits waits) {
    for (int k = 0; k < queues; k++) {
      int place = k;
      waits.queues().get(k).series().forEach((kind, curve) -> put(kind, place, curve));
    }
  }
}
