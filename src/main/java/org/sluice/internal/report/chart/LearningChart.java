package org.sluice.internal.report.chart;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.learn.Predicted;
import org.sluice.internal.report.text.Text;

/** Predictions and their errors, as a picture. */
public record LearningChart(Predicted result) {

  public Figure figure() {
    int[] shown =
        Text.top(
            result.outputs().size(),
            3,
            k ->
                DoubleStream.of(Predicted.column(result.predicted(), k))
                    .filter(Double::isFinite)
                    .sum());
    Figure figure =
        new Figure(
            "Predictions"
                + (shown.length < result.outputs().size()
                    ? " of the 3 largest of " + result.outputs().size() + " outputs"
                    : ""),
            1);
    double[] rows = IntStream.rangeClosed(1, result.predicted().length).asDoubleStream().toArray();
    for (int k : shown) {
      Plot plot = figure.plot(result.outputs().get(k), "row", "value");
      plot.draw(
          "actual",
          new Pen(Pen.colour(6), Pen.Style.THIN),
          rows,
          Predicted.column(result.actual(), k));
      plot.draw(
          "predicted",
          new Pen(Pen.colour(1), result.predicted().length > 300 ? Pen.Style.THIN : Pen.Style.LINE),
          rows,
          Predicted.column(result.predicted(), k));
      double top =
          DoubleStream.concat(
                  DoubleStream.of(Predicted.column(result.actual(), k)),
                  DoubleStream.of(Predicted.column(result.predicted(), k)))
              .filter(Double::isFinite)
              .max()
              .orElse(1);
      if (result.trained() > 0 && result.trained() < rows.length) {
        plot.draw(
            "end of training",
            new Pen(Pen.INK, Pen.Style.DASHED),
            new double[] {result.trained(), result.trained()},
            new double[] {0, top});
      }
      plot.fromZero();
    }
    return figure;
  }
}
