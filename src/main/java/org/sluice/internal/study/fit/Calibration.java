package org.sluice.internal.study.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.format.Observations;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.MethodChoice;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.StudyFault;

/**
 * Parameter values that explain some measurements.
 *
 * @param errors the standard errors; NaN for parameters that the data cannot tell apart
 * @param misfits by series, over all the experiments in their order
 * @param fitted for each experiment, a run at the fitted values
 * @param explained false if the fit is no better than its start, and far from the data
 * @param corrector the method whose checked run corrected the fit, or null
 * @param yaml the model with the fitted values
 */
public record Calibration(
    List<String> free,
    double[] values,
    double[] errors,
    double rms,
    int observations,
    List<Experiment> experiments,
    List<Misfit> misfits,
    List<Analysis> fitted,
    boolean explained,
    MethodChoice choice,
    @Nullable MethodId corrector,
    Accuracy accuracy,
    String yaml,
    List<Finding> warnings) {

  /**
   * How far one series is from the fit, in the unit of its heading.
   *
   * @param spread that of one simulated run about the mean; NaN if none was made
   */
  public record Misfit(String file, String heading, double rms, double spread) {}

  /**
   * {@code limits} are the two ends for each parameter, or none, of which so many were {@code
   * named}.
   */
  public static Calibration of(
      ParametricModel parametric,
      Compiled compiled,
      Request asked,
      List<Observations> data,
      Map<String, double[]> limits,
      int named) {
    if (limits.isEmpty() || limits.size() < named) {
      throw new Failure(StudyFault.Request.FREE_NOT_DISTINCT);
    }
    Model model = compiled.model();
    Map<String, double[]> ranges = parametric.source().ranges(parametric.settings());
    List<Free> free = new ArrayList<>();
    limits.forEach(
        (name, given) -> {
          if (parametric.whole(name, model)) {
            throw new Failure(new StudyFault.WholeParameter(name));
          }
          double[] ends =
              given.length > 0
                  ? given
                  : ranges.getOrDefault(
                      name, new double[] {Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY});
          if (!(ends[0] < ends[1])) {
            throw new Failure(new StudyFault.EmptyRange(name));
          }
          if (data.stream().anyMatch(own -> own.settings().containsKey(name))) {
            throw new Failure(new StudyFault.SetByTheData(name));
          }
          free.add(new Free(name, ParametricModel.value(model, name), ends[0], ends[1]));
        });
    int cells = data.stream().mapToInt(own -> own.cells().size()).sum();
    if (cells < free.size()) {
      throw new Failure(new StudyFault.TooFewObservations(cells, free.size()));
    }
    List<Experiment> experiments = data.stream().map(own -> new Experiment(own, model)).toList();
    return new FitSearch(parametric, compiled, asked.forStudy(compiled), experiments, free).run();
  }
}
