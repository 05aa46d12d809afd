package org.sluice.internal.study.fit;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Parser;
import org.sluice.internal.format.Observations;
import org.sluice.internal.methods.Tangent;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.study.Gradients;
import org.sluice.internal.study.Measure;
import org.sluice.internal.study.MeasureFormula;
import org.sluice.internal.study.NamedSeries;
import org.sluice.internal.study.Response;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.util.Doubles;

/**
 * One file of measurements, and how a run gives the same numbers. A window's average is taken over
 * the middles of its parts. A time that customers spend is weighted by how many come.
 */
public final class Experiment implements Response.Outputs {
  /** The windows share about this many times, and each has between the next two numbers. */
  private static final int TIMES = 600;

  private static final int MIN_PARTS = 2;
  private static final int MAX_PARTS = 16;
  private static final int FINER = 6;

  public final Observations data;
  final double[] times;

  private final Model model;
  private final List<Observed> columns;

  /** For each cell, the places of its times. */
  private final int[][] places;

  /** What a column observes, with the series that it names. */
  private record Observed(Expression expression, Map<String, NamedSeries> series) {
    double value(Model model, ToDoubleFunction<String> ofSeries) {
      return expression
          .bind(
              name ->
                  Algebra.of(
                      series.containsKey(name.name())
                          ? ofSeries.applyAsDouble(name.name())
                          : model.parameters().getOrDefault(name.name(), Math.PI)))
          .at(0, 0);
    }
  }

  Experiment(Observations data, Model model) {
    this(data, model, 1);
  }

  /** The same with more times in each window, since a single run varies within one. */
  Experiment finer() {
    return new Experiment(data, model, FINER);
  }

  private Experiment(Observations data, Model model, int fineness) {
    this.data = data;
    this.model = model;
    columns = data.columns().stream().map(this::observed).toList();
    long windows = data.cells().stream().mapToDouble(Observations.Cell::from).distinct().count();
    // Waits take far longer to work out at each time.
    int shared =
        fineness == 1 && Measure.detail(measures()) == Request.Detail.WAITS ? TIMES / 4 : TIMES;
    int parts =
        fineness * (int) Math.max(MIN_PARTS, Math.min(MAX_PARTS, shared / Math.max(1, windows)));
    Function<Observations.Cell, DoubleStream> of =
        cell ->
            IntStream.range(0, cell.to() > cell.from() ? parts : 1)
                .mapToDouble(k -> cell.from() + (cell.to() - cell.from()) * (k + 0.5) / parts);
    double end = data.cells().stream().mapToDouble(Observations.Cell::to).reduce(0, Math::max);
    times =
        DoubleStream.concat(DoubleStream.of(0, end), data.cells().stream().flatMapToDouble(of))
            .sorted()
            .distinct()
            .toArray();
    if (times.length < 2) {
      throw new Failure(StudyFault.Request.NO_TIME_AFTER_ZERO);
    }
    places =
        data.cells().stream()
            .map(
                cell -> of.apply(cell).mapToInt(time -> Arrays.binarySearch(times, time)).toArray())
            .toArray(int[][]::new);
  }

  private Observed observed(Observations.Column column) {
    Expression expression = MeasureFormula.expression(column.observes(), model);
    Map<String, NamedSeries> series = new LinkedHashMap<>();
    boolean alone = expression instanceof Expression.Name;
    expression.names().stream()
        .filter(name -> alone || !(model.parameters().containsKey(name) || name.equals("pi")))
        .forEach(name -> series.put(name, NamedSeries.parse(name, model)));
    Predicate<NamedSeries> apt =
        switch (column.dimension()) {
          case RATE -> NamedSeries::rate;
          case TIME -> own -> own.peak().time();
          case UNSTATED -> own -> true;
        };
    // A length over a rate is a time, so only a series by itself, or a sum, can be told to be
    // amiss.
    boolean sum =
        Algebra.degree(
                Algebra.substitute(
                    expression,
                    name -> series.containsKey(name.name()) ? new Expression.Name("") : name),
                "")
            == 1;
    if (series.isEmpty()
        || (sum && expression.numbers().length == 0 && !series.values().stream().allMatch(apt))) {
      throw new Failure(
          new StudyFault.WrongColumn(
              column.heading(), column.observes().replace("`", ""), column.dimension()));
    }
    return new Observed(expression, series);
  }

