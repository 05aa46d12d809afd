package org.sluice;

import java.awt.image.BufferedImage;
import java.util.List;
import org.sluice.internal.report.PhaseReport;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.study.dynamics.FixedPoint;

/** The fluid model's flow in the plane of two queues or variables. */
public final class PhasePortrait extends Result {
  private final PhaseReport report;

  PhasePortrait(Claim claim, PhaseReport report) {
    super(claim, report);
    this.report = report;
  }

  /**
   * Returns a queue's or a variable's value at each equilibrium, in rising order of the first axis.
   */
  public double[] equilibria(String name) {
    int node = node(report.portrait().model(), name);
    return report.portrait().equilibria().stream().mapToDouble(own -> own.state()[node]).toArray();
  }

  /** Returns whether each equilibrium is stable. */
  public List<Boolean> stable() {
    return report.portrait().equilibria().stream().map(FixedPoint::stable).toList();
  }

  /** Draws the portrait. */
  public BufferedImage chart() {
    return report.figure().image();
  }

  /** Returns the period of each cycle that was found. */
  public double[] periods() {
    return report.portrait().cycles().stream().mapToDouble(own -> own.cycle().period()).toArray();
  }
}
