package org.sluice;

import java.awt.image.BufferedImage;
import java.util.List;
import org.sluice.internal.report.BifurcationReport;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.study.dynamics.Cycle;
import org.sluice.internal.study.dynamics.Diagram;

/** The fluid model's equilibria along one parameter. */
public final class Bifurcation extends Result {
  private final BifurcationReport report;

  Bifurcation(Claim claim, BifurcationReport report) {
    super(claim, report);
    this.report = report;
  }

  /**
   * Returns the parameter's rising values at the points of one kind: fold, hopf, saturation or
   * exchange.
   */
  public double[] points(String kind) {
    Diagram.Kind wanted =
        named(kind, List.of(Diagram.Kind.values()), Diagram.Kind::word, "kind of point");
    return report.diagram().points().stream()
        .filter(point -> point.kind() == wanted)
        .mapToDouble(Diagram.Point::value)
        .toArray();
  }

  /** Draws the stable and the unstable branches. */
  public BufferedImage chart() {
    return report.figure().image();
  }

  /** Returns the periods of the cycles that exist near a value of the parameter. */
  public double[] periods(double value) {
    return Diagram.crossing(report.diagram().cycles(), value).stream()
        .mapToDouble(Cycle::period)
        .toArray();
  }

  /** Returns how far a queue or a variable swings in each of those cycles, from low to high. */
  public double[] amplitudes(String name, double value) {
    int node = node(report.diagram().model(), name);
    return Diagram.crossing(report.diagram().cycles(), value).stream()
        .mapToDouble(own -> own.amplitude(node))
        .toArray();
  }
}
