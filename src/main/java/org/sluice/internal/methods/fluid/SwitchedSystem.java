package org.sluice.internal.methods.fluid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.methods.DifferenceJacobian;
import org.sluice.internal.methods.Differences;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.methods.holding.Holds;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.observe.waits.Standing;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;

/**
 * The fluid equations with deadlines, deterministic fluids, observing dispatchers and held
 * customers: smooth within a mode, and integrated from one located switch to the next (the method
 * of steps).
 *
 * <p>Switches are found on each step's dense output, not by Hipparchus's event search, which hangs
 * on a function that starts at zero and stays there. Each has a little hysteresis, so none
 * chatters.
 */
class SwitchedSystem extends FluidSystem {

  /** How far the splits and fractions may still move; after many sweeps, the looser one. */
  private static final double SETTLED = 1e-14;

  private static final double NEARLY_SETTLED = 1e-11;

  /** A mode that lasts less than this share of the time so far has made no progress. */
  private static final double STALLED = 1e-11;

  /** How far past a switch the state goes, in customers and as a share of the longest queue. */
  private static final double HYSTERESIS = 1e-9;

  private static final double RELATIVE_HYSTERESIS = 1e-11;

  private static final int PROBES = 6;
  private static final int MAX_SWEEPS = 100_000;

  final List<Lateness> deadlines = new ArrayList<>();
  private final Map<Integer, Barrier> barriers = new LinkedHashMap<>();
  private final List<Sliding> dispatchers = new ArrayList<>();
  private final double[] flows = new double[Flow.COUNT];
  private final @Nullable Holds holds;
  private final DifferenceJacobian differences = new DifferenceJacobian(this);
  private double[] evaluated = {};
  private double tolerance;

  /** The solver's tolerance, and how much of it a dispatcher's boundary is widened by. */
  private final Tolerance solverTolerance;

  private double leeway;
  private double steepest;
  private double reached;

  SwitchedSystem(Problem problem) {
    super(problem, ParallelLoop.ALONE);
    solverTolerance = problem.settings().tolerance();
    for (int i = 0; i < model.size(); i++) {
      if (model.queue(i).hasDeadline()) {
        deadlines.add(new Lateness(drift.table(), i, model.size() + deadlines.size()));
      }
      if (model.queue(i).sharp()) {
        barriers.put(i, new Barrier(drift, i));
      }
    }
    for (int d = 0; d < model.dispatchers().size(); d++) {
      if (model.dispatchers().get(d).observes()) {
        dispatchers.add(Sliding.of(drift, d, barriers));
      }
    }
    holds =
        problem.compiled().holds()
            ? new Holds(drift, model.size() + deadlines.size(), problem.extras().isEmpty())
            : null;
  }

  @Override
  double[] begin(double time, double[] means) {
    double[] state =
        Arrays.copyOf(means, holds == null ? means.length + deadlines.size() : holds.width());
    if (holds != null) {
      holds.begin(state);
    }
    deadlines.forEach(deadline -> deadline.begin(time, state));
    return state;
  }

  @Override
  public void derivative(double time, double[] state, double[] out) {
    if (piece.smooth()) {
      drift.setTime(time, piece.within());
    }
    drift.close(state, loops);
    if (holds != null) {
      evaluated = state;
      holds.setTime(piece.clock(time), piece.within());
      holds.read(state);
    }
    for (int sweep = 0; ; sweep++) {
      double moved = holds == null ? 0 : holds.relax(state);
      for (Sliding dispatcher : dispatchers) {
        moved += dispatcher.relax(state);
      }
      for (Barrier barrier : barriers.values()) {
        moved += barrier.relax(state);
      }
      if (moved < (sweep < 100 ? SETTLED : NEARLY_SETTLED)) {
        break;
      }
      if (sweep == MAX_SWEEPS) {
        throw new Failure(new MethodFault.EndlessSwitching(time));
      }
    }
    drift.write(out, loops);
    if (holds != null) {
      holds.write(state, out);
    }
    for (Barrier barrier : barriers.values()) {
      out[barrier.queue] = barrier.holds() ? 0 : out[barrier.queue];
    }
    for (Lateness deadline : deadlines) {
      drift.flows(deadline.queue, flows);
      out[deadline.component] = flows[Flow.ARRIVALS.index()] - flows[Flow.LOSS.index()];
    }
  }

  @Override
  public ShiftedSolver linearize(double time, double[] state) {
    // An explicit step keeps a tie exactly. An implicit one keeps it only to its tolerance.
    leeway = solverTolerance.at(Arrays.stream(state, 0, model.size()).max().orElseThrow());
    if (dense() && differences.affordable(state.length)) {
      return new ShiftedSolver(differences.at(time, state), null);
    }
    derivative(time, state, new double[state.length]);
    return new ShiftedSolver(
        new SparseMatrix(state.length, jacobian().entries(state)),
        Differences.of(this, time, state));
  }

