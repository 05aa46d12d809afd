package org.sluice.internal.methods.exact;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.customers.StateCodec;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Transition;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.numerics.linear.Triplets;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Move;
import org.sluice.internal.process.Support;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Equilibrium;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;

/**
 * The stationary distribution of a small network's Markov chain, {@code p Q = 0}.
 *
 * <p>Lengths are cut off at tops, which rise until the probability there cannot move a mean. The
 * distribution is found by implicit Euler steps of growing length from the initial state, so it
 * keeps whatever the network conserves. A queue that the fluid model saturates is confirmed to do
 * so if it stays at its top however high that is put; what it turns away there is its growth.
 */
public final class StationaryChain {
  public static final Support SUPPORT =
      ExactSolver.SUPPORT.but(Feature.ADDER).and(Feature.COUNTER_AT_REST);

  /** How far the cut at a top may move a mean. */
  private static final double TRUNCATION = 1e-7;

  /** A geometric tail is negligible at about this many times its mean. */
  private static final double TAIL = 12;

  private static final double CONVERGED = 1e-10;
  private static final double SOLVE_ACCURACY = 1e-7;

  /** Later steps are small corrections, near the rounding of the flux. */
  private static final double POLISH_ACCURACY = 1e-3;

  private static final double FIRST_SHIFT = 1e-3;
  private static final double MIN_SHIFT = 1e-9;
  private static final int MAX_STEPS = 30;

  private final Compiled compiled;
  private final Model model;
  private final int[] tops;
  private final Chain chain;
  private final Triplets overflows = new Triplets();
  private final Doubles history = new Doubles();
  private double[] distribution;

  private StationaryChain(
      Compiled compiled, LengthDistribution[] start, int[] tops, int maxStates) {
    this.compiled = compiled;
    this.tops = tops;
    model = compiled.model();
    Seeds seeds = new Seeds(compiled.process(), start, tops, maxStates);
    chain = new Chain(compiled.process(), seeds.states, tops);
    chain.overflows = overflows;
    distribution = Arrays.copyOf(seeds.probabilities, seeds.states.size());
  }

  /**
   * {@code fluid} is the fluid model's steady state, if it has one. Nothing if the chain is too
   * large.
   */
  public static Optional<Steady> solve(Compiled frozen, @Nullable Steady fluid, int maxStates) {
    long began = System.nanoTime();
    Model model = frozen.model();
    boolean open = Steady.open(frozen);
    LengthDistribution[] start = Starts.initial(open ? model.startingAt(i -> 0) : model);
    int[] tops =
        IntStream.range(0, model.size())
            .map(i -> firstTop(frozen, fluid, i, start[i].high()))
            .toArray();
    double box = IntStream.of(tops).mapToDouble(top -> top + 1.0).reduce(1, (a, b) -> a * b);
    // Transitions may tie the lengths in any way, and a closed part at least fixes one of them.
    if (!frozen.uses(Feature.TRANSITIONS)
        && !frozen.uses(Feature.FORK)
        && !frozen.uses(Feature.LIMIT)
        && box / (open ? 1 : IntStream.of(tops).max().orElseThrow() + 1) > maxStates) {
      return Optional.empty();
    }
    // Each order of arrival of a first-come station's classes is a state.
    if (frozen.uses(Feature.ORDER)
        && IntStream.range(0, tops.length)
            .anyMatch(
                i ->
                    !model.queue(i).arrivals().is(0)
                        && StateCodec.inLineWith(frozen.stations(), i).length > 1
                        && Math.pow(2, frozen.stations().room(i, new int[tops.length])) > maxStates
                        && !frozen.features().at(Feature.LIMIT, i)
                        && model.queue(i).abandon() == 0
                        && !model.queue(i).balk().ever())) {
      return Optional.empty();
    }
    while (true) {
      StationaryChain attempt = new StationaryChain(frozen, start, tops, maxStates);
      // A cut would leak a population that the network conserves.
      IntStream.range(0, open ? 0 : tops.length)
          .filter(i -> !frozen.counts(i) && (fluid == null || !fluid.queues().saturated()[i]))
          .forEach(attempt.chain.uncut::set);
      if (!attempt.chain.explore(0, maxStates) || !attempt.settle()) {
        return Optional.empty();
      }
      Steady.Columns queues = Steady.Columns.of(model.size());
      if (attempt.topsSuffice(fluid, queues)) {
        return Optional.of(attempt.steady(queues, began));
      }
    }
  }

