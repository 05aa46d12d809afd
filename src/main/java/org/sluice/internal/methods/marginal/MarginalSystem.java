package org.sluice.internal.methods.marginal;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.methods.ForwardEquations;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.methods.MethodFinding;
import org.sluice.internal.methods.moments.Count;
import org.sluice.internal.methods.moments.MomentEquations;
import org.sluice.internal.methods.moments.Tabulation;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.numerics.CircuitJacobian;
import org.sluice.internal.numerics.Differences;
import org.sluice.internal.numerics.Generator;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.numerics.linear.StageSolver;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Ceiling;
import org.sluice.internal.util.Memory;
import org.sluice.internal.util.Work;

/**
 * The forward equations of each queue, tied to the others by the covariances.
 *
 * <pre>
 * dp_i(m)/dt = sum over the slots s of queue i of  sum_n p_i(n) r_s(n) K_s(n, m)  -  p_i(m) r_s(m)
 *
 * r_s(n)    = w_s(n) (c_s + Cov(c_s, n) (n - mean) / variance), levelled off in the tails
 * w_s(n)    the weight of slot s at length n
 * K_s(n, m) the probability that it changes the length from n to m
 * c_s       the rate at which the other queues set it off</pre>
 *
 * <p>The {@link MomentEquations} give c and the covariances, from these distributions. Their state
 * follows the probabilities. Queues that nothing ties together need none of it, and are exact.
 */
final class MarginalSystem extends ForwardEquations {
  static final int MAX_STATES = (int) Ceiling.PROBABILITIES.most();

  /**
   * The covariances are stored in these units, so that one absolute tolerance suits them and the
   * probabilities.
   */
  private static final double UNIT = 100;

  /** A mesh is made afresh when its gaps should change by this factor. */
  private static final double OUTGROWN = 2;

  private final MomentEquations equations;
  private final Circuit circuit;
  private final Windows windows;
  private final QueueChain[] chains;
  private final boolean linear;
  private final boolean thinned;
  private final boolean looksAhead;
  private final double[] moments;

  /** Where the moments begin in the state, and each queue's deviation when its mesh was made. */
  private int probabilities;

  private final double[] deviations;

  /** The piece whose rates the chains hold, if those are all that changes. */
  private @Nullable Piece read;

  private double[] loaded = {};
  private int peakStates;
  private @Nullable CircuitJacobian jacobian;
  private @Nullable SparseMatrix matrix;

  /**
   * {@code linear} says that nothing ties the queues together. {@code sliver} is the probability
   * that a window may miss.
   */
  MarginalSystem(Problem problem, boolean linear, double sliver) {
    super(problem.model());
    this.linear = linear;
    chains = new QueueChain[model.size()];
    deviations = new double[chains.length];
    thinned = !linear && !problem.compiled().uses(Feature.ADDER);
    windows = new Windows(sliver, limits(REDRAW_LIMIT));
    equations = new MomentEquations(problem, queue -> (none, out) -> expect(queue, out));
    equations.finish();
    circuit = equations.circuit;
    looksAhead = equations.looksAhead();
    moments = new double[circuit.size()];
  }

  private void expect(int queue, double[] out) {
    if (!linear) {
      Arrays.fill(out, 0);
      chains[queue].tabulation.add(1, loaded, chains[queue].offset, chains[queue].mean, out);
      Tabulation.regress(out, 1e-6);
    }
  }

