package org.sluice.internal.equations;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Queue;

/** A kernel's weight and expected change at each length, worked out when first needed. */
public final class KernelTable {
  private final Kernel kernel;
  private final Queue queue;
  private final double within;
  private final int affineFrom;
  private final Collector collector = new Collector();
  private double[] weights = new double[0];
  private double[] changes = new double[0];
  private double[] redraws = new double[0];

  public KernelTable(Kernel kernel, Queue queue, double within) {
    this.kernel = kernel;
    this.queue = queue;
    this.within = within;
    affineFrom = kernel.affineFrom(queue, within);
  }

  public Queue queue() {
    return queue;
  }

  public int affineFrom() {
    return affineFrom;
  }

  public Effect.@Nullable Redraw redraw() {
    return kernel.effect() instanceof Effect.Redraw distribution ? distribution : null;
  }

  /** Makes the three arrays reach this length. */
  public void reach(int length) {
    int known = weights.length;
    if (length < known) {
      return;
    }
    int size = Math.max(length + 1, known + known / 2);
    weights = Arrays.copyOf(weights, size);
    changes = Arrays.copyOf(changes, size);
    redraws = Arrays.copyOf(redraws, size);
    for (int n = known; n < size; n++) {
      weights[n] = collector.at(n);
      changes[n] = weights[n] * collector.change;
      redraws[n] = weights[n] * collector.redrawn;
    }
  }

  public double[] weights() {
    return weights;
  }

  /** Weight times expected change, counting a redrawn length as 0. */
  public double[] changes() {
    return changes;
  }

  /** Weight times the probability that the length is redrawn. */
  public double[] redraws() {
    return redraws;
  }

  /** Adds {@code mass} times the three values at a length of any size to {@code sums}. */
  public void addAt(int length, double mass, double[] sums) {
    double weight = mass * collector.at(length);
    sums[0] += weight;
    sums[1] += weight * collector.change;
    sums[2] += weight * collector.redrawn;
  }

  private final class Collector implements Effect.Outcomes {
    int from;
    double change;
    double redrawn;

    double at(int length) {
      from = length;
      change = 0;
      redrawn = 0;
      double weight = kernel.weight(length, within);
      if (weight != 0) {
        kernel.outcomes(queue, length, this);
      }
      return weight;
    }

    @Override
    public void to(int length, double probability) {
      change += probability * (length - from);
    }

    @Override
    public void redraw(Effect.Redraw distribution, double probability) {
      change -= probability * from;
      redrawn += probability;
    }
  }
}
