package org.sluice.internal.study.dynamics;

import java.util.List;
import java.util.Locale;
import org.sluice.internal.model.Model;

/**
 * The fluid's equilibria along one parameter.
 *
 * @param points in order of the parameter
 * @param complete whether every branch was followed to an end of the range, to saturation, or back
 *     to its start
 */
public record Diagram(
    Model model,
    String parameter,
    double low,
    double high,
    int[] shown,
    List<List<Stop>> branches,
    List<Point> points,
    boolean complete) {
  /** One equilibrium on a branch. */
  public record Stop(double value, FixedPoint equilibrium) {}

  public enum Kind {
    /** Two equilibria meet and vanish. */
    FOLD,
    /** A pair of eigenvalues crosses the imaginary axis. */
    HOPF,
    /** A queue's equilibrium goes to infinity. */
    SATURATION,
    /** A real eigenvalue crosses 0, and the branch goes on. */
    EXCHANGE;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * A place where the dynamics change.
   *
   * @param period of the oscillation at a Hopf point; else NaN
   * @param endless the nodes that grow without bound at a saturation
   */
  public record Point(
      Kind kind, double value, double[] state, double period, List<Integer> endless) {}

  /** How many stable equilibria there are at a value, and how many in all. */
  public int[] count(double value) {
    int[] count = new int[2];
    for (List<Stop> branch : branches) {
      for (int k = 1; k < branch.size(); k++) {
        if ((branch.get(k - 1).value <= value) != (branch.get(k).value <= value)) {
          count[0] +=
              branch.get(k - 1).equilibrium.stable() && branch.get(k).equilibrium.stable() ? 1 : 0;
          count[1]++;
        }
      }
    }
    return count;
  }
}
