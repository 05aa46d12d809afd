package org.sluice.internal.study.optimise;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Accuracy;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.Criterion;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.MeasureFormula;
import org.sluice.internal.study.ParametricModel;

/**
 * The best values that were found, as a checked run has them.
 *
 * @param start the same of the model's own values; null if those are not valid
 * @param searchedBy the method of the search
 * @param yaml the model with the best values
 */
public record Optimisation(
    Space space,
    Aim aim,
    List<Measure> measures,
    Checked best,
    @Nullable Checked start,
    MethodId searchedBy,
    String yaml,
    List<Finding> warnings) {

  /**
   * Some values, and what a checked run makes of them.
   *
   * @param broken the parts of the condition that fail
   * @param violation by how much they do
   */
  public record Checked(
      double[] values,
      double objective,
      double[] measured,
      double[] margins,
      List<String> broken,
      double violation,
      Analysis run) {
    public boolean feasible() {
      return broken.isEmpty();
    }
  }

  /** Where the condition has several alternatives, each is searched. */
  public static Optimisation of(
      ParametricModel parametric, Compiled given, Request asked, List<Choice> choices, Aim aim) {
    Space space = Space.of(parametric, choices, asked.end(given.model()));
    Compiled compiled = space.parametric().compile();
    Model model = compiled.model();
    MeasureFormula objective =
        MeasureFormula.of(MeasureFormula.expression(aim.objective(), model), model);
    Criterion criterion =
        aim.condition().isBlank()
            ? new Criterion(List.of(List.of()))
            : Criterion.parse(aim.condition(), model);
    Comparator<Optimisation> better =
        Comparator.<Optimisation>comparingDouble(own -> own.best.violation)
            .thenComparingDouble(own -> aim.greatest() ? -own.best.objective : own.best.objective);
    return criterion.anyOf().stream()
        .map(
            tests ->
                new CheckedSearch(
                        space,
                        compiled,
                        asked.forStudy(compiled),
                        new Goals(space, model, objective, aim.greatest(), tests),
                        aim)
                    .run())
        .min(better)
        .orElseThrow();
  }

  public Accuracy accuracy() {
    return best.run.best().overall().about(best.run.model());
  }
}
