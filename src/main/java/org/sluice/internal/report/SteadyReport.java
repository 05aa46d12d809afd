package org.sluice.internal.report;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.model.Model;
import org.sluice.internal.plan.SteadyWaits;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.SteadyJson;
import org.sluice.internal.report.text.SteadyText;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.steady.Iteration;
import org.sluice.internal.util.Words;

/** A steady state. {@code reported} are the queues to show. */
public record SteadyReport(
    LongRunState rest, int[] reported, @Nullable Iteration iteration, List<String> warnings)
    implements Report {

  @Override
  public Optional<Model> traced() {
    return Optional.of(rest.steady().model());
  }

  @Override
  public String text() {
    return new SteadyText(rest, reported).text(waits())
        + (iteration == null || Double.isNaN(iteration.spectralRadius())
            ? ""
            : "\n"
                + Text.wrap(
                    "The fixed-point map has the spectral radius "
                        + Words.number(iteration.spectralRadius())
                        + " here, so --solver fixed-point shrinks its error by about that factor at"
                        + " each step."));
  }

  @Override
  public void json(Json out) {
    new SteadyJson(rest, reported, waits()).json(out);
    if (iteration != null) {
      out.put("spectral_radius", iteration.spectralRadius());
      out.object(
          "iterates",
          () ->
              IntStream.of(reported)
                  .filter(i -> !iteration.lower().isEmpty())
                  .forEach(
                      i ->
                          out.object(
                              rest.steady().model().queue(i).name(),
                              () -> {
                                out.put(
                                    "lower",
                                    iteration.lower().stream()
                                        .mapToDouble(busy -> busy[i])
                                        .toArray());
                                out.put(
                                    "upper",
                                    iteration.upper().stream()
                                        .mapToDouble(busy -> busy[i])
                                        .toArray());
                              })));
    }
  }

  public List<SteadyWaits> waits() {
    return SteadyWaits.of(rest.steady(), reported);
  }
}
