package org.sluice.internal.study.bounds;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.expression.Interval;
import org.sluice.internal.model.Model;
import org.sluice.internal.numerics.DifferenceJacobian;
import org.sluice.internal.numerics.OdeSystem;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.study.symbolic.Symbol;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/**
 * A lower and an upper copy of the fluid, which enclose it for every value in a box (Mueller 1927).
 *
 * <pre>
 * d upper_i / dt = the greatest drift_i with x_i = upper_i, lower <= x <= upper, and the parameters in the box
 * </pre>
 *
 * <p>So the upper copy takes each positive edge from the upper copy, and each negative one from the
 * lower. In a cooperative model the copies are just the two extreme runs.
 */
final class Embedding implements OdeSystem {
  private final DifferenceJacobian differences = new DifferenceJacobian(this);
  private final UncertainDrift drift;
  private final Model model;
  private final Box box;
  private final int nodes;
  private final Drift[] copies;
  private final double[][] states;
  private final double[][] corners;

  /** For each coefficient, its value at each corner if it is affine; else null. */
  private final double[] @Nullable [] atCorners;

  /** For each of the others that does not read the state, its range. */
  private final Interval[] ranges;

  private final double[] sums;
  private double time;
  private double within;
  private boolean smooth;

  Embedding(UncertainDrift drift, Box box) {
    this.drift = drift;
    this.box = box;
    model = drift.compiled.model();
    nodes = model.nodes();
    copies = new Drift[] {new Drift(drift.table), new Drift(drift.table)};
    states = new double[2][nodes];
    corners = IntStream.range(0, box.corners()).mapToObj(box::corner).toArray(double[][]::new);
    atCorners = new double[drift.coefficients.size()][];
    ranges = new Interval[atCorners.length];
    sums = new double[corners.length];
  }

  /** The lower copy, and then the upper. */
  double[] begin() {
    double[] state = new double[2 * nodes];
    for (int i = 0; i < nodes; i++) {
      Interval range = drift.initial[i].over(symbol -> value(symbol, -1, 0));
      state[i] = range.low();
      state[nodes + i] = range.high();
    }
    return state;
  }

  void enter(double from, double to) {
    within = (from + to) / 2;
    time = within;
    smooth =
        drift.compiled.smooth()
            || drift.coefficients.stream()
                .anyMatch(
                    coefficient ->
                        coefficient.formula().names().stream()
                            .anyMatch(name -> name.startsWith(Symbol.Kind.TIME.name())));
    read(/* all= */ true);
  }

  private void read(boolean all) {
    for (Drift copy : copies) {
      copy.setTime(time, within);
    }
    for (int c = 0; c < atCorners.length; c++) {
      Coefficient coefficient = drift.coefficients.get(c);
      if (coefficient.affine() && (all || coefficient.moves())) {
        atCorners[c] =
            Stream.of(corners)
                .mapToDouble(
                    corner ->
                        coefficient
                            .over(
                                symbol ->
                                    symbol.kind() == Symbol.Kind.PARAMETER
                                        ? Interval.of(corner[symbol.index()])
                                        : value(symbol, -1, 0))
                            .low())
                .toArray();
      } else if (all || coefficient.moves()) {
        ranges[c] = coefficient.over(symbol -> value(symbol, -1, 0));
      }
    }
  }

  /** The node {@code own}, unless that is -1, is at its value in this copy. */
  private Interval value(Symbol symbol, int own, int copy) {
    int k = symbol.index();
    return switch (symbol.kind()) {
      case PARAMETER -> new Interval(box.low()[k], box.high()[k]);
      case TABLE -> Interval.of(drift.tables.tables.get(k).at(time, within));
      case STATE ->
          (k == own
                  ? Interval.of(states[copy][k])
                  : Interval.of(states[0][k]).hull(Interval.of(states[1][k])))
              .plus(Interval.of(k < model.size() ? model.queue(k).floor() : 0));
      default -> Interval.of(k == 0 ? time : within);
    };
  }

  @Override
  public boolean autonomous() {
    return !smooth;
  }

  @Override
  public @Nullable ShiftedSolver linearize(double at, double[] state) {
    return new ShiftedSolver(differences.at(at, state), null);
  }

  @Override
  public void derivative(double at, double[] state, double[] out) {
    time = at;
    for (int copy = 0; copy < 2; copy++) {
      System.arraycopy(state, copy * nodes, states[copy], 0, nodes);
      for (int v = model.size(); v < nodes; v++) {
        states[copy][v] = model.variables().get(v - model.size()).clamp(states[copy][v]);
      }
    }
    if (smooth) {
      read(/* all= */ false);
    }
    for (int copy = 0; copy < 2; copy++) {
      copies[copy].close(states[copy], ParallelLoop.ALONE);
    }
    for (int copy = 0; copy < 2; copy++) {
      for (int i = 0; i < nodes; i++) {
        out[copy * nodes + i] = i < model.size() ? extreme(i, copy) : ofVariable(i, copy);
      }
    }
  }

  private double ofVariable(int node, int copy) {
    Interval rate = drift.rules[node - model.size()].over(symbol -> value(symbol, node, copy));
    return model
        .variables()
        .get(node - model.size())
        .derivative(states[copy][node], copy == 0 ? rate.low() : rate.high());
  }

  /**
   * The least drift of the lower copy, or the greatest of the upper. It is convex in each affine
   * parameter, so a corner gives it.
   */
  private double extreme(int queue, int copy) {
    double sign = 2 * copy - 1;
    Arrays.fill(sums, 0);
    for (UncertainDrift.Group group : drift.rows[queue]) {
      Work.spend(10.0 * group.parts().length * sums.length);
      double least = 1;
      double most = 1;
      for (int slot : group.others()) {
        least *= Math.min(copies[0].value(slot), copies[1].value(slot));
        most *= Math.max(copies[0].value(slot), copies[1].value(slot));
      }
      double rest = 0;
      for (UncertainDrift.Part part : group.parts()) {
        if (atCorners[part.coefficient()] == null) {
          Coefficient coefficient = drift.coefficients.get(part.coefficient());
          Interval range =
              coefficient.moves()
                  ? coefficient.over(symbol -> value(symbol, queue, copy))
                  : ranges[part.coefficient()];
          rest += range.times(sign * part.number() * copies[copy].change(part.slot())).high();
        }
      }
      for (int corner = 0; corner < sums.length; corner++) {
        double sum = rest;
        for (UncertainDrift.Part part : group.parts()) {
          double[] values = atCorners[part.coefficient()];
          sum +=
              values == null
                  ? 0
                  : values[corner] * sign * part.number() * copies[copy].change(part.slot());
        }
        sums[corner] += sum * (sum > 0 ? most : least);
      }
    }
    double greatest = sums[0];
    for (double sum : sums) {
      greatest = Math.max(greatest, sum);
    }
    return sign * greatest;
  }
}
