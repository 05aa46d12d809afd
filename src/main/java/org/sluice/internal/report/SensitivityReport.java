package org.sluice.internal.report;

import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.chart.SensitivityChart;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.AccuracyWording;
import org.sluice.internal.report.text.Grid;
import org.sluice.internal.report.text.Headline;
import org.sluice.internal.report.text.Margined;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.study.sensitivity.Elasticities;

/** Elasticities, ranked. */
public record SensitivityReport(Elasticities elasticities) implements Report {
  private static final int MAX_QUEUES = 6;
  private static final List<String> HEADINGS =
      List.of("peak", "settling time", "steady mean", "overshoot");

  @Override
  public Notes notes() {
    return Notes.of(elasticities.base().model(), elasticities.warnings());
  }

  @Override
  public String text() {
    Analysis base = elasticities.base();
    List<String> measures = elasticities.measures();
    int lead = elasticities.extras().isEmpty() ? 0 : Elasticities.MEASURES.size();

    String accuracy =
        AccuracyWording.ofStudy(
            base.model(),
            !elasticities.extras().isEmpty(),
            elasticities.accuracy(),
            elasticities.choice());
    StringBuilder text = new StringBuilder(Text.title(base.model().name() + ": sensitivity"));
    text.append(Text.wrap(accuracy));
    text.append(
        Text.wrap(
            "Each number is the percent change in a measure for a 1% rise in a parameter, ranked by"
                + (lead == 0 ? " the peak." : " " + measures.get(lead) + ".")));
    for (int k : new Headline(base).notable(MAX_QUEUES)) {
      Grid<Integer> grid = Grid.of(elasticities.ranked(k, lead));
      grid.column(base.name(k), p -> "  " + elasticities.parameters().get(p));
      for (int m = 0; m < measures.size(); m++) {
        int measure = m;
        String heading = m < HEADINGS.size() ? HEADINGS.get(m) : measures.get(m);
        grid.column(
            heading,
            p ->
                new Margined(
                        Math.rint(elasticities.values()[p][k][measure] * 1000) / 1000,
                        elasticities.margins()[p][k][measure])
                    .cell());
      }
      text.append('\n').append(grid.text());
    }
    return text + Text.more(base.size() - MAX_QUEUES, "choose with --queues");
  }

  @Override
  public void json(Json out) {
    Analysis base = elasticities.base();
    out.put("method", base.best().method().word());
    out.accuracy(elasticities.accuracy());
    int measures = elasticities.measures().size();
    out.objects(
        "queues",
        base.size(),
        base::name,
        k -> IntStream.range(0, measures).forEach(m -> ranking(out, k, m)));
  }

  private void ranking(Json out, int k, int m) {
    out.array(
        elasticities.measures().get(m),
        IntStream.of(elasticities.ranked(k, m)).boxed().toList(),
        p -> {
          out.put("parameter", elasticities.parameters().get(p));
          out.put("elasticity", elasticities.values()[p][k][m]);
          out.put("margin", elasticities.margins()[p][k][m]);
        });
  }

  public Figure figure() {
    return new SensitivityChart(elasticities).figure();
  }

  @Override
  public void files(Output out) {
    out.chart("sensitivity", this::figure);
  }
}
