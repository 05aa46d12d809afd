package org.sluice.internal.numerics;

import org.sluice.internal.numerics.linear.Operator;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.numerics.linear.Triplets;
import org.sluice.internal.util.Doubles;

/**
 * The constant matrix Q of forward equations {@code dp/dt = Q p}, whose columns add up to 0. Most
 * jumps are to a neighbouring state, and those are kept as diagonals.
 */
public final class Generator implements OdeSystem {
  private final double[] diagonal;
  private final double[] fromBelow;
  private final double[] fromAbove;
  private final Triplets far = new Triplets();
  private final double fastest;

  public Generator(int size, SparseMatrix.Source source) {
    diagonal = new double[size];
    fromBelow = new double[size];
    fromAbove = new double[size];
    source.visit(
        (row, column, value) -> {
          if (Math.abs(row - column) <= 1) {
            (row == column ? diagonal : row > column ? fromBelow : fromAbove)[row] += value;
          } else {
            far.add(row, column, value);
          }
        });
    double most = Doubles.TINY;
    for (double entry : diagonal) {
      most = Math.max(most, -entry);
    }
    fastest = most;
  }

  /** The matrix of constant forward equations in any form, read a column at a time. */
  static Generator of(OdeSystem system, int size) {
    if (system instanceof Generator generator) {
      return generator;
    }
    double[] origin = new double[size];
    Operator product = (state, out) -> system.derivative(0, state, out);
    return new Generator(size, Differences.forward(product, origin, origin, column -> 1));
  }

  /** The greatest rate at which any state is left. */
  double fastest() {
    return fastest;
  }

  int entries() {
    return 3 * diagonal.length + far.size();
  }

  /** Writes {@code keep * vector + factor * Q vector}. */
  void apply(double keep, double factor, double[] vector, double[] out) {
    int last = diagonal.length - 1;
    double below = 0;
    double here = vector[0];
    for (int i = 0; i < last; i++) {
      double above = vector[i + 1];
      out[i] =
          keep * here + factor * (fromBelow[i] * below + diagonal[i] * here + fromAbove[i] * above);
      below = here;
      here = above;
    }
    out[last] = keep * here + factor * (fromBelow[last] * below + diagonal[last] * here);
    far.addProduct(factor, vector, out);
  }

  @Override
  public void derivative(double time, double[] state, double[] out) {
    apply(0, 1, state, out);
  }

  @Override
  public boolean autonomous() {
    return true;
  }
}
