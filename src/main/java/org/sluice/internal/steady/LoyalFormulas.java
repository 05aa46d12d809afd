package org.sluice.internal.steady;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Speed;
import org.sluice.internal.process.Support;

/**
 * The closed forms of Gallay and Hongler, "Cooperative Dynamics of Loyal Customers", where they
 * apply.
 */
public final class LoyalFormulas {
  /** What a network may have, at some queue or other, for the formulas to be considered. */
  private static final Support KNOWN =
      Support.of(
          Feature.DEADLINE,
          Feature.SMOOTHING,
          Feature.DETERMINISTIC_FLUID,
          Feature.SERVICE_TIME,
          Feature.INTERARRIVAL_TIME,
          Feature.RANDOM_DISPATCH,
          Feature.POLLING,
          Feature.OBSERVING_DISPATCH,
          Feature.SERVERS,
          Feature.INFINITE_SERVERS,
          Feature.CAPACITY,
          Feature.ABANDON,
          Feature.SPEED,
          Feature.CONSTANT_SPEED);

  public record ClosedForm(double amplitude, double period, String source) {}

  private LoyalFormulas() {}

  /**
   * Whether it is the paper's queue: one server, all who are in time come back, nothing else in or
   * out.
   */
  private static boolean loyal(Model model, int index) {
    Queue queue = model.queue(index);
    boolean fedByOthers =
        IntStream.range(0, model.size())
            .filter(i -> i != index)
            .mapToObj(model::queue)
            .anyMatch(
                other ->
                    other.next().to(index) + other.late().to(index) + other.onAbandon().to(index)
                        > 0);
    return queue.hasDeadline()
        && queue.next().to(index) == 1
        && queue.late().to(index) == 0
        && queue.servers().is(1)
        && !queue.bounded()
        && queue.abandon() == 0
        && queue.speed().equals(Speed.STEADY)
        && !fedByOthers;
  }

  private static List<Dispatcher> feeding(Model model, int index) {
    return model.dispatchers().stream()
        .filter(dispatcher -> IntStream.of(dispatcher.rule().queues()).anyMatch(i -> i == index))
        .toList();
  }

  /** For a model whose rates are constant. */
  public static Optional<ClosedForm> cycle(Compiled frozen, int index) {
    Model model = frozen.model();
    if (KNOWN.refusal(frozen.features()).isPresent()
        || !model.queue(index).hasDeadline()
        || !loyal(model, index)) {
      return Optional.empty();
    }
    Queue queue = model.queue(index);
    List<Dispatcher> feeding = feeding(model, index);
    if (feeding.stream().noneMatch(Dispatcher::observes)) {
      return siphon(
          queue,
          queue.arrivals().at(0)
              + feeding.stream().mapToDouble(d -> d.arrivals().at(0) * d.fraction(index)).sum());
    }
    int[] both = feeding.get(0).rule().queues();
    if (!(feeding.get(0).rule() instanceof Dispatcher.Shortest)
        || both.length != 2
        || IntStream.of(both)
            .anyMatch(
                i ->
                    !loyal(model, i)
                        || !model.queue(i).arrivals().is(0)
                        || feeding(model, i).size() > 1
                        || model.queue(i).deadline() != queue.deadline())) {
      return Optional.empty();
    }
    double load = feeding.get(0).arrivals().at(0);
    double slow =
        Math.min(model.queue(both[0]).service().at(0), model.queue(both[1]).service().at(0));
    double fast =
        Math.max(model.queue(both[0]).service().at(0), model.queue(both[1]).service().at(0));
    if (slow == fast) {
      return siphon(queue, load / 2);
    }
    // Figure 4, left, needs the slow queue to stay late even at the trough.
    boolean left = load > fast && load < slow + fast && load >= 3 * slow - fast;
    return left
        ? Optional.of(
            new ClosedForm(
                queue.deadline() * fast / 2,
                queue.deadline() * (fast / (fast + slow - load) + fast / (load - slow)),
                "Gallay and Hongler, Figure 4"))
        : Optional.empty();
  }

  private static Optional<ClosedForm> siphon(Queue queue, double load) {
    double rate = queue.service().at(0);
    return load <= 0 || load >= rate
        ? Optional.empty()
        : Optional.of(
            new ClosedForm(
                queue.deadline() * rate,
                queue.deadline() * (2 + load / (rate - load) + (rate - load) / load),
                "Gallay and Hongler (1), (2)"));
  }

  /**
   * Equation (11): the failure probability above which rare long services keep the second queue
   * stable.
   */
  public static OptionalDouble criticalFailure(Compiled frozen) {
    Model model = frozen.model();
    if (KNOWN.refusal(frozen.features()).isPresent()
        || model.dispatchers().size() != 1
        || !(model.dispatchers().get(0).rule() instanceof Dispatcher.Threshold rule)
        || !loyal(model, rule.queues()[0])
        || !(model.queue(rule.queues()[0]).serviceTime()
            instanceof Distribution.Discrete distribution)
        || distribution.values().length != 2) {
      return OptionalDouble.empty();
    }
    double excess =
        model.dispatchers().get(0).arrivals().at(0) - model.queue(rule.queues()[1]).service().at(0);
    return OptionalDouble.of(
        Math.max(0, excess)
            * Math.min(distribution.values()[0], distribution.values()[1])
            / Math.ceil(rule.below(model)));
  }
}
