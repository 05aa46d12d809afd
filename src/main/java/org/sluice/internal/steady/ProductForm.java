package org.sluice.internal.steady;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.closure.Closures;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.closure.LawFamilies;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Signal;
import org.sluice.internal.model.Speed;
import org.sluice.internal.model.Transition;
import org.sluice.internal.util.Words;

/**
 * Decides whether a theorem makes the fluid equilibrium the exact mean, and if not, what breaks it.
 *
 * <p>Every queue must be quasi-reversible, or else be <em>terminal</em>: nothing that leaves it
 * matters to another queue. The flows into a terminal queue are then Poisson, and it is solved
 * alone.
 */
final class ProductForm {
  private final Compiled compiled;
  private final Model model;
  private final LawFamilies families;
  private final Drift drift;

  /** Whether the queue sends signals, or loses customers to moves or transitions. */
  private final boolean[] entangled;

  private final boolean[] signalled;

  ProductForm(Compiled compiled, Drift drift) {
    this.compiled = compiled;
    this.model = compiled.model();
    this.drift = drift;
    families = drift.families();
    entangled = new boolean[model.size()];
    signalled = new boolean[model.size()];
    for (Signal signal : model.signals()) {
      if (active(signal)) {
        signalled[signal.to()] = true;
        entangled[signal.to()] |= signal.move().size() > 0;
        if (signal.from() != Signal.OUTSIDE) {
          entangled[signal.from()] = true;
        }
      }
    }
    for (Transition transition : model.transitions()) {
      Stream.concat(
              Stream.of(transition.take()),
              transition.outcomes().stream().map(Transition.Outcome::force))
          .flatMapToInt(bag -> IntStream.of(bag.queues()))
          .forEach(
              i -> {
                entangled[i] = true;
                signalled[i] |= model.queue(i).serviceTime() != null;
              });
    }
  }

  static boolean active(Signal signal) {
    return signal.probability() > 0 || !signal.rate().is(0);
  }

  /** What breaks the product form, or the empty text. */
  String breach() {
    if (compiled.basic() && model.dispatchers().isEmpty()) {
      return "";
    }
    String found =
        model.dispatchers().stream()
            .filter(d -> !(d.rule() instanceof Dispatcher.Split))
            .map(
                d ->
                    "the dispatcher "
                        + Words.quote(d.name())
                        + " does not split arrivals at random")
            .findFirst()
            .orElse("");

    for (int i = 0; found.isEmpty() && i < model.size(); i++) {
      String fault = queueFault(i);
      found = fault.isEmpty() ? "" : Words.quote(model.queue(i).name()) + " " + fault;
    }
    for (int k = 0; found.isEmpty() && k < model.signals().size(); k++) {
      found = signalFault(model.signals().get(k));
    }
    return found.isEmpty() && !model.transitions().isEmpty()
        ? new BagBalance(model, drift).breach()
        : found;
  }

  private boolean terminal(int i) {
    Queue queue = model.queue(i);
    boolean stays =
        queue.abandon() == 0
            && queue.serviceTime() == null
            && IntStream.of(queue.next().targets()).allMatch(target -> target == i);
    return !entangled[i] && queue.onAbandon().size() == 0 && (queue.next().size() == 0 || stays);
  }

  private String queueFault(int i) {
    Queue queue = model.queue(i);
    if (queue.interarrivalTime() != null) {
      return "has an interarrival_time that is not exponential, so a two-moment approximation is"
          + " used";
    }
    if (families.speed(i).least() == 0) {
      return "has a speed of 0 at some length";
    }
    if (compiled.mechanics().groupsOf(i).length > 0) {
      return memberFault(i);
    }
    if (families.speed(i).flatFrom() == Speed.TABULATED
        && !families.speed(i).unbounded()
        && drift.law(i).expect(n -> n > Speed.TABULATED ? 1 : 0) > 1e-12) {
      return "grows beyond 16,384, where its speed is taken as constant";
    }
    if (queue.serviceTime() != null && !insensitive(i) && !pollaczekKhinchine(i)) {
      return "has a service_time that is not exponential, so a two-moment approximation is used";
    }
    if (queue.bounded()
        && !terminal(i)
        && (!queue.skips() || signalled[i] || queue.abandon() > 0)) {
      return "has a capacity, so what it passes on is not a Poisson stream";
    }
    if (queue.abandon() > 0
        && !queue.servers().is(Queue.UNLIMITED)
        && (entangled[i] || !queue.next().sameAs(queue.onAbandon()))) {
      return "routes those who abandon differently from those it serves";
    }
    return "";
  }

