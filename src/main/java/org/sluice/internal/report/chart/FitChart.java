package org.sluice.internal.report.chart;

import java.util.List;
import org.sluice.internal.format.Observations;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.study.fit.Calibration;

/** Fitted parameters, as a picture. */
public record FitChart(Calibration fit) {
  private static final int MAX_PANELS = 6;

  public Figure figure() {
    Analysis fitted = fit.fitted();
    int panels = Math.min(MAX_PANELS, fitted.size());
    Figure figure =
        new Figure(fitted.model().name() + ": data over the fit", Figure.columnsFor(panels));
    for (int k = 0; k < panels; k++) {
      int queue = k;
      List<Observations.Cell> cells =
          fit.data().cells().stream().filter(cell -> cell.queue() == queue).toList();
      Plot plot =
          figure.plot(
              fitted.name(k), new TimeAxis(fitted.model(), fitted.problem().until()), "length");
      plot.draw(
          "fitted, by " + fitted.best().method().word(),
          new Pen(Pen.colour(fitted.best().method()), Pen.Style.LINE),
          fitted.problem().times(),
          fitted.best().trajectory().means().column(k));
      plot.draw(
          "observed",
          new Pen(Pen.faint(Pen.INK, 150), Pen.Style.DOTS),
          cells.stream().mapToDouble(Observations.Cell::time).toArray(),
          cells.stream().mapToDouble(Observations.Cell::length).toArray());
      plot.fromZero();
    }
    return figure;
  }
}
