package org.sluice.internal.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.study.bounds.BoundsSearch;
import org.sluice.internal.study.dynamics.Diagram;
import org.sluice.internal.study.dynamics.FixedPoint;
import org.sluice.internal.study.dynamics.Portrait;
import org.sluice.internal.util.Doubles;

/** The charts of a phase portrait, a bifurcation diagram and guaranteed bounds. */
public final class DynamicsCharts {
  private static final int MAX_PANELS = 6;

  /**
   * An arrow's length as a fraction of the height, and how much wider than high the plane is drawn.
   */
  private static final double ARROW = 0.032;

  private static final double ASPECT = 2.5;

  /** The least distance between the points of a dashed branch, as a fraction of the panel. */
  private static final double DASH = 0.04;

  private DynamicsCharts() {}

  public static Figure of(Portrait portrait) {
    int[] axes = portrait.axes();
    List<String> names = IntStream.of(axes).mapToObj(portrait.model()::node).toList();
    List<Layer> layers = new ArrayList<>();
    layers.add(path("flow", Colour.GREY.thin(0.42), arrows(portrait)));
    portrait.paths().forEach(path -> layers.add(path("paths", Colour.BLUE.thin(0.5), path)));
    for (int axis = 0; axis < 2; axis++) {
      Pen pen = (axis == 0 ? Colour.ORANGE : Colour.GREEN).line();
      layers.add(path("nullcline of " + names.get(axis), pen, portrait.nullclines().get(axis)));
    }
    double[][] border = portrait.border();
    if (border != null) {
      layers.add(path("border between outcomes", Colour.WINE.line(), border));
    }
    layers.add(path("from the initial state", Colour.BLUE.line(), portrait.own()));
    for (FixedPoint rest : portrait.equilibria()) {
      layers.add(
          Layer.mark(
              rest.stable() ? "stable" : "unstable",
              rest.stable() ? Colour.INK : Colour.RED,
              rest.state()[axes[0]],
              rest.state()[axes[1]]));
    }
    double[][] ranges = portrait.ranges();
    Panel plane =
        new Panel(
            portrait.others().length == 0
                ? ""
                : "Paths are projected; arrows and lines have the others at "
                    + (portrait.sliceAtEquilibrium() ? "equilibrium" : "their initial values"),
            "",
            ChartAxis.between(names.get(0), ranges[0][0], ranges[0][1]),
            ChartAxis.between(names.get(1), ranges[1][0], ranges[1][1]),
            layers);
    return new Figure(portrait.model().name(), "phase portrait of the fluid model", List.of(plane));
  }

  private static Layer path(String name, Pen pen, double[][] points) {
    return Layer.of(name, pen, points[0], points[1]);
  }

  /** Arrows of one length on the page, as one broken line. */
  private static double[][] arrows(Portrait portrait) {
    double across = (portrait.ranges()[0][1] - portrait.ranges()[0][0]) / ASPECT;
    double up = portrait.ranges()[1][1] - portrait.ranges()[1][0];
    Doubles x = new Doubles();
    Doubles y = new Doubles();
    for (double[] arrow : portrait.arrows()) {
      double angle = Math.atan2(arrow[3] / up, arrow[2] / across);
      // The tail, the tip, a barb, the tip again and the other barb, each as a distance from the
      // middle and a turn.
      for (double[] point :
          new double[][] {
            {-0.5, 0}, {0.5, 0}, {0.25, 0.7}, {0.5, 0}, {0.25, -0.7}, {Double.NaN, 0}
          }) {
        x.add(arrow[0] + ARROW * point[0] * Math.cos(angle + point[1]) * across);
        y.add(arrow[1] + ARROW * point[0] * Math.sin(angle + point[1]) * up);
      }
    }
    return new double[][] {x.toArray(), y.toArray()};
  }

  public static Figure of(Diagram diagram) {
    int[] nodes = diagram.shown();
    return longest(
        diagram.model(),
        "equilibria of",
        nodes.length,
        IntStream.of(Text.top(nodes.length, MAX_PANELS, k -> top(diagram, nodes[k])))
            .mapToObj(k -> branches(diagram, nodes[k]))
            .toList());
  }

  private static Figure longest(Model model, String what, int queues, List<Panel> panels) {
    String some = panels.size() < queues ? " (the " + panels.size() + " longest)" : "";
    return new Figure(model.name(), what + " the fluid model" + some, panels);
  }