  private static int firstTop(Compiled frozen, @Nullable Steady fluid, int i, int initial) {
    Queue queue = frozen.model().queue(i);
    if (frozen.counts(i)) {
      return initial;
    }
    double mean = fluid == null ? Double.NaN : fluid.queues().mean()[i] - queue.floor();
    boolean waitsLong =
        queue.abandon() == 0
            && !queue.balk().ever()
            && Steady.open(frozen)
            && !frozen.uses(Feature.OBSERVING_DISPATCH);
    double guess =
        Double.isNaN(mean)
            ? 2.0 * (queue.nominal().serversAt(0) % Queue.UNLIMITED) + 30
            : mean
                + 6 * Math.sqrt(mean)
                + 12
                + (waitsLong ? TAIL * Math.max(0, mean - fluidBusy(fluid, i)) : 0);
    return (int)
        Math.min(
            queue.capacity(),
            Math.max(
                initial,
                frozen.features().holds()
                    ? Math.min(guess, Double.isNaN(mean) ? guess : 3 * mean + 8)
                    : guess));
  }

  private static double fluidBusy(@Nullable Steady fluid, int i) {
    double service = requireNonNull(fluid).model().queue(i).service().nominal().at(0);
    return service > 0 ? fluid.queues().throughput()[i] / service : 0;
  }

  /** The rates are frozen, so the weights are the whole of them. */
  private double[] factors() {
    return Doubles.filled(chain.factors.size(), 1);
  }

  /** Each step solves {@code (s I - Q') d = Q' p}. It says whether the means stopped moving. */
  private boolean settle() {
    int size = chain.states.size();
    distribution = Arrays.copyOf(distribution, size);
    SparseMatrix generator = new SparseMatrix(size, chain.generator(factors(), 0));
    double fastest =
        IntStream.range(0, size).mapToDouble(s -> -generator.diagonal(s)).max().orElseThrow();
    ShiftedSolver solver = new ShiftedSolver(generator, null);
    double[] flux = new double[size];
    double[] step = new double[size];
    double shift = FIRST_SHIFT;
    while (fastest > 0 && history.size() < MAX_STEPS) {
      generator.times(distribution, flux);
      solver.factor(shift * fastest);
      boolean solved =
          solver.solve(flux, step, history.size() < 2 ? SOLVE_ACCURACY : POLISH_ACCURACY);
      // Rounding in the flux, over the small shift, moves the distribution along itself. That is no
      // move.
      double gain = Doubles.sum(step);
      Doubles.addMultiple(step, -gain, distribution);
      double moved = DoubleStream.of(step).map(Math::abs).sum();
      history.add(moved);

      if (!Double.isFinite(moved)) {
        return false;
      }
      Doubles.addMultiple(distribution, 1, step);
      double total = Doubles.sum(distribution);
      Arrays.setAll(distribution, s -> distribution[s] / total);
      if (moved < CONVERGED && shift < FIRST_SHIFT * FIRST_SHIFT) {
        return true;
      }
      shift = solved ? Math.max(MIN_SHIFT, shift / 100) : shift;
    }
    return fastest == 0;
  }

