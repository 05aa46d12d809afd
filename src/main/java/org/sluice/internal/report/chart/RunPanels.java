package org.sluice.internal.report.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Client;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.report.text.WaitWording;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/**
 * Every panel that a run can have, for its picture and for the pages. A queue is given by its place
 * among those reported. A panel whose series the run lacks is empty.
 */
public final class RunPanels {
  private static final double NO_FLOW = 1e-8;

  /** The top of a panel of lengths, as a multiple of the highest mean. */
  private static final double HEADROOM = 1.5;

  private static final Pen OFFERED = Colour.GREY.fill(0.24);

  private final Analysis analysis;
  private final Solution best;
  private final Units units;
  private final double[] times;
  private final ChartAxis time;

  public RunPanels(Analysis analysis) {
    this.analysis = analysis;
    best = analysis.best();
    units = Units.of(analysis.model());
    times = analysis.problem().times();
    time = ChartAxis.time(analysis.model(), analysis.problem().until());
  }

  private Panel panel(String subject, String caption, String y, List<Layer> layers) {
    return new Panel(subject, caption, time, ChartAxis.fromZero(y), layers);
  }

  private Panel percentages(String subject, String caption, String y, Layer... fractions) {
    List<Layer> layers = Stream.of(fractions).map(Layer::percent).toList();
    return new Panel(subject, caption, time, ChartAxis.percent(y), layers);
  }

  /** The layers of each method, with the best method in front. */
  private List<Layer> byMethod(Function<Solution, List<Layer>> layers) {
    List<Layer> all = new ArrayList<>();
    for (Solution own : analysis.results()) {
      all.addAll(0, layers.apply(own).stream().map(layer -> layer.by(own.method())).toList());
    }
    return all;
  }

  private Layer curve(Solution solution, Experience.Curve curve) {
    return curve(solution.method().word(), Colour.of(solution.method()).line(), curve);
  }

  private Layer curve(String name, Pen pen, Experience.Curve curve) {
    if (!curve.spikes(0.02)) {
      return Layer.of(name, pen, times, curve.values());
    }
    // A brief peak lies between two outputs, and the curve must still reach it.
    int place = Doubles.floorIndex(times, curve.peakTime()) + 1;
    return Layer.of(
        name,
        pen,
        inserted(times, place, curve.peakTime()),
        inserted(curve.values(), place, curve.peak()));
  }

  /** Has no values if the method does not give the series. */
  private static double[] column(Solution solution, Series series, int k) {
    Table table = solution.trajectory().series().get(series);
    return table == null ? new double[0] : table.column(k);
  }

  static String perTime(Units units) {
    return "per " + (units.time().isEmpty() ? "unit of time" : units.time());
  }

  /** The median of all queues' mean lengths, in the band of nine queues out of ten. */
  Panel overview() {
    Table means = best.trajectory().means();
    double[] levels = {0.05, 0.5, 0.95};
    double[][] curves = new double[levels.length][times.length];
    double[] sorted = new double[analysis.size()];
    for (int t = 0; t < times.length; t++) {
      int row = t;
      Arrays.setAll(sorted, k -> means.get(row, k));
      Arrays.sort(sorted);
      for (int level = 0; level < levels.length; level++) {
        curves[level][t] = sorted[(int) Math.round(levels[level] * (sorted.length - 1))];
      }
    }
    return panel(
        "All " + Words.count(analysis.size()) + " queues",
        "",
        "mean length",
        List.of(
            Layer.band("90% of queues", Colour.GREY.fill(0.2), times, curves[0], curves[2]),
            Layer.of("median queue", Colour.GREY.line(), times, curves[1])));
  }

  /** A queue's mean length by every method, over its steady state, with the peaks marked. */
  public Panel lengths(int k) {
    List<Layer> layers = new ArrayList<>();
    double[] low = column(best, Series.P05, k);
    double[] high = column(best, Series.P95, k);
    Pen spread = Colour.of(best.method()).fill(0.11);
    layers.add(Layer.band("5th to 95th percentile", spread, times, low, high).by(best.method()));
    layers.addAll(byMethod(solution -> lengths(solution, k)));
    layers.add(Layer.level("steady state", Colour.INK.dashed(), analysis.steadyMean(k)));
    Measures measures = best.trajectory().measures();
    double last = measures.last()[k];
    String caption =
        peaks(measures, k)
            ? "peak "
                + Words.number(measures.peak()[k], 3)
                + " at "
                + units.brief(measures.peakTime()[k])
            : (last > 1.005 * measures.first()[k] ? "rises to " : "stays at ") + Text.cell(last, 3);
    return panel(analysis.name(k), caption, "length", layers);
  }

