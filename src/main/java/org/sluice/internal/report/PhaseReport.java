package org.sluice.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.chart.DynamicsCharts;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.study.dynamics.Portrait;
import org.sluice.internal.study.dynamics.Rest;
import org.sluice.internal.util.Words;

/** A phase portrait. */
public record PhaseReport(Portrait portrait, List<String> warnings) implements Report {
  private static final int MAX_ROWS = 20;

  @Override
  public String text() {
    Model model = portrait.model();
    List<Rest> equilibria = portrait.equilibria();
    long stable = equilibria.stream().filter(Rest::stable).count();
    double[][] border = portrait.border();
    String found =
        equilibria.isEmpty()
            ? "No equilibrium of the fluid model was found."
            : "The fluid model has "
                + (equilibria.size() == 1
                    ? "one equilibrium, which is " + (stable == 1 ? "stable." : "unstable.")
                    : equilibria.size()
                        + " equilibria, of which "
                        + stable
                        + (stable == 1 ? " is" : " are")
                        + " stable.");
    String basins =
        border == null
            ? " The border between their outcomes would take too long to find."
            : border[0].length == 0
                ? ""
                : " Where it ends depends on where it starts, and the chart of --out draws the"
                    + " border.";
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "equilibrium",
                    model.node(portrait.axes()[0]),
                    model.node(portrait.axes()[1]),
                    "slowest eigenvalue")));
    equilibria.stream()
        .limit(MAX_ROWS)
        .forEach(
            rest ->
                rows.add(
                    List.of(
                        kind(rest),
                        Text.cell(rest.state()[portrait.axes()[0]]),
                        Text.cell(rest.state()[portrait.axes()[1]]),
                        rest.eigenvalues().isEmpty()
                            ? "-"
                            : Text.complex(rest.eigenvalues().get(0)))));
    return Text.wrap(model.name() + ": phase portrait")
        + "\n"
        + Text.wrap(found + basins)
        + (rows.size() > 1 ? "\n" + Text.table(rows) : "")
        + (portrait.others().length == 0
            ? ""
            : "\n"
                + Text.wrap(
                    "The paths are projected onto this plane, so they may cross. They start, and"
                        + " the arrows and lines are drawn, with "
                        + Words.list(model.names(portrait.others()), 6)
                        + (portrait.sliceAtRest() ? " at rest." : " at their initial values.")));
  }

  private static String kind(Rest rest) {
    boolean oscillations = !rest.eigenvalues().isEmpty() && rest.eigenvalues().get(0)[1] != 0;
    if (rest.stable()) {
      return oscillations ? "stable, swinging" : "stable";
    }
    return oscillations
        ? "unstable, swinging"
        : rest.unstable() < rest.eigenvalues().size() ? "unstable, a saddle" : "unstable";
  }

  @Override
  public void json(Json out) {
    Model model = portrait.model();
    out.put("axes", model.names(portrait.axes()));
    out.put("projected", model.names(portrait.others()));
    out.array(
        "equilibria",
        () ->
            portrait
                .equilibria()
                .forEach(
                    rest ->
                        out.object(
                            () -> {
                              out.object(
                                  "queues",
                                  () ->
                                      IntStream.range(0, model.nodes())
                                          .forEach(
                                              node ->
                                                  out.put(model.node(node), rest.state()[node])));
                              out.put("stable", rest.stable());
                              out.put("eigenvalues", rest.eigenvalues());
                            })));
    out.put(
        "trajectories",
        Stream.concat(Stream.<double[][]>of(portrait.own()), portrait.paths().stream())
            .map(Arrays::asList)
            .toList());
    out.put("nullclines", portrait.nullclines().stream().map(Arrays::asList).toList());
    out.put("border", portrait.border() == null ? null : Arrays.asList(portrait.border()));
  }

  public Figure figure() {
    return DynamicsCharts.of(portrait);
  }

  @Override
  public void files(Output out) {
    out.chart("phase", this::figure);
  }
}
