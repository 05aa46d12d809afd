package org.sluice.internal.equations;

import org.sluice.internal.util.Ints;
import org.sluice.internal.util.ParallelLoop;

/**
 * One kind of linear term of the single-server queues, laid out for the drift's inner loop.
 *
 * <p>A queue's terms are cut into runs of at most three, and runs of one length stand together. No
 * loop then has a length that the processor must guess, and few indices need checking.
 */
public final class Edges {
  private static final int LONGEST = 3;

  /**
   * The runs of one length.
   *
   * @param start where each block of queues begins
   * @param source by place in the run, and then by run; so is {@code rate}
   */
  private record Runs(int[] start, int[] target, int[][] source, double[][] rate) {}

  private final Runs ones;
  private final Runs twos;
  private final Runs threes;

  /** The terms of the slots that begin at these offsets. */
  Edges(SparsePolynomials terms, int queues, int... offsets) {
    ones = runs(1, terms, queues, offsets);
    twos = runs(2, terms, queues, offsets);
    threes = runs(3, terms, queues, offsets);
  }

  private static Runs runs(int length, SparsePolynomials terms, int queues, int[] offsets) {
    int[] start = new int[ParallelLoop.blocks(queues) + 1];
    Ints targets = new Ints();
    Ints firsts = new Ints();
    for (int i = 0; i < queues; i++) {
      for (int offset : offsets) {
        int end = terms.start()[offset + i + 1];
        for (int term = terms.start()[offset + i]; term < end; term += LONGEST) {
          if (Math.min(LONGEST, end - term) == length) {
            targets.add(i);
            firsts.add(term);
          }
        }
      }
      start[i / ParallelLoop.BLOCK + 1] = targets.size();
    }
    Runs runs =
        new Runs(
            start,
            targets.toArray(),
            new int[length][targets.size()],
            new double[length][targets.size()]);
    for (int place = 0; place < length; place++) {
      for (int run = 0; run < firsts.size(); run++) {
        runs.source[place][run] = terms.factors()[firsts.get(run) + place];
        runs.rate[place][run] = terms.coefficient()[firsts.get(run) + place];
      }
    }
    return runs;
  }

  /** Adds each queue's terms to its place in {@code out}. */
  public void add(int block, double[] values, double[] out) {
    addOnes(ones, block, values, out);
    addTwos(twos, block, values, out);
    addThrees(threes, block, values, out);
  }

  private static void addOnes(Runs runs, int block, double[] values, double[] out) {
    int[] to = runs.target;
    int[] first = runs.source[0];
    double[] firstRate = runs.rate[0];

    for (int k = runs.start[block], end = runs.start[block + 1]; k < end; k++) {
      out[to[k]] += firstRate[k] * values[first[k]];
    }
  }

  private static void addTwos(Runs runs, int block, double[] values, double[] out) {
    int[] to = runs.target;
    int[] first = runs.source[0];
    double[] firstRate = runs.rate[0];
    int[] second = runs.source[1];
    double[] secondRate = runs.rate[1];

    for (int k = runs.start[block], end = runs.start[block + 1]; k < end; k++) {
      out[to[k]] += firstRate[k] * values[first[k]] + secondRate[k] * values[second[k]];
    }
  }

  private static void addThrees(Runs runs, int block, double[] values, double[] out) {
    int[] to = runs.target;
    int[] first = runs.source[0];
    double[] firstRate = runs.rate[0];
    int[] second = runs.source[1];
    double[] secondRate = runs.rate[1];
    int[] third = runs.source[2];
    double[] thirdRate = runs.rate[2];

    for (int k = runs.start[block], end = runs.start[block + 1]; k < end; k++) {
      out[to[k]] +=
          firstRate[k] * values[first[k]]
              + secondRate[k] * values[second[k]]
              + thirdRate[k] * values[third[k]];
    }
  }
}
