package org.sluice.internal.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.report.text.BifurcationText;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.report.text.Units;
import org.sluice.internal.study.bounds.BoundsSearch;
import org.sluice.internal.study.dynamics.FixedPoint;
import org.sluice.internal.study.dynamics.Portrait;
import org.sluice.internal.util.Doubles;

/** The charts of a phase portrait and of guaranteed bounds. */
public final class DynamicsCharts {
  private static final int MAX_PANELS = 6;

  /**
   * An arrow's length as a fraction of the height, and how much wider than high the plane is drawn.
   */
  private static final double ARROW = 0.032;

  private static final double ASPECT = 2.5;

  private DynamicsCharts() {}

  public static Figure of(Portrait portrait) {
    int[] axes = portrait.axes();
    List<String> names = IntStream.of(axes).mapToObj(portrait.model()::node).toList();
    List<Layer> layers = new ArrayList<>();
    Portrait.Field field = portrait.field();
    if (field != null) {
      layers.add(path("flow", Colour.GREY.thin(0.42), arrows(portrait.ranges(), field)));
    }
    portrait.paths().forEach(path -> layers.add(path("paths", Colour.BLUE.thin(0.5), path)));
    for (int axis = 0; field != null && axis < 2; axis++) {
      Pen pen = (axis == 0 ? Colour.ORANGE : Colour.GREEN).line();
      layers.add(path("nullcline of " + names.get(axis), pen, field.nullclines().get(axis)));
    }
    if (field != null && field.border() != null) {
      layers.add(path("border between outcomes", Colour.WINE.line(), field.border()));
    }
    layers.add(path("from the initial state", Colour.BLUE.line(), portrait.own()));
    portrait.cycles().forEach(own -> layers.add(path("cycle", Colour.INK.line(), own.curve())));
    for (FixedPoint rest : portrait.equilibria()) {
      layers.add(
          Layer.mark(
              rest.stable() ? "stable" : "unstable",
              rest.stable() ? Colour.INK : Colour.RED,
              rest.state()[axes[0]],
              rest.state()[axes[1]]));
    }
    double[][] ranges = portrait.ranges();
    String earlier =
        portrait.delay() > 0
            ? ", " + Units.of(portrait.model()).span(portrait.delay()) + " earlier"
            : "";
    Panel plane =
        new Panel(
            portrait.others().length == 0
                ? ""
                : field == null
                    ? "Paths are projected"
                    : "Paths are projected; arrows and lines have the others at "
                        + (portrait.equilibria().isEmpty()
                            ? "their initial values"
                            : "equilibrium"),
            "",
            ChartAxis.between(names.get(0), ranges[0][0], ranges[0][1]),
            ChartAxis.between(names.get(1) + earlier, ranges[1][0], ranges[1][1]),
            layers);
    return new Figure(
        portrait.model().name(),
        "phase portrait of " + BifurcationText.equations(portrait.method()),
        List.of(plane));
  }

  private static Layer path(String name, Pen pen, double[][] points) {
    return Layer.of(name, pen, points[0], points[1]);
  }

  /** Arrows of one length on the page, as one broken line. */
  private static double[][] arrows(double[][] ranges, Portrait.Field field) {
    double across = (ranges[0][1] - ranges[0][0]) / ASPECT;
    double up = ranges[1][1] - ranges[1][0];
    Doubles x = new Doubles();
    Doubles y = new Doubles();
    for (double[] arrow : field.arrows()) {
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

  public static Figure of(BoundsSearch.Found found) {
    int queues = found.reported().length;
    List<Panel> panels =
        IntStream.of(Text.top(queues, MAX_PANELS, k -> found.reached().peak()[k]))
            .mapToObj(k -> bounds(found, k))
            .toList();
    String some = panels.size() < queues ? " (the " + panels.size() + " longest)" : "";
    return new Figure(
        found.model().name(), "bounds on the fluid model" + some, Panel.onOneScale(panels));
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
