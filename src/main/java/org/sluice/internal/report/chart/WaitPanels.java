package org.sluice.internal.report.chart;

import java.util.List;
import java.util.stream.DoubleStream;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.report.text.WaitWording;
import org.sluice.internal.util.Words;

/** A row of three panels about one target or journey, by the leading method. */
record WaitPanels(Analysis analysis, WaitWording.Subject subject) {

  void addTo(Figure figure, TimeAxis axis) {
    Experience met = subject.met();
    String name = Words.shorten(subject.name(), 14) + ": ";
    Units units = Units.of(analysis.model());
    if (!Double.isNaN(subject.target())) {
      Plot plot =
          figure.plot(
              name
                  + Text.share(met.total().of(Series.SERVICE_LEVEL))
                  + " within "
                  + units.duration(subject.target()),
              axis,
              "service level (%)");
      share(plot, Series.SERVICE_LEVEL);
      plot.steps(
          "by interval",
          new Pen(Pen.INK, Pen.Style.THIN),
          met.periods(),
          period -> 100 * period.measure("service_level"));
      plot.percent();
    }
    times(
        figure.plot(
            name + subject.time().word() + " of an arrival",
            axis,
            units.heading(subject.time().word())));
    if (Double.isNaN(subject.target())) {
      Series other = subject.journey() ? Series.LATENCY : Series.STAY;
      Plot plot = figure.plot(name + "mean " + other.word(), axis, units.heading(other.word()));
      plot.draw("", pen(), analysis.problem().times(), met.curve(other).values());
      plot.fromZero();
    }
    Series last = subject.journey() ? Series.COMPLETED : Series.OCCUPANCY;
    Plot plot = figure.plot(name + last.word(), axis, last.word() + " (%)");
    share(plot, last);
    plot.percent();
  }

  private Pen pen() {
    return new Pen(Pen.colour(analysis.best().method()), Pen.Style.LINE);
  }

  private void share(Plot plot, Series kind) {
    plot.draw(
        analysis.best().method().word(),
        pen(),
        analysis.problem().times(),
        DoubleStream.of(subject.met().curve(kind).values()).map(share -> 100 * share).toArray());
  }

  private void times(Plot plot) {
    double[] times = analysis.problem().times();
    List<Series> percentiles = subject.time().percentiles();
    for (int p = 1; p < percentiles.size(); p++) {
      String word = percentiles.get(p).word();
      plot.draw(
          word.substring(word.indexOf('_') + 1),
          new Pen(Pen.colour(7), p == 1 ? Pen.Style.DASHED : Pen.Style.LINE),
          times,
          subject.met().curve(percentiles.get(p)).values());
    }
    plot.draw("", pen(), times, subject.met().curve(subject.time()).values());
    plot.draw(
        "target",
        new Pen(Pen.INK, Pen.Style.DOTTED),
        new double[] {0, times[times.length - 1]},
        new double[] {subject.target(), subject.target()});
    plot.fromZero();
  }
}
