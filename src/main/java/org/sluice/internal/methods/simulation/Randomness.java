package org.sluice.internal.methods.simulation;

import org.apache.commons.rng.UniformRandomProvider;

/** SplitMix64 (Steele, Lea and Flood 2014), which one run after another can restart. */
final class Randomness implements UniformRandomProvider {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private long state;

  /** Starts the stream of one run, which depends on nothing but the seed and the run's number. */
  void restart(long seed, long run) {
    state = mix(mix(seed + GOLDEN_GAMMA) + run);
  }

  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  @Override
  public long nextLong() {
    state += GOLDEN_GAMMA;
    return mix(state);
  }

  /** A number below the bound. */
  int below(int bound) {
    return (int) (((nextLong() >>> 32) * bound) >>> 32);
  }

  /** An index, by probabilities that sum to one. */
  int choose(double[] probabilities) {
    double rest = nextDouble();
    int chosen = 0;
    // Counting, not stopping early, spares the processor a branch that it cannot predict.
    for (int k = 0; k + 1 < probabilities.length; k++) {
      rest -= probabilities[k];
      chosen += (int) (~Double.doubleToRawLongBits(rest) >>> 63);
    }
    return chosen;
  }
}