  /** Cuts bands and single runs off, so that the means keep most of a picture's height. */
  Panel lengthsScaledToMeans(int k) {
    double means =
        analysis.results().stream()
            .mapToDouble(solution -> solution.trajectory().measures().peak()[k])
            .reduce(SteadyTargets.BAND, Math::max);
    double steady = analysis.steadyMean(k);
    boolean near = steady < Panel.FARTHEST_LEVEL * Math.max(1, means);
    Panel panel = lengths(k);
    return panel.withTop(Math.min(panel.top(), HEADROOM * Math.max(means, near ? steady : 0)));
  }

  private List<Layer> lengths(Solution solution, int k) {
    Trajectory result = solution.trajectory();
    Colour colour = Colour.of(solution.method());
    double[] mean = result.means().column(k);
    double[] errors = column(solution, Series.STANDARD_ERROR, k);
    double floor = analysis.model().queue(analysis.problem().reported()[k]).floor();
    double[] low = new double[errors.length];
    double[] high = new double[errors.length];
    Arrays.setAll(low, t -> Math.max(floor, mean[t] - 1.96 * errors[t]));
    Arrays.setAll(high, t -> mean[t] + 1.96 * errors[t]);
    List<Layer> layers = new ArrayList<>();
    layers.add(Layer.band("95% confidence", colour.fill(0.35), times, low, high));
    result.paths().stream()
        .limit(analysis.problem().compiled().remembers() ? 2 : 0)
        .map(path -> Layer.of("single runs", Colour.GREY.thin(0.67), times, path.column(k)))
        .forEach(layers::add);
    Measures measures = result.measures();
    double peak = measures.peak()[k];
    double peakTime = measures.peakTime()[k];
    String method = solution.method().word();
    layers.add(curve(solution, result.curve(Series.MEAN, k)));
    if (peaks(measures, k)) {
      layers.add(
          Layer.mark(solution.method() == best.method() ? "peak" : "", colour, peakTime, peak));
    }
    if (Math.abs(measures.steady()[k] - analysis.steadyMean(k)) > 0.01 * Math.max(1, peak)) {
      layers.add(Layer.level("steady state by " + method, colour.dotted(), measures.steady()[k]));
    }
    return layers;
  }

  /** Whether the curve turns down from a top that stands out, and does not just rise. */
  private static boolean peaks(Measures measures, int k) {
    double top = measures.peak()[k];
    return top > 1.005 * measures.last()[k]
        && !(measures.overshoot(k) == 0
            && measures.first()[k] < measures.steady()[k]
            && measures.last()[k] > (1 - SteadyTargets.BAND) * top);
  }

  private static double[] inserted(double[] values, int place, double value) {
    return IntStream.rangeClosed(0, values.length)
        .mapToDouble(k -> k == place ? value : values[k > place ? k - 1 : k])
        .toArray();
  }

  /** The load that a queue is offered, and each way out that is ever taken. */
  public Panel flows(int k, Solution solution) {
    List<Layer> layers = new ArrayList<>();
    layers.add(curve("offered load", OFFERED, solution.trajectory().curve(Series.ARRIVALS, k)));
    List<Colour> colours = List.of(Colour.BLUE, Colour.INK, Colour.ORANGE, Colour.PINK);
    for (int way = 0; way < colours.size(); way++) {
      Series series = Series.FLOWS.get(way + 1);
      double[] flow = column(solution, series, k);
      if (DoubleStream.of(flow).anyMatch(value -> Math.abs(value) > NO_FLOW)) {
        layers.add(
            curve(series.word(), colours.get(way).line(), solution.trajectory().curve(series, k)));
      }
    }
    String caption = "load, by " + solution.method().word();
    return panel(analysis.name(k), caption, "customers " + perTime(units), layers);
  }

  /** The mean time until an arrival leaves a queue, by every method. */
  Panel delays(int k) {
    List<Layer> layers =
        byMethod(own -> List.of(curve(own, own.trajectory().curve(Series.DELAY, k))));
    return panel(analysis.name(k), "delay of an arrival", units.heading("delay"), layers);
  }

