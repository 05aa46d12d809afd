package org.sluice.internal.report.chart;

import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.font.FontRenderContext;
import java.awt.geom.AffineTransform;
import org.sluice.internal.util.Words;

/** A line of text in a picture. */
record Label(String text, Font font) {
  static final Font TITLE = new Font(Font.SANS_SERIF, Font.BOLD, 18);
  static final Font HEADING = new Font(Font.SANS_SERIF, Font.BOLD, 13);
  static final Font PLAIN = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
  static final Font TICK = new Font(Font.SANS_SERIF, Font.PLAIN, 12);

  private static final FontRenderContext SMOOTH = new FontRenderContext(null, true, true);

  /** No picture is wide enough for more characters. */
  private static final int MAX_LENGTH = 300;

  /** The part of the text that stands at its position, by SVG's names. */
  enum Anchor {
    START(0),
    MIDDLE(0.5),
    END(1);

    /** The fraction of the text that lies before the position. */
    private final double before;

    Anchor(double before) {
      this.before = before;
    }
  }

  Label {
    text = Words.shorten(text, MAX_LENGTH);
  }

  /** "Subject: caption". The subject gives way first, down to a third of the room. */
  static Label heading(String subject, String caption, Font font, double room) {
    String rest = caption.isEmpty() ? "" : ": " + caption;
    double left = Math.max(room / 3, room - new Label(rest, font).width());
    return new Label(new Label(subject, font).within(left).text + rest, font).within(room);
  }

  double width() {
    return font.getStringBounds(text, SMOOTH).getWidth();
  }

  /** This label, shortened until it fits. */
  Label within(double room) {
    Label label = this;
    for (int length = text.length() - 1; length > 3 && label.width() > room; length--) {
      label = new Label(Words.shorten(text, length), font);
    }
    return label;
  }

  /** Writes the text on the baseline y. */
  void write(Graphics2D graphics, double x, double y, Anchor anchor) {
    graphics.setFont(font);
    graphics.setColor(Colour.INK.line().paint());
    if (graphics instanceof SvgGraphics svg) {
      svg.write(text, x, y, anchor);
    } else {
      graphics.drawString(text, (float) (x - anchor.before * width()), (float) y);
    }
  }

  /** Writes the text turned anticlockwise about its position. */
  void write(Graphics2D graphics, double x, double y, Anchor anchor, double degrees) {
    AffineTransform before = graphics.getTransform();
    graphics.translate(x, y);
    graphics.rotate(-Math.toRadians(degrees));
    write(graphics, 0, 0, anchor);
    graphics.setTransform(before);
  }
}
