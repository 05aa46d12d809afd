package org.sluice.internal.observe;

import java.util.Arrays;
import org.sluice.internal.observe.noise.Knots;
import org.sluice.internal.observe.noise.Sampled;
import org.sluice.internal.ode.Quartic;
import org.sluice.internal.ode.Step;
import org.sluice.internal.problem.Problem;

/** Keeps an ODE's means at the knots, with their integrals, for a simulation to check. */
final class KnotRecorder {
  private final double[] times;
  private final int[] components;
  private final double[] areas;
  final Sampled[] curves;
  private int next;

  KnotRecorder(Problem problem, int[] components) {
    this.components = components;
    times = Knots.of(problem).times();
    areas = new double[components.length];
    curves = new Sampled[components.length];
    Arrays.setAll(curves, k -> Sampled.blank(times.length));
  }

  void accept(Step step) {
    int first = next;
    while (next < times.length && times[next] <= step.to()) {
      next++;
    }
    for (int k = 0; k < curves.length; k++) {
      Quartic curve = step.curve(components[k]);
      for (int knot = first; knot < next; knot++) {
        curves[k].value()[knot] = curve.at(times[knot]);
        curves[k].area()[knot] = areas[k] + curve.area(times[knot]);
      }
      areas[k] += curve.area(step.to());
    }
  }
}
