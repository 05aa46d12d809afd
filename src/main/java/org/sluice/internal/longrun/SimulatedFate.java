package org.sluice.internal.longrun;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.simulation.Ensemble;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.sampling.Evidence;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Stations;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * Where a network with feedback ends up, from its start and after an outage, where the fluid cannot
 * say.
 */
final class SimulatedFate {
  private static final int MAX_QUEUES = 200;
  private static final int RUNS = 8;
  private static final int POINTS = 201;
  private static final int MAX_DOUBLINGS = 8;

  /** The seconds of work that one run may take. */
  private static final double SECONDS = 1.5;

  /** A gain or a loss counts from this many standard errors, and from this many customers. */
  private static final double CLEAR = 4;

  private static final double MANY = 10;

  /**
   * A mean with a greater standard error, as a share of itself, is one over runs that have parted
   * ways.
   */
  private static final double USABLE = 0.2;

  private SimulatedFate() {}

  static Optional<Steady> of(Compiled frozen) {
    if (!frozen.loops() || frozen.model().size() > MAX_QUEUES || frozen.uses(Feature.ADDER)) {
      return Optional.empty();
    }
    long began = System.nanoTime();
    double scale = Probe.timeScale(frozen);
    Optional<Steady.Outcome> own = search(frozen, Steady.Origin.INITIAL, 32 * scale);
    return own.map(
        first -> {
          Optional<Steady.Outcome> shocked =
              search(
                  new Compiled(stopped(frozen.model(), LongRunSearch.shock(frozen.model(), scale))),
                  Steady.Origin.BACKLOG,
                  64 * scale);
          Steady steady =
              LongRunSearch.of(
                  frozen,
                  Stream.concat(
                          Stream.of(first),
                          shocked.stream()
                              .filter(other -> Resilience.calm(other) != Resilience.calm(first)))
                      .toList(),
                  new Basis.Tried(),
                  began);
          return shocked.isEmpty() && Resilience.calm(first) ? steady.inDoubt() : steady;
        });
  }

  /** The model with no servers at first. A backlog could not be put inside a limit or a fork. */
  private static Model stopped(Model model, double until) {
    UnaryOperator<Schedule> late =
        count ->
            count.varies()
                ? count
                : new Steps(
                    new double[] {0, until},
                    new double[] {0, count.at(0)},
                    Double.POSITIVE_INFINITY);
    Stations stations = new Stations(model);
    return model.with(
        IntStream.range(0, model.size())
            .mapToObj(
                i ->
                    model.queue(i).service().is(0) || stations.staffOf(i) != null
                        ? model.queue(i)
                        : model
                            .queue(i)
                            .edit()
                            .servers(late.apply(model.queue(i).servers()))
                            .build())
            .toList(),
        model.groups().stream().map(group -> group.withSchedules(late)).toList());
  }

  private static Optional<Steady.Outcome> search(
      Compiled compiled, Steady.Origin origin, double first) {
    for (int doubling = 0; doubling <= MAX_DOUBLINGS; doubling++) {
      double span = first * (1 << doubling);
      Ensemble runs =
          new Ensemble(
              Probe.withFlows(Probe.problem(compiled, Problem.grid(span, POINTS), 1)), RUNS);
      if (Work.unlessOverrun(
              Double.POSITIVE_INFINITY,
              () -> {
                runs.pilot(SECONDS);
                return runs;
              })
          .isEmpty()) {
        break;
      }
      runs.extendTo(RUNS);
      Optional<Steady.Outcome> outcome = classify(compiled, origin, span, runs);
      if (outcome.isPresent()) {
        return outcome;
      }
    }
    return Optional.empty();
  }

  private static Optional<Steady.Outcome> classify(
      Compiled compiled, Steady.Origin origin, double span, Ensemble runs) {
    int size = compiled.model().size();
    Trajectory run = runs.summarise();
    Steady.Columns queues = Steady.Columns.of(size);
    Steady.Regime regime = Steady.Regime.EQUILIBRIUM;
    for (int i = 0; i < size; i++) {
      Evidence lengths = runs.batches().of(i);
      Evidence.Reading early = lengths.average(span / 2, 3 * span / 4);
      Evidence.Reading late = lengths.average(3 * span / 4, span);
      double gain = late.value() - early.value();
      boolean moves = Math.abs(gain) > Math.max(MANY, CLEAR * late.errorAgainst(early));
      if (moves
          ? gain < 0 || compiled.stations().limited(i)
          : late.error() > USABLE * Math.max(MANY, late.value())) {
        return Optional.empty();
      }
      queues.saturated()[i] = moves && !compiled.counts(i);
      queues.growth()[i] = moves ? gain / (span / 4) : 0;
      queues.mean()[i] =
          moves
              ? Double.NaN
              : (early.value() + late.value()) / 2 + compiled.model().queue(i).floor();
      queues.busy()[i] = Double.NaN;
      queues.throughput()[i] = lately(run, Series.THROUGHPUT, i);
      queues.full()[i] =
          lately(run, Series.LOSS, i) / (lately(run, Series.ARRIVALS, i) + Doubles.TINY);
      regime = queues.saturated()[i] ? Steady.Regime.SATURATED : regime;
    }
    double[] none = Doubles.filled(size, Double.NaN);
    return Optional.of(
        new Steady.Outcome(
            origin, regime, queues, none, none, FluidFate.averages(run.responses(), POINTS / 2)));
  }

  private static double lately(Trajectory run, Series kind, int queue) {
    return FluidFate.average(
        requireNonNull(run.series().get(kind)).column(queue), POINTS - 1, POINTS / 2);
  }
}
