package org.sluice;

import java.awt.image.BufferedImage;
import org.sluice.internal.report.BoundsReport;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.study.bounds.BoundsSearch;

/** Curves that enclose the fluid model's solution for every value of some uncertain parameters. */
public final class Bounds extends Result {
  private final BoundsReport report;
  private final BoundsSearch.Found found;
  private final Places places;

  Bounds(Claim claim, BoundsReport report) {
    super(claim, report);
    this.report = report;
    found = report.found();
    places = new Places(found.model(), found.reported());
  }

  /** Returns the output times. */
  public double[] times() {
    return found.times().clone();
  }

  /** Returns the curve that no run goes below. */
  public double[] lower(String queue) {
    return found.sure().lower()[places.of(queue)].clone();
  }

  /** Returns the curve that no run goes above. */
  public double[] upper(String queue) {
    return found.sure().upper()[places.of(queue)].clone();
  }

  /** Returns a length that no run passes, between the output times too. */
  public double peakAtMost(String queue) {
    return found.sure().peak()[places.of(queue)];
  }

  /** Returns the highest peak that a run within the ranges reached. */
  public double peakFound(String queue) {
    return found.reached().peak()[places.of(queue)];
  }

  /** Returns whether those two are within 5% for every queue. */
  public boolean tight() {
    return found.tight();
  }

  /** Draws the bounds. */
  public BufferedImage chart() {
    return report.figure().image();
  }
}
