package org.sluice.internal.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.sluice.internal.format.Observations;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.fit.Calibration;
import org.sluice.internal.study.fit.Experiment;

/** The first few measured series over the fitted model's, each in the unit of its heading. */
public record FitChart(Calibration fit) {
  private static final int MAX_PANELS = 9;

  public Figure figure() {
    List<Panel> panels = new ArrayList<>();
    for (int e = 0; e < fit.experiments().size(); e++) {
      for (int c = 0;
          c < fit.experiments().get(e).data.columns().size() && panels.size() < MAX_PANELS;
          c++) {
        panels.add(panel(fit.experiments().get(e), c, fit.fitted().get(e)));
      }
    }
    return new Figure(fit.fitted().get(0).model().name(), "data over the fit", panels);
  }

  private Panel panel(Experiment experiment, int place, Analysis run) {
    Observations.Column column = experiment.data.columns().get(place);
    MethodId method = run.best().method();
    List<Observations.Cell> cells =
        experiment.data.cells().stream().filter(cell -> cell.column() == place).toList();
    Layer fitted =
        Layer.of(
            "fitted, by " + method.word(),
            Colour.of(method).line(),
            run.problem().times(),
            DoubleStream.of(experiment.curve(place, run))
                .map(value -> value / column.factor())
                .toArray());
    Layer observed =
        Layer.of(
            "observed",
            new Pen(Colour.INK, Pen.Style.MARKS, 0.6),
            cells.stream().mapToDouble(Observations.Cell::middle).toArray(),
            cells.stream().mapToDouble(cell -> cell.value() / column.factor()).toArray());
    String file =
        fit.experiments().size() > 1
            ? experiment.data.file().replaceFirst("(?s).*[/\\\\]", "")
            : "";
    ChartAxis time = ChartAxis.time(run.model(), run.problem().until());
    return new Panel(
        column.heading(),
        file,
        time,
        ChartAxis.fromZero(column.observes().replace("`", "")),
        List.of(fitted, observed));
  }
}
