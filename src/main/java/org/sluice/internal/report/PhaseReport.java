package org.sluice.internal.report;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.report.chart.DynamicsCharts;
import org.sluice.internal.report.chart.Figure;
import org.sluice.internal.report.data.Json;
import org.sluice.internal.report.data.Output;
import org.sluice.internal.report.text.BifurcationText;
import org.sluice.internal.report.text.DelayText;
import org.sluice.internal.report.text.Grid;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.study.dynamics.Cycle;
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
    IntStream.of(portrait.axes())
        .distinct()
        .forEach(i -> grid.numbers(model.node(i), own -> own.state()[i]));
    grid.columnIf(
        portrait.equilibria().stream().anyMatch(own -> !own.eigenvalues().isEmpty()),
        "slowest eigenvalue",
        own -> own.eigenvalues().stream().findFirst().map(Text::complex).orElse("-"));
    String others = Words.list(model.names(portrait.others()), 6);
    String start =
        portrait.field() == null
            ? "Each starts from the model's own initial state of " + others + "."
            : "They start, and the arrows and lines are drawn, with "
                + others
                + (portrait.equilibria().isEmpty()
                    ? " at their initial values."
                    : " at equilibrium.");
    String plane =
        portrait.others().length > 0
            ? "The paths are projected onto this plane, so they may cross. " + start
            : portrait.field() == null
                ? "These two values alone do not decide what happens next, so paths may cross and"
                    + " there are no arrows."
                : "";
    return Text.title(
            model.name() + ": phase portrait of " + BifurcationText.equations(portrait.method()))
        + Text.wrap(equilibria() + cycles() + basins())
        + (portrait.equilibria().isEmpty() ? "" : Text.section(grid.rows()))
        + (plane.isEmpty() ? "" : "\n" + Text.wrap(plane));
  }

  private String cycles() {
    StringBuilder text = new StringBuilder();
    for (Portrait.Loop loop : portrait.cycles()) {
      Cycle cycle = loop.cycle();
      List<String> swings =
          IntStream.of(portrait.axes())
              .distinct()
              .filter(node -> Double.isFinite(cycle.amplitude(node)))
              .mapToObj(
                  node -> {
                    double grain = 1e-4 * cycle.amplitude(node);
                    double low = Math.abs(cycle.low()[node]) < grain ? 0 : cycle.low()[node];
                    return "%s runs from %s to %s"
                        .formatted(
                            portrait.model().node(node),
                            Words.number(low, 3),
                            Words.number(cycle.high()[node], 3));
                  })
              .toList();
      text.append(
          " There is %s %s%s."
              .formatted(
                  cycle.regular()
                      ? "a cycle with a period of"
                      : "an irregular oscillation, with a swing about every",
                  Units.of(portrait.model()).span(cycle.period()),
                  swings.isEmpty() ? "" : ", in which " + String.join(" and ", swings)));
    }
    boolean doubtful = portrait.method() == MethodId.MOMENTS && !portrait.cycles().isEmpty();
    return text
        + (portrait.endless() ? " From some starts a queue grows without bound." : "")
        + (doubtful ? " " + DelayText.OUT_OF_STEP : "");
  }

  private String equilibria() {
    int count = portrait.equilibria().size();
    long stable = portrait.equilibria().stream().filter(FixedPoint::stable).count();
    return switch (count) {
      case 0 -> "No equilibrium was found.";
      case 1 -> "There is one equilibrium, which is " + (stable == 1 ? "stable." : "unstable.");
      default ->
          "There are %s equilibria, of which %s %s stable."
              .formatted(count, stable, stable == 1 ? "is" : "are");
    };
  }

  private String basins() {
    Portrait.Field field = portrait.field();
    double[][] border = field == null ? new double[2][0] : field.border();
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
    out.put("method", portrait.method().word());
    out.put("delay", portrait.delay());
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
    out.array(
        "cycles",
        portrait.cycles(),
        loop -> {
          out.put("period", loop.cycle().period());
          out.put("regular", loop.cycle().regular());
          out.put("curve", loop.curve());
        });
    Portrait.Field field = portrait.field();
    out.put("nullclines", field == null ? List.of() : field.nullclines());
    out.put("border", field == null ? null : field.border());
  }

  public Figure figure() {
    return DynamicsCharts.of(portrait);
  }

  @Override
  public void files(Output out) {
    out.chart("phase", this::figure);
  }
}