  /** Lays the chains out afresh, and returns an empty state for them. */
  private double[] lay(IntFunction<int[]> window) {
    equations.setTime(piece.within(), piece);
    int offset = 0;
    for (int i = 0; i < chains.length; i++) {
      int[] range = window.apply(i);
      if (!thinned && (long) offset + range[1] - range[0] > MAX_STATES) {
        throw new Failure(new MethodFault.TooManyProbabilities(MethodId.MARGINAL, MAX_STATES));
      }
      Count count = equations.count(i);
      count.refresh();
      // The chance of being late rises smoothly, over the square root of the length.
      double late = model.queue(i).lateFrom(piece.within());
      int[] bends =
          IntStream.of(count.bends())
              .filter(bend -> Math.abs(bend - late) > 5 * Math.sqrt(late) || late < 100)
              .toArray();
      Mesh mesh =
          new Mesh(
              range[0],
              range[1],
              thinned ? deviations[i] : 0,
              bends,
              Math.max(count.servers() % Queue.UNLIMITED, 1.3 * late));
      chains[i] = new QueueChain(model.queue(i), count, equations.slots(i), mesh, offset);
      offset += chains[i].size;
      Work.spend(chains[i].size * (mesh.coarsest > 1 ? 3000.0 : 400));
      Memory.require(350.0 * offset, Memory.Use.MARGINAL, offset);
    }
    probabilities = offset;
    peakStates = Math.max(peakStates, offset);
    matrix = null;
    read = null;
    return new double[offset + (linear ? 0 : moments.length)];
  }

  private double[] relay(IntFunction<int[]> window, double[] oldState) {
    QueueChain[] old = chains.clone();
    int oldProbabilities = probabilities;
    Arrays.setAll(deviations, i -> deviation(i, oldState));
    double[] state = lay(window);
    for (int i = 0; i < chains.length; i++) {
      chains[i].takeOver(old[i], oldState, state);
    }
    System.arraycopy(
        oldState, oldProbabilities, state, probabilities, state.length - probabilities);
    return state;
  }

  private double deviation(int queue, double[] state) {
    chains[queue].measure(state);
    return Math.sqrt(Math.max(0, chains[queue].variance));
  }

  @Override
  protected double[] begin(LengthDistribution[] distributions) {
    Arrays.setAll(deviations, i -> Math.sqrt(distributions[i].variance()));
    double[] state = lay(i -> windows.around(i, distributions[i]));
    for (int i = 0; i < distributions.length; i++) {
      set(i, distributions[i], state);
    }
    return state;
  }

  private void set(int queue, LengthDistribution distribution, double[] state) {
    chains[queue].set(distribution, state);
    if (!linear) {
      equations.reset(queue, distribution.variance() / UNIT, state, probabilities);
    }
  }

  @Override
  protected double[] restart(int queue, LengthDistribution distribution, double[] oldState) {
    Arrays.fill(oldState, chains[queue].offset, chains[queue].offset + chains[queue].size, 0);
    oldState[chains[queue].offset] = 1;
    double[] state =
        relay(
            i ->
                i == queue
                    ? windows.around(i, distribution)
                    : new int[] {chains[i].mesh.low(), chains[i].mesh.high()},
            oldState);
    set(queue, distribution, state);
    return state;
  }

  @Override
  protected double[] enter(double[] state, boolean recounted) {
    int[][] needed = new int[chains.length][];
    Arrays.setAll(needed, i -> windows.around(i, chains[i].distribution(state)));
    boolean roomy =
        IntStream.range(0, chains.length)
            .anyMatch(
                i ->
                    2 * (needed[i][1] - needed[i][0])
                        < chains[i].mesh.high() - chains[i].mesh.low());
    return (recounted && thinned) || roomy ? relay(i -> needed[i], state) : state;
  }

  @Override
  protected double @Nullable [] widen(Step step) {
    boolean tight = false;
    for (int i = 0; i < chains.length; i++) {
      boolean above = windows.pressesAbove(chains[i], step.end(), 1);
      if (above && chains[i].mesh.high() == windows.limits()[i]) {
        warnings.add(
            new MethodFinding.RedrawsCutOff(
                MethodId.MARGINAL, chains[i].queue.name(), chains[i].mesh.high()));
        above = false;
      }
      tight |=
          above
              || windows.pressesBelow(chains[i], step.end(), 1)
              || (thinned && outgrown(i, step.start()));
    }
    return tight ? relay(i -> windows.wider(i, chains[i], step), step.start()) : null;
  }

  private boolean outgrown(int queue, double[] state) {
    double now = deviation(queue, state);
    return (now > OUTGROWN * deviations[queue] && now > 4 * Mesh.PER_DEVIATION)
        || (OUTGROWN * now < deviations[queue]
            && OUTGROWN * now < Mesh.PER_DEVIATION * chains[queue].mesh.coarsest
            && chains[queue].mesh.coarsest > 1);
  }

