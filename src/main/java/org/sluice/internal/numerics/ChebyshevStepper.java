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
 * The paper's w0 makes that ellipse thin, but a flow through queues in a row has modes that swing.
 * So w0 is fitted to an ellipse around the eigenvalues, which touches 0 and is learnt from the
 * errors.
 */
final class ChebyshevStepper implements Stepper {
  /** The least w0 is {@code 1 + DAMPING / s^2}. */
  private static final double DAMPING = 3;

  /** At so low an order the errors of many steps add up, so each gets less of the tolerance. */
  private static final double SHARE = 0.3;

  private static final int MAX_STAGES = 40;

  /** The most that the ellipse's height may be of its length. At 1, w0 would be infinite. */
  private static final double ROUNDEST = 0.7;

  /** The ellipse grows this far beyond what an error has shown. */
  private static final double MARGIN = 1.15;

  /** The first steps of a leg fail because the system has changed, whatever the ellipse. */
  private static final int SETTLING_STEPS = 4;

  /** A mode is fast from this share of the largest eigenvalue. */
  private static final double FAST = 1.0 / 3;

  /** An unstable mode can hold the step down, by an error of this size, and never fail it. */
  private static final double LIMITING = 0.3;

  private static final int STEPS_A_PROBE = 8;

  /** The share of an error by which the state is moved to find that error's eigenvalue. */
  private static final double PROBE = 1e-3;

  private final Tolerance tolerance;
  private final ParallelLoop loops;

  /** How far the ellipse reaches along the real axis. */
  private double radius;

  private double roundness;
  private int stages;

  ChebyshevStepper(Tolerance asked, ParallelLoop loops) {
    this.loops = loops;
    tolerance = new Tolerance(SHARE * asked.relative(), SHARE * asked.absolute());
  }

  /** Takes the size of the largest eigenvalue, which is raised if it proves too small. */
  void expect(double eigenvalue) {
    radius = eigenvalue;
    roundness = 0;
  }

  /** The evaluations that the last step took. */
  int stages() {
    return stages;
  }

  @Override
  public String name() {
    return "Runge-Kutta-Chebyshev 2";
  }

  /** The polynomials and their first two derivatives, at w0. */
  private record Polynomials(double w0, double[] value, double[] derivative, double[] bend) {
    static Polynomials of(int s, double roundness) {
      double x = Math.max(1 + DAMPING / (s * s), 1 / Math.sqrt(1 - roundness * roundness));
      double[] t = new double[s + 1];
      double[] derivative = new double[s + 1];
      double[] bend = new double[s + 1];
      t[0] = 1;
      t[1] = x;
      derivative[1] = 1;
      for (int j = 2; j <= s; j++) {
        t[j] = 2 * x * t[j - 1] - t[j - 2];
        derivative[j] = 2 * t[j - 1] + 2 * x * derivative[j - 1] - derivative[j - 2];
        bend[j] = 4 * derivative[j - 1] + 2 * x * bend[j - 1] - bend[j - 2];
      }
      return new Polynomials(x, t, derivative, bend);
    }

    double w1() {
      return derivative[derivative.length - 1] / bend[bend.length - 1];
    }

    double b(int j) {
      int at = Math.max(2, j);
      return bend[at] / (derivative[at] * derivative[at]);
    }

