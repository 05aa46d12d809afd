package org.sluice.internal.report.text;

import static java.util.Objects.requireNonNull;

import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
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

  private static final String LENGTHS = "the mean lengths";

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
    String source = source(analysis);
    String lengths =
        sentence(
            analysis.model(),
            analysis.accuracy(),
            method,
            error -> ofPeaks(error, anySmall(analysis)),
            LENGTHS,
            source);
    return (lengths + " " + WaitWording.of(analysis).map(WaitWording::accuracy).orElse("")).strip();
  }

  private static String source(Analysis analysis) {
    MethodId method = analysis.best().method();
    String runs = analysis.by(MethodId.SIMULATION).map(AccuracyWording::runs).orElse("simulation");
    return (method == MethodId.SIMULATION ? "the mean of " : method.word() + ", checked against ")
        + runs;
  }

  /** The accuracy of the steady figures that a long run measured. */
  static String ofSteady(Analysis run, Accuracy accuracy, boolean exactMeans) {
    DoubleFunction<String> bound = error -> bound(error) + " their size";
    return sentence(
        run.model(),
        accuracy,
        run.best().method(),
        bound,
        exactMeans ? "the waits" : "the means and waits",
        source(run));
  }

  private static DoubleFunction<String> ofStudy(boolean measures) {
    return error ->
        ofPeaks(error, /* small= */ true)
            + (measures ? ", and the further measures within " + bound(error) + " their size" : "");
  }

  /**
   * The accuracy of a study that made all its runs by the chosen method, and has further {@code
   * measures} or not.
   */
  public static String ofStudy(
      Model model, boolean measures, Accuracy accuracy, MethodChoice choice) {
    String source = choice.method().word();
    if (choice.method() != MethodId.SIMULATION && choice.checked() > 0) {
      String other =
          choice.accuracy().basis() == Accuracy.Ground.EXACT ? "an exact method" : "simulation";
      source +=
          ", checked against %s at %s".formatted(other, Text.count(choice.checked(), "point"));
    }
    if (accuracy.basis() == Accuracy.Ground.ESTIMATE && choice.checked() > 1) {
      return "Estimate: %s are within about %s (%s). The other points were not checked."
          .formatted(LENGTHS, ofStudy(measures).apply(accuracy.error()), source);
    }
    return sentence(model, accuracy, choice.method(), ofStudy(measures), LENGTHS, source);
  }

  /** The accuracy of the worst row of a sweep whose points each chose among these methods. */
  public static String ofRows(
      Model model, boolean measures, Accuracy accuracy, Set<String> methods) {
    String by =
        "Each point chose and checked its own method: "
            + Words.list(List.copyOf(methods), MethodId.values().length)
            + ". ";
    if (model.fidelity() != Fidelity.EXACT || methods.isEmpty()) {
      return methods.isEmpty() ? "No point could be solved." : TRANSLATED;
    }
    if (!accuracy.checked()) {
      return by + "A row with no error is unchecked, and may be far off.";
    }
    if (accuracy.within(Accuracy.exact(Tolerance.DEFAULT).error())) {
      return by + "Every row is exact.";
    }
    String basis =
        accuracy.basis() == Accuracy.Ground.ESTIMATE
            ? " Some errors are estimates, since runs are too costly there."
            : "";
    return by
        + "In the worst row %s are within %s.%s A row's error covers a time or an overshoot only if --measures names it."
            .formatted(LENGTHS, ofStudy(measures).apply(accuracy.error()), basis);
  }

  private static String sentence(
      Model model,
      Accuracy accuracy,
      MethodId method,
      DoubleFunction<String> bounds,
      String subject,
      String source) {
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
      return "Exact: %s have no error beyond the solver's tolerance (method: %s)."
          .formatted(subject, method.word());
    }
    if (accuracy.basis() == Accuracy.Ground.ESTIMATE) {
      return "Estimate: %s are within about %s (%s). Runs are too costly to confirm that, so it is judged from equations of different order."
          .formatted(subject, bounds.apply(accuracy.error()), method.word());
    }
    if (accuracy.error() >= 1 && method == MethodId.SIMULATION) {
      return "Rough: the runs are too few, or too unlike each other, to bound %s (%s)."
          .formatted(subject, source);
    }
    String confidence = accuracy.basis() == Accuracy.Ground.SIMULATION ? "95% confidence; " : "";
    String bound = "%s (%s%s).".formatted(bounds.apply(accuracy.error()), confidence, source);
    return doubtful(accuracy)
        ? "Rough: " + subject + " may be off by " + bound
        : "Error: " + subject + " are within " + bound;
  }

  /** A finding of this run and the run's accuracy, with any doubt first. */
  public static String lead(Analysis analysis, String finding) {
    String accuracy = Text.wrap(of(analysis));
    return doubtful(analysis.best().overall().about(analysis.model()))
        ? accuracy + finding
        : finding + accuracy;
  }

  /** Of a search by one method, which a checked run by another corrected. */
  public static String ofCorrected(MethodId method, MethodId corrector, Accuracy accuracy) {
    String by =
        "The search was by %s, corrected by its difference from %s"
            .formatted(method.word(), corrector.word());
    return by
        + (accuracy.basis() == Accuracy.Ground.EXACT
            ? "."
            : ", which is within " + bound(accuracy.error()) + " each series' size.");
  }
}
