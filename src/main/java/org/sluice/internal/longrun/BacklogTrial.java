package org.sluice.internal.longrun;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.simulation.Ensemble;
import org.sluice.internal.methods.simulation.SimulationSolver;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.sampling.Evidence;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Support;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * Tries an approximate verdict on stability in the random network itself. A queue grows without end
 * if it still gains while it is never empty (the saturation rule), so the suspects are given a
 * backlog that outlasts a simulation. One that loses it is released, and the rest are tried again.
 */
final class BacklogTrial {
  private static final Support SUPPORT =
      Support.of(
          new SimulationSolver()
              .support().features().stream()
                  .filter(
                      feature ->
                          !Set.of(
                                  Feature.DEADLINE,
                                  Feature.CLIENTS,
                                  Feature.STATE_RATES,
                                  Feature.STATE_SERVERS,
                                  Feature.STATE_ROUTING,
                                  Feature.VARIABLES,
                                  Feature.GROUPS,
                                  Feature.LIMIT,
                                  Feature.FORK,
                                  Feature.ADDER,
                                  Feature.TRANSITIONS)
                              .contains(feature))
                  .toArray(Feature[]::new));

  private static final int MAX_QUEUES = 200;
  private static final int RUNS = 8;
  private static final int MAX_ROUNDS = 4;
  private static final double SECONDS_AN_EVENT = 8e-8;

  /** A run must last this many of the slowest services. */
  private static final double LONG_ENOUGH = 40;

  /** A gain or a loss counts from this many standard errors. */
  private static final double CLEAR = 3.5;

  /** An average with a larger standard error, as a share of itself, is left out. */
  private static final double USABLE = 0.1;

  private final Steady closure;
  private final double span;
  private final BitSet held;
  private final double[] growth;

  private BacklogTrial(Steady closure, double span, BitSet suspects) {
    this.closure = closure;
    this.span = span;
    held = suspects;
    growth = new double[closure.model().size()];
  }

  /** The steady state with the verdict of the trial; nothing if none is needed or can be made. */
  static Optional<Steady> of(Steady closure, double seconds) {
    Compiled frozen = closure.frozen();
    if (frozen.model().size() > MAX_QUEUES || SUPPORT.refusal(frozen.features()).isPresent()) {
      return Optional.empty();
    }
    BitSet suspects = StabilityCaveats.suspects(closure);
    double events =
        2 * Doubles.sum(closure.queues().throughput()) + 2 * Doubles.sum(closure.queues().growth());
    double span = seconds / SECONDS_AN_EVENT / RUNS / events;
    return suspects.isEmpty()
            || !(span > LONG_ENOUGH * Probe.timeScale(frozen) && Double.isFinite(span))
        ? Optional.empty()
        : new BacklogTrial(closure, span, suspects).decide();
  }

  private Optional<Steady> decide() {
    for (int round = 0; round < MAX_ROUNDS; round++) {
      if (held.isEmpty() && closure.stable()) {
        return Optional.of(closure);
      }
      Ensemble runs = simulate();
      BitSet losing = new BitSet();
      boolean clear = true;
      for (int i : held.stream().toArray()) {
        Evidence lengths = runs.batches().of(i);
        Evidence.Reading early = lengths.average(span / 4, span / 4);
        Evidence.Reading late = lengths.average(span, span);
        double gain = late.value() - early.value();
        clear &= gain > CLEAR * late.errorAgainst(early);
        losing.set(i, gain < -CLEAR * late.errorAgainst(early));
        growth[i] = losing.get(i) ? 0 : gain / (0.75 * span);
      }
      if (losing.isEmpty()) {
        return Optional.of(clear ? measured(runs) : closure.inDoubt());
      }
      held.andNot(losing);
    }
    return Optional.empty();
  }

  private Ensemble simulate() {
    Steady.Columns queues = closure.queues();
    Model started =
        closure
            .model()
            .startingAt(
                i ->
                    held.get(i)
                        ? Math.ceil(queues.throughput()[i] * span)
                        : Double.isNaN(queues.mean()[i]) ? 0 : Math.rint(queues.mean()[i]));
    Ensemble runs =
        new Ensemble(
            Probe.withFlows(
                Probe.problem(new Compiled(started), new double[] {0, span / 4, span}, 1)),
            RUNS);
    runs.extendTo(RUNS);
    Work.spend(2e9 * runs.work());
    return runs;
  }

  /** Where the fluid named the same queues, only the growth and the flows are corrected. */
  private Steady measured(Ensemble runs) {
    Steady.Columns fluid = closure.queues();
    int size = growth.length;
    boolean[] saturated = new boolean[size];
    held.stream().forEach(i -> saturated[i] = true);
    Arrays.setAll(growth, i -> closure.frozen().counts(i) ? fluid.growth()[i] : growth[i]);
    double[][] totals = runs.summarise().totals();
    if (Arrays.equals(saturated, fluid.saturated())) {
      return with(
          closure.basis(),
          new Steady.Columns(
              fluid.mean(),
              fluid.busy(),
              held.isEmpty()
                  ? fluid.throughput()
                  : Stream.of(totals)
                      .mapToDouble(flows -> flows[Flow.THROUGHPUT.index()] / span)
                      .toArray(),
              fluid.full(),
              growth,
              saturated));
    }
    Steady.Columns queues =
        new Steady.Columns(
            new double[size],
            new double[size],
            new double[size],
            new double[size],
            growth,
            saturated);

    for (int i = 0; i < size; i++) {
      Evidence.Reading mean = runs.batches().of(i).average(span / 4, span);
      boolean rests =
          !saturated[i]
              && !closure.frozen().counts(i)
              && mean.error() <= USABLE * Math.max(1, mean.value());
      queues.mean()[i] = rests ? mean.value() + closure.model().queue(i).floor() : Double.NaN;
      queues.busy()[i] = saturated[i] ? 1 : Double.NaN;
      queues.throughput()[i] = totals[i][Flow.THROUGHPUT.index()] / span;
      queues.full()[i] =
          totals[i][Flow.LOSS.index()]
              / Math.max(Double.MIN_NORMAL, totals[i][Flow.ARRIVALS.index()]);
    }
    return with(new Basis.Simulated(), queues);
  }

  private Steady with(Basis basis, Steady.Columns queues) {
    return new Steady(
        closure.frozen(),
        held.isEmpty() ? Steady.Regime.EQUILIBRIUM : Steady.Regime.SATURATED,
        basis,
        closure.fluid(),
        basis instanceof Basis.Simulated ? Double.NaN : closure.residual(),
        queues,
        closure.transitions(),
        List.of(),
        closure.seconds());
  }
}
