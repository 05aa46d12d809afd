package org.sluice.internal.util;

import org.sluice.error.SolverException;

/** Refuses work that cannot fit before it starts. */
public final class Memory {
  private Memory() {}

  public static void require(double bytes, String what, String remedy) {
    if (bytes > Runtime.getRuntime().maxMemory()) {
      long megabytes = (long) Math.ceil(bytes * 1.3 / (1 << 26)) << 6;
      throw new SolverException(
          what
              + " needs about "
              + Words.count((double) megabytes)
              + " MB of memory and the heap is "
              + Words.count(heapMegabytes())
              + " MB; "
              + remedy
              + "give Java more with JAVA_OPTS=-Xmx"
              + megabytes
              + "m");
    }
  }

  private static double heapMegabytes() {
    return Runtime.getRuntime().maxMemory() / (double) (1 << 20);
  }
}
