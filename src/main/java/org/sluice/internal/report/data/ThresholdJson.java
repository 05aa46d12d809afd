package org.sluice.internal.report.data;

import org.sluice.internal.study.threshold.ThresholdSearch;

/** Where a condition flips, as JSON. */
public record ThresholdJson(ThresholdSearch search) {

  public void json(Json out) {
    out.put("parameter", search.span().parameter());
    out.put("value", search.flips().isEmpty() ? null : search.flips().get(0));
    out.put("flips", search.flips());
    out.put("true_at_start", search.atStart());
    out.put("whole", search.span().whole());
    out.put("method", search.deciding().best().method().word());
    out.put("margin", search.margin());
    out.accuracy(search.deciding().accuracy().about(search.deciding().model()));
  }
}