  private static Panel branches(Diagram diagram, int node) {
    ChartAxis x = ChartAxis.between(diagram.parameter(), diagram.low(), diagram.high());
    ChartAxis y =
        ChartAxis.between(
            node < diagram.model().size() ? "length" : "value",
            heights(stops(diagram), node).reduce(0, Math::min),
            top(diagram, node));
    List<Layer> layers = new ArrayList<>();
    for (List<Diagram.Stop> branch : diagram.branches()) {
      List<Diagram.Stop> stops = spaced(branch, node, x.high() - x.low(), y.high() - y.low());
      for (boolean stable : new boolean[] {true, false}) {
        layers.add(
            Layer.of(
                stable ? "stable" : "unstable",
                stable ? Colour.BLUE.line() : Colour.RED.dashed(),
                stops.stream().mapToDouble(Diagram.Stop::value).toArray(),
                stops.stream()
                    .map(Diagram.Stop::equilibrium)
                    .mapToDouble(rest -> rest.stable() == stable ? rest.state()[node] : Double.NaN)
                    .toArray()));
      }
    }
    for (Diagram.Point point : diagram.points()) {
      String name = point.kind().word();
      double at = point.value();
      layers.add(
          switch (point.kind()) {
            case SATURATION -> Layer.vertical(name, Colour.INK.dotted(), at, y.low(), y.high());
            case HOPF -> Layer.mark("Hopf point", Colour.GREEN, at, point.state()[node]);
            case FOLD -> Layer.mark(name, Colour.WINE, at, point.state()[node]);
            default -> Layer.mark(name, Colour.ORANGE, at, point.state()[node]);
          });
    }
    return new Panel(diagram.model().node(node), "", x, y, layers);
  }

  private static DoubleStream heights(Stream<Diagram.Stop> stops, int node) {
    return stops.mapToDouble(stop -> stop.equilibrium().state()[node]).filter(Double::isFinite);
  }

  private static Stream<Diagram.Stop> stops(Diagram diagram) {
    return diagram.branches().stream().flatMap(List::stream);
  }

  /** A branch that saturates would flatten the rest, so its last stretch is cut off. */
  private static double top(Diagram diagram, int node) {
    double near = 0.03 * (diagram.high() - diagram.low());
    double[] saturations =
        diagram.points().stream()
            .filter(point -> point.endless().contains(node))
            .mapToDouble(Diagram.Point::value)
            .toArray();
    Predicate<Diagram.Stop> clear =
        stop -> DoubleStream.of(saturations).noneMatch(at -> Math.abs(at - stop.value()) < near);
    double top = heights(stops(diagram).filter(clear), node).max().orElse(1);
    return top > 0 ? 1.08 * top : 1;
  }

  /**
   * XChart begins the dashes anew at each point, so those of an unstable stretch are kept apart.
   */
  private static List<Diagram.Stop> spaced(
      List<Diagram.Stop> branch, int node, double width, double height) {
    List<Diagram.Stop> kept = new ArrayList<>();
    for (int k = 0; k < branch.size(); k++) {
      Diagram.Stop stop = branch.get(k);
      Diagram.Stop last = kept.isEmpty() ? stop : kept.get(kept.size() - 1);
      if (k == 0
          || k == branch.size() - 1
          || branch.subList(k - 1, k + 2).stream().anyMatch(near -> near.equilibrium().stable())
          || !(Math.hypot(
                  (stop.value() - last.value()) / width,
                  (stop.equilibrium().state()[node] - last.equilibrium().state()[node]) / height)
              < DASH)) {
        kept.add(stop);
      }
    }
    return kept;
  }

  public static Figure of(BoundsSearch.Found found) {
    int queues = found.reported().length;
    List<Panel> panels =
        IntStream.of(Text.top(queues, MAX_PANELS, k -> found.reached().peak()[k]))
            .mapToObj(k -> bounds(found, k))
            .toList();
    return longest(found.model(), "bounds on", queues, Panel.onOneScale(panels));
  }

  private static Panel bounds(BoundsSearch.Found found, int k) {
    double[] times = found.times();
    double sure = found.sure().peak()[k];
    double cap = 3 * Math.max(1, found.reached().peak()[k]);
    double[] upper = DoubleStream.of(found.sure().upper()[k]).map(v -> Math.min(v, cap)).toArray();
    String reached = "the least and most that were reached";
    return new Panel(
        found.model().node(found.reported()[k]),
        Double.isFinite(sure) ? "at most " + Text.roundedUp(sure) : "no bound",
        ChartAxis.time(found.model(), times[times.length - 1]),
        ChartAxis.fromZero("length"),
        List.of(
            Layer.band(
                "sure to hold every fluid solution",
                Colour.BLUE.fill(0.24),
                times,
                found.sure().lower()[k],
                upper),
            Layer.of(reached, Colour.BLUE.line(), times, found.reached().lower()[k]),
            Layer.of(reached, Colour.BLUE.line(), times, found.reached().upper()[k])));
  }
}
