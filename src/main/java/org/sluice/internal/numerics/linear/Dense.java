package org.sluice.internal.numerics.linear;

import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;

/** Small dense systems, through Hipparchus. */
public final class Dense {
  private Dense() {}

  public static RealMatrix of(int size, SparseMatrix.Source source) {
    RealMatrix matrix = new Array2DRowRealMatrix(size, size);
    source.visit(matrix::addToEntry);
    return matrix;
  }

  /** Solves by LU decomposition, however small the pivots. Hipparchus throws if one is 0. */
  public static double[] solve(RealMatrix matrix, double[] right) {
    return new LUDecomposition(matrix, Double.MIN_VALUE)
        .getSolver()
        .solve(new ArrayRealVector(right, false))
        .toArray();
  }
}
