package org.sluice.internal.longrun;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Speed;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.steady.SteadySolver;
import org.sluice.internal.util.Work;

/**
 * Where flows do not depend on lengths, a queue keeps up with repeating rates just if it keeps up
 * with their averages.
 */
final class AveragedRates {
  private static final int NODES = 24;

  private AveragedRates() {}

  /**
   * Each queue's fate at the average rates of the period that begins at {@code from}; nothing if
   * the rule does not apply.
   */
  static Optional<Steady.Columns> balance(Compiled compiled, double from, double period) {
    Model model = compiled.model();
    if (!StabilityCaveats.balancedByFlow(compiled)
        || compiled.uses(Feature.POLLING)
        || model.queues().stream()
            .anyMatch(
                queue ->
                    queue.servers().varies()
                        && (queue.service().varies() || !queue.speed().equals(Speed.STEADY)))) {
      return Optional.empty();
    }
    ToDoubleFunction<Schedule> average = rate -> integral(rate, from, from + period) / period;
    Model pooled =
        model.with(
            model.queues().stream()
                .map(
                    queue ->
                        queue.servers().varies()
                            ? queue
                                .edit()
                                .service(
                                    new Constant(
                                        queue.service().at(0)
                                            * average.applyAsDouble(queue.servers())),
                                    null)
                                .servers(Constant.ONE)
                                .build()
                            : queue)
                .toList(),
            model.groups());
    Compiled averaged = new Compiled(pooled.holding(average));
    return Work.attempt(
        Double.POSITIVE_INFINITY, () -> SteadySolver.solve(averaged, "auto").queues());
  }

  private static double integral(Schedule rate, double from, double to) {
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(rate.smooth() ? NODES : 1);
    double[] bounds = Timeline.bounds(List.of(rate), to);
    double sum = 0;
    for (int k = 1; k < bounds.length; k++) {
      double half = (bounds[k] - Math.max(from, bounds[k - 1])) / 2;
      double middle = bounds[k] - half;
      sum += half > 0 ? half * rule.integrate(x -> rate.at(middle + half * x, middle)) : 0;
    }
    return sum;
  }
}
