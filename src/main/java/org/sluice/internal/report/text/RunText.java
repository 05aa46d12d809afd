package org.sluice.internal.report.text;

import java.util.List;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.result.RunResult;
import org.sluice.internal.structure.Verdict;

/** A run, for a person. Where Sluice chose the methods, only the leading one has a table. */
public record RunText(RunResult run) {
  private static final int MAX_ROWS = 10;
  private static final int MAX_TABLES = 3;
  private static final int MAX_INTERVALS = 100;

  public String text() {
    Analysis analysis = run.analysis();
    Headline headline = new Headline(analysis);
    RunWording tables = new RunWording(run);
    int[] shown = headline.notable(MAX_ROWS);
    StringBuilder text = new StringBuilder(title(analysis));
    text.append(AccuracyWording.lead(analysis, Text.wrap(headline.text())));
    String asides = headline.asides();
    text.append(asides.isEmpty() ? "" : Text.wrap(asides));
    new LoopWording(analysis).tables().forEach(rows -> text.append(Text.section(rows)));
    WaitWording.of(analysis).ifPresent(waits -> text.append(waits(waits, shown)));
    boolean several = !analysis.chosen() && analysis.results().size() > 1;
    for (Solution solution : tables.tabulated()) {
      text.append('\n')
          .append(several ? Text.wrap(tables.standing(solution)) : "")
          .append(Text.table(tables.measures(solution, shown)));
    }
    text.append(Text.more(analysis.size() - MAX_ROWS, Text.MORE_QUEUES))
        .append(tables.anyCutOff(shown) ? Text.AFTER_THE_END : "")
        .append(Text.section(tables.cycles(shown)));
    if (RunWording.operational(analysis)) {
      text.append("\nCustomers over the run\n").append(Text.table(tables.totals(shown)));
    }
    text.append(several ? Text.section(tables.distances()) : "");
    return text + "\n" + tables.longRun() + run.cooperative().map(this::cooperative).orElse("");
  }

  private static String title(Analysis analysis) {
    Model model = analysis.model();
    Units units = Units.of(model);
    String from = units.clock() == null ? "" : " from " + units.clock().start();
    String end = units.moment(analysis.problem().until());
    return Text.title(
        model.name() + ": " + Text.count(model.size(), "queue") + "," + from + " until " + end);
  }

  private String waits(WaitWording waits, int[] shown) {
    StringBuilder text = new StringBuilder();
    text.append(Text.section(waits.journeyTable())).append(Text.section(waits.queues(shown)));
    for (WaitWording.Subject queue : waits.tabulated(MAX_TABLES)) {
      List<Period> periods = queue.met().periods();
      List<Period> first = periods.subList(0, Math.min(periods.size(), MAX_INTERVALS));
      text.append("\n" + Text.wrap(queue.name() + ", by interval"))
          .append(Text.table(WaitWording.intervals(first, Units.of(run.analysis().model()))))
          .append(
              Text.more(periods.size() - MAX_INTERVALS, "--out or --json gives every interval"));
    }
    return text.toString();
  }

  private String cooperative(Verdict verdict) {
    String edges = StructureText.faults(run.analysis().model(), verdict);
    String reason = edges.isEmpty() ? "" : ", because of " + edges;
    return Text.wrap("Cooperative: " + Text.verdict(verdict.holds()) + reason + ".");
  }
}
