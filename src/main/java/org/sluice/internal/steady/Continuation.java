package org.sluice.internal.steady;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.closure.Jacobian;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.Convergence;
import org.sluice.internal.numerics.Newton;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;

/**
 * Newton's method, safeguarded by pseudo-transient continuation (Kelley and Keyes 1998).
 *
 * <p>Each step solves {@code (I / h - J) dx = drift}. With a small h that follows the trajectory
 * from the initial state, and with a large one it is Newton's step. It keeps whatever the network
 * conserves, and it finds which queues saturate.
 */
final class Continuation implements Newton.Equations {

  /** The drift as a fraction of the flows: what is aimed at, and what will do if it stalls. */
  private static final double CONVERGED = 1e-15;

  private static final double ACCEPTABLE = 1e-9;
  private static final double EMPTY = 1e-14;

  /** How far outside its range a trial mean may always go. */
  private static final double OVERSTEP = 1e-6;

  /** A queue that would shrink by less than this fraction of its flows saturates. */
  private static final double CRITICAL = 1e-13;

  private static final int MAX_STEPS = 3000;

  private final Drift drift;
  private final Model model;
  private final double[] means;
  private final double[] derivatives;
  private final boolean[] saturated;
  private final double large;
  private final double[] flows = new double[Flow.COUNT];
  private final Jacobian jacobian;
  private final ShiftedSolver solver;

  /** The greatest rate of change at the start. */
  private final double fastest;

  private double span;
  private double residual;
  private int refusals;

  Continuation(Drift drift) {
    this.drift = drift;
    model = drift.table().model();
    means = model.initial();
    derivatives = new double[means.length];
    saturated = new boolean[means.length];
    large = 1e4 * (1 + Math.min(Doubles.sum(means), 1e7));
    jacobian = new Jacobian(drift);
    SparseMatrix matrix = jacobian.at(means);
    solver = new ShiftedSolver(matrix, null);
    drift.evaluate(means, derivatives, ParallelLoop.ALONE);
    fastest =
        IntStream.range(0, means.length)
            .mapToDouble(i -> Math.max(Math.abs(matrix.diagonal(i)), Math.abs(derivatives[i])))
            .max()
            .orElse(0);
    span = 0.5 / Math.max(fastest, Doubles.TINY);
  }

  Equilibrium solve() {
    Convergence convergence =
        new Convergence(CONVERGED, ACCEPTABLE, MAX_STEPS).stallingAfter(3, 0.7);
    if (!Newton.solve(this, means, convergence)) {
      throw new Failure(new SteadyFault.Stuck(residual));
    }
    Arrays.setAll(means, this::tidy);
    return new Equilibrium(means, "newton", convergence.errors(1));
  }

  private double tidy(int i) {
    Queue queue = model.queue(i);
    double mean = queue.bounded() ? Math.min(means[i], queue.capacity()) : means[i];
    return mean < EMPTY ? 0 : mean;
  }

  @Override
  public double[] step(double[] at) {
    jacobian.at(at);
    double[] step = new double[at.length];
    for (int attempt = 0; attempt <= 200; attempt++, span /= 4) {
      try {
        if (tryStep(step)) {
          span = Math.min(3 * span, 1e30 / fastest);
          return step;
        }
      } catch (Failure tooLarge) {
        // A trial may be too large for a group's joint distribution. If that persists, so is the
        // answer.
        if (++refusals > 3) {
          throw tooLarge;
        }
      }
    }
    throw new Failure(new SteadyFault.Stuck(residual));
  }

  /** Writes the step, and says whether it stays in range with a linear model that was near. */
  private boolean tryStep(double[] step) {
    solver.factor(1 / span);
    if (!solver.solve(derivatives, step, ACCEPTABLE)) {
      return false;
    }
    double[] next = means.clone();
    for (int i = 0; i < next.length; i++) {
      step[i] = saturated[i] ? 0 : step[i];
      next[i] += step[i];
      double room = model.queue(i).bounded() ? model.queue(i).capacity() : Double.MAX_VALUE;
      if (!(next[i] > -slack(means[i]) && next[i] < room + slack(room - means[i]))) {
        return false;
      }
    }
    double[] defect = new double[means.length];
    drift.evaluate(next, defect, ParallelLoop.ALONE);
    for (int i = 0; i < next.length; i++) {
      defect[i] = saturated[i] ? 0 : defect[i] - step[i] / span;
    }
    double[] correction = new double[means.length];
    solver.solve(defect, correction, 1e-2);
    for (int i = 0; i < next.length; i++) {
      if (!saturated[i]
          && !(Math.abs(correction[i]) <= 0.3 * (Math.abs(means[i]) + Math.abs(step[i]) + 0.01))) {
        return false;
      }
    }

    return true;
  }

  private static double slack(double distance) {
    return Math.min(0.05, Math.max(0.1 * distance, -distance)) + OVERSTEP;
  }

  /** Updates which queues saturate and the drift of the others, and returns its relative size. */
  @Override
  public double error(double[] at) {
    drift.close(means, ParallelLoop.ALONE);
    for (int i = 0; i < means.length; i++) {
      int[] peers = drift.peers(i);
      if (peers[0] == i) {
        testSaturation(peers);
      }
    }
    drift.write(derivatives, ParallelLoop.ALONE);
    residual = 0;
    for (int i = 0; i < means.length; i++) {
      derivatives[i] = saturated[i] ? 0 : derivatives[i];
      double scale = turnover(i) + ACCEPTABLE * fastest + Double.MIN_NORMAL;
      residual = Math.max(residual, Math.abs(derivatives[i]) / scale);
    }
    return residual;
  }

  /**
   * Long queues saturate if, never empty, they would not shrink. At a shared station that is a test
   * on the work of its long members together, in the proportions that they have reached.
   */
  private void testSaturation(int[] peers) {
    double level = peers.length > 1 ? 100 * large : large;
    if (peers.length == 1 && !(means[peers[0]] > level)) {
      return;
    }
    int[] members =
        IntStream.of(peers)
            .filter(i -> means[i] > large / 100 && !model.queue(i).bounded())
            .toArray();
    double total = IntStream.of(members).mapToDouble(i -> means[i]).sum();
    if (total <= level) {
      return;
    }
    double finite = saturated[members[0]] ? level / 2 : total;
    for (int i : members) {
      means[i] *= Drift.SATURATED / total;
    }
    drift.close(means, peers[0]);
    IntToDoubleFunction work =
        i -> model.queue(i).service().is(0) ? 1 : 1 / model.queue(i).service().at(0);
    boolean grows =
        IntStream.of(members)
                .mapToDouble(i -> work.applyAsDouble(i) * (drift.of(i) + CRITICAL * turnover(i)))
                .sum()
            >= 0;
    for (int i : members) {
      saturated[i] = grows;
      means[i] *= grows ? 1 : finite / Drift.SATURATED;
    }
    drift.close(means, peers[0]);
  }

  private double turnover(int queue) {
    drift.flows(queue, flows);
    double sum = 0;
    for (double flow : flows) {
      sum += Math.abs(flow);
    }
    return sum;
  }
}
