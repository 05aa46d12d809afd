package org.sluice.internal.report.text;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import org.sluice.internal.model.Fidelity;
import org.sluice.internal.model.Model;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.util.Words;

/** Says how far an answer can be trusted. */
public final class AccuracyWording {
  /** An answer with a wider bound is called rough, and that is said before the answer. */
  private static final double ROUGH = 0.1;

  private AccuracyWording() {}

  public static boolean doubtful(Accuracy accuracy) {
    return !accuracy.within(ROUGH);
  }

  /** A bound, rounded up. */
  public static String bound(double error) {
    return error >= 10
        ? Words.number(error, 2) + " times"
        : Words.number(percent(error), 2) + "% of";
  }

  private static double percent(double error) {
    return new BigDecimal(100 * error).round(new MathContext(2, RoundingMode.UP)).doubleValue();
  }

  /** A bound on lengths, whose scale is max(1, peak). {@code small}: a peak may be under 1. */
  static String ofPeaks(double error, boolean small) {
    return bound(error)
        + " each queue's peak"
        + (small
            ? ", or " + Words.number(percent(error) / 100, 2) + " customers if that is more"
            : "");
  }

  static boolean anySmall(Analysis analysis) {
    return Arrays.stream(analysis.measures().peak()).anyMatch(peak -> peak < 1);
  }

  /** The accuracy of a run's leading answer, in a sentence. */
  public static String of(Analysis analysis) {
    Solution best = analysis.best();
    String runs =
        analysis
            .by(MethodId.SIMULATION)
            .map(
                solution ->
                    Text.count(
                        requireNonNull(solution.trajectory().runs()).count(), "simulated run"))
            .orElse("simulation");
    String source =
        best.method() == MethodId.SIMULATION
            ? "the mean of " + runs
            : best.method().word() + ", checked against " + runs;
    boolean small = anySmall(analysis);
    return (translated(analysis.model(), sentence(best.accuracy(), best.method(), small, source))
            + " "
            + WaitWording.of(analysis).map(WaitWording::accuracy).orElse(""))
        .strip();
  }

  /** The accuracy of a study, of which {@code checked} runs were checked. */
  public static String ofStudy(
      Model model, Request.Detail detail, Accuracy accuracy, MethodId method, int checked) {
    String against = accuracy.basis() == Accuracy.Ground.EXACT ? "an exact method" : "simulation";
    boolean compared = method != MethodId.SIMULATION && checked > 0;
    return translated(
            model,
            sentence(
                accuracy,
                method,
                /* small= */ true,
                method.word()
                    + (compared
                        ? ", checked against " + against + " at " + Text.count(checked, "point")
                        : "")))
        .replace(
            "mean lengths",
            detail == Request.Detail.WAITS ? "mean lengths and waits" : "mean lengths");
  }

  private static String translated(Model model, String sentence) {
    return model.fidelity() == Fidelity.EXACT
        ? sentence
        : "Approximate: the model was changed in translation, as the warnings say, and the error of"
            + " that is not measured.";
  }

  private static String sentence(Accuracy accuracy, MethodId method, boolean small, String source) {
    if (!accuracy.checked()) {
      return method == MethodId.SIMULATION
          ? "Unchecked: these are too few runs to measure their noise."
          : "Unchecked: this is "
              + method.word()
              + ", an approximation that was not compared with simulation and may be far off.";
    }
    if (accuracy.basis() == Accuracy.Ground.EXACT
        && !method.meansOnly()
        && accuracy.within(Accuracy.exact(Tolerance.DEFAULT).error())) {
      return "Exact: the mean lengths have no error beyond the solver's tolerance (method: "
          + method.word()
          + ").";
    }
    if (accuracy.error() >= 1 && method == MethodId.SIMULATION) {
      return "Rough: the runs are too few, or too unlike each other, to bound the mean lengths ("
          + source
          + ").";
    }
    String confidence = accuracy.basis() == Accuracy.Ground.SIMULATION ? "95% confidence; " : "";
    return (doubtful(accuracy)
            ? "Rough: the mean lengths may be off by "
            : "Error: the mean lengths are within ")
        + ofPeaks(accuracy.error(), small)
        + " ("
        + confidence
        + source
        + ").";
  }

  /** The finding and its accuracy, with any doubt first. */
  public static String lead(Accuracy accuracy, String accuracyLine, String finding) {
    return doubtful(accuracy)
        ? Text.wrap(accuracyLine) + finding
        : finding + Text.wrap(accuracyLine);
  }
}
