package org.sluice.internal.longrun;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.fluid.VectorField;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.waits.Discipline;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.ParallelLoop;

/**
 * Adds to the outcome of a fluid run what only a deterministic solution shows: cycles, explosions,
 * frozen queues and variables that drift.
 */
final class FluidOutcome {
  /** Near the limit on counts, which stands for unlimited servers and caps what a rule reads. */
  private static final double RUNAWAY = Queue.UNLIMITED / 10.0;

  private static final double ALL_RETURN = 1e-9;
  private static final double NOT_EMPTY = 1e-3;

  private final Tail tail;
  private final Compiled frozen;
  private final Model model;
  private final double[] last;
  private final Steady.Outcome outcome;
  private final Steady.Columns queues;

  private FluidOutcome(Tail tail, Steady.Origin origin) {
    this.tail = tail;
    frozen = tail.network;
    model = frozen.model();
    last = tail.run.measures().last();
    outcome = tail.outcome(origin);
    queues = outcome.queues();
  }

  static Steady.Outcome of(Tail tail, Steady.Origin origin) {
    return new FluidOutcome(tail, origin).refined();
  }

  private Steady.Outcome refined() {
    boolean explodes = IntStream.range(0, last.length).anyMatch(this::explodes);
    boolean cycles = false;
    boolean freezes = false;
    for (int i = 0; i < last.length; i++) {
      Measures.Cycle cycle = tail.run.measures().cycles()[i];
      if (frozen.counts(i)) {
        double growth = tail.lately(Series.ARRIVALS, i);
        set(i, growth > 0 ? Double.NaN : last[i], growth);
      } else if (explodes && last[i] > RUNAWAY / 100) {
        set(i, Double.NaN, Double.POSITIVE_INFINITY);
        queues.throughput()[i] = Double.NaN;
      } else if (cycle != null) {
        set(i, tail.lately(Series.MEAN, i), 0);
        outcome.amplitude()[i] = cycle.amplitude();
        outcome.period()[i] = cycle.period();
        cycles = true;
      } else {
        freezes |= freezes(i);
      }
    }
    busy();
    Steady.Regime regime = tail.regime(queues);
    if ((variablesDrift() && !Tail.grows(outcome)) || regime == Steady.Regime.UNSETTLED) {
      return outcome.with(Steady.Regime.UNSETTLED);
    }
    return outcome.with(cycles ? Steady.Regime.CYCLE : freezes ? Steady.Regime.FROZEN : regime);
  }

  private void set(int i, double mean, double growth) {
    queues.mean()[i] = mean;
    queues.growth()[i] = growth;
    queues.saturated()[i] = growth > 0 && !frozen.counts(i);
  }

  /** Whether a queue's growth feeds itself, and so was slowed only by the limit on counts. */
  private boolean explodes(int i) {
    if (model.rules().isEmpty() || frozen.counts(i) || last[i] < RUNAWAY) {
      return false;
    }
    Table arrivals = tail.run.series().get(Series.ARRIVALS);
    Table served = tail.run.series().get(Series.THROUGHPUT);
    return model.queue(i).servers().is(Queue.UNLIMITED)
        || (arrivals != null
            && served != null
            && model.rules().stream()
                .flatMap(rule -> rule.gauges().stream())
                .anyMatch(gauge -> gauge.ofQueue() && gauge.index() == i)
            && arrivals.last(i) > 1e3 * Math.max(arrivals.get(0, i), served.last(i)));
  }

  /**
   * Takes away the average of each variable that has none, and says whether one that is read may
   * yet move the queues.
   */
  private boolean variablesDrift() {
    double[] averages = outcome.loops().variables();
    boolean drifts = false;
    for (int v = 0; v < averages.length; v++) {
      double[] curve = tail.run.responses().variables().get(v).values();
      StoppingRules.Readings readings = tail.read(curve);
      if (tail.rules.judge(readings) == Trend.RESTS) {
        averages[v] = curve[curve.length - 1];
      } else if (Math.abs(readings.rise().value()) > readings.spread().value() / 4) {
        averages[v] = Double.NaN;
        drifts |= model.reads(v);
      }
    }
    return drifts;
  }

  /** Whether the same customers go round for good, all in time, and no newcomer gets in. */
  private boolean freezes(int i) {
    Queue queue = model.queue(i);
    double present = queues.mean()[i] - queue.floor();
    return queue.hasDeadline()
        && queue.next().to(i) > 1 - ALL_RETURN
        && present > NOT_EMPTY
        && present <= 1.1 * queue.deadline() * queues.throughput()[i]
        && (queue.arrivals().is(0) || queues.full()[i] > 0);
  }

  /** Fills in the probability that each queue is busy, where the fluid has one. */
  private void busy() {
    boolean ruled = !model.rules().isEmpty() && VectorField.takes(frozen);
    double[] busy = ruled ? busyUnderRules() : busyAtNominalRates();
    for (int i = 0; i < last.length; i++) {
      Queue queue = model.queue(i);
      boolean cycles = !Double.isNaN(outcome.period()[i]);
      boolean waitsElsewhere =
          frozen.holds()
              && Discipline.of(frozen, i) == Discipline.BLOCKED
              && !frozen.features().at(Feature.BLOCK, i);
      if (queues.growth()[i] > 0) {
        queues.busy()[i] = 1;
      } else if (frozen.stations().servers(i).reads()
          || (queue.service().reads()
              && (cycles || queue.sharp() || (queue.abandon() > 0 && !ruled)))) {
        queues.busy()[i] = Double.NaN;
      } else if (queue.sharp() || (cycles && queue.servers().is(1))) {
        double capacity =
            queue.leaving(queue.serversAt(0), queue.service().at(0), queue.serversAt(0));
        queues.busy()[i] = Math.min(1, queues.throughput()[i] / capacity);
      } else {
        queues.busy()[i] = cycles || waitsElsewhere ? Double.NaN : busy[i];
      }
    }
  }

  private DoubleStream means() {
    return IntStream.range(0, last.length).mapToDouble(i -> last[i] - model.queue(i).floor());
  }

  private double[] busyUnderRules() {
    DoubleStream variables =
        tail.run.responses().variables().stream()
            .mapToDouble(variable -> variable.values()[variable.values().length - 1]);
    return new VectorField(frozen).busy(DoubleStream.concat(means(), variables).toArray());
  }

  /** Right wherever no rule shapes a queue's distribution. */
  private double[] busyAtNominalRates() {
    Drift drift = new Drift(frozen.nominal().fluidTerms());
    drift.close(means().toArray(), ParallelLoop.ALONE);
    return IntStream.range(0, last.length).mapToDouble(drift::busy).toArray();
  }
}
