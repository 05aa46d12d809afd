package org.sluice.internal.methods.marginal;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.methods.ForwardEquations;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.methods.MethodFinding;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.numerics.Differences;
import org.sluice.internal.numerics.Generator;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Ceiling;
import org.sluice.internal.util.Memory;
import org.sluice.internal.util.Work;

/**
 * The forward equations of each queue, with the others replaced by their expected weights.
 *
 * <pre>dp_i(m)/dt = sum over the slots s of queue i of
 *              c_s(u) [ sum_n p_i(n) w_s(n) K_s(n, m)  -  p_i(m) w_s(m) ]
 *
 * p_i(n)    the probability that queue i has length n
 * w_s(n)    the weight of slot s at that length, and u_s = sum_n p_i(n) w_s(n)
 * K_s(n, m) the probability that it changes the length from n to m
 * c_s(u)    the rate at which the other queues set it off: see {@link TermTable}</pre>
 *
 * <p>It misses every correlation between queues. Its Jacobian is one band for each queue, plus the
 * thin coupling through u.
 */
final class MarginalSystem extends ForwardEquations {
  static final int MAX_STATES = (int) Ceiling.PROBABILITIES.most();

  private final TermTable table;
  private final int[] schedules;
  private final Windows windows;
  private final Phases[] phases;
  private final QueueChain[] chains;
  private final double[] values;
  private final double[] rates;
  private final boolean redraws;
  private final boolean linear;

  /** The piece whose schedules the values hold. */
  private @Nullable Piece read;

  private double[] loaded = new double[0];
  private int peakStates;
  private @Nullable Linearization linearization;

  MarginalSystem(Problem problem) {
    super(problem.model());
    table = problem.compiled().table();
    schedules = table.schedules();

    redraws = problem.compiled().uses(Feature.ADDER);
    linear = !redraws && table.largestLinkedPart() == 1;
    windows = new Windows(0.1 * problem.settings().tolerance().relative(), limits(REDRAW_LIMIT));
    phases = new Phases[model.size()];
    Arrays.setAll(phases, i -> phasesOf(problem, i));
    chains = new QueueChain[model.size()];
    values = new double[table.size()];
    rates = new double[table.size()];
  }

  private Phases phasesOf(Problem problem, int index) {
    Queue queue = problem.model().queue(index);
    Distribution distribution = queue.serviceTime();
    if (distribution == null) {
      return Phases.EXPONENTIAL;
    }
    double servers = Timeline.range(queue.servers(), problem.until()).high();
    Phases fit =
        Phases.fit(
            distribution.variability(),
            (int) (servers > 1 ? Math.min(servers, problem.forecast().get().tops()[index]) : 1));
    warnings.add(
        new MethodFinding.PhasesFitted(
            queue.name(), fit.count(), fit.variability, distribution.variability()));
    return fit;
  }

  /** Lays the chains out afresh, and returns an empty state for them. */
  private double[] lay(IntFunction<int[]> window) {
    int offset = 0;
    for (int i = 0; i < chains.length; i++) {
      int[] range = window.apply(i);
      if ((long) offset + range[1] - range[0] > MAX_STATES) {
        throw new Failure(new MethodFault.TooManyProbabilities(MethodId.MARGINAL, MAX_STATES));
      }
      chains[i] = new QueueChain(table, i, phases[i], range, offset, piece.within());
      offset += chains[i].size;
      Work.spend(chains[i].size * (phases[i].count() > 1 ? 15_000.0 : 400));
      Memory.require(350.0 * offset, Memory.Use.MARGINAL, offset);
    }
    peakStates = Math.max(peakStates, offset);
    linearization = null;
    return new double[offset];
  }

  private double[] relay(IntFunction<int[]> window, double[] oldState) {
    QueueChain[] old = chains.clone();
    double[] state = lay(window);
    for (int i = 0; i < chains.length; i++) {
      chains[i].takeOver(old[i], oldState, state);
    }
    return state;
  }

  @Override
  protected double[] begin(LengthDistribution[] distributions) {
    double[] state = lay(i -> windows.around(i, distributions[i]));
    for (int i = 0; i < distributions.length; i++) {
      chains[i].set(distributions[i], state);
    }
    return state;
  }

  @Override
  protected double[] enter(double[] state, boolean recounted) {
    int[][] needed = new int[chains.length][];
    Arrays.setAll(needed, i -> windows.around(i, chains[i].distribution(state)));
    boolean roomy =
        IntStream.range(0, chains.length)
            .anyMatch(i -> 2 * (needed[i][1] - needed[i][0]) < chains[i].high - chains[i].low);
    return recounted || roomy ? relay(i -> needed[i], state) : state;
  }

  @Override
  protected double @Nullable [] widen(Step step) {
    boolean tight = false;
    for (int i = 0; i < chains.length; i++) {
      boolean above = windows.pressesAbove(chains[i], step.end(), 1);
      if (above && chains[i].high == windows.limits()[i]) {
        warnings.add(
            new MethodFinding.RedrawsCutOff(
                MethodId.MARGINAL, chains[i].queue.name(), chains[i].high));
        above = false;
      }
      tight |= above || windows.pressesBelow(chains[i], step.end(), 1);
    }
    return tight ? relay(i -> windows.wider(i, chains[i], step), step.start()) : null;
  }

