package org.sluice.internal.methods.marginal;

import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.numerics.Step;

/** Chooses the range of lengths to keep for a queue, from where its probability lies. */
record Windows(double threshold, int[] limits) {
  private static final int STRIP = 4;

  /** The range that holds all but a sliver of the distribution, with a margin to grow into. */
  int[] around(int queue, LengthDistribution distribution) {
    int first = 0;
    int last = distribution.cells() - 1;
    for (double below = distribution.mass(first);
        first < last && Math.abs(below) < threshold / 30; ) {
      below += distribution.mass(++first);
    }
    for (double above = distribution.mass(last);
        last > first && Math.abs(above) < threshold / 30; ) {
      above += distribution.mass(--last);
    }
    int low = distribution.edge(first);
    int high = distribution.edge(last + 1) - 1;
    int margin = 12 + (high - low) / 4;
    return new int[] {
      Math.max(0, Math.min(low, limits[queue]) - margin), Math.min(limits[queue], high + margin)
    };
  }

  /** Whether the probability at the lower edge exceeds this fraction of what is allowed. */
  boolean pressesBelow(QueueChain chain, double[] state, double fraction) {
    return chain.mesh.low() > 0 && chain.mass(0, STRIP, state) > fraction * threshold;
  }

  boolean pressesAbove(QueueChain chain, double[] state, double fraction) {
    return chain.mesh.high() < chain.queue.capacity()
        && chain.mass(chain.size - STRIP, chain.size, state) > fraction * threshold;
  }

  /** The window for a step that is to be taken again; an edge that was pressed moves outwards. */
  int[] wider(int queue, QueueChain chain, Step step) {
    int[] window = around(queue, chain.distribution(step.start()));
    int[] after = around(queue, chain.distribution(step.end()));
    int low = chain.mesh.low();
    int high = chain.mesh.high();
    // Further lengths cost little where few of them are kept.
    int more = 12 + (high - low) / (chain.mesh.coarsest > 1 ? 2 : 3);
    return new int[] {
      pressesBelow(chain, step.end(), 0.01)
          ? Math.max(0, low - more)
          : Math.max(low, Math.min(window[0], after[0])),
      pressesAbove(chain, step.end(), 0.01)
          ? (int) Math.min(limits[queue], (long) high + more)
          : Math.min(high, Math.max(window[1], after[1]))
    };
  }
}
