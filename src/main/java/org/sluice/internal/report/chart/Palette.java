package org.sluice.internal.report.chart;

import org.sluice.internal.problem.MethodId;

/** Colours that colour-blind readers can tell apart, most of them Okabe and Ito's. */
public final class Palette {
  private static final int[] COLOURS = {
    0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x555555, 0x882255
  };

  private Palette() {}

  public static int of(int index) {
    return COLOURS[index % COLOURS.length];
  }

  public static int of(MethodId method) {
    return of(
        switch (method) {
          case PAIR -> 0;
          case FLUID -> 1;
          case SIMULATION -> 2;
          case MARGINAL -> 3;
          case CORRECTED -> 4;
          case EXACT -> 7;
        });
  }
}
