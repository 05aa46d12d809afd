package org.sluice.internal.study;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Controls;
import org.sluice.internal.methods.Tangent;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Series;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/** The derivatives of one run by some parameters, as far as its equations give them. */
public final class Gradients {
  /** The long run is read this many times later than the last queue settles. */
  private static final double SETTLED = 6;

  /** A larger system's sensitivities would take too much memory. */
  private static final double MAX_CELLS = 2e7;

  private static final Set<String> OF_THE_MEAN =
      Set.of("peak", "peak_mean", "eventual_peak", "final", "steady", "overshoot", "settling_time");

  private final Analysis run;
  private final Controls controls;

  public Gradients(ParametricModel parametric, List<String> names, Analysis run) {
    this.run = run;
    controls =
        new Controls(
            run.problem().compiled(),
            names,
            parametric.source().formulas(),
            parametric.source().derived(parametric.settings()));
  }

  /** Whether a run by this method may have any. */
  public static boolean possible(MethodId method) {
    return method == MethodId.FLUID || method == MethodId.MOMENTS;
  }

  /** Whether the equations give those by this parameter. The others' are 0 here. */
  public boolean covers(int parameter) {
    return controls.covers(parameter);
  }

  /** At these times, in any order. */
  public Optional<Tangent> at(DoubleStream asked, boolean flows) {
    double[] times =
        DoubleStream.concat(DoubleStream.of(0), asked.filter(Double::isFinite))
            .sorted()
            .distinct()
            .toArray();
    double cells =
        (double) times.length
            * run.size()
            * controls.parameters()
            * (flows ? 1 + 2 * Flow.COUNT : 1);
    if (cells > MAX_CELLS || IntStream.range(0, controls.parameters()).noneMatch(this::covers)) {
      return Optional.empty();
    }
    Problem problem = run.problem().with(run.problem().compiled().with(controls));
    return Solvers.of(run.best().method())
        .differentiable(problem)
        .flatMap(system -> Tangent.of(problem, system, controls, times, flows));
  }

  private static int flow(Statistic statistic) {
    return Series.FLOWS.stream().map(Series::word).toList().indexOf(statistic.name());
  }

  public static boolean gives(Statistic statistic) {
    return statistic.owner() == Statistic.Owner.QUEUE
        && (OF_THE_MEAN.contains(statistic.name()) || flow(statistic) >= 0);
  }

  /** For some statistics that it {@link #gives}, and for the means at further times. */
  public Optional<Tangent> at(List<Statistic> statistics, DoubleStream more, boolean flows) {
    return at(
        DoubleStream.concat(statistics.stream().flatMapToDouble(this::times), more),
        flows || statistics.stream().anyMatch(own -> flow(own) >= 0));
  }

  private DoubleStream times(Statistic statistic) {
    Measures.Eventual whole = run.measures().whole(statistic.index());
    return switch (statistic.name()) {
      case "steady", "overshoot", "settling_time" ->
          DoubleStream.of(late(), whole.settlingTime(), whole.peakTime());
      default ->
          DoubleStream.of(
              run.problem().until(),
              run.measures().peakTime()[statistic.index()],
              statistic.name().equals("eventual_peak") ? whole.peakTime() : 0);
    };
  }

  private double late() {
    return SETTLED
        * IntStream.range(0, run.size())
            .mapToDouble(k -> run.measures().whole(k).settlingTime())
            .filter(Double::isFinite)
            .reduce(run.problem().until(), Math::max);
  }

  /**
   * By parameter; NaN where the statistic does not exist. At a peak the time's own slope drops out.
   */
  public double[] of(Statistic statistic, Tangent tangent) {
    int k = statistic.index();
    Measures measures = run.measures();
    Measures.Eventual whole = measures.whole(k);
    if (Double.isNaN(statistic.in(run.best().trajectory()))) {
      return Doubles.filled(controls.parameters(), Double.NaN);
    }
    double steady = measures.steady()[k];
    return switch (statistic.name()) {
      case "peak", "peak_mean" -> tangent.mean(k, measures.peakTime()[k]);
      case "eventual_peak" -> tangent.mean(k, whole.peakTime());
      case "final" -> tangent.mean(k, run.problem().until());
      case "steady" -> tangent.mean(k, late());
      case "overshoot" -> {
        double overshoot = measures.overshoot(k);
        double base = steady >= measures.first()[k] ? 1 : 0;
        yield overshoot > 0
            ? sum(
                1 / steady,
                tangent.mean(k, whole.peakTime()),
                -(overshoot + base) / steady,
                tangent.mean(k, late()))
            : new double[controls.parameters()];
      }
      case "settling_time" -> {
        // The curve then crosses the edge of a band round the steady mean.
        double rise = tangent.rise(k, whole.settlingTime());
        double edge = 1 - Math.signum(rise) * (steady > 1 ? SteadyTargets.BAND : 0);
        yield whole.settlingTime() > 0
            ? sum(
                edge / rise,
                tangent.mean(k, late()),
                -1 / rise,
                tangent.mean(k, whole.settlingTime()))
            : new double[controls.parameters()];
      }
      default -> tangent.total(k, flow(statistic), run.problem().until());
    };
  }

  private static double[] sum(double weight, double[] one, double otherWeight, double[] other) {
    double[] sum = new double[one.length];
    Doubles.addMultiple(sum, weight, one);
    Doubles.addMultiple(sum, otherWeight, other);
    return sum;
  }
}
