package org.sluice.internal.report.text;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Fidelity;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Target;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.process.Flow;
import org.sluice.internal.study.staff.Goal;
import org.sluice.internal.util.Words;

/** What a run found about waits, stays and journeys, in the words and tables that reports share. */
public record WaitWording(Analysis analysis, Waits waits) {
  /** A low point within this of the average is no news. */
  private static final double FLAT = 0.01;

  private static final double RARE = 0.0005;
  private static final int MANY_INTERVALS = 100;

  /** A queue or a journey, with the series of its time and the target on that, which may be NaN. */
  public record Subject(String name, Experience met, Series time, double target, int place) {
    public boolean journey() {
      return time == Series.LATENCY;
    }

    public Series tail() {
      return time.percentiles().get(journey() ? 2 : 1);
    }

    private boolean hasTarget() {
      return !Double.isNaN(target);
    }

    /** Over all who arrive during the run. */
    private double total(Series kind) {
      return met.total().of(kind);
    }
  }

  /** Empty unless waits were asked for. */
  public static Optional<WaitWording> of(Analysis analysis) {
    return Optional.ofNullable(analysis.best().trajectory().waits())
        .map(waits -> new WaitWording(analysis, waits));
  }

  private Margined of(Subject subject, String name) {
    return Margined.of(
        analysis,
        analysis.best(),
        new Statistic(
            subject.journey() ? Statistic.Owner.JOURNEY : Statistic.Owner.QUEUE,
            subject.place,
            name));
  }

  private Units units() {
    return Units.of(analysis.model());
  }

  private Subject queue(int k) {
    Target target = analysis.model().queue(analysis.problem().reported()[k]).target();
    return new Subject(
        analysis.name(k),
        waits.queues().get(k),
        target != null && target.ofStay() ? Series.STAY : Series.WAIT,
        target == null ? Double.NaN : target.limit(),
        k);
  }

  private Subject journey(int j) {
    Journey journey = analysis.model().journeys().get(j);
    return new Subject(
        journey.name(), waits.journeys().get(j), Series.LATENCY, journey.target().value(), j);
  }

  private Stream<Subject> journeys() {
    return IntStream.range(0, waits.named(analysis.model()).size()).mapToObj(this::journey);
  }

  /** The journeys and then the queues with a target, the worst served of each first. */
  public List<Subject> subjects() {
    Comparator<Subject> worst = Comparator.comparingDouble(own -> own.total(Series.SERVICE_LEVEL));
    Stream<Subject> queues = IntStream.range(0, analysis.size()).mapToObj(this::queue);
    return Stream.concat(journeys().sorted(worst), queues.filter(Subject::hasTarget).sorted(worst))
        .filter(subject -> subject.met.total().offered() > 0)
        .toList();
  }

  /** The subjects or, if there are none, the queues with the longest waits. */
  public List<Subject> notable(int most) {
    List<Subject> subjects = subjects();
    if (!subjects.isEmpty() || !analysis.model().clients().isEmpty()) {
      return subjects.stream().limit(most).toList();
    }
    IntToDoubleFunction wait =
        k -> Double.isNaN(queue(k).total(Series.WAIT)) ? -1 : queue(k).total(Series.WAIT);
    return IntStream.of(Text.top(analysis.size(), most, wait)).mapToObj(this::queue).toList();
  }

  /** Ends with a space, or is empty if the model has no target and no journey. */
  public String headline() {
    return subjects().stream().findFirst().map(own -> level(own) + meanTime(own)).orElse("");
  }

  private String level(Subject subject) {
    if (!subject.hasTarget()) {
      return "";
    }
    String level =
        Text.fraction(of(subject, "service_level").rounded())
            .replaceFirst(of(subject, "service_level").margin() >= 0.01 ? "\\.0%" : "%", "%");
    String limit = "within " + units().duration(subject.target);
    String customers = "At " + subject.name + ", " + level + " of customers ";
    return switch (subject.time) {
          case WAIT -> customers + "start service " + (subject.target == 0 ? "at once" : limit);
          case STAY -> customers + "are served and gone " + limit;
          default -> level + " of " + subject.name + " journeys are completed " + limit;
        }
        + worst(subject)
        + ". ";
  }

