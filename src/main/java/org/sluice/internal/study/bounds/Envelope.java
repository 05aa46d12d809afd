package org.sluice.internal.study.bounds;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.Quartic;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.CurveLog;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/**
 * A lower and an upper curve for each reported queue, as users see them.
 *
 * @param peak the highest value of the upper curve, between the output times too
 */
public record Envelope(double[][] lower, double[][] upper, double[] peak) {
  private static final Tolerance TOLERANCE = new Tolerance(1e-8, 1e-10);

  /** The curves are moved apart by this much for the integrator's error. */
  private static final Tolerance MARGIN = new Tolerance(1e-6, 1e-8);

  /** Beyond this the copies are taken to have parted without bound. */
  private static final double ENDLESS = 1e12;

  /** {@code edges} holds every time at which a rate jumps at some corner of the box. */
  static Envelope of(
      UncertainDrift drift, Box box, double[] edges, double[] times, int[] reported) {
    Model model = drift.compiled.model();
    Embedding system = new Embedding(drift, box);
    CurveLog[] logs =
        Stream.generate(() -> new CurveLog(times))
            .limit(2L * reported.length)
            .toArray(CurveLog[]::new);
    Integrator integrator = new Integrator(TOLERANCE, ParallelLoop.ALONE, /* repeated= */ false);
    double[] state = system.begin();
    double[] reached = {0};
    Step.Listener listener =
        step -> {
          for (int k = 0; k < logs.length; k++) {
            int component = k % 2 * model.nodes() + reported[k / 2];
            Quartic curve = step.curve(component);
            logs[k].add(step.from(), step.to(), curve::at);
            if (step.startDerivative()[component] > 0 && step.endDerivative()[component] < 0) {
              logs[k].note(curve.turn(), curve.at(curve.turn()));
            }
          }
          reached[0] = step.to();
          return DoubleStream.of(step.end()).allMatch(value -> Math.abs(value) < ENDLESS);
        };
    boolean finite = true;
    try {
      for (int k = 1; finite && k < edges.length; k++) {
        system.enter(edges[k - 1], edges[k]);
        finite = integrator.advance(system, edges[k - 1], edges[k], state, listener);
      }
    } catch (Failure failure) {
      if (failure.fault() instanceof Work.Overrun) {
        throw failure;
      }
      finite = false;
    }
    int known =
        finite ? times.length : Doubles.floorIndex(times, Timeline.justBefore(reached[0])) + 1;
    Envelope found =
        new Envelope(
            new double[reported.length][],
            new double[reported.length][],
            new double[reported.length]);
    for (int k = 0; k < reported.length; k++) {
      Queue queue = model.queue(reported[k]);
      found.lower[k] = shown(logs[2 * k].curve().values(), known, -1, queue);
      found.upper[k] = shown(logs[2 * k + 1].curve().values(), known, 1, queue);
      found.peak[k] =
          shown(new double[] {logs[2 * k + 1].curve().peak()}, finite ? 1 : 0, 1, queue)[0];
    }
    return found;
  }

  private static double[] shown(double[] values, int known, int side, Queue queue) {
    return IntStream.range(0, values.length)
        .mapToDouble(
            t ->
                queue.shown(
                    t < known
                        ? values[t] + side * MARGIN.at(values[t])
                        : side * Double.POSITIVE_INFINITY))
        .toArray();
  }

  Envelope hull(Envelope other) {
    return new Envelope(
        IntStream.range(0, peak.length)
            .mapToObj(k -> both(lower[k], other.lower[k], Math::min))
            .toArray(double[][]::new),
        IntStream.range(0, peak.length)
            .mapToObj(k -> both(upper[k], other.upper[k], Math::max))
            .toArray(double[][]::new),
        both(peak, other.peak, Math::max));
  }

  private static double[] both(
      double[] a, double[] b, java.util.function.DoubleBinaryOperator pick) {
    return IntStream.range(0, a.length).mapToDouble(t -> pick.applyAsDouble(a[t], b[t])).toArray();
  }
}
