package org.sluice.internal.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.report.text.Headline;
import org.sluice.internal.report.text.LoopWording;
import org.sluice.internal.report.text.RunWording;
import org.sluice.internal.report.text.WaitWording;
import org.sluice.internal.util.Words;

/** A run's picture: the panels of its most notable clients, targets, queues and variables. */
public record TrajectoryChart(Analysis analysis) {
  private static final int MAX_PANELS = 6;
  private static final int MAX_WITH_FLOWS = 3;
  private static final int MAX_SUBJECTS = 2;

  public Figure figure() {
    RunPanels run = new RunPanels(analysis);
    LoopWording loops = new LoopWording(analysis);
    List<Panel> panels = new ArrayList<>();
    for (int c : loops.clients(MAX_SUBJECTS)) {
      panels.addAll(run.requests(c));
      panels.add(run.latency(c));
    }
    WaitWording.of(analysis).stream()
        .flatMap(waits -> waits.notable(MAX_SUBJECTS).stream())
        .forEach(subject -> panels.addAll(run.subject(subject)));
    boolean flows = RunWording.operational(analysis);
    int size = analysis.size();
    int besideOverview = size > MAX_PANELS ? MAX_PANELS - 1 : MAX_PANELS;
    int[] shown = new Headline(analysis).notable(flows ? MAX_WITH_FLOWS : besideOverview);
    if (!flows && shown.length < size) {
      panels.add(run.overview());
    }
    List<Panel> lengths =
        Panel.onOneScale(IntStream.of(shown).mapToObj(run::lengthsScaledToMeans).toList());
    for (int place = 0; place < shown.length; place++) {
      panels.add(lengths.get(place));
      if (flows) {
        panels.add(run.flows(shown[place], analysis.best()));
        panels.add(run.delays(shown[place]));
      }
    }
    IntStream.of(loops.variables(MAX_PANELS)).mapToObj(run::variable).forEach(panels::add);
    return new Figure(
        analysis.model().name(),
        shown.length < size
            ? "the " + shown.length + " most notable of " + Words.count(size) + " queues"
            : "",
        // The three panels of a lone queue are stacked, to share one time axis.
        flows && panels.size() == 3 ? 1 : Figure.columnsFor(panels.size()),
        panels);
  }
}
