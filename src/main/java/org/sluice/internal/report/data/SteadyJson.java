package org.sluice.internal.report.data;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.PeriodicRegime;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Variable;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.CheckedSteady;
import org.sluice.internal.plan.SteadyWaits;
import org.sluice.internal.report.text.BasisWording;
import org.sluice.internal.report.text.SteadyText;
import org.sluice.internal.result.SteadyResult;
import org.sluice.internal.steady.Iteration;
import org.sluice.internal.steady.Steady;

/** A steady state, as JSON. */
public record SteadyJson(SteadyResult result, Json out) {
  public void write(boolean withWaits) {
    LongRunState longRun = result.longRun();
    Steady steady = result.steady();
    out.put("stable", longRun.stable());
    out.put("regime", longRun.regime().word());
    out.put("verdict", longRun.verdict() == null ? null : longRun.verdict().word());
    steady.outcomes().stream().findFirst().ifPresent(this::feedback);
    out.object("cycle", Optional.ofNullable(longRun.cycle()), this::cycle);
    out.put("exact", steady.trueToFile());
    out.put("basis", BasisWording.of(steady.basis()));

    Analysis run = result.checked().run();
    if (run != null) {
      out.put("method", run.best().method().word());
    }
    out.put("solver", steady.fluid().solver());
    out.put("iterations", steady.fluid().history().length);
    out.put("residual", steady.residual());
    out.put("seconds", steady.seconds());
    int[] reported = result.reported();
    List<SteadyWaits> waits = withWaits ? result.waits() : List.of();
    out.objects(
        "queues",
        reported.length,
        k -> name(reported[k]),
        k -> {
          queue(steady.queues(), reported[k]);
          out.put("fluid_mean", longRun.fluidMean(reported[k]));
          if (run != null) {
            out.values(
                "margins",
                CheckedSteady.COVERED.size(),
                CheckedSteady.COVERED::get,
                m -> result.margin(k, CheckedSteady.COVERED.get(m)));
          }
          if (!waits.isEmpty()) {
            SteadyResult.measures(waits.get(k)).forEach(out::put);
            out.put("exact_waits", waits.get(k).exact() && steady.trueToFile());
          }
        });
    out.objects("transitions", steady.transitions(), Steady.Firing::name, this::firing);
    out.array("outcomes", steady.outcomes(), this::outcome);
    result.criticalFailure().ifPresent(critical -> out.put("critical_failure_formula", critical));
    Iteration iteration = result.iteration();
    if (iteration != null) {
      out.put("spectral_radius", iteration.spectralRadius());
      out.objects(
          "iterates",
          iteration.lower().isEmpty() ? new int[0] : reported,
          this::name,
          this::iterates);
    }
  }

  private String name(int queue) {
    return result.model().node(queue);
  }

  private void queue(Steady.Columns columns, int i) {
    out.put("mean", columns.mean()[i]);
    out.put("busy", columns.busy()[i]);
    out.put("throughput", columns.throughput()[i]);
    out.put("blocking", columns.full()[i]);
    out.put("saturated", columns.saturated()[i]);
    out.put("growth", columns.growth()[i]);
    out.put("counter", result.steady().frozen().counts(i));
  }

  private void firing(Steady.Firing firing) {
    out.put("rate", firing.rate());
    out.put("blocking", firing.blocking());
  }

  private void iterates(int queue) {
    out.put("lower", result.iterates(queue)[0]);
    out.put("upper", result.iterates(queue)[1]);
  }

  private void outcome(Steady.Outcome outcome) {
    out.put("from", SteadyText.origin(outcome.start()));
    out.put("regime", outcome.regime().word());
    feedback(outcome);
    out.objects(
        "queues",
        result.reported(),
        this::name,
        i -> {
          queue(outcome.queues(), i);
          double period = outcome.period()[i];
          Map<String, Double> cycle = Map.of("amplitude", outcome.amplitude()[i], "period", period);
          out.put("oscillation", Double.isNaN(period) ? null : new TreeMap<>(cycle));
        });
  }

  private void feedback(Steady.Outcome outcome) {
    if (result.model().loops().any()) {
      List<Client> clients = result.model().clients();
      List<Variable> variables = result.model().variables();
      double[][] rates = outcome.loops().clients();
      out.objects(
          "clients",
          clients.size(),
          c -> clients.get(c).name(),
          c -> Responses.Count.ALL.forEach(own -> out.put(own.word(), rates[c][own.index()])));
      out.objects(
          "variables",
          variables.size(),
          v -> variables.get(v).name(),
          v -> out.put("mean", outcome.loops().variables()[v]));
    }
  }

  private void cycle(PeriodicRegime cycle) {
    out.put("period", cycle.period());
    out.put("stable", cycle.stable());
    out.put("method", cycle.method().word());
    out.put("error", cycle.error());
    out.objects(
        "queues",
        result.reported(),
        this::name,
        i -> {
          out.put("mean", cycle.mean()[i]);
          out.put("growth", cycle.growth()[i]);
        });
  }
}
