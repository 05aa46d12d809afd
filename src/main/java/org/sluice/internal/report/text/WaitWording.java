package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Fidelity;
import org.sluice.internal.model.Journey;
import org.sluice.internal.model.Target;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Cohort;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.process.Flow;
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
  }

  /** Empty unless waits were asked for. */
  public static Optional<WaitWording> of(Analysis analysis) {
    return Optional.ofNullable(analysis.best().trajectory().waits())
        .map(waits -> new WaitWording(analysis, waits));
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

  private Stream<Subject> journeys() {
    return IntStream.range(0, waits.named(analysis.model()).size())
        .mapToObj(
            j -> {
              Journey journey = analysis.model().journeys().get(j);
              return new Subject(
                  journey.name(),
                  waits.journeys().get(j),
                  Series.LATENCY,
                  journey.target().value(),
                  j);
            });
  }

  /** The journeys and then the queues with a target, the worst served of each first. */
  public List<Subject> subjects() {
    Comparator<Subject> worst =
        Comparator.comparingDouble(subject -> subject.met.total().of(Series.SERVICE_LEVEL));
    return Stream.concat(
            journeys().sorted(worst),
            IntStream.range(0, analysis.size())
                .mapToObj(this::queue)
                .filter(subject -> !Double.isNaN(subject.target))
                .sorted(worst))
        .filter(subject -> subject.met.total().offered() > 0)
        .toList();
  }

  /** The subjects or, if there are none, the queues with the longest waits. */
  public List<Subject> notable(int most) {
    List<Subject> subjects = subjects();
    return subjects.isEmpty() && analysis.model().clients().isEmpty()
        ? IntStream.of(
                Text.top(
                    analysis.size(),
                    most,
                    k ->
                        Double.isNaN(waits.queues().get(k).total().of(Series.WAIT))
                            ? -1
                            : waits.queues().get(k).total().of(Series.WAIT)))
            .mapToObj(this::queue)
            .toList()
        : subjects.stream().limit(most).toList();
  }

  /** Ends with a space, or is empty if the model has no target and no journey. */
  public String headline() {
    return subjects().stream().limit(1).map(this::sentences).collect(Collectors.joining());
  }

  private String sentences(Subject subject) {
    Cohort total = subject.met.total();
    StringBuilder text = new StringBuilder();
    if (!Double.isNaN(subject.target)) {
      String verb =
          switch (subject.time) {
            case WAIT -> subject.target == 0 ? " start service at once" : " start service within ";
            case STAY -> " are served and gone within ";
            default -> " are completed within ";
          };
      text.append(subject.journey() ? "" : "At " + subject.name + ", ")
          .append(Text.share(total.of(Series.SERVICE_LEVEL)))
          .append(subject.journey() ? " of " + subject.name + " journeys" : " of customers")
          .append(verb)
          .append(verb.endsWith(" ") ? units().duration(subject.target) : "")
          .append(worst(subject))
          .append(". ");
    }
    Experience.Curve tail = subject.met.curve(subject.tail());
    if (!Double.isNaN(total.of(subject.time))) {
      text.append("The mean ")
          .append(subject.time.word())
          .append(Double.isNaN(subject.target) ? " of " + subject.name : "")
          .append(" is ")
          .append(units().duration(total.of(subject.time)));
      if (subject.journey() && tail.peak() > 0) {
        boolean level = tail.peak() < 1.1 * tail.lowest();
        text.append(level ? ", and p99 is about " : ", and p99 peaks at ")
            .append(units().duration(tail.peak()))
            .append(level ? "" : " for those who start at " + units().moment(tail.peakTime()));
      }
      text.append(losses(subject)).append(". ");
    }
    return text.toString();
  }

  private String worst(Subject subject) {
    double average = subject.met.total().of(Series.SERVICE_LEVEL);
    Optional<Period> period =
        subject.met.periods().stream()
            .filter(own -> !Double.isNaN(own.measure("service_level")) && telling(own, subject))
            .min(Comparator.comparingDouble(own -> own.measure("service_level")));
    if (period.isPresent()) {
      double level = period.get().measure("service_level");
      return level > average - FLAT
          ? ""
          : ", but only "
              + Text.share(level)
              + " in the worst interval, from "
              + units().brief(period.get().start());
    }
    Experience.Curve curve = subject.met.curve(Series.SERVICE_LEVEL);
    double noise = analysis.best().method() == MethodId.SIMULATION ? 3 * waits.noise() : 0;
    if (!(curve.lowest() < average - FLAT - noise)) {
      return "";
    }
    return ", but "
        + (curve.lowest() < RARE ? "none" : "only " + Text.share(curve.lowest()))
        + " of those who arrive at "
        + units().moment(curve.lowestTime());
  }

  /**
   * Whether an interval is neither a sliver nor, in a simulation, so short that the worst of many
   * would be noise.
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
      double lost = 1 - subject.met.total().of(Series.COMPLETED);
      return lost > RARE ? "; " + Text.share(lost) + " are never completed" : "";
    }
    double[] flows = analysis.best().trajectory().totals()[subject.place];
    double gone = flows[Flow.ABANDONMENT.index()] / flows[Flow.ARRIVALS.index()];
    double lost = flows[Flow.LOSS.index()] / flows[Flow.ARRIVALS.index()];
    return (gone > RARE ? "; " + Text.share(gone) + " give up" : "")
        + (lost > RARE ? "; " + Text.share(lost) + " are turned away" : "");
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
        + "over any tenth of the run, mean times are within "
        + bound
        + " their peak"
        + (subjects().isEmpty() || accuracy.error() >= 1
            ? ""
            : ", and shares within " + bound.replace("% of", " points"))
        + ". Percentiles are less sure.";
  }

  public List<List<String>> queues(int[] shown) {
    boolean targets = IntStream.of(shown).anyMatch(k -> !Double.isNaN(queue(k).target));
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "queue",
            units().heading("mean wait"),
            "highest p95",
            units().heading("mean stay"),
            "highest p95",
            "target",
            "service level"));
    for (int k : shown) {
      Subject subject = queue(k);
      Experience met = subject.met;
      rows.add(
          List.of(
              subject.name,
              time(met.total().of(Series.WAIT)),
              time(met.curve(Series.WAIT_P95).peak()),
              time(met.total().of(Series.STAY)),
              time(met.curve(Series.STAY_P95).peak()),
              Double.isNaN(subject.target)
                  ? "-"
                  : subject.time.word() + " " + units().duration(subject.target),
              Text.share(met.total().of(Series.SERVICE_LEVEL))));
    }
    return rows.stream().map(row -> targets ? row : row.subList(0, 5)).toList();
  }

  /** Only a header if there are none. */
  public List<List<String>> journeyTable() {
    return Stream.concat(
            Stream.of(
                List.of(
                    "journey",
                    units().heading("mean latency"),
                    "highest p50",
                    "highest p99",
                    "completed",
                    "target",
                    "service level")),
            journeys()
                .map(
                    subject ->
                        List.of(
                            subject.name,
                            time(subject.met.total().of(Series.LATENCY)),
                            time(subject.met.curve(Series.LATENCY_P50).peak()),
                            time(subject.met.curve(Series.LATENCY_P99).peak()),
                            Text.share(subject.met.total().of(Series.COMPLETED)),
                            Double.isNaN(subject.target) ? "-" : units().duration(subject.target),
                            Text.share(subject.met.total().of(Series.SERVICE_LEVEL)))))
        .toList();
  }

  private static String time(double value) {
    return Text.cell(value, 3);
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
    Map<String, String> headings = new LinkedHashMap<>();
    for (String name :
        List.of(
            "arrivals",
            "throughput",
            "abandonment",
            "loss",
            "servers",
            "occupancy",
            "wait",
            "service_level")) {
      boolean optional = name.equals("abandonment") || name.equals("loss");
      if (periods.stream()
          .anyMatch(
              period ->
                  optional
                      ? Text.dustless(period.measure(name)) > 0
                      : !Double.isNaN(period.measure(name)))) {
        headings.put(name, heading(name, units));
      }
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        Stream.concat(Stream.of(units.momentHeading("from")), headings.values().stream()).toList());
    periods.forEach(
        period ->
            rows.add(
                Stream.concat(
                        Stream.of(units.cell(period.start(), 6)),
                        headings.keySet().stream().map(name -> cell(name, period.measure(name))))
                    .toList()));
    return rows;
  }

  static String heading(String measure, Units units) {
    return switch (measure) {
      case "arrivals" -> "arrived";
      case "throughput" -> "served";
      case "abandonment" -> "abandoned";
      case "loss" -> "lost";
      case "wait", "stay" -> units.heading(measure);
      default -> measure.replace('_', ' ');
    };
  }

  static String cell(String measure, double value) {
    if (Double.isNaN(value)) {
      return "-";
    }
    return switch (measure) {
      case "occupancy", "service_level" -> Text.share(value);
      case "wait", "stay" -> time(value);
      case "servers" -> Text.cell(value);
      default -> String.format(Locale.ROOT, "%.1f", value);
    };
  }
}
