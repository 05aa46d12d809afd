package org.sluice.internal.report;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.chart.DynamicsCharts;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.Grid;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.study.dynamics.FixedPoint;
import org.sluice.internal.study.dynamics.Portrait;
import org.sluice.internal.util.Words;

/** A phase portrait. */
public record PhaseReport(Portrait portrait, List<String> warnings) implements Report {
  private static final int MAX_ROWS = 20;

  @Override
  public Notes notes() {
    return new Notes(null, warnings);
  }

  @Override
  public String text() {
    Model model = portrait.model();
    Grid<FixedPoint> grid = Grid.of(portrait.equilibria().stream().limit(MAX_ROWS).toList());
    grid.column("equilibrium", PhaseReport::kind);
    IntStream.of(portrait.axes()).forEach(i -> grid.numbers(model.node(i), own -> own.state()[i]));
    grid.column(
        "slowest eigenvalue",
        own -> own.eigenvalues().stream().findFirst().map(Text::complex).orElse("-"));
    String projected =
        "The paths are projected onto this plane, so they may cross. They start, and the arrows and"
            + " lines are drawn, with "
            + Words.list(model.names(portrait.others()), 6)
            + (portrait.sliceAtEquilibrium() ? " at equilibrium." : " at their initial values.");
    return Text.title(model.name() + ": phase portrait")
        + Text.wrap(equilibria() + basins())
        + Text.section(grid.rows())
        + (portrait.others().length == 0 ? "" : "\n" + Text.wrap(projected));
  }

  private String equilibria() {
    int count = portrait.equilibria().size();
    long stable = portrait.equilibria().stream().filter(FixedPoint::stable).count();
    return switch (count) {
      case 0 -> "No equilibrium of the fluid model was found.";
      case 1 ->
          "The fluid model has one equilibrium, which is "
              + (stable == 1 ? "stable." : "unstable.");
      default ->
          "The fluid model has %s equilibria, of which %s %s stable."
              .formatted(count, stable, stable == 1 ? "is" : "are");
    };
  }

  private String basins() {
    double[][] border = portrait.border();
    if (border == null) {
      return " The border between their outcomes would take too long to find.";
    }
    return border[0].length == 0
        ? ""
        : " Where it ends depends on where it starts, and the chart of --out draws the border.";
  }

  private static String kind(FixedPoint equilibrium) {
    List<double[]> eigenvalues = equilibrium.eigenvalues();
    String stability = equilibrium.stable() ? "stable" : "unstable";
    if (!eigenvalues.isEmpty() && eigenvalues.get(0)[1] != 0) {
      return stability + ", oscillating";
    }
    boolean saddle = !equilibrium.stable() && equilibrium.unstable() < eigenvalues.size();
    return saddle ? "unstable, a saddle" : stability;
  }

  @Override
  public void json(Json out) {
    Model model = portrait.model();
    out.put("axes", model.names(portrait.axes()));
    out.put("projected", model.names(portrait.others()));
    out.array(
        "equilibria",
        portrait.equilibria(),
        own -> {
          out.values("queues", model.nodes(), model::node, i -> own.state()[i]);
          out.put("stable", own.stable());
          out.put("eigenvalues", own.eigenvalues());
        });
    Stream<double[][]> own = Stream.<double[][]>of(portrait.own());
    out.put("trajectories", Stream.concat(own, portrait.paths().stream()).toList());
    out.put("nullclines", portrait.nullclines());
    out.put("border", portrait.border());
  }

  public Figure figure() {
    return DynamicsCharts.of(portrait);
  }

  @Override
  public void files(Output out) {
    out.chart("phase", this::figure);
  }
}
