package org.sluice.internal.numerics.linear;

import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** Small dense systems, through Hipparchus. */
public final class Dense {
  private static final int TERMS = 11;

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

  /**
   * By scaling and squaring a Taylor series (Moler and Van Loan, "Nineteen dubious ways to compute
   * the exponential of a matrix", 1978, method 3).
   */
  public static RealMatrix exponential(RealMatrix matrix) {
    int squarings = Math.max(0, Math.getExponent(matrix.getNorm1()) + 3);
    RealMatrix small = matrix.scalarMultiply(Math.scalb(1.0, -squarings));
    RealMatrix one = MatrixUtils.createRealIdentityMatrix(matrix.getRowDimension());
    RealMatrix sum = one;
    for (int term = TERMS; term > 0; term--) {
      sum = one.add(small.multiply(sum).scalarMultiply(1.0 / term));
    }
    for (int k = 0; k < squarings; k++) {
      sum = sum.multiply(sum);
    }
    return sum;
  }
}
