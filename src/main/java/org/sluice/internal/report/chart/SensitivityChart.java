package org.sluice.internal.report.chart;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.report.text.Headline;
import org.sluice.internal.study.sensitivity.Elasticities;
import org.sluice.internal.util.Doubles;

/** The elasticities of the most notable queue: for each measure, a bar for each parameter. */
public record SensitivityChart(Elasticities elasticities) {
  private static final int MAX_BARS = 12;

  public Figure figure() {
    Analysis base = elasticities.base();
    int k = new Headline(base).notable(1)[0];
    List<String> titles =
        new ArrayList<>(List.of("peak", "settling time", "steady mean", "overshoot"));
    elasticities.extras().forEach(measure -> titles.add(measure.word()));
    List<Panel> panels = new ArrayList<>();
    titles.forEach(title -> panels.add(panel(title, k, panels.size())));
    // The measures that were asked for come first.
    Collections.rotate(panels, elasticities.extras().size());
    return new Figure(
        base.model().name(),
        "what moves " + base.name(k) + " (a pale bar cannot be told from 0)",
        Figure.columnsFor(panels.size()),
        panels);
  }

  private Panel panel(String title, int k, int measure) {
    int[] ranked = elasticities.ranked(k, measure);
    List<String> names = new ArrayList<>();
    List<Layer> bars = new ArrayList<>();
    double reach = 0.1;
    boolean exists = false;
    for (int rank = Math.min(MAX_BARS, ranked.length) - 1; rank >= 0; rank--) {
      double value = elasticities.values()[ranked[rank]][k][measure];
      double length = Double.isFinite(value) ? value : 0;
      exists |= !Double.isNaN(value);
      reach = Math.max(reach, Math.abs(length));
      double[] low = Doubles.filled(2, names.size() - 0.4);
      double[] high = Doubles.filled(2, names.size() + 0.4);
      bars.add(
          Layer.band(
              "",
              Colour.BLUE.fill(elasticities.distinct(ranked[rank], k, measure) ? 1 : 0.3),
              new double[] {0, length},
              low,
              high));
      names.add(elasticities.parameters().get(ranked[rank]));
    }
    ChartAxis x = ChartAxis.between("% change for a 1% rise", -reach, reach);
    return new Panel(
        title, exists ? "" : "does not exist", x, ChartAxis.categories("", names), bars);
  }
}
