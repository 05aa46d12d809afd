package org.sluice.internal.report.text;

import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.structure.Sign;
import org.sluice.internal.structure.Signs;
import org.sluice.internal.structure.Verdict;

/** A run, for a person. */
public record RunText(Analysis analysis) {
  private static final int MOST_ROWS = 10;

  public String text() {
    RunWording findings = new RunWording(analysis);
    Model model = analysis.model();
    int[] shown = findings.notable(MOST_ROWS);
    StringBuilder text =
        new StringBuilder(
            Text.wrap(
                model.name()
                    + ": "
                    + Text.count(model.size(), "queue")
                    + ", until "
                    + findings.time(analysis.problem().until())));
    text.append('\n')
        .append(Text.wrap(findings.headline()))
        .append(findings.fluidVerdict().isEmpty() ? "" : Text.wrap(findings.fluidVerdict()));
    for (Analysis.Solution solution : analysis.results()) {
      text.append('\n')
          .append(Text.wrap(findings.standing(solution)))
          .append(Text.table(findings.measures(solution, shown)));
    }
    text.append(
        Text.more(analysis.size() - MOST_ROWS, "choose with --queues, or see all with --json"));
    if (findings.cycles(shown).size() > 1) {
      text.append('\n').append(Text.table(findings.cycles(shown)));
    }
    if (findings.operational()) {
      text.append("\nTotals over the run, by ")
          .append(analysis.best().method().word())
          .append('\n')
          .append(Text.table(findings.totals(shown)));
    }
    if (analysis.results().size() > 1) {
      text.append('\n').append(Text.table(findings.distances()));
    }
    text.append('\n').append(findings.outlook());
    Compiled compiled = analysis.problem().compiled();
    if (Solvers.supports(MethodId.FLUID, compiled)) {
      Verdict verdict =
          Verdict.of(
              model.size(), Signs.of(compiled, analysis.problem().until()).edges(), Sign.NEGATIVE);
      text.append(
          Text.wrap(
              "Cooperative: "
                  + Text.verdict(verdict.holds())
                  + (verdict.faults().isEmpty()
                      ? "."
                      : ", because of " + StructureText.faults(model, verdict) + ".")));
    }
    return text.toString();
  }
}
