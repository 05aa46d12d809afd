package org.sluice.internal.report.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.sluice.internal.report.chart.Label.Anchor;
import org.sluice.internal.util.Words;

/** Paints one panel. The labels are measured first, and the plot area takes the room left. */
final class PanelPainter {
  private static final Color GRID = new Color(0xe8e8e8);
  private static final Color AXIS = new Color(0x999999);

  /** Room in pixels: above the plot area, for an axis's title, and between labels. */
  private static final int HEADING = 30;

  private static final int AXIS_TITLE = 26;
  private static final int GAP = 8;

  /** So few categories are all named, at a slant if they would overlap. */
  private static final int MAX_SLANTED = 15;

  private static final int SLANT_DEGREES = 35;

  /** A signed heat map with so few columns has its numbers written in. */
  private static final int MAX_NUMBERED = 8;

  /** The width of a colour bar, and the fraction of its height that has one colour. */
  private static final int COLOUR_BAR = 14;

  private static final double BAR_STEP = 1.0 / 64;

  private final Panel panel;
  private final int width;
  private final int height;
  private final Map<Double, String> xTicks;
  private final Map<Double, String> yTicks;
  private final boolean slanted;
  private final Rectangle area;

  /** The panel must be {@linkplain Panel#fitted fitted}. */
  PanelPainter(Panel panel, int width, int height) {
    this.panel = panel;
    this.width = width;
    this.height = height;
    yTicks =
        panel.y().ticks(height / (panel.y().scale() instanceof AxisScale.Categories ? 24 : 36));
    int left = AXIS_TITLE + GAP + Math.max(24, widest(yTicks));
    int bar =
        panel.map() == null || !panel.map().barred()
            ? 0
            : COLOUR_BAR + GAP + widest(panel.map().range().ticks(6));
    int room = width - left - bar - 2 * GAP;
    boolean named =
        panel.x().scale() instanceof AxisScale.Categories own && own.names().size() <= MAX_SLANTED;
    int most = named ? MAX_SLANTED : room / 48;
    while (!named && most > 1 && overlap(panel.x().ticks(most), room)) {
      most--;
    }
    xTicks = panel.x().ticks(most);
    slanted = named && overlap(xTicks, room);
    int below = slanted ? (int) (widest(xTicks) * Math.sin(Math.toRadians(SLANT_DEGREES))) : 0;
    // The first and the last label may stand at the ends of the axis.
    left = Math.max(left, slanted ? widest(xTicks) * 5 / 6 : widest(xTicks) / 2);
    int right = Math.max(bar + 2 * GAP, widest(xTicks) / 2 + 2);
    area =
        new Rectangle(
            left, HEADING, width - left - right, height - HEADING - AXIS_TITLE - 24 - below);
  }

  private static int widest(Map<Double, String> ticks) {
    return (int)
        Math.ceil(
            ticks.values().stream()
                .mapToDouble(text -> new Label(text, Label.TICK).width())
                .reduce(0, Math::max));
  }

  private boolean overlap(Map<Double, String> ticks, int room) {
    double[] places = ticks.keySet().stream().mapToDouble(panel.x()::fraction).toArray();
    int needed = widest(ticks) + GAP;
    return IntStream.range(1, places.length)
        .anyMatch(k -> (places[k] - places[k - 1]) * room < needed);
  }

  private double x(double value) {
    return area.getCenterX() + (panel.x().fraction(value) - 0.5) * XChartPlot.CONTENT * area.width;
  }

  private double y(double value) {
    return heightAt(panel.y().fraction(value));
  }

  private double heightAt(double fraction) {
    return area.getCenterY() - (fraction - 0.5) * XChartPlot.CONTENT * area.height;
  }

  void paint(Graphics2D graphics) {
    axes(graphics);
    if (panel.map() != null) {
      heatMap(graphics, panel.map());
    } else if (!panel.isEmpty()) {
      graphics.translate(area.x, area.y);
      XChartPlot.of(panel).paint(graphics, area.width, area.height);
      graphics.translate(-area.x, -area.y);
    }
    centred(
        graphics,
        Label.heading(panel.subject(), panel.caption(), Label.HEADING, width - 2 * GAP),
        HEADING - GAP);
    centred(
        graphics, new Label(panel.x().title(), Label.PLAIN).within(width - 2 * GAP), height - GAP);
    new Label(panel.y().title(), Label.PLAIN)
        .within(area.height + HEADING)
        .write(graphics, AXIS_TITLE - 6, area.getCenterY(), Anchor.MIDDLE, 90);
  }

