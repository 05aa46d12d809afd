package org.sluice.internal.problem;

import org.sluice.internal.model.Queue;
import org.sluice.internal.util.Doubles;

/**
 * What a solution is measured against: where each queue is expected to end up.
 *
 * @param targets for every queue, the length from its floor at which it settles; NaN if there is
 *     none
 * @param growth for every queue, how fast it may grow for good
 * @param firm whether the method is known to end up just so, as opposed to somewhere near
 * @param repeats whether the rates go round for ever, so that nothing settles
 */
public record SteadyTargets(double[] targets, double[] growth, boolean firm, boolean repeats) {
  /** A mean has settled within this fraction of its target, or of one customer if that is more. */
  public static final double BAND = 0.05;

  public static SteadyTargets none(int queues) {
    return new SteadyTargets(Doubles.filled(queues, Double.NaN), new double[queues], false, false);
  }

  public static SteadyTargets restingAt(double[] targets) {
    return new SteadyTargets(targets, new double[targets.length], true, false);
  }

  public SteadyTargets withTargets(double[] own) {
    return new SteadyTargets(own, growth, true, repeats);
  }

  /** Half the width of the band around a target, which is counted from the queue's floor. */
  public static double band(double target, Queue queue) {
    return BAND * Math.max(target + queue.floor(), 1);
  }
}
