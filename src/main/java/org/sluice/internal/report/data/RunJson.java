package org.sluice.internal.report.data;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Fidelity;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Deadlocks;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.observe.waits.WaitErrors;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.process.Flow;
import org.sluice.internal.report.text.ClockFace;
import org.sluice.internal.result.RunResult;

/** A run, as JSON. */
public final class RunJson {
  private final RunResult run;
  private final Analysis analysis;
  private final Model model;
  private final Json out;

  public RunJson(RunResult run, Json out) {
    this.run = run;
    this.out = out;
    analysis = run.analysis();
    model = analysis.model();
  }

  public void write() {
    ClockFace clock = ClockFace.of(model);
    boolean waits = analysis.problem().waits();
    out.put("name", model.name());
    out.put("time_unit", model.timeUnit().isEmpty() ? null : model.timeUnit());
    out.put("clock", clock == null ? null : clock.cell(0));
    out.put("parameters", model.parameters());
    out.put("times", analysis.problem().times());
    out.put("best", analysis.best().method().word());
    out.accuracy(analysis.accuracy().about(model));
    if (waits) {
      out.accuracy("wait_accuracy", analysis.best().ofWaits().about(model));
    }
    out.object("collapse", analysis.collapse(), this::collapse);
    out.object("deadlock", analysis.deadlock(), this::deadlock);
    out.object("steady", run.steady(), steady -> new SteadyJson(steady, out).write(waits));
    out.objects("methods", analysis.results(), own -> own.method().word(), this::method);
  }

  private void collapse(Trajectory.Collapse collapse) {
    if (collapse.client() >= 0) {
      out.put("client", model.clients().get(collapse.client()).name());
    }
    out.put("half_by", collapse.halfBy());
    out.put("margin", collapse.margin());
    out.put("queue", model.node(collapse.queue()));
    out.put("share", collapse.fraction());
  }

  private void deadlock(Deadlocks.Found found) {
    out.put("queues", found.queues().stream().map(model::node).toList());
    out.put("share", found.fraction());
    out.put("half_by", found.halfBy());
  }

  private void method(Solution solution) {
    Trajectory trajectory = solution.trajectory();
    ToDoubleFunction<Statistic> margin = statistic -> analysis.margin(solution, statistic);
    out.put("seconds", solution.seconds());
    out.put("exact", run.exact(solution.method()) && model.fidelity() == Fidelity.EXACT);
    out.put("error", solution.accuracy().error());
    out.put("distance", analysis.distance(solution));
    trajectory.facts().forEach(out::put);
    if (trajectory.waits() != null) {
      out.put("wait_error", solution.ofWaits().error());
      Tracked.JOURNEY.json(out, model, trajectory, margin);
    }
    if (model.loops().any()) {
      Tracked.CLIENT.json(out, model, trajectory, margin);
      Tracked.VARIABLE.json(out, model, trajectory, margin);
    }
    out.objects(
        "queues",
        analysis.size(),
        analysis::name,
        k -> {
          queue(trajectory, k);
          // Millions of unchecked queues would only gain as many nulls.
          if (solution.accuracy().checked() || analysis.problem().detailed()) {
            out.object(
                "margins",
                () ->
                    margins(
                        trajectory,
                        name -> margin.applyAsDouble(Statistic.ofQueue(k, name)),
                        trajectory.measures().eventual()[k] != null));
          }
        });
  }

  private void margins(Trajectory trajectory, ToDoubleFunction<String> margin, boolean cutOff) {
    Stream.concat(
            Statistic.MEASURES.stream(),
            Stream.of("eventual_peak", "eventual_peak_time").filter(any -> cutOff))
        .forEach(name -> out.put(name, margin.applyAsDouble(name)));
    if (trajectory.totals().length > 0) {
      Stream<Series> totals =
          Stream.concat(
              Series.FLOWS.stream(),
              WaitErrors.OF_A_QUEUE.stream().filter(any -> trajectory.waits() != null));
      out.object(
          "totals",
          () -> totals.forEach(kind -> out.put(kind.word(), margin.applyAsDouble(kind.word()))));
    }
  }

  private void queue(Trajectory trajectory, int k) {
    Measures measures = trajectory.measures();
    trajectory.series().forEach((series, table) -> out.put(series.word(), table.column(k)));
    out.put("peak", measures.peak()[k]);
    out.put("peak_time", measures.peakTime()[k]);
    out.put("final", measures.last()[k]);
    out.put("steady", measures.steady()[k]);
    out.put("overshoot", measures.overshoot(k));
    out.put("settling_time", measures.settlingTime()[k]);
    out.put("growth", measures.growth()[k]);
    if (measures.eventual()[k] != null) {
      out.object("eventual", () -> eventual(measures.whole(k)));
    }
    if (!trajectory.peaks().isEmpty()) {
      out.object(
          "peaks", () -> trajectory.peaks().forEach((own, all) -> out.put(own.word(), all[k])));
    }
    out.object(
        "oscillation",
        Optional.ofNullable(measures.cycles()[k]),
        own -> oscillation(own, measures, k));
    Experience met = trajectory.waits() == null ? null : trajectory.waits().queues().get(k);
    if (trajectory.totals().length > 0) {
      out.object("totals", () -> totals(trajectory.totals()[k], met));
    }
    if (met != null && !met.periods().isEmpty()) {
      Sheet<Period> intervals = new Sheet<>(met.periods()::stream);
      out.object("intervals", () -> intervals.measures(Period.MEASURES, own -> own).json(out));
    }
    if (!trajectory.paths().isEmpty()) {
      out.put("paths", trajectory.paths().stream().map(path -> path.column(k)).toList());
    }
  }

  private void eventual(Measures.Eventual after) {
    out.put("peak", after.peak());
    out.put("peak_time", after.peakTime());
    out.put("settling_time", after.settlingTime());
  }

  private void oscillation(Measures.Cycle cycle, Measures measures, int k) {
    out.put("amplitude", cycle.amplitude());
    out.put("period", cycle.period());
    out.put("synchronised_with", run.synchronisedWith(measures, k));
    out.object(
        "closed_form",
        run.closedForm(k),
        paper -> {
          out.put("amplitude", paper.amplitude());
          out.put("period", paper.period());
          out.put("source", paper.source());
        });
  }

  private void totals(double[] flows, @Nullable Experience met) {
    Stream.of(Flow.values()).forEach(flow -> out.put(flow.word(), flows[flow.index()]));
    if (met != null) {
      WaitErrors.OF_A_QUEUE.forEach(kind -> out.put(kind.word(), met.total().of(kind)));
    }
  }
}