    /** Where in the step stage j stands. */
    double node(int j) {
      return w1() * b(j) * derivative[j];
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
  public boolean advance(Leg leg, Step.Listener listener) {
    double[] state = leg.state().clone();
    double[] derivative = new double[state.length];
    double[] endDerivative = new double[state.length];
    double[][] spare = new double[3][state.length];
    double time = leg.from();
    double span = leg.firstStep();
    leg.system().derivative(time, state, derivative);
    for (int taken = 0; time < leg.to(); ) {
      span = Math.min(Math.min(span, leg.longestStep()), leg.to() - time);
      Polynomials p = Polynomials.of(2, roundness);
      for (stages = 2; p.reach() < span * radius && stages < MAX_STAGES; ) {
        p = Polynomials.of(++stages, roundness);
      }
      span = Math.min(span, p.reach() / radius);
      double end = StepControl.end(time, span, leg.to());
      span = StepControl.span(time, end);
      double[] next = attempt(leg.system(), p, time, span, state, derivative, spare, endDerivative);
      leg.system().derivative(end, next, endDerivative);
      double[] errors = spare[(stages + 1) % 3];
      double[] scratch = spare[(stages + 2) % 3];
      double h = span;
      loops.run(
          state.length,
          (from, to) -> {
            // The paper's estimate of the error, (12 (y0 - y1) + 6 h (f0 + f1)) / 15.
            mix(0.8, state, -0.8, next, 0.4 * h, derivative, errors, from, to);
            add(errors, 0.4 * h, endDerivative, errors, from, to);
          });
      double error = size(errors, state, next, scratch);
      if (error <= 1) {
        if (!listener.accept(Step.cubic(time, end, state, next, derivative, endDerivative))) {
          return false;
        }
        loops.run(
            state.length,
            (from, to) -> {
              System.arraycopy(next, from, state, from, to - from);
              System.arraycopy(endDerivative, from, derivative, from, to - from);
            });
        time = end;
        taken++;
      }
      if (!(error < 1e10)) {
        radius *= MARGIN;
      } else if (error > 1 || (error > LIMITING && taken % STEPS_A_PROBE == 0)) {
        // One step of the power method, from the error.
        Doubles.addMultiple(next, PROBE, errors);
        leg.system().derivative(end, next, scratch);
        Doubles.addMultiple(scratch, -1, endDerivative);
        learn(size(scratch, state, next, scratch) / (PROBE * error), p, taken >= SETTLING_STEPS);
      }
      double factor = error < 1e10 ? Math.max(0.1, Math.min(2, 0.8 / Math.cbrt(error))) : 0.1;
      span = error <= 1 ? span * factor : StepControl.retry(span, end, factor);
    }
    System.arraycopy(state, 0, leg.state(), 0, state.length);
    return true;
  }

  /** An error that lies in a fast mode shows that the ellipse has missed that mode. */
  private void learn(double eigenvalue, Polynomials p, boolean settled) {
    if (eigenvalue > radius) {
      radius = MARGIN * Math.min(eigenvalue, 2 * radius);
    } else if (settled && eigenvalue > FAST * radius) {
      double height = MARGIN * radius * p.height() / p.reach();
      radius = Math.max(radius * Math.cbrt(MARGIN), height / ROUNDEST);
      roundness = height / radius;
    }
  }

  /** Returns the new state, which is one of the spare arrays. */
  private double[] attempt(
      OdeSystem system,
      Polynomials p,
      double time,
      double span,
      double[] state,
      double[] derivative,
      double[][] spare,
      double[] scratch) {
    loops.run(
        state.length, (from, to) -> add(state, span * p.node(1), derivative, spare[1], from, to));
    for (int j = 2; j <= stages; j++) {
      double[] last = spare[(j - 1) % 3];
      double[] out = spare[j % 3];
      system.derivative(time + span * p.node(j - 1), last, scratch);
      double m = 2 * p.w0 * p.b(j) / p.b(j - 1);
      double n = -p.b(j) / p.b(j - 2);
      double move = span * m * p.w1() / p.w0;
      double[] older = j == 2 ? state : spare[(j - 2) % 3];
      double back = -move * (1 - p.b(j - 1) * p.value[j - 1]);
      loops.run(
          state.length,
          (from, to) -> {
            mix(1 - m - n, state, m, last, n, older, out, from, to);
            mix(1, out, move, scratch, back, derivative, out, from, to);
          });
    }
    return spare[stages % 3];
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
  private double size(double[] change, double[] start, double[] end, double[] scratch) {
    return loops.rootMeanSquare(
        change.length,
        (from, to) -> {
          System.arraycopy(change, from, scratch, from, to - from);
          return tolerance.squares(scratch, start, end, from, to);
        });
  }
}
