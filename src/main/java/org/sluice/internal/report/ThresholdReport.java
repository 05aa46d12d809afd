package org.sluice.internal.report;

import java.util.List;
import java.util.stream.Collectors;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.text.FindingWording;
import org.sluice.internal.report.text.MethodWording;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.study.ThresholdSearch;
import org.sluice.internal.util.Words;

/** Where a condition flips. */
public record ThresholdReport(ThresholdSearch search) implements Report {
  @Override
  public List<String> warnings() {
    return FindingWording.all(search.warnings(), search.compiled());
  }

  @Override
  public String text() {
    List<Double> flips = search.flips();
    String range =
        search.parameter()
            + " from "
            + Words.number(search.from(), 6)
            + " to "
            + Words.number(search.to(), 6);
    String finding =
        flips.isEmpty()
            ? " is " + (search.atStart() ? "always" : "never") + " true for " + range
            : flips.size() == 1
                ? " is true for "
                    + search.parameter()
                    + (search.atStart() ? " up to " : " from ")
                    + Words.number(flips.get(0), 5)
                    + (search.atStart() ? "" : " upwards")
                    + ", searching "
                    + range
                : " is "
                    + search.atStart()
                    + " at first and flips at "
                    + flips.stream()
                        .map(flip -> Words.number(flip, 5))
                        .collect(Collectors.joining(", "))
                    + ", searching "
                    + range;
    return Text.wrap(search.condition() + finding + ".")
        + Text.wrap(
            "By "
                + search.method().word()
                + " ("
                + MethodWording.standing(search.method(), search.compiled())
                + ").");
  }

  @Override
  public void json(Json out) {
    out.put("parameter", search.parameter());
    out.put("value", search.flips().isEmpty() ? null : search.flips().get(0));
    out.put("flips", search.flips());
    out.put("true_at_start", search.atStart());
    out.put("whole", search.whole());
    out.put("method", search.method().word());
  }
}
