package org.sluice.internal.longrun;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Flow;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * Checks the verdict of an approximate steady state by a long simulation of the random network
 * itself.
 */
final class SimulationCheck {
  /** With any of these, a queue's backlog changes what comes to it, or cannot just be put there. */
  private static final List<Feature> NO_SATURATION_RULE =
      List.of(
          Feature.DEADLINE,
          Feature.CLIENTS,
          Feature.STATE_RATES,
          Feature.STATE_SERVERS,
          Feature.STATE_ROUTING,
          Feature.VARIABLES,
          Feature.GROUPS,
          Feature.LIMIT,
          Feature.FORK,
          Feature.TRANSITIONS);

  private static final int MAX_ROUNDS = 4;
  private static final int TRIAL_RUNS = 8;
  private static final int POINTS = 201;

  /**
   * A cycle is looked for over this many of the fluid's periods, and no fewer than the second
   * number.
   */
  private static final double PERIODS = 60;

  private static final double MIN_PERIODS = 12;

  /** The seconds that an event takes. */
  private static final double AN_EVENT = 8e-8;

  /** A replication that takes this many times too long is tried again, as much shorter. */
  private static final double OVERRUN = 4;

  /** A mean with a greater error, as a fraction of itself or of 1, is no improvement. */
  private static final double USABLE = 0.1;

  private final Steady fluid;
  private final Compiled frozen;
  private final Steady.Columns guess;
  private final int size;

  private final double span;

  /** The seconds of work that one replication should take. */
  private final double seconds;

  private SimulationCheck(Steady fluid, double span, double seconds) {
    this.fluid = fluid;
    this.seconds = seconds;
    frozen = fluid.frozen();
    guess = fluid.queues();
    size = frozen.model().size();
    this.span = span;
  }

  /**
   * The steady state with the simulation's verdict. Nothing if the fluid's is not in question, or
   * no trial can be made.
   */
  static Optional<Steady> ofStability(Steady fluid, Depth depth) {
    Compiled frozen = fluid.frozen();
    double rate =
        2 * Doubles.sum(fluid.queues().throughput()) + 2 * Doubles.sum(fluid.queues().growth());
    double outside =
        frozen.process().events().stream()
            .filter(Event::external)
            .mapToDouble(event -> event.rate().nominal().at(0))
            .sum();
    double span =
        depth.trialSeconds
            / AN_EVENT
            / TRIAL_RUNS
            / (Double.isNaN(rate) ? 2 * outside * frozen.model().size() : rate);
    SimulationCheck check = new SimulationCheck(fluid, span, depth.trialSeconds / TRIAL_RUNS);
    if (!Probe.simulable(frozen) || !check.outlasts(40)) {
      return Optional.empty();
    }
    if (StabilityCaveats.mayStarve(frozen)) {
      return check.fromItsStart();
    }
    if (fluid.regime() == Steady.Regime.CYCLE) {
      double period = fluid.longestPeriod();
      return span < MIN_PERIODS * period || frozen.uses(Feature.DETERMINISTIC_FLUID)
          ? Optional.empty()
          : new SimulationCheck(fluid, Math.min(span, PERIODS * period), check.seconds)
              .fromItsStart();
    }
    BitSet suspects = StabilityCaveats.suspects(fluid);
    if (NO_SATURATION_RULE.stream().noneMatch(frozen::uses)) {
      return suspects.isEmpty() ? Optional.empty() : check.trial(suspects);
    }
    return suspects.isEmpty() ? Optional.empty() : check.fromItsStart();
  }

  /**
   * Watches the network from its own start. A verdict that the runs contradict is theirs, and one
   * that they put in doubt is withheld.
   */
  private Optional<Steady> fromItsStart() {
    // The span counts only events, and a variable may take many steps between two of them.
    double most = frozen.uses(Feature.VARIABLES) ? OVERRUN * seconds : Double.POSITIVE_INFINITY;
    Tail tail =
        Work.unlessOverrun(
                Double.POSITIVE_INFINITY,
                () ->
                    Probe.simulate(
                        frozen,
                        Problem.grid(span, POINTS),
                        Tail.Windows.quarters(span),
                        TRIAL_RUNS,
                        most))
            .orElse(null);
    if (tail == null) {
      SimulationCheck shorter = new SimulationCheck(fluid, span / OVERRUN, seconds);
      return shorter.outlasts(40) && !(shorter.span < MIN_PERIODS * fluid.longestPeriod())
          ? shorter.fromItsStart()
          : Optional.empty();
    }
    Steady.Outcome seen = tail.withSharedGrowth(tail.outcome(Steady.Origin.INITIAL));
    if (Stream.of(tail.run.measures().cycles()).anyMatch(Objects::nonNull)
        && fluid.regime() == Steady.Regime.CYCLE) {
      return Optional.of(fluid);
    }
    boolean rests = seen.regime() == Steady.Regime.EQUILIBRIUM;
    if (!rests && !Tail.grows(seen)) {
      return fluid.stable() && tail.totalRises() ? Optional.of(fluid.inDoubt()) : Optional.empty();
    }
    boolean agree =
        rests
            ? fluid.stable() || fluid.regime() == Steady.Regime.COEXISTING
            : fluid.regime() == Steady.Regime.SATURATED;
    if (agree && (rests || frozen.loops())) {
      return Optional.of(fluid);
    }
    Steady.Outcome outcome = seen.with(rests ? Steady.Regime.EQUILIBRIUM : Steady.Regime.SATURATED);
    return Optional.of(
        OutcomeSearch.steady(
            frozen,
            List.of(outcome),
            agree || fluid.regime() == Steady.Regime.UNSETTLED
                ? new Basis.Tried()
                : new Basis.Simulated(rests && fluid.regime() == Steady.Regime.CYCLE),
            fluid.seconds()));
  }

