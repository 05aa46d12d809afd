package org.sluice.internal.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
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

  private record Panel(String title, String up, Function<Analysis, double @Nullable []> curve) {}

  public Figure figure() {
    Analysis first = compared.run(compared.baseline());
    List<Panel> service = service(first);
    List<String> queues = compared.queues(MAX_PANELS - service.size());
    Figure figure =
        new Figure(
            new CompareText(compared).title()
                + (queues.size() < first.size()
                    ? " (the " + queues.size() + " queues that differ most)"
                    : ""),
            Figure.columnsFor(service.size() + queues.size()));
    service.forEach(panel -> draw(figure, panel));
    List<Plot> lengths =
        queues.stream()
            .map(
                queue ->
                    draw(
                        figure,
                        new Panel(
                            queue,
                            "mean length",
                            run ->
                                SideBySide.place(run, queue) < 0
                                    ? null
                                    : run.best()
                                        .trajectory()
                                        .means()
                                        .column(SideBySide.place(run, queue)))))
            .toList();
    Plot.shareScale(lengths);
    return figure;
  }

  private List<Panel> service(Analysis first) {
    List<Panel> panels = new ArrayList<>();
    if (compared.criterion() == RankingCriterion.SUCCESS) {
      for (Responses.Count count : List.of(Responses.Count.GOODPUT, Responses.Count.ATTEMPTS)) {
        panels.add(
            new Panel(
                count == Responses.Count.GOODPUT
                    ? "Requests that succeed"
                    : "Attempts, with retries",
                Units.of(first.model()).rate(1).substring(2),
                run -> {
                  double[] sum = new double[run.problem().times().length];
                  run.best()
                      .trajectory()
                      .responses()
                      .clients()
                      .forEach(calls -> Doubles.addMultiple(sum, 1, calls.rate(count).values()));
                  return sum;
                }));
      }
    }
    WaitWording.of(first).stream()
        .flatMap(waits -> waits.subjects().stream())
        .limit(1)
        .forEach(
            subject -> {
              boolean target = !Double.isNaN(subject.target());
              panels.add(
                  new Panel(
                      subject.name() + (target ? ": on target" : ": mean latency"),
                      target ? "service level (%)" : Units.of(first.model()).heading("latency"),
                      run ->
                          WaitWording.of(run).stream()
                              .flatMap(waits -> waits.subjects().stream())
                              .filter(own -> own.name().equals(subject.name()))
                              .findFirst()
                              .map(
                                  own ->
                                      DoubleStream.of(
                                              own.met()
                                                  .curve(
                                                      target
                                                          ? Series.SERVICE_LEVEL
                                                          : subject.time())
                                                  .values())
                                          .map(value -> target ? 100 * value : value)
                                          .toArray())
                              .orElse(null)));
            });
    return panels;
  }

  private Plot draw(Figure figure, Panel panel) {
    Analysis first = compared.run(compared.baseline());
    Plot plot =
        figure.plot(panel.title, new TimeAxis(first.model(), first.problem().until()), panel.up);
    List<String> names = List.copyOf(compared.runs().keySet());
    for (int s = 0; s < names.size(); s++) {
      double[] curve = panel.curve.apply(compared.run(names.get(s)));
      if (curve != null) {
        plot.draw(
            names.get(s), new Pen(Pen.colour(s), Pen.Style.LINE), first.problem().times(), curve);
      }
    }
    plot.fromZero();
    return plot;
  }
}
