package org.sluice.internal.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Series;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.report.text.CompareText;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.report.text.WaitWording;
import org.sluice.internal.study.compare.RankingCriterion;
import org.sluice.internal.study.compare.SideBySide;
import org.sluice.internal.util.Doubles;

/** A panel for each thing that scenarios are compared on, with a curve for each scenario. */
public record CompareChart(SideBySide compared) {
  private static final int MAX_PANELS = 6;

  /** The curve of a scenario that lacks the subject. */
  private static final double[] NONE = {};

  public Figure figure() {
    Analysis first = compared.run(compared.baseline());
    Units units = Units.of(first.model());
    List<Panel> panels = new ArrayList<>();
    if (compared.criterion() == RankingCriterion.SUCCESS) {
      String rate = RunPanels.perTime(units);
      panels.add(
          panel("Requests that succeed", "", rate, run -> total(run, Responses.Count.GOODPUT)));
      panels.add(
          panel("Attempts, with retries", "", rate, run -> total(run, Responses.Count.ATTEMPTS)));
    }
    for (WaitWording.Subject subject : subjects(first).limit(1).toList()) {
      String name = subject.name();
      panels.add(
          Double.isNaN(subject.target())
              ? panel(
                  name,
                  "mean latency",
                  units.heading("latency"),
                  run -> curve(run, name, subject.time(), 1))
              : panel(
                  name,
                  "on target",
                  "service level (%)",
                  run -> curve(run, name, Series.SERVICE_LEVEL, 100)));
    }
    List<String> queues = compared.queues(MAX_PANELS - panels.size());
    panels.addAll(
        Panel.onOneScale(
            queues.stream()
                .map(queue -> panel(queue, "", "mean length", run -> lengths(run, queue)))
                .toList()));
    return new Figure(
        new CompareText(compared).title(),
        queues.size() < first.size() ? "the " + queues.size() + " queues that differ most" : "",
        panels);
  }

  private static Stream<WaitWording.Subject> subjects(Analysis run) {
    return WaitWording.of(run).stream().flatMap(waits -> waits.subjects().stream());
  }

  private static double[] curve(Analysis run, String subject, Series series, double factor) {
    return subjects(run)
        .filter(own -> own.name().equals(subject))
        .limit(1)
        .flatMapToDouble(own -> DoubleStream.of(own.met().curve(series).values()))
        .map(value -> factor * value)
        .toArray();
  }

  /** Over all clients. */
  private static double[] total(Analysis run, Responses.Count count) {
    double[] sum = new double[run.problem().times().length];
    for (Responses.Calls calls : run.best().trajectory().responses().clients()) {
      Doubles.addMultiple(sum, 1, calls.rate(count).values());
    }
    return sum;
  }

  private static double[] lengths(Analysis run, String queue) {
    int place = run.place(queue);
    return place < 0 ? NONE : run.best().trajectory().means().column(place);
  }

  private Panel panel(
      String subject, String caption, String y, Function<Analysis, double[]> curve) {
    Analysis first = compared.run(compared.baseline());
    List<Layer> layers = new ArrayList<>();
    compared
        .runs()
        .forEach(
            (name, run) ->
                layers.add(
                    Layer.of(
                        name,
                        Colour.of(layers.size()).line(),
                        run.problem().times(),
                        curve.apply(run))));
    ChartAxis time = ChartAxis.time(first.model(), first.problem().until());
    return new Panel(subject, caption, time, ChartAxis.fromZero(y), layers);
  }
}
