package org.sluice.internal.report.chart;

import java.awt.BasicStroke;
import java.awt.Color;
import org.jspecify.annotations.Nullable;

/** How a layer is drawn. The opacity is from 0 to 1. */
public record Pen(Colour colour, Style style, double opacity) {
  public enum Style {
    LINE,
    THIN,
    DASHED,
    DOTTED,
    /** A dot at each point. */
    MARKS,
    /** The area between a layer's values and its base. */
    FILL
  }

  Color paint() {
    return new Color((int) Math.round(255 * opacity) << 24 | colour.rgb, true);
  }

  BasicStroke stroke() {
    return switch (style) {
      case LINE -> stroke(2.2f, null);
      case DASHED -> stroke(1.5f, new float[] {7, 5});
      case DOTTED -> stroke(1.5f, new float[] {2, 4});
      default -> stroke(1, null);
    };
  }

  private static BasicStroke stroke(float width, float @Nullable [] dashes) {
    return new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0);
  }
}
