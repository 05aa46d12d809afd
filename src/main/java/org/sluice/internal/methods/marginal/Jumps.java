package org.sluice.internal.methods.marginal;

import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/** Moves of probability between states, each at its weight times a common rate. */
record Jumps(int[] from, int[] to, double[] weight) {
  void apply(double rate, double[] state, double[] out) {
    for (int k = 0; k < from.length; k++) {
      double flow = rate * weight[k] * state[from[k]];
      out[from[k]] -= flow;
      out[to[k]] += flow;
    }
  }

  void visit(double rate, SparseMatrix.Entries entries) {
    for (int k = 0; k < from.length; k++) {
      entries.add(from[k], from[k], -rate * weight[k]);
      entries.add(to[k], from[k], rate * weight[k]);
    }
  }

  static final class Builder {
    private final Ints from = new Ints();
    private final Ints to = new Ints();
    private final Doubles weight = new Doubles();

    void add(int source, int target, double value) {
      if (source != target && value != 0) {
        from.add(source);
        to.add(target);
        weight.add(value);
      }
    }

    Jumps build() {
      return new Jumps(from.toArray(), to.toArray(), weight.toArray());
    }
  }
}
