package org.sluice.internal.report;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.learn.Predicted;
import org.sluice.internal.learn.Predicted.Part;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.LearningChart;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.data.Sheet;
import org.sluice.internal.report.text.Grid;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.util.Words;

/** Predictions; {@code model} is the trained network's file, or empty if it was only applied. */
public record LearningReport(Predicted result, String model, List<String> warnings)
    implements Report {
  private static final int MAX_ROWS = 20;
  private static final int MAX_COLUMNS = 8;

  @Override
  public Notes notes() {
    return new Notes(null, warnings);
  }

  @Override
  public String text() {
    Grid<Part> errors =
        Grid.of(Stream.of(Part.values()).filter(own -> !Double.isNaN(result.rms(own))).toList())
            .column("", part -> part == Part.TRAINING ? "trained on" : "judged on")
            .column("rows", part -> Words.count((double) result.rows(part).count()))
            .numbers("mean relative error", result::relativeError)
            .numbers("in 90% of rows at most", result::relativeErrorOfMost)
            .numbers("root-mean-square error", result::rms);
    String outputs = Text.count(result.outputs().size(), "output") + ".";
    return (result.trained() > 0
            ? Text.wrap("Trained a G-network for " + outputs)
            : Text.title("Predicted " + outputs) + firstRows())
        + Text.section(errors.rows());
  }

  private String firstRows() {
    double[][] rows = result.predicted();
    Grid<Integer> grid = Grid.of(Math.min(MAX_ROWS, rows.length)).column("row", r -> "" + (r + 1));
    IntStream.range(0, Math.min(MAX_COLUMNS, result.outputs().size()))
        .forEach(k -> grid.numbers(result.outputs().get(k), r -> rows[r][k]));
    return grid.text() + Text.more(rows.length - MAX_ROWS, Text.MORE_ROWS);
  }

  private Sheet<double[]> predictions() {
    Sheet<double[]> sheet = new Sheet<>(() -> Stream.of(result.predicted()));
    IntStream.range(0, result.outputs().size())
        .forEach(k -> sheet.column(result.outputs().get(k), row -> row[k]));
    return sheet;
  }

  @Override
  public void json(Json out) {
    out.object("training", () -> errors(out, Part.TRAINING));
    out.object("test", () -> errors(out, Part.TEST));
    if (result.trained() == 0) {
      out.object("predictions", () -> predictions().json(out));
    }
  }

  private void errors(Json out, Part part) {
    out.put("rows", result.rows(part).count());
    out.put("mean_relative_error", result.relativeError(part));
    out.put("rms", result.rms(part));
    out.put("relative_error_p90", result.relativeErrorOfMost(part));
    out.put("relative_errors", result.relativeErrors(part));
  }

  public Figure figure() {
    return new LearningChart(result).figure();
  }

  @Override
  public void files(Output out) {
    if (!model.isEmpty()) {
      out.text("model.yaml", writer -> writer.write(model));
    }
    out.text("predictions.csv", predictions()::csv);
    out.chart("predictions", this::figure);
  }
}
