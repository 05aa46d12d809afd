package org.sluice.internal.report.chart;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Lays a figure out in pixels, and paints its title, its legend and each panel. */
final class FigurePainter {
  private static final int WIDTH = 1200;
  private static final int MARGIN = 16;
  private static final int LEGEND_LINE = 22;

  /** The width of a pen's sample in the legend. */
  private static final int SAMPLE = 28;

  private record Entry(Label label, Pen pen, int x, int y) {}

  private final Figure figure;
  private final List<Panel> panels;
  private final List<Entry> legend = new ArrayList<>();
  private final int top;
  private final int panelHeight;
  private final int height;

  FigurePainter(Figure figure) {
    this.figure = figure;
    panels = figure.panels().stream().map(Panel::fitted).toList();
    top = placeLegend() + MARGIN;
    int rows = (panels.size() + figure.columns() - 1) / figure.columns();
    panelHeight = rows > 1 ? 300 : figure.columns() > 1 ? 400 : 520;
    height = top + rows * panelHeight;
  }

  /** Gives each name one entry, with its first pen. Returns the middle of the last line. */
  private int placeLegend() {
    Set<String> named = new HashSet<>(Set.of(""));
    int x = MARGIN;
    int y = 52;
    for (Layer layer : panels.stream().flatMap(panel -> panel.legend().stream()).toList()) {
      if (named.add(layer.name())) {
        Label label = new Label(layer.name(), Label.PLAIN).within(WIDTH / 4.0);
        int width = SAMPLE + 6 + (int) label.width();
        if (x + width > WIDTH - MARGIN) {
          x = MARGIN;
          y += LEGEND_LINE;
        }
        legend.add(new Entry(label, layer.pen(), x, y));
        x += width + 26;
      }
    }
    return legend.isEmpty() ? y - LEGEND_LINE : y;
  }

  BufferedImage image() {
    BufferedImage image = new BufferedImage(WIDTH, height, BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    graphics.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    paint(graphics);
    graphics.dispose();
    return image;
  }

  String svg() {
    return SvgGraphics.document(WIDTH, height, this::paint);
  }

  private void paint(Graphics2D graphics) {
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, WIDTH, height);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    Label.heading(figure.subject(), figure.caption(), Label.TITLE, WIDTH - 2 * MARGIN)
        .write(graphics, MARGIN, 28, Label.Anchor.START);
    for (Entry entry : legend) {
      graphics.setColor(entry.pen.paint());
      graphics.setStroke(entry.pen.stroke());
      switch (entry.pen.style()) {
        case FILL -> graphics.fillRect(entry.x, entry.y - 6, SAMPLE, 12);
        case MARKS -> graphics.fillOval(entry.x + SAMPLE - 12, entry.y - 4, 8, 8);
        default -> graphics.drawLine(entry.x, entry.y, entry.x + SAMPLE, entry.y);
      }
      entry.label.write(graphics, entry.x + SAMPLE + 6, entry.y + 5, Label.Anchor.START);
    }
    int width = WIDTH / figure.columns();
    for (int k = 0; k < panels.size(); k++) {
      int x = k % figure.columns() * width;
      int y = top + k / figure.columns() * panelHeight;
      graphics.translate(x, y);
      new PanelPainter(panels.get(k), width, panelHeight).paint(graphics);
      graphics.translate(-x, -y);
    }
  }
}
