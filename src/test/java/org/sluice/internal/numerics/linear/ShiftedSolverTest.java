package org.sluice.internal.numerics.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.SplittableRandom;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sluice.internal.util.Doubles;

class ShiftedSolverTest {
  private static final int SIZE = 120;

  /** A ring whose queues each feed three others, at most {@code reach} ahead. */
  private static SparseMatrix ring(int reach, SplittableRandom random) {
    return new SparseMatrix(
        SIZE,
        entries -> {
          for (int from = 0; from < SIZE; from++) {
            double rate = Math.pow(10, random.nextDouble(-1, 3));
            entries.add(from, from, -rate);
            for (int route = 0; route < 3; route++) {
              entries.add((from + 1 + random.nextInt(reach)) % SIZE, from, 0.3 * rate);
            }
          }
        });
  }

  /** A short reach drops few enough entries to list, and a long one too many. */
  @ParameterizedTest
  @CsvSource({"3, true", "6, true", "119, false"})
  void agreesWithDenseElimination(int reach, boolean listed) {
    SplittableRandom random = new SplittableRandom(reach);
    SparseMatrix matrix = ring(reach, random);
    ShiftedSolver solver = new ShiftedSolver(matrix, null);
    IncompleteLu factors = new IncompleteLu(matrix);
    for (double shift : new double[] {100, 1, 0.01}) {
      factors.factor(shift);
      assertEquals(listed, factors.residual(new double[matrix.size()], new double[matrix.size()]));
      assertFalse(factors.complete());

      var dense = MatrixUtils.createRealIdentityMatrix(SIZE).scalarMultiply(shift);
      matrix.forEach((row, column, value) -> dense.addToEntry(row, column, -value));
      double[] right = random.doubles(SIZE, -1, 1).toArray();
      double[] found = new double[SIZE];
      solver.factor(shift);
      assertTrue(solver.solve(right, found, Doubles.filled(SIZE, 1), 1e-11));
      assertArrayEquals(
          new LUDecomposition(dense).getSolver().solve(new ArrayRealVector(right)).toArray(),
          found,
          1e-8);
    }
  }
}