  private String meanTime(Subject subject) {
    double mean = of(subject, subject.time.word()).rounded();
    if (Double.isNaN(mean)) {
      return "";
    }
    String whose = subject.hasTarget() ? "" : " of " + subject.name;
    String text = "The mean " + subject.time.word() + whose + " is " + units().duration(mean);
    Experience.Curve tail = subject.met.curve(subject.tail());
    if (subject.journey() && tail.peak() > 0) {
      String peak = units().duration(of(subject, "peak_" + subject.tail().word()).rounded());
      text +=
          tail.peak() < 1.1 * tail.lowest()
              ? ", and p99 is about " + peak
              : ", and p99 peaks at %s for those who start at %s"
                  .formatted(peak, units().moment(tail.peakTime()));
    }
    return text + losses(subject) + ". ";
  }

  private String worst(Subject subject) {
    double average = subject.total(Series.SERVICE_LEVEL);
    Optional<Period> period =
        subject.met.periods().stream()
            .filter(own -> !Double.isNaN(own.measure("service_level")) && telling(own, subject))
            .min(Comparator.comparingDouble(own -> own.measure("service_level")));
    if (period.isPresent()) {
      double level = period.get().measure("service_level");
      String from = units().brief(period.get().start());
      return level > average - FLAT
          ? ""
          : ", but only " + Text.fraction(level) + " in the worst interval, from " + from;
    }
    Experience.Curve curve = subject.met.curve(Series.SERVICE_LEVEL);
    Margined lowest = of(subject, "lowest_service_level");
    if (!new Margined(average - curve.lowest(), lowest.margin()).above(FLAT)) {
      return "";
    }
    return ", but "
        + (curve.lowest() < RARE
            ? "none"
            : "only "
                + (lowest.margin() >= 0.01
                    ? Text.percent(lowest.rounded())
                    : Text.fraction(lowest.value())))
        + " of those who arrive at "
        + units().moment(curve.lowestTime());
  }

  /**
   * Whether an interval is neither a sliver nor, in a simulation, so short that the worst of many
   * would be sampling error.
   */
  private boolean telling(Period period, Subject subject) {
    Trajectory.Runs runs = analysis.best().trajectory().runs();
    double arrivals = period.cohort().offered();
    return arrivals > FLAT * subject.met.total().offered() / subject.met.periods().size()
        && (runs == null
            || (subject.met.periods().size() <= MANY_INTERVALS
                && arrivals * runs.count() > 1 / (4 * FLAT * FLAT)));
  }

  private String losses(Subject subject) {
    if (subject.journey()) {
      double lost = 1 - subject.total(Series.COMPLETED);
      return lost > RARE ? "; " + Text.fraction(lost) + " are never completed" : "";
    }
    double[] flows = analysis.best().trajectory().totals()[subject.place];
    double gone = flows[Flow.ABANDONMENT.index()] / flows[Flow.ARRIVALS.index()];
    double lost = flows[Flow.LOSS.index()] / flows[Flow.ARRIVALS.index()];
    return (gone > RARE ? "; " + Text.fraction(gone) + " give up" : "")
        + (lost > RARE ? "; " + Text.fraction(lost) + " are turned away" : "");
  }

  /** How far the waits can be trusted, in a sentence. */
  public String accuracy() {
    Accuracy accuracy = analysis.best().ofWaits();
    if (analysis.model().fidelity() != Fidelity.EXACT) {
      return "";
    }
    if (accuracy.equals(Accuracy.EXACT_WAITS)) {
      return "The waits are exact too, to within " + Words.percent(accuracy.error()) + ".";
    }
    if (!accuracy.checked()) {
      return analysis.best().method() == MethodId.SIMULATION
          ? ""
          : "The waits are approximate here, and were not compared with simulation.";
    }
    String bound = AccuracyWording.bound(accuracy.error());

    return (AccuracyWording.doubtful(accuracy) ? "The waits are rough: " : "Waits: ")
        + "over any tenth of the run, mean times are within %s their peak".formatted(bound)
        + ".";
  }

