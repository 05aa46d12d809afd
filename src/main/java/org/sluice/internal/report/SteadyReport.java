package org.sluice.internal.report;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.SteadyJson;
import org.sluice.internal.report.text.FindingWording;
import org.sluice.internal.report.text.SteadyText;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.result.SteadyResult;
import org.sluice.internal.steady.Iteration;
import org.sluice.internal.util.Words;

/** A steady state. */
public record SteadyReport(SteadyResult result) implements Report {
  @Override
  public List<String> warnings() {
    return FindingWording.all(result.findings());
  }

  @Override
  public Optional<Model> traced() {
    return Optional.of(result.model());
  }

  @Override
  public String text() {
    Iteration iteration = result.iteration();
    return new SteadyText(result).text()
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
    new SteadyJson(result, true).json(out);
    Iteration iteration = result.iteration();
    if (iteration != null) {
      out.put("spectral_radius", iteration.spectralRadius());
      out.object(
          "iterates",
          () ->
              IntStream.of(result.reported())
                  .filter(i -> !iteration.lower().isEmpty())
                  .forEach(
                      i ->
                          out.object(
                              result.model().queue(i).name(),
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
}
