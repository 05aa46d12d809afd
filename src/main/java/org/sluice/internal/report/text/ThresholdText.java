package org.sluice.internal.report.text;

import java.util.List;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.study.threshold.ThresholdSearch;
import org.sluice.internal.util.Words;

/** Where a condition flips, for a person. */
public record ThresholdText(ThresholdSearch search) {
  /** The fluid's flip is worth a mention if it is out by this share of the range. */
  private static final double MOVED = 0.01;

  public String text() {
    ThresholdSearch.Span span = search.span();
    Analysis run = search.deciding();
    String range =
        span.parameter()
            + " from "
            + Words.number(span.low(), 6)
            + " to "
            + Words.number(span.high(), 6);
    String finding = Text.wrap(clause(search.condition().strip(), finding(range)) + ".");
    if (search.margin() > 0) {
      finding +=
          Text.wrap(
              "Noise in the simulation leaves that value uncertain by "
                  + Words.number(search.margin(), 1)
                  + " either way (95% confidence).");
    }
    boolean moved =
        !Double.isNaN(search.byFluid())
            && (search.flips().isEmpty()
                || Math.abs(search.byFluid() - search.flips().get(0))
                    > MOVED * (span.high() - span.low()));
    // A margin says how far the value can be trusted, which a bound on the lengths does not.
    return (search.margin() > 0
            ? finding
            : AccuracyWording.lead(
                run.best().overall().about(run.model()), AccuracyWording.of(run), finding))
        + (moved
            ? Text.wrap(
                "The fluid model alone would put the flip at "
                    + Words.number(search.byFluid())
                    + ".")
            : "");
  }

  /** A condition that is one word reads better as a clause. */
  private static String clause(String condition, String finding) {
    String system = "system " + (condition.endsWith("s") ? "" : "is ") + condition;
    if (!condition.matches("\\w+")) {
      return condition + finding;
    }
    return finding.startsWith(" is true for")
        ? "The " + system + finding.substring(" is true".length())
        : "That the " + system + finding;
  }

  private String finding(String range) {
    List<String> flips =
        search.flips().stream()
            .map(flip -> Words.number(flip, Double.isNaN(search.margin()) ? 5 : 3))
            .toList();
    if (flips.isEmpty()) {
      return " is " + (search.atStart() ? "always" : "never") + " true for " + range;
    }
    if (flips.size() > 1) {
      return " is "
          + search.atStart()
          + " at first and flips at "
          + String.join(", ", flips)
          + ", searching "
          + range;
    }
    return " is true for "
        + search.span().parameter()
        + (search.atStart() ? " up to " + flips.get(0) : " from " + flips.get(0) + " upwards")
        + ", searching "
        + range;
  }
}
