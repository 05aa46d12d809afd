package org.sluice.internal.methods.exact;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.methods.ForwardEquations;
import org.sluice.internal.methods.MethodFault.ChainTooLarge;
import org.sluice.internal.methods.MethodFinding;
import org.sluice.internal.numerics.Differences;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.observe.Deadlocks;
import org.sluice.internal.observe.waits.WaitingLine;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Claim;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * The Kolmogorov forward equations.
 *
 * <pre>dp(y)/dt = sum_x p(x) q(x, y)  -  p(y) sum_z q(y, z)
 *
 * p(x)     the probability of the vector of lengths x
 * q(x, y)  the sum over events of rate(t) * intensity(x) * P(its action leads from x to y)</pre>
 *
 * <p>The state is one sink for each queue, which takes the jumps past its top, and then p.
 *
 * <p>The k-th widening of a queue leaves it {@code 1 / ((k + 1) (k + 2))} of its share of the
 * tolerance to lose. Those sum to 1, so all that is lost stays below the tolerance.
 */
final class ChainSystem extends ForwardEquations {
  static final int MAX_STATES = 2_000_000;
  private static final int MAX_IMPLICIT = 200_000;
  private static final int LISTED_REDRAWS = 300;

  private final NetworkProcess process;

  private final int queues;
  private final double tolerance;
  private final int[] tops;
  private final int[] limits;
  private final int[] widenings;
  private final double[] lostBefore;

  private final Deadlocks deadlocks;
  private double deadlocked;

  private Chain chain;

  /** The jumps, in bare arrays for the derivative. */
  private int[] start = new int[0];

  private int[] target = new int[0];
  private int[] factor = new int[0];
  private double[] weight = new double[0];
  private double[] factors = new double[0];
  private double[] loaded = new double[0];
  private double[] flows = {};

  /** As the targets of {@link Chain#finds}; empty until it is asked for. */
  private double[] found = {};

  private @Nullable SparseMatrix matrix;

  ChainSystem(Problem problem) {
    super(problem.model());
    process = problem.compiled().process();
    queues = model.size();
    tolerance = problem.settings().tolerance().relative();
    deadlocks = new Deadlocks(problem.times());
    tops = new int[queues];
    limits = limits(LISTED_REDRAWS);
    widenings = new int[queues];
    lostBefore = new double[queues];

    chain = new Chain(process, new States(queues), tops);
  }

  /** Explores from the known states, which keep their numbers, and extends the state to match. */
  private double[] explore(States known, double[] state) {
    chain = new Chain(process, known, tops);
    int most = ExactSolver.maxStates(model);
    if (!chain.explore(piece.within(), most)) {
      throw new Failure(new ChainTooLarge(ChainTooLarge.Count.AT_LEAST, most, most));
    }
    start = chain.jumps.start.toArray();
    target =
        IntStream.of(chain.jumps.target.toArray()).map(to -> Chain.place(to, queues)).toArray();
    factor = chain.jumps.factor.toArray();
    weight = chain.jumps.weight.toArray();
    factors = new double[chain.factors.size()];
    matrix = null;
    return Arrays.copyOf(state, queues + known.size());
  }

  @Override
  protected double[] begin(LengthDistribution[] distributions) {
    Arrays.setAll(
        tops, i -> Math.min(limits[i], distributions[i].reach(tolerance / (100 * queues)) + 6));
    Seeds seeds = new Seeds(process, distributions, tops, MAX_STATES);
    double[] state = new double[queues + seeds.states.size()];
    System.arraycopy(seeds.probabilities, 0, state, queues, seeds.states.size());
    return explore(seeds.states, state);
  }

  @Override
  protected double[] enter(double[] state, boolean recounted) {
    if (!recounted) {
      return state;
    }
    double[] explored = explore(chain.states, state);
    for (int s = 0; s < chain.restaffed.size(); s++) {
      double probability = explored[queues + s];
      explored[queues + s] = 0;
      explored[queues + chain.restaffed.get(s)] += probability;
    }
    return explored;
  }

  @Override
  protected double @Nullable [] widen(Step step) {
    double[] used = new double[queues];
    for (int i = 0; i < queues; i++) {
      used[i] =
          (step.end()[i] - lostBefore[i])
              / tolerance
              * queues
              * (widenings[i] + 1)
              * (widenings[i] + 2);
      if (used[i] > 1 && tops[i] == limits[i]) {
        warnings.add(
            new MethodFinding.RedrawsCutOff(MethodId.EXACT, model.queue(i).name(), limits[i]));
        used[i] = 0;
      }
    }
    if (DoubleStream.of(used).allMatch(fraction -> fraction <= 1)) {
      return null;
    }
    for (int i = 0; i < queues; i++) {
      if (used[i] > 0.1) {
        tops[i] = Math.min(limits[i], tops[i] + 4 + tops[i] / (queues > 2 ? 4 : 2));
        widenings[i]++;
        lostBefore[i] = step.start()[i];
      }
    }
    return explore(chain.states, step.start());
  }

