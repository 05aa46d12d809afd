package org.sluice.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.knowm.xchart.HorizontalBarChart;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.Pen;
import org.sluice.internal.report.chart.Plot;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.FindingWording;
import org.sluice.internal.report.text.RunWording;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.study.Elasticities;
import org.sluice.internal.util.Words;

/** Elasticities, ranked. */
public record SensitivityReport(Elasticities elasticities) implements Report {
  private static final int MOST_QUEUES = 6;
  private static final int MOST_BARS = 12;

  @Override
  public List<String> warnings() {
    return FindingWording.all(elasticities.warnings(), elasticities.base().problem().compiled());
  }

  @Override
  public String text() {
    Analysis base = elasticities.base();
    RunWording findings = new RunWording(base);
    StringBuilder text =
        new StringBuilder(
            Text.wrap(base.model().name() + ": sensitivity, by " + findings.standing(base.best())));
    text.append(
        Text.wrap(
            "Each number is the percent change in a measure for a 1% rise in a parameter, ranked by"
                + " the peak."));
    for (int k : findings.notable(MOST_QUEUES)) {
      List<List<String>> rows =
          new ArrayList<>(List.of(List.of(base.name(k), "peak", "settling time", "steady mean")));
      for (int p : elasticities.ranked(k, 0)) {
        rows.add(
            Stream.concat(
                    Stream.of("  " + elasticities.parameters().get(p)),
                    DoubleStream.of(elasticities.values()[p][k])
                        .mapToObj(value -> Text.cell(Math.rint(value * 1000) / 1000)))
                .toList());
      }
      text.append('\n').append(Text.table(rows));
    }
    return text + Text.more(base.size() - MOST_QUEUES, "choose with --queues");
  }

  @Override
  public void json(Json out) {
    Analysis base = elasticities.base();
    out.put("method", base.best().method().word());
    out.object(
        "queues",
        () ->
            IntStream.range(0, base.size())
                .forEach(
                    k ->
                        out.object(
                            base.name(k),
                            () ->
                                IntStream.range(0, Elasticities.MEASURES.size())
                                    .forEach(
                                        m ->
                                            out.array(
                                                Elasticities.MEASURES.get(m),
                                                () ->
                                                    IntStream.of(elasticities.ranked(k, m))
                                                        .forEach(
                                                            p ->
                                                                out.object(
                                                                    () -> {
                                                                      out.put(
                                                                          "parameter",
                                                                          elasticities
                                                                              .parameters()
                                                                              .get(p));
                                                                      out.put(
                                                                          "elasticity",
                                                                          elasticities
                                                                              .values()[p][k][m]);
                                                                    })))))));
  }

  @Override
  public void files(Output out) {
    out.chart("sensitivity", this::figure);
  }

  public Figure figure() {
    Analysis base = elasticities.base();
    int k = new RunWording(base).notable(1)[0];
    Figure figure =
        new Figure(
            Words.shorten(base.model().name(), 50)
                + ": what moves "
                + Words.shorten(base.name(k), 30),
            3);
    for (int m = 0; m < Elasticities.MEASURES.size(); m++) {
      int measure = m;
      List<Integer> ranked =
          IntStream.of(elasticities.ranked(k, m)).limit(MOST_BARS).boxed().toList();
      boolean any =
          ranked.stream().anyMatch(p -> !Double.isNaN(elasticities.values()[p][k][measure]));
      HorizontalBarChart chart = new HorizontalBarChart(400, 400);
      chart.setTitle(
          List.of("peak", "settling time", "steady mean").get(m) + (any ? "" : ": does not exist"));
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
