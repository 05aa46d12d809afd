package org.sluice.internal.numerics;

import java.util.function.IntConsumer;

/**
 * A lag as a few linear equations {@code dm/dt = A m + b u}, where the sum of the m stands for u
 * one lag ago. The m are the Legendre coefficients of the recent past of u, and the transfer
 * function is the Pade approximant [n - 1 / n] of {@code exp(-s lag)} (Ito and Teglas,
 * "Legendre-tau approximations for functional differential equations", 1986). At rest the first m
 * is u, and the others are 0.
 */
public record DelayLine(int order, double lag) {
  /** The cell of which longer lines are chained, where a step must not ring. */
  public static final int CELL = 2;

  public double a(int row, int column) {
    return (2 * row + 1) / lag * (row >= column && (row - column) % 2 == 1 ? 1 : -1);
  }

  public double b(int row) {
    return (2 * row + 1) / lag * (row % 2 == 0 ? 1 : -1);
  }

  /**
   * Adds a chain of cells to a circuit, and returns the value that holds the signal one lag ago.
   * {@code resting} is told of each state that equals the signal at rest.
   */
  public static int chain(Circuit circuit, int signal, double lag, int cells, IntConsumer resting) {
    DelayLine cell = new DelayLine(CELL, lag / cells);
    int input = signal;
    for (int k = 0; k < cells; k++) {
      int[] states = {circuit.state(), circuit.state()};
      resting.accept(states[0]);
      for (int row = 0; row < CELL; row++) {
        Circuit.Sum sum = circuit.sum().add(cell.b(row), input);
        for (int column = 0; column < CELL; column++) {
          sum.add(cell.a(row, column), states[column]);
        }
        circuit.setDerivative(states[row], sum.build());
      }
      input = circuit.sum().add(1, states[0]).add(1, states[1]).build();
    }
    return input;
  }
}
