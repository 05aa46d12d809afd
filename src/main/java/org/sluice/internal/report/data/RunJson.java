package org.sluice.internal.report.data;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Fidelity;
import org.sluice.internal.observe.Deadlocks;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.WaitErrors;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.process.Flow;
import org.sluice.internal.report.text.ClockFace;
import org.sluice.internal.result.RunResult;

/** A run, as JSON. */
public final class RunJson {
  private final RunResult run;
  private final Analysis analysis;

  public RunJson(RunResult run) {
    this.run = run;
    analysis = run.analysis();
  }

  public void json(Json out) {
    out.put("name", analysis.model().name());
    out.put(
        "time_unit", analysis.model().timeUnit().isEmpty() ? null : analysis.model().timeUnit());
    ClockFace clock = ClockFace.of(analysis.model());
    out.put("clock", clock == null ? null : clock.cell(0));
    out.put("parameters", analysis.model().parameters());
    out.put("times", analysis.problem().times());
    out.put("best", analysis.best().method().word());
    out.accuracy(analysis.accuracy().about(analysis.model()));
    if (analysis.problem().waits()) {
      out.accuracy("wait_accuracy", analysis.best().ofWaits().about(analysis.model()));
    }
    out.put("collapse", analysis.collapse().map(this::collapse).orElse(null));
    out.put("deadlock", analysis.deadlock().map(this::deadlock).orElse(null));
    run.steady()
        .ifPresentOrElse(
            steady ->
                out.object(
                    "steady", () -> new SteadyJson(steady, analysis.problem().waits()).json(out)),
            () -> out.put("steady", null));
    out.object(
        "methods",
        () ->
            analysis
                .results()
                .forEach(
                    solution ->
                        out.object(
                            solution.method().word(),
                            () -> {
                              out.put("seconds", solution.seconds());
                              out.put(
                                  "exact",
                                  run.exact(solution.method())
                                      && analysis.model().fidelity() == Fidelity.EXACT);
                              out.put("error", solution.accuracy().error());
                              out.put("distance", analysis.distance(solution));
                              solution.trajectory().facts().forEach(out::put);
                              waits(out, solution);
                              if (analysis.model().loops().any()) {
                                LoopsJson.of(out, analysis.model(), solution.trajectory());
                              }
                              out.object(
                                  "queues",
                                  () ->
                                      IntStream.range(0, analysis.size())
                                          .forEach(
                                              k ->
                                                  out.object(
                                                      analysis.name(k),
                                                      () -> queue(out, solution.trajectory(), k))));
                            })));
  }

  private void waits(Json out, Solution solution) {
    Waits waits = solution.trajectory().waits();
    if (waits != null) {
      out.put("wait_error", solution.ofWaits().error());
      out.object("journeys", () -> WaitsJson.journeys(out, analysis.model(), waits));
    }
  }

  private void queue(Json out, Trajectory trajectory, int k) {
    Measures measures = trajectory.measures();
    trajectory.series().forEach((series, table) -> out.put(series.word(), table.column(k)));
    out.put("peak", measures.peak()[k]);
    out.put("peak_time", measures.peakTime()[k]);
    out.put("final", measures.last()[k]);
    out.put("steady", measures.steady()[k]);
    out.put("overshoot", measures.overshoot(k));
    out.put("settling_time", measures.settlingTime()[k]);
    out.put("growth", measures.growth()[k]);
    Measures.Eventual after = measures.eventual()[k];
    if (after != null) {
      out.object(
          "eventual",
          () -> {
            out.put("peak", after.peak());
            out.put("peak_time", after.peakTime());
            out.put("settling_time", after.settlingTime());
          });
    }
    if (!trajectory.peaks().isEmpty()) {
      out.object(
          "peaks",
          () -> trajectory.peaks().forEach((series, peaks) -> out.put(series.word(), peaks[k])));
    }
    oscillation(out, measures, k);
    Experience met = trajectory.waits() == null ? null : trajectory.waits().queues().get(k);
    if (trajectory.totals().length > 0) {
      out.object(
          "totals",
          () -> {
            Stream.of(Flow.values())
                .forEach(flow -> out.put(flow.word(), trajectory.totals()[k][flow.index()]));
            if (met != null) {
              WaitsJson.totals(out, met, WaitErrors.OF_A_QUEUE);
            }
          });
    }
    if (met != null && !met.periods().isEmpty()) {
      out.object("intervals", () -> WaitsJson.periods(out, met.periods()));
    }
    if (!trajectory.paths().isEmpty()) {
      out.put("paths", trajectory.paths().stream().map(path -> path.column(k)).toList());
    }
  }

  private void oscillation(Json out, Measures measures, int k) {
    Measures.Cycle cycle = measures.cycles()[k];
    if (cycle == null) {
      out.put("oscillation", null);
    } else {

      out.object(
          "oscillation",
          () -> {
            out.put("amplitude", cycle.amplitude());
            out.put("period", cycle.period());
            out.put("synchronised_with", run.synchronisedWith(measures, k));
            out.put(
                "closed_form",
                run.closedForm(k)
                    .map(
                        paper ->
                            new TreeMap<>(
                                Map.of(
                                    "amplitude",
                                    paper.amplitude(),
                                    "period",
                                    paper.period(),
                                    "source",
                                    paper.source())))
                    .orElse(null));
          });
    }
  }

  private Map<String, Object> collapse(Trajectory.Collapse collapse) {
    Map<String, Object> out =
        new TreeMap<>(
            Map.of(
                "queue",
                analysis.model().queue(collapse.queue()).name(),
                "share",
                collapse.share(),
                "margin",
                collapse.margin(),
                "half_by",
                collapse.halfBy()));
    if (collapse.client() >= 0) {
      out.put("client", analysis.model().clients().get(collapse.client()).name());
    }
    return out;
  }

  private Map<String, Object> deadlock(Deadlocks.Found found) {
    Map<String, Object> out = new LinkedHashMap<>();
    out.put("queues", found.queues().stream().map(i -> analysis.model().queue(i).name()).toList());
    out.put("share", found.share());
    out.put("half_by", found.halfBy());
    return out;
  }
}
