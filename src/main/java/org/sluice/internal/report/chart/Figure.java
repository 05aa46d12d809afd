package org.sluice.internal.report.chart;

import java.awt.image.BufferedImage;
import java.util.List;

/**
 * Panels in a grid, under one title and one legend. The subject and the caption make the title, as
 * they make a {@link Panel}'s heading.
 *
 * @param panels row by row; an empty one is dropped, unless all are empty
 */
public record Figure(String subject, String caption, int columns, List<Panel> panels) {
  public Figure {
    if (!panels.stream().allMatch(Panel::isEmpty)) {
      panels = panels.stream().filter(panel -> !panel.isEmpty()).toList();
    }
  }

  /** With up to three panels in a row. */
  Figure(String subject, String caption, List<Panel> panels) {
    this(subject, caption, columnsFor(panels.size()), panels);
  }

  static int columnsFor(int panels) {
    return panels == 4 ? 2 : Math.max(1, Math.min(3, panels));
  }

  public BufferedImage image() {
    return new FigurePainter(this).image();
  }

  public String svg() {
    return new FigurePainter(this).svg();
  }
}
