package org.sluice.internal.study.symbolic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Polynomial;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.Horizon;
import org.sluice.internal.longrun.Probe;
import org.sluice.internal.longrun.SteadyStart;
import org.sluice.internal.model.Batch;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Starts;
import org.sluice.internal.structure.DynamicsFault;
import org.sluice.internal.study.ParametricModel;

/**
 * The fluid equations, in {@link Symbol symbols}.
 *
 * @param parameters each as a number, or as a formula in those that it depends on
 * @param busy by queue, the probability that a single server is busy
 * @param distributions by queue, for those whose averages have no closed form
 * @param drifts of the queues, and then of the variables
 * @param initial as users see it
 */
public record Equations(
    Model model,
    List<Expression> parameters,
    List<Steps> tables,
    Map<Integer, Expression> busy,
    Map<Integer, LengthDistribution> distributions,
    List<Average> averages,
    List<Polynomial> drifts,
    double[] initial,
    double until) {
  private static final int MAX_NODES = 2000;

  /** The largest batch that is written out. */
  private static final int MAX_TAKEN = 100;

  /**
   * The distribution of a length: {@code P(n) / P(n - 1) = z joining(n) / leaving(n)}, with the z
   * that gives this mean.
   *
   * @param capacity null if there is none
   */
  public record LengthDistribution(
      Expression mean, Expression leaving, Expression joining, @Nullable Expression capacity) {}

  /** The expectation of a function of one queue's length. */
  public record Average(int queue, Expression function) {}

  public static Equations of(ParametricModel parametric, Compiled compiled, double asked) {
    DriftTerms.require(compiled, DriftTerms.SUPPORT, DynamicsFault.Study.EQUATIONS, MAX_NODES);
    Model model = compiled.model();
    if (model.signals().stream()
        .anyMatch(
            signal ->
                signal.effect() instanceof Batch batch
                    && Collections.max(batch.sizes()) > MAX_TAKEN)) {
      throw new Failure(
          new DynamicsFault.Unsupported(
              DynamicsFault.Study.EQUATIONS, compiled.features().first(Feature.BATCH)));
    }
    Expectations expected = new Expectations(compiled);
    DriftTerms terms = expected.terms();
    List<Polynomial> drifts = new ArrayList<>();
    for (Map<DriftTerms.Product, Polynomial> row : terms.rows()) {
      drifts.add(
          Polynomial.sum(
              row.entrySet().stream()
                  .filter(term -> !term.getValue().terms().isEmpty())
                  .map(
                      term ->
                          term.getKey().others().stream()
                              .map(expected::weight)
                              .reduce(term.getValue(), Polynomial::times)
                              .times(expected.change(term.getKey().own())))
                  .toList()));
    }
    model.variables().forEach(variable -> drifts.add(Polynomial.whole(terms.of(variable.rule()))));
    Problem.Start start = SteadyStart.of(compiled, Depth.FLUID, new ArrayList<>());
    double given = Double.isNaN(asked) ? model.until() : asked;
    double until = Double.isNaN(given) ? Horizon.pick(compiled, start) : given;
    Map<String, Expression> derived = parametric.source().derived(parametric.settings());
    List<Expression> parameters =
        model.parameters().entrySet().stream()
            .map(
                own ->
                    terms.symbols(derived.getOrDefault(own.getKey(), Algebra.of(own.getValue()))))
            .toList();
    double[] lengths =
        IntStream.range(0, model.size())
            .mapToDouble(
                i ->
                    model.queue(i).floor()
                        + (start == null || compiled.counts(i)
                            ? model.queue(i).initial()
                            : start.fluid()[i]))
            .toArray();
    double[] values =
        Starts.variables(Probe.problem(compiled, new double[] {0, until}, 1).startingAt(start));
    return new Equations(
        model,
        parameters,
        terms.tables().stream().map(table -> stepsOf(table, until)).toList(),
        expected.busy,
        expected.distributions,
        List.copyOf(expected.averages.keySet()),
        drifts,
        DoubleStream.concat(DoubleStream.of(lengths), DoubleStream.of(values)).toArray(),
        until);
  }

  private static Steps stepsOf(Schedule table, double until) {
    if (table instanceof Steps steps) {
      return steps;
    }
    double[] bounds = Timeline.bounds(List.of(table), until);
    return new Steps(
        Arrays.copyOf(bounds, bounds.length - 1),
        IntStream.range(1, bounds.length)
            .mapToDouble(k -> table.at((bounds[k - 1] + bounds[k]) / 2))
            .toArray(),
        Double.POSITIVE_INFINITY);
  }

  /** The parameters, each after those that it depends on. */
  public int[] parametersInOrder() {
    Set<Integer> order = new LinkedHashSet<>();
    IntStream.range(0, parameters.size()).forEach(parameter -> visit(parameter, order));
    return order.stream().mapToInt(Integer::intValue).toArray();
  }

  private void visit(int parameter, Set<Integer> order) {
    if (!order.contains(parameter)) {
      parameters.get(parameter).names().forEach(name -> visit(Symbol.parse(name).index(), order));
      order.add(parameter);
    }
  }
}
