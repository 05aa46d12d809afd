package org.sluice.internal.study;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.longrun.Resilience;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Variable;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.waits.WaitErrors;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.structure.Monotonicity;

/**
 * A number that a study reads from a run, by name.
 *
 * @param subject the queue, journey, client or variable that it is about; empty for whichever queue
 *     is in hand
 */
public record Measure(String subject, String name) implements Serializable {
  /** Those of a client that are about the long run, and that each stand alone as a condition. */
  static final List<String> VERDICTS = words(List.of(Resilience.values()), Resilience::word);

  /** How far the fluid's curve of a queue is from the checked one, as a fraction of its peak. */
  private static final String FLUID_ERROR = "fluid_error";

  /** Those of a queue that need only its mean. */
  private static final List<String> LEAN =
      List.of(
          "peak",
          "peak_time",
          "final",
          "steady",
          "overshoot",
          "settling_time",
          "growth",
          "amplitude",
          "period");

  private static final List<String> OF_A_QUEUE =
      all(
          LEAN,
          List.of(FLUID_ERROR),
          words(all(Series.FLOWS, WaitErrors.OF_A_QUEUE), Series::word),
          extremes(words(all(Series.USUAL, Series.OF_WAITS), Series::word)));

  private static final List<String> OF_A_JOURNEY =
      all(
          words(WaitErrors.OF_A_JOURNEY, Series::word),
          extremes(words(Series.OF_A_JOURNEY, Series::word)));

  private static final List<String> COUNTS = words(Responses.Count.ALL, Responses.Count::word);
  private static final List<String> OF_A_CLIENT =
      all(List.of("collapse"), VERDICTS, COUNTS, extremes(COUNTS));
  private static final List<String> OF_A_VARIABLE = List.of("peak", "peak_time", "lowest", "final");

  private static <T> List<String> words(List<T> things, Function<T, String> word) {
    return things.stream().map(word).toList();
  }

  @SafeVarargs
  private static <T> List<T> all(List<T>... lists) {
    return Stream.of(lists).flatMap(List::stream).toList();
  }

  private static List<String> extremes(List<String> names) {
    return names.stream().flatMap(name -> Stream.of("peak_" + name, "lowest_" + name)).toList();
  }

  public static Measure of(String subject, String written, Model model) {
    Measure measure = new Measure(subject, Csv.key(written.strip()));
    List<String> known = measure.known(model);
    if (!known.contains(measure.name)) {
      throw new Failure(new Fault.UnknownName(Fault.UnknownName.Kind.MEASURE, measure.name, known));
    }
    int journey = measure.journey(model);
    boolean aimless =
        journey >= 0
            ? Double.isNaN(model.followed().get(journey).target().value())
            : model.queues().stream()
                .noneMatch(
                    queue ->
                        queue.target() != null
                            && (subject.isEmpty() || queue.name().equals(subject)));
    if (measure.name.endsWith("service_level") && aimless) {
      throw new Failure(new StudyFault.NoTarget(subject));
    }
    return measure;
  }

  /**
   * Reads {@code name} or {@code journey.name}. A name that only journeys have stands for each
   * journey's.
   */
  public static List<Measure> parse(List<String> texts, Model model, int[] reported) {
    List<Measure> measures = new ArrayList<>();
    for (String text : texts) {
      int dot = text.lastIndexOf('.');
      String name = text.substring(dot + 1);
      List<String> subjects =
          dot < 0
              ? subjects(Csv.key(name.strip()), model, reported)
              : List.of(text.substring(0, dot).strip());
      subjects.forEach(subject -> measures.add(of(subject, name, model)));
    }
    return measures.stream().distinct().toList();
  }

  /** What a name by itself is about. */
  private static List<String> subjects(String name, Model model, int[] reported) {
    boolean ofQueues = OF_A_QUEUE.contains(name);
    boolean ofJourneys = OF_A_JOURNEY.contains(name);
    if (!model.clients().isEmpty()
        && (OF_A_CLIENT.contains(name)
            || (model.journeys().isEmpty() && ofJourneys && !ofQueues))) {
      return words(model.clients(), Client::name);
    }
    if (!ofQueues || !ofJourneys) {
      return ofJourneys && !model.journeys().isEmpty()
          ? words(model.journeys(), Journey::name)
          : List.of("");
    }
    // A service level is that of whatever has a target.
    Stream<String> journeys =
        model.journeys().stream()
            .filter(journey -> !Double.isNaN(journey.target().value()))
            .map(Journey::name);
    boolean aimed = IntStream.of(reported).anyMatch(i -> model.queue(i).target() != null);
    List<String> aiming = Stream.concat(aimed ? Stream.of("") : Stream.empty(), journeys).toList();
    return aiming.isEmpty() ? List.of("") : aiming;
  }

