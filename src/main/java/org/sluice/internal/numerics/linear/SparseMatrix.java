package org.sluice.internal.numerics.linear;

import java.util.Arrays;
import org.sluice.internal.util.Buckets;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.Work;

/**
 * A square matrix in compressed rows, with sorted columns and every diagonal entry present.
 *
 * <p>It is filled by a {@link Source} that visits the same entries in the same order each time, so
 * refilling needs no search.
 */
public final class SparseMatrix {
  /** Up to this size every entry is kept, which makes the incomplete factorisation complete. */
  private static final int DENSE = 24;

  public interface Entries {
    void add(int row, int column, double value);

    /** Adds a jump between two states to the matrix of their forward equations. */
    default void addJump(int from, int to, double rate) {
      add(from, from, -rate);
      add(to, from, rate);
    }
  }

  public interface Source {
    void visit(Entries entries);
  }

  final int[] start;
  final int[] rows;
  final int[] columns;
  final int[] diagonal;
  final double[] values;
  private final int[] places;

  public SparseMatrix(int size, Source source) {
    Ints visitedRows = new Ints();
    Ints visited = new Ints();
    Doubles first = new Doubles();
    source.visit(
        (row, column, value) -> {
          visitedRows.add(row);
          visited.add(column);
          first.add(value);
        });
    Buckets byRow = Buckets.of(visitedRows, size);
    start = new int[size + 1];
    diagonal = new int[size];
    places = new int[visitedRows.size()];
    int[] all = new int[visitedRows.size() + size * (size <= DENSE ? size + 1 : 1)];
    int[] placeOfColumn = new int[size];
    for (int row = 0; row < size; row++) {
      int end = start[row];
      all[end++] = row;
      for (int column = 0; size <= DENSE && column < size; column++) {
        all[end++] = column;
      }
      for (int k = byRow.start()[row]; k < byRow.start()[row + 1]; k++) {
        all[end++] = visited.get(byRow.items()[k]);
      }
      Arrays.sort(all, start[row], end);
      int kept = start[row];
      for (int k = kept; k < end; k++) {
        if (kept == start[row] || all[k] != all[kept - 1]) {
          placeOfColumn[all[k]] = kept;
          all[kept++] = all[k];
        }
      }
      start[row + 1] = kept;
      diagonal[row] = placeOfColumn[row];
      for (int k = byRow.start()[row]; k < byRow.start()[row + 1]; k++) {
        places[byRow.items()[k]] = placeOfColumn[visited.get(byRow.items()[k])];
      }
    }
    columns = Arrays.copyOf(all, start[size]);
    rows = new int[columns.length];
    for (int row = 0; row < size; row++) {
      Arrays.fill(rows, start[row], start[row + 1], row);
    }
    values = new double[columns.length];
    for (int k = 0; k < places.length; k++) {
      values[places[k]] += first.get(k);
    }
  }

  public void refill(Source source) {
    Arrays.fill(values, 0);
    source.visit(
        new Entries() {
          private int next;

          @Override
          public void add(int row, int column, double value) {
            values[places[next++]] += value;
          }
        });
  }

  public int size() {
    return diagonal.length;
  }

  public double diagonal(int row) {
    return values[diagonal[row]];
  }

  public void forEach(Entries entries) {
    for (int row = 0; row < size(); row++) {
      forRow(row, entries);
    }
  }

  public void forRow(int row, Entries entries) {
    for (int k = start[row]; k < start[row + 1]; k++) {
      entries.add(row, columns[k], values[k]);
    }
  }

  public void times(double[] vector, double[] out) {
    // Each product in a linear solve comes with a preconditioning and an orthogonalisation.
    Work.spend(200 + 60.0 * size());
    Arrays.fill(out, 0, size(), 0);
    // One long loop: starting one for each short row would cost more than its sums.
    for (int k = 0; k < values.length; k++) {
      out[rows[k]] += values[k] * vector[columns[k]];
    }
  }
}
