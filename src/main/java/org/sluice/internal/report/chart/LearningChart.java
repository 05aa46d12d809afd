package org.sluice.internal.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.learn.Predicted;
import org.sluice.internal.report.text.Text;

/** The predictions of the largest outputs, row by row, over their actual values. */
public record LearningChart(Predicted result) {
  private static final int MAX_PANELS = 3;

  public Figure figure() {
    int outputs = result.outputs().size();
    int[] shown =
        Text.top(
            outputs,
            MAX_PANELS,
            k ->
                DoubleStream.of(Predicted.column(result.predicted(), k))
                    .filter(Double::isFinite)
                    .sum());
    return new Figure(
        "Predictions",
        shown.length < outputs ? "the " + shown.length + " largest of " + outputs + " outputs" : "",
        1,
        IntStream.of(shown).mapToObj(this::panel).toList());
  }

  private Panel panel(int k) {
    double[] rows = IntStream.rangeClosed(1, result.predicted().length).asDoubleStream().toArray();
    Pen pen = rows.length > 300 ? Colour.RED.thin(1) : Colour.RED.line();
    List<Layer> layers = new ArrayList<>();
    layers.add(Layer.of("actual", Colour.GREY.thin(1), rows, Predicted.column(result.actual(), k)));
    layers.add(Layer.of("predicted", pen, rows, Predicted.column(result.predicted(), k)));
    if (result.trained() > 0 && result.trained() < rows.length) {
      double top = layers.stream().flatMapToDouble(Layer::heights).max().orElse(1);
      layers.add(Layer.vertical("end of training", Colour.INK.dashed(), result.trained(), 0, top));
    }
    return new Panel(
        result.outputs().get(k), "", ChartAxis.fitted("row"), ChartAxis.fromZero("value"), layers);
  }
}
