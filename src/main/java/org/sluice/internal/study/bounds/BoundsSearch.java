package org.sluice.internal.study.bounds;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Horizon;
import org.sluice.internal.longrun.Probe;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Support;
import org.sluice.internal.structure.DynamicsFault;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.study.symbolic.DriftTerms;
import org.sluice.internal.util.Memory;
import org.sluice.internal.util.Work;

/** Splits the ranges until each bound on a peak is near one that some run reaches. */
public final class BoundsSearch {
  /** A bound is tight within this fraction of a peak that is reached. */
  public static final double TIGHT = 0.05;

  /**
   * The curves are worth narrowing too, for a little work, until they are within this fraction of
   * the peak of those that are reached.
   */
  private static final double NARROW = 0.05;

  private static final int MAX_RANGES = 6;
  private static final int MAX_NODES = 500;
  private static final int MAX_BOXES = 2000;
  private static final double MAX_VALUES = 2e7;
  private static final double SECONDS = 8;
  private static final double SECONDS_FOR_CURVES = 0.5;

  /** An irrational fraction of each range, at which no rate is likely to vanish. */
  private static final double INSIDE = 0.4142135623730951;

  /**
   * What was found.
   *
   * @param sure encloses every run
   * @param reached the least and the most that the runs tried have shown
   * @param worst for each queue, the values at which it had its highest peak
   */
  public record Found(
      Model model,
      Map<String, double[]> ranges,
      double[] times,
      int[] reported,
      Envelope sure,
      Envelope reached,
      List<Map<String, Double>> worst,
      int boxes,
      int runs) {
    /** How far the bound on a peak is above the highest that was reached, as a fraction of that. */
    public double slack(int k) {
      return BoundsSearch.slack(sure, reached, k);
    }

    public boolean tight() {
      return IntStream.range(0, reported.length).allMatch(k -> slack(k) <= TIGHT);
    }
  }

  private record Part(Box box, Envelope envelope) {}

  private final ParametricModel parametric;
  private final List<String> names;
  private final Box whole;
  private final double[] times;
  private final int[] reported;
  private final UncertainDrift drift;
  private final Map<List<Double>, double[]> edgesAt = new HashMap<>();
  private final List<Map<String, Double>> worst = new ArrayList<>();
  private @Nullable Envelope reached;

  private BoundsSearch(
      ParametricModel parametric, Map<String, double[]> ranges, double[] times, int[] reported) {
    this.parametric = parametric;
    this.times = times;
    this.reported = reported;
    names = List.copyOf(ranges.keySet());
    whole =
        new Box(
            ranges.values().stream().mapToDouble(ends -> ends[0]).toArray(),
            ranges.values().stream().mapToDouble(ends -> ends[1]).toArray());
    double[] inside =
        IntStream.range(0, names.size())
            .mapToDouble(k -> whole.low()[k] + INSIDE * (whole.high()[k] - whole.low()[k]))
            .toArray();
    names.stream()
        .filter(name -> parametric.whole(name, whole.low()[names.indexOf(name)]))
        .forEach(
            name -> {
              throw new Failure(new DynamicsFault.ShapesADistribution(name));
            });
    ParametricModel typical = parametric.with(settings(inside));
    Support support =
        DriftTerms.SUPPORT.and(Feature.SERVICE_TIME, Feature.INTERARRIVAL_TIME, Feature.REPLAY);
    Compiled middle = typical.compile();
    DynamicsFault.Unsupported.require(
        DynamicsFault.Study.BOUNDS, middle, DriftTerms.refusals(middle, support), MAX_NODES);
    drift = new UncertainDrift(typical, names, whole, until());
    List<Object> shape = UncertainDrift.shape(drift.compiled.model(), until());
    for (int k = 0; k < names.size(); k++) {
      for (double end : new double[] {whole.low()[k], whole.high()[k]}) {
        if (!UncertainDrift.shape(typical.compile(names.get(k), end).model(), until())
            .equals(shape)) {
          throw new Failure(new DynamicsFault.ShapesADistribution(names.get(k)));
        }
      }
    }
  }

  public static Found of(
      ParametricModel parametric,
      Compiled compiled,
      Request request,
      Map<String, double[]> ranges) {
    DynamicsFault.Study.BOUNDS.method(request.methods());
    Model model = compiled.model();
    if (ranges.isEmpty() || ranges.size() > MAX_RANGES || model.startsSteady()) {
      throw new Failure(
          ranges.isEmpty()
              ? DynamicsFault.Request.NO_RANGES
              : model.startsSteady()
                  ? DynamicsFault.Request.STARTS_STEADY
                  : DynamicsFault.Request.TOO_MANY_RANGES);
    }
    ranges.forEach(
        (name, ends) -> {
          ParametricModel.value(model, name);
          if (ends.length != 2 || !(ends[0] < ends[1] && Double.isFinite(ends[1] - ends[0]))) {
            throw new Failure(new StudyFault.EmptyRange(name));
          }
        });
    double given = Double.isNaN(request.until()) ? model.until() : request.until();
    double[] times =
        Problem.grid(Double.isNaN(given) ? Horizon.pick(compiled, null) : given, request.points());
    int[] reported = request.reported(model);
    Memory.require(
        64.0 * times.length * reported.length,
        Memory.Use.SIMULATION,
        (double) times.length * reported.length);
    return new BoundsSearch(parametric, ranges, times, reported)
        .search(model, ranges, request.settings().progress());
  }

