package org.sluice.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.format.Observations;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.Pen;
import org.sluice.internal.report.chart.Plot;
import org.sluice.internal.report.chart.TrajectoryChart;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.FindingWording;
import org.sluice.internal.report.text.RunWording;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.study.Calibration;
import org.sluice.internal.util.Words;

/** Fitted parameters, and the data over the fit. */
public record FitReport(Calibration fit) implements Report {
  private static final int MOST_PANELS = 6;

  @Override
  public List<String> warnings() {
    return FindingWording.all(fit.warnings(), fit.fitted().problem().compiled());
  }

  @Override
  public String text() {
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("parameter", "value", "standard error")));
    for (int p = 0; p < fit.free().size(); p++) {
      rows.add(
          List.of(
              fit.free().get(p),
              Words.number(fit.values()[p], 6),
              Double.isNaN(fit.errors()[p]) ? "-" : Words.number(fit.errors()[p], 2)));
    }
    return Text.wrap(
            fit.fitted().model().name()
                + ": fitted by "
                + new RunWording(fit.fitted()).standing(fit.fitted().best()))
        + "\n"
        + Text.table(rows)
        + "\n"
        + Text.wrap(
            "Over "
                + Text.count(fit.observations(), "observation")
                + " the root-mean-square error is "
                + Words.number(fit.rms(), 3)
                + ".");
  }

  @Override
  public void json(Json out) {
    out.object(
        "parameters",
        () ->
            IntStream.range(0, fit.free().size())
                .forEach(
                    p ->
                        out.object(
                            fit.free().get(p),
                            () -> {
                              out.put("value", fit.values()[p]);
                              out.put("standard_error", fit.errors()[p]);
                            })));
    out.put("rms", fit.rms());
    out.put("observations", fit.observations());
    out.put("method", fit.fitted().best().method().word());
  }

  @Override
  public void files(Output out) {
    out.chart("fit", this::figure);
  }

  public Figure figure() {
    Analysis fitted = fit.fitted();
    int panels = Math.min(MOST_PANELS, fitted.size());
    Figure figure =
        new Figure(
            fitted.model().name() + ": data over the fit", panels == 4 ? 2 : Math.min(3, panels));
    for (int k = 0; k < panels; k++) {
      int queue = k;
      List<Observations.Cell> cells =
          fit.data().cells().stream().filter(cell -> cell.queue() == queue).toList();
      Plot plot = figure.plot(fitted.name(k), TrajectoryChart.axis(fitted.model()), "length");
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
