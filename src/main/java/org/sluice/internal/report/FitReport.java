package org.sluice.internal.report;

import org.sluice.internal.model.Model;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.FitChart;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.AccuracyWording;
import org.sluice.internal.report.text.Grid;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.study.fit.Calibration;
import org.sluice.internal.util.Words;

/** Fitted parameters, and the data over the fit. */
public record FitReport(Calibration fit) implements Report {
  @Override
  public Notes notes() {
    return Notes.of(fit.fitted().model(), fit.warnings());
  }

  @Override
  public String text() {
    Model model = fit.fitted().model();
    String error =
        "Over %s the root-mean-square error is %s."
            .formatted(Text.count(fit.observations(), "observation"), Words.number(fit.rms(), 3));
    return Text.title(model.name() + ": fitted parameters")
        + Text.title(
            AccuracyWording.ofStudy(model, /* measures= */ false, fit.accuracy(), fit.choice()))
        + Grid.of(fit.free().size())
            .column("parameter", fit.free()::get)
            .column("value", p -> Words.number(fit.values()[p], 6))
            .column(
                "standard error",
                p -> Double.isNaN(fit.errors()[p]) ? "-" : Words.number(fit.errors()[p], 2))
            .text()
        + "\n"
        + Text.wrap(error);
  }

  @Override
  public void json(Json out) {
    out.objects(
        "parameters",
        fit.free().size(),
        fit.free()::get,
        p -> {
          out.put("value", fit.values()[p]);
          out.put("standard_error", fit.errors()[p]);
        });
    out.accuracy(fit.accuracy());
    out.put("rms", fit.rms());
    out.put("observations", fit.observations());
    out.put("method", fit.fitted().best().method().word());
  }

  public Figure figure() {
    return new FitChart(fit).figure();
  }

  @Override
  public void files(Output out) {
    out.chart("fit", this::figure);
  }
}
