package org.sluice.internal.report;

import java.util.List;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.text.AccuracyWording;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.study.threshold.ThresholdSearch;
import org.sluice.internal.util.Words;

/** Where a condition flips. */
public record ThresholdReport(ThresholdSearch search) implements Report {
  /** A quick method's flip is worth a mention if it is out by this fraction of the range. */
  private static final double MOVED = 0.01;

  @Override
  public Notes notes() {
    return Notes.of(search.deciding().model(), search.warnings());
  }

  @Override
  public String text() {
    String text = Text.wrap(clause(search.condition().strip(), finding()) + ".");
    // A margin says how far the value can be trusted, which a bound on the lengths does not.
    if (search.structural() && search.flips().isEmpty() && !search.atStart()) {
      return Text.wrap(
          clause(search.condition().strip(), " was not proved for any " + range())
              + ". It may be false there, or beyond what the signs of the fluid model's Jacobian"
              + " can show.");
    } else if (search.structural()) {
      text +=
          Text.wrap(
              "That is where the signs of the fluid model's Jacobian prove it. Elsewhere it is"
                  + " false, or not proved.");
    } else if (search.margin() > 0) {
      text +=
          Text.wrap(
              "That is by simulation, whose sampling error leaves the value uncertain by %s either way (95%% confidence)."
                  .formatted(Words.number(search.margin(), 1)));
    } else {
      text = AccuracyWording.lead(search.deciding(), text);
    }
    ThresholdSearch.Hint hint = search.hint();
    if (hint == null || hint.flips().isEmpty()) {
      return text;
    }
    double hinted = hint.flips().get(0);
    double near = MOVED * (search.span().high() - search.span().low());
    return !search.flips().isEmpty() && Math.abs(hinted - search.flips().get(0)) <= near
        ? text
        : text
            + Text.wrap(
                "By itself, --method %s would put the flip at %s."
                    .formatted(hint.method().word(), Words.number(hinted)));
  }

  /** A condition that is one word reads better as a clause. */
  private static String clause(String condition, String finding) {
    String system =
        "system "
            + (condition.endsWith("s") ? "" : "is ")
            + condition.replace("_flip", " a flip").replace('_', ' ');
    if (!condition.matches("\\w+")) {
      return condition + finding;
    }
    return finding.startsWith(" is true for")
        ? "The " + system + finding.substring(" is true".length())
        : "That the " + system + finding;
  }

  private String range() {
    ThresholdSearch.Span span = search.span();
    return "%s from %s to %s"
        .formatted(span.parameter(), Words.number(span.low(), 6), Words.number(span.high(), 6));
  }

  private String finding() {
    ThresholdSearch.Span span = search.span();
    String range = range();
    int digits = Double.isNaN(search.margin()) ? 5 : 3;
    List<String> flips = search.flips().stream().map(flip -> Words.number(flip, digits)).toList();
    if (flips.isEmpty()) {
      return " is " + (search.atStart() ? "always" : "never") + " true for " + range;
    }
    if (flips.size() > 1) {
      return " is %s at first and flips at %s, searching %s"
          .formatted(search.atStart(), String.join(", ", flips), range);
    }
    String side =
        search.atStart() ? " up to " + flips.get(0) : " from " + flips.get(0) + " upwards";
    return " is true for " + span.parameter() + side + ", searching " + range;
  }

  public Accuracy accuracy() {
    return search.deciding().accuracy().about(search.deciding().model());
  }

  @Override
  public void json(Json out) {
    out.put("parameter", search.span().parameter());
    out.put("value", search.flips().isEmpty() ? null : search.flips().get(0));
    out.put("flips", search.flips());
    out.put("true_at_start", search.atStart());
    out.put("whole", search.span().whole());
    out.put("method", search.deciding().best().method().word());
    out.put("margin", search.margin());
    out.accuracy(accuracy());
  }
}
