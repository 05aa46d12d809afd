package org.sluice.internal.longrun;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Steady;

/**
 * A long run that measures an approximate steady state: how it starts, how long it lasts, and what
 * its end says.
 */
public record SteadyTrial(Steady guess) {
  /** The run lasts this many warm-ups, and at least this many of the slowest services. */
  private static final double WARM_UPS = 5;

  private static final double TIME_SCALES = 200;

  /**
   * It has at least this many events. The guess may far overstate a warm-up, so at first it has at
   * most the second number.
   */
  private static final double EVENTS = 1e5;

  private static final double MAX_EVENTS = 1e6;

  /** A mean that moves by less than this fraction in the last half of the run has come to rest. */
  private static final double STILL = 0.01;

  /** A saturated queue starts this many standard deviations of its random walk from empty. */
  private static final double DEVIATIONS = 3;

  /** Whether the steady state has figures that such a run could measure. */
  public boolean applies() {
    Compiled frozen = guess.frozen();
    Steady.Regime regime =
        guess.regime() == Steady.Regime.COEXISTING
            ? guess.outcomes().get(0).regime()
            : guess.regime();
    return EnumSet.of(Steady.Regime.EQUILIBRIUM, Steady.Regime.SATURATED, Steady.Regime.UNKNOWN)
            .contains(regime)
        && frozen.model().size() <= Problem.MAX_DETAILED
        && !(frozen.uses(Feature.DETERMINISTIC_FLUID) && frozen.switches())
        && DoubleStream.of(guess.queues().growth()).noneMatch(Double::isInfinite)
        && resting().length > 0;
  }

  /** The queues that are not known to grow. */
  public int[] resting() {
    return IntStream.range(0, guess.model().size())
        .filter(i -> !guess.queues().saturated()[i] && !guess.frozen().counts(i))
        .toArray();
  }

  public double span() {
    double rate = 2 * DoubleStream.of(guess.queues().throughput()).filter(Double::isFinite).sum();
    double scale = Probe.timeScale(guess.frozen());
    // A few long runs lose less to their warm-up than many short ones.
    double ample =
        guess.regime() == Steady.Regime.COEXISTING ? 0 : Math.min(EVENTS / rate, EVENTS * scale);
    double relaxed = Math.min(WARM_UPS * SteadyStart.warmUp(guess), MAX_EVENTS / rate);
    return Math.max(relaxed, Math.max(ample, TIME_SCALES * scale));
  }

  /** An open network starts near the guess, and any other from its own initial lengths. */
  public Compiled started(double span) {
    Model model = guess.model();
    boolean free = guess.open() && !guess.frozen().remembers();
    return new Compiled(
        model.startingAt(i -> free ? start(i, span) : model.queue(i).initial()).unwarmed());
  }

  private double start(int i, double span) {
    Steady.Columns queues = guess.queues();
    double length =
        queues.saturated()[i]
            ? DEVIATIONS * Math.sqrt(2 * queues.throughput()[i] * span)
            : queues.mean()[i] - guess.model().queue(i).floor();
    return length > 0 && !guess.frozen().uses(Feature.ADDER) ? Math.rint(length) : 0;
  }

  /** Whether the run shows every queue that should rest to do so. */
  public boolean rests(Tail tail) {
    return IntStream.of(resting()).noneMatch(i -> tail.moves(i, STILL) || tail.wanders(i));
  }

  /** The guess, with its verdict withheld if the run did not bear that out. */
  public Steady doubted(Tail tail) {
    boolean grows =
        IntStream.of(resting()).anyMatch(i -> tail.trend(i) == Trend.GROWS) && tail.totalRises();
    return grows
            && guess.stable()
            && !guess.exact()
            && !StabilityCaveats.balancedByFlow(guess.frozen())
        ? guess.inDoubt()
        : guess;
  }

  /**
   * The steady state with the figures of a run that rests. Flows that follow from a balance are
   * kept.
   */
  public Steady measured(Tail tail, String method) {
    Steady.Outcome seen = tail.outcome(Steady.Origin.INITIAL);
    Steady.Columns known = guess.queues();
    Steady.Columns flows = StabilityCaveats.balancedByFlow(guess.frozen()) ? known : seen.queues();
    Steady.Columns queues =
        new Steady.Columns(
            known.mean().clone(),
            known.busy().clone(),
            flows.throughput(),
            flows.full().clone(),
            known.growth().clone(),
            known.saturated());
    Arrays.setAll(
        queues.growth(),
        i ->
            flows.growth()[i] > 0 && (known.growth()[i] > 0 || guess.frozen().counts(i))
                ? flows.growth()[i]
                : known.growth()[i]);
    for (int i : resting()) {
      Measures.Late late = requireNonNull(tail.run.measures().late()[i]);
      queues.mean()[i] = late.mean();
      queues.busy()[i] = late.busy();
      queues.full()[i] =
          guess.model().queue(i).blocks() || guess.model().queue(i).skips()
              ? late.full()
              : flows.full()[i];
      queues.growth()[i] = 0;
    }
    boolean decided =
        guess.regime() == Steady.Regime.UNKNOWN
            && guess.model().clients().isEmpty()
            && IntStream.of(resting()).allMatch(i -> tail.trend(i) == Trend.RESTS);
    List<Steady.Outcome> outcomes = new ArrayList<>(guess.outcomes());
    if (!outcomes.isEmpty()) {
      Steady.Outcome first = outcomes.get(0);
      outcomes.set(
          0,
          new Steady.Outcome(
              first.start(),
              first.regime(),
              queues,
              seen.amplitude(),
              seen.period(),
              seen.loops()));
    }
    Steady measured = guess.with(new Basis.Measured(method, guess.basis()), queues, outcomes);
    return decided ? measured.with(Steady.Regime.EQUILIBRIUM) : measured;
  }
}
