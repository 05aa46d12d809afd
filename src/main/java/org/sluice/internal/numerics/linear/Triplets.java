package org.sluice.internal.numerics.linear;

import java.util.Arrays;

/** A sparse matrix in coordinate form: a growing list of entries, of which repeats add up. */
public final class Triplets implements SparseMatrix.Entries, SparseMatrix.Source {
  private int[] rows = {};
  private int[] columns = {};
  private double[] values = {};
  private int size;

  @Override
  public void add(int row, int column, double value) {
    if (size == values.length) {
      int room = size + size / 2 + 8;
      rows = Arrays.copyOf(rows, room);
      columns = Arrays.copyOf(columns, room);
      values = Arrays.copyOf(values, room);
    }
    rows[size] = row;
    columns[size] = column;
    values[size++] = value;
  }

  @Override
  public void visit(SparseMatrix.Entries entries) {
    for (int k = 0; k < size; k++) {
      entries.add(rows[k], columns[k], values[k]);
    }
  }

  public int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  /** Adds a multiple of the matrix's product with a vector. */
  public void addProduct(double factor, double[] vector, double[] out) {
    for (int k = 0; k < size; k++) {
      out[rows[k]] += factor * values[k] * vector[columns[k]];
    }
  }

  /** Takes each entry as the rate of a jump from its column to its row, and adds the net flows. */
  public void addFlows(double factor, double[] probabilities, double[] out) {
    for (int k = 0; k < size; k++) {
      double flow = factor * values[k] * probabilities[columns[k]];
      out[columns[k]] -= flow;
      out[rows[k]] += flow;
    }
  }
}
