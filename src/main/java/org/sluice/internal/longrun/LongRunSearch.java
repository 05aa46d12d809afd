package org.sluice.internal.longrun;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Stations;
import org.sluice.internal.process.Supply;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Equilibrium;
import org.sluice.internal.steady.Steady;

/** The outcomes of a switching fluid, from its own start, an empty network and a large backlog. */
final class LongRunSearch {
  /** A backlog is this many times the length at which a queue's customers turn late. */
  private static final int BACKLOG = 10;

  private static final double MAXIMUM = 1e8;

  private final Compiled frozen;
  private final Model model;
  private final List<Steady.Outcome> outcomes = new ArrayList<>();
  private boolean incomplete;

  private LongRunSearch(Compiled frozen) {
    this.frozen = frozen;
    model = frozen.model();
  }

  /** {@code reached} is the outcome of the run itself, if that is known. */
  static Steady steady(Compiled frozen, Steady.@Nullable Outcome reached, Depth depth) {
    long began = System.nanoTime();
    LongRunSearch search = new LongRunSearch(frozen);
    search.outcomes.add(FluidFate.from(frozen, Steady.Origin.INITIAL, depth));
    search.otherStarts(depth);
    if (reached != null) {
      search.addIfNew(reached);
    }
    Steady steady = of(frozen, search.outcomes, began);
    return search.incomplete && steady.stable() ? steady.inDoubt() : steady;
  }

  private void otherStarts(Depth depth) {
    boolean[] fed = Supply.of(frozen.process()).fed();
    // Priorities at two stations can starve each other below full load (Lu and Kumar 1991).
    boolean rivals =
        model.groups().stream()
                    .filter(
                        group ->
                            group.pooled()
                                && Objects.requireNonNull(group.servers()).order()
                                    != Group.Order.FCFS)
                    .count()
                > 1
            && model.routings().anyMatch(routing -> routing.size() > 0);
    int[] loadable =
        IntStream.range(0, fed.length)
            .filter(
                i ->
                    fed[i]
                        && (frozen.features().at(Feature.DEADLINE, i)
                            || inLoop(i)
                            || (rivals
                                && frozen.features().at(Feature.ORDER, i)
                                && !frozen.features().at(Feature.LIMIT, i)
                                && !model.queue(i).arrivals().is(0))))
            .toArray();
    if (loadable.length == 0) {
      return;
    }
    if (model.transitions().isEmpty()
        && IntStream.range(0, fed.length).anyMatch(i -> fed[i] && model.queue(i).initial() > 0)) {
      addIfNew(
          FluidFate.from(
              new Compiled(model.startingAt(i -> fed[i] ? 0 : model.queue(i).initial())),
              Steady.Origin.EMPTY,
              depth));
    }
    int[] lengths =
        DoubleStream.of(model.initial()).mapToInt(length -> (int) Math.ceil(length)).toArray();
    double[] loaded = model.initial();
    for (int i : loadable) {
      lengths[i] +=
          (int) Math.min(frozen.stations().room(i, lengths), Math.min(MAXIMUM, backlog(i)) + 1);
      loaded[i] = lengths[i];
    }
    Steady.Outcome behind =
        FluidFate.from(
            new Compiled(model.startingAt(i -> loaded[i])), Steady.Origin.BACKLOG, depth);
    incomplete = behind.regime() == Steady.Regime.UNSETTLED && frozen.remembers();
    addIfNew(behind);
  }

  /**
   * Whether a client or a rule answers to the queue's length, and a backlog can simply be put
   * there.
   */
  private boolean inLoop(int i) {
    Features features = frozen.features();
    return Stream.of(
                Feature.CLIENTS,
                Feature.STATE_RATES,
                Feature.STATE_SERVERS,
                Feature.STATE_ROUTING,
                Feature.VARIABLES)
            .anyMatch(feature -> features.at(feature, i))
        && !model.queue(i).service().is(0)
        && !features.at(Feature.LIMIT, i)
        && !features.at(Feature.FORK, i);
  }

