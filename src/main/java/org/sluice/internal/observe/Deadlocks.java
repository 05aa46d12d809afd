package org.sluice.internal.observe;

import java.util.BitSet;
import java.util.List;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.util.Doubles;

/** Gathers the runs, or the probability, that have come to a deadlock by each of some times. */
public final class Deadlocks {
  /** A smaller probability is the solver's error. */
  private static final double NEGLIGIBLE = 1e-7;

  /**
   * Some runs ended in a deadlock.
   *
   * @param queues those that wait for each other
   * @param fraction of the runs, by the end
   * @param halfBy the time by which half of those had
   */
  public record Found(List<Integer> queues, double fraction, double halfBy) implements Finding {}

  private final double[] times;
  private final double[] newly;
  private final BitSet queues = new BitSet();

  public Deadlocks(double[] times) {
    this.times = times;
    newly = new double[times.length];
  }

  /** This weight is first seen deadlocked at a time, in these queues. */
  public void note(int time, BitSet among, double weight) {
    newly[time] += weight;
    queues.or(among);
  }

  public void add(Deadlocks other) {
    Doubles.addMultiple(newly, 1, other.newly);
    queues.or(other.queues);
  }

  /** Empty if there was none; {@code total} is the weight of all runs. */
  public List<Finding> findings(double total) {
    double all = Doubles.sum(newly);
    int half = 0;
    for (double sum = newly[0]; sum < all / 2; ) {
      sum += newly[++half];
    }
    return all > NEGLIGIBLE * total
        ? List.of(
            new Found(queues.stream().boxed().toList(), Math.min(1, all / total), times[half]))
        : List.of();
  }
}
