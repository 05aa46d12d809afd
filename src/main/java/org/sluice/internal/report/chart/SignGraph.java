package org.sluice.internal.report.chart;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexUtils;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.text.Text;
import org.sluice.internal.structure.Edge;
import org.sluice.internal.structure.Monotonicity;
import org.sluice.internal.structure.Sign;
import org.sluice.internal.util.Words;

/** The sign graph as DOT, whole, and as SVG, on a ring of at most 24 queues around any fault. */
public record SignGraph(Monotonicity structure) {
  private static final int MAX_DRAWN = 24;
  private static final double NODE = 9;

  private static String colour(Sign sign) {
    return switch (sign) {
      case POSITIVE -> "#0072b2";
      case NEGATIVE -> "#d55e00";
      case MIXED -> "#aa3377";
      default -> "#777777";
    };
  }

  private static String label(Edge edge) {
    return switch (edge.sign()) {
      case POSITIVE -> "+";
      case NEGATIVE -> "\u2212";
      case MIXED -> "\u00b1";
      default -> "?";
    };
  }

  public void dot(Writer out) throws IOException {
    out.write("digraph signs {\n");
    for (int i = 0; i < structure.model().nodes(); i++) {
      String name = Words.printable(structure.model().node(i));
      String quoted = name.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;");
      out.write("  n" + i + " [label=\"" + quoted + "\"];\n");
    }
    for (Edge edge : structure.signs().edges()) {
      String label = edge.sign().word() + (edge.delayed() ? " delayed\", style=dashed" : "\"");
      out.write("  n" + edge.from() + " -> n" + edge.to());
      out.write(" [label=\"" + label + ", color=\"" + colour(edge.sign()) + "\"];\n");
    }
    out.write("}\n");
  }

  private int[] drawn() {
    int[] witness = structure.cooperative().witness();
    return Stream.of(
            witness == null ? IntStream.empty() : IntStream.of(witness),
            structure.cooperative().faults().stream()
                .limit(MAX_DRAWN / 4)
                .flatMapToInt(edge -> IntStream.of(edge.from(), edge.to())),
            IntStream.range(0, Math.min(MAX_DRAWN, structure.model().nodes())))
        .flatMapToInt(queues -> queues)
        .distinct()
        .limit(MAX_DRAWN)
        .sorted()
        .toArray();
  }

  public String svg() {
    Model model = structure.model();
    int[] queues = drawn();
    double radius = queues.length == 1 ? 0 : Math.max(90, 11.0 * queues.length);
    Complex[] places = new Complex[queues.length];
    Arrays.setAll(
        places, k -> ComplexUtils.polar2Complex(radius, Math.PI + 2 * Math.PI * k / queues.length));
    StringBuilder parts = new StringBuilder();
    for (Edge edge : structure.signs().edges()) {
      int from = Arrays.binarySearch(queues, edge.from());
      int to = Arrays.binarySearch(queues, edge.to());
      if (from >= 0 && to >= 0) {
        parts.append(arrow(edge, places[from], places[to]));
      }
    }
    for (int k = 0; k < queues.length; k++) {
      parts.append(node(model.node(queues[k]), places[k]));
    }
    String caption = "Cooperative: " + Text.verdict(structure.cooperative().holds());
    if (queues.length < model.nodes()) {
      caption += ". Showing " + queues.length + " of " + Words.count(model.nodes()) + " queues";
    }
    int width = (int) (2 * radius + 400);
    int height = (int) ((queues.length <= 2 ? 0 : 2 * radius) + 190);
    return """
    <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %s %s" width="%1$s" height="%2$s" \
    role="img" font-family="sans-serif" font-size="14" text-anchor="middle">
    <title>Signs of the Jacobian</title><rect width="100%%" height="100%%" fill="white"/>
    <g transform="translate(%s %s)">
    %s</g>
    <text x="50%%" y="100%%" dy="-28">%s.</text>
    <text x="50%%" y="100%%" dy="-10" font-size="11" fill="#555">\
    + raises, \u2212 lowers, \u00b1 both, ? not decided; dashed is delayed</text>
    </svg>
    """
        .formatted(width, height, width / 2, height / 2 - 10, parts, caption);
  }

  /** A cubic that bends to its own side, so that opposite edges do not overlap, or a loop. */
  private static String arrow(Edge edge, Complex from, Complex to) {
    Complex span = to.subtract(from);
    Complex bend = new Complex(1.0 / 3, edge.delayed() ? -0.4 : -0.18);
    boolean loop = edge.from() == edge.to();
    Complex first = from.add(loop ? new Complex(-45, -70) : span.multiply(bend));
    Complex second = first.add(loop ? new Complex(90) : span.divide(3));
    double heading = to.subtract(second).getArgument();
    Complex tip = to.subtract(ComplexUtils.polar2Complex(NODE + 1, heading));
    Complex middle = first.add(second).multiply(3).add(from).add(tip).divide(8);
    return """
    <g stroke="%s" fill="%1$s">
    <path d="M%s C%s %s %s" fill="none" stroke-width="1.8" stroke-dasharray="%s"/>
    <path d="M0 0 L-10 4 L-10 -4 Z" transform="translate(%5$s) rotate(%s)"/>
    <g transform="translate(%s)"><circle r="8" fill="white"/>
    <text y="5" stroke="none" font-weight="bold">%s</text></g></g>
    """
        .formatted(
            colour(edge.sign()),
            point(from),
            point(first),
            point(second),
            point(tip),
            edge.delayed() ? "5 4" : "none",
            Math.round(Math.toDegrees(heading)),
            point(middle),
            label(edge));
  }

  /** A queue, with its name outside the ring, or below it if it is alone. */
  private static String node(String name, Complex place) {
    Complex outward = place.isZero() ? Complex.I : place.sign();
    double across = outward.getReal();
    String side = across > 0 ? "start" : "end";
    return """
    <g transform="translate(%s)"><circle r="%s" fill="#222"/>
    <text transform="translate(%s)" text-anchor="%s">%s</text></g>
    """
        .formatted(
            point(place),
            NODE,
            point(new Complex(16 * across, 22 * outward.getImaginary() + 5)),
            Math.abs(across) > 0.2 ? side : "middle",
            Text.markup(Words.shorten(name, 18)));
  }

  /** Points of the plane are complex numbers here, for their arithmetic. */
  private static String point(Complex z) {
    return String.format(Locale.ROOT, "%.1f %.1f", z.getReal(), z.getImaginary());
  }
}
