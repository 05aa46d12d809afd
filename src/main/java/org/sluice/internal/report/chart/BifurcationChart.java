package org.sluice.internal.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.report.text.BifurcationText;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.steady.LoyalFormulas;
import org.sluice.internal.study.dynamics.Attractor;
import org.sluice.internal.study.dynamics.Cycle;
import org.sluice.internal.study.dynamics.Diagram;
import org.sluice.internal.study.dynamics.FixedPoint;
import org.sluice.internal.util.Doubles;

/** The equilibria and the cycles of each queue along a parameter, and the cycles' periods. */
public record BifurcationChart(Diagram diagram) {
  private static final int MAX_PANELS = 6;

  /** The least distance between the points of a dashed branch, as a fraction of the panel. */
  private static final double DASH = 0.04;

  /** Growth without bound is drawn at this fraction of a panel's height. */
  private static final double ENDLESS = 0.99;

  public Figure figure() {
    int[] nodes = diagram.shown();
    List<Panel> more = new ArrayList<>();
    IntStream.range(0, diagram.byRuns() ? Math.min(2, diagram.model().clients().size()) : 0)
        .forEach(c -> more.add(goodput(c)));
    int[] drawn =
        IntStream.of(
                Text.top(
                    nodes.length,
                    MAX_PANELS - more.size() - (diagram.cycles().isEmpty() ? 0 : 2),
                    k -> top(nodes[k])))
            .map(k -> nodes[k])
            .toArray();
    if (!diagram.cycles().isEmpty()) {
      int widest =
          drawn[
              Text.argmax(
                  drawn.length,
                  k -> all(diagram.cycles(), own -> own.amplitude(drawn[k])).reduce(0, Math::max))];
      more.add(
          ofCycles(
              "amplitude of " + diagram.model().node(widest),
              widest,
              own -> own.amplitude(widest),
              LoyalFormulas.ClosedForm::amplitude));
      more.add(
          ofCycles(
              Units.of(diagram.model()).heading("period"),
              widest,
              Cycle::period,
              LoyalFormulas.ClosedForm::period));
    }
    String some = drawn.length < nodes.length ? " (the " + drawn.length + " longest)" : "";
    return new Figure(
        diagram.model().name(),
        (diagram.cycles().isEmpty() ? "equilibria of " : "equilibria and cycles of ")
            + BifurcationText.equations(diagram.method())
            + some,
        Stream.concat(IntStream.of(drawn).mapToObj(this::panel), more.stream()).toList());
  }

  private ChartAxis across() {
    return ChartAxis.between(diagram.parameter(), diagram.low(), diagram.high());
  }

  private static <T> DoubleStream all(
      List<List<Diagram.At<T>>> branches, ToDoubleFunction<T> value) {
    return branches.stream()
        .flatMap(List::stream)
        .map(Diagram.At::found)
        .mapToDouble(value)
        .filter(Double::isFinite);
  }

  private Panel panel(int node) {
    double least =
        DoubleStream.concat(
                all(diagram.branches(), own -> own.state()[node]),
                all(diagram.cycles(), own -> own.low()[node]))
            .reduce(0, Math::min);
    ChartAxis y =
        ChartAxis.between(node < diagram.model().size() ? "length" : "value", least, top(node));
    double height = y.high() - y.low();
    List<Layer> layers = new ArrayList<>();
    if (diagram.byRuns()) {
      outcomes(
          layers,
          own ->
              own.orbit() != null
                  ? Double.NaN
                  : Double.isInfinite(own.mean()[node]) ? ENDLESS * y.high() : own.mean()[node]);
    } else {
      diagram
          .branches()
          .forEach(
              own ->
                  add(
                      layers,
                      own,
                      "equilibrium",
                      Colour.BLUE,
                      FixedPoint::stable,
                      rest -> rest.state()[node],
                      height));
    }
    for (List<Diagram.At<Cycle>> branch : diagram.cycles()) {
      add(layers, branch, "cycle", Colour.GREEN, Cycle::stable, own -> own.low()[node], height);
      add(layers, branch, "cycle", Colour.GREEN, Cycle::stable, own -> own.high()[node], height);
    }
    for (Diagram.Point point : diagram.points()) {
      String name = point.kind().word().replace('_', ' ');
      double at = point.value();
      layers.add(
          switch (point.kind()) {
            case SATURATION, CHANGE ->
                Layer.vertical(name, Colour.INK.dotted(), at, y.low(), y.high());
            case HOPF -> Layer.mark("Hopf point", Colour.INK, at, point.state()[node]);
            case FOLD, CYCLE_FOLD -> Layer.mark("fold", Colour.WINE, at, point.state()[node]);
            case FLIP -> Layer.mark(name, Colour.PINK, at, point.state()[node]);
            case EXCHANGE, CYCLE_CHANGE ->
                Layer.mark("change of stability", Colour.ORANGE, at, point.state()[node]);
          });
    }
    return new Panel(diagram.model().node(node), "", across(), y, layers);
  }

