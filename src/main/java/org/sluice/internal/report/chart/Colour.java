package org.sluice.internal.report.chart;

import org.sluice.internal.problem.MethodId;

/**
 * Colours that colour-blind readers can tell apart, most of them Okabe and Ito's. The pages' style
 * sheet has a variable of the same name for each.
 */
public enum Colour {
  BLUE(0x0072b2),
  RED(0xd55e00),
  GREEN(0x009e73),
  PINK(0xcc79a7),
  ORANGE(0xe69f00),
  SKY(0x56b4e9),
  GREY(0x555555),
  WINE(0x882255),
  INK(0x222222);

  final int rgb;

  Colour(int rgb) {
    this.rgb = rgb;
  }

  /** The colour of one among several like curves: any but the ink. */
  static Colour of(int index) {
    return values()[index % (values().length - 1)];
  }

  static Colour of(MethodId method) {
    return switch (method) {
      case PAIR -> BLUE;
      case FLUID -> RED;
      case MOMENTS -> SKY;
      case SIMULATION -> GREEN;
      case MARGINAL -> PINK;
      case CORRECTED -> ORANGE;
      case EXACT -> WINE;
    };
  }

  Pen line() {
    return new Pen(this, Pen.Style.LINE, 1);
  }

  Pen thin(double opacity) {
    return new Pen(this, Pen.Style.THIN, opacity);
  }

  Pen dashed() {
    return new Pen(this, Pen.Style.DASHED, 1);
  }

  Pen dotted() {
    return new Pen(this, Pen.Style.DOTTED, 1);
  }

  Pen marks() {
    return new Pen(this, Pen.Style.MARKS, 1);
  }

  Pen fill(double opacity) {
    return new Pen(this, Pen.Style.FILL, opacity);
  }
}
