package org.sluice.internal.numerics.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.util.Doubles;

/**
 * Solves {@code (shift * I - J) x = b} by restarted GMRES (Saad and Schultz 1986), preconditioned
 * on the left so that the residual it watches approximates the error in {@code x}.
 */
public final class ShiftedSolver implements StageSolver {
  private static final int RESTART = 30;

  private final SparseMatrix matrix;
  private final @Nullable Operator exact;
  private final IncompleteLu factors;
  private final List<double[]> basis = new ArrayList<>();
  private final double[] product;
  private final double[] scaled;
  private double shift;

  /** {@code exact} applies J where {@code matrix} is only its main part; else it is null. */
  public ShiftedSolver(SparseMatrix matrix, @Nullable Operator exact) {
    this.matrix = matrix;
    this.exact = exact;
    factors = new IncompleteLu(matrix);
    product = new double[matrix.size()];
    scaled = new double[matrix.size()];
  }

  @Override
  public void factor(double newShift) {
    shift = newShift;
    factors.factor(shift);
  }

  /** Solves to this relative accuracy in the Euclidean norm, and says whether it got there. */
  public boolean solve(double[] right, double[] out, double accuracy) {
    factors.solve(right, out);
    findResidual(right, out);
    return refine(
        right, out, Doubles.filled(out.length, 1), accuracy * Math.sqrt(Doubles.dot(out, out)), 40);
  }

  @Override
  public boolean solve(double[] right, double[] out, double[] weights, double tolerance) {
    factors.solve(right, out);
    if (exact == null && factors.complete()) {
      return true;
    }
    if (exact != null || !factors.residual(out, product)) {
      findResidual(right, out);
    }
    return refine(right, out, weights, tolerance * Math.sqrt(out.length), 2);
  }

  private void findResidual(double[] right, double[] x) {
    multiply(x);
    for (int i = 0; i < x.length; i++) {
      product[i] = right[i] - product[i];
    }
  }

  /** Begins with the residual of {@code x} in {@code product}. */
  private boolean refine(
      double[] right, double[] x, double[] weights, double tolerance, int restarts) {
    for (int restart = 0; restart < restarts; restart++) {
      double[] residual = vector(0);
      if (restart > 0) {
        findResidual(right, x);
      }
      precondition(weights, residual);
      double norm = Math.sqrt(Doubles.dot(residual, residual));
      if (!(norm > tolerance)) {
        for (int i = 0; i < x.length; i++) {
          x[i] += residual[i] / weights[i];
        }
        return norm <= tolerance;
      }
      if (cycle(x, weights, norm, tolerance)) {
        return true;
      }
    }
    return false;
  }

  /** One Arnoldi cycle, with the least-squares problem kept triangular by Givens rotations. */
  private boolean cycle(double[] x, double[] weights, double norm, double tolerance) {
    double[][] columns = new double[RESTART][];
    double[] cosines = new double[RESTART];
    double[] sines = new double[RESTART];
    double[] residuals = new double[RESTART + 1];
    residuals[0] = norm;
    double length = norm;
    int size = 0;
    for (; size < RESTART && Math.abs(residuals[size]) > tolerance; size++) {
      double[] last = vector(size);
      double inverse = 1 / length;
      for (int i = 0; i < x.length; i++) {
        last[i] *= inverse;
        scaled[i] = last[i] / weights[i];
      }
      multiply(scaled);
      double[] next = vector(size + 1);
      precondition(weights, next);
      double[] column = new double[size + 1];
      for (int k = 0; k <= size; k++) {
        column[k] = Doubles.dot(next, vector(k));
        Doubles.addMultiple(next, -column[k], vector(k));
      }
      length = Math.sqrt(Doubles.dot(next, next));
      for (int k = 0; k < size; k++) {
        double upper = cosines[k] * column[k] + sines[k] * column[k + 1];
        column[k + 1] = cosines[k] * column[k + 1] - sines[k] * column[k];
        column[k] = upper;
      }
      double radius = Math.hypot(column[size], length);
      cosines[size] = column[size] / radius;
      sines[size] = length / radius;
      column[size] = radius;
      columns[size] = column;
      residuals[size + 1] = -sines[size] * residuals[size];
      residuals[size] *= cosines[size];
    }
    Arrays.fill(scaled, 0);
    for (int k = size - 1; k >= 0; k--) {
      double coefficient = residuals[k] / columns[k][k];
      for (int j = 0; j < k; j++) {
        residuals[j] -= coefficient * columns[k][j];
      }
      Doubles.addMultiple(scaled, coefficient, vector(k));
    }
    for (int i = 0; i < x.length; i++) {
      x[i] += scaled[i] / weights[i];
    }
    return Math.abs(residuals[size]) <= tolerance;
  }

  private void multiply(double[] vector) {
    if (exact == null) {
      matrix.times(vector, product);
    } else {
      exact.apply(vector, product);
    }
    for (int i = 0; i < vector.length; i++) {
      product[i] = shift * vector[i] - product[i];
    }
  }

  private void precondition(double[] weights, double[] out) {
    factors.solve(product, out);
    for (int i = 0; i < out.length; i++) {
      out[i] *= weights[i];
    }
  }

  private double[] vector(int index) {
    if (index == basis.size()) {
      basis.add(new double[product.length]);
    }
    return basis.get(index);
  }
}
