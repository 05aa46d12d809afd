package org.sluice.internal.report.text;

import java.util.List;
import java.util.stream.Collectors;
import org.sluice.internal.study.threshold.ThresholdSearch;
import org.sluice.internal.util.Words;

/** Where a condition flips, for a person. */
public record ThresholdText(ThresholdSearch search) {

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
}