  private double backlog(int i) {
    if (model.queue(i).hasDeadline()) {
      return BACKLOG * model.queue(i).lateFrom(0);
    }
    double served = BACKLOG * BACKLOG * (frozen.stations().servers(i).at(0) % Queue.UNLIMITED);
    return frozen.features().at(Feature.CLIENTS, i) && !frozen.features().reads()
        ? shock(model, 0) * capacity(model, i)
        : Math.max(
            served,
            Math.max(
                shock(model, 0) * capacity(model, i),
                frozen.loops() ? BACKLOG * FluidFate.highestSwitch(model) : 0));
  }

  /** A time that outlasts many timeouts, or this scale, and lets every retry begin. */
  static double shock(Model model, double scale) {
    return model.clients().stream()
        .mapToDouble(
            client ->
                BACKLOG * client.limit() + Math.min(BACKLOG, client.attempts()) * client.round())
        .max()
        .orElse(BACKLOG * scale);
  }

  /** About the most that a queue serves in a unit of time; 0 with infinitely many servers. */
  static double capacity(Model model, int i) {
    Queue queue = model.queue(i);
    return queue.service().at(0)
        * (new Stations(model).servers(i).at(0) % Queue.UNLIMITED)
        * queue.speed().at(1);
  }

  private void addIfNew(Steady.Outcome found) {
    if (found.regime() != Steady.Regime.UNSETTLED
        && outcomes.stream().noneMatch(known -> alike(known, found))) {
      outcomes.removeIf(known -> known.regime() == Steady.Regime.UNSETTLED);
      outcomes.add(found);
    }
  }

  /**
   * A stock that has stopped filling holds what the start left in it, which is no second outcome.
   */
  private boolean alike(Steady.Outcome a, Steady.Outcome b) {
    return a.regime() == b.regime()
        && Arrays.equals(a.queues().saturated(), b.queues().saturated())
        && Resilience.calm(a) == Resilience.calm(b)
        && (a.regime() == Steady.Regime.FROZEN
            || IntStream.range(0, a.period().length)
                .filter(i -> !model.queue(i).service().is(0))
                .noneMatch(
                    i ->
                        Math.abs(a.queues().mean()[i] - b.queues().mean()[i])
                            > SteadyTargets.BAND * Math.max(1, a.queues().mean()[i])));
  }

  /** The steady state that these outcomes make up. Its numbers are those of the first. */
  static Steady of(Compiled frozen, List<Steady.Outcome> outcomes, long began) {
    Feature cause =
        Stream.of(
                Feature.CLIENTS,
                Feature.STATE_SERVERS,
                Feature.STATE_RATES,
                Feature.STATE_ROUTING,
                Feature.VARIABLES,
                Feature.DEADLINE,
                Feature.OBSERVING_DISPATCH,
                Feature.BLOCK,
                Feature.LIMIT,
                Feature.FORK,
                Feature.ORDER,
                Feature.WEIGHTS)
            .filter(frozen::uses)
            .findFirst()
            .orElseThrow();
    return of(frozen, outcomes, new Basis.Integrated(frozen.features().first(cause)), began);
  }

  static Steady of(Compiled frozen, List<Steady.Outcome> outcomes, Basis basis, long began) {
    Steady.Outcome first = outcomes.get(0);
    Steady.Columns seen = first.queues();
    double[] lengths =
        IntStream.range(0, seen.mean().length)
            .mapToDouble(
                i ->
                    seen.growth()[i] > 0
                        ? Drift.SATURATED
                        : seen.mean()[i] - frozen.model().queue(i).floor())
            .toArray();

    return new Steady(
        frozen,
        outcomes.size() > 1 ? Steady.Regime.COEXISTING : first.regime(),
        basis,
        new Equilibrium(lengths, "integration", new double[0]),
        Double.NaN,
        new Steady.Columns(
            resting(first),
            seen.busy(),
            seen.throughput(),
            seen.full(),
            seen.growth(),
            seen.saturated()),
        List.of(),
        outcomes,
        (System.nanoTime() - began) / 1e9);
  }

  /** The means of the queues that come to rest, as users see them. */
  static double[] resting(Steady.Outcome outcome) {
    return IntStream.range(0, outcome.period().length)
        .mapToDouble(
            i -> Double.isNaN(outcome.period()[i]) ? outcome.queues().mean()[i] : Double.NaN)
        .toArray();
  }
}
