package org.sluice.internal.numerics;

import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.Work;

/**
 * The Jacobian of a {@link Circuit}, by the chain rule in sparse forward mode (Griewank and
 * Walther, "Evaluating Derivatives", 2008, chapter 7). Sums are differentiated exactly, and each
 * block by differences in its own few inputs.
 */
public final class CircuitJacobian implements SparseMatrix.Source {
  private static final double STEP = 1e-5;

  /**
   * A factor that depends on more components than this counts as constant, so that a hub stays
   * cheap.
   */
  private static final int MAX_SPREAD = 400;

  private static final int[] NONE = {};

  private final Circuit circuit;

  /** For each value, the components that it depends on, and its derivative in each. */
  private final int[][] patterns;

  private final double[][] partials;
  private final double[] dense;
  private final int[] seenBy;
  private final Ints seen = new Ints();
  private int turn;
  private boolean complete = true;

  /** How many of the sums are differentiated. */
  private final int last;

  public CircuitJacobian(Circuit circuit) {
    this(circuit, new int[0], false);
  }

  /**
   * With columns for these inputs too, after those of the state. If {@code all}, the values that
   * only describe the solution are differentiated as well.
   */
  public CircuitJacobian(Circuit circuit, int[] inputs, boolean all) {
    this.circuit = circuit;
    last = all ? circuit.targets.size() : circuit.needed;
    patterns = new int[circuit.values.length][];
    partials = new double[patterns.length][];
    dense = new double[circuit.size() + inputs.length];
    seenBy = new int[dense.length];
    for (int k = 0; k < dense.length; k++) {
      int value = k < circuit.size() ? circuit.states.get(k) : inputs[k - circuit.size()];
      patterns[value] = new int[] {k};
      partials[value] = new double[] {1};
    }
  }

  /** Whether nothing has been left out. */
  public boolean complete() {
    return complete;
  }

  /** Takes up the state at which the circuit was last evaluated. */
  public void update() {
    int done = 0;
    for (Circuit.Block block : circuit.blocks) {
      if (block.position <= last) {
        sums(done, block.position);
        done = block.position;
        differentiate(block);
      }
    }
    sums(done, last);
    Work.spend(30.0 * circuit.terms());
  }

  private void sums(int from, int to) {
    double[] values = circuit.values;
    for (int k = from, term = from == 0 ? 0 : circuit.ends.get(from - 1); k < to; k++) {
      turn++;
      for (int end = circuit.ends.get(k); term < end; term++) {
        int one = circuit.termFactors.get(2 * term);
        int other = circuit.termFactors.get(2 * term + 1);
        double weight = circuit.termWeights.get(term);
        gather(one, weight * values[other], other != Circuit.ONE);
        gather(other, weight * values[one], true);
      }
      store(circuit.targets.get(k));
    }
  }

  private void differentiate(Circuit.Block block) {
    double[][] slopes = new double[block.in.length][block.out.length];
    for (int input = 0; input < slopes.length; input++) {
      if (patterns[block.inputs[input]] != null) {
        double[] moved = block.in.clone();
        moved[input] += STEP * block.formula.scale(block.in, input);
        block.formula.apply(moved, slopes[input]);
        for (int k = 0; k < block.out.length; k++) {
          slopes[input][k] = (slopes[input][k] - block.out[k]) / (moved[input] - block.in[input]);
        }
      }
    }
    for (int k = 0; k < block.out.length; k++) {
      turn++;
      for (int input = 0; input < slopes.length; input++) {
        gather(block.inputs[input], slopes[input][k], false);
      }
      store(block.outputs.get(k));
    }
  }

  private void gather(int value, double factor, boolean inProduct) {
    int[] pattern = patterns[value];
    if (pattern == null) {
      return;
    }
    if (inProduct && pattern.length > MAX_SPREAD) {
      complete = false;
      return;
    }
    double[] own = partials[value];
    for (int k = 0; k < pattern.length; k++) {
      int component = pattern[k];
      dense[component] += factor * own[k];
      if (seenBy[component] != turn) {
        seenBy[component] = turn;
        seen.add(component);
      }
    }
  }

  private void store(int value) {
    if (patterns[value] == null && seen.size() > 0) {
      patterns[value] = seen.toArray();
      partials[value] = new double[seen.size()];
    }
    for (int k = 0; k < seen.size(); k++) {
      partials[value][k] = dense[patterns[value][k]];
      dense[patterns[value][k]] = 0;
    }
    seen.truncate(0);
  }

  @Override
  public void visit(SparseMatrix.Entries entries) {
    for (int row = 0; row < circuit.size(); row++) {
      visit(circuit.derivatives[row], 1, row, entries);
    }
  }

  /** Adds a multiple of one value's derivatives to a row. */
  public void visit(int value, double factor, int row, SparseMatrix.Entries entries) {
    int[] pattern = patterns[value] == null || factor == 0 ? NONE : patterns[value];
    for (int k = 0; k < pattern.length; k++) {
      entries.add(row, pattern[k], factor * partials[value][k]);
    }
  }
}