  public Panel waits(int k, Solution solution) {
    return panel(
        analysis.name(k),
        "wait of an arrival",
        units.heading("time spent"),
        List.of(
            curve(
                "mean time until leaving",
                Colour.GREEN.line(),
                solution.trajectory().curve(Series.DELAY, k)),
            curve("p95 wait", Colour.RED.line(), solution.trajectory().curve(Series.WAIT_P95, k)),
            curve("mean wait", Colour.BLUE.line(), solution.trajectory().curve(Series.WAIT, k))));
  }

  public Panel occupancy(int k, Solution solution) {
    Layer busy = curve(solution, solution.trajectory().curve(Series.OCCUPANCY, k));
    return percentages(analysis.name(k), "occupancy", "servers busy", busy);
  }

  /** A row of three about one target or journey, by the best method. */
  public List<Panel> subject(WaitWording.Subject subject) {
    Experience met = subject.met();
    String name = subject.name();
    Panel distribution =
        distribution(
            name,
            subject.time().word() + " of an arrival",
            met,
            subject.time(),
            Layer.level("target", Colour.INK.dotted(), subject.target()));
    Series last = subject.journey() ? Series.COMPLETED : Series.OCCUPANCY;
    Panel third = percentages(name, last.word(), last.word(), curve(best, met.curve(last)));
    if (Double.isNaN(subject.target())) {
      Series other = subject.journey() ? Series.LATENCY : Series.STAY;
      List<Layer> mean = List.of(curve(best, met.curve(other)));
      return List.of(
          distribution,
          panel(name, "mean " + other.word(), units.heading(other.word()), mean),
          third);
    }
    Panel level =
        percentages(
            name,
            Text.fraction(met.total().of(Series.SERVICE_LEVEL))
                + " within "
                + units.duration(subject.target()),
            "service level",
            curve(best, met.curve(Series.SERVICE_LEVEL)),
            Layer.steps(
                "by interval",
                Colour.INK.thin(1),
                met.periods(),
                period -> period.measure("service_level")));
    return List.of(level, distribution, third);
  }

  /** The mean and the upper percentiles of a wait, a stay or a latency, against a limit. */
  private Panel distribution(
      String name, String caption, @Nullable Experience met, Series kind, Layer limit) {
    List<Layer> layers =
        met == null
            ? List.of(limit)
            : List.of(
                curve("p99", Colour.WINE.line(), met.curve(kind.percentiles().get(2))),
                curve("p95", Colour.WINE.dashed(), met.curve(kind.percentiles().get(1))),
                curve("mean", Colour.of(best.method()).line(), met.curve(kind)),
                limit);
    return panel(name, caption, units.heading(kind.word()), layers);
  }

  /** Two panels: a client's load with what comes of it, and its failures by every method. */
  public List<Panel> requests(int c) {
    String name = analysis.model().clients().get(c).name();
    Responses.Calls calls = best.trajectory().responses().clients().get(c);
    List<Layer> load =
        List.of(
            curve("offered load", OFFERED, calls.rate(Responses.Count.ATTEMPTS)),
            curve("goodput", Colour.BLUE.line(), calls.rate(Responses.Count.GOODPUT)),
            curve("first attempts", Colour.INK.thin(1), calls.rate(Responses.Count.REQUESTS)));
    List<Layer> failures =
        responses(found -> found.clients().get(c).rate(Responses.Count.FAILURES));
    return List.of(
        panel(name, "offered load and goodput", perTime(units), load),
        panel(name, "requests given up", perTime(units), failures));
  }

  public Panel latency(int c) {
    Client client = analysis.model().clients().get(c);
    Trajectory result = best.trajectory();
    return distribution(
        client.name(),
        "latency of those that succeed",
        result.waits() == null ? null : result.waits().ofClient(analysis.model(), c),
        Series.LATENCY,
        Layer.level("timeout", Colour.INK.dotted(), client.limit()));
  }

  public Panel variable(int v) {
    String name = analysis.model().variables().get(v).name();
    return panel(name, "variable", "value", responses(found -> found.variables().get(v)));
  }

  private List<Layer> responses(Function<Responses, Experience.Curve> which) {
    return byMethod(own -> List.of(curve(own, which.apply(own.trajectory().responses()))));
  }
}