  private void outcomes(List<Layer> layers, ToDoubleFunction<Attractor> value) {
    for (List<Diagram.At<Attractor>> branch : diagram.outcomes()) {
      Attractor.Fate fate = branch.get(0).found().fate();
      Colour colour =
          switch (fate) {
            case SETTLES -> Colour.BLUE;
            case OSCILLATES -> Colour.GREEN;
            case COLLAPSES -> Colour.ORANGE;
            case GROWS -> Colour.RED;
          };
      String name = fate == Attractor.Fate.GROWS ? "a queue grows without bound" : fate.word();
      layers.add(curve(name, branch.size() > 1 ? colour.line() : colour.marks(), branch, value));
    }
  }

  private Panel goodput(int client) {
    List<Layer> layers = new ArrayList<>();
    outcomes(layers, own -> own.goodput()[client]);
    return new Panel(
        diagram.model().clients().get(client).name(),
        "",
        across(),
        ChartAxis.fromZero("goodput"),
        layers);
  }

  private Panel ofCycles(
      String title,
      int node,
      ToDoubleFunction<Cycle> value,
      ToDoubleFunction<LoyalFormulas.ClosedForm> published) {
    List<Layer> layers = new ArrayList<>();
    double top = 1.08 * all(diagram.cycles(), value).reduce(Doubles.TINY, Math::max);
    diagram
        .cycles()
        .forEach(branch -> add(layers, branch, "cycle", Colour.GREEN, Cycle::stable, value, top));
    for (Diagram.Formula formula : diagram.formulas()) {
      if (formula.queue() == node) {
        List<Diagram.At<LoyalFormulas.ClosedForm>> some =
            IntStream.range(0, formula.values().size())
                .filter(k -> k % 6 == 0)
                .mapToObj(formula.values()::get)
                .toList();
        layers.add(curve(some.get(0).found().source(), Colour.INK.marks(), some, published));
      }
    }
    return new Panel(title, "", across(), ChartAxis.between("", 0, top), layers);
  }

  private static <T> Layer curve(
      String name, Pen pen, List<Diagram.At<T>> branch, ToDoubleFunction<T> value) {
    return Layer.of(
        name,
        pen,
        branch.stream().mapToDouble(Diagram.At::value).toArray(),
        branch.stream().map(Diagram.At::found).mapToDouble(value).toArray());
  }

  /** A solid line where it is stable, and a dashed one where it is not. */
  private <T> void add(
      List<Layer> layers,
      List<Diagram.At<T>> branch,
      String what,
      Colour colour,
      Predicate<T> stable,
      ToDoubleFunction<T> value,
      double height) {
    layers.add(
        curve(
            "stable " + what,
            colour.line(),
            branch,
            own -> stable.test(own) ? value.applyAsDouble(own) : Double.NaN));
    // XChart begins the dashes anew at each point, so those of an unstable stretch are kept apart.
    List<Diagram.At<T>> spaced = new ArrayList<>();
    for (int k = 0; k < branch.size(); k++) {
      Diagram.At<T> stop = branch.get(k);
      Diagram.At<T> last = spaced.isEmpty() ? stop : spaced.get(spaced.size() - 1);
      double across = (stop.value() - last.value()) / (diagram.high() - diagram.low());
      double up = (value.applyAsDouble(stop.found()) - value.applyAsDouble(last.found())) / height;
      if (k == 0
          || k == branch.size() - 1
          || branch.subList(k - 1, k + 2).stream().map(Diagram.At::found).anyMatch(stable)
          || !(Math.hypot(across, up) < DASH)) {
        spaced.add(stop);
      }
    }
    Pen dashed = (colour == Colour.BLUE ? Colour.RED : colour).dashed();
    layers.add(
        curve(
            "unstable " + what,
            dashed,
            spaced,
            own -> stable.test(own) ? Double.NaN : value.applyAsDouble(own)));
  }

  /** A branch that saturates would flatten the rest, so its last stretch is cut off. */
  private double top(int node) {
    double near = 0.03 * (diagram.high() - diagram.low());
    double[] saturations =
        diagram.points().stream()
            .filter(point -> point.endless().contains(node))
            .mapToDouble(Diagram.Point::value)
            .toArray();
    List<Diagram.At<FixedPoint>> clear =
        diagram.branches().stream()
            .flatMap(List::stream)
            .filter(
                stop ->
                    DoubleStream.of(saturations)
                        .noneMatch(at -> Math.abs(at - stop.value()) < near))
            .toList();
    double top =
        Stream.of(
                diagram.byRuns()
                    ? diagram.branches().stream().mapToDouble(own -> height(own, node))
                    : all(List.of(clear), own -> own.state()[node]),
                all(diagram.cycles(), own -> own.high()[node]),
                all(
                    diagram.outcomes(),
                    own -> own.endless().isEmpty() ? Double.NaN : own.mean()[node]))
            .flatMapToDouble(heights -> heights)
            .reduce(0, Math::max);
    return top > 0.01 ? 1.08 * top : 1;
  }

  /**
   * Runs crowd round a saturation, so the height is limited by that in the middle of the branch.
   */
  private static double height(List<Diagram.At<FixedPoint>> branch, int node) {
    double middle = (branch.get(0).value() + branch.get(branch.size() - 1).value()) / 2;
    double usual =
        Diagram.crossing(List.of(branch), middle).stream()
            .mapToDouble(own -> own.state()[node])
            .findFirst()
            .orElse(Double.POSITIVE_INFINITY);
    return all(List.of(branch), own -> Math.min(own.state()[node], 30 * Math.max(1, usual)))
        .reduce(0, Math::max);
  }
}
