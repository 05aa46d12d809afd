package org.sluice;

import java.awt.image.BufferedImage;
import java.util.OptionalDouble;
import org.sluice.internal.learn.Predicted;
import org.sluice.internal.report.LearningReport;
import org.sluice.internal.report.data.Claim;

/** What a trained network predicts for some rows. */
public final class Predictions extends Result {
  private final LearningReport report;
  private final Network network;

  Predictions(Claim claim, LearningReport report, Network network) {
    super(claim, report);
    this.report = report;
    this.network = network;
  }

  /** Returns the trained network, which is an ordinary model. */
  public Network network() {
    return network;
  }

  /** Returns one output for every row. */
  public double[] column(String output) {
    return Predicted.column(
        report.result().predicted(), indexOf(output, report.result().outputs(), "output"));
  }

  /** Returns the mean relative error on the rows not trained on, where their outputs are known. */
  public OptionalDouble relativeError() {
    return optional(report.result().relativeError(Predicted.Part.TEST));
  }

  /** Draws the largest outputs beside their true values. */
  public BufferedImage chart() {
    return report.figure().image();
  }
}
