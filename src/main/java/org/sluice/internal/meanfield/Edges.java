package org.sluice.internal.meanfield;

import org.sluice.internal.util.ParallelLoop;

/**
 * One kind of linear term of the plain queues, laid out for the drift's inner loop.
 *
 * <p>Within each block of queues come every queue's first edge, then every second one, and so on.
 * Neighbouring entries then add to different queues, and do not wait for each other.
 */
public record Edges(int[] start, int[] target, int[] source, double[] rate) {
  /** The terms of the slots that begin at these offsets. */
  static Edges of(SparsePolynomials terms, int queues, int... offsets) {
    int count = 0;
    for (int offset : offsets) {
      count += terms.start()[offset + queues] - terms.start()[offset];
    }
    Edges edges =
        new Edges(
            new int[ParallelLoop.blocks(queues) + 1],
            new int[count],
            new int[count],
            new double[count]);
    int[] waiting = new int[Math.min(queues, ParallelLoop.BLOCK)];
    for (int block = 0; block + 1 < edges.start.length; block++) {
      int next = edges.start[block];
      for (int offset : offsets) {
        next =
            edges.deal(
                terms,
                offset,
                block * ParallelLoop.BLOCK,
                Math.min(queues, (block + 1) * ParallelLoop.BLOCK),
                waiting,
                next);
      }
      edges.start[block + 1] = next;
    }
    return edges;
  }

  private int deal(
      SparsePolynomials terms, int offset, int from, int to, int[] waiting, int first) {
    int next = first;
    int left = to - from;
    for (int k = 0; k < left; k++) {
      waiting[k] = from + k;
    }
    for (int round = 0; left > 0; round++) {
      int kept = 0;
      for (int k = 0; k < left; k++) {
        int term = terms.start()[offset + waiting[k]] + round;
        if (term < terms.start()[offset + waiting[k] + 1]) {
          target[next] = waiting[k];
          source[next] = terms.factors()[term];
          rate[next++] = terms.coefficient()[term];
          waiting[kept++] = waiting[k];
        }
      }
      left = kept;
    }
    return next;
  }

  public void add(int block, double[] values, double[] out) {
    int[] to = target;
    int[] from = source;
    double[] rates = rate;
    for (int k = start[block], end = start[block + 1]; k < end; k++) {
      out[to[k]] += rates[k] * values[from[k]];
    }
  }

  /** Subtracts each edge's flow times how busy its target is. */
  public void subtract(int block, double[] values, double[] out) {
    int[] to = target;
    int[] from = source;
    double[] rates = rate;
    for (int k = start[block], end = start[block + 1]; k < end; k++) {
      out[to[k]] -= rates[k] * values[from[k]] * values[to[k]];
    }
  }
}