  /** What a study of waits shows unless it is told otherwise. */
  public static List<Measure> usual(Model model) {
    List<Measure> measures = new ArrayList<>();
    for (Journey journey : model.journeys()) {
      boolean aimless = Double.isNaN(journey.target().value());
      measures.add(new Measure(journey.name(), aimless ? "latency" : "service_level"));
      measures.add(new Measure(journey.name(), "peak_latency_p99"));
    }
    for (Client client : model.clients()) {
      Stream.of("goodput", "failures", "peak_attempts")
          .forEach(name -> measures.add(new Measure(client.name(), name)));
    }
    Map<String, Predicate<Queue>> told = new LinkedHashMap<>();
    told.put("service_level", queue -> queue.target() != null);
    told.put("abandonment", queue -> queue.abandon() > 0);
    told.put("loss", queue -> queue.bounded() || queue.balk().ever());
    told.put("wait", queue -> model.followed().isEmpty());
    told.forEach(
        (name, test) -> {
          if (model.queues().stream().anyMatch(test)) {
            measures.add(new Measure("", name));
          }
        });
    return measures;
  }

  /** As a column's heading. */
  public String word() {
    return subject.isEmpty() ? name : subject + "." + name;
  }

  public boolean fraction() {
    return name.matches("(peak_|lowest_)?(service_level|completed|occupancy|collapse|fluid_error)");
  }

  public boolean time() {
    return name.matches("(peak_|lowest_)?(delay|wait|stay|latency)(_p\\d+)?");
  }

  /** Its place among the model's journeys and then its clients, or -1. */
  private int journey(Model model) {
    return words(model.followed(), Journey::name).indexOf(subject);
  }

  /** The queue that a run must report for it. */
  public String queue(Model model) {
    int journey = journey(model);
    if (variable(model) >= 0 || (verdict() && subject.isEmpty())) {
      return model.queue(0).name();
    }
    return journey < 0 ? subject : model.queue(model.followed().get(journey).from()).name();
  }

  /** What a run must work out to give all of these. */
  public static Request.Detail detail(List<Measure> measures) {
    List<String> names = words(measures, Measure::name);
    if (names.stream()
        .anyMatch(
            name -> name.matches(".*(wait|stay|occupancy|service_level|latency|completed).*"))) {
      return Request.Detail.WAITS;
    }
    return all(LEAN, OF_A_CLIENT, Monotonicity.VERDICTS).containsAll(names)
        ? Request.Detail.MEASURES
        : Request.Detail.EVERYTHING;
  }

  /**
   * Its value by the leading method, for the k-th reported queue unless it has a subject of its
   * own. A queue that never settles has an infinite settling time, one that saturates an infinite
   * steady mean, and one that is known to have no cycle an amplitude of 0. Any other missing value
   * is NaN.
   */
  public double in(Analysis analysis, int k) {
    MeasureReader reader = new MeasureReader(analysis);
    if (verdict()) {
      return structural() ? reader.proved(name) : reader.verdict(name);
    }
    Statistic statistic = statistic(analysis.model(), analysis.problem().reported(), k);
    return name.equals(FLUID_ERROR) ? analysis.fluidError(statistic.index()) : reader.of(statistic);
  }

  /** Whether a run lacks it only because it was too short. */
  public boolean undecided(Analysis analysis) {
    return !verdict()
        && new MeasureReader(analysis)
            .undecided(statistic(analysis.model(), analysis.problem().reported(), 0));
  }

  public Statistic statistic(Model model, int[] reported, int k) {
    int journey = journey(model);
    if (variable(model) >= 0) {
      return new Statistic(Statistic.Owner.VARIABLE, variable(model), name);
    }
    if (journey >= 0) {
      return OF_A_CLIENT.contains(name)
          ? new Statistic(Statistic.Owner.CLIENT, journey - model.journeys().size(), name)
          : new Statistic(Statistic.Owner.JOURNEY, journey, name);
    }
    int place = subject.isEmpty() ? k : model.names(reported).indexOf(subject);
    if (place < 0) {
      throw new Failure(
          new Fault.UnknownName(Fault.UnknownName.Kind.QUEUE, subject, model.names(reported)));
    }
    return Statistic.ofQueue(place, name);
  }

  /** What a run of these queues must get right to give some measures. */
  public static List<Statistic> statistics(List<Measure> measures, Model model, int[] reported) {
    return measures.stream()
        .filter(measure -> !measure.verdict() && !measure.name.equals(FLUID_ERROR))
        .flatMap(
            measure ->
                IntStream.range(0, measure.subject.isEmpty() ? reported.length : 1)
                    .mapToObj(k -> measure.statistic(model, reported, k)))
        .toList();
  }

  /** Whether a simulation leaves it out when it has too few runs. */
  public boolean percentile() {
    return name.matches(".*_p\\d\\d");
  }

  /**
   * Whether it says that the system is safe, vulnerable or overloaded, or is {@link #structural}.
   */
  public boolean verdict() {
    return VERDICTS.contains(name) || structural();
  }

  /** Whether it is something that the signs of the Jacobian prove. */
  public boolean structural() {
    return Monotonicity.VERDICTS.contains(name);
  }

  private List<String> known(Model model) {
    if (variable(model) >= 0) {
      return OF_A_VARIABLE;
    }
    if (journey(model) >= model.journeys().size()) {
      return all(OF_A_CLIENT, OF_A_JOURNEY).stream()
          .filter(known -> !known.endsWith("service_level"))
          .toList();
    }
    return journey(model) >= 0 ? OF_A_JOURNEY : OF_A_QUEUE;
  }

  private int variable(Model model) {
    return words(model.variables(), Variable::name).indexOf(subject);
  }
}