  /** Over the middle of the plot area, or as near to it as the panel's edge allows. */
  private void centred(Graphics2D graphics, Label label, int y) {
    double half = label.width() / 2 + GAP;
    double x = Math.max(half, Math.min(area.getCenterX(), width - half));
    label.write(graphics, x, y, Anchor.MIDDLE);
  }

  private void axes(Graphics2D graphics) {
    double bottom = area.getMaxY();
    Path2D grid = new Path2D.Double();
    Path2D lines = new Path2D.Double();
    lines.moveTo(area.x, area.y);
    lines.lineTo(area.x, bottom);
    lines.lineTo(area.getMaxX(), bottom);
    xTicks.forEach(
        (value, text) -> {
          double x = x(value);
          grid.append(new Line2D.Double(x, area.y, x, bottom), false);
          lines.append(new Line2D.Double(x, bottom, x, bottom + 4), false);
          Anchor anchor = slanted ? Anchor.END : Anchor.MIDDLE;
          new Label(text, Label.TICK)
              .write(graphics, x, bottom + 18, anchor, slanted ? SLANT_DEGREES : 0);
        });
    yTicks.forEach(
        (value, text) -> {
          double y = y(value);
          grid.append(new Line2D.Double(area.x, y, area.getMaxX(), y), false);
          lines.append(new Line2D.Double(area.x - 4, y, area.x, y), false);
          new Label(text, Label.TICK).write(graphics, area.x - GAP, y + 4, Anchor.END);
        });
    graphics.setStroke(new BasicStroke(1));
    if (panel.map() == null) {
      graphics.setColor(GRID);
      graphics.draw(grid);
    }
    graphics.setColor(AXIS);
    graphics.draw(lines);
  }

  private void heatMap(Graphics2D graphics, HeatMap map) {
    ChartAxis range = map.range();
    double[][] values = map.values();
    // One shape for each colour, since an element for each cell would make SVG slow.
    Map<Color, Path2D> shapes = new LinkedHashMap<>();
    BiConsumer<Color, Rectangle> shade =
        (colour, box) ->
            shapes.computeIfAbsent(colour, any -> new Path2D.Float()).append(box, false);
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < values[i].length; j++) {
        if (!Double.isNaN(values[i][j])) {
          shade.accept(
              map.colourOf(values[i][j], range),
              pixels(x(i - 0.5), y(j + 0.5), x(i + 0.5), y(j - 0.5)));
        }
      }
    }
    double bar = area.getMaxX() + GAP;
    for (double low = 0; map.barred() && low < 1; low += BAR_STEP) {
      shade.accept(
          map.colour(low + BAR_STEP / 2),
          pixels(bar, heightAt(low + BAR_STEP), bar + COLOUR_BAR, heightAt(low)));
    }
    shapes.forEach(
        (colour, shape) -> {
          graphics.setColor(colour);
          graphics.fill(shape);
        });
    for (Map.Entry<Double, String> tick :
        (map.barred() ? range.ticks(6) : Map.<Double, String>of()).entrySet()) {
      double y = heightAt(range.fraction(tick.getKey())) + 4;
      new Label(tick.getValue(), Label.TICK).write(graphics, bar + COLOUR_BAR + 4, y, Anchor.START);
    }
    if (map.signed() && values.length <= MAX_NUMBERED) {
      numbers(graphics, values);
    }
  }

  private void numbers(Graphics2D graphics, double[][] values) {
    Font font = Label.TICK.deriveFont(values.length > 6 ? 10f : 12f);
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < values[i].length; j++) {
        String text = values[i][j] == 0 ? "" : Words.number(values[i][j], 3);
        new Label(text, font).write(graphics, x(i), y(j) + 4, Anchor.MIDDLE);
      }
    }
  }

  /** On whole pixels, so that no seam shows between neighbours. */
  private static Rectangle pixels(double left, double top, double right, double bottom) {
    return new Rectangle((int) left, (int) top, (int) right - (int) left, (int) bottom - (int) top);
  }
}
