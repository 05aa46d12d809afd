package org.sluice.internal.steady;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.closure.Closures;
import org.sluice.internal.closure.DistributionFamilies;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Signal;
import org.sluice.internal.model.Speed;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Stations;
import org.sluice.internal.process.Support;

/**
 * Decides whether a theorem makes the fluid equilibrium the exact mean, and if not, what breaks it.
 *
 * <p>Every queue must be quasi-reversible, or else be <em>terminal</em>: nothing that leaves it
 * matters to another queue. The flows into a terminal queue are then Poisson, and it is solved
 * alone. Each rule names the features that it answers for. A feature that none names is not exact.
 */
final class ProductForm {
  private static final double NEGLIGIBLE = 1e-12;

  /** A condition that must hold for the product form to survive some features. */
  private record Rule(Function<ProductForm, Optional<Basis>> breach, Feature... features) {}

  private static final List<Rule> RULES =
      List.of(
          // These change a queue's d(n), its Poisson input or nothing at all.
          new Rule(
              form -> Optional.empty(),
              Feature.SERVERS,
              Feature.INFINITE_SERVERS,
              Feature.FLOOR,
              Feature.RANDOM_DISPATCH,
              Feature.ROUTED_DISPATCH,
              Feature.SMOOTHING,
              Feature.DETERMINISTIC_FLUID,
              Feature.COUNTER_AT_REST),
          new Rule(form -> form.alone(Feature.SPEED, form::speed), Feature.SPEED),
          new Rule(form -> form.alone(Feature.CONSTANT_SPEED, form::speed), Feature.CONSTANT_SPEED),
          new Rule(
              form -> form.each(Feature.GROUPS, form::member),
              Feature.GROUPS,
              Feature.PROCESSOR_SHARING),
          new Rule(
              form -> form.alone(Feature.SERVICE_TIME, form::generalService), Feature.SERVICE_TIME),
          new Rule(
              form -> form.alone(Feature.CAPACITY, form::capacity), Feature.CAPACITY, Feature.SKIP),
          new Rule(form -> form.alone(Feature.ABANDON, form::abandonment), Feature.ABANDON),
          new Rule(form -> form.each(Feature.BALK, form::balking), Feature.BALK),
          new Rule(
              ProductForm::signals,
              Feature.SIGNALS,
              Feature.SIGNALS_BY_SPEED,
              Feature.SIGNALS_AT_SERVICE_PACE,
              Feature.BATCH,
              Feature.MOVE,
              Feature.ADDER),
          new Rule(
              form -> new BagBalance(form.model, form.drift).breach(),
              Feature.TRANSITIONS,
              Feature.TAKEN,
              Feature.FORCED));

  static final Support COVERED =
      Support.of(RULES.stream().flatMap(rule -> Stream.of(rule.features)).toArray(Feature[]::new));

  private final Features features;
  private final Stations stations;
  private final Model model;
  private final DistributionFamilies families;
  private final Drift drift;

  /** The queues that send signals, or lose customers to moves or transitions. */
  private final BitSet entangled = new BitSet();

  /** The queues whose customers can be taken away in mid-service. */
  private final BitSet signalled = new BitSet();

  private ProductForm(Compiled compiled, Drift drift) {
    this.drift = drift;
    features = compiled.features();
    stations = compiled.stations();
    model = compiled.model();
    families = drift.families();
    model.signals().stream()
        .filter(Signal::active)
        .forEach(
            signal -> {
              signalled.set(signal.to());
              if (signal.move().size() > 0) {
                entangled.set(signal.to());
              }
              if (signal.from() != Signal.OUTSIDE) {
                entangled.set(signal.from());
              }
            });
    IntStream.concat(features.queuesWith(Feature.TAKEN), features.queuesWith(Feature.FORCED))
        .forEach(
            i -> {
              entangled.set(i);
              signalled.set(i, signalled.get(i) || features.at(Feature.SERVICE_TIME, i));
            });
  }

