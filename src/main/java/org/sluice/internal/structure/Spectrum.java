package org.sluice.internal.structure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.hipparchus.complex.Complex;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SchurTransformer;
import org.sluice.internal.numerics.linear.Dense;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Graph;
import org.sluice.internal.util.Ints;

/**
 * The eigenvalues of a sparse matrix, slowest first.
 *
 * <p>Each strongly connected block is solved alone, which is exact for tandems. A large block gives
 * only its eigenvalues nearest 0, by Arnoldi's method on the inverse.
 *
 * @param resolved false if some large block gave none
 * @param period of the samples, where the eigenvalues are the exponents of multipliers
 */
public record Spectrum(
    List<double[]> eigenvalues, boolean resolved, double scale, Kind kind, double period) {
  /** What the eigenvalues are. */
  public enum Kind {
    OF_A_JACOBIAN,
    /** The rightmost roots of a characteristic equation. */
    ROOTS,
    /** {@code log(m) / period} for the multipliers m of the map from one sample to the next. */
    MULTIPLIERS
  }

  /** A real part below this fraction of the scale is 0. */
  private static final double NOTHING = 1e-9;

  /** Moves the inverse off a zero eigenvalue. */
  private static final double SHIFT = 1e-13;

  private static final double DEFLATED = 1e-15;

  /** Absolute, on the normalised matrix: Hipparchus deflates against the shifted diagonal. */
  private static final double SUBDIAGONAL_ZERO = 1e-14;

  private static final double SOLVE_ACCURACY = 1e-12;
  private static final double RITZ_AGREEMENT = 1e-6;

  public static final Spectrum NONE =
      new Spectrum(List.of(), false, 0, Kind.OF_A_JACOBIAN, Double.NaN);

  private static final int LARGEST_DENSE = 400;
  private static final int LISTED_OF_MANY = 10;
  private static final int KRYLOV = 32;

  /** The greatest real part, as a fraction of the matrix's size; NaN if it is not known. */
  double slowest() {
    return resolved && !eigenvalues.isEmpty()
        ? eigenvalues.get(0)[0] / Math.max(scale, Double.MIN_NORMAL)
        : Double.NaN;
  }

  public static Spectrum of(SparseMatrix matrix, IntPredicate kept) {
    Ints from = new Ints();
    Ints to = new Ints();
    double[] scale = {0};
    matrix.forEach(
        (i, j, value) -> {
          scale[0] = Math.max(scale[0], Math.abs(value));
          if (i != j && value != 0 && kept.test(i) && kept.test(j)) {
            from.add(i);
            to.add(j);
          }
        });
    List<Complex> found = new ArrayList<>();
    boolean complete = true;
    boolean resolved = true;
    int[] local = new int[matrix.size()];
    for (int[] block : Graph.of(matrix.size(), from, to).components()) {
      if (!kept.test(block[0])) {
        continue;
      }
      List<Complex> values = ofBlock(matrix, block, local, scale[0]);
      complete &= values.size() == block.length;
      resolved &= !values.isEmpty();
      found.addAll(values);
    }
    int listed = complete && found.size() <= LARGEST_DENSE ? LARGEST_DENSE : LISTED_OF_MANY;
    return new Spectrum(
        sorted(found).stream().limit(listed).toList(),
        resolved,
        scale[0],
        Kind.OF_A_JACOBIAN,
        Double.NaN);
  }

  static List<double[]> sorted(List<Complex> values) {
    return values.stream()
        .sorted(
            Comparator.comparingDouble((Complex value) -> -value.getReal())
                .thenComparingDouble(value -> -value.getImaginary()))
        .map(value -> new double[] {value.getReal() + 0.0, value.getImaginary() + 0.0})
        .toList();
  }

  /** The same without this many of those nearest 0, which belong to conserved totals. */
  public Spectrum without(int neutral) {
    List<double[]> kept = new ArrayList<>(eigenvalues);
    eigenvalues.stream()
        .sorted(Comparator.comparingDouble(value -> Math.hypot(value[0], value[1])))
        .limit(neutral)
        .forEach(kept::remove);
    return new Spectrum(kept, resolved, scale, kind, period);
  }

  /** How many have a positive real part. */
  public int unstable() {
    return (int) eigenvalues.stream().filter(value -> value[0] > NOTHING * scale).count();
  }

  public boolean neutral(double[] eigenvalue) {
    return Math.abs(eigenvalue[0]) <= NOTHING * scale;
  }

  /** Whether an eigenvalue stands for a negative multiplier, which swings with every sample. */
  public boolean alternates(double[] eigenvalue) {
    return kind == Kind.MULTIPLIERS && Math.abs(eigenvalue[1]) * period > Math.PI * (1 - NOTHING);
  }

  /** Empty unless there are sampled variables. */
  public List<double[]> multipliers() {
    return eigenvalues.stream()
        .filter(value -> kind == Kind.MULTIPLIERS)
        .map(
            value -> {
              Complex own = new Complex(value[0], value[1]).multiply(period).exp();
              return new double[] {own.getReal(), alternates(value) ? 0 : own.getImaginary()};
            })
        .toList();
  }

  /** {@code local} is a workspace of zeros, and is left so. */
  private static List<Complex> ofBlock(
      SparseMatrix matrix, int[] block, int[] local, double scale) {
    if (block.length == 1) {
      return List.of(new Complex(matrix.diagonal(block[0])));
    }
    for (int k = 0; k < block.length; k++) {
      local[block[k]] = k + 1;
    }
    SparseMatrix.Source source =
        entries -> {
          for (int row : block) {
            matrix.forRow(
                row,
                (i, j, value) -> {
                  if (local[j] > 0) {
                    entries.add(local[i] - 1, local[j] - 1, value);
                  }
                });
          }
        };
    List<Complex> values =
        block.length <= LARGEST_DENSE
            ? dense(Dense.of(block.length, source))
            : nearestZero(new SparseMatrix(block.length, source), SHIFT * scale);
    for (int row : block) {
      local[row] = 0;
    }
    return values;
  }

  /**
   * Reads the real Schur form itself. Hipparchus's eigen decomposition takes any leftover below the
   * diagonal for a complex pair, and so invents oscillations in some Jackson networks.
   */
  public static List<Complex> dense(RealMatrix matrix) {
    int size = matrix.getRowDimension();
    double norm = matrix.getNorm1() + Doubles.TINY;
    try {
      RealMatrix schur = new SchurTransformer(matrix.scalarMultiply(1 / norm), DEFLATED).getT();
      List<Complex> values = new ArrayList<>();
      for (int i = 0; i < size; i = values.size()) {
        double here = schur.getEntry(i, i);
        if (i + 1 == size || Math.abs(schur.getEntry(i + 1, i)) <= SUBDIAGONAL_ZERO) {
          values.add(new Complex(here * norm));
          continue;
        }
        double half = (schur.getEntry(i + 1, i + 1) - here) / 2;
        Complex root =
            new Complex(half * half + schur.getEntry(i, i + 1) * schur.getEntry(i + 1, i)).sqrt();
        values.addAll(
            List.of(
                root.add(here + half).multiply(norm),
                root.negate().add(here + half).multiply(norm)));
      }
      return values;
    } catch (MathRuntimeException noConvergence) {
      return List.of();
    }
  }

  /** Keeps the Ritz values, from the largest, that two sizes of Krylov space agree on. */
  private static List<Complex> nearestZero(SparseMatrix matrix, double shift) {
    ShiftedSolver solver = new ShiftedSolver(matrix, null);
    solver.factor(shift);
    double[][] basis = new double[KRYLOV + 1][];
    double[][] hessenberg = new double[KRYLOV + 1][KRYLOV];
    basis[0] = new SplittableRandom(1).doubles(matrix.size()).toArray();
    normalise(basis[0]);
    for (int k = 0; k < KRYLOV; k++) {
      double[] next = new double[matrix.size()];
      if (!solver.solve(basis[k], next, SOLVE_ACCURACY)) {
        return List.of();
      }
      for (int pass = 0; pass < 2; pass++) {
        for (int j = 0; j <= k; j++) {
          double overlap = Doubles.dot(next, basis[j]);
          hessenberg[j][k] += overlap;
          Doubles.addMultiple(next, -overlap, basis[j]);
        }
      }
      hessenberg[k + 1][k] = normalise(next);
      basis[k + 1] = next;
    }
    IntFunction<List<Complex>> ritz =
        size ->
            dense(MatrixUtils.createRealMatrix(hessenberg).getSubMatrix(0, size - 1, 0, size - 1));
    List<Complex> coarse = ritz.apply(KRYLOV - 6);
    return ritz.apply(KRYLOV).stream()
        .sorted(Comparator.comparingDouble(value -> -value.norm()))
        .takeWhile(
            value ->
                coarse.stream()
                    .anyMatch(
                        other -> other.subtract(value).norm() < RITZ_AGREEMENT * value.norm()))
        .limit(LISTED_OF_MANY)
        .map(value -> value.reciprocal().negate().add(shift))
        .toList();
  }

  private static double normalise(double[] vector) {
    double norm = Math.sqrt(Doubles.dot(vector, vector));
    Arrays.setAll(vector, i -> norm == 0 ? 0 : vector[i] / norm);
    return norm;
  }
}
