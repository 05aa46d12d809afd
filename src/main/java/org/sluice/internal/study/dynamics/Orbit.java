package org.sluice.internal.study.dynamics;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Probe;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * A cycle that a run has come to.
 *
 * @param curves by queue and then by variable, at even times over one period, or over several if it
 *     is not regular
 * @param step between those times
 * @param start the network at the start of that run
 * @param reached a time by which the run is on the cycle
 */
public record Orbit(Cycle cycle, double[][] curves, double step, Compiled start, double reached) {
  /**
   * A window holds this many swings. The points to each are no whole number, so they interleave.
   */
  private static final int SWINGS = 8;

  private static final int POINTS = 2059;
  private static final int MAX_DOUBLINGS = 5;
  private static final double SECONDS = 3;

  /** An amplitude that moves by less than this fraction in half of a run has converged. */
  private static final double CONVERGED = 3e-3;

  /** A swing below this fraction of the level is none. */
  private static final double FAINT = 1e-3;

  /** A curve repeats if it differs from its shift by less than this fraction of its range. */
  private static final double REPEATS = 0.01;

  /**
   * Swings that differ by less than this are each a period, even if several together repeat better.
   */
  private static final double ALIKE = 0.1;

  /**
   * Runs on from a start at which some oscillation of about this period was seen, until that
   * converges or fades. Empty if it does neither in time.
   */
  static Optional<Attractor> follow(
      Compiled start, MethodId method, double period, Attractor seen) {
    double limit = Work.spent() + SECONDS;
    double width = SWINGS * period;
    double span = Math.max(3 * width, 32 * Probe.timeScale(start));
    double before = Double.NaN;
    Attractor last = null;
    for (int k = 0; k <= MAX_DOUBLINGS; k++, span *= 2) {
      double end = span;
      double[] times =
          Stream.of(DoubleStream.of(0), window(end / 2, width), window(end, width))
              .flatMapToDouble(own -> own)
              .toArray();
      double[][] curves =
          Work.unlessOverrun(limit - Work.spent(), () -> curves(start, method, times)).orElse(null);
      if (curves == null) {
        break;
      }
      double[][] late = part(curves, seen, POINTS + 1);
      double size = size(late);
      double change = Math.log(size / size(part(curves, seen, 1)));
      // What decays at a steady rate loses twice the logarithm in twice the time.
      if (size < FAINT || (before < -CONVERGED && change < 1.8 * before)) {
        double[] mean = seen.mean().clone();
        Arrays.setAll(mean, i -> late[i].length == 0 ? mean[i] : Doubles.sum(late[i]) / POINTS);
        return Optional.of(new Attractor(mean, seen.goodput(), seen.calm(), null));
      }
      Orbit orbit = of(late, width / (POINTS - 1), start, end);
      last = new Attractor(seen.mean(), seen.goodput(), seen.calm(), orbit);
      if (Math.abs(change) < CONVERGED || (change * before < 0 && !orbit.cycle.regular())) {
        return Optional.of(last);
      }
      before = change;
    }
    return Math.abs(before) < 10 * CONVERGED ? Optional.ofNullable(last) : Optional.empty();
  }

  private static DoubleStream window(double end, double width) {
    return DoubleStream.of(Problem.grid(width, POINTS)).map(time -> end - width + time);
  }

  /** Every queue and variable at these times. */
  static double[][] curves(Compiled start, MethodId method, double[] times) {
    Trajectory run = Solvers.of(method).solve(Probe.problem(start, times, 1e-5));
    return Stream.concat(
            IntStream.range(0, start.model().size()).mapToObj(run.means()::column),
            run.responses().variables().stream().map(Experience.Curve::values))
        .toArray(double[][]::new);
  }

  /** One window of the curves, which is empty for those that have no mean. */
  private static double[][] part(double[][] curves, Attractor seen, int first) {
    return IntStream.range(0, curves.length)
        .mapToObj(
            i ->
                Arrays.copyOfRange(
                    curves[i], first, first + (Double.isFinite(seen.mean()[i]) ? POINTS : 0)))
        .toArray(double[][]::new);
  }

