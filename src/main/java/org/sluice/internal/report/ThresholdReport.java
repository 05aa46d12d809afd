package org.sluice.internal.report;

import java.util.List;
import java.util.stream.Collectors;
import org.sluice.internal.study.Tipping;
import org.sluice.internal.util.Words;

/** Where a condition flips. */
public record ThresholdReport(Tipping tipping) implements Report {
  @Override
  public List<String> warnings() {
    return tipping.warnings();
  }

  @Override
  public String text() {
    List<Double> flips = tipping.flips();
    String range =
        tipping.parameter()
            + " from "
            + Words.number(tipping.from(), 6)
            + " to "
            + Words.number(tipping.to(), 6);
    String finding =
        flips.isEmpty()
            ? " is " + (tipping.atStart() ? "always" : "never") + " true for " + range
            : flips.size() == 1
                ? " is true for "
                    + tipping.parameter()
                    + (tipping.atStart() ? " up to " : " from ")
                    + Words.number(flips.get(0), 5)
                    + (tipping.atStart() ? "" : " upwards")
                    + ", searching "
                    + range
                : " is "
                    + tipping.atStart()
                    + " at first and flips at "
                    + flips.stream()
                        .map(flip -> Words.number(flip, 5))
                        .collect(Collectors.joining(", "))
                    + ", searching "
                    + range;
    return Text.wrap(tipping.condition() + finding + ".")
        + Text.wrap("By " + tipping.method().word() + " (" + tipping.standing() + ").");
  }

  @Override
  public void json(Json out) {
    out.put("parameter", tipping.parameter());
    out.put("value", tipping.flips().isEmpty() ? null : tipping.flips().get(0));
    out.put("flips", tipping.flips());
    out.put("true_at_start", tipping.atStart());
    out.put("whole", tipping.whole());
    out.put("method", tipping.method().word());
  }
}