  public List<List<String>> queues(int[] shown) {
    List<Subject> queues = IntStream.of(shown).mapToObj(this::queue).toList();
    Grid<Subject> grid =
        Grid.of(queues)
            .column("queue", Subject::name)
            .column(units().heading("mean wait"), own -> cell(own, "wait"))
            .numbers("highest p95", 3, own -> of(own, "peak_wait_p95").rounded())
            .column(units().heading("mean stay"), own -> cell(own, "stay"))
            .numbers("highest p95", 3, own -> of(own, "peak_stay_p95").rounded());
    return queues.stream().anyMatch(Subject::hasTarget) ? withTargets(grid) : grid.rows();
  }

  /** Only a header if there are none. */
  public List<List<String>> journeyTable() {
    return withTargets(
        Grid.of(journeys().toList())
            .column("journey", Subject::name)
            .column(units().heading("mean latency"), own -> cell(own, "latency"))
            .numbers("highest p50", 3, own -> of(own, "peak_latency_p50").rounded())
            .numbers("highest p99", 3, own -> of(own, "peak_latency_p99").rounded())
            .column("completed", own -> Text.fraction(own.total(Series.COMPLETED))));
  }

  private List<List<String>> withTargets(Grid<Subject> grid) {
    return grid.column("target", own -> own.hasTarget() ? target(own) : "-")
        .column("service level", own -> of(own, "service_level").fraction())
        .rows();
  }

  /** Exact waits are summed to about three digits, which need no margin. */
  private String cell(Subject subject, String name) {
    Margined time = of(subject, name);
    return Double.isNaN(time.margin()) || analysis.best().ofWaits().equals(Accuracy.EXACT_WAITS)
        ? Text.cell(time.value(), 3)
        : time.cell();
  }

  private String target(Subject subject) {
    return (subject.journey() ? "" : subject.time.word() + " ") + units().duration(subject.target);
  }

  /** The queues whose intervals are worth a table. */
  public List<Subject> tabulated(int most) {
    List<Subject> targets = subjects().stream().filter(subject -> !subject.journey()).toList();
    Stream<Subject> shown =
        targets.isEmpty()
            ? IntStream.of(new Headline(analysis).notable(most)).mapToObj(this::queue)
            : targets.stream().limit(most);
    return shown.filter(subject -> !subject.met.periods().isEmpty()).toList();
  }

  /** A row for each interval, without the columns that are empty throughout. */
  public static List<List<String>> intervals(List<Period> periods, Units units) {
    Grid<Period> grid =
        Grid.of(periods).column(units.momentHeading("from"), own -> units.cell(own.start(), 6));
    for (String name : Period.MEASURES) {
      boolean optional = name.equals("abandonment") || name.equals("loss");
      boolean filled =
          periods.stream()
              .mapToDouble(period -> period.measure(name))
              .anyMatch(value -> optional ? Text.dustless(value) > 0 : !Double.isNaN(value));
      if (filled && !List.of("start", "end", "stay").contains(name)) {
        grid.column(heading(name, units), period -> cell(name, period));
      }
    }
    return grid.rows();
  }

  static String heading(String measure, Units units) {
    String kind = Goal.kind(measure);
    String owner = measure.substring(0, measure.length() - kind.length()).replace('.', ' ');
    return owner
        + switch (kind) {
          case "arrivals" -> "arrived";
          case "throughput" -> "served";
          case "abandonment" -> "abandoned";
          case "loss" -> "lost";
          case "removal" -> "removed";
          case "wait", "stay", "latency", "latency_p50", "latency_p95", "latency_p99" ->
              units.heading(kind.replace('_', ' '));
          default -> kind.replace('_', ' ');
        };
  }

  static String cell(String measure, Period period) {
    double value = period.measure(measure);
    if (Double.isNaN(value)) {
      return "-";
    }
    return switch (Goal.kind(measure)) {
      case "occupancy", "service_level", "completed" -> Text.fraction(value);
      case "wait", "stay", "latency", "latency_p50", "latency_p95", "latency_p99" ->
          Text.cell(value, 3);
      case "servers" -> Text.cell(value);
      default -> String.format(Locale.ROOT, "%.1f", value);
    };
  }
}
