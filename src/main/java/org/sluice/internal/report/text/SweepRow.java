package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.result.SweepPlan;
import org.sluice.internal.study.sweep.SweepJob;

/**
 * One queue at one point of a sweep, as it is written down.
 *
 * @param measures in the order of {@link SweepJob#MEASURES}
 * @param status a word, and after a colon the reason if the point has no measures
 * @param verdicts each true, false or unknown, in the order of {@link Monotonicity#VERDICTS}; none
 *     unless they were asked for and the point is valid
 * @param method empty if the point has no measures
 * @param basis what its error rests on; empty in a row that was stored without it
 */
public record SweepRow(
    long point,
    String queue,
    double[] measures,
    String status,
    List<String> verdicts,
    String method,
    String basis) {
  /** The rows of one point. */
  public static List<SweepRow> all(
      SweepPlan plan, List<SweepJob.Outcome> outcomes, FaultWording wording) {
    List<SweepRow> rows = new ArrayList<>(outcomes.size());
    outcomes.forEach(outcome -> rows.add(of(plan, outcome, wording)));
    return rows;
  }

  private static SweepRow of(SweepPlan plan, SweepJob.Outcome outcome, FaultWording wording) {
    SweepJob job = plan.job();
    String status = outcome.status().word();
    Fault fault = outcome.fault();
    if (fault != null) {
      // The file's name is left out, so that a row does not depend on where the sweep ran.
      String reason = wording.of(fault).lines().findFirst().orElse("");
      status += ": " + reason.replace(job.parametric().source().file() + ":", "line ");
    }
    Accuracy own = new Accuracy(outcome.measures()[SweepJob.ERROR], outcome.basis());
    Accuracy accuracy =
        (own.checked() || fault != null ? own : plan.unboundedRow()).about(plan.model());
    outcome.measures()[SweepJob.ERROR] = accuracy.error();
    MethodId method = outcome.method();
    return new SweepRow(
        outcome.point(),
        outcome.queue(),
        outcome.measures(),
        status,
        words(outcome.verdicts()),
        method == null ? "" : method.word(),
        accuracy.basis().word());
  }

  public static List<String> words(List<@Nullable Boolean> verdicts) {
    return verdicts.stream().map(verdict -> Objects.toString(verdict, "unknown")).toList();
  }

  /** The k-th verdict as a word, which is empty if the row has none. */
  public String word(int k) {
    return verdicts.isEmpty() ? "" : verdicts.get(k);
  }

  public @Nullable Boolean verdict(int k) {
    return word(k).matches("true|false") ? Boolean.valueOf(word(k)) : null;
  }

  public double measure(String name) {
    return measures[SweepJob.MEASURES.indexOf(name)];
  }

  /** The status without its reason. */
  public String kind() {
    int colon = status.indexOf(':');
    return colon < 0 ? status : status.substring(0, colon);
  }
}
