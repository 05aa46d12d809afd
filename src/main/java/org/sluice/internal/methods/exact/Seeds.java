package org.sluice.internal.methods.exact;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.process.NetworkProcess;

/**
 * The states in which a chain starts: independent lengths, after any immediate events have fired.
 */
final class Seeds implements Outcomes.Listener {
  final States states;
  double[] probabilities = new double[16];

  private final LengthDistribution[] distributions;
  private final int[] cuts;
  private final int[] tops;
  private final int most;
  private final Outcomes outcomes;
  private double weight;

  /** Each distribution is cut off at its top, which is then raised if immediate events pass it. */
  Seeds(NetworkProcess process, LengthDistribution[] distributions, int[] tops, int most) {
    this.distributions = distributions;
    this.tops = tops;
    this.most = most;
    cuts = tops.clone();
    states = new States(distributions.length);
    outcomes = new Outcomes(process, process.events(), tops, 0, this);
    list(0, new int[distributions.length], 1);
  }

  private void list(int queue, int[] lengths, double probability) {
    if (queue == distributions.length) {
      weight = probability;
      outcomes.list(lengths, null, null);
      return;
    }
    for (int n = distributions[queue].low();
        n <= Math.min(distributions[queue].high(), cuts[queue]) && states.size() <= most;
        n++) {
      lengths[queue] = n;
      list(queue + 1, lengths, probability * distributions[queue].cutAt(n, cuts[queue]));
    }
  }

  @Override
  public void reached(
      int[] lengths, int[] code, double probability, Outcomes.@Nullable Redrawn redrawn) {
    Arrays.setAll(tops, i -> Math.max(tops[i], lengths[i]));
    int state = states.add(lengths, code);
    if (state == probabilities.length) {
      probabilities = Arrays.copyOf(probabilities, 2 * state);
    }
    probabilities[state] += weight * probability;
  }
}
