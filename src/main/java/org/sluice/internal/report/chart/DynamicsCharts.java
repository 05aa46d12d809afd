package org.sluice.internal.report.chart;

import java.awt.Color;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.study.bounds.BoundsSearch;
import org.sluice.internal.study.dynamics.Diagram;
import org.sluice.internal.study.dynamics.Portrait;
import org.sluice.internal.study.dynamics.Rest;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/** The charts of a phase portrait, a bifurcation diagram and guaranteed bounds. */
public final class DynamicsCharts {
  private static final int MAX_PANELS = 6;

  /**
   * An arrow's length as a share of the height, and how much wider than high the plane is drawn.
   */
  private static final double ARROW = 0.032;

  private static final double ASPECT = 2.5;

  private static final double DASH = 0.04;

  private DynamicsCharts() {}

  public static Figure of(Portrait portrait) {
    Model model = portrait.model();
    String a = model.node(portrait.axes()[0]);
    String b = model.node(portrait.axes()[1]);
    Figure figure =
        new Figure(Words.shorten(model.name(), 60) + ": phase portrait of the fluid model", 1);
    Plot plot =
        figure.plot(
            portrait.others().length == 0
                ? ""
                : "Paths are projected; arrows and lines have the others "
                    + (portrait.sliceAtRest() ? "at rest" : "at their initial values"),
            a,
            b);
    double[][] arrows = arrows(portrait);
    plot.draw("flow", new Pen(new Color(0xb8b8b8), Pen.Style.THIN), arrows[0], arrows[1]);
    portrait
        .paths()
        .forEach(
            path ->
                plot.draw(
                    "paths",
                    new Pen(Pen.faint(Pen.colour(0), 130), Pen.Style.THIN),
                    path[0],
                    path[1]));
    for (int axis = 0; axis < 2; axis++) {
      if (portrait.nullclines().get(axis)[0].length == 0) {
        continue;
      }
      plot.draw(
          Words.shorten(axis == 0 ? a : b, 16) + " stands still",
          new Pen(Pen.colour(axis == 0 ? 4 : 2), Pen.Style.LINE),
          portrait.nullclines().get(axis)[0],
          portrait.nullclines().get(axis)[1]);
    }
    double[][] border = portrait.border();
    if (border != null) {
      plot.draw(
          "border between outcomes", new Pen(Pen.colour(7), Pen.Style.LINE), border[0], border[1]);
    }
    plot.draw(
        "from the initial state",
        new Pen(Pen.colour(0), Pen.Style.LINE),
        portrait.own()[0],
        portrait.own()[1]);
    for (Rest rest : portrait.equilibria()) {
      plot.draw(
          rest.stable() ? "stable" : "unstable",
          new Pen(rest.stable() ? Pen.INK : Pen.colour(1), Pen.Style.DOTS),
          new double[] {rest.state()[portrait.axes()[0]]},
          new double[] {rest.state()[portrait.axes()[1]]});
    }
    plot.frame(portrait.ranges()[0], portrait.ranges()[1]);
    return figure;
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
    int[] shown =
        IntStream.of(
                Text.top(diagram.shown().length, MAX_PANELS, k -> top(diagram, diagram.shown()[k])))
            .map(k -> diagram.shown()[k])
            .toArray();
    Figure figure =
        new Figure(
            Words.shorten(diagram.model().name(), 50)
                + ": equilibria of the fluid model"
                + (shown.length < diagram.shown().length
                    ? " (the " + shown.length + " longest)"
                    : ""),
            Figure.columnsFor(shown.length));
    for (int node : shown) {
      Plot plot =
          figure.plot(
              diagram.model().node(node),
              diagram.parameter(),
              node < diagram.model().size() ? "length" : "value");
      double[] range = {
        Math.min(
            0,
            stops(diagram)
                .mapToDouble(stop -> stop.rest().state()[node])
                .filter(Double::isFinite)
                .min()
                .orElse(0)),
        top(diagram, node)
      };
      diagram
          .branches()
          .forEach(
              branch ->
                  branch(
                      plot,
                      spaced(branch, node, diagram.high() - diagram.low(), range[1] - range[0]),
                      node));
      for (Diagram.Point point : diagram.points()) {
        boolean line = point.kind() == Diagram.Kind.SATURATION;
        plot.draw(
            point.kind() == Diagram.Kind.HOPF ? "Hopf point" : point.kind().word(),
            new Pen(
                line
                    ? Pen.INK
                    : Pen.colour(
                        point.kind() == Diagram.Kind.HOPF
                            ? 2
                            : point.kind() == Diagram.Kind.FOLD ? 7 : 4),
                line ? Pen.Style.DOTTED : Pen.Style.DOTS),
            new double[] {point.value(), point.value()},
            line ? range : new double[] {point.state()[node], point.state()[node]});
      }
      plot.frame(new double[] {diagram.low(), diagram.high()}, range);
    }
    return figure;
  }

