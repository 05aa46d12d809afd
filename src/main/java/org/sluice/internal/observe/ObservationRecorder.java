package org.sluice.internal.observe;

import java.util.Arrays;
import org.sluice.internal.numerics.Quartic;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.observe.sampling.Sampled;
import org.sluice.internal.problem.Problem;

/**
 * Keeps an ODE's means at the observation times, with their integrals, for a simulation to check.
 */
final class ObservationRecorder {
  private final double[] times;
  private final int[] components;
  private final double[] areas;
  final Sampled[] curves;
  private int next;

  ObservationRecorder(Problem problem, int[] components) {
    this.components = components;
    times = ObservationTimes.of(problem).times();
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
      for (int observation = first; observation < next; observation++) {
        curves[k].value()[observation] = curve.at(times[observation]);
        curves[k].area()[observation] = areas[k] + curve.area(times[observation]);
      }
      areas[k] += curve.area(step.to());
    }
  }
}