  /** Whether nobody waits, so that only the mean service time matters (BCMP; Erlang's loss). */
  private boolean insensitive(int i) {
    Queue queue = model.queue(i);
    return !signalled[i] && queue.servers().at(0) >= queue.capacity();
  }

  private boolean pollaczekKhinchine(int i) {
    return terminal(i) && !signalled[i] && families.geometric(i);
  }

  private String memberFault(int i) {
    Queue queue = model.queue(i);
    int[] peers = drift.peers(i);
    List<Group> groups = compiled.mechanics().groupsAmong(peers);
    if (signalled[i] || queue.abandon() > 0 || queue.service().is(0)) {
      return "is in a group, and loses customers other than by service";
    }
    if (queue.serviceTime() != null && !Closures.station(model, groups)) {
      return "has a service_time in a group that is not plain processor sharing";
    }
    if (groups.stream().anyMatch(group -> group.speed().least() == 0)) {
      return "is in a group with a speed of 0 at some total";
    }
    List<Group> bounded = groups.stream().filter(Group::bounded).toList();
    boolean own = IntStream.of(peers).anyMatch(peer -> model.queue(peer).bounded());
    boolean oneDoor =
        !own
            && bounded.size() == 1
            && bounded.get(0).members().length == peers.length
            && !queue.skips();
    boolean contained =
        IntStream.of(queue.next().targets())
            .allMatch(target -> oneDoor && Arrays.binarySearch(peers, target) >= 0);
    return (own || !bounded.isEmpty()) && (entangled[i] || !contained)
        ? "is in a group with a capacity, so what it passes on is not a Poisson stream"
        : "";
  }

  private String signalFault(Signal signal) {
    int to = signal.to();
    Queue queue = model.queue(to);
    boolean sameShape =
        families.servers(to).is(1)
            && queue.abandon() == 0
            && (queue.signalsBySpeed() || families.speed(to).constant());
    Feature feature = signal.effect().feature();
    if (!active(signal)) {
      return "";
    }
    if (!sameShape) {
      return "signals reach "
          + Words.quote(queue.name())
          + " at a rate that does not vary with its length as its service does";
    }
    boolean fits =
        feature == null
            || (feature == Feature.BATCH && !queue.bounded())
            || (feature == Feature.ADDER && families.geometric(to) && !queue.signalsBySpeed());
    return fits
        ? ""
        : "no theorem covers "
            + feature
            + " at "
            + Words.quote(queue.name())
            + ", given its capacity or speed";
  }

  /** The theorem that applies when nothing breaks it. */
  String theorem() {
    if (compiled.uses(Feature.TRANSITIONS)) {
      return "product form of a batch-movement network (Northcote, Theorem 5.2.1)";
    }
    if (compiled.uses(Feature.ADDER)) {
      return "product form of a G-network with adders";
    }
    if (!model.signals().isEmpty()) {
      return compiled.uses(Feature.BATCH)
              || compiled.uses(Feature.SPEED)
              || compiled.uses(Feature.GROUPS)
          ? "product form of a signalling network (Northcote, Theorem 3.2.1)"
          : "product form of a G-network";
    }
    if (compiled.uses(Feature.SERVICE_TIME)
        && IntStream.range(0, model.size())
            .anyMatch(
                i ->
                    model.queue(i).serviceTime() != null
                        && compiled.mechanics().groupsOf(i).length == 0
                        && !insensitive(i))) {
      return "the Pollaczek-Khinchine mean of an M/G/1 queue";
    }
    return compiled.uses(Feature.GROUPS)
        ? "product form of a network with shared stations (BCMP)"
        : model.size() == 1
            ? "the law of a birth-death queue"
            : "product form of a Jackson network";
  }
}
