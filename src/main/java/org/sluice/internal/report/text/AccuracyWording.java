package org.sluice.internal.report.text;

import static java.util.Objects.requireNonNull;

import java.math.RoundingMode;
import java.util.Arrays;
import org.sluice.internal.model.Fidelity;
import org.sluice.internal.model.Model;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.MethodChoice;
import org.sluice.internal.plan.Solution;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.util.Words;

/** Says how far an answer can be trusted. */
public final class AccuracyWording {
  /** An answer with a wider bound is called rough, and that is said before the answer. */
  private static final double ROUGH = 0.1;

  private static final String TRANSLATED =
      "Approximate: the model was changed in translation, as the warnings say, and the error of"
          + " that is not measured.";

  private AccuracyWording() {}

  public static boolean doubtful(Accuracy accuracy) {
    return !accuracy.within(ROUGH);
  }

  /** A bound, rounded up. */
  static String bound(double error) {
    return error >= 10
        ? Words.number(error, 2) + " times"
        : Words.number(percent(error), 2) + "% of";
  }

  private static double percent(double error) {
    return Text.rounded(100 * error, 2, RoundingMode.UP);
  }

  /** A bound on lengths, whose scale is max(1, peak). {@code small}: a peak may be under 1. */
  static String ofPeaks(double error, boolean small) {
    String bound = bound(error) + " each queue's peak";
    return small
        ? "%s, or %s customers if that is more"
            .formatted(bound, Words.number(percent(error) / 100, 2))
        : bound;
  }

  static boolean anySmall(Analysis analysis) {
    return Arrays.stream(analysis.measures().peak()).anyMatch(peak -> peak < 1);
  }

  static String runs(Solution simulation) {
    return Text.count(requireNonNull(simulation.trajectory().runs()).count(), "simulated run");
  }

  /** The accuracy of a run's leading answer, in a sentence. */
  public static String of(Analysis analysis) {
    MethodId method = analysis.best().method();
    String runs = analysis.by(MethodId.SIMULATION).map(AccuracyWording::runs).orElse("simulation");
    String source =
        (method == MethodId.SIMULATION ? "the mean of " : method.word() + ", checked against ")
            + runs;
    String lengths =
        sentence(analysis.model(), analysis.accuracy(), method, anySmall(analysis), source);
    return (lengths + " " + WaitWording.of(analysis).map(WaitWording::accuracy).orElse("")).strip();
  }

  /** The accuracy of a study that made all its runs by the chosen method. */
  public static String ofStudy(Model model, boolean waits, Accuracy accuracy, MethodChoice choice) {
    String source = choice.method().word();
    if (choice.method() != MethodId.SIMULATION && choice.checked() > 0) {
      String other = accuracy.basis() == Accuracy.Ground.EXACT ? "an exact method" : "simulation";
      source +=
          ", checked against %s at %s".formatted(other, Text.count(choice.checked(), "point"));
    }
    String sentence = sentence(model, accuracy, choice.method(), /* small= */ true, source);
    return waits ? sentence.replace("mean lengths", "mean lengths and waits") : sentence;
  }

  private static String sentence(
      Model model, Accuracy accuracy, MethodId method, boolean small, String source) {
    if (model.fidelity() != Fidelity.EXACT) {
      return TRANSLATED;
    }
    if (!accuracy.checked()) {
      return method == MethodId.SIMULATION
          ? "Unchecked: these are too few runs to measure their sampling error."
          : "Unchecked: this is "
              + method.word()
              + ", an approximation that was not compared with simulation and may be far off.";
    }
    if (accuracy.basis() == Accuracy.Ground.EXACT
        && !method.meansOnly()
        && accuracy.within(Accuracy.exact(Tolerance.DEFAULT).error())) {
      return "Exact: the mean lengths have no error beyond the solver's tolerance (method: %s)."
          .formatted(method.word());
    }
    if (accuracy.basis() == Accuracy.Ground.ESTIMATE) {
      return "Estimate: the mean lengths are within about %s (%s). Runs are too costly to confirm that, so it is judged from equations of different order."
          .formatted(ofPeaks(accuracy.error(), small), method.word());
    }
    if (accuracy.error() >= 1 && method == MethodId.SIMULATION) {
      return "Rough: the runs are too few, or too unlike each other, to bound the mean lengths"
          + " (%s).".formatted(source);
    }
    String confidence = accuracy.basis() == Accuracy.Ground.SIMULATION ? "95% confidence; " : "";
    String bound = "%s (%s%s).".formatted(ofPeaks(accuracy.error(), small), confidence, source);
    return doubtful(accuracy)
        ? "Rough: the mean lengths may be off by " + bound
        : "Error: the mean lengths are within " + bound;
  }

  /** A finding of this run and the run's accuracy, with any doubt first. */
  public static String lead(Analysis analysis, String finding) {
    String accuracy = Text.wrap(of(analysis));
    return doubtful(analysis.best().overall().about(analysis.model()))
        ? accuracy + finding
        : finding + accuracy;
  }
}
