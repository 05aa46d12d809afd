package org.sluice.internal.longrun;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.process.Stations;
import org.sluice.internal.process.Support;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.steady.SteadySolver;

/** Says when the fluid model's word on stability is not to be taken for the random network's. */
final class StabilityCaveats {
  /** An approximate flow within this fraction of what a queue can serve may be on either side. */
  private static final double CLOSE = 0.03;

  private static final double LONG_LINE = 1 / CLOSE;

  /** The fluid form of a dispatcher that reads short queues may be out by far more. */
  private static final double SUSPECT_IF_DISPATCHED = 0.8;

  /**
   * With only these, the flow into a queue does not depend on how long any queue is, unless one
   * saturates.
   */
  private static final Support BALANCED_BY_FLOW =
      Support.of(
          Feature.SERVERS,
          Feature.INFINITE_SERVERS,
          Feature.SPEED,
          Feature.CONSTANT_SPEED,
          Feature.FLOOR,
          Feature.SCHEDULE,
          Feature.SMOOTHING,
          Feature.DETERMINISTIC_FLUID,
          Feature.RANDOM_DISPATCH,
          Feature.POLLING,
          Feature.SERVICE_TIME,
          Feature.INTERARRIVAL_TIME,
          Feature.REPLAY,
          Feature.COUNTER_AT_REST);

  /** Nor does it with these, though the fluid needs more than the means for them. */
  private static final Support BALANCED_WITH_HOLDING =
      BALANCED_BY_FLOW.and(
          Feature.GROUPS, Feature.ORDER, Feature.WEIGHTS, Feature.PROCESSOR_SHARING, Feature.FORK);

  private StabilityCaveats() {}

  /**
   * Whether a transition waits for several customers at once, whom the fluid takes as independent.
   */
  static boolean synchronises(Steady steady) {
    return !steady.exact()
        && steady.model().transitions().stream()
            .anyMatch(
                transition ->
                    (transition.take().size() > 0 && !transition.take().single())
                        || transition.outcomes().stream()
                            .anyMatch(outcome -> outcome.force().size() > 0))
        && !SteadySolver.confined(steady.frozen(), steady.fluid());
  }

  static boolean balancedByFlow(Compiled compiled) {
    return BALANCED_BY_FLOW.refusal(compiled.features()).isEmpty();
  }

  private static boolean rough(Steady steady) {
    return !steady.exact()
        && steady.model().size() > 1
        && !steady.frozen().uses(Feature.DETERMINISTIC_FLUID)
        && !balancedByFlow(steady.frozen())
        && !(steady.frozen().holds()
            && BALANCED_WITH_HOLDING.refusal(steady.frozen().features()).isEmpty()
            && steady.model().groups().stream().noneMatch(Group::bounded))
        && (steady.stable() || steady.regime() == Steady.Regime.SATURATED)
        && !SteadySolver.confined(steady.frozen(), steady.fluid());
  }

  /** Whether a queue that nothing limits serves more than this fraction of what it can. */
  private static boolean loaded(Steady steady, int i, double fraction) {
    Queue queue = steady.model().queue(i);
    Stations stations = steady.frozen().stations();
    Schedule servers = stations.servers(i);
    boolean unlimited = !stations.limited(i) && queue.abandon() == 0;
    // How much a blocked queue can pass on is not known, but near that limit its line is long.
    if (queue.entrance() || (steady.frozen().features().at(Feature.BLOCK, i) && unlimited)) {
      // Long services block a line far more than their two moments tell the fluid.
      boolean bursty =
          steady.model().queues().stream()
              .anyMatch(
                  other -> other.serviceTime() != null && other.serviceTime().variability() > 1);
      double waiting = steady.queues().mean()[i] - (queue.entrance() ? 0 : servers.nominal().at(0));
      return steady.queues().saturated()[i] || waiting > (bursty ? 1 : LONG_LINE);
    }
    double most =
        queue.service().nominal().at(0) * servers.nominal().at(0) * queue.speed().greatest();
    return unlimited
        && !queue.service().reads()
        && !servers.reads()
        && !queue.balk().ever()
        && most > 0
        && steady.queues().throughput()[i] > fraction * most;
  }

  /** The queues that saturate, or might, by flows that are only approximate. */
  static BitSet suspects(Steady steady) {
    double fraction =
        steady.frozen().uses(Feature.OBSERVING_DISPATCH) ? SUSPECT_IF_DISPATCHED : 1 - CLOSE;
    BitSet suspects = new BitSet();
    IntStream.range(0, steady.model().size())
        .filter(i -> steady.queues().saturated()[i] || loaded(steady, i, fraction))
        .forEach(suspects::set);
    return suspects.isEmpty() || rough(steady) ? suspects : new BitSet();
  }

  /**
   * Whether an open network has priorities that may starve each other, and nothing else that
   * answers to its lengths.
   */
  static boolean mayStarve(Compiled frozen) {
    return Shocks.rivals(frozen.model()) && Steady.fed(frozen) && !frozen.remembers();
  }

  /** Whether the fluid's verdict is to be withheld where no simulation can try it. */
  static boolean doubtful(Steady steady) {
    return synchronises(steady) || onTheEdge(steady);
  }

  /** Whether some queue is on the edge of saturation, by such flows. */
  private static boolean onTheEdge(Steady steady) {
    Steady.Columns queues = steady.queues();
    boolean surelyGrows =
        IntStream.range(0, queues.mean().length)
            .anyMatch(
                i -> queues.saturated()[i] && queues.growth()[i] > CLOSE * queues.throughput()[i]);
    return !surelyGrows
        && IntStream.range(0, queues.mean().length).anyMatch(i -> loaded(steady, i, 1 - CLOSE))
        && rough(steady);
  }
}
