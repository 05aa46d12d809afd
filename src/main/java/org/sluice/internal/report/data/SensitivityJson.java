package org.sluice.internal.report.data;

import java.util.stream.IntStream;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.study.sensitivity.Elasticities;

/** Ranked elasticities, as JSON. */
public record SensitivityJson(Elasticities elasticities) {

  public void json(Json out) {
    Analysis base = elasticities.base();
    out.put("method", base.best().method().word());
    out.accuracy(elasticities.accuracy());
    out.object(
        "queues",
        () ->
            IntStream.range(0, base.size())
                .forEach(
                    k ->
                        out.object(
                            base.name(k),
                            () ->
                                IntStream.range(0, elasticities.measures().size())
                                    .forEach(
                                        m ->
                                            out.array(
                                                elasticities.measures().get(m),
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
}
