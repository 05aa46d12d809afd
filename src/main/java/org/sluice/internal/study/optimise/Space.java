package org.sluice.internal.study.optimise;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.format.ModelSource;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.WaitOptions;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.util.Ints;

/**
 * The values that a search may choose. Each step of a schedule is a parameter of its own, in a copy
 * of the model.
 *
 * @param owners for each value, its place among the choices
 * @param bounds for each choice, those of its steps; empty unless it is a schedule
 */
public record Space(
    ParametricModel parametric,
    List<Choice> choices,
    List<String> names,
    int[] owners,
    boolean[] whole,
    List<double[]> bounds) {
  private static final int MAX_VALUES = 200;

  /** {@code until} is NaN if the run has no end of its own. */
  static Space of(ParametricModel given, List<Choice> choices, double until) {
    if (choices.isEmpty()
        || choices.stream().map(Choice::name).distinct().count() < choices.size()) {
      throw new Failure(StudyFault.Request.AXES_NOT_DISTINCT);
    }
    if (Double.isNaN(until) && choices.stream().anyMatch(Choice::scheduled)) {
      throw new Failure(StudyFault.Request.SCHEDULE_NEEDS_AN_END);
    }
    long count =
        choices.stream()
            .mapToLong(own -> own.scheduled() ? (long) Math.ceil(until / own.every() - 1e-9) : 1)
            .sum();
    if (count > MAX_VALUES) {
      throw new Failure(new StudyFault.TooManyValues(count, MAX_VALUES));
    }
    ParametricModel parametric = given;
    List<String> names = new ArrayList<>();
    List<double[]> bounds = new ArrayList<>();
    Ints owners = new Ints();
    for (Choice choice : choices) {
      double[] own = new WaitOptions(false, choice.every()).intervals(until);
      List<String> steps =
          choice.scheduled()
              ? steps(choice.name(), own.length - 1, parametric.compile().model())
              : List.of(choice.name());
      parametric =
          choice.scheduled() ? scheduled(parametric, choice.name(), steps, own) : parametric;
      steps.forEach(step -> owners.add(bounds.size()));
      names.addAll(steps);
      bounds.add(own);
    }
    List<Boolean> counts = choices.stream().map(own -> given.whole(own.name(), own.low())).toList();
    boolean[] whole = new boolean[names.size()];
    IntStream.range(0, whole.length).forEach(p -> whole[p] = counts.get(owners.get(p)));
    Space space = new Space(parametric, choices, names, owners.toArray(), whole, bounds);
    for (int p = 0; p < whole.length; p++) {
      if (space.low(p) > space.high(p)) {
        throw new Failure(new StudyFault.EmptyRange(names.get(p)));
      }
    }
    return space;
  }

  private static List<String> steps(String name, int count, Model model) {
    String stem = name + "_";
    return model.parameters().keySet().stream()
            .anyMatch(own -> own.matches(Pattern.quote(stem) + "\\d+"))
        ? steps(stem, count, model)
        : IntStream.rangeClosed(1, count).mapToObj(k -> stem + k).toList();
  }

  /** Once it is written out, only other parameters may still name the parameter. */
  private static ParametricModel scheduled(
      ParametricModel parametric, String name, List<String> steps, double[] bounds) {
    ModelSource source = parametric.source().scheduled(parametric.settings(), name, steps, bounds);
    Map<String, Expression> derived = source.derived(Map.of());
    Set<String> dependent = new HashSet<>(Set.of(name));
    for (int before = 0; before < dependent.size(); ) {
      before = dependent.size();
      derived.forEach(
          (other, formula) ->
              dependent.addAll(
                  Collections.disjoint(formula.names(), dependent) ? Set.of() : Set.of(other)));
    }
    List<Expression> uses =
        source.formulas().stream().filter(own -> !derived.containsValue(own)).toList();
    if (uses.stream().anyMatch(own -> !Collections.disjoint(own.names(), dependent))
        || uses.stream().noneMatch(own -> own.names().contains(steps.get(0)))) {
      throw new Failure(new StudyFault.NoSchedule(name));
    }
    return new ParametricModel(source, Map.of());
  }

  public int size() {
    return names.size();
  }

  public double low(int p) {
    return whole[p] ? Math.ceil(choices.get(owners[p]).low()) : choices.get(owners[p]).low();
  }

  public double high(int p) {
    return whole[p] ? Math.floor(choices.get(owners[p]).high()) : choices.get(owners[p]).high();
  }

  double width(int p) {
    return high(p) - low(p);
  }

  /** The nearest values that may be chosen. */
  double[] inside(IntToDoubleFunction value) {
    return IntStream.range(0, size())
        .mapToDouble(
            p ->
                Math.max(
                        low(p),
                        Math.min(
                            high(p),
                            whole[p] ? Math.rint(value.applyAsDouble(p)) : value.applyAsDouble(p)))
                    + 0.0)
        .toArray();
  }

  /** The values of one choice. */
  public double[] of(int choice, double[] values) {
    return IntStream.range(0, size())
        .filter(p -> owners[p] == choice)
        .mapToDouble(p -> values[p])
        .toArray();
  }

  Map<String, Double> settings(double[] values) {
    Map<String, Double> settings = new LinkedHashMap<>(parametric.settings());
    IntStream.range(0, size()).forEach(p -> settings.put(names.get(p), values[p]));
    return settings;
  }
}
