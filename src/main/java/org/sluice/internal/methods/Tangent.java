package org.sluice.internal.methods;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Controls;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.Quartic;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.ParallelLoop;

/**
 * Forward sensitivities: the derivatives S of a solution by some parameters, which solve
 *
 * <pre>dS/dt = J(t) S + F(t)        S(0) = 0</pre>
 *
 * <p>J is the Jacobian and F the derivative of the equations by the parameters (Hairer, Norsett and
 * Wanner, "Solving Ordinary Differential Equations I", 1993, section I.14). Both are taken at the
 * ends and the middle of each step of the solution, and interpolated. So the equations are
 * evaluated no more often for many parameters than for one.
 */
public final class Tangent {
  /** The derivatives are kept for this many steps at a time. */
  private static final int KEPT_STEPS = 48;

  private final Differentiable system;
  private final Controls controls;
  private final int[] reported;
  private final int[] flowsOf;
  private final double[] times;
  private final int size;
  private final List<List<Controls.Slope>> slopes;
  private final SensitivityEquations equations;
  private final Integrator integrator;
  private final double[] sensitivities;

  /** By time and by row, the slopes of the means, of the total flows, and of the flows' rates. */
  private final double[][][] found;

  private final double[][] rises;
  private int next;
  private int nextRise;
  private boolean complete = true;

  private Tangent(
      Problem problem, Differentiable system, Controls controls, double[] times, boolean flows) {
    this.system = system;
    this.controls = controls;
    this.times = times;
    reported = problem.reported();
    flowsOf = flows ? reported : new int[0];
    slopes = system.inputs().stream().map(controls::slopes).toList();
    double[] state = system.start();
    size = state.length;
    int rows = size + Flow.COUNT * flowsOf.length;
    equations = new SensitivityEquations(rows, controls.parameters());
    sensitivities = new double[rows * controls.parameters()];
    found = new double[times.length][][];
    rises = new double[times.length][];
    double relative = problem.settings().tolerance().ofApproximation();
    integrator = new Integrator(new Tolerance(10 * relative, relative), ParallelLoop.ALONE, true);
    Integrator outer =
        new Integrator(new Tolerance(relative, relative / 10), ParallelLoop.ALONE, true);
    double[] bounds =
        problem
            .prolonged(new double[] {0, Math.max(problem.until(), times[times.length - 1])})
            .bounds();
    for (int k = 1; k < bounds.length && next < times.length && complete; k++) {
      Piece piece = problem.piece(bounds[k - 1], bounds[k]);
      boolean last = k == bounds.length - 1;
      double end = bounds[k];
      system.enter(piece);
      Map<Integer, double[]> fixed = new HashMap<>();
      knot(bounds[k - 1], state, piece, fixed);
      outer.advance(
          system,
          bounds[k - 1],
          end,
          state,
          step -> {
            add(step, piece, fixed, last && step.to() == end);
            if (equations.steps() == KEPT_STEPS || step.to() == end) {
              follow(last && step.to() == end);
            }
            return complete;
          });
      equations.clear();
    }
  }

  /** At rising times, which may pass the end of the run. Empty if the equations leave any out. */
  public static Optional<Tangent> of(
      Problem problem, Differentiable system, Controls controls, double[] times, boolean flows) {
    return Optional.of(new Tangent(problem, system, controls, times, flows))
        .filter(own -> own.complete);
  }

  private void add(Step step, Piece piece, Map<Integer, double[]> fixed, boolean last) {
    for (; nextRise < times.length && (times[nextRise] < step.to() || last); nextRise++) {
      rises[nextRise] =
          IntStream.of(reported)
              .mapToDouble(i -> step.curve(i).derivative(times[nextRise]))
              .toArray();
    }
    double middle = (step.from() + step.to()) / 2;
    double[] state = new double[size];
    step.values(middle, state);
    knot(middle, state, piece, fixed);
    knot(step.to(), step.end(), piece, fixed);
  }

  /** The slopes of the inputs stay {@code fixed} over a piece that is not smooth. */
  private void knot(double time, double[] state, Piece piece, Map<Integer, double[]> fixed) {
    if (piece.smooth()) {
      fixed.clear();
    }
    equations.begin(time);
    complete &=
        system.derivatives(
            time,
            state,
            flowsOf,
            (row, column, value) -> {
              if (column < size) {
                equations.byState(row, column, value);
                return;
              }
              List<Controls.Slope> own = slopes.get(column - size);
              double[] now =
                  fixed.computeIfAbsent(
                      column,
                      key ->
                          own.stream()
                              .mapToDouble(
                                  slope ->
                                      slope.at(piece.clock(time), piece.within())
                                          * controls.scale(slope.parameter()))
                              .toArray());
              for (int k = 0; k < now.length; k++) {
                equations.byParameter(row, own.get(k).parameter(), value * now[k]);
              }
            });
  }

  private void follow(boolean last) {
    double end = equations.to();
    integrator.advance(
        equations,
        equations.from(),
        end,
        sensitivities,
        step -> {
          for (;
              next < times.length && (times[next] < step.to() || (last && step.to() == end));
              next++) {
            found[next] = read(step, times[next]);
          }
          return true;
        });
    equations.restart();
  }

  private double[][] read(Step step, double time) {
    int count = controls.parameters();
    int flows = Flow.COUNT * flowsOf.length;
    double[][] rows = new double[reported.length + 2 * flows][count];
    for (int r = 0; r < reported.length + flows; r++) {
      int row = r < reported.length ? reported[r] : size + r - reported.length;
      for (int p = 0; p < count; p++) {
        Quartic curve = step.curve(row * count + p);
        rows[r][p] = curve.at(time) / controls.scale(p);
        if (r >= reported.length) {
          rows[r + flows][p] = curve.derivative(time) / controls.scale(p);
        }
      }
    }
    return rows;
  }

  private int place(double time) {
    return Arrays.binarySearch(times, time);
  }

  /** The derivatives of the k-th reported queue's mean, by parameter, at one of the times. */
  public double[] mean(int k, double time) {
    return found[place(time)][k];
  }

  /** The same of one of its flows, summed since time 0. */
  public double[] total(int k, int flow, double time) {
    return found[place(time)][reported.length + k * Flow.COUNT + flow];
  }

  /** The same of the flow's rate. */
  public double[] flow(int k, int flow, double time) {
    return found[place(time)][reported.length + (flowsOf.length + k) * Flow.COUNT + flow];
  }

  /** How fast the mean itself then rises. */
  public double rise(int k, double time) {
    return rises[place(time)][k];
  }
}
