package org.sluice.internal.report.text;

import static org.sluice.internal.report.text.Headline.number;

import org.sluice.internal.observe.Measures;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Words;

/** How the fluid answer fares beside a better one. */
record FluidWording(Analysis analysis, Solution fluid) {

  private static final double NEAR = 0.03;

  /** The peaks illustrate an error only if they differ by this fraction of it. */
  private static final double TELLING = 0.75;

  /**
   * An error counts against the fluid only as far as it exceeds the error of what it is compared
   * with.
   */
  String verdict() {
    if (!analysis.accuracy().checked()) {
      return "";
    }
    if (fluid.accuracy().within(NEAR)) {
      String bound =
          AccuracyWording.ofPeaks(fluid.accuracy().error(), AccuracyWording.anySmall(analysis));
      return "The fluid answer is good here too: within " + bound + ".";
    }
    int k = Text.argmax(analysis.size(), queue -> analysis.distance(fluid, queue));
    double distance =
        fluid.accuracy().within(analysis.distance(fluid, k))
            ? fluid.accuracy().error()
            : analysis.distance(fluid, k);
    double sure = distance - analysis.accuracy().error();
    if (!(sure > NEAR)) {
      return "The fluid answer differs from this by up to " + error(k, distance) + ".";
    }
    return "The fluid answer is off by %s: %s.".formatted(error(k, distance), instance(k, distance))
        + (washedOut(k) ? " Single runs drift out of step, so their mean hides the cycle." : "");
  }

  /** Where the peak is under one customer, a distance is a number of customers. */
  private String error(int k, double distance) {
    if (analysis.measures().peak()[k] < 1) {
      return Words.number(distance, 2) + " customers at " + analysis.name(k);
    }
    return (distance > 2 ? Words.number(distance, 2) + " times" : Words.percent(distance) + " of")
        + " the peak of "
        + analysis.name(k);
  }

  /** The peaks if they show the error, and else the lengths where it is largest. */
  private String instance(int k, double distance) {
    double peak = fluid.trajectory().measures().peak()[k];
    double truth = analysis.measures().peak()[k];
    if (Math.abs(peak - truth) >= TELLING * distance * Math.max(1, truth)) {
      return "it peaks at " + number(peak) + ", not " + number(truth);
    }
    var rough = fluid.trajectory().means();
    var best = analysis.best().trajectory().means();
    double[] times = analysis.problem().times();
    int t = Text.argmax(times.length, at -> Math.abs(rough.get(at, k) - best.get(at, k)));
    String moment = Units.of(analysis.model()).moment(times[t]);
    return "at %s it has %s there, not %s"
        .formatted(moment, number(rough.get(t, k)), number(best.get(t, k)));
  }

  private boolean washedOut(int k) {
    Problem problem = analysis.problem();
    Measures.Cycle cycle = analysis.measures().cycles()[k];
    boolean measured =
        cycle != null && analysis.fate(k) == Analysis.Fate.CYCLE && !cycle.driven(problem);
    boolean expected =
        analysis.longRun() != null
            && !problem.longRun().repeats()
            && analysis.longRun().steady().oscillations(problem.reported()[k]);
    return (measured || expected)
        && !analysis.best().method().meansOnly()
        && problem.compiled().remembers();
  }
}