  /** The theorem that holds at the distributions which the drift last took up, or why none does. */
  static Basis of(Compiled compiled, Drift drift) {
    if (compiled.basic()) {
      return new Basis.Proved(
          compiled.uses(Feature.SIGNALS) ? Theorem.G_NETWORK : unsignalled(compiled.model()),
          false);
    }
    ProductForm form = new ProductForm(compiled, drift);
    return COVERED
        .refusal(compiled.features())
        .<Basis>map(Basis.Uncovered::new)
        .or(() -> RULES.stream().flatMap(rule -> rule.breach.apply(form).stream()).findFirst())
        .orElseGet(() -> new Basis.Proved(form.theorem(), false));
  }

  private Optional<Basis> each(Feature feature, IntFunction<Optional<Basis>> condition) {
    return features.queuesWith(feature).mapToObj(condition).flatMap(Optional::stream).findFirst();
  }

  /** A group's members answer to the group's own rule. */
  private Optional<Basis> alone(Feature feature, IntFunction<Optional<Basis>> condition) {
    return each(
        feature, i -> features.at(Feature.GROUPS, i) ? Optional.empty() : condition.apply(i));
  }

  private String name(int i) {
    return model.queue(i).name();
  }

  private boolean terminal(int i) {
    Queue queue = model.queue(i);
    boolean stays =
        queue.abandon() == 0
            && queue.serviceTime() == null
            && IntStream.of(queue.next().targets()).allMatch(target -> target == i);
    return !entangled.get(i)
        && queue.onAbandon().size() == 0
        && (queue.next().size() == 0 || stays);
  }

  private Optional<Basis> speed(int i) {
    Speed speed = families.speed(i);
    boolean outgrows =
        speed.flatFrom() == Speed.TABULATED
            && !speed.unbounded()
            && drift.distribution(i).expect(n -> n > Speed.TABULATED ? 1 : 0) > NEGLIGIBLE;
    return Basis.Breach.STALLS
        .when(speed.least() == 0, name(i))
        .or(() -> Basis.Breach.OUTGROWS_SPEED_TABLE.when(outgrows, name(i)));
  }

  private Optional<Basis> generalService(int i) {
    boolean pollaczekKhinchine = terminal(i) && !signalled.get(i) && families.geometric(i);
    return Basis.Breach.GENERAL_SERVICE.when(!insensitive(i) && !pollaczekKhinchine, name(i));
  }

  /** Whether nobody waits, so that only the mean service time matters (BCMP; Erlang's loss). */
  private boolean insensitive(int i) {
    return !signalled.get(i) && model.queue(i).servers().at(0) >= model.queue(i).capacity();
  }

  /** A full queue that is skipped stays quasi-reversible (Pittel's jump-over blocking). */
  private Optional<Basis> capacity(int i) {
    Queue queue = model.queue(i);
    boolean jumpsOver = queue.skips() && !signalled.get(i) && queue.abandon() == 0;
    return Basis.Breach.LOSSES_FEED_OTHERS.when(!terminal(i) && !jumpsOver, name(i));
  }

  /**
   * A queue at which arrivals balk is a birth-death chain of its own only if it sends nobody on.
   */
  private Optional<Basis> balking(int i) {
    boolean alone =
        terminal(i)
            && model.queue(i).next().size() == 0
            && !signalled.get(i)
            && !features.at(Feature.GROUPS, i)
            && !features.at(Feature.SERVICE_TIME, i)
            && drift.distribution(i).expect(n -> n > Speed.TABULATED ? 1 : 0) < NEGLIGIBLE;
    return alone
        ? Optional.empty()
        : Optional.of(new Basis.Uncovered(new Features.Use(Feature.BALK, null, name(i))));
  }

  private Optional<Basis> abandonment(int i) {
    Queue queue = model.queue(i);
    boolean apart = entangled.get(i) || !queue.next().sameAs(queue.onAbandon());
    return Basis.Breach.ABANDONERS_ROUTED_APART.when(
        apart && !queue.servers().is(Queue.UNLIMITED), name(i));
  }

