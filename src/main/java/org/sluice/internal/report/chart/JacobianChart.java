package org.sluice.internal.report.chart;

import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.structure.Linearisation;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/** The Jacobian as a signed heat map, and its eigenvalues in the complex plane. */
public record JacobianChart(Linearisation local) {
  private static final int MAX_DRAWN = 60;
  private static final int MAX_NUMBERED = 8;
  private static final int MAX_NAMED = 15;

  public Figure figure() {
    Model model = local.model();
    Figure figure =
        new Figure(
            Words.shorten(model.name(), 60)
                + (local.atRest() ? ": at the equilibrium" : ": at the state given"),
            local.spectrum().eigenvalues().isEmpty() ? 1 : 2);
    figure.add(this::heatMap);
    List<double[]> values = local.spectrum().eigenvalues();
    if (!values.isEmpty()) {
      Plot plot =
          figure.plot(
              "Eigenvalues", "real part: fading to the left of 0", "imaginary part: swinging");
      double least = Math.min(0, values.get(values.size() - 1)[0]);
      double most = Math.max(0, values.get(0)[0]);
      double tall =
          Math.max(
                      values.stream().mapToDouble(value -> value[1]).max().orElseThrow(),
                      0.05 * (most - least))
                  * 1.1
              + Doubles.TINY;
      plot.draw(
          "", new Pen(Pen.INK, Pen.Style.THIN), new double[] {0, 0}, new double[] {-tall, tall});
      plot.draw(
          "eigenvalue",
          new Pen(Pen.colour(0), Pen.Style.DOTS),
          values.stream().mapToDouble(value -> value[0]).toArray(),
          values.stream().mapToDouble(value -> value[1]).toArray());
      plot.draw(
          "slowest",
          new Pen(Pen.colour(1), Pen.Style.DOTS),
          new double[] {values.get(0)[0], values.get(0)[0]},
          new double[] {values.get(0)[1], -values.get(0)[1]});
      plot.frame(
          new double[] {least - 0.05 * (most - least), most + 0.1 * (most - least) + Doubles.TINY},
          new double[] {-tall, tall});
    }
    return figure;
  }

  /**
   * The depth of a colour goes as the root of the entry, so that small ones show beside large ones.
   */
  private void heatMap(Graphics2D graphics, int width, int height) {
    int size = Math.min(MAX_DRAWN, local.model().nodes());
    double[][] entries = new double[size][size];
    IntStream.range(0, size)
        .forEach(
            row ->
                local
                    .matrix()
                    .forRow(
                        row,
                        (i, j, value) -> {
                          if (j < size) {
                            entries[i][j] += value;
                          }
                        }));
    double largest =
        Stream.of(entries).flatMapToDouble(DoubleStream::of).map(Math::abs).max().orElseThrow();
    double side = height - 115.0;
    double cell = side / size;
    double left = (width - side) / 2 + 20;
    Figure.write(
        graphics,
        "How each column moves the drift of each row"
            + (size < local.model().nodes() ? " (first " + size + ")" : ""),
        Plot.FONT.deriveFont(Font.BOLD),
        width / 2.0,
        20,
        0.5);
    for (int k = 0; k < size * size; k++) {
      int row = k / size;
      double value = Text.dustless(entries[row][k % size]);
      Rectangle2D box = new Rectangle2D.Double(left + k % size * cell, 32 + row * cell, cell, cell);
      graphics.setColor(
          value == 0
              ? new Color(0xf6f6f6)
              : Pen.faint(
                  Pen.colour(value > 0 ? 0 : 1),
                  (int) (30 + 170 * Math.sqrt(Math.abs(value) / largest))));
      graphics.fill(box);
      if (size <= MAX_NUMBERED && value != 0) {
        Figure.write(
            graphics,
            Words.number(value, 3),
            Plot.FONT.deriveFont(size > 6 ? 10f : 12f),
            box.getCenterX(),
            box.getCenterY() + 4,
            0.5);
      }
    }
    int every = (size + MAX_NAMED - 1) / MAX_NAMED;
    for (int k = 0; k < size; k += every) {
      Figure.write(
          graphics,
          Words.shorten(local.model().node(k), 16),
          Plot.FONT.deriveFont(12f),
          left - 6,
          36 + (k + 0.5) * cell,
          1);
      Graphics2D slanted = (Graphics2D) graphics.create();
      slanted.translate(left + (k + 0.5) * cell, 42 + side);
      slanted.rotate(-Math.PI / 5);
      Figure.write(
          slanted, Words.shorten(local.model().node(k), 12), Plot.FONT.deriveFont(12f), 0, 4, 1);
      slanted.dispose();
    }
    Figure.write(
        graphics,
        "Blue raises and orange lowers. The deepest is " + Words.number(largest, 3) + ".",
        Plot.FONT.deriveFont(12f),
        width / 2.0,
        102 + side,
        0.5);
  }
}
