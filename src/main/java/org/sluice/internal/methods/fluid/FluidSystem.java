package org.sluice.internal.methods.fluid;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.closure.Jacobian;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.model.Model;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.OdeSystem;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.observe.Recorder;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.ParallelLoop;

/** The fluid equations as a smooth system, and as the recorder reads them. */
class FluidSystem implements OdeSystem, Recorder.View {

  final Drift drift;
  final Model model;
  final ParallelLoop loops;
  Piece piece = Piece.BEFORE;
  private double[] loaded = new double[0];

  /** The queues on which the reported ones' flows depend; null if they are most of the network. */
  private final int @Nullable [] neighbourhood;

  private @Nullable Jacobian jacobian;
  private @Nullable ShiftedSolver solver;

  FluidSystem(Problem problem, ParallelLoop loops) {
    drift = new Drift(problem.compiled().fluidTerms());
    model = problem.model();
    this.loops = loops;
    neighbourhood =
        problem.detailed() && model.size() > Problem.MAX_DETAILED
            ? around(drift, problem.reported())
            : null;
  }

  private static int[] around(Drift drift, int[] reported) {
    TermTable table = drift.table();
    BitSet needed = new BitSet();
    for (int queue : reported) {
      needed.set(queue);
      for (int slot : table.slotsOf(queue)) {
        table.forEachFactor(
            slot, index -> needed.set(table.owner(index) < 0 ? queue : table.owner(index)));
      }
    }
    return needed.stream().flatMap(queue -> IntStream.of(drift.peers(queue))).distinct().toArray();
  }

  /** Integrates over one piece, telling the listener of each step. */
  void advance(
      Integrator integrator, double from, double to, double[] state, Step.Listener listener) {
    integrator.advance(this, from, to, state, listener);
  }

  /** The state in which the queues have these means. */
  double[] begin(double time, double[] means) {
    return means.clone();
  }

  final void enter(Piece next) {
    piece = next;
    drift.setTime(piece.clock(piece.within()), piece.within());
  }

  @Override
  public void derivative(double time, double[] state, double[] out) {
    if (piece.smooth()) {
      drift.setTime(time, piece.within());
    }
    drift.evaluate(state, out, loops);
  }

  @Override
  public final boolean autonomous() {
    return !piece.smooth();
  }

  final Jacobian jacobian() {
    if (jacobian == null) {
      jacobian = new Jacobian(drift);
    }
    return jacobian;
  }

  @Override
  public ShiftedSolver linearize(double time, double[] state) {
    drift.setTime(piece.clock(time), piece.within());
    SparseMatrix matrix = jacobian().at(state);
    if (solver == null) {
      solver = new ShiftedSolver(matrix, null);
    }
    return solver;
  }

  @Override
  public void load(Step step, double time) {
    loaded = loaded.length == 0 ? new double[step.start().length] : loaded;
    if (piece.smooth()) {
      drift.setTime(time, piece.within());
    }
    if (neighbourhood == null) {
      step.values(time, loaded);
      drift.close(loaded, loops);
    } else {
      for (int queue : neighbourhood) {
        loaded[queue] = step.curve(queue).at(time);
      }
      for (int queue : neighbourhood) {
        drift.close(loaded, queue);
      }
    }
  }

  /**
   * Loads the state by evaluating the whole derivative, for a system that solves for more than the
   * distributions.
   */
  final void loadByDerivative(Step step, double time) {
    double[] state = new double[step.start().length];
    step.values(time, state);
    derivative(time, state, new double[state.length]);
  }

  @Override
  public void flows(int queue, double[] out) {
    drift.flows(queue, out);
  }

  @Override
  public final LengthDistribution distribution(int queue) {
    return drift.distribution(queue);
  }

  @Override
  public final @Nullable LengthDistribution found(int queue) {
    return null;
  }

  @Override
  public final boolean meansOnly() {
    return true;
  }

  @Override
  public double leavingAlone(int queue) {
    return drift.plain(queue)
        ? drift.leaving(queue) / drift.families().smoothing(queue)
        : Double.NaN;
  }
}
