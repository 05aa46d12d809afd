package org.sluice.internal.study.dynamics;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Model;
import org.sluice.internal.problem.MethodId;

/**
 * The flow in the plane of two nodes. Every curve is its two coordinates, as users see them, with
 * NaN at its breaks.
 *
 * @param delay if it is above 0, the two axes are one queue now and this much earlier
 * @param ranges the two ends of each axis
 * @param others the other nodes that move; with any, the paths are projected
 * @param own the path from the model's initial state
 * @param field null where the present state does not decide the flow
 * @param endless whether some start leads to growth without bound
 */
public record Portrait(
    Model model,
    MethodId method,
    int[] axes,
    double delay,
    double[][] ranges,
    int[] others,
    List<FixedPoint> equilibria,
    List<Loop> cycles,
    double[][] own,
    List<double[][]> paths,
    @Nullable Field field,
    boolean endless) {

  /** A cycle and its curve in the plane. */
  public record Loop(Cycle cycle, double[][] curve) {}

  /**
   * The flow in a slice through an equilibrium or, if there is none, through the initial state.
   *
   * @param arrows each as a place and the drift there
   * @param nullclines where each of the two stands still
   * @param border between starts that end differently; null if finding it would take too long
   */
  public record Field(
      List<double[]> arrows, List<double[][]> nullclines, double @Nullable [][] border) {}
}