  private void readFactors(double time, double[] state) {
    Work.spend(3.0 * target.length + 30.0 * factors.length);
    double[] busy = Doubles.filled(queues, Double.NaN);
    for (int f = 0; f < factors.length; f++) {
      Chain.RateFactor part = chain.factors.get(f);
      factors[f] = part.schedule().at(piece.clock(time), piece.within(), part);
      Outcomes.Redrawn drawn = part.redrawn();
      if (drawn != null) {
        int i = drawn.queue();
        if (Double.isNaN(busy[i])) {
          busy[i] = Math.max(0, Math.min(1, 1 - chain.marginal(i, state, queues)[0]));
        }
        double above =
            drawn.orMore() ? 0 : drawn.distribution().atLeast(drawn.length() + 1, busy[i]);
        factors[f] *= drawn.distribution().atLeast(drawn.length(), busy[i]) - above;
      }
    }
  }

  @Override
  public void derivative(double time, double[] state, double[] out) {
    readFactors(time, state);
    Arrays.fill(out, 0);
    for (int s = 0, k = 0; s + 1 < start.length; s++) {
      double probability = state[queues + s];
      double leaving = 0;
      for (int end = start[s + 1]; k < end; k++) {
        double flow = weight[k] * factors[factor[k]] * probability;
        out[target[k]] += flow;
        leaving += flow;
      }
      out[queues + s] -= leaving;
    }
  }

  @Override
  public @Nullable ShiftedSolver linearize(double time, double[] state) {
    if (state.length > MAX_IMPLICIT) {
      return null;
    }
    readFactors(time, state);
    SparseMatrix.Source source = chain.generator(factors, queues);
    if (matrix == null) {
      matrix = new SparseMatrix(state.length, source);
    } else {
      matrix.refill(source);
    }
    return new ShiftedSolver(
        matrix,
        chain.factors.stream().anyMatch(part -> part.redrawn() != null)
            ? Differences.of(this, time, state)
            : null);
  }

  @Override
  protected double[] means(double[] state) {
    double[] means = new double[queues];
    for (int i = 0; i < queues; i++) {
      double sum = 0;
      for (int s = 0; s + queues < state.length; s++) {
        sum += chain.states.length(s, i) * state[queues + s];
      }
      means[i] = sum;
    }
    return means;
  }

  @Override
  protected void load(double time, double[] state) {
    loaded = state;
    found = new double[0];
    readFactors(time, state);
    flows = chain.flows.expect(queues * Flow.COUNT, factors, state, queues);
  }

  @Override
  public LengthDistribution distribution(int queue) {
    return LengthDistribution.of(0, chain.marginal(queue, loaded, queues));
  }

  @Override
  public LengthDistribution found(int queue) {
    found = found.length == 0 ? findings() : found;
    double[] rates = new double[tops[queue] + 1];
    Arrays.setAll(rates, others -> found[others * queues + queue]);
    return LengthDistribution.of(0, rates);
  }

  /** The corrections, plus arrivals less losses by the length of the state that they come in. */
  private double[] findings() {
    int lengths = IntStream.of(tops).max().orElseThrow() + 1;
    double[] all = chain.finds.expect(lengths * queues, factors, loaded, queues);
    Chain.Entries entries = chain.flows;
    for (int s = 0, k = 0; s + queues < loaded.length; s++) {
      for (int end = entries.start.get(s + 1); k < end; k++) {
        int queue = entries.target.get(k) / Flow.COUNT;
        int flow = entries.target.get(k) % Flow.COUNT;
        if (flow == Flow.ARRIVALS.index() || flow == Flow.LOSS.index()) {
          all[chain.states.length(s, queue) * queues + queue] +=
              (flow == Flow.LOSS.index() ? -1 : 1) * entries.rate(k, factors) * loaded[queues + s];
        }
      }
    }
    return all;
  }

  @Override
  public void flows(int queue, double[] out) {
    System.arraycopy(flows, queue * Flow.COUNT, out, 0, Flow.COUNT);
  }

  @Override
  protected Map<String, Object> facts(double[] state) {
    return new TreeMap<>(
        Map.of(
            "states",
            chain.states.size(),
            "lost_probability",
            Math.max(0, Arrays.stream(state, 0, queues).sum())));
  }

  @Override
  protected List<Finding> warnings() {
    return Stream.concat(warnings.stream(), deadlocks.findings(1).stream()).toList();
  }

  @Override
  public void atOutput(int output) {
    double now =
        chain.deadlocks.stream()
            .filter(s -> s + queues < loaded.length)
            .mapToDouble(s -> loaded[queues + s])
            .sum();
    deadlocks.note(output, chain.deadlocked, now - deadlocked);
    deadlocked = now;
  }

  @Override
  public WaitingLine waitingLine(int queue) {
    Claim claim = Claim.of(process.stations(), queue, piece.within());
    double waiting = 0;
    double probability = 0;
    for (int s = 0; s + queues < loaded.length; s++) {
      int rivals = 0;
      for (int rival : claim.rivals()) {
        rivals += chain.states.length(s, rival);
      }
      waiting += loaded[queues + s] * chain.waiting.get(s * queues + queue);
      probability += rivals >= claim.places() ? loaded[queues + s] : 0;
    }
    return new WaitingLine(
        waiting,
        probability,
        IntStream.concat(IntStream.of(claim.rivals()), IntStream.of(queue))
            .distinct()
            .mapToDouble(i -> Arrays.stream(flows, i * Flow.COUNT, (i + 1) * Flow.COUNT).sum())
            .sum());
  }
}
