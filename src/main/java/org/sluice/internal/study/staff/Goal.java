package org.sluice.internal.study.staff;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.study.Comparison;
import org.sluice.internal.study.StudyFault;

/**
 * What every interval must reach, such as {@code service_level >= 0.8 and occupancy <= 0.9}. A bare
 * measure is of the pool's own customers. One such as {@code page.latency} is of a journey or
 * another queue.
 */
public record Goal(String text, List<Comparison> terms, Model model) {
  private static final List<String> FLOWS =
      List.of("arrivals", "throughput", "abandonment", "loss");

  /** The measures that more servers raise. They lower the rest, except the arrivals. */
  private static final List<String> RISE =
      List.of("service_level", "completed", "throughput", "servers");

  private static final List<String> MEASURES = Period.MEASURES.subList(2, Period.MEASURES.size());
  private static final List<String> OF_A_JOURNEY =
      Series.OF_A_JOURNEY.stream().map(Series::word).toList();

  /** With fewer arrivals than this an interval is empty, and what they meet does not matter. */
  static final double NOBODY = 1e-3;

  static Goal parse(String text, Pool pool) {
    List<Comparison> terms = Comparison.split(text, "and").map(part -> term(part, pool)).toList();
    if (terms.stream().noneMatch(term -> needsServers(term) && occurs(term.left(), pool))) {
      throw new Failure(StudyFault.Request.GOAL_NEEDS_NO_SERVERS);
    }
    return new Goal(text.strip(), terms, pool.model());
  }

  private static Comparison term(String text, Pool pool) {
    Model model = pool.model();
    Comparison written =
        Comparison.parse(text, model)
            .filter(term -> !term.left().matches(".*[<>].*"))
            .orElseThrow(() -> new Failure(new StudyFault.BadGoal(text)));
    String owner = owner(written.left()).equals(pool.name()) ? "" : owner(written.left());
    String name = Csv.key(kind(written.left()));
    Comparison term = written.about(owner.isEmpty() ? name : owner + "." + name);
    requireMeasure(pool, owner, name);
    boolean share = share(name);
    double limit = limit(term, model, measure -> 1);
    term.requireFor(share || name.equals("occupancy"), time(name));
    if (needsServers(term) && (share ? limit == 1 : term.atMost() && limit <= 0)) {
      String why = "with random arrivals no count of servers reaches that; ask for a little less";
      throw new Failure(new StudyFault.BadLimit(term.text(), why));
    }
    return term;
  }

  private static void requireMeasure(Pool pool, String owner, String name) {
    Model model = pool.model();
    Optional<Journey> journey =
        model.followed().stream().filter(own -> own.name().equals(owner)).findFirst();
    List<Queue> queues =
        owner.isEmpty()
            ? pool.queues()
            : journey.isPresent()
                ? List.of()
                : model.queues().stream().filter(own -> own.name().equals(owner)).toList();
    if (journey.isEmpty() && queues.isEmpty()) {
      List<String> known =
          Stream.concat(
                  model.queues().stream().map(Queue::name),
                  model.followed().stream().map(Journey::name))
              .toList();
      throw new Failure(new Fault.UnknownName(Fault.UnknownName.Kind.QUEUE, owner, known));
    }
    List<String> known = journey.isPresent() ? OF_A_JOURNEY : MEASURES;
    if (!known.contains(name)) {
      throw new Failure(new Fault.UnknownName(Fault.UnknownName.Kind.MEASURE, name, known));
    }
    Stream.concat(
            queues.stream().filter(own -> own.target() == null).map(Queue::name),
            journey.stream().filter(own -> Double.isNaN(own.target().value())).map(Journey::name))
        .filter(own -> name.equals("service_level"))
        .findFirst()
        .ifPresent(
            own -> {
              throw new Failure(new StudyFault.NoTarget(own));
            });
  }

  /** The journey or queue that a measure names; empty if it is of the pool. */
  static String owner(String measure) {
    return measure.substring(0, Math.max(0, measure.lastIndexOf('.')));
  }

