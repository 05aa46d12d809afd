package org.sluice.internal.util;

import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;

/** Refuses work that cannot fit before it starts. */
public final class Memory {
  private static final double HEADROOM = 1.3;
  private static final double MEGABYTE = 1 << 20;

  /** What the memory is for. */
  public enum Use {
    QUEUES,
    ROUTES,
    MARGINAL,
    PAIR,
    SIMULATION,
    ENSEMBLE
  }

  /** {@code count} is how many of the things there are: queues, routes or probabilities. */
  public record Shortage(Use use, double count, long megabytes, double heap) implements Fault {}

  private Memory() {}

  public static void require(double bytes, Use use, double count) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > heap) {
      long megabytes = 64 * (long) Math.ceil(bytes * HEADROOM / MEGABYTE / 64);
      throw new Failure(new Shortage(use, count, megabytes, heap / MEGABYTE));
    }
  }
}
