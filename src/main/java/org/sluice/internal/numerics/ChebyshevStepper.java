package org.sluice.internal.numerics;

import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;

/**
 * A stabilised explicit method of order 2, for a large system whose fast modes decay: more stages
 * allow a longer step (Sommeijer, Shampine and Verwer, "RKC: an explicit solver for parabolic
 * PDEs", 1998).
 *
 * <pre>Y_j = (1 - m - n) Y_0 + m Y_(j-1) + n Y_(j-2) + h m (w1 / w0) (F_(j-1) - a_(j-1) F_0)
 *
 * m = 2 w0 b_j / b_(j-1),  n = -b_j / b_(j-2),  b_j = T''_j / T'_j^2,  a_j = 1 - b_j T_j
 * T_j   the Chebyshev polynomial at w0 > 1, and w1 = T'_s / T''_s</pre>
 *
 * <p>It is stable where {@code w0 + w1 h lambda} lies in the ellipse through w0 with foci 1 and -1.
 * The paper's w0 makes that ellipse thin, but a flow through queues in a row has oscillating modes.
 * So w0 is fitted to an ellipse around the eigenvalues, which touches 0 and is learnt from the
 * errors.
 */
final class ChebyshevStepper extends AdaptiveStepper {
  private static final StepControl.Gains GAINS = new StepControl.Gains(1.0 / 3, 0.8, 0, 2);

  /** The least w0 is {@code 1 + DAMPING / s^2}. */
  private static final double DAMPING = 3;

  /** At so low an order the errors of many steps add up, so each gets less of the tolerance. */
  private static final double FRACTION = 0.3;

  private static final int MAX_STAGES = 40;

  /** The most that the ellipse's height may be of its length. At 1, w0 would be infinite. */
  private static final double ROUNDEST = 0.7;

  /** The ellipse grows this far beyond what an error has shown. */
  private static final double MARGIN = 1.15;

  /** The first steps of a leg fail because the system has changed, whatever the ellipse. */
  private static final int SETTLING_STEPS = 4;

  /** A mode is fast from this fraction of the largest eigenvalue. */
  private static final double FAST = 1.0 / 3;

  /** An unstable mode can hold the step down, by an error of this size, and never fail it. */
  private static final double LIMITING = 0.3;

  private static final int STEPS_A_PROBE = 8;

  /** The fraction of an error by which the state is moved to find that error's eigenvalue. */
  private static final double PROBE = 1e-3;

  private final ParallelLoop loops;

  /** How far the ellipse reaches along the real axis. */
  private double radius;

  private double roundness;
  private Polynomials polynomials = Polynomials.of(2, 0);
  private int accepted;

  ChebyshevStepper(Tolerance asked, ParallelLoop loops) {
    super(
        "Runge-Kutta-Chebyshev 2",
        new Tolerance(FRACTION * asked.relative(), FRACTION * asked.absolute()),
        GAINS,
        2);
    this.loops = loops;
  }

  /** Takes the size of the largest eigenvalue, which is raised if it proves too small. */
  void expect(double eigenvalue) {
    radius = eigenvalue;
    roundness = 0;
  }

  /** The evaluations that the last step took. */
  int stages() {
    return polynomials.value.length - 1;
  }

  /** The polynomials and their first two derivatives, at w0. */
  private record Polynomials(double w0, double[] value, double[] first, double[] second) {
    static Polynomials of(int s, double roundness) {
      double x = Math.max(1 + DAMPING / (s * s), 1 / Math.sqrt(1 - roundness * roundness));
      double[] t = new double[s + 1];
      double[] first = new double[s + 1];
      double[] second = new double[s + 1];
      t[0] = 1;
      t[1] = x;
      first[1] = 1;
      for (int j = 2; j <= s; j++) {
        t[j] = 2 * x * t[j - 1] - t[j - 2];
        first[j] = 2 * t[j - 1] + 2 * x * first[j - 1] - first[j - 2];
        second[j] = 4 * first[j - 1] + 2 * x * second[j - 1] - second[j - 2];
      }
      return new Polynomials(x, t, first, second);
    }

    double w1() {
      return first[first.length - 1] / second[second.length - 1];
    }

    double b(int j) {
      int at = Math.max(2, j);
      return second[at] / (first[at] * first[at]);
    }

    /** Where in the step stage j stands. */
    double node(int j) {
      return w1() * b(j) * first[j];
    }

