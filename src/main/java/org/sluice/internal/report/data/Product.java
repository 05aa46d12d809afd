package org.sluice.internal.report.data;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Each command's files. Their names must be known before the work, to refuse it in time. */
public enum Product {
  RUN(
      "trajectory.csv trajectory.png trajectory.svg report.html intervals.csv intervals.xlsx"
          + " journeys.csv clients.csv variables.csv"),
  STAFF("staffing.csv staffing.xlsx staffing.png staffing.svg roster.csv"),
  STEADY(""),
  STRUCTURE("structure.svg structure.dot jacobian.png jacobian.svg"),
  COMPARE("compare.png compare.svg report.html"),
  BOUNDS("bounds.png bounds.svg"),
  PHASE("phase.png phase.svg"),
  BIFURCATION("bifurcation.png bifurcation.svg"),
  EQUATIONS("equations.txt equations.tex equations.py"),
  CHECK(""),
  SWEEP("sweep.csv sweep.png sweep.svg"),
  THRESHOLD(""),
  SENSITIVITY("sensitivity.png sensitivity.svg"),
  FIT("fit.png fit.svg fitted.yaml"),
  OPTIMISE("optimise.png optimise.svg optimised.yaml"),
  LEARN("model.yaml predictions.csv predictions.png predictions.svg"),

  /** Apart from LEARN, so that predicting never makes a trained model stale. */
  PREDICT("predictions.csv predictions.png predictions.svg");

  public static final String SUMMARY = "summary.json";

  private final String names;

  Product(String names) {
    this.names = names;
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Every file that the command may write. */
  public List<String> names() {
    return Stream.of((SUMMARY + " " + names).strip().split(" ", -1)).toList();
  }
}
