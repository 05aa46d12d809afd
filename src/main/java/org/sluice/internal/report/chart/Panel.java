package org.sluice.internal.report.chart;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * One pair of axes, and what is drawn between them.
 *
 * @param subject what the panel is about, such as a queue; a heading that is too long loses the end
 *     of this first
 * @param caption what the heading says of the subject, or empty
 * @param layers from back to front; those with no values are dropped
 */
public record Panel(
    String subject,
    String caption,
    ChartAxis x,
    ChartAxis y,
    List<Layer> layers,
    @Nullable HeatMap map) {

  /** A level that is this many times the curves' height would flatten them, and is not drawn. */
  static final double FARTHEST_LEVEL = 20;

  /** A panel that is lower than others by this factor keeps a scale of its own. */
  private static final double FLATTENED = 6;

  public Panel {
    layers =
        layers.stream()
            .filter(layer -> DoubleStream.of(layer.y()).anyMatch(Double::isFinite))
            .toList();
  }

  Panel(String subject, String caption, ChartAxis x, ChartAxis y, List<Layer> layers) {
    this(subject, caption, x, y, layers, null);
  }

  List<Layer> legend() {
    return map == null || map.barred() ? layers : HeatMap.ANSWERS;
  }

  boolean isEmpty() {
    return layers.isEmpty() && map == null;
  }

  /** This panel as a picture shows it: with both axes fixed, and no level beyond them. */
  Panel fitted() {
    double height =
        layers.stream()
            .filter(layer -> !layer.isLevel())
            .flatMapToDouble(Layer::heights)
            .reduce(1, Math::max);
    ChartAxis up =
        y.holding(
            layers.stream()
                .filter(layer -> !layer.isLevel() || layer.y()[0] < FARTHEST_LEVEL * height)
                .flatMapToDouble(Layer::heights));
    ChartAxis across =
        x.holding(layers.stream().flatMapToDouble(layer -> DoubleStream.of(layer.x())));
    List<Layer> shown =
        layers.stream().filter(layer -> !layer.isLevel() || layer.y()[0] <= up.high()).toList();
    return new Panel(subject, caption, across, up, shown, map);
  }

  /** The top of the y axis. */
  double top() {
    return fitted().y.high();
  }

  Panel withTop(double top) {
    ChartAxis up = ChartAxis.between(y.title(), fitted().y.low(), top);
    return new Panel(subject, caption, x, up, layers, map);
  }

  /** Gives one scale to panels that are compared, but for any that it would flatten. */
  static List<Panel> onOneScale(List<Panel> panels) {
    Map<Double, Double> raised = new HashMap<>();
    double shared = Double.POSITIVE_INFINITY;
    for (double top : panels.stream().map(Panel::top).sorted(Comparator.reverseOrder()).toList()) {
      shared = top < shared / FLATTENED ? top : shared;
      raised.put(top, shared);
    }
    return panels.stream().map(own -> own.withTop(raised.getOrDefault(own.top(), 1.0))).toList();
  }
}
