package org.sluice.internal.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.numerics.linear.Triplets;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/**
 * The whole Jacobian by differences, again and again, at a cost that follows its pattern.
 *
 * <p>Columns that share no row are moved together (Curtis, Powell and Reid, "On the estimation of
 * sparse Jacobian matrices", 1974). The pattern is learnt from Jacobians made column by column. It
 * can grow with the state, so each later one is checked by moving part of each group again.
 */
public final class DifferenceJacobian {
  private static final double STEP = 1e-7;

  /** Up to this size there is little to save. */
  private static final int FEW = 16;

  /** With more evaluations than this, it is cheaper to iterate without a Jacobian. */
  private static final int MAX_EVALUATIONS = 400;

  private static final int LARGEST = 3000;

  /** A change below this fraction of its row's changes, or of the greatest row's, is rounding. */
  private static final double OF_ROW = 1e-6;

  private static final double OF_ALL = 1e-9;

  /** How far the check may be off, as a fraction of the row's changes. */
  private static final double AGREEMENT = 1e-4;

  private final OdeSystem system;
  private final SplittableRandom random = new SplittableRandom(1);

  /** For each column, the rows that it has been seen to change. */
  private BitSet[] pattern = {};

  private List<int[]> groups = List.of();
  private long calls;
  private long evaluations;

  public DifferenceJacobian(OdeSystem system) {
    this.system = system;
  }

  /** The changes of the derivative that moves of the state made, each put down to one column. */
  private final class Trial {
    final double time;
    final double[] at;
    final double[] base;
    final double[] steps;
    final Triplets changes = new Triplets();

    /** For each row, the sum of the sizes of its changes. */
    final double[] sizes;

    Trial(double time, double[] at) {
      this.time = time;
      this.at = at;
      base = new double[at.length];
      system.derivative(time, at.clone(), base);
      steps = new double[at.length];
      Arrays.setAll(steps, i -> (at[i] + STEP * Differences.scale(at[i])) - at[i]);
      sizes = new double[at.length];
    }

    double[] changeAt(double[] state) {
      evaluations++;
      double[] change = new double[at.length];
      system.derivative(time, state, change);
      Doubles.addMultiple(change, -1, base);
      return change;
    }

    /** A column that is moved alone answers for every row. */
    void move(int... group) {
      double[] state = at.clone();
      for (int column : group) {
        state[column] += steps[column];
      }
      double[] change = changeAt(state);
      for (int column : group) {
        (group.length == 1 ? IntStream.range(0, at.length) : pattern[column].stream())
            .filter(row -> change[row] != 0)
            .forEach(
                row -> {
                  changes.add(row, column, change[row]);
                  sizes[row] += Math.abs(change[row]);
                });
      }
    }

    double rounding() {
      return OF_ALL * Arrays.stream(sizes).max().orElse(0);
    }

    /**
     * Whether a random half of the group makes just the changes put down to it. The steps are the
     * same, since near a kink a change is not in proportion to its step.
     */
    boolean explains(int[] group) {
      double[] moved = new double[at.length];
      double[] state = at.clone();
      for (int column : group) {
        moved[column] = random.nextInt(2);
        state[column] += moved[column] * steps[column];
      }
      double[] left = changeAt(state);
      changes.addProduct(-1, moved, left);
      double rounding = rounding();
      return IntStream.range(0, at.length)
          .allMatch(row -> Math.abs(left[row]) <= AGREEMENT * sizes[row] + 10 * rounding);
    }

    /** Adds to the pattern, and says whether anything was new. */
    boolean teach() {
      double rounding = rounding();
      int known = patternSize();
      changes.visit(
          (row, column, change) -> {
            if (Math.abs(change) > OF_ROW * sizes[row] + rounding) {
              pattern[column].set(row);
            }
          });
      return patternSize() > known;
    }

    SparseMatrix matrix() {
      return new SparseMatrix(
          at.length,
          entries -> changes.visit((i, j, change) -> entries.add(i, j, change / steps[j])));
    }
  }

  private int patternSize() {
    return Arrays.stream(pattern).mapToInt(BitSet::cardinality).sum();
  }

  /** Whether a Jacobian of this size is worth making, to judge by those so far. */
  public boolean affordable(int size) {
    return size <= MAX_EVALUATIONS
        || (size <= LARGEST && evaluations <= 4L * size + MAX_EVALUATIONS * calls);
  }

  /** The Jacobian without its zeros. */
  public SparseMatrix at(double time, double[] state) {
    int size = state.length;
    calls++;
    if (pattern.length == size && groups.size() < size / 3) {
      Trial grouped = new Trial(time, state);
      groups.forEach(grouped::move);
      if (groups.stream().allMatch(group -> group.length == 1 || grouped.explains(group))) {
        return grouped.matrix();
      }
    }
    Trial whole = new Trial(time, state);
    IntStream.range(0, size).forEach(whole::move);
    if (size > FEW) {
      if (pattern.length != size) {
        pattern = IntStream.range(0, size).mapToObj(column -> new BitSet()).toArray(BitSet[]::new);
        // A clamped component changes nothing alone, but may with those that it follows.
        IntStream.range(0, size).forEach(column -> pattern[column].set(column));
        groups = List.of(IntStream.range(0, size).toArray());
      }
      groups = whole.teach() ? grouped() : groups;
    }
    return whole.matrix();
  }

  /** Puts each column into the first group that has none of its rows. */
  private List<int[]> grouped() {
    List<BitSet> taken = new ArrayList<>();
    List<Ints> members = new ArrayList<>();
    for (int column = 0; column < pattern.length; column++) {
      int group = 0;
      while (group < taken.size() && taken.get(group).intersects(pattern[column])) {
        group++;
      }
      if (group == taken.size()) {
        taken.add(new BitSet());
        members.add(new Ints());
      }
      taken.get(group).or(pattern[column]);
      members.get(group).add(column);
    }
    return members.stream().map(Ints::toArray).toList();
  }
}
