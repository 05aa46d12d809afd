package org.sluice.internal.report.chart;

import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.format.Observations;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.fit.Calibration;

/** The observed lengths of the first few queues, over the fitted model's. */
public record FitChart(Calibration fit) {
  private static final int MAX_PANELS = 6;

  public Figure figure() {
    return new Figure(
        fit.fitted().model().name(),
        "data over the fit",
        IntStream.range(0, fit.fitted().size()).limit(MAX_PANELS).mapToObj(this::panel).toList());
  }

  private Panel panel(int k) {
    Analysis run = fit.fitted();
    MethodId method = run.best().method();
    List<Observations.Cell> cells =
        fit.data().cells().stream().filter(cell -> cell.queue() == k).toList();
    Layer fitted =
        Layer.of(
            "fitted, by " + method.word(),
            Colour.of(method).line(),
            run.problem().times(),
            run.best().trajectory().means().column(k));
    Layer observed =
        Layer.of(
            "observed",
            new Pen(Colour.INK, Pen.Style.MARKS, 0.6),
            cells.stream().mapToDouble(Observations.Cell::time).toArray(),
            cells.stream().mapToDouble(Observations.Cell::length).toArray());
    ChartAxis time = ChartAxis.time(run.model(), run.problem().until());
    return new Panel(
        run.name(k), "", time, ChartAxis.fromZero("length"), List.of(fitted, observed));
  }
}
