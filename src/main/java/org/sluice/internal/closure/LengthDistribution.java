package org.sluice.internal.closure;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.KernelTable;
import org.sluice.internal.model.Effect;

/**
 * The distribution of one queue's length, reused as a workspace: probabilities for a window of
 * lengths, and above it a geometric tail known by its mass and its mean.
 */
public final class LengthDistribution {
  private static final double NEGLIGIBLE = 1e-18;

  private static final int LARGEST = 900_000_000;

  int low;
  int size;
  double[] probabilities = new double[4];
  double tailMass;
  double tailMean;

  /** If each probability is spread over a cell of lengths: where each begins, and the last ends. */
  private int @Nullable [] edges;

  /** The z of {@code pi(n) ~ z^n / (d(1) ... d(n))}. */
  double ratio;

  public static LengthDistribution of(int low, double[] probabilities) {
    LengthDistribution distribution = new LengthDistribution();
    distribution.low = low;
    distribution.size = probabilities.length;
    distribution.probabilities = probabilities;
    return distribution;
  }

  /**
   * A distribution with no tail, whose k-th probability is spread evenly from one edge up to the
   * next.
   */
  public static LengthDistribution inCells(int[] edges, double[] probabilities) {
    LengthDistribution distribution = of(edges[0], probabilities);
    distribution.edges =
        edges[probabilities.length] - edges[0] == probabilities.length ? null : edges;
    return distribution;
  }

  /** How many cells the window has; most often each is one length. */
  public int cells() {
    return size;
  }

  /** The first length of a cell, or of the one that would follow the last. */
  public int edge(int cell) {
    return edges == null ? low + cell : edges[cell];
  }

  public double mass(int cell) {
    return probabilities[cell];
  }

  /** The cell that holds a length, or the nearest. */
  public int cellOf(int length) {
    int found = edges == null ? length - low : Arrays.binarySearch(edges, length);
    return Math.max(0, Math.min(size - 1, edges == null || found >= 0 ? found : -found - 2));
  }

  /** A function at the middle of a cell. */
  private double in(int cell, IntToDoubleFunction function) {
    if (edges == null) {
      return function.applyAsDouble(low + cell);
    }
    int twice = edges[cell] + edges[cell + 1] - 1;
    double value = function.applyAsDouble(twice / 2);
    return twice % 2 == 0 ? value : (value + function.applyAsDouble(twice / 2 + 1)) / 2;
  }

  /** The same cells with other probabilities. */
  public LengthDistribution with(double[] masses) {
    LengthDistribution distribution = of(low, masses);
    distribution.edges = edges;
    return distribution;
  }

  void begin(int newLow) {
    low = newLow;
    size = 0;
    tailMass = 0;
    tailMean = 0;
  }

  void add(double probability) {
    if (size == probabilities.length) {
      probabilities = Arrays.copyOf(probabilities, 2 * size);
    }
    probabilities[size++] = probability;
  }

  void scale(double factor) {
    for (int k = 0; k < size; k++) {
      probabilities[k] *= factor;
    }
    tailMass *= factor;
  }

  /** Puts everything in the tail, at this mean. */
  void concentrate(double mean) {
    begin((int) Math.min(mean, LARGEST));
    tailMass = 1;
    tailMean = mean;
  }

  public int low() {
    return low;
  }

  /** The greatest length in the window. */
  public int high() {
    return edge(size) - 1;
  }

  public double tailMass() {
    return tailMass;
  }

  public double tailMean() {
    return tailMean;
  }

  /**
   * A copy with each probability times a weight that is constant over the tail. It need not sum to
   * 1.
   */
  public LengthDistribution weighted(IntToDoubleFunction weight) {
    double[] products = new double[size];
    Arrays.setAll(products, k -> probabilities[k] * in(k, weight));
    LengthDistribution distribution = with(products);
    distribution.tailMass = tailMass == 0 ? 0 : tailMass * weight.applyAsDouble(tailFloor());
    distribution.tailMean = tailMean;
    return distribution;
  }

