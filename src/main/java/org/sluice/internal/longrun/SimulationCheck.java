package org.sluice.internal.longrun;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.process.DeadlockCycles;
import org.sluice.internal.process.Flow;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;

/** Checks an approximate steady state by a long simulation of the random network itself. */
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
  private static final int RUNS = 16;

  /** The seconds that an event takes. */
  private static final double AN_EVENT = 8e-8;

  private static final double A_BLOCKING_EVENT = 1.2e-7;

  /** Student's t for 95% confidence in a mean of {@link #RUNS}. */
  private static final double MARGIN = 2.13;

  /** A mean with a greater error, as a fraction of itself or of 1, is no improvement. */
  private static final double USABLE = 0.1;

  /** The same where the simulation cannot tell the fluid from the truth. */
  private static final double FINE = 0.02;

  /** To measure means, a replication must last this many of the longest sojourn times. */
  private static final double SOJOURNS = 20;

  private final Steady fluid;
  private final Compiled frozen;
  private final Steady.Columns guess;
  private final int size;
  private final int replications;
  private final double span;

  private SimulationCheck(Steady fluid, int replications, double span) {
    this.fluid = fluid;
    this.replications = replications;
    frozen = fluid.frozen();
    guess = fluid.queues();
    size = frozen.model().size();
    this.span = span;
  }

  /**
   * The steady state with the verdict of the saturation rule: a queue grows without bound if it
   * still gains while it is never empty. Nothing if no such trial is needed or can be made.
   */
  static Optional<Steady> ofStability(Steady fluid, Depth depth) {
    if (!Probe.simulable(fluid.frozen())
        || NO_SATURATION_RULE.stream().anyMatch(fluid.frozen()::uses)) {
      return Optional.empty();
    }
    double rate =
        2 * Doubles.sum(fluid.queues().throughput()) + 2 * Doubles.sum(fluid.queues().growth());
    SimulationCheck check =
        new SimulationCheck(fluid, TRIAL_RUNS, depth.trialSeconds / AN_EVENT / TRIAL_RUNS / rate);
    BitSet suspects = StabilityCaveats.suspects(fluid);
    return suspects.isEmpty() || !check.outlasts(40) ? Optional.empty() : check.trial(suspects);
  }

  /**
   * The simulated means of a stable network with blocking. Its fluid is made for large systems, and
   * may be far from a small one. Nothing if the simulation would be no better.
   */
  static Optional<Steady> ofMeans(Steady fluid, Depth depth) {
    Compiled frozen = fluid.frozen();
    double rate = 2 * Doubles.sum(fluid.queues().throughput());
    SimulationCheck check =
        new SimulationCheck(fluid, RUNS, 4 * depth.trialSeconds / A_BLOCKING_EVENT / RUNS / rate);
    boolean possible =
        fluid.stable()
            && Probe.simulable(frozen)
            && !frozen.switches()
            && DeadlockCycles.find(frozen.process()).length == 0;
    return possible && check.outlasts(100) ? check.means() : Optional.empty();
  }

  /** Whether a replication lasts this many of the slowest services. */
  private boolean outlasts(double timeScales) {
    return Double.isFinite(span) && span > timeScales * Probe.timeScale(frozen);
  }

  private Tail simulate(Compiled started, Tail.Windows windows) {
    return Probe.simulate(
        started, new double[] {0, span / 4, span}, windows, replications, Double.POSITIVE_INFINITY);
  }

  /**
   * Gives the suspects a backlog that outlasts the simulation. One that loses it is released, and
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
      return steady(regime, new Basis.Simulated(), Double.NaN, seen);
    }
    double[] throughput = (growing.isEmpty() ? guess : seen).throughput();
    Steady.Columns corrected =
        new Steady.Columns(
            guess.mean(), guess.busy(), throughput, guess.full(), seen.growth(), seen.saturated());
    return steady(regime, fluid.basis(), fluid.residual(), corrected);
  }

  private Optional<Steady> means() {
    int[] queues = IntStream.range(0, size).filter(i -> !frozen.counts(i)).toArray();
    if (IntStream.of(queues)
        .anyMatch(
            i ->
                guess.throughput()[i] > 0
                    && !(span > SOJOURNS * guess.mean()[i] / guess.throughput()[i]))) {
      return Optional.empty();
    }
    Tail tail = simulate(frozen, Tail.Windows.quarters(span));
    double worst = 0;
    boolean differs = false;
    for (int i : queues) {
      Trend trend = tail.trend(i);
      if (trend == Trend.GROWS || trend == Trend.RISES) {
        return Optional.of(fluid.inDoubt());
      }
      Estimate mean = tail.average(i, span / 4, span);
      worst = Math.max(worst, MARGIN * relativeError(tail, i));
      differs |= Math.abs(mean.value() - guess.mean()[i]) > 2 * MARGIN * mean.error();
    }
    return worst <= (differs ? USABLE : FINE)
        ? Optional.of(steady(fluid.regime(), new Basis.Averaged(worst), Double.NaN, averages(tail)))
        : Optional.empty();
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
