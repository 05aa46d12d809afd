package org.sluice.internal.report.chart;

import java.util.function.Function;
import org.sluice.internal.model.Client;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.util.Words;

/** The panels about clients and variables. */
record LoopPanels(Analysis analysis, Figure figure, TimeAxis axis) {
  /** A row of three: the load and what comes of it, the share that succeeds, and their latency. */
  void client(int c) {
    Trajectory best = analysis.best().trajectory();
    Responses.Calls calls = best.responses().clients().get(c);
    Client client = analysis.model().clients().get(c);
    String name = Words.shorten(client.name(), 14) + ": ";
    Units units = Units.of(analysis.model());
    String rate = "per " + (units.time().isEmpty() ? "unit of time" : units.time());
    double[] times = analysis.problem().times();
    Plot load = figure.plot(name + "offered load and goodput", axis, rate);
    load.band(
        "offered load",
        Pen.faint(Pen.colour(6), 60),
        times,
        new double[times.length],
        calls.rate(Responses.Count.ATTEMPTS).values());
    load.draw(
        "goodput",
        new Pen(Pen.colour(5), Pen.Style.LINE),
        times,
        calls.rate(Responses.Count.GOODPUT).values());
    load.draw(
        "first attempts",
        new Pen(Pen.INK, Pen.Style.THIN),
        times,
        calls.rate(Responses.Count.REQUESTS).values());
    load.fromZero();
    Plot failures = figure.plot(name + "requests given up", axis, rate);
    byMethod(failures, found -> found.clients().get(c).rate(Responses.Count.FAILURES));
    failures.fromZero();
    Plot latency =
        figure.plot(name + "latency of those that succeed", axis, units.heading("latency"));
    Experience met = best.waits() == null ? null : best.waits().ofClient(analysis.model(), c);
    if (met != null) {
      latency.draw(
          "p99",
          new Pen(Pen.colour(7), Pen.Style.LINE),
          times,
          met.curve(Series.LATENCY_P99).values());
      latency.draw(
          "",
          new Pen(Pen.colour(analysis.best().method()), Pen.Style.LINE),
          times,
          met.curve(Series.LATENCY).values());
    }
    latency.draw(
        "timeout",
        new Pen(Pen.INK, Pen.Style.DOTTED),
        new double[] {0, times[times.length - 1]},
        new double[] {client.limit(), client.limit()});
    latency.fromZero();
  }

  void variable(int v) {
    String name = analysis.model().variables().get(v).name();
    Plot plot = figure.plot(Words.shorten(name, 24) + ": variable", axis, "value");
    byMethod(plot, found -> found.variables().get(v));
    plot.fromZero();
  }

  private void byMethod(Plot plot, Function<Responses, Experience.Curve> curve) {
    for (int s = analysis.results().size() - 1; s >= 0; s--) {
      Solution solution = analysis.results().get(s);
      plot.draw(
          solution.method().word(),
          new Pen(Pen.colour(solution.method()), Pen.Style.LINE),
          analysis.problem().times(),
          curve.apply(solution.trajectory().responses()).values());
    }
  }
}
