package org.sluice.internal.longrun;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.simulation.Ensemble;
import org.sluice.internal.model.Feature;
import org.sluice.internal.observe.sampling.Evidence;
import org.sluice.internal.process.DeadlockCycles;
import org.sluice.internal.process.Flow;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;

/**
 * The averages of a long simulation, for a stable network that holds customers. Its fluid is made
 * for large systems, and may rest far from a small one.
 */
final class SimulatedRest {
  private static final int MAX_QUEUES = 200;
  private static final int RUNS = 16;
  private static final double SECONDS_AN_EVENT = 1.2e-7;

  /** A run must last this many of the slowest services, and this many of the longest stays. */
  private static final double SERVICES = 100;

  private static final double STAYS = 20;

  /** Student's t for 95% confidence. */
  private static final double MARGIN = 2.13;

  /**
   * With a greater margin on any mean, as a share of it or of 1, the simulation is no improvement.
   */
  private static final double USABLE = 0.1;

  /** The same where it cannot tell the fluid from the truth. */
  private static final double FINE = 0.02;

  private SimulatedRest() {}

  static Optional<Steady> of(Steady fluid, double seconds) {
    Compiled frozen = fluid.frozen();
    Steady.Columns guess = fluid.queues();
    int size = frozen.model().size();
    double span = seconds / SECONDS_AN_EVENT / RUNS / (2 * Doubles.sum(guess.throughput()));
    double longestStay =
        IntStream.range(0, size)
            .filter(i -> guess.throughput()[i] > 0 && !frozen.counts(i))
            .mapToDouble(i -> guess.mean()[i] / guess.throughput()[i])
            .max()
            .orElse(0);
    if (!fluid.stable()
        || size > MAX_QUEUES
        || frozen.uses(Feature.ADDER)
        || frozen.switches()
        || DeadlockCycles.find(frozen.process()).length > 0
        || !(Double.isFinite(span)
            && span > SERVICES * Probe.timeScale(frozen)
            && span > STAYS * longestStay)) {
      return Optional.empty();
    }
    Ensemble runs =
        new Ensemble(
            Probe.withFlows(Probe.problem(frozen, new double[] {0, span / 4, span}, 1)), RUNS);
    runs.extendTo(RUNS);
    double[][] totals = runs.summarise().totals();
    Steady.Columns queues = Steady.Columns.of(size);
    double worst = 0;
    boolean differs = false;
    for (int i = 0; i < size; i++) {
      Evidence lengths = runs.batches().of(i);
      Evidence.Reading mean = lengths.average(span / 4, span);
      boolean counts = frozen.counts(i);
      Evidence.Reading early = lengths.average(span / 4, span / 2);
      Evidence.Reading late = lengths.average(3 * span / 4, span);
      if (!counts
          && late.value() - early.value()
              > Math.max(1 + early.value() / 2, 2 * MARGIN * late.errorAgainst(early))) {
        return Optional.of(fluid.inDoubt());
      }
      worst = counts ? worst : Math.max(worst, MARGIN * mean.error() / Math.max(1, mean.value()));
      queues.mean()[i] = counts ? guess.mean()[i] : mean.value() + frozen.model().queue(i).floor();
      differs |=
          !counts && Math.abs(queues.mean()[i] - guess.mean()[i]) > 2 * MARGIN * mean.error();
      queues.growth()[i] = guess.growth()[i];
      queues.busy()[i] = Double.NaN;
      queues.throughput()[i] = totals[i][Flow.THROUGHPUT.index()] / span;
      queues.full()[i] =
          totals[i][Flow.LOSS.index()]
              / Math.max(Double.MIN_NORMAL, totals[i][Flow.ARRIVALS.index()]);
    }
    return worst <= (differs ? USABLE : FINE)
        ? Optional.of(
            new Steady(
                frozen,
                fluid.regime(),
                new Basis.Averaged(worst),
                fluid.fluid(),
                Double.NaN,
                queues,
                fluid.transitions(),
                List.of(),
                fluid.seconds()))
        : Optional.empty();
  }
}
