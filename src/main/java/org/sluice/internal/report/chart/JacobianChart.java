package org.sluice.internal.report.chart;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.structure.Linearisation;
import org.sluice.internal.structure.Spectrum;

/** The Jacobian as a signed heat map, and its eigenvalues in the complex plane. */
public record JacobianChart(Linearisation local) {
  private static final int MAX_DRAWN = 60;

  public Figure figure() {
    List<double[]> values = local.spectrum().eigenvalues();
    return new Figure(
        local.model().name(),
        local.atRest() ? "at the equilibrium" : "at the state given",
        values.isEmpty()
            ? List.of(entries())
            : List.of(entries(), eigenvalues(values, local.spectrum().kind())));
  }

  private Panel entries() {
    int size = Math.min(MAX_DRAWN, local.model().nodes());
    // The first row is at the top, where y is greatest.
    double[][] cells = new double[size][size];
    for (int row = 0; row < size; row++) {
      local
          .matrix()
          .forRow(
              row,
              (i, j, value) -> {
                if (j < size) {
                  cells[j][size - 1 - i] = Text.dustless(cells[j][size - 1 - i] + value);
                }
              });
    }
    List<String> columns = IntStream.range(0, size).mapToObj(local.model()::node).toList();
    List<String> rows = new ArrayList<>(columns);
    Collections.reverse(rows);
    return new Panel(
        "How each column moves the drift of each row",
        size < local.model().nodes() ? "the first " + size : "",
        ChartAxis.categories("blue raises, and orange lowers", columns),
        ChartAxis.categories("", rows),
        List.of(),
        new HeatMap(cells, HeatMap.Scale.SIGNS));
  }

  /** Each value is a real and an imaginary part, and the greatest real part comes first. */
  private static Panel eigenvalues(List<double[]> values, Spectrum.Kind kind) {
    double[] real = values.stream().mapToDouble(value -> value[0]).toArray();
    double[] imaginary = values.stream().mapToDouble(value -> value[1]).toArray();
    double least = Math.min(0, real[real.length - 1]);
    double most = Math.max(0, real[0]);
    double span = most > least ? most - least : 1;
    double tall = 1.1 * DoubleStream.of(imaginary).reduce(0.05 * span, Math::max);
    return new Panel(
        switch (kind) {
          case OF_A_JACOBIAN -> "Eigenvalues";
          case ROOTS -> "Characteristic roots";
          case MULTIPLIERS -> "Exponents of the multipliers";
        },
        "",
        ChartAxis.between(
            "real part: decay to the left of 0", least - 0.05 * span, most + 0.1 * span),
        ChartAxis.between("imaginary part: oscillation", -tall, tall),
        List.of(
            Layer.vertical("", Colour.INK.thin(1), 0, -tall, tall),
            Layer.of("eigenvalue", Colour.BLUE.marks(), real, imaginary),
            Layer.mark("slowest", Colour.RED, real[0], imaginary[0]),
            Layer.mark("slowest", Colour.RED, real[0], -imaginary[0])));
  }
}
