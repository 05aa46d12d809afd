package org.sluice.internal.study;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Variable;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.WaitErrors;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;

/**
 * A number that a study reads from a run, by name.
 *
 * @param subject the queue, journey, client or variable that it is about; empty for whichever queue
 *     is in hand
 */
public record Measure(String subject, String name) implements Serializable {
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
      Stream.of(
              LEAN.stream(),
              Series.FLOWS.stream().map(Series::word),
              WaitErrors.OF_A_QUEUE.stream().map(Series::word),
              extremes(Series.USUAL),
              extremes(Series.OF_WAITS))
          .flatMap(names -> names)
          .toList();

  private static final List<String> OF_A_JOURNEY =
      Stream.concat(
              WaitErrors.OF_A_JOURNEY.stream().map(Series::word), extremes(Series.OF_A_JOURNEY))
          .toList();

  private static Stream<String> extremes(List<Series> kinds) {
    return kinds.stream()
        .flatMap(kind -> Stream.of("peak_" + kind.word(), "lowest_" + kind.word()));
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
  public static List<Measure> parse(List<String> texts, Model model) {
    List<Measure> measures = new ArrayList<>();
    for (String text : texts) {
      int dot = text.lastIndexOf('.');
      String name = Csv.key(text.strip());
      if (dot < 0
          && !model.clients().isEmpty()
          && (LoopMeasures.OF_A_CLIENT.contains(name)
              || (model.journeys().isEmpty()
                  && OF_A_JOURNEY.contains(name)
                  && !OF_A_QUEUE.contains(name)))) {
        model.clients().forEach(client -> measures.add(of(client.name(), name, model)));
      } else if (dot < 0
          && !model.journeys().isEmpty()
          && OF_A_JOURNEY.contains(name)
          && (!OF_A_QUEUE.contains(name)
              || model.queues().stream().allMatch(queue -> queue.target() == null))) {
        model.journeys().forEach(journey -> measures.add(of(journey.name(), name, model)));
      } else {
        measures.add(
            of(dot < 0 ? "" : text.substring(0, dot).strip(), text.substring(dot + 1), model));
      }
    }
    return measures.stream().distinct().toList();
  }

  /** What a study of waits shows unless it is told otherwise. */
  public static List<Measure> usual(Model model) {
    List<Measure> measures = new ArrayList<>();
    for (Journey journey : model.journeys()) {
      measures.add(
          new Measure(
              journey.name(),
              Double.isNaN(journey.target().value()) ? "latency" : "service_level"));
      measures.add(new Measure(journey.name(), "peak_latency_p99"));
    }
    model
        .clients()
        .forEach(
            client ->
                Stream.of("goodput", "failures", "peak_attempts")
                    .forEach(name -> measures.add(new Measure(client.name(), name))));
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

  public boolean share() {
    return name.matches("(peak_|lowest_)?(service_level|completed|occupancy|collapse)");
  }

  public boolean time() {
    return name.matches("(peak_|lowest_)?(delay|wait|stay|latency)(_p\\d+)?");
  }

  /** Its place among the model's journeys and then its clients, or -1. */
  private int journey(Model model) {
    return model.followed().stream().map(Journey::name).toList().indexOf(subject);
  }

  /** The queue that a run must report for it. */
  public String queue(Model model) {
    int journey = journey(model);
    if (variable(model) >= 0) {
      return model.queue(0).name();
    }
    return journey < 0 ? subject : model.queue(model.followed().get(journey).from()).name();
  }

  /** What a run must work out to give all of these. */
  public static Request.Detail detail(List<Measure> measures) {
    if (measures.stream()
        .anyMatch(
            measure ->
                measure.name.matches(
                    ".*(wait|stay|occupancy|service_level|latency|completed).*"))) {
      return Request.Detail.WAITS;
    }
    return measures.stream()
            .allMatch(
                measure ->
                    LEAN.contains(measure.name) || LoopMeasures.OF_A_CLIENT.contains(measure.name))
        ? Request.Detail.MEASURES
        : Request.Detail.EVERYTHING;
  }

  /**
   * Its value by the leading method, for the k-th reported queue unless it has a subject of its
   * own. A queue that never settles has an infinite settling time, one that saturates an infinite
   * steady mean, and one with no cycle an amplitude of 0. Any other missing value is NaN.
   */
  public double in(Analysis analysis, int k) {
    Trajectory result = analysis.best().trajectory();
    int journey = journey(analysis.model());
    if (variable(analysis.model()) >= 0) {
      return LoopMeasures.ofVariable(analysis, variable(analysis.model()), name);
    }
    if (journey >= 0 && LoopMeasures.OF_A_CLIENT.contains(name)) {
      return LoopMeasures.ofClient(analysis, journey - analysis.model().journeys().size(), name);
    }
    if (journey >= 0) {
      List<Experience> journeys = waits(result).journeys();
      if (journeys.isEmpty()) {
        throw new Failure(new StudyFault.NoJourneys(analysis.best().method()));
      }
      Experience met = journeys.get(journey);
      if (!extreme()) {
        return met.total().of(Series.named(name));
      }
      return name.startsWith("peak") ? met.curve(series()).peak() : met.curve(series()).lowest();
    }
    int place =
        subject.isEmpty()
            ? k
            : analysis.model().names(analysis.problem().reported()).indexOf(subject);
    if (place < 0) {
      throw new Failure(
          new Fault.UnknownName(
              Fault.UnknownName.Kind.QUEUE,
              subject,
              analysis.model().names(analysis.problem().reported())));
    }
    if (LEAN.contains(name)) {
      return lean(result.measures(), place);
    }
    if (result.totals().length == 0) {
      throw new Failure(StudyFault.Request.TOO_MANY_QUEUES);
    }
    if (extreme()) {
      return extreme(analysis, place);
    }
    Series kind = Series.named(name);
    return Series.FLOWS.contains(kind)
        ? result.totals()[place][Series.FLOWS.indexOf(kind)]
        : waits(result).queues().get(place).total().of(kind);
  }

  private static Waits waits(Trajectory result) {
    if (result.waits() == null) {
      throw new Failure(StudyFault.Request.TOO_MANY_QUEUES);
    }
    return result.waits();
  }

  private boolean extreme() {
    return name.startsWith("peak_") || name.startsWith("lowest_");
  }

  private Series series() {
    return Series.named(name.substring(name.indexOf('_') + 1));
  }

  /** Whether a simulation leaves it out when it has too few runs. */
  public boolean percentile() {
    return name.matches(".*_p\\d\\d");
  }

  private double extreme(Analysis analysis, int k) {
    Trajectory result = analysis.best().trajectory();
    boolean peak = name.startsWith("peak");
    if (series() == Series.MEAN) {
      return peak
          ? result.measures().peak()[k]
          : DoubleStream.of(result.means().column(k)).min().orElseThrow();
    }
    double[] values = (peak ? result.peaks() : result.lows()).get(series());
    if (values == null) {
      throw new Failure(new StudyFault.NoPercentiles(analysis.best().method()));
    }
    return values[k];
  }

  private double lean(Measures measures, int k) {
    Measures.Cycle cycle = measures.cycles()[k];
    return switch (name) {
      case "peak" -> measures.peak()[k];
      case "peak_time" -> measures.peakTime()[k];
      case "final" -> measures.last()[k];
      case "steady" -> measures.growth()[k] > 0 ? Double.POSITIVE_INFINITY : measures.steady()[k];
      case "overshoot" -> measures.overshoot(k);
      case "settling_time" ->
          Double.isNaN(measures.whole(k).settlingTime())
              ? Double.POSITIVE_INFINITY
              : measures.whole(k).settlingTime();
      case "growth" -> measures.growth()[k];
      case "amplitude" -> cycle == null ? 0 : cycle.amplitude();
      default -> cycle == null ? Double.NaN : cycle.period();
    };
  }

  private List<String> known(Model model) {
    if (variable(model) >= 0) {
      return LoopMeasures.OF_A_VARIABLE;
    }
    if (journey(model) >= model.journeys().size()) {
      return Stream.concat(
              LoopMeasures.OF_A_CLIENT.stream(),
              OF_A_JOURNEY.stream().filter(known -> !known.endsWith("service_level")))
          .toList();
    }
    return journey(model) >= 0 ? OF_A_JOURNEY : OF_A_QUEUE;
  }

  private int variable(Model model) {
    return model.variables().stream().map(Variable::name).toList().indexOf(subject);
  }

  /** Whether it says that the system is safe, vulnerable or overloaded. */
  public boolean verdict() {
    return LoopMeasures.VERDICTS.contains(name);
  }
}