  /** A measure without its owner. */
  public static String kind(String measure) {
    return measure.substring(measure.lastIndexOf('.') + 1);
  }

  /** Whether it is a share of the customers, which enough servers bring near 1. */
  static boolean share(String measure) {
    return List.of("service_level", "completed").contains(kind(measure));
  }

  public static boolean time(String measure) {
    return kind(measure).matches("wait|stay|latency.*");
  }

  /** The arrivals whom a measure is about. */
  static String arrivals(String measure) {
    return measure.substring(0, measure.lastIndexOf('.') + 1) + "arrivals";
  }

  private static boolean occurs(String measure, Pool pool) {
    return switch (measure) {
      case "abandonment" -> pool.queues().stream().anyMatch(queue -> queue.abandon() != 0);
      case "loss" ->
          pool.group() >= 0
              || pool.queues().stream().anyMatch(queue -> queue.bounded() || queue.balk().ever());
      default -> true;
    };
  }

  /** Whether more servers help to meet it. Any other term is a cap, which they can only break. */
  public static boolean needsServers(Comparison term) {
    return !kind(term.left()).equals("arrivals")
        && RISE.contains(kind(term.left())) != term.atMost();
  }

  boolean mentions(String... measures) {
    return terms.stream()
        .flatMap(term -> Stream.concat(Stream.of(term.left()), term.limit().names().stream()))
        .anyMatch(List.of(measures)::contains);
  }

  /** The measures that it names of journeys and other queues. */
  public List<String> others() {
    return terms.stream()
        .map(Comparison::left)
        .filter(name -> !owner(name).isEmpty())
        .distinct()
        .toList();
  }

  /** A percentage of a flow is one of the interval's arrivals. */
  public double limit(Comparison term, ToDoubleFunction<String> measures) {
    return limit(term, model, measures);
  }

  private static double limit(Comparison term, Model model, ToDoubleFunction<String> measures) {
    Map<String, Double> others =
        term.limit().names().stream()
            .filter(MEASURES::contains)
            .distinct()
            .collect(Collectors.toMap(name -> name, measures::applyAsDouble));
    boolean ofArrivals = term.percent() && FLOWS.contains(kind(term.left()));
    return term.limit(model, others)
        * (ofArrivals ? measures.applyAsDouble(arrivals(term.left())) : 1);
  }

  private boolean meets(Comparison term, ToDoubleFunction<String> measures) {
    double value = measures.applyAsDouble(term.left());
    boolean ofServers =
        term.left().equals("servers") || (term.left().equals("occupancy") && !Double.isNaN(value));
    return (!ofServers && measures.applyAsDouble(arrivals(term.left())) < NOBODY)
        || term.holds(value, limit(term, measures));
  }

  /** The first term that an interval with these measures misses. */
  public Optional<Comparison> missed(ToDoubleFunction<String> measures) {
    return terms.stream().filter(term -> !meets(term, measures)).findFirst();
  }

  /** The first missed term that more servers could meet. */
  Optional<Comparison> lacking(ToDoubleFunction<String> measures) {
    return terms.stream().filter(term -> needsServers(term) && !meets(term, measures)).findFirst();
  }

  /** The most servers that the caps allow an interval whose customers keep as many busy. */
  int most(Period period) {
    double busy = period.measure("occupancy") * period.measure("servers");
    IntPredicate capped =
        servers ->
            terms.stream()
                .filter(term -> !needsServers(term))
                .anyMatch(
                    term ->
                        !meets(
                            term,
                            name ->
                                switch (name) {
                                  case "servers" -> servers;
                                  case "occupancy" -> busy / servers;
                                  default -> period.measure(name);
                                }));
    int now = (int) Math.round(period.measure("servers"));
    return capped.test(Queue.UNLIMITED)
        ? PlanSearch.least(now, Queue.UNLIMITED, capped) - 1
        : Queue.UNLIMITED;
  }
}
