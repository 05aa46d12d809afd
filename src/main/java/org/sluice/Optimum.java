package org.sluice;

import java.awt.image.BufferedImage;
import java.util.List;
import java.util.OptionalDouble;
import org.sluice.internal.report.OptimumReport;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.optimise.Choice;
import org.sluice.internal.study.optimise.Optimisation;

/** The best values that were found for some parameters. */
public final class Optimum extends Result {
  private final OptimumReport report;
  private final Optimisation found;

  Optimum(Claim claim, OptimumReport report) {
    super(claim, report);
    this.report = report;
    found = report.found();
  }

  /** Returns whether the condition holds at these values. If not, they are the nearest miss. */
  public boolean feasible() {
    return found.best().feasible();
  }

  public double objective() {
    return found.best().objective();
  }

  /** Returns the value of a parameter, or of each step if it is a schedule. */
  public double[] values(String parameter) {
    List<String> names = found.space().choices().stream().map(Choice::name).toList();
    return found.space().of(indexOf(parameter, names, "parameter"), found.best().values());
  }

  /** Returns a measure that the objective or the condition names, as a checked run gives it. */
  public OptionalDouble measure(String name) {
    List<String> names = found.measures().stream().map(Measure::word).toList();
    return optional(found.best().measured()[indexOf(name, names, "measure")]);
  }

  /** Returns the accuracy of that run. */
  public ErrorBound accuracy() {
    return new ErrorBound(found.accuracy());
  }

  /** Returns the model with these values, as YAML. */
  public String yaml() {
    return found.yaml();
  }

  /** Draws the model at these values and at its own. */
  public BufferedImage chart() {
    return report.figure().image();
  }
}