  private Stream<NamedSeries> series() {
    return columns.stream().flatMap(column -> column.series.values().stream());
  }

  /** What a run must report, and work out. */
  List<Measure> measures() {
    return series().map(NamedSeries::peak).distinct().toList();
  }

  /** The columns whose rates or times have no unit in the file, and so are taken in the model's. */
  List<String> unitless() {
    return IntStream.range(0, columns.size())
        .filter(
            c ->
                model.unit() != null
                    && data.columns().get(c).dimension() == Parser.Dimension.UNSTATED)
        .filter(c -> columns.get(c).expression instanceof Expression.Name)
        .filter(
            c ->
                columns.get(c).series.values().stream()
                    .anyMatch(own -> own.rate() || own.peak().time()))
        .mapToObj(c -> data.columns().get(c).heading())
        .toList();
  }

  /** A column's expression at each output time of a run. */
  public double[] curve(int column, Analysis run) {
    Observed own = columns.get(column);
    Map<String, double[]> curves = curves(own, run);
    return IntStream.range(0, run.problem().times().length)
        .mapToDouble(t -> own.value(run.model(), name -> requireNonNull(curves.get(name))[t]))
        .toArray();
  }

  private static Map<String, double[]> curves(Observed column, Analysis run) {
    Map<String, double[]> curves = new HashMap<>();
    column.series.forEach((name, series) -> curves.put(name, series.in(run)));
    return curves;
  }

  /** NaN for a cell that the run has no value for, such as a wait where nobody is served. */
  @Override
  public double[] of(Analysis run) {
    List<double[]> curves =
        IntStream.range(0, columns.size()).mapToObj(c -> curve(c, run)).toList();
    List<double[]> weights =
        columns.stream()
            .map(
                own ->
                    own.series
                        .values()
                        .iterator()
                        .next()
                        .customers(model)
                        .filter(rate -> own.series.size() == 1))
            .map(rate -> rate.map(own -> own.in(run)).orElse(new double[times.length]))
            .toList();
    double[] values = new double[places.length];
    for (int cell = 0; cell < values.length; cell++) {
      int column = data.cells().get(cell).column();
      double all = 0;
      for (int t : places[cell]) {
        if (Double.isFinite(curves.get(column)[t])) {
          double weight = Doubles.TINY + (weights.get(column)[t] > 0 ? weights.get(column)[t] : 0);
          values[cell] += weight * curves.get(column)[t];
          all += weight;
        }
      }
      values[cell] /= all;
    }
    return values;
  }

  @Override
  public Optional<double[][]> slopes(Analysis run, Gradients gradients) {
    boolean plain =
        series().allMatch(own -> own.differentiable(model))
            && columns.stream()
                .allMatch(
                    own ->
                        own.expression.names().stream()
                            .noneMatch(
                                name -> !own.series.containsKey(name) && !name.equals("pi")));
    if (!plain) {
      return Optional.empty();
    }
    List<Map<String, double[]>> curves = columns.stream().map(own -> curves(own, run)).toList();
    return gradients
        .at(DoubleStream.of(times), series().anyMatch(NamedSeries::rate))
        .map(
            tangent ->
                IntStream.range(0, places.length)
                    .mapToObj(
                        cell ->
                            slopes(cell, curves.get(data.cells().get(cell).column()), run, tangent))
                    .toArray(double[][]::new));
  }

  private double[] slopes(int cell, Map<String, double[]> curves, Analysis run, Tangent tangent) {
    Observed column = columns.get(data.cells().get(cell).column());
    double[] sum = new double[tangent.mean(0, 0).length];
    for (int t : places[cell]) {
      column.series.forEach(
          (moved, series) -> {
            double step = 1e-6 * (1e-3 + Math.abs(requireNonNull(curves.get(moved))[t]));
            DoubleUnaryOperator value =
                by ->
                    column.value(
                        run.model(),
                        name ->
                            requireNonNull(curves.get(name))[t] + (name.equals(moved) ? by : 0));
            double partial = (value.applyAsDouble(step) - value.applyAsDouble(0)) / step;
            Doubles.addMultiple(
                sum,
                Double.isFinite(partial) ? partial / places[cell].length : 0,
                series.slopes(run, tangent, times[t]));
          });
    }
    return sum;
  }
}
