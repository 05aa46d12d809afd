package org.sluice.internal.study;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.methods.Tangent;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Variable;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.util.Doubles;

/**
 * One curve of a run, as in {@code api.throughput}: that of a queue, journey, client or variable.
 */
public record NamedSeries(String owner, String name) {
  private static final List<String> COUNTS =
      Responses.Count.ALL.stream().map(Responses.Count::word).toList();

  static Stream<String> owners(Model model) {
    return Stream.of(
            model.queues().stream().map(Queue::name),
            model.followed().stream().map(Journey::name),
            model.variables().stream().map(Variable::name))
        .flatMap(names -> names);
  }

  /** The name itself, which must be that of something that has measures. */
  static String owner(String name, Model model) {
    if (owners(model).noneMatch(name::equals)) {
      throw new Failure(
          new Fault.UnknownName(Fault.UnknownName.Kind.QUEUE, name, owners(model).toList()));
    }
    return name;
  }

  /** A name by itself stands for its mean. */
  public static NamedSeries parse(String text, Model model) {
    int dot = owners(model).anyMatch(text::equals) ? -1 : text.lastIndexOf('.');
    NamedSeries series =
        new NamedSeries(
            owner(dot < 0 ? text : text.substring(0, dot), model),
            dot < 0 ? "mean" : Csv.key(text.substring(dot + 1)));
    List<String> known = series.known(model);
    if (!known.contains(series.name)) {
      throw new Failure(new Fault.UnknownName(Fault.UnknownName.Kind.MEASURE, series.name, known));
    }
    if (series.name.equals("service_level")) {
      Measure.of(series.owner, series.name, model);
    }
    return series;
  }

  /** The curve of which a measure is the peak or the lowest value, if it is. */
  public static Optional<NamedSeries> under(Measure measure) {
    return measure.name().matches("(peak|lowest)(_(?!time).+)?")
        ? Optional.of(
            new NamedSeries(
                measure.subject(),
                measure.name().contains("_") ? measure.name().split("_", 2)[1] : "mean"))
        : Optional.empty();
  }

  /** The curve that best shows where a measure comes from. */
  public static NamedSeries behind(Measure measure, Model model) {
    NamedSeries own = under(measure).orElse(new NamedSeries(measure.subject(), measure.name()));
    boolean mean = own.variable(model) >= 0 || (own.journey(model) < 0 && !own.owner.isEmpty());
    return !own.owner.isEmpty() && own.known(model).contains(own.name)
        ? own
        : new NamedSeries(mean ? own.owner : measure.queue(model), "mean");
  }

  private List<String> known(Model model) {
    if (variable(model) >= 0) {
      return List.of("mean");
    }
    int journey = journey(model);
    boolean client = journey >= model.journeys().size();
    Stream<Series> series =
        journey < 0
            ? Stream.concat(Series.USUAL.stream(), Series.OF_WAITS.stream())
            : (client ? Series.OF_A_CLIENT : Series.OF_A_JOURNEY).stream();
    return Stream.concat(
            client ? COUNTS.stream() : Stream.empty(),
            series.filter(own -> own != Series.STANDARD_ERROR).map(Series::word))
        .toList();
  }

  private int journey(Model model) {
    return model.followed().stream().map(Journey::name).toList().indexOf(owner);
  }

  private int variable(Model model) {
    return model.variables().stream().map(Variable::name).toList().indexOf(owner);
  }

  /** Its peak, which says what a run must work out to give it. */
  public Measure peak() {
    return new Measure(owner, name.equals("mean") ? "peak" : "peak_" + name);
  }

  public boolean rate() {
    return COUNTS.contains(name) || flow() >= 0;
  }

  /** Its place among a queue's flows, or -1. */
  public int flow() {
    return Series.FLOWS.stream().map(Series::word).toList().indexOf(name);
  }

  /** The rate of those whose experience it is, if it is an average over customers. */
  public Optional<NamedSeries> customers(Model model) {
    if (!peak().time() && !name.matches("service_level|completed")) {
      return Optional.empty();
    }
    return Optional.of(
        journey(model) >= model.journeys().size()
            ? new NamedSeries(owner, "requests")
            : new NamedSeries(peak().queue(model), "arrivals"));
  }

  /** At the run's output times; NaN where the method does not give it. */
  public double[] in(Analysis run) {
    Model model = run.model();
    Trajectory found = run.best().trajectory();
    int journey = journey(model);
    double[] none = Doubles.filled(run.problem().times().length, Double.NaN);
    if (variable(model) >= 0) {
      return found.responses().variables().get(variable(model)).values();
    }
    if (journey < 0) {
      Table table = found.series().get(Series.named(name));
      return table == null ? none : table.column(run.place(owner));
    }
    if (COUNTS.contains(name)) {
      return found
          .responses()
          .clients()
          .get(journey - model.journeys().size())
          .rates()
          .get(COUNTS.indexOf(name))
          .values();
    }
    Waits waits = found.waits();
    return waits == null || waits.journeys().isEmpty()
        ? none
        : waits.journeys().get(journey).curve(Series.named(name)).values();
  }

  /** Whether a {@link Tangent} has its slopes. */
  public boolean differentiable(Model model) {
    return variable(model) < 0 && journey(model) < 0 && (name.equals("mean") || flow() >= 0);
  }

  public double[] slopes(Analysis run, Tangent tangent, double time) {
    return flow() < 0
        ? tangent.mean(run.place(owner), time)
        : tangent.flow(run.place(owner), flow(), time);
  }
}
