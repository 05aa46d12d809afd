package org.sluice.internal.study.sensitivity;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sluice.error.InputException;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.util.Parallel;

/**
 * {@code d log(measure) / d log(parameter)} for each parameter, queue and measure, by central
 * differences. A whole-number parameter moves by one. NaN where either value is 0 or missing.
 *
 * @param values by parameter, queue and measure
 */
public record Elasticities(
    Analysis base, List<String> parameters, double[][][] values, List<Finding> warnings) {
  public static final List<String> MEASURES = List.of("peak", "settling_time", "steady");

  public static Elasticities of(ParametricModel parametric, Compiled compiled, Request asked) {
    Map<String, Double> parameters = compiled.model().parameters();
    if (parameters.isEmpty()) {
      throw new Failure(StudyFault.Request.NO_PARAMETERS);
    }
    Request single = asked.single(compiled, false);
    boolean noisy = single.methods().get(0) == MethodId.SIMULATION;
    Settings tight = single.settings().tightened(1e-8);
    Analysis base = Analysis.of(compiled, single.with(single.until(), tight));
    Request request =
        single.with(
            Double.isNaN(asked.until()) && Double.isNaN(compiled.model().until())
                ? base.problem().until()
                : asked.until(),
            base.pinned());
    List<String> names = List.copyOf(parameters.keySet());
    List<Finding> warnings = new ArrayList<>(base.warnings());
    names.stream()
        .filter(name -> ParametricModel.value(compiled.model(), name) == 0)
        .forEach(name -> warnings.add(new StudyFinding.ZeroParameter(name)));
    if (noisy) {
      warnings.add(new StudyFinding.NoisyElasticities());
    }
    List<double[][]> rows =
        Parallel.map(
            asked.settings().threads(),
            names.size(),
            p -> {
              double value = ParametricModel.value(compiled.model(), names.get(p));
              double step =
                  value % 1 == 0 && parametric.whole(names.get(p), value)
                      ? 1
                      : Math.abs(value) * (noisy ? 0.05 : 1e-3);
              Analysis below = moved(parametric, names.get(p), value - step, request, base);
              Analysis above = moved(parametric, names.get(p), value + step, request, base);
              double span =
                  ParametricModel.value(above.model(), names.get(p))
                      - ParametricModel.value(below.model(), names.get(p));
              double[][] row = new double[base.size()][MEASURES.size()];
              for (int k = 0; k < row.length; k++) {
                for (int m = 0; m < MEASURES.size(); m++) {
                  double elasticity =
                      (measure(above, k, m) - measure(below, k, m))
                          / span
                          * value
                          / measure(base, k, m);
                  row[k][m] =
                      Double.isFinite(elasticity) && value != 0 ? elasticity + 0.0 : Double.NaN;
                }
              }
              return row;
            });
    return new Elasticities(base, names, rows.toArray(double[][][]::new), warnings);
  }

  /** The run at another value, or the base run if the model does not allow that value. */
  private static Analysis moved(
      ParametricModel parametric, String name, double value, Request request, Analysis base) {
    try {
      return Analysis.of(parametric.compile(name, value), request);
    } catch (InputException outOfRange) {
      return base;
    }
  }

  private static double measure(Analysis analysis, int k, int measure) {
    Measures measures = analysis.best().trajectory().measures();
    return (measure == 0
            ? measures.peak()
            : measure == 1 ? measures.settlingTime() : measures.steady())
        [k];
  }

  /** The parameters' indices, the strongest first. */
  public int[] ranked(int queue, int measure) {
    return IntStream.range(0, parameters.size())
        .boxed()
        .sorted(
            Comparator.comparingDouble(
                p ->
                    Double.isNaN(values[p][queue][measure])
                        ? 1
                        : -Math.abs(values[p][queue][measure])))
        .mapToInt(Integer::intValue)
        .toArray();
  }
}