  @Override
  protected void load(double time, double[] state) {
    loaded = state;
    Work.spend(500.0 * chains.length + (linear ? 14.0 : 25) * state.length);
    if (linear && piece.equals(read) && !piece.smooth()) {
      return;
    }
    read = piece;
    equations.setTime(time, piece);
    for (int i = 0; i < chains.length; i++) {
      equations.count(i).refresh();
      chains[i].retime();
      if (!linear) {
        chains[i].measure(state);
        equations.setMean(i, chains[i].mean);
      }
    }
    for (int k = probabilities; k < state.length; k++) {
      moments[k - probabilities] = UNIT * state[k];
    }
    circuit.evaluate(moments, true);
    for (int i = 0; i < chains.length; i++) {
      if (linear) {
        Stream.of(chains[i].parts).forEach(part -> part.scale(part.slot.rate()));
      } else {
        chains[i].condition(state, equations.variance(i));
      }
    }
  }

  @Override
  public void derivative(double time, double[] state, double[] out) {
    load(time, state);
    for (QueueChain chain : chains) {
      chain.addFlows(state, out);
    }
    for (int k = probabilities; k < state.length; k++) {
      out[k] = circuit.derivative(k - probabilities) / UNIT;
    }
  }

  @Override
  public boolean autonomous() {
    return super.autonomous() && !looksAhead;
  }

  @Override
  public boolean rounded() {
    return !linear;
  }

  @Override
  public @Nullable Generator generator(double[] state) {
    if (!linear || piece.smooth()) {
      return null;
    }
    load(piece.within(), state);
    return new Generator(state.length, this::blocks);
  }

  /** A band for each queue, and the moments' own block, precondition the solves. */
  @Override
  public StageSolver linearize(double time, double[] state) {
    load(time, state);
    if (!linear) {
      jacobian = jacobian == null ? new CircuitJacobian(circuit) : jacobian;
      jacobian.update();
    }
    if (matrix == null) {
      matrix = new SparseMatrix(state.length, this::blocks);
    } else {
      matrix.refill(this::blocks);
    }
    return new ShiftedSolver(matrix, linear ? null : Differences.of(this, time, state));
  }

  private void blocks(SparseMatrix.Entries entries) {
    for (QueueChain chain : chains) {
      chain.visit(entries);
    }
    if (jacobian != null) {
      jacobian.visit(
          (row, column, value) -> entries.add(probabilities + row, probabilities + column, value));
    }
  }

  @Override
  protected void prepare(Integrator integrator) {
    if (!linear) {
      integrator.expectStiffness();
    }
  }

  @Override
  protected double[] means(double[] state) {
    double[] means = new double[chains.length];
    Arrays.setAll(means, i -> chains[i].mean(state));
    return means;
  }

  @Override
  public LengthDistribution distribution(int queue) {
    return chains[queue].distribution(loaded);
  }

  @Override
  public double variance(int queue, LengthDistribution distribution) {
    chains[queue].measure(loaded);
    return chains[queue].variance;
  }

  @Override
  public LengthDistribution found(int queue) {
    QueueChain chain = chains[queue];
    LengthDistribution distribution = distribution(queue);
    double[] found = new double[chain.size];
    for (QueueChain.Part part : chain.parts) {
      for (int k = 0; part.slot.kernel.joins() && k < found.length; k++) {
        double rate = part.rates[k] * distribution.mass(k);
        int middle = (distribution.edge(k) + distribution.edge(k + 1) - 1) / 2;
        part.slot.kernel.findings(
            chain.queue, middle, others -> found[distribution.cellOf(others)] += rate);
      }
    }
    return distribution.with(found);
  }

  @Override
  public void flows(int queue, double[] out) {
    chains[queue].flows(loaded, out);
  }

  @Override
  protected Map<String, Object> facts(double[] state) {
    return Map.of("states", peakStates);
  }
}
