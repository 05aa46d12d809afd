package org.sluice.internal.report.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import org.sluice.internal.problem.MethodId;

/** How a series is drawn. */
public record Pen(Color colour, Style style) {
  public static final Color INK = new Color(0x222222);

  public enum Style {
    LINE,
    THIN,
    DASHED,
    DOTTED,
    BAND,
    DOTS
  }

  public static Color colour(int index) {
    return new Color(Palette.of(index));
  }

  public static Color colour(MethodId method) {
    return new Color(Palette.of(method));
  }

  public static Color faint(Color colour, int opacity) {
    return new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), opacity);
  }

  BasicStroke stroke() {
    float[] dashes =
        switch (style) {
          case DASHED -> new float[] {7, 5};
          case DOTTED -> new float[] {2, 4};
          default -> null;
        };
    return new BasicStroke(
        switch (style) {
          case LINE -> 2.2f;
          case THIN -> 1;
          default -> 1.5f;
        },
        BasicStroke.CAP_BUTT,
        BasicStroke.JOIN_ROUND,
        1,
        dashes,
        0);
  }

  /** Draws it small, for a legend. */
  void sample(Graphics2D graphics, int x, int y) {
    graphics.setColor(colour);
    graphics.setStroke(stroke());
    switch (style) {
      case BAND -> graphics.fillRect(x, y - 6, 28, 12);
      case DOTS -> graphics.fillOval(x + 16, y - 4, 8, 8);
      default -> graphics.drawLine(x, y, x + 28, y);
    }
  }
}