  public double ratio() {
    return ratio;
  }

  /** The probability of a length that is not in the tail. */
  public double at(int length) {
    int cell = cellOf(length);
    return length < low || length > high()
        ? 0
        : probabilities[cell] / (edge(cell + 1) - edge(cell));
  }

  /** As {@link #at}, with all the probability above {@code top} moved down to it. */
  public double cutAt(int length, int top) {
    return length < top ? at(length) : expect(n -> n >= top ? 1 : 0);
  }

  /** The least length with at most this much probability above it. */
  public int reach(double rest) {
    int length = high();
    for (double above = at(length); length > low && above <= rest; ) {
      above += at(--length);
    }
    return length;
  }

  /** The least length with more than this much probability at or below it. */
  public int quantile(double level) {
    int cell = 0;
    double below = 0;
    while (cell + 1 < size && below + probabilities[cell] <= level) {
      below += probabilities[cell++];
    }
    double along = Math.max(0, (level - below) / probabilities[cell]);
    return (int) Math.min(edge(cell + 1) - 1, edge(cell) + along * (edge(cell + 1) - edge(cell)));
  }

  public double busy() {
    double busy = tailMass;
    for (int k = low == 0 ? 1 : 0; k < size; k++) {
      busy += probabilities[k];
    }
    return busy;
  }

  public double mean() {
    return expect(n -> n);
  }

  /** Of a distribution with no tail. */
  public double variance() {
    double mean = mean();
    return expect(n -> (n - mean) * (n - mean));
  }

  /** The expectation of a function that is affine over the tail. */
  public double expect(IntToDoubleFunction function) {
    double sum = 0;
    for (int k = 0; k < size; k++) {
      sum += probabilities[k] == 0 ? 0 : probabilities[k] * in(k, function);
    }
    if (tailMass == 0) {
      return sum;
    }
    int n = tailFloor();
    double above = Math.min(tailMean, LARGEST) - n;
    return sum
        + tailMass
            * ((1 - above) * function.applyAsDouble(n)
                + (above == 0 ? 0 : above * function.applyAsDouble(n + 1)));
  }

  private int tailFloor() {
    return Math.max(low + size, (int) Math.min(tailMean, LARGEST));
  }

  /** Writes the kernel's expected weight and change to the first two of three {@code sums}. */
  public void expect(KernelTable table, double[] sums) {
    double weight = 0;
    double change = 0;
    if (size > 0) {
      table.reach(high());
    }
    double[] weights = table.weights();
    double[] changes = table.changes();
    for (int k = 0; k < size; k++) {
      weight += probabilities[k] * weights[low + k];
      change += probabilities[k] * changes[low + k];
    }
    sums[0] = weight;
    sums[1] = change;
    sums[2] = 0;
    if (tailMass != 0) {
      int n = tailFloor();
      double above = Math.min(tailMean, LARGEST) - n;
      table.addAt(n, tailMass * (1 - above), sums);
      table.addAt(n + 1, tailMass * above, sums);
    }
    Effect.Redraw redraw = table.redraw();
    if (redraw != null) {
      for (int k = 0; k < size; k++) {
        sums[2] += probabilities[k] * table.redraws()[low + k];
      }
      sums[1] += sums[2] * redraw.mean(busy(), table.queue());
    }
  }

  /**
   * The geometric distribution {@code (1 - z) z^n}, with a window that reaches {@code head} if it
   * matters.
   */
  void geometric(double z, double mean, int head) {
    ratio = z;
    if (z >= 1) {
      concentrate(Math.max(mean, LARGEST));
      return;
    }
    begin(0);
    double power = 1;
    for (; size < head && (size == 0 || Math.abs(power) > NEGLIGIBLE); power *= z) {
      add((1 - z) * power);
    }
    tailMass = power;
    tailMean = size + z / (1 - z);
  }
}
