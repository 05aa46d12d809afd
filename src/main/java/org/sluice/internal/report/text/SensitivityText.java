package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.sensitivity.Elasticities;

/** Ranked elasticities, for a person. */
public record SensitivityText(Elasticities elasticities) {
  private static final int MAX_QUEUES = 6;

  public String text() {
    Analysis base = elasticities.base();
    int lead = elasticities.extras().isEmpty() ? 0 : Elasticities.MEASURES.size();
    Headline findings = new Headline(base);
    StringBuilder text = new StringBuilder(Text.wrap(base.model().name() + ": sensitivity"));
    text.append('\n')
        .append(
            Text.wrap(
                AccuracyWording.ofStudy(
                    base.model(),
                    Measure.detail(elasticities.extras()),
                    elasticities.accuracy(),
                    base.best().method(),
                    elasticities.choice().checked())));
    text.append(
        Text.wrap(
            "Each number is the percent change in a measure for a 1% rise in a parameter, ranked by"
                + (lead == 0 ? " the peak." : " " + elasticities.measures().get(lead) + ".")));
    for (int k : findings.notable(MAX_QUEUES)) {
      List<List<String>> rows =
          new ArrayList<>(
              List.of(
                  Stream.concat(
                          Stream.of(base.name(k), "peak", "settling time", "steady mean"),
                          elasticities.extras().stream().map(Measure::word))
                      .toList()));
      for (int p : elasticities.ranked(k, lead)) {
        rows.add(
            Stream.concat(
                    Stream.of("  " + elasticities.parameters().get(p)),
                    DoubleStream.of(elasticities.values()[p][k])
                        .mapToObj(value -> Text.cell(Math.rint(value * 1000) / 1000)))
                .toList());
      }
      text.append('\n').append(Text.table(rows));
    }
    return text + Text.more(base.size() - MAX_QUEUES, "choose with --queues");
  }
}
