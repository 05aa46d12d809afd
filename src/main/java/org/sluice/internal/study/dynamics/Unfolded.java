package org.sluice.internal.study.dynamics;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.methods.fluid.VectorField;
import org.sluice.internal.numerics.DelayLine;
import org.sluice.internal.numerics.DifferenceJacobian;
import org.sluice.internal.numerics.OdeSystem;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.StageSolver;

/** A {@link VectorField} with a {@link DelayLine} for each lag, which makes it an ordinary ODE. */
final class Unfolded implements OdeSystem {
  static final int ORDER = 8;

  final VectorField field;
  final int size;

  private final int nodes;
  private final double[][][] lines;
  private final DifferenceJacobian differences = new DifferenceJacobian(this);

  Unfolded(VectorField field) {
    this.field = field;
    nodes = field.model().nodes();
    lines = new double[field.lagged().size()][ORDER][ORDER + 1];
    size = nodes + ORDER * lines.length;
    for (int g = 0; g < lines.length; g++) {
      DelayLine line = new DelayLine(ORDER, field.lagged().get(g).lag());
      for (int i = 0; i < ORDER; i++) {
        int row = i;
        Arrays.setAll(lines[g][i], j -> j < ORDER ? line.a(row, j) : line.b(row));
      }
    }
  }

  /** The state whose past is as its present. */
  double[] resting(double[] present) {
    double[] state = Arrays.copyOf(present, size);
    for (int g = 0; g < lines.length; g++) {
      state[nodes + g * ORDER] = field.readings(present)[g];
    }
    return state;
  }

  @Override
  public void derivative(double time, double[] state, double[] out) {
    if (lines.length == 0) {
      field.derivative(0, state, out);
      return;
    }
    double[] present = Arrays.copyOf(state, nodes);
    double[] readings = field.readings(present);
    double[] past = new double[lines.length];
    for (int g = 0; g < lines.length; g++) {
      for (int i = 0, first = nodes + g * ORDER; i < ORDER; i++) {
        past[g] += state[first + i];
        out[first + i] = lines[g][i][ORDER] * readings[g];
        for (int j = 0; j < ORDER; j++) {
          out[first + i] += lines[g][i][j] * state[first + j];
        }
      }
    }
    double[] rates = new double[nodes];
    field.derivative(present, past, rates);
    System.arraycopy(rates, 0, out, 0, nodes);
  }

  double[] rates(double[] state) {
    double[] out = new double[size];
    derivative(0, state, out);
    return out;
  }

  @Override
  public boolean autonomous() {
    return true;
  }

  @Override
  public @Nullable StageSolver linearize(double time, double[] state) {
    return lines.length == 0
        ? field.linearize(0, state)
        : new ShiftedSolver(differences.at(0, state), null);
  }
}
