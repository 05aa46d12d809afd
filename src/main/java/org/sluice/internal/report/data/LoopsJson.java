package org.sluice.internal.report.data;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.steady.Steady;

/** The clients and the variables, as JSON. */
final class LoopsJson {
  private LoopsJson() {}

  static void of(Json out, Model model, Trajectory found) {
    Waits waits = found.waits();
    out.object(
        "clients",
        () ->
            IntStream.range(0, model.clients().size())
                .forEach(
                    c ->
                        out.object(
                            model.clients().get(c).name(),
                            () ->
                                client(
                                    out,
                                    found.responses().clients().get(c),
                                    waits == null ? null : waits.ofClient(model, c)))));
    out.object(
        "variables",
        () ->
            IntStream.range(0, model.variables().size())
                .forEach(
                    v ->
                        out.object(
                            model.variables().get(v).name(),
                            () -> {
                              Experience.Curve curve = found.responses().variables().get(v);
                              out.put("mean", curve.values());
                              out.put("peak", curve.peak());
                              out.put("peak_time", curve.peakTime());
                              out.put("lowest", curve.lowest());
                              out.put("final", curve.values()[curve.values().length - 1]);
                            })));
  }

  private static void client(Json out, Responses.Calls calls, @Nullable Experience met) {
    Responses.Count.ALL.forEach(count -> out.put(count.word(), calls.rate(count).values()));
    Series.OF_A_CLIENT.forEach(
        kind -> out.put(kind.word(), met == null ? null : met.curve(kind).values()));
    out.object(
        "peaks",
        () -> {
          Responses.Count.ALL.forEach(count -> out.put(count.word(), calls.rate(count).peak()));
          Series.OF_A_CLIENT.forEach(
              kind -> out.put(kind.word(), met == null ? null : met.curve(kind).peak()));
        });
    out.object(
        "totals",
        () -> {
          Responses.Count.ALL.forEach(count -> out.put(count.word(), calls.total(count)));
          out.put("open", calls.open());
          Stream.of(Series.LATENCY, Series.COMPLETED)
              .forEach(kind -> out.put(kind.word(), met == null ? null : met.total().of(kind)));
        });
  }

  static void atRest(Json out, Model model, Steady.Averages averages) {
    out.object(
        "clients",
        () ->
            IntStream.range(0, model.clients().size())
                .forEach(
                    c ->
                        out.object(
                            model.clients().get(c).name(),
                            () ->
                                Responses.Count.ALL.forEach(
                                    count ->
                                        out.put(
                                            count.word(), averages.clients()[c][count.index()])))));
    out.object(
        "variables",
        () ->
            IntStream.range(0, model.variables().size())
                .forEach(
                    v ->
                        out.object(
                            model.variables().get(v).name(),
                            () -> out.put("mean", averages.variables()[v]))));
  }
}
