package org.sluice.internal.report.text;

import java.util.List;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.result.RunResult;

/** A run, for a person. Where Sluice chose the methods, only the leading one has a table. */
public record RunText(RunResult run) {
  private static final int MAX_ROWS = 10;
  private static final int MAX_TABLES = 3;
  private static final int MAX_INTERVALS = 100;

  public String text() {
    Analysis analysis = run.analysis();
    Headline headline = new Headline(analysis);
    RunWording tables = new RunWording(run);
    Model model = analysis.model();
    Units units = Units.of(model);
    int[] shown = headline.notable(MAX_ROWS);
    StringBuilder text =
        new StringBuilder(
            Text.wrap(
                model.name()
                    + ": "
                    + Text.count(model.size(), "queue")
                    + (units.clock() == null ? "," : ", from " + units.clock().start())
                    + " until "
                    + units.moment(analysis.problem().until())));
    text.append('\n')
        .append(
            AccuracyWording.lead(
                analysis.best().overall().about(model),
                AccuracyWording.of(analysis),
                Text.wrap(headline.text())));
    text.append(headline.asides().isEmpty() ? "" : Text.wrap(headline.asides()));
    new LoopWording(analysis).tables().forEach(rows -> text.append('\n').append(Text.table(rows)));
    WaitWording.of(analysis).ifPresent(waits -> text.append(waits(waits, shown)));
    boolean several = !analysis.chosen() && analysis.results().size() > 1;
    for (Solution solution : tables.tabulated()) {
      text.append('\n')
          .append(several ? Text.wrap(tables.standing(solution)) : "")
          .append(Text.table(tables.measures(solution, shown)));
    }
    text.append(
        Text.more(analysis.size() - MAX_ROWS, "choose with --queues, or see all with --json"));
    text.append(tables.anyCutOff(shown) ? "  * after the run ends, under its last rates\n" : "");
    if (tables.cycles(shown).size() > 1) {
      text.append('\n').append(Text.table(tables.cycles(shown)));
    }
    if (RunWording.operational(analysis)) {
      text.append("\nCustomers over the run\n").append(Text.table(tables.totals(shown)));
    }
    if (several) {
      text.append('\n').append(Text.table(tables.distances()));
    }
    return text.append('\n').append(tables.outlook()).append(cooperative()).toString();
  }

  private String waits(WaitWording waits, int[] shown) {
    StringBuilder text =
        new StringBuilder(
            waits.journeyTable().size() > 1 ? "\n" + Text.table(waits.journeyTable()) : "");
    text.append('\n').append(Text.table(waits.queues(shown)));
    for (WaitWording.Subject queue : waits.tabulated(MAX_TABLES)) {
      List<Period> periods = queue.met().periods();
      text.append('\n')
          .append(Text.wrap(queue.name() + ", by interval"))
          .append(
              Text.table(
                  WaitWording.intervals(
                      periods.subList(0, Math.min(periods.size(), MAX_INTERVALS)),
                      Units.of(run.analysis().model()))))
          .append(
              Text.more(periods.size() - MAX_INTERVALS, "--out or --json gives every interval"));
    }
    return text.toString();
  }

  private String cooperative() {
    return run.cooperative()
        .map(
            verdict ->
                Text.wrap(
                    "Cooperative: "
                        + Text.verdict(verdict.holds())
                        + (verdict.faults().isEmpty()
                            ? "."
                            : ", because of "
                                + StructureText.faults(run.analysis().model(), verdict)
                                + ".")))
        .orElse("");
  }
}
