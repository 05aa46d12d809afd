package org.sluice.internal.numerics;

import org.sluice.internal.util.Work;

/**
 * Decides whether to finish a short stretch by implicit steps.
 *
 * <p>Each row of a trace is too short to be sure that this pays, yet there are thousands of them,
 * and most settle early. So it is tried on credit: what one trial saves pays for the next, and a
 * small fraction of the explicit work is added, which bounds the loss where none pays.
 */
final class ImplicitTrialBudget {
  /** No fewer explicit steps are worth a trial. */
  static final int MIN_STEPS = 24;

  /** A larger system's Jacobian takes too much memory to be made for a mere trial. */
  static final int MAX_SIZE = 5000;

  private static final double FRACTION = 0.03;

  /** In seconds of work. It starts in debt, so that a quick run makes no trial. */
  private double credit = -0.003;

  private boolean open;
  private double beganAt;
  private double spentBefore;

  /** The explicit work for each unit of time. */
  private double pace;

  void explicitStep(double work) {
    credit += FRACTION * work;
  }

  boolean affordable() {
    return credit > 0;
  }

  void begin(double time, double explicitPace) {
    open = true;
    beganAt = time;
    spentBefore = Work.spent();
    pace = explicitPace;
  }

  private double gain(double time) {
    return pace * (time - beganAt) - (Work.spent() - spentBefore);
  }

  /** Whether a trial has lost more than it could still win by the time {@code to}. */
  boolean lost(double time, double to) {
    return open && gain(time) < -pace * (to - time) / 2;
  }

  /**
   * Ends any trial, and says whether there was one. The credit is capped, so that early savings
   * cannot pay for a long run of failed trials.
   */
  boolean end(double time) {
    boolean was = open;
    credit = open ? Math.min(0.01, credit + gain(time)) : credit;
    open = false;
    return was;
  }
}
