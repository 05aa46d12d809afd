package org.sluice.internal.study;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.util.Parallel;
import org.sluice.internal.util.Work;

/**
 * Some outputs of a model as a function of some parameters, by one method. Their slopes come from
 * the equations where those give them, and else from the differences of whole runs. Simulated runs
 * share their random numbers.
 */
public final class Response {
  /**
   * The step of a difference as a fraction of a parameter's scale: for an ODE, its waits, and
   * simulation.
   */
  private static final double STEP = 1e-3;

  private static final double ROUGH_STEP = 0.02;
  private static final double NOISY_STEP = 0.04;
  private static final double TOLERANCE = 1e-7;
  private static final int KEPT = 256;

  /** What is read from a run. */
  public interface Outputs {
    double[] of(Analysis run);

    /** By output and by parameter; empty if the equations do not give them. */
    Optional<double[][]> slopes(Analysis run, Gradients gradients);
  }

  public record Point(double[] values, Analysis run, double[] outputs) {}

  private final ParametricModel parametric;
  private final List<String> names;
  private final double @Nullable [] times;
  private final Outputs outputs;
  private final int threads;
  private Request request;

  /** A search comes back to its points, above all to whole ones. */
  private final Map<List<Double>, Optional<Point>> recent =
      Collections.synchronizedMap(
          new LinkedHashMap<>() {
            @Override
            protected boolean removeEldestEntry(Map.Entry<List<Double>, Optional<Point>> eldest) {
              return size() > KEPT;
            }
          });

  /** {@code single} names the method, and {@code times} are as {@link Analysis#of} takes them. */
  public Response(
      ParametricModel parametric,
      List<String> names,
      Request single,
      double @Nullable [] times,
      Outputs outputs,
      int threads) {
    this.parametric = parametric;
    this.names = names;
    this.times = times;
    this.outputs = outputs;
    this.threads = threads;
    request = single.with(single.settings().tightened(TOLERANCE));
  }

  public MethodId method() {
    return request.methods().get(0);
  }

  /**
   * Whether the outputs jitter as the parameters move. Waits do, since they are read off a grid.
   */
  public boolean rough() {
    return method() == MethodId.SIMULATION || request.settings().waitOptions().waits();
  }

  /** The step of a difference, as a fraction of a parameter's scale. */
  public double step() {
    return method() == MethodId.SIMULATION ? NOISY_STEP : rough() ? ROUGH_STEP : STEP;
  }

  public ParametricModel with(double[] values) {
    Map<String, Double> settings = new HashMap<>();
    IntStream.range(0, values.length).forEach(p -> settings.put(names.get(p), values[p]));
    return parametric.with(settings);
  }

  /** Throws if the model refuses these values. The first run fixes the number of simulated runs. */
  public Point require(double[] values) {
    Analysis run = Analysis.of(with(values).compile(), request, times);
    if (method() == MethodId.SIMULATION && request.settings().runs() == 0) {
      request = request.with(run.pinned());
    }
    return new Point(values, run, outputs.of(run));
  }

  /** Empty where the model is invalid, or the method fails. */
  public Optional<Point> at(double[] values) {
    List<Double> key = DoubleStream.of(values).boxed().toList();
    Optional<Point> point = recent.getOrDefault(key, Optional.empty());
    if (point.isEmpty()) {
      point = attempt(values);
      recent.put(key, point);
    }
    return point;
  }

  private Optional<Point> attempt(double[] values) {
    try {
      return Optional.of(require(values));
    } catch (InputException | Failure refused) {
      if (Failure.faultOf(refused) instanceof Work.Overrun && Work.budgeted()) {
        throw refused;
      }
      return Optional.empty();
    }
  }

  /** The same at several points side by side. */
  public List<Optional<Point>> at(List<double[]> points) {
    return Parallel.map(threads, points.size(), k -> at(points.get(k)));
  }

  /**
   * By parameter and by output.
   *
   * @param scales how far each parameter may sensibly move: 0 if it is held, and negative if it is
   *     whole
   * @param allowed whether a parameter may have a value
   */
  public double[][] slopes(Point point, double[] scales, BiPredicate<Integer, Double> allowed) {
    double[][] slopes = new double[names.size()][];
    if (Gradients.possible(method())) {
      Gradients gradients = new Gradients(with(point.values), names, point.run);
      Work.attempt(Double.POSITIVE_INFINITY, () -> outputs.slopes(point.run, gradients))
          .flatMap(found -> found)
          .ifPresent(
              found ->
                  Arrays.setAll(
                      slopes,
                      p ->
                          gradients.covers(p)
                              ? Stream.of(found).mapToDouble(row -> row[p]).toArray()
                              : null));
    }
    return Parallel.map(
            threads,
            slopes.length,
            p ->
                scales[p] == 0
                    ? new double[point.outputs.length]
                    : slopes[p] != null ? slopes[p] : difference(point, p, scales[p], allowed))
        .toArray(double[][]::new);
  }

  /** One-sided where the step is small, and wherever the other side is out of reach. */
  private double[] difference(
      Point point, int p, double scale, BiPredicate<Integer, Double> allowed) {
    boolean noisy = method() == MethodId.SIMULATION;
    double step = scale < 0 ? 1 : scale * step();
    DoubleFunction<Point> moved =
        by -> {
          double[] values = point.values.clone();
          values[p] += by;
          return allowed.test(p, values[p]) ? at(values).orElse(point) : point;
        };
    Point above = moved.apply(step);
    Point below = noisy || scale < 0 || above.equals(point) ? moved.apply(-step) : point;
    double span = above.values[p] - below.values[p];
    return IntStream.range(0, point.outputs.length)
        .mapToDouble(k -> span == 0 ? 0 : (above.outputs[k] - below.outputs[k]) / span)
        .toArray();
  }
}
