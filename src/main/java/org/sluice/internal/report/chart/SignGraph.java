package org.sluice.internal.report.chart;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    Model model = structure.model();
    out.write("digraph signs {\n");
    for (int i = 0; i < model.nodes(); i++) {
      out.write(
          "  n"
              + i
              + " [label=\""
              + Words.printable(model.node(i))
                  .replace("\\", "\\\\")
                  .replace("\"", "\\\"")
                  .replace("&", "&amp;")
              + "\"];\n");
    }
    for (Edge edge : structure.signs().edges()) {
      out.write(
          "  n"
              + edge.from()
              + " -> n"
              + edge.to()
              + " [label=\""
              + edge.sign().word()
              + (edge.delayed() ? " delayed\", style=dashed" : "\"")
              + ", color=\""
              + colour(edge.sign())
              + "\"];\n");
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
    double width = 2 * radius + 340;
    double height = (queues.length <= 2 ? 0 : 2 * radius) + 190;
    IntToDoubleFunction angle = k -> Math.PI + 2 * Math.PI * k / queues.length;
    IntFunction<double[]> at =
        k ->
            new double[] {
              width / 2 + radius * Math.cos(angle.applyAsDouble(k)),
              height / 2 - 10 + radius * Math.sin(angle.applyAsDouble(k))
            };
    StringBuilder svg =
        new StringBuilder(
            format(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %.0f %.0f\""
                    + " width=\"%1$.0f\" height=\"%2$.0f\" role=\"img\" font-family=\"sans-serif\""
                    + " font-size=\"14\" text-anchor=\"middle\">\n"
                    + "<title>Signs of the Jacobian</title><rect width=\"100%%\" height=\"100%%\""
                    + " fill=\"white\"/>\n",
                width, height));
    for (Edge edge : structure.signs().edges()) {
      int from = Arrays.binarySearch(queues, edge.from());
      int to = Arrays.binarySearch(queues, edge.to());
      if (from >= 0 && to >= 0) {
        svg.append(arrow(edge, at.apply(from), at.apply(to)));
      }
    }
    for (int k = 0; k < queues.length; k++) {
      double direction = queues.length == 1 ? Math.PI / 2 : angle.applyAsDouble(k);
      svg.append(node(model.node(queues[k]), at.apply(k), direction));
    }
    String caption =
        "Cooperative: "
            + Text.verdict(structure.cooperative().holds())
            + (queues.length < model.nodes()
                ? ". Showing " + queues.length + " of " + Words.count(model.nodes()) + " queues."
                : ".");
    return svg.append(
            format(
                "<text x=\"%.0f\" y=\"%.0f\">%s</text><text x=\"%1$.0f\" y=\"%.0f\""
                    + " font-size=\"11\" fill=\"#555\">+ raises, \u2212 lowers, \u00b1 both, ? not"
                    + " decided; dashed is delayed</text>\n"
                    + "</svg>\n",
                width / 2, height - 28, caption, height - 10))
        .toString();
  }

  /**
   * A curve that bends to its own side, so that opposite edges do not overlap; a self-edge is a
   * loop.
   */
  private static String arrow(Edge edge, double[] from, double[] to) {
    double dx = to[0] - from[0];
    double dy = to[1] - from[1];
    double bend = edge.delayed() ? 0.4 : 0.18;
    boolean loop = edge.from() == edge.to();
    double[] first =
        loop
            ? new double[] {from[0] - 45, from[1] - 70}
            : new double[] {from[0] + dx / 3 + bend * dy, from[1] + dy / 3 - bend * dx};
    double[] second =
        loop
            ? new double[] {from[0] + 45, from[1] - 70}
            : new double[] {first[0] + dx / 3, first[1] + dy / 3};
    double heading = Math.atan2(to[1] - second[1], to[0] - second[0]);
    double tipX = to[0] - (NODE + 1) * Math.cos(heading);
    double tipY = to[1] - (NODE + 1) * Math.sin(heading);
    double middleX = (from[0] + 3 * first[0] + 3 * second[0] + tipX) / 8;
    double middleY = (from[1] + 3 * first[1] + 3 * second[1] + tipY) / 8;
    return format(
            "<g stroke=\"%s\" fill=\"%1$s\"><path d=\"M%.1f %.1f C%.1f %.1f %.1f %.1f %.1f %.1f\""
                + " fill=\"none\" stroke-width=\"1.8\"%s/>",
            colour(edge.sign()),
            from[0],
            from[1],
            first[0],
            first[1],
            second[0],
            second[1],
            tipX,
            tipY,
            edge.delayed() ? " stroke-dasharray=\"5 4\"" : "")
        + format(
            "<path d=\"M0 0 L-10 4 L-10 -4 Z\" transform=\"translate(%.1f %.1f) rotate(%.1f)\"/>",
            tipX, tipY, Math.toDegrees(heading))
        + format(
            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"8\" fill=\"white\"/><text x=\"%1$.1f\" y=\"%.1f\""
                + " stroke=\"none\" font-weight=\"bold\">%s</text></g>\n",
            middleX, middleY, middleY + 5, label(edge));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  /** A queue, with its name set off in a direction. */
  private static String node(String name, double[] point, double direction) {
    double across = Math.cos(direction);
    String side = across > 0 ? "start" : "end";
    return format(
        "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%.0f\" fill=\"#222\"/><text x=\"%.1f\" y=\"%.1f\""
            + " text-anchor=\"%s\">%s</text>\n",
        point[0],
        point[1],
        NODE,
        point[0] + 16 * across,
        point[1] + 22 * Math.sin(direction) + 5,
        Math.abs(across) > 0.2 ? side : "middle",
        Text.markup(Words.shorten(name, 18)));
  }
}
