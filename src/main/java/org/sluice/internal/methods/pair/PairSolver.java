package org.sluice.internal.methods.pair;

import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.ForwardEquations;
import org.sluice.internal.methods.ForwardRun;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Support;
import org.sluice.internal.util.Memory;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/** Keeps the joint distribution of each linked pair of queues. Exact for two queues. */
public final class PairSolver implements Solver {
  private static final double SECONDS_A_STATE = 3e-9;

  /** The work counted is usually this many times the least, by which a run is refused. */
  private static final double USUALLY = 2.5;

  private static final Support SUPPORT = Branches.UNGATED;

  private static final double MAX_STATES = 1e7;

  @Override
  public Support support() {
    return SUPPORT;
  }

  @Override
  public boolean exact(Compiled compiled) {
    return compiled.table().largestLinkedPart() <= 2;
  }

  @Override
  public Optional<Fault> obstacle(Problem problem) {
    int[] tops = problem.forecast().get().tops();
    return Links.of(problem.compiled()).states(i -> tops[i]) > MAX_STATES / 2
        ? Optional.of(new MethodFault.TooManyProbabilities(MethodId.PAIR, MAX_STATES))
        : ForwardRun.tooSlow(MethodId.PAIR, leastCost(problem));
  }

  @Override
  public double cost(Problem problem) {
    return USUALLY * leastCost(problem);
  }

  private static double leastCost(Problem problem) {
    Problem.Forecast forecast = problem.forecast().get();
    Links links = Links.of(problem.compiled());
    double[] rates = forecast.rates();
    double fastest =
        links.pairs().stream()
            .mapToDouble(pair -> rates[pair[1]] + (pair[0] == Links.NOBODY ? 0 : rates[pair[0]]))
            .max()
            .orElseThrow();
    return SECONDS_A_STATE
        * (links.states(i -> forecast.tops()[i]) + 300.0 * links.pairs().size())
        * ForwardRun.evaluations(problem, 0.7 * fastest);
  }

  @Override
  public Trajectory solve(Problem problem) {
    ForwardRun.tooSlow(MethodId.PAIR, leastCost(problem))
        .ifPresent(
            fault -> {
              throw new Failure(fault);
            });

    Links links = Links.of(problem.compiled()).longerSecond(problem.forecast().get().tops());
    return ForwardRun.solve(
        problem, loops -> new Pairs(problem, links, loops), exact(problem.compiled()));
  }

  private static final class Pairs extends ForwardEquations {
    final Links links;
    final ParallelLoop loops;
    final double threshold;
    PairLayout layout;

    Pairs(Problem problem, Links links, ParallelLoop loops) {
      super(problem.model());
      this.loops = loops;
      this.links = links;
      threshold = problem.settings().tolerance().relative();
      layout = new PairLayout(model, links, new int[model.size()], 0);
    }

    double[] lay(IntUnaryOperator top) {
      int[] tops =
          IntStream.range(0, model.size())
              .map(i -> Math.min(top.applyAsInt(i), model.queue(i).capacity()))
              .toArray();
      double states = links.states(i -> tops[i]);
      if (states > MAX_STATES) {
        throw new Failure(new MethodFault.TooManyProbabilities(MethodId.PAIR, MAX_STATES));
      }
      Memory.require(200 * states, Memory.Use.PAIR, states);
      layout = new PairLayout(model, links, tops, piece.within());
      return new double[layout.size];
    }

    double[] relay(IntUnaryOperator top, double[] oldState) {
      Grid[] old = layout.grids;
      double[] state = lay(top);
      for (int p = 0; p < old.length; p++) {
        for (int n = 0; n < old[p].rows(); n++) {
          System.arraycopy(
              oldState,
              old[p].offset() + n * old[p].columns(),
              state,
              layout.grids[p].offset() + n * layout.grids[p].columns(),
              old[p].columns());
        }
      }
      return state;
    }

    @Override
    protected double[] begin(LengthDistribution[] distributions) {
      double[] state = lay(i -> distributions[i].reach(threshold / 10) + 6);
      for (int p = 0; p < layout.grids.length; p++) {
        Grid grid = layout.grids[p];
        int[] pair = links.pairs().get(p);
        for (int n = 0; n < grid.rows(); n++) {
          double row =
              pair[0] == Links.NOBODY ? 1 : distributions[pair[0]].cutAt(n, grid.rows() - 1);
          for (int m = 0; m < grid.columns(); m++) {
            state[grid.offset() + n * grid.columns() + m] =
                row * distributions[pair[1]].cutAt(m, grid.columns() - 1);
          }
        }
      }
      return state;
    }

    @Override
    protected double[] enter(double[] state, boolean recounted) {
      int[] tops = layout.tops;
      return recounted ? relay(i -> tops[i], state) : state;
    }

    @Override
    protected double @Nullable [] widen(Step step) {
      int[] tops = layout.tops;
      int[] wider = tops.clone();
      boolean tight = false;
      for (int i = 0; i < tops.length; i++) {
        double edge = layout.bounded(i) ? 0 : layout.edge(i, step.end());
        tight |= edge > threshold;
        wider[i] += edge > threshold / 3 ? 4 + tops[i] / 8 : 0;
      }
      return tight ? relay(i -> wider[i], step.start()) : null;
    }

    @Override
    public void derivative(double time, double[] state, double[] out) {
      layout.read(state, loops);
      layout.load(piece.clock(time), piece.within());
      Work.spend(6.0 * layout.size);
      loops.each(layout.grids.length, layout.size, p -> layout.derive(p, state, out));
    }

    @Override
    public boolean diffusive() {
      return true;
    }

    @Override
    protected double[] summary(double[] state) {
      layout.read(state, loops);
      return layout.summary();
    }

    @Override
    protected double[] means(double[] summary) {
      layout.recall(summary);
      return layout.means();
    }

    @Override
    protected void load(double time, double[] summary) {
      layout.recall(summary);
      layout.load(piece.clock(time), piece.within());
    }

    @Override
    public LengthDistribution distribution(int queue) {
      return layout.distribution(queue);
    }

    @Override
    public LengthDistribution found(int queue) {
      return layout.found(queue);
    }

    @Override
    public void flows(int queue, double[] out) {
      layout.flows(queue, out);
    }

    @Override
    protected Map<String, Object> facts(double[] state) {
      return Map.of("states", state.length);
    }
  }
}