  @Override
  protected void load(double time, double[] state) {
    Work.spend(500.0 * chains.length + 14.0 * state.length);
    loaded = state;
    if (!piece.equals(read) || piece.smooth()) {
      table.readSchedules(schedules, piece.clock(time), piece.within(), values);
      read = piece;
    }
    for (QueueChain chain : chains) {
      for (QueueChain.Part part : chain.parts) {
        values[part.slot()] = part.kernel().certain() ? 1 : chain.dot(part.weights(), state);
      }
    }
    for (QueueChain chain : chains) {
      for (QueueChain.Part part : chain.parts) {
        rates[part.slot()] = table.rate(part.slot(), values);
      }
    }
  }

  @Override
  public void derivative(double time, double[] state, double[] out) {
    load(time, state);
    Arrays.fill(out, 0);
    for (QueueChain chain : chains) {
      chain.progress.addFlows(serviceRate(chain), state, out);
      for (QueueChain.Part part : chain.parts) {
        part.jumps().addFlows(rates[part.slot()], state, out);
        if (part.redraws().length > 0) {
          chain.redraw(part, rates[part.slot()], state, out);
        }
      }
    }
  }

  private static double serviceRate(QueueChain chain) {
    return chain.progress.size() == 0 ? 0 : chain.queue.service().at(0);
  }

  @Override
  public @Nullable Generator generator(double[] state) {
    if (!linear || piece.smooth()) {
      return null;
    }
    load(piece.within(), state);
    return new Generator(state.length, this::bands);
  }

  @Override
  public ShiftedSolver linearize(double time, double[] state) {
    load(time, state);
    if (redraws) {
      return new ShiftedSolver(
          new SparseMatrix(state.length, this::bands), Differences.of(this, time, state));
    }
    if (linearization == null) {
      linearization = new Linearization(state.length);
    }
    return linearization.at(state);
  }

  private void bands(SparseMatrix.Entries entries) {
    for (QueueChain chain : chains) {
      double service = serviceRate(chain);
      chain.progress.visit((to, from, weight) -> entries.addJump(from, to, service * weight));
      for (QueueChain.Part part : chain.parts) {
        double rate = rates[part.slot()];
        part.jumps().visit((to, from, weight) -> entries.addJump(from, to, rate * weight));
      }
    }
  }

  /** The bands precondition the solves, and the product adds how the rates move with the state. */
  private final class Linearization {
    final SparseMatrix matrix;
    final ShiftedSolver solver;
    final double[] base;
    final double[] baseValues = new double[values.length];
    final double[] moves = new double[values.length];

    Linearization(int size) {
      matrix = new SparseMatrix(size, MarginalSystem.this::bands);
      solver = new ShiftedSolver(matrix, chains.length == 1 ? null : this::times);
      base = new double[size];
    }

    ShiftedSolver at(double[] state) {
      matrix.refill(MarginalSystem.this::bands);
      System.arraycopy(state, 0, base, 0, state.length);
      System.arraycopy(values, 0, baseValues, 0, values.length);
      return solver;
    }

    void times(double[] vector, double[] out) {
      matrix.times(vector, out);
      for (QueueChain chain : chains) {
        for (QueueChain.Part part : chain.parts) {
          moves[part.slot()] = part.kernel().certain() ? 0 : chain.dot(part.weights(), vector);
        }
      }
      for (QueueChain chain : chains) {
        for (QueueChain.Part part : chain.parts) {
          double move = table.rateChange(part.slot(), baseValues, moves);
          if (move != 0) {
            part.jumps().addFlows(move, base, out);
          }
        }
      }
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
  public LengthDistribution found(int queue) {
    QueueChain chain = chains[queue];
    double[] found = new double[chain.high - chain.low + 1];
    for (QueueChain.Part part : chain.parts) {
      for (int n = chain.low; part.kernel().joins() && n <= chain.high; n++) {
        part.kernel()
            .findings(
                chain.queue,
                n,
                rates[part.slot()] * chain.weightAt(n, part, loaded),
                chain.low,
                found);
      }
    }
    return LengthDistribution.of(chain.low, found);
  }

  @Override
  public void flows(int queue, double[] out) {
    Arrays.fill(out, 0);
    QueueChain chain = chains[queue];
    for (QueueChain.Part part : chain.parts) {
      double drawn =
          part.redraws().length == 0 ? 0 : chain.redraw(part, 0, loaded, new double[loaded.length]);
      part.kernel()
          .count(
              rates[part.slot()] * values[part.slot()],
              rates[part.slot()] * (chain.dot(part.changes(), loaded) + drawn),
              out);
    }
  }

  @Override
  protected Map<String, Object> facts(double[] state) {
    return Map.of("states", peakStates);
  }

  @Override
  protected double[] restart(int queue, LengthDistribution distribution, double[] oldState) {
    double[] state =
        relay(
            i ->
                i == queue
                    ? windows.around(i, distribution)
                    : new int[] {chains[i].low, chains[i].high},
            oldState);
    chains[queue].set(distribution, state);
    return state;
  }
}