  private static Stream<Diagram.Stop> stops(Diagram diagram) {
    return diagram.branches().stream().flatMap(List::stream);
  }

  /** A branch that saturates would flatten the rest, so its last stretch is cut off. */
  private static double top(Diagram diagram, int node) {
    double near = 0.03 * (diagram.high() - diagram.low());
    double top =
        stops(diagram)
            .filter(
                stop ->
                    diagram.points().stream()
                        .noneMatch(
                            point ->
                                point.endless().contains(node)
                                    && Math.abs(point.value() - stop.value()) < near))
            .mapToDouble(stop -> stop.rest().state()[node])
            .filter(Double::isFinite)
            .max()
            .orElse(1);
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
          || branch.subList(k - 1, k + 2).stream().anyMatch(near -> near.rest().stable())
          || !(Math.hypot(
                  (stop.value() - last.value()) / width,
                  (stop.rest().state()[node] - last.rest().state()[node]) / height)
              < DASH)) {
        kept.add(stop);
      }
    }
    return kept;
  }

  private static void branch(Plot plot, List<Diagram.Stop> branch, int node) {
    for (boolean stable : new boolean[] {true, false}) {
      plot.draw(
          stable ? "stable" : "unstable",
          new Pen(Pen.colour(stable ? 0 : 1), stable ? Pen.Style.LINE : Pen.Style.DASHED),
          branch.stream().mapToDouble(Diagram.Stop::value).toArray(),
          branch.stream()
              .mapToDouble(
                  stop -> stop.rest().stable() == stable ? stop.rest().state()[node] : Double.NaN)
              .toArray());
    }
  }

  public static Figure of(BoundsSearch.Found found) {
    int[] shown = Text.top(found.reported().length, MAX_PANELS, k -> found.reached().peak()[k]);
    Figure figure =
        new Figure(
            Words.shorten(found.model().name(), 50)
                + ": bounds on the fluid model"
                + (shown.length < found.reported().length
                    ? " (the " + shown.length + " longest)"
                    : ""),
            Figure.columnsFor(shown.length));
    List<Plot> plots = new ArrayList<>();
    for (int k : shown) {
      double sure = found.sure().peak()[k];
      Plot plot =
          figure.plot(
              Words.shorten(found.model().node(found.reported()[k]), 16)
                  + (Double.isFinite(sure) ? ": at most " + Text.roundedUp(sure) : ": no bound"),
              new TimeAxis(found.model(), found.times()[found.times().length - 1]),
              "length");
      plot.band(
          "sure to hold every fluid solution",
          Pen.faint(Pen.colour(0), 60),
          found.times(),
          found.sure().lower()[k],
          DoubleStream.of(found.sure().upper()[k])
              .map(value -> Math.min(value, 3 * Math.max(1, found.reached().peak()[k])))
              .toArray());
      Stream.of(found.reached().lower()[k], found.reached().upper()[k])
          .forEach(
              curve ->
                  plot.draw(
                      "the least and most that were reached",
                      new Pen(Pen.colour(0), Pen.Style.LINE),
                      found.times(),
                      curve));
      plot.fromZero();
      plots.add(plot);
    }
    Plot.shareScale(plots);
    return figure;
  }
}