  private double until() {
    return times[times.length - 1];
  }

  private Map<String, Double> settings(double[] values) {
    return settings(names, values);
  }

  static Map<String, Double> settings(List<String> names, double[] values) {
    Map<String, Double> settings = new LinkedHashMap<>();
    names.forEach(name -> settings.put(name, values[settings.size()]));
    return settings;
  }

  private static double slack(Envelope sure, Envelope reached, int k) {
    return (sure.peak()[k] - reached.peak()[k]) / Math.max(Math.abs(reached.peak()[k]), 1e-3);
  }

  private double peakExcess(Part part) {
    return IntStream.range(0, reported.length)
        .mapToDouble(k -> slack(part.envelope, requireNonNull(reached), k))
        .max()
        .orElseThrow();
  }

  private double curveExcess(Part part) {
    Envelope seen = requireNonNull(reached);
    return IntStream.range(0, reported.length)
        .mapToDouble(
            k ->
                IntStream.range(0, times.length)
                        .mapToDouble(
                            t ->
                                Math.max(
                                    part.envelope.upper()[k][t] - seen.upper()[k][t],
                                    seen.lower()[k][t] - part.envelope.lower()[k][t]))
                        .max()
                        .orElseThrow()
                    / Math.max(1, seen.peak()[k]))
        .max()
        .orElseThrow();
  }

  private Found search(Model model, Map<String, double[]> ranges, DoubleConsumer progress) {
    List<Part> parts = new ArrayList<>(List.of(enclose(whole)));
    double began = Work.spent();
    // A little within the aim, so that the figure which is printed does not round past it.
    refine(
        parts,
        this::peakExcess,
        0.98 * TIGHT,
        began + SECONDS,
        done -> progress.accept((done - began) / SECONDS));
    refine(
        parts,
        this::curveExcess,
        NARROW,
        Math.min(began + SECONDS, Work.spent() + SECONDS_FOR_CURVES),
        done -> {});
    return new Found(
        model,
        ranges,
        times,
        reported,
        parts.stream().map(Part::envelope).reduce(Envelope::hull).orElseThrow(),
        requireNonNull(reached),
        worst,
        parts.size(),
        edgesAt.size());
  }

  private void refine(
      List<Part> parts,
      ToDoubleFunction<Part> excess,
      double aim,
      double limit,
      DoubleConsumer spent) {
    while (Work.spent() < limit
        && parts.size() < Math.min(MAX_BOXES, MAX_VALUES / times.length / reported.length)) {
      double[] excesses = parts.stream().mapToDouble(excess).toArray();
      int loosest =
          IntStream.range(0, excesses.length)
              .boxed()
              .max(Comparator.comparingDouble(k -> excesses[k]))
              .orElseThrow();
      if (excesses[loosest] <= aim) {
        return;
      }
      Box box = parts.remove(loosest).box;
      // The side whose halves are best is split; of equals, the longest.
      parts.addAll(
          IntStream.range(0, names.size())
              .boxed()
              .sorted(
                  Comparator.comparingDouble(
                      side ->
                          (box.low()[side] - box.high()[side])
                              / (whole.high()[side] - whole.low()[side])))
              .limit(2)
              .map(side -> box.halves(side).stream().map(this::enclose).toList())
              .toList()
              .stream()
              .min(
                  Comparator.comparingDouble(
                      halves ->
                          halves.stream()
                              .mapToDouble(half -> Math.max(0, excess.applyAsDouble(half)))
                              .sum()))
              .orElseThrow());
      spent.accept(Work.spent());
    }
  }

  private Part enclose(Box box) {
    double[] edges =
        IntStream.range(0, box.corners())
            .mapToObj(box::corner)
            .flatMapToDouble(
                corner ->
                    DoubleStream.of(
                        edgesAt.computeIfAbsent(
                            DoubleStream.of(corner).boxed().toList(), key -> run(corner))))
            .sorted()
            .distinct()
            .toArray();
    return new Part(box, Envelope.of(drift, box, edges, times, reported));
  }

  /** Makes one run, takes it into what is reached, and returns the bounds of its pieces. */
  private double[] run(double[] values) {
    Problem problem = Probe.problem(parametric.with(settings(values)).compile(), times, 1e-8);
    Trajectory run = Probe.fluid(problem);
    double[][] curves =
        IntStream.of(reported).mapToObj(run.means()::column).toArray(double[][]::new);
    Envelope own =
        new Envelope(
            curves,
            curves,
            IntStream.of(reported).mapToDouble(i -> run.measures().peak()[i]).toArray());
    for (int k = 0; k < reported.length; k++) {
      if (reached == null) {
        worst.add(settings(values));
      } else if (own.peak()[k] > reached.peak()[k]) {
        worst.set(k, settings(values));
      }
    }
    reached = reached == null ? own : reached.hull(own);
    return problem.bounds();
  }
}
