package org.sluice.internal.report;

import org.sluice.internal.model.Model;
import org.sluice.internal.problem.MethodId;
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
  private Model model() {
    return fit.fitted().get(0).model();
  }

  @Override
  public Notes notes() {
    return Notes.of(model(), fit.warnings());
  }

  @Override
  public String text() {
    String failure =
        "The fit failed. It explains the data no better than its start, and misses it by far more"
            + " than chance would. Check the model, the free parameters, and the units and times of"
            + " the data.";
    MethodId corrector = fit.corrector();
    String accuracy =
        corrector == null
            ? AccuracyWording.ofStudy(model(), /* measures= */ false, fit.accuracy(), fit.choice())
            : AccuracyWording.ofCorrected(fit.choice().method(), corrector, fit.accuracy());
    boolean several = fit.experiments().size() > 1;
    return (fit.explained() ? "" : Text.title(failure))
        + Text.title(
            model().name()
                + ": parameters fitted to "
                + Text.count(fit.observations(), "observation"))
        + Grid.of(fit.free().size())
            .column("parameter", fit.free()::get)
            .column("value", this::value)
            .column(
                "standard error",
                p -> Double.isNaN(fit.errors()[p]) ? "-" : Words.number(fit.errors()[p], 2))
            .text()
        + Text.section(
            Grid.of(fit.misfits())
                .columnIf(several, "file", Calibration.Misfit::file)
                .column("series", Calibration.Misfit::heading)
                .numbers("misfit", 3, Calibration.Misfit::rms)
                .numbers("one run's spread", 3, Calibration.Misfit::spread)
                .rows())
        + "\n"
        + Text.wrap(
            "A misfit is a root mean square. One like the spread of a simulated run is all that"
                + " chance allows.")
        + Text.wrap(accuracy);
  }

  /** To the second digit of its error. */
  private String value(int p) {
    double ratio = Math.abs(fit.values()[p]) / fit.errors()[p];
    return Words.number(
        fit.values()[p],
        Double.isFinite(ratio) ? (int) Math.max(2, Math.min(6, 2 + Math.log10(ratio))) : 4);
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
    out.put("explained", fit.explained());
    out.accuracy(fit.accuracy());
    out.put("rms", fit.rms());
    out.array(
        "series",
        fit.misfits(),
        own -> {
          out.put("file", own.file());
          out.put("column", own.heading());
          out.put("rms", own.rms());
          out.put("spread", own.spread());
        });
    out.put("observations", fit.observations());
    out.put("method", fit.choice().method().word());
    out.put("corrected_by", fit.corrector() == null ? null : fit.corrector().word());
  }

  public Figure figure() {
    return new FitChart(fit).figure();
  }

  @Override
  public void files(Output out) {
    out.chart("fit", this::figure);
    if (fit.explained()) {
      out.text("fitted.yaml", writer -> writer.write(fit.yaml()));
    }
  }
}
