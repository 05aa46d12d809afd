package org.sluice.internal.numerics;

import org.sluice.internal.util.Work;

/**
 * Solves {@code dp/dt = Q p} by uniformization (Jensen's method), summed by parts so that the terms
 * shrink as the state nears equilibrium:
 *
 * <pre>p(h) = p(0) + sum over k of  Pr(N > k) (I + Q / r)^k Q p(0) / r
 *
 * r  the greatest rate at which any state is left
 * N  a Poisson count with mean r h: the step's ticks</pre>
 *
 * <p>A step of any length is stable and all but exact. What limits it is that the quartic through
 * its ends and its middle must be within the tolerance.
 */
final class Uniformization extends AdaptiveStepper {
  private static final StepControl.Gains GAINS = new StepControl.Gains(1.0 / 5, 0.9, 0, 5);

  /** Beyond about 700, the Poisson probability of 0 underflows. */
  private static final double MAX_TICKS = 500;

  /** Where steps could be far longer than that, implicit ones pay over this many ticks. */
  private static final double WORTH_AVOIDING = 10_000;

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

  private Generator q = new Generator(1, entries -> {});

  /** The sum of the derivatives' sizes. It never grows, so it bounds every move still to come. */
  private double speed;

  private boolean settled;
  private boolean stiff;

  Uniformization(Tolerance tolerance) {
    super("uniformization", tolerance, GAINS, 4);
  }

  /** Whether an implicit method would do the rest of the leg better. */
  boolean stiff() {
    return stiff;
  }

  @Override
  double begin(Leg leg) {
    q = Generator.of(leg.system(), state.length);
    double ticks = Math.pow(FIRST * tolerance.relative() * q.fastest() / norm(derivative), 0.2);
    return Math.min(MAX_TICKS, ticks) / q.fastest();
  }

  @Override
  double limit(double span, double remaining) {
    speed = norm(derivative);
    settled = speed * remaining <= tolerance.absolute();
    stiff =
        !settled && span * q.fastest() > 2 * MAX_TICKS && remaining * q.fastest() > WORTH_AVOIDING;
    return settled ? remaining : Math.min(span, MAX_TICKS / q.fastest());
  }

  @Override
  double attempt(OdeSystem system, double time, double end) {
    System.arraycopy(state, 0, next, 0, state.length);
    if (settled) {
      return 0;
    }
    sum(q.fastest() * (end - time));
    return fit(step(time, end));
  }

  @Override
  Step step(double time, double end) {
    if (settled) {
      double[] level = new double[state.length];
      return Step.cubic(time, end, state, next, level, level);
    }
    return new Step(
        time, end, state, next, derivative, nextDerivative, new double[][] {work[3]}, WHOLE);
  }

  /** Finds the state at the middle and at the end of a step. */
  private void sum(double ticks) {
    double[] middle = work[0];
    double tick = 1 / q.fastest();
    System.arraycopy(state, 0, middle, 0, state.length);
    double halfProbability = Math.exp(-ticks / 2);
    double halfTail = -Math.expm1(-ticks / 2);
    double probability = halfProbability * halfProbability;
    double tail = halfTail * (1 + halfProbability);
    // What is left out also moves the derivatives, which count for the whole step.
    double negligible = tolerance.absolute() / (speed * tick * (1 + ticks));
    double[] term = derivative;
    int k = 1;
    for (; ; k++) {
      add(term, tick * halfTail, middle, tick * tail, next);
      double ratio = ticks / k;
      probability *= ratio;
      halfProbability *= ratio / 2;
      // No term is larger than the first, and their weights add up to less than a geometric series.
      if (ratio < 1 && probability <= negligible * (1 - ratio) * (1 - ratio)) {
        break;
      }
      tail -= probability;
      halfTail -= halfProbability;
      q.apply(1, tick, term, work[1 + k % 2]);
      term = work[1 + k % 2];
    }
    Work.spend(A_STEP + A_COMPONENT * state.length + AN_ENTRY * k * q.entries());
  }

  private static void add(
      double[] term, double toMiddle, double[] middle, double toEnd, double[] end) {
    for (int i = 0; i < term.length; i++) {
      middle[i] += toMiddle * term[i];
      end[i] += toEnd * term[i];
    }
  }

  /** Completes the step's quartic, and returns its error in units of the tolerance. */
  private double fit(Step step) {
    double[] middle = work[0];
    double[] middleDerivative = work[1];
    double[] bulge = step.parts()[0];
    q.apply(0, 1, next, nextDerivative);
    q.apply(0, 1, middle, middleDerivative);
    double span = step.span();
    // The means of such a step are read as a cubic, so its whole bulge is an error.
    double ofBulge = step.isShort() ? 1 : 0;
    double squares = 0;
    for (int i = 0; i < state.length; i++) {
      double offCubic =
          middle[i] - (state[i] + next[i]) / 2 - span / 8 * (derivative[i] - nextDerivative[i]);
      bulge[i] = 16 / span * offCubic;
      double defect =
          1.5 * (next[i] - state[i])
              - span * ((derivative[i] + nextDerivative[i]) / 4 + middleDerivative[i]);
      double error =
          (DEFECT * Math.abs(defect) + ofBulge * Math.abs(offCubic)) / tolerance.at(middle[i]);
      squares += error * error;
    }
    return Math.sqrt(squares / state.length);
  }

  private static double norm(double[] vector) {
    double sum = 0;
    for (double value : vector) {
      sum += Math.abs(value);
    }
    return sum;
  }
}