    /** The length of the stable ellipse: the most that the step times an eigenvalue may be. */
    double reach() {
      return 2 * w0 / w1();
    }

    double height() {
      return 2 * Math.sqrt(w0 * w0 - 1) / w1();
    }
  }

  @Override
  double begin(Leg leg) {
    accepted = 0;
    return super.begin(leg);
  }

  /** Takes the fewest stages that make the step stable. */
  @Override
  double limit(double span, double remaining) {
    polynomials = Polynomials.of(2, roundness);
    while (polynomials.reach() < Math.min(span, remaining) * radius && stages() < MAX_STAGES) {
      polynomials = Polynomials.of(stages() + 1, roundness);
    }
    return Math.min(span, polynomials.reach() / radius);
  }

  @Override
  double attempt(OdeSystem system, double time, double end) {
    double span = end - time;
    takeStages(system, time, span);
    system.derivative(end, next, nextDerivative);
    double[] errors = work[0];
    double[] scratch = work[1];
    loops.run(
        state.length,
        (from, to) -> {
          // The paper's estimate of the error, (12 (y0 - y1) + 6 h (f0 + f1)) / 15.
          mix(0.8, state, -0.8, next, 0.4 * span, derivative, errors, from, to);
          add(errors, 0.4 * span, nextDerivative, errors, from, to);
        });
    double error = size(errors, scratch);
    accepted += error <= 1 ? 1 : 0;
    if (!(error < StepControl.UNSTABLE)) {
      radius *= MARGIN;
    } else if (error > 1 || (error > LIMITING && accepted % STEPS_A_PROBE == 0)) {
      // One step of the power method, from the error.
      add(next, PROBE, errors, errors, 0, state.length);
      system.derivative(end, errors, scratch);
      Doubles.addMultiple(scratch, -1, nextDerivative);
      learn(size(scratch, scratch) / (PROBE * error));
    }
    return error;
  }

  @Override
  Step step(double time, double end) {
    return Step.cubic(time, end, state, next, derivative, nextDerivative);
  }

  /** An error that lies in a fast mode shows that the ellipse has missed that mode. */
  private void learn(double eigenvalue) {
    if (eigenvalue > radius) {
      radius = MARGIN * (radius > 0 ? Math.min(eigenvalue, 2 * radius) : eigenvalue);
    } else if (accepted >= SETTLING_STEPS && eigenvalue > FAST * radius) {
      double height = MARGIN * radius * polynomials.height() / polynomials.reach();
      radius = Math.max(radius * Math.cbrt(MARGIN), height / ROUNDEST);
      roundness = height / radius;
    }
  }

  private void takeStages(OdeSystem system, double time, double span) {
    Polynomials p = polynomials;
    loops.run(
        state.length, (from, to) -> add(state, span * p.node(1), derivative, stage(1), from, to));
    for (int j = 2; j <= stages(); j++) {
      double[] older = stage(j - 2);
      double[] last = stage(j - 1);
      double[] out = stage(j);
      system.derivative(time + span * p.node(j - 1), last, nextDerivative);
      double m = 2 * p.w0 * p.b(j) / p.b(j - 1);
      double n = -p.b(j) / p.b(j - 2);
      double move = span * m * p.w1() / p.w0;
      double back = -move * (1 - p.b(j - 1) * p.value[j - 1]);
      loops.run(
          state.length,
          (from, to) -> {
            mix(1 - m - n, state, m, last, n, older, out, from, to);
            mix(1, out, move, nextDerivative, back, derivative, out, from, to);
          });
    }
  }

  /** The array of Y_j. Three take turns, so that the last stage lands in {@link #next}. */
  private double[] stage(int j) {
    int turn = (stages() - j) % 3;
    return j == 0 ? state : turn == 0 ? next : work[turn - 1];
  }

  private static void mix(
      double a,
      double[] x,
      double b,
      double[] y,
      double c,
      double[] z,
      double[] out,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      out[i] = a * x[i] + b * y[i] + c * z[i];
    }
  }

  private static void add(double[] x, double b, double[] y, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = x[i] + b * y[i];
    }
  }

  /** The size of a change to the state, in units of the tolerance. */
  private double size(double[] change, double[] scratch) {
    return loops.rootMeanSquare(
        change.length,
        (from, to) -> {
          System.arraycopy(change, from, scratch, from, to - from);
          return tolerance.squares(scratch, state, next, from, to);
        });
  }
}
