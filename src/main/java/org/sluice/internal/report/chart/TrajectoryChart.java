package org.sluice.internal.report.chart;

import static java.util.Objects.requireNonNull;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Table;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.report.text.Headline;
import org.sluice.internal.report.text.LoopWording;
import org.sluice.internal.report.text.RunWording;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.report.text.WaitWording;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/** A panel for each notable queue: every method over the steady state, with the peak marked. */
public final class TrajectoryChart {
  private static final double NO_FLOW = 1e-8;
  private static final double HEADROOM = 1.5;

  private static final int MAX_PANELS = 6;
  private static final int MAX_WITH_FLOWS = 3;
  private static final int MAX_SUBJECTS = 2;

  private final Analysis analysis;

  private final Headline headline;
  private final double[] times;
  private final TimeAxis axis;

  public TrajectoryChart(Analysis analysis) {
    this.analysis = analysis;

    headline = new Headline(analysis);
    times = analysis.problem().times();
    axis = new TimeAxis(analysis.model(), analysis.problem().until());
  }

  public Figure figure() {
    boolean flows = RunWording.operational(analysis);
    int size = analysis.size();
    int besideOverview = size > MAX_PANELS ? MAX_PANELS - 1 : MAX_PANELS;
    int[] shown = headline.notable(flows ? MAX_WITH_FLOWS : besideOverview);
    String title =
        Words.shorten(analysis.model().name(), 60)
            + (shown.length < size
                ? " (" + shown.length + " most notable of " + Words.count(size) + " queues)"
                : "");
    List<WaitWording.Subject> subjects =
        WaitWording.of(analysis).map(waits -> waits.notable(MAX_SUBJECTS)).orElse(List.of());
    int[] clients = new LoopWording(analysis).clients(MAX_SUBJECTS);
    int[] variables = new LoopWording(analysis).variables(MAX_PANELS);
    Figure figure =
        new Figure(
            title,
            flows && (size > 1 || !subjects.isEmpty() || analysis.model().loops().any())
                ? (size == 1 && subjects.isEmpty() && clients.length == 0 && variables.length == 1
                    ? 2
                    : 3)
                : Figure.columnsFor(size + variables.length));
    LoopPanels loops = new LoopPanels(analysis, figure, axis);
    IntStream.of(clients).forEach(loops::client);
    subjects.forEach(subject -> new WaitPanels(analysis, subject).addTo(figure, axis));
    if (!flows && shown.length < size) {
      overview(figure);
    }
    List<Plot> lengths = new ArrayList<>();
    for (int k : shown) {
      lengths.add(lengths(figure, k));
      if (flows) {
        flows(figure, k);
        delays(figure, k);
      }
    }
    Plot.shareScale(lengths);
    IntStream.of(variables).forEach(loops::variable);
    return figure;
  }

  private void overview(Figure figure) {
    Table means = analysis.best().trajectory().means();
    double[] levels = {0.05, 0.5, 0.95};
    double[][] curves = new double[levels.length][times.length];
    for (int t = 0; t < times.length; t++) {
      int time = t;
      double[] sorted =
          IntStream.range(0, analysis.size())
              .mapToDouble(k -> means.get(time, k))
              .sorted()
              .toArray();
      for (int level = 0; level < levels.length; level++) {
        curves[level][t] = sorted[(int) Math.round(levels[level] * (sorted.length - 1))];
      }
    }
    Plot plot = figure.plot("All " + Words.count(analysis.size()) + " queues", axis, "mean length");
    plot.band("90% of queues", Pen.faint(Pen.colour(6), 50), times, curves[0], curves[2]);
    plot.draw("median queue", new Pen(Pen.colour(6), Pen.Style.LINE), times, curves[1]);
    plot.fromZero();
  }

  /** Whether the curve turns down from a top that stands out, and does not just rise. */
  private static boolean peaks(Measures measures, int k) {
    double top = measures.peak()[k];
    return top > 1.005 * measures.last()[k]
        && !(measures.overshoot(k) == 0
            && measures.first()[k] < measures.steady()[k]
            && measures.last()[k] > (1 - SteadyTargets.BAND) * top);
  }

  private Plot lengths(Figure figure, int k) {
    Trajectory best = analysis.best().trajectory();
    Measures measures = best.measures();
    Plot plot =
        figure.plot(
            Words.shorten(analysis.name(k), 16)
                + (peaks(measures, k)
                    ? ": peak "
                        + Words.number(measures.peak()[k], 3)
                        + " at "
                        + Units.of(analysis.model()).brief(measures.peakTime()[k])
                    : (measures.last()[k] > 1.005 * measures.first()[k]
                            ? ": rises to "
                            : ": stays at ")
                        + Text.cell(measures.last()[k], 3)),
            axis,
            "length");
    Table low = best.series().get(Series.P05);
    Table high = best.series().get(Series.P95);
    if (low != null && high != null) {
      plot.band(
          "5th to 95th percentile",
          Pen.faint(Pen.colour(analysis.best().method()), 28),
          times,
          low.column(k),
          high.column(k));
    }
    for (int s = analysis.results().size() - 1; s >= 0; s--) {
      method(plot, analysis.results().get(s), k);
    }
    level(
        plot,
        "steady state",
        new Pen(Pen.INK, Pen.Style.DASHED),
        analysis.steadyMean(k),
        measures.peak()[k]);
    plot.fromZero();
    // The band and single runs may go off the top, so that the means keep most of the height.
    double means =
        analysis.results().stream()
            .mapToDouble(solution -> solution.trajectory().measures().peak()[k])
            .max()
            .orElseThrow();
    plot.atMost(
        HEADROOM
            * Math.max(
                SteadyTargets.BAND,
                analysis.steadyMean(k) < 20 * Math.max(1, means)
                    ? Math.max(means, analysis.steadyMean(k))
                    : means));
    return plot;
  }

