package org.sluice.internal.methods;

import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.Recorder;
import org.sluice.internal.util.Work;

/**
 * Solves {@code dp/dt = Q p} by uniformization (Jensen's method), summed by parts so that the terms
 * shrink as the state comes to rest:
 *
 * <pre>p(h) = p(0) + sum over k of  Pr(N > k) (I + Q / r)^k Q p(0) / r
 *
 * r  the greatest rate at which any state is left
 * N  a Poisson count with mean r h: the step's ticks</pre>
 *
 * <p>A step of any length is stable and all but exact. What limits it is that the quartic through
 * its ends and its middle must be within the tolerance.
 */
final class Uniformization {
  static final String NAME = "uniformization";

  /** Beyond about 700, the Poisson probability of 0 underflows. */
  private static final double MAX_TICKS = 500;

  /** Where steps could be far longer than that, implicit ones pay over this many ticks. */
  private static final double WORTH_AVOIDING = 10_000;

  private static final double MAX_GROWTH = 5;

  /** A first step's error is about its ticks to the fifth power, times a tick's move, over this. */
  private static final double FIRST = 200;

  /**
   * The greatest error of the quartic, over the step times its error in derivative at the middle.
   */
  private static final double DEFECT = 0.143;

  /** The nanoseconds of work in a step, in each of its components, and in each entry of a term. */
  private static final double A_STEP = 4000;

  private static final double A_COMPONENT = 25;
  private static final double AN_ENTRY = 1;

  private static final double[] WHOLE = {1};

  private final Tolerance tolerance;
  private double[] derivative = {};
  private double[] middle = {};
  private double[] end = {};
  private double[] endDerivative = {};
  private double[] term = {};
  private double[] spare = {};
  private double[] bulge = {};
  private long steps;

  Uniformization(Tolerance tolerance) {
    this.tolerance = tolerance;
  }

  long steps() {
    return steps;
  }

  /**
   * Advances {@code state} in place, and returns false if the listener stopped it. It ends before
   * {@code to} if an implicit method would do the rest better.
   */
  boolean advance(Generator q, double from, double to, double[] state, Step.Listener listener) {
    resize(state.length);
    double rate = q.fastest();
    q.apply(0, 1, state, derivative);
    double ticks =
        Math.min(MAX_TICKS, Math.pow(FIRST * tolerance.relative() * rate / norm(derivative), 0.2));
    for (double time = from; time < to; ) {
      // The sum of the derivatives' sizes never grows, so this bounds every move still to come.
      double speed = norm(derivative);
      if (speed * (to - time) <= tolerance.absolute()) {
        double[] level = new double[state.length];
        return tell(Step.cubic(time, to, state, state, level, level), listener);
      }
      double span = Math.min(ticks, MAX_TICKS) / rate;
      double next = time + 1.0001 * span >= to ? to : time + span;
      if (!(next > time) || (ticks > 2 * MAX_TICKS && rate * (to - time) > WORTH_AVOIDING)) {
        return true;
      }
      span = next - time;
      sum(q, rate * span, speed / rate, state);
      Step step =
          new Step(
              time, next, state, end, derivative, endDerivative, new double[][] {bulge}, WHOLE);
      double error = fit(q, step);
      ticks = rate * span * Math.max(0.1, Math.min(MAX_GROWTH, 0.9 * Math.pow(error, -0.2)));
      if (error <= 1) {
        if (!tell(step, listener)) {
          return false;
        }
        System.arraycopy(end, 0, state, 0, state.length);
        System.arraycopy(endDerivative, 0, derivative, 0, state.length);
        time = next;
      } else {
        // A share of a few ulps would round back to the same step.
        ticks = Math.min(ticks, rate * (span - 2 * Math.ulp(next)));
      }
    }
    return true;
  }

  private boolean tell(Step step, Step.Listener listener) {
    steps++;
    return listener.accept(step);
  }

  private void resize(int size) {
    if (derivative.length != size) {
      derivative = new double[size];
      middle = new double[size];
      end = new double[size];
      endDerivative = new double[size];
      term = new double[size];
      spare = new double[size];
      bulge = new double[size];
    }
  }

  /** Finds the state at the middle and the end of a step, given the size of the first term. */
  private void sum(Generator q, double ticks, double firstTerm, double[] state) {
    double tick = 1 / q.fastest();
    System.arraycopy(state, 0, middle, 0, state.length);
    System.arraycopy(state, 0, end, 0, state.length);
    System.arraycopy(derivative, 0, term, 0, state.length);
    double halfProbability = Math.exp(-ticks / 2);
    double halfTail = -Math.expm1(-ticks / 2);
    double probability = halfProbability * halfProbability;
    double tail = halfTail * (1 + halfProbability);
    // What is left out also moves the derivatives, which count for the whole step.
    double negligible = tolerance.absolute() / (firstTerm * (1 + ticks));
    int k = 1;
    for (; ; k++) {
      add(tick * halfTail, tick * tail);
      double share = ticks / k;
      probability *= share;
      halfProbability *= share / 2;
      // No term is larger than the first, and their weights add up to less than a geometric series.
      if (share < 1 && probability <= negligible * (1 - share) * (1 - share)) {
        break;
      }
      tail -= probability;
      halfTail -= halfProbability;
      q.apply(1, tick, term, spare);
      double[] used = term;
      term = spare;
      spare = used;
    }
    Work.spend(A_STEP + A_COMPONENT * state.length + AN_ENTRY * k * q.entries());
  }

  private void add(double toMiddle, double toEnd) {
    double[] halfway = middle;
    double[] last = end;
    double[] values = term;
    for (int i = 0; i < values.length; i++) {
      halfway[i] += toMiddle * values[i];
      last[i] += toEnd * values[i];
    }
  }

  /** Completes the step's quartic, and returns its error in units of the tolerance. */
  private double fit(Generator q, Step step) {
    q.apply(0, 1, end, endDerivative);
    q.apply(0, 1, middle, spare);
    double span = step.span();
    double[] start = step.start();
    // The means of such a step are read as a cubic, so its whole bulge is an error.
    double ofBulge = Recorder.isShort(step) ? 1 : 0;
    double squares = 0;
    for (int i = 0; i < start.length; i++) {
      double gap =
          middle[i] - (start[i] + end[i]) / 2 - span / 8 * (derivative[i] - endDerivative[i]);
      bulge[i] = 16 / span * gap;
      double defect =
          1.5 * (end[i] - start[i]) - span * ((derivative[i] + endDerivative[i]) / 4 + spare[i]);
      double error =
          (DEFECT * Math.abs(defect) + ofBulge * Math.abs(gap)) / tolerance.at(middle[i]);
      squares += error * error;
    }
    return Math.sqrt(squares / start.length);
  }

  private static double norm(double[] vector) {
    double sum = 0;
    for (double value : vector) {
      sum += Math.abs(value);
    }
    return sum;
  }
}
