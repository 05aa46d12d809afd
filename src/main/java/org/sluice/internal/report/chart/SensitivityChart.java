package org.sluice.internal.report.chart;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.knowm.xchart.HorizontalBarChart;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.report.text.Headline;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.sensitivity.Elasticities;
import org.sluice.internal.util.Words;

/** Ranked elasticities, as a picture. */
public record SensitivityChart(Elasticities elasticities) {
  private static final int MAX_BARS = 12;

  public Figure figure() {
    Analysis base = elasticities.base();
    int k = new Headline(base).notable(1)[0];
    Figure figure =
        new Figure(
            Words.shorten(base.model().name(), 50)
                + ": what moves "
                + Words.shorten(base.name(k), 30),
            3);
    List<String> titles =
        Stream.concat(
                Stream.of("peak", "settling time", "steady mean"),
                elasticities.extras().stream().map(Measure::word))
            .toList();
    for (int panel = 0; panel < titles.size(); panel++) {
      // Further measures come first.
      int measure = (panel + Elasticities.MEASURES.size()) % titles.size();
      List<Integer> ranked =
          IntStream.of(elasticities.ranked(k, measure)).limit(MAX_BARS).boxed().toList();
      boolean any =
          ranked.stream().anyMatch(p -> !Double.isNaN(elasticities.values()[p][k][measure]));
      HorizontalBarChart chart = new HorizontalBarChart(400, 400);
      chart.setTitle(titles.get(measure) + (any ? "" : ": does not exist"));
      chart.setXAxisTitle("% change for a 1% rise");
      Plot.style(chart.getStyler());
      List<Double> bars =
          ranked.stream()
              .map(
                  p ->
                      Double.isNaN(elasticities.values()[p][k][measure])
                          ? 0
                          : elasticities.values()[p][k][measure])
              .toList();
      double reach = Math.max(0.1, bars.stream().mapToDouble(Math::abs).max().orElse(0));
      chart.getStyler().setXAxisMin(-reach).setXAxisMax(reach);
      chart
          .addSeries(
              "elasticity",
              bars,
              ranked.stream()
                  .map(p -> Words.shorten(elasticities.parameters().get(p), 16))
                  .toList())
          .setFillColor(Pen.colour(0));
      figure.add(chart);
    }
    return figure;
  }
}