  @Override
  public void flows(int queue, double[] out) {
    super.flows(queue, out);
    dispatchers.forEach(dispatcher -> dispatcher.correct(queue, out));
  }

  @Override
  public Standing standing(int queue) {
    return Objects.requireNonNull(holds).standing(queue, evaluated);
  }

  @Override
  public void load(Step step, double time) {
    loadByDerivative(step, time);
  }

  @Override
  void advance(
      Integrator integrator, double from, double to, double[] state, Step.Listener listener) {
    reached = from;
    if (holds != null) {
      holds.setTime(piece.clock(from), piece.within());
      holds.recount(state);
    }
    for (int stalls = 0; reached < to; ) {
      double start = reached;
      resume(start, state);
      classify(state);
      integrator.advance(this, start, to, state, step -> watch(step, to, state, listener));
      stalls = reached - start < STALLED * Math.abs(reached) ? stalls + 1 : 0;
      if (stalls > 10_000) {
        throw new Failure(new MethodFault.EndlessSwitching(reached));
      }
    }
  }

  /** Whether the equations tie queues in ways that the drift's own Jacobian does not know. */
  boolean dense() {
    return holds != null;
  }

  /** Does what is due as the integration starts or goes on at this time. */
  void resume(double time, double[] state) {}

  /**
   * The first time in a step, and before the end of its piece, at which the equations change; or
   * NaN.
   */
  double interruption(Step step, double end) {
    return Double.NaN;
  }

  /** Is told of each part of the solution. */
  void accepted(Step step) {}

  private void classify(double[] state) {
    double longest = 1;
    for (int i = 0; i < model.size(); i++) {
      longest = Math.max(longest, state[i]);
    }
    tolerance = HYSTERESIS + RELATIVE_HYSTERESIS * longest + 16 * Math.ulp(reached) * steepest;
    barriers.values().forEach(barrier -> barrier.classify(state, tolerance));
    dispatchers.forEach(dispatcher -> dispatcher.classify(state, tolerance + leeway));
    deadlines.forEach(deadline -> deadline.classify(reached, state, tolerance, drift));
  }

  /** Passes on the step as far as the mode holds, and says whether it held throughout. */
  private boolean watch(Step whole, double end, double[] state, Step.Listener listener) {
    steepest = 0;
    for (int i = 0; i < state.length; i++) {
      steepest =
          Math.max(
              steepest,
              Math.max(Math.abs(whole.startDerivative()[i]), Math.abs(whole.endDerivative()[i])));
    }
    deadlines.forEach(deadline -> deadline.remember(whole));
    double change =
        deadlines.isEmpty() && barriers.isEmpty() && dispatchers.isEmpty()
            ? Double.NaN
            : firstSwitch(whole);
    Step step = Double.isNaN(change) ? whole : whole.cut(change);
    double interrupted = interruption(step, end);
    step = interrupted < step.to() ? step.cut(interrupted) : step;
    reached = step.to();
    accepted(step);
    listener.accept(step);
    if (Double.isNaN(change) && Double.isNaN(interrupted)) {
      return true;
    }
    System.arraycopy(step.end(), 0, state, 0, state.length);
    return false;
  }

  /** The first time in the step at which the mode no longer holds, to the last bit; or NaN. */
  private double firstSwitch(Step step) {
    Doubles probes = new Doubles();
    for (int k = 0; k < PROBES; k++) {
      probes.add(Math.max(step.from(), step.to() - step.span() * k / PROBES));
    }
    deadlines.forEach(deadline -> deadline.bends(step, probes));
    double[] state = new double[step.start().length];
    double good = step.from();
    for (double probe : probes.sortedDistinct()) {
      if (probe > good && !holds(step, probe, state)) {
        double bad = probe;
        for (double middle = (good + bad) / 2;
            middle > good && middle < bad;
            middle = (good + bad) / 2) {
          if (holds(step, middle, state)) {
            good = middle;
          } else {
            bad = middle;
          }
        }
        return bad;
      }
      good = probe;
    }
    return Double.NaN;
  }

  private boolean holds(Step step, double time, double[] state) {
    step.values(time, state);
    double margin = 0;
    for (Barrier barrier : barriers.values()) {
      margin = Math.min(margin, barrier.margin(state, tolerance));
    }
    for (Sliding dispatcher : dispatchers) {
      margin = Math.min(margin, dispatcher.margin(state, tolerance + leeway));
    }
    for (Lateness deadline : deadlines) {
      margin = Math.min(margin, deadline.margin(time, state));
    }
    return margin >= 0;
  }
}
