package org.sluice.internal.steady;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.error.SolverException;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.closure.Jacobian;
import org.sluice.internal.event.Flow;
import org.sluice.internal.linear.ShiftedSolver;
import org.sluice.internal.linear.SparseMatrix;
import org.sluice.internal.model.Model;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Team;
import org.sluice.internal.util.Words;

/**
 * Newton's method, safeguarded by pseudo-transient continuation (Kelley and Keyes 1998).
 *
 * <p>Each step solves {@code (I / h - J) dx = drift}. With a small h that follows the trajectory
 * from the initial state, and with a large one it is Newton's step. It keeps whatever the network
 * conserves, and it finds which queues saturate.
 */
final class Continuation {
  private static final int MOST_STEPS = 3000;

  private final Drift drift;
  private final Model model;
  private final double[] means;
  private final double[] slopes;
  private final boolean[] saturated;
  private final double large;
  private final double[] flows = new double[Flow.COUNT];

  Continuation(Drift drift) {
    this.drift = drift;
    model = drift.coupling().model();
    means = model.initial();
    slopes = new double[means.length];
    saturated = new boolean[means.length];
    large = 1e4 * (1 + Math.min(Doubles.sum(means), 1e7));
  }

  Equilibrium solve() {
    Jacobian jacobian = new Jacobian(drift);
    SparseMatrix matrix = jacobian.at(means);
    ShiftedSolver solver = new ShiftedSolver(matrix, null);
    double fastest =
        IntStream.range(0, means.length)
            .mapToDouble(i -> Math.abs(matrix.diagonal(i)))
            .max()
            .orElse(0);
    drift.evaluate(means, slopes, Team.ALONE);
    fastest = Math.max(fastest, DoubleStream.of(slopes).map(Math::abs).max().orElse(0));
    double span = 0.5 / Math.max(fastest, 1e-100);
    Doubles history = new Doubles();
    double residual = residual(fastest);
    for (int stalled = 0; residual > 1e-15 && stalled < 3; ) {
      if (history.size() == MOST_STEPS) {
        throw stuck(residual);
      }
      jacobian.at(means);
      for (int attempt = 0; !step(solver, span); attempt++) {
        span /= 4;
        if (attempt == 200) {
          throw stuck(residual);
        }
      }
      span = Math.min(3 * span, 1e30 / fastest);
      double before = residual;
      residual = residual(fastest);
      stalled = residual < 1e-9 && residual > 0.7 * before ? stalled + 1 : 0;
      history.add(residual);
    }
    for (int i = 0; i < means.length; i++) {
      boolean runaway = saturated[i] && means[i] > 1e6;
      means[i] =
          means[i] < 1e-14
              ? 0
              : runaway
                  ? means[i] * (drift.peers(i).length > 1 ? 1e6 : 1)
                  : Math.min(means[i], model.queue(i).capacity());
    }
    return new Equilibrium(means, "newton", history.toArray());
  }

  private static SolverException stuck(double residual) {
    return new SolverException(
        "the steady-state equations did not converge (residual "
            + Words.number(residual, 2)
            + "); the network may oscillate or sit on the edge of stability: `run` with --until"
            + " shows what it does");
  }

  /** Takes the step unless it leaves the states or its linear model was far off. */
  private boolean step(ShiftedSolver solver, double span) {
    solver.factor(1 / span);
    double[] step = new double[means.length];
    if (!solver.solve(slopes, step, 1e-9)) {
      return false;
    }
    double[] next = means.clone();
    for (int i = 0; i < next.length; i++) {
      next[i] += saturated[i] ? 0 : step[i];
      double room = model.queue(i).bounded() ? model.queue(i).capacity() : Double.MAX_VALUE;
      if (!(next[i] > -slack(means[i]) && next[i] < room + slack(room - means[i]))) {
        return false;
      }
    }
    double[] defect = new double[means.length];
    drift.evaluate(next, defect, Team.ALONE);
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
    System.arraycopy(next, 0, means, 0, next.length);
    return true;
  }

  private static double slack(double distance) {
    return Math.min(0.05, Math.max(0.1 * distance, -distance)) + 1e-6;
  }

  /** Updates which queues saturate and the drift of the others, and returns its relative size. */
  private double residual(double fastest) {
    drift.close(means, Team.ALONE);
    for (int i = 0; i < means.length; i++) {
      int[] peers = drift.peers(i);
      if (peers.length > 1) {
        saturated[i] = IntStream.of(peers).mapToDouble(peer -> means[peer]).sum() > 1e14;
      } else if (means[i] > large && !model.queue(i).bounded()) {
        double finite = saturated[i] ? large / 2 : means[i];
        means[i] = Drift.SATURATED;
        drift.close(means, i);
        saturated[i] = drift.of(i) >= -1e-13 * turnover(i);
        means[i] = saturated[i] ? Drift.SATURATED : finite;
        drift.close(means, i);
      }
    }
    drift.write(slopes, Team.ALONE);
    double worst = 0;
    for (int i = 0; i < means.length; i++) {
      slopes[i] = saturated[i] ? 0 : slopes[i];
      worst = Math.max(worst, Math.abs(slopes[i]) / (turnover(i) + 1e-9 * fastest + 1e-300));
    }
    return worst;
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
