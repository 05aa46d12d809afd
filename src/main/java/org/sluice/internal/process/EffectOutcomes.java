package org.sluice.internal.process;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Effect;
import org.sluice.internal.util.Ints;

/** The outcomes of one effect at one length, in a list that is reused. */
public final class EffectOutcomes implements Effect.Outcomes {
  private static final int REDRAWN = -1;

  private final Ints lengths = new Ints();
  private double[] probabilities = new double[4];
  private Effect.@Nullable Redraw distribution;

  public void list(Effect effect, Effect.Target target, int length) {
    lengths.truncate(0);
    effect.outcomes(target, length, this);
  }

  @Override
  public void to(int length, double probability) {
    if (probability <= 0) {
      return;
    }
    if (lengths.size() == probabilities.length) {
      probabilities = Arrays.copyOf(probabilities, 2 * probabilities.length);
    }
    probabilities[lengths.size()] = probability;
    lengths.add(length);
  }

  @Override
  public void redraw(Effect.Redraw newDistribution, double probability) {
    distribution = newDistribution;
    to(REDRAWN, probability);
  }

  public int size() {
    return lengths.size();
  }

  public double probability(int outcome) {
    return probabilities[outcome];
  }

  /** The new length, unless the outcome has a {@link #distribution}. */
  public int length(int outcome) {
    return lengths.get(outcome);
  }

  /** The distribution from which the outcome draws its length, if it does. */
  public Effect.@Nullable Redraw distribution(int outcome) {
    return lengths.get(outcome) == REDRAWN ? distribution : null;
  }
}