  /** Fills in each queue's mean and growth, or else raises the tops that are too low. */
  private boolean topsSuffice(@Nullable Steady fluid, Steady.Columns queues) {
    overflows.addProduct(1, distribution, queues.growth());
    boolean suffice = true;
    for (int i = 0; i < tops.length; i++) {
      double[] marginal = chain.marginal(i, distribution, 0);
      double mean = LengthDistribution.of(0, marginal).mean();
      boolean cut = queues.growth()[i] > 0;
      boolean saturates =
          cut
              && !chain.uncut.get(i)
              && fluid != null
              && fluid.queues().saturated()[i]
              && !compiled.features().at(Feature.OBSERVING_DISPATCH, i)
              && Arrays.stream(marginal, 0, tops[i] / 2 + 1).sum() < TRUNCATION;
      queues.saturated()[i] = saturates;
      queues.busy()[i] = cut && compiled.counts(i) ? 1 : Math.min(1, 1 - marginal[0]);
      queues.mean()[i] =
          saturates || compiled.counts(i) ? Double.NaN : mean + model.queue(i).floor();
      if (!saturates && !compiled.counts(i)) {
        queues.growth()[i] = 0;
        double excess = cut ? marginal[tops[i]] * tops[i] * (1 + mean) / TRUNCATION : 0;
        if (excess > 1) {
          tops[i] = Math.min(model.queue(i).capacity(), raised(marginal, excess));
          suffice = false;
        }
      }
    }
    return suffice;
  }

  /**
   * The top at which a tail that goes on falling as it does is small enough, but at most three
   * times this one.
   */
  private static int raised(double[] marginal, double excess) {
    int top = marginal.length - 1;
    double fall = Math.log(marginal[top / 2] / marginal[top]) / (top - top / 2);
    return top + 4 + (int) (fall > 0 ? Math.min(2.0 * top, 1.2 * Math.log(excess) / fall) : top);
  }

  private Steady steady(Steady.Columns queues, long began) {
    int[] lengths = new int[tops.length];
    for (int s = 0; s < distribution.length; s++) {
      chain.states.read(s, lengths);
      for (int i = 0; i < lengths.length; i++) {
        queues.full()[i] += compiled.stations().room(i, lengths) == 0 ? distribution[s] : 0;
      }
    }
    double[] flows = chain.flows.expect(tops.length * Flow.COUNT, factors(), distribution, 0);
    Arrays.setAll(queues.throughput(), i -> flows[i * Flow.COUNT + Flow.THROUGHPUT.index()]);
    double[] means =
        IntStream.range(0, tops.length)
            .mapToDouble(
                i ->
                    Double.isNaN(queues.mean()[i])
                        ? Drift.SATURATED
                        : Math.max(0, queues.mean()[i] - model.queue(i).floor()))
            .toArray();
    boolean stable = IntStream.range(0, tops.length).noneMatch(i -> queues.saturated()[i]);
    return new Steady(
        compiled,
        stable ? Steady.Regime.EQUILIBRIUM : Steady.Regime.SATURATED,
        new Basis.Chain(distribution.length),
        new Equilibrium(means, "chain", history.toArray()),
        history.size() == 0 ? 0 : history.last(),
        queues,
        model.transitions().stream().map(this::firing).toList(),
        List.of(),
        (System.nanoTime() - began) / 1e9);
  }

  /** An immediate transition is never enabled in a state of the chain, so its figures are NaN. */
  private Steady.Firing firing(Transition transition) {
    int[] lengths = new int[tops.length];
    Outcomes state = new Outcomes(compiled.process(), List.of(), tops, 0, chain);
    double enabled = 0;
    double blocked = 0;
    for (int s = 0; s < distribution.length; s++) {
      chain.states.read(s, lengths);
      double weight =
          distribution[s]
              * Math.min(transition.servers().at(0), transition.take().copiesIn(lengths));
      // A rule's rate differs from state to state, and so weighs the firings that are blocked.
      if (weight > 0 && transition.rate().reads()) {
        state.load(lengths, chain.states.code(s));
        weight *= state.now(transition.rate());
      }
      enabled += weight;
      Move.counts(transition.take()).forEach((queue, count) -> lengths[queue] -= count);
      for (Transition.Outcome outcome : transition.outcomes()) {
        blocked += outcome.force().copiesIn(lengths) <= 0 ? weight * outcome.probability() : 0;
      }
    }
    return new Steady.Firing(
        transition.name(),
        transition.rate().reads() ? enabled : transition.rate().at(0) * enabled,
        blocked / enabled);
  }
}