  private Optional<Basis> member(int i) {
    Queue queue = model.queue(i);
    int[] peers = drift.peers(i);
    List<Group> groups = stations.groupsAmong(peers);
    // Signals that strike a class just as its service does keep the product form (Northcote,
    // 3.3.2).
    boolean inStep =
        features.at(Feature.SIGNALS_AT_SERVICE_PACE, i)
            && queue.serviceTime() == null
            && !features.at(Feature.TAKEN, i)
            && !features.at(Feature.FORCED, i);
    boolean losesOtherwise =
        (signalled.get(i) && !inStep) || queue.abandon() > 0 || queue.service().is(0);
    return Basis.Breach.STALLS
        .when(families.speed(i).least() == 0, name(i))
        .or(() -> Basis.Breach.MEMBER_LOSES_CUSTOMERS.when(losesOtherwise, name(i)))
        .or(
            () ->
                Basis.Breach.MEMBER_GENERAL_SERVICE.when(
                    queue.serviceTime() != null && !Closures.station(model, groups), name(i)))
        .or(
            () ->
                Basis.Breach.GROUP_STALLS.when(
                    groups.stream().anyMatch(group -> group.speed().least() == 0), name(i)))
        .or(
            () ->
                Basis.Breach.GROUP_LOSSES_FEED_OTHERS.when(leaksLosses(i, peers, groups), name(i)));
  }

  /** Customers may move within a group that has one capacity over all of it, and nowhere else. */
  private boolean leaksLosses(int i, int[] peers, List<Group> groups) {
    Queue queue = model.queue(i);
    List<Group> bounded = groups.stream().filter(Group::bounded).toList();
    boolean own = IntStream.of(peers).anyMatch(peer -> model.queue(peer).bounded());
    boolean oneEntrance =
        !own
            && bounded.size() == 1
            && bounded.get(0).members().length == peers.length
            && !queue.skips();
    boolean contained =
        IntStream.of(queue.next().targets())
            .allMatch(target -> oneEntrance && Arrays.binarySearch(peers, target) >= 0);
    return (own || !bounded.isEmpty()) && (entangled.get(i) || !contained);
  }

  private Optional<Basis> signals() {
    return model.signals().stream()
        .filter(Signal::active)
        .flatMap(signal -> signal(signal).stream())
        .findFirst();
  }

  /** Signals must strike at a rate proportional to the queue's own d(n) (Northcote, 3.2). */
  private Optional<Basis> signal(Signal signal) {
    int to = signal.to();
    Queue queue = model.queue(to);
    boolean inStep =
        families.servers(to).is(1)
            && queue.abandon() == 0
            && (queue.signalsBySpeed() || families.speed(to).constant());
    boolean fits =
        switch (signal.effect().feature()) {
          case SIGNALS -> true;
          case BATCH -> !queue.bounded();
          case ADDER -> families.geometric(to) && !queue.signalsBySpeed();
          default -> false;
        };
    return Basis.Breach.SIGNALS_OUT_OF_STEP
        .when(!inStep, name(to))
        .or(() -> Basis.Breach.EFFECT_MEETS_LIMIT.when(!fits, name(to)));
  }

  private Theorem theorem() {
    if (features.uses(Feature.TRANSITIONS)) {
      return Theorem.BATCH_MOVEMENT;
    }
    if (features.uses(Feature.ADDER)) {
      return Theorem.ADDERS;
    }
    if (features.uses(Feature.SIGNALS)) {
      return Stream.of(Feature.BATCH, Feature.SPEED, Feature.CONSTANT_SPEED, Feature.GROUPS)
              .anyMatch(features::uses)
          ? Theorem.SIGNALLING
          : Theorem.G_NETWORK;
    }
    if (features
        .queuesWith(Feature.SERVICE_TIME)
        .anyMatch(i -> !features.at(Feature.GROUPS, i) && !insensitive(i))) {
      return Theorem.POLLACZEK_KHINCHINE;
    }
    return features.uses(Feature.GROUPS) ? Theorem.SHARED_STATIONS : unsignalled(model);
  }

  private static Theorem unsignalled(Model model) {
    return model.size() == 1 ? Theorem.BIRTH_DEATH : Theorem.JACKSON;
  }
}