  /** Whether a replication lasts this many of the slowest services. */
  private boolean outlasts(double timeScales) {
    return Double.isFinite(span) && span > timeScales * Probe.timeScale(frozen);
  }

  private Tail simulate(Compiled started, Tail.Windows windows) {
    return Probe.simulate(
        started, new double[] {0, span / 4, span}, windows, TRIAL_RUNS, Double.POSITIVE_INFINITY);
  }

  /**
   * The saturation rule: a queue grows without bound if it still gains while it is never empty. It
   * gives the suspects a backlog that outlasts the simulation. One that loses it is released, and
   * the rest are tried again.
   */
  private Optional<Steady> trial(BitSet suspects) {
    for (int round = 0; round < MAX_ROUNDS; round++) {
      if (suspects.isEmpty() && fluid.stable()) {
        return Optional.of(fluid);
      }
      Model started =
          frozen
              .model()
              .startingAt(
                  i ->
                      suspects.get(i)
                          ? Math.ceil(guess.throughput()[i] * span)
                          : Double.isNaN(guess.mean()[i]) ? 0 : Math.rint(guess.mean()[i]));
      // A backlog is a random walk, whose drift is best read from its ends.
      Tail tail = simulate(new Compiled(started), new Tail.Windows(0, span / 4, span, 0));
      int[] losing = suspects.stream().filter(i -> tail.trend(i) == Trend.FALLS).toArray();
      if (losing.length == 0) {
        boolean clear = suspects.stream().allMatch(i -> tail.trend(i) == Trend.GROWS);
        return Optional.of(clear ? saturating(suspects, tail) : fluid.inDoubt());
      }
      IntStream.of(losing).forEach(suspects::clear);
    }
    return Optional.empty();
  }

  /** Where the fluid named the same queues, only the growth and the flows are corrected. */
  private Steady saturating(BitSet growing, Tail tail) {
    Steady.Columns seen = averages(tail);
    for (int i = 0; i < size; i++) {
      seen.saturated()[i] = growing.get(i);
      seen.growth()[i] = growing.get(i) && !frozen.counts(i) ? tail.growth(i) : seen.growth()[i];
      seen.busy()[i] = growing.get(i) ? 1 : Double.NaN;
      if (growing.get(i) || frozen.counts(i) || !(relativeError(tail, i) <= USABLE)) {
        seen.mean()[i] = Double.NaN;
      }
    }
    Steady.Regime regime = growing.isEmpty() ? Steady.Regime.EQUILIBRIUM : Steady.Regime.SATURATED;
    if (!Arrays.equals(seen.saturated(), guess.saturated())) {
      return steady(regime, new Basis.Simulated(/* faded= */ false), Double.NaN, seen);
    }
    double[] throughput = (growing.isEmpty() ? guess : seen).throughput();
    Steady.Columns corrected =
        new Steady.Columns(
            guess.mean(), guess.busy(), throughput, guess.full(), seen.growth(), seen.saturated());
    return steady(regime, fluid.basis(), fluid.residual(), corrected);
  }

  private double relativeError(Tail tail, int i) {
    Estimate mean = tail.average(i, span / 4, span);
    return mean.error() / Math.max(1, mean.value() - frozen.model().queue(i).floor());
  }

  /**
   * The means after a quarter of the run as warm-up, and its flows. A counter keeps the fluid's.
   */
  private Steady.Columns averages(Tail tail) {
    Steady.Columns seen = Steady.Columns.of(size);
    for (int i = 0; i < size; i++) {
      double[] totals = tail.run.totals()[i];
      seen.mean()[i] = frozen.counts(i) ? guess.mean()[i] : tail.average(i, span / 4, span).value();
      seen.growth()[i] = frozen.counts(i) ? guess.growth()[i] : 0;
      seen.busy()[i] = Double.NaN;
      seen.throughput()[i] = totals[Flow.THROUGHPUT.index()] / span;
      seen.full()[i] =
          totals[Flow.LOSS.index()] / Math.max(Double.MIN_NORMAL, totals[Flow.ARRIVALS.index()]);
    }
    return seen;
  }

  private Steady steady(Steady.Regime regime, Basis basis, double residual, Steady.Columns queues) {
    return new Steady(
        frozen,
        regime,
        basis,
        fluid.fluid(),
        residual,
        queues,
        fluid.transitions(),
        List.of(),
        fluid.seconds());
  }
}
