package org.sluice.internal.report;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.sluice.internal.learn.Predicted;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.LearningChart;
import org.sluice.internal.report.data.Cells;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.LearningJson;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.LearningText;

/** Predictions; {@code model} is the trained network's file, or empty if it was only applied. */
public record LearningReport(Predicted result, String model, List<String> warnings)
    implements Report {

  @Override
  public void files(Output out) {
    if (!model.isEmpty()) {
      out.text("model.yaml", writer -> writer.write(model));
    }
    out.text(
        "predictions.csv",
        writer -> {
          writer.write(Cells.header(result.outputs().stream()));
          for (double[] row : result.predicted()) {
            writer.write(
                DoubleStream.of(row)
                    .mapToObj(Cells::number)
                    .collect(Collectors.joining(",", "", "\n")));
          }
        });
    out.chart("predictions", this::figure);
  }

  @Override
  public String text() {
    return new LearningText(result).text();
  }

  @Override
  public void json(Json out) {
    new LearningJson(result).json(out);
  }

  public Figure figure() {
    return new LearningChart(result).figure();
  }
}
