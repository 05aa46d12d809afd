package org.sluice.internal.longrun;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.process.Event;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.steady.SteadyFault;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/** How a run begins in the steady state of the rates of time 0. */
public final class SteadyStart {
  /** The warm-up lasts this many of the network's slowest relaxation times. */
  private static final double RELAXATIONS = 6;

  /**
   * And this many times as long with general service times, where the guess that it starts from can
   * be far off.
   */
  private static final double GENERAL = 3;

  /** The load up to which a queue's relaxation time is worked out. */
  private static final double HEAVIEST = 0.995;

  private SteadyStart() {}

  /** Null for a model that starts from its initial lengths. */
  public static Problem.@Nullable Start of(Compiled compiled, Depth depth, List<Finding> findings) {
    if (!compiled.model().startsSteady()) {
      return null;
    }
    LongRunState state =
        Work.attempt(Double.POSITIVE_INFINITY, () -> LongRunState.at(compiled, 0, depth))
            .filter(
                found -> reachable(regime(found)) || found.steady().exact() || depth != Depth.RUN)
            .orElseGet(() -> thoroughly(compiled));
    Steady steady = state.steady();
    if (!reachable(regime(state))) {
      throw new Failure(new SteadyFault.NoSteadyStart(regime(state)));
    }
    double[] fluid = state.fluid().targets().clone();
    for (int i = 0; i < fluid.length; i++) {
      double otherwise =
          compiled.counts(i) ? compiled.model().queue(i).initial() : steady.fluid().means()[i];
      fluid[i] = Double.isNaN(fluid[i]) ? otherwise : fluid[i];
    }
    // Warming up would hold one polling turn for good, or let runs tip into the other outcome.
    if (compiled.uses(Feature.POLLING) || steady.outcomes().size() > 1) {
      findings.add(
          compiled.uses(Feature.POLLING)
              ? LongRunFinding.Doubt.STARTS_AT_POLLING_AVERAGE
              : LongRunFinding.Doubt.STARTS_AT_CALM_OUTCOME);
      return new Problem.Start(steady, fluid, 0);
    }
    boolean needed = !Starts.settled(steady) || FluidSolver.switched(compiled);
    return new Problem.Start(steady, fluid, needed ? warmUp(steady) : 0);
  }

  /** With more work, and by simulation where the fluid cannot say. */
  private static LongRunState thoroughly(Compiled compiled) {
    try {
      return LongRunState.at(compiled, 0, Depth.FULL);
    } catch (Failure failure) {
      throw failure.fault() instanceof SteadyFault.NoFluidModel
          ? new Failure(new SteadyFault.NoSteadyStart(Steady.Regime.UNSETTLED))
          : failure;
    }
  }

  /**
   * What becomes of the network from its own start. Where that is in doubt, the fluid has the
   * benefit of it.
   */
  private static Steady.Regime regime(LongRunState state) {
    Steady judged =
        state.regime() == Steady.Regime.UNKNOWN && state.closure() != null
            ? state.closure()
            : state.steady();
    return judged.outcomes().isEmpty() ? judged.regime() : judged.outcomes().get(0).regime();
  }

  /** A warm-up brings a network that cycles to its cycle. */
  private static boolean reachable(Steady.Regime regime) {
    return regime == Steady.Regime.EQUILIBRIUM || regime == Steady.Regime.CYCLE;
  }

  /**
   * An open network begins near its steady distributions. Any other has first to get there from its
   * initial lengths.
   */
  static double warmUp(Steady steady) {
    Model model = steady.model();
    double inflow =
        steady.frozen().process().events().stream()
            .filter(Event::external)
            .mapToDouble(event -> event.rate().nominal().at(0))
            .sum();
    int[] queues =
        IntStream.range(0, model.size())
            .filter(i -> !steady.frozen().counts(i) && !steady.queues().saturated()[i])
            .toArray();
    double slowest =
        IntStream.of(queues)
            .mapToDouble(i -> relaxation(steady, i))
            .filter(Double::isFinite)
            .reduce(steady.longestPeriod(), Math::max);
    slowest *= steady.frozen().uses(Feature.SERVICE_TIME) ? GENERAL : 1;
    if (!steady.open()) {
      return RELAXATIONS * slowest + Horizon.pick(steady.frozen(), null);
    }
    double present =
        IntStream.of(queues)
            .mapToDouble(i -> steady.fluid().means()[i])
            .filter(Double::isFinite)
            .sum();
    return RELAXATIONS * Math.max(slowest, inflow > 0 ? present / inflow : 0);
  }

  /**
   * About how long a queue remembers its length: a service, a deadline, or a random walk over its
   * range, which for M/M/c takes {@code 1 / (c mu (1 - rho)^2)}.
   */
  private static double relaxation(Steady steady, int i) {
    Queue queue = steady.model().queue(i);
    double service = queue.service().nominal().at(0);
    if (service == 0) {
      double throughput = steady.queues().throughput()[i];
      return throughput > 0 ? steady.fluid().means()[i] / throughput : 0;
    }
    Distribution distribution = queue.serviceTime();
    double variability = distribution == null ? 1 : distribution.variability();
    Optional<Group> pool =
        steady.frozen().stations().groupsAmong(new int[] {i}).stream()
            .filter(Group::staffed)
            .findFirst();
    double servers =
        Math.max(
            1,
            pool.map(group -> group.count().nominal().at(0))
                .orElse((double) queue.nominal().serversAt(0)));
    double busy =
        IntStream.of(pool.map(Group::members).orElse(new int[] {i}))
            .mapToDouble(
                member ->
                    steady.queues().throughput()[member]
                        / Math.max(
                            Doubles.TINY, steady.model().queue(member).service().nominal().at(0)))
            .sum();
    double idle = 1 - Math.min(HEAVIEST, busy / servers);
    double room = Math.min(queue.capacity(), pool.map(Group::capacity).orElse(Queue.UNLIMITED));
    double walk =
        Math.min((1 + variability) / 2 / (idle * idle), room * room / 4) / (service * servers);
    // A fixed service time is forgotten only as the servers drift out of step.
    double own = Math.max(1, variability) / service;
    return Math.max(
        Math.max(own, Math.min(walk, 1 / queue.abandon())),
        queue.hasDeadline() ? queue.deadline() / RELAXATIONS : 0);
  }
}
