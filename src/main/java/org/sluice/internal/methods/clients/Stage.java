package org.sluice.internal.methods.clients;

import java.util.Arrays;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * The attempts that wait, or are in service, at one queue. Those who entered in one tick are kept
 * together, as a fraction of each cohort, with the work that has been done for them since.
 */
final class Stage {
  private static final double NOBODY = 1e-12;
  private static final double NANOSECONDS_AN_ENTRY = 90;

  /** By the tick of entry and the cohort, both modulo the size. */
  private final double[][] fractions;

  private final double[] amounts;
  private final RemainingWork[] requirements;

  /** The work done since the first of them entered, and how much of that before the last did. */
  private final double[] done;

  private final double[] widths;

  /** The probability of still being here, but for giving up. */
  private final double[] staying;

  private int now;
  private double givingUp;

  Stage(int size) {
    fractions = new double[size][size];
    amounts = new double[size];
    requirements = new RemainingWork[size];
    done = new double[size];
    widths = new double[size];
    staying = new double[size];
  }

  /** Does a tick's work. {@code impatience} is the rate of giving up, times the tick. */
  void advance(
      int tick,
      RemainingWork required,
      double work,
      double impatience,
      double[] through,
      double[] gaveUp) {
    int size = amounts.length;
    for (int age = 1; age < size; age++) {
      int entry = (tick + size - age) % size;
      if (amounts[entry] > NOBODY) {
        Work.spend(NANOSECONDS_AN_ENTRY);
        // Those ahead give up too: of k, exp(-a t) (k - integral of r exp(a s) ds) are left.
        done[entry] += impatience == 0 ? work : work * Math.exp(Math.min(30, impatience * age));
        double stays = requirements[entry].beyond(done[entry] - widths[entry], done[entry]);
        double kept = Math.min(1, stays / staying[entry]);
        double patient = impatience == 0 ? 1 : Math.exp(-impatience * (1 + kept) / 2);
        staying[entry] = stays;
        amounts[entry] *= kept * patient;
        double[] own = fractions[entry];
        for (int cohort = 0; cohort < size; cohort++) {
          through[cohort] += own[cohort] * patient * (1 - kept);
          gaveUp[cohort] += own[cohort] * (1 - patient);
          own[cohort] *= patient * kept;
        }
      }
    }
    now = tick;
    Arrays.fill(fractions[now], 0);
    amounts[now] = 0;
    requirements[now] = required;
    done[now] = work;
    widths[now] = work;
    staying[now] = required.beyond(0, work);
    givingUp = required.probability() * impatience / (impatience + 2 + work / required.mean());
  }

  /** Takes in those who come during the tick. Some are through before it ends. */
  void enter(double[] coming, double[] through, double[] gaveUp) {
    double kept = (1 - givingUp) * staying[now];
    Doubles.addMultiple(fractions[now], kept, coming);
    Doubles.addMultiple(through, 1 - givingUp - kept, coming);
    Doubles.addMultiple(gaveUp, givingUp, coming);
    amounts[now] += kept * Doubles.sum(coming);
  }

  double holds(int cohort) {
    double sum = 0;
    for (double[] entry : fractions) {
      sum += entry[cohort];
    }
    return sum;
  }

  void forget(int cohort) {
    for (int entry = 0; entry < fractions.length; entry++) {
      amounts[entry] -= fractions[entry][cohort];
      fractions[entry][cohort] = 0;
    }
  }
}
