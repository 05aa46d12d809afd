package org.sluice.internal.report.data;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.PeriodicRegime;
import org.sluice.internal.longrun.Resilience;
import org.sluice.internal.plan.SteadyWaits;
import org.sluice.internal.report.text.BasisWording;
import org.sluice.internal.report.text.SteadyText;
import org.sluice.internal.result.SteadyResult;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Ints;

/** A steady state, as JSON. */
public final class SteadyJson {
  private final SteadyResult result;
  private final LongRunState rest;
  private final int[] reported;
  private final List<SteadyWaits> waits;

  public SteadyJson(SteadyResult result, boolean withWaits) {
    this.result = result;
    rest = result.longRun();
    reported = result.reported();
    waits = withWaits ? result.waits() : List.of();
  }

  public void json(Json out) {
    Steady steady = rest.steady();

    out.put("stable", rest.stable());
    out.put("regime", rest.regime().word());
    out.put("verdict", Optional.ofNullable(rest.verdict()).map(Resilience::word).orElse(null));
    if (steady.model().loops().any() && !steady.outcomes().isEmpty()) {
      LoopsJson.atRest(out, steady.model(), steady.outcomes().get(0).loops());
    }
    cycle(out);
    out.put("exact", steady.trueToFile());
    out.put("basis", BasisWording.of(steady.basis()));
    out.put("solver", steady.fluid().solver());
    out.put("iterations", steady.fluid().history().length);
    out.put("residual", steady.residual());
    out.put("seconds", steady.seconds());
    int[] places = Ints.places(reported, steady.model().size());
    queues(
        out,
        steady.queues(),
        i -> {
          out.put("fluid_mean", rest.fluidMean(i));
          if (!waits.isEmpty()) {
            SteadyWaits own = waits.get(places[i]);
            out.put("wait", own.waitMean());
            out.put("stay", own.stay());
            out.put("service_level", own.serviceLevel());
            out.put("occupancy", own.occupancy());
            out.put("exact_waits", own.exact() && steady.trueToFile());
          }
        });
    out.object(
        "transitions",
        () ->
            steady
                .transitions()
                .forEach(
                    firing ->
                        out.object(
                            firing.name(),
                            () -> {
                              out.put("rate", firing.rate());
                              out.put("blocking", firing.blocking());
                            })));
    out.array(
        "outcomes",
        () ->
            steady
                .outcomes()
                .forEach(
                    outcome ->
                        out.object(
                            () -> {
                              out.put("from", SteadyText.origin(outcome.start()));
                              out.put("regime", outcome.regime().word());
                              if (steady.model().loops().any()) {
                                LoopsJson.atRest(out, steady.model(), outcome.loops());
                              }
                              queues(
                                  out,
                                  outcome.queues(),
                                  i ->
                                      out.put(
                                          "oscillation",
                                          Double.isNaN(outcome.period()[i])
                                              ? null
                                              : new TreeMap<>(
                                                  Map.of(
                                                      "amplitude",
                                                      outcome.amplitude()[i],
                                                      "period",
                                                      outcome.period()[i]))));
                            })));
    result
        .criticalFailure()
        .ifPresent(probability -> out.put("critical_failure_formula", probability));
  }

  private void queues(Json out, Steady.Columns columns, IntConsumer more) {
    out.object(
        "queues",
        () ->
            IntStream.of(reported)
                .forEach(
                    i ->
                        out.object(
                            rest.steady().model().queue(i).name(),
                            () -> {
                              out.put("mean", columns.mean()[i]);
                              out.put("busy", columns.busy()[i]);
                              out.put("throughput", columns.throughput()[i]);
                              out.put("blocking", columns.full()[i]);
                              out.put("saturated", columns.saturated()[i]);
                              out.put("growth", columns.growth()[i]);
                              out.put("counter", rest.frozen().counts(i));
                              more.accept(i);
                            })));
  }

  private void cycle(Json out) {
    PeriodicRegime cycle = rest.cycle();
    if (cycle == null) {
      out.put("cycle", null);
      return;
    }
    out.object(
        "cycle",
        () -> {
          out.put("period", cycle.period());
          out.put("stable", cycle.stable());
          out.put("method", cycle.method().word());
          out.put("error", cycle.error());
          out.object(
              "queues",
              () ->
                  IntStream.of(reported)
                      .forEach(
                          i ->
                              out.object(
                                  rest.steady().model().queue(i).name(),
                                  () -> {
                                    out.put("mean", cycle.mean()[i]);
                                    out.put("growth", cycle.growth()[i]);
                                  })));
        });
  }
}
