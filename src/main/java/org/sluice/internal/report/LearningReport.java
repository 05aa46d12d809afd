package org.sluice.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.Pen;
import org.sluice.internal.report.chart.Plot;
import org.sluice.internal.report.data.Cells;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/**
 * Predictions from a trained network, with their errors where the true values are known.
 *
 * @param trained how many of the first rows it was trained on; 0 if it was only applied
 * @param actual by row and output; NaN where unknown
 * @param model the trained network's file, or empty if it was only applied
 */
public record LearningReport(
    List<String> outputs,
    double[][] predicted,
    double[][] actual,
    int trained,
    String model,
    List<String> warnings)
    implements Report {
  /** The mean over rows of {@code |predicted - actual| / |actual|}, Nesti's (3.2.2). */
  public double relativeError(boolean training) {
    return rows(training)
        .mapToDouble(row -> Math.sqrt(squaredError(row) / Doubles.dot(actual[row], actual[row])))
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }

  private double rms(boolean training) {
    return Math.sqrt(
        rows(training)
                .mapToDouble(this::squaredError)
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN)
            / outputs.size());
  }

  private IntStream rows(boolean training) {
    return training ? IntStream.range(0, trained) : IntStream.range(trained, predicted.length);
  }

  private double squaredError(int row) {
    return IntStream.range(0, outputs.size())
        .mapToDouble(k -> Math.pow(predicted[row][k] - actual[row][k], 2))
        .sum();
  }

  @Override
  public String text() {
    List<List<String>> errors =
        new ArrayList<>(
            List.of(List.of("", "rows", "mean relative error", "root-mean-square error")));
    for (boolean training : new boolean[] {true, false}) {
      if (!Double.isNaN(rms(training))) {
        errors.add(
            List.of(
                training ? "trained on" : "judged on",
                Words.count((double) rows(training).count()),
                Text.cell(relativeError(training)),
                Text.cell(rms(training))));
      }
    }
    List<List<String>> first =
        new ArrayList<>(
            List.of(Stream.concat(Stream.of("row"), outputs.stream().limit(8)).toList()));
    for (int row = 0; row < Math.min(20, predicted.length); row++) {
      first.add(
          Stream.concat(
                  Stream.of(Integer.toString(row + 1)),
                  DoubleStream.of(predicted[row]).limit(8).mapToObj(Text::cell))
              .toList());
    }
    return Text.wrap(
            (trained > 0 ? "Trained a G-network for " : "Predicted ")
                + Text.count(outputs.size(), "output")
                + ".")
        + (trained > 0
            ? ""
            : "\n"
                + Text.table(first)
                + Text.more(predicted.length - 20, "--out or --json gives every row"))
        + (errors.size() > 1 ? "\n" + Text.table(errors) : "");
  }

  @Override
  public void json(Json out) {
    for (boolean training : new boolean[] {true, false}) {
      out.object(
          training ? "training" : "test",
          () -> {
            out.put("rows", rows(training).count());
            out.put("mean_relative_error", relativeError(training));
            out.put("rms", rms(training));
          });
    }
    if (trained == 0) {
      out.object(
          "predictions",
          () ->
              IntStream.range(0, outputs.size())
                  .forEach(k -> out.put(outputs.get(k), column(predicted, k))));
    }
  }

  public static double[] column(double[][] rows, int k) {
    return Stream.of(rows).mapToDouble(row -> row[k]).toArray();
  }

  @Override
  public void files(Output out) {
    if (!model.isEmpty()) {
      out.text("model.yaml", writer -> writer.write(model));
    }
    out.text(
        "predictions.csv",
        writer -> {
          writer.write(Cells.header(outputs.stream()));
          for (double[] row : predicted) {
            writer.write(
                DoubleStream.of(row)
                    .mapToObj(Cells::number)
                    .collect(Collectors.joining(",", "", "\n")));
          }
        });
    out.chart("predictions", this::figure);
  }

  public Figure figure() {
    int[] shown =
        Text.top(
            outputs.size(),
            3,
            k -> DoubleStream.of(column(predicted, k)).filter(Double::isFinite).sum());
    Figure figure =
        new Figure(
            "Predictions"
                + (shown.length < outputs.size()
                    ? " of the 3 largest of " + outputs.size() + " outputs"
                    : ""),
            1);
    double[] rows = IntStream.rangeClosed(1, predicted.length).asDoubleStream().toArray();
    for (int k : shown) {
      Plot plot = figure.plot(outputs.get(k), "row", "value");
      plot.draw("actual", new Pen(Pen.colour(6), Pen.Style.THIN), rows, column(actual, k));
      plot.draw(
          "predicted",
          new Pen(Pen.colour(1), predicted.length > 300 ? Pen.Style.THIN : Pen.Style.LINE),
          rows,
          column(predicted, k));
      double top =
          DoubleStream.concat(
                  DoubleStream.of(column(actual, k)), DoubleStream.of(column(predicted, k)))
              .filter(Double::isFinite)
              .max()
              .orElse(1);
      if (trained > 0 && trained < rows.length) {
        plot.draw(
            "end of training",
            new Pen(Pen.INK, Pen.Style.DASHED),
            new double[] {trained, trained},
            new double[] {0, top});
      }
      plot.fromZero();
    }
    return figure;
  }
}