  private static double size(double[][] curves) {
    return Stream.of(curves)
        .filter(curve -> curve.length > 0)
        .map(curve -> DoubleStream.of(curve).summaryStatistics())
        .mapToDouble(own -> (own.getMax() - own.getMin()) / (1 + Math.abs(own.getAverage())))
        .reduce(0, Math::max);
  }

  /**
   * The period is the first shift, near a whole number of swings, under which the curves repeat.
   */
  private static Orbit of(double[][] curves, double step, Compiled start, double reached) {
    double[] low =
        Stream.of(curves)
            .mapToDouble(own -> DoubleStream.of(own).min().orElse(Double.NaN))
            .toArray();
    double[] high =
        Stream.of(curves)
            .mapToDouble(own -> DoubleStream.of(own).max().orElse(Double.NaN))
            .toArray();
    int[] moving =
        IntStream.range(0, start.model().size())
            .filter(i -> high[i] - low[i] > FAINT * (1 + Math.abs(high[i])))
            .toArray();
    DoubleUnaryOperator misfit =
        shift ->
            IntStream.of(moving)
                .mapToDouble(i -> misfit(curves[i], shift) / (high[i] - low[i]))
                .reduce(0, Math::max);
    double swing = (POINTS - 1.0) / SWINGS;
    double shift = Double.NaN;
    for (int swings = 1; swings <= SWINGS / 2 && Double.isNaN(shift); swings++) {
      double best =
          new BrentOptimizer(1e-9, 1e-4)
              .optimize(
                  new MaxEval(200),
                  new UnivariateObjectiveFunction(misfit::applyAsDouble),
                  GoalType.MINIMIZE,
                  new SearchInterval(
                      (swings - 0.2) * swing, (swings + 0.2) * swing, swings * swing))
              .getPoint();
      shift = misfit.applyAsDouble(best) < REPEATS ? best : Double.NaN;
      if (swings == 1 && misfit.applyAsDouble(best) < ALIKE) {
        swing = best;
        break;
      }
    }
    boolean regular = !Double.isNaN(shift);
    int kept = regular ? (int) Math.ceil(shift) + 1 : POINTS;
    return new Orbit(
        new Cycle(step * (regular ? shift : swing), low, high, true, regular),
        Stream.of(curves)
            .map(
                own ->
                    own.length == 0 ? Doubles.filled(kept, Double.NaN) : Arrays.copyOf(own, kept))
            .toArray(double[][]::new),
        step,
        start,
        reached);
  }

  /** The root mean square of a curve less its shift by so many points. */
  private static double misfit(double[] curve, double shift) {
    int whole = (int) shift;
    int count = curve.length - whole - 1;
    double sum = 0;
    for (int k = 0; k < count; k++) {
      double later = curve[k + whole] + (shift - whole) * (curve[k + whole + 1] - curve[k + whole]);
      sum += (later - curve[k]) * (later - curve[k]);
    }
    return Math.sqrt(sum / count);
  }

  /** A curve as it was this much earlier; NaN where an irregular one does not go back so far. */
  double[] earlier(int node, double delay) {
    double[] times = Problem.grid(step * (curves[node].length - 1), curves[node].length);
    return DoubleStream.of(times)
        .map(time -> time - delay)
        .map(
            time ->
                cycle.regular() ? time - cycle.period() * Math.floor(time / cycle.period()) : time)
        .map(time -> time < 0 ? Double.NaN : at(times, curves[node], time))
        .toArray();
  }

  static double at(double[] times, double[] curve, double time) {
    int k = Math.max(0, Math.min(times.length - 2, Doubles.floorIndex(times, time)));
    return curve[k]
        + (curve[k + 1] - curve[k]) * Math.max(0, time - times[k]) / (times[k + 1] - times[k]);
  }
}