  private void method(Plot plot, Solution solution, int k) {
    Trajectory result = solution.trajectory();
    Color colour = Pen.colour(solution.method());
    double[] mean = result.means().column(k);
    Table errors = result.series().get(Series.STANDARD_ERROR);
    if (errors != null) {
      double least = analysis.model().queue(analysis.problem().reported()[k]).floor();
      plot.band(
          "95% confidence",
          Pen.faint(colour, 90),
          times,
          IntStream.range(0, mean.length)
              .mapToDouble(t -> Math.max(least, mean[t] - 1.96 * errors.get(t, k)))
              .toArray(),
          IntStream.range(0, mean.length)
              .mapToDouble(t -> mean[t] + 1.96 * errors.get(t, k))
              .toArray());
    }
    if (analysis.problem().compiled().remembers()) {
      result.paths().stream()
          .limit(2)
          .forEach(
              path ->
                  plot.draw(
                      "single runs",
                      new Pen(Pen.faint(Pen.colour(6), 170), Pen.Style.THIN),
                      times,
                      path.column(k)));
    }
    Measures measures = result.measures();
    // A brief peak lies between two outputs, and the curve must still reach it.
    int before = Doubles.floorIndex(times, measures.peakTime()[k]) + 1;
    boolean missed = measures.peak()[k] > 1.02 * DoubleStream.of(mean).max().orElse(0);
    plot.draw(
        solution.method().word(),
        new Pen(colour, Pen.Style.LINE),
        missed ? inserted(times, before, measures.peakTime()[k]) : times,
        missed ? inserted(mean, before, measures.peak()[k]) : mean);
    if (peaks(measures, k)) {
      plot.draw(
          solution.equals(analysis.best()) ? "peak" : "",
          new Pen(colour, Pen.Style.DOTS),
          new double[] {measures.peakTime()[k]},
          new double[] {measures.peak()[k]});
    }
    if (Math.abs(measures.steady()[k] - analysis.steadyMean(k))
        > 0.01 * Math.max(1, measures.peak()[k])) {
      level(
          plot,
          solution.method().word() + " comes to rest",
          new Pen(colour, Pen.Style.DOTTED),
          measures.steady()[k],
          measures.peak()[k]);
    }
  }

  /** A level far above the curve would flatten it, so it is left to the tables. */
  private void level(Plot plot, String label, Pen pen, double level, double peak) {
    if (level < 20 * Math.max(1, peak)) {
      plot.draw(label, pen, new double[] {0, times[times.length - 1]}, new double[] {level, level});
    }
  }

  private void flows(Figure figure, int k) {
    Plot plot =
        figure.plot(
            Words.shorten(analysis.name(k), 16) + ": load, by " + analysis.best().method().word(),
            axis,
            "customers per unit of time");
    Map<Series, Table> series = analysis.best().trajectory().series();
    plot.band(
        "offered load",
        Pen.faint(Pen.colour(6), 60),
        times,
        new double[times.length],
        requireNonNull(series.get(Series.ARRIVALS)).column(k));
    List<Series> drawn = List.of(Series.THROUGHPUT, Series.LOSS, Series.ABANDONMENT);
    List<Pen> pens =
        List.of(
            new Pen(Pen.colour(5), Pen.Style.LINE),
            new Pen(Pen.INK, Pen.Style.LINE),
            new Pen(Pen.colour(4), Pen.Style.LINE));
    for (int f = 0; f < drawn.size(); f++) {
      double[] flow = requireNonNull(series.get(drawn.get(f))).column(k);
      if (DoubleStream.of(flow).anyMatch(value -> value > NO_FLOW)) {
        plot.draw(drawn.get(f).word(), pens.get(f), times, flow);
      }
    }
    plot.fromZero();
  }

  private void delays(Figure figure, int k) {
    Plot plot =
        figure.plot(
            Words.shorten(analysis.name(k), 16) + ": delay of an arrival",
            axis,
            Units.of(analysis.model()).heading("delay"));
    for (int s = analysis.results().size() - 1; s >= 0; s--) {
      Solution solution = analysis.results().get(s);
      plot.draw(
          "",
          new Pen(Pen.colour(solution.method()), Pen.Style.LINE),
          times,
          requireNonNull(solution.trajectory().series().get(Series.DELAY)).column(k));
    }
    plot.fromZero();
  }

  private static double[] inserted(double[] values, int place, double value) {
    return IntStream.rangeClosed(0, values.length)
        .mapToDouble(k -> k == place ? value : values[k > place ? k - 1 : k])
        .toArray();
  }
}
