package org.sluice.internal.methods.marginal;

import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.numerics.Step;

/** Chooses the range of lengths to keep for a queue, from where its probability lies. */
record Windows(double threshold, int[] limits) {
  private static final int STRIP = 4;

  /** The range that holds all but a sliver of the distribution, with a margin to grow into. */
  int[] around(int queue, LengthDistribution distribution) {
    int low = distribution.low();
    int high = distribution.high();
    for (double below = distribution.at(low); low < high && Math.abs(below) < threshold / 30; ) {
      below += distribution.at(++low);
    }
    for (double above = distribution.at(high); high > low && Math.abs(above) < threshold / 30; ) {
      above += distribution.at(--high);
    }
    int margin = 12 + (high - low) / 4;
    return new int[] {
      Math.max(0, Math.min(low, limits[queue]) - margin), Math.min(limits[queue], high + margin)
    };
  }

  /** Whether the probability at the lower edge exceeds this fraction of what is allowed. */
  boolean pressesBelow(QueueChain chain, double[] state, double fraction) {
    return chain.low > 0
        && chain.mass(chain.low, Math.min(chain.high, chain.low + STRIP - 1), state)
            > fraction * threshold;
  }

  boolean pressesAbove(QueueChain chain, double[] state, double fraction) {
    return chain.high < chain.queue.capacity()
        && chain.mass(Math.max(chain.low, chain.high - STRIP + 1), chain.high, state)
            > fraction * threshold;
  }

  /** The window for a step that is to be taken again; an edge that was pressed moves outwards. */
  int[] wider(int queue, QueueChain chain, Step step) {
    int[] window = around(queue, chain.distribution(step.start()));
    int[] after = around(queue, chain.distribution(step.end()));
    int more = 12 + (chain.high - chain.low) / 3;
    return new int[] {
      pressesBelow(chain, step.end(), 0.01)
          ? Math.max(0, chain.low - more)
          : Math.max(chain.low, Math.min(window[0], after[0])),
      pressesAbove(chain, step.end(), 0.01)
          ? Math.min(limits[queue], chain.high + more)
          : Math.min(chain.high, Math.max(window[1], after[1]))
    };
  }
}
