package org.sluice.internal.steady;

import java.util.Optional;
import java.util.stream.IntStream;
import org.sluice.error.InputException;
import org.sluice.internal.closure.Closures;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Speed;
import org.sluice.internal.util.Work;

/**
 * A service rate that reads only its own queue's length is a speed, and so keeps any product form
 * that a speed does.
 */
public final class OwnLengths {
  private OwnLengths() {}

  /** The exact steady state, if every rule is such a rate and a theorem then applies. */
  public static Optional<Steady> solve(Compiled frozen) {
    Model model = frozen.model();
    if (!frozen.uses(Feature.STATE_RATES) || model.loops().any()) {
      return Optional.empty();
    }
    try {
      Compiled paced =
          new Compiled(
              model.with(
                  IntStream.range(0, model.size()).mapToObj(i -> paced(model.queue(i), i)).toList(),
                  model.groups()));
      return paced.switches()
              || paced.holds()
              || Closures.SUPPORT.refusal(paced.features()).isPresent()
          ? Optional.empty()
          : Work.attempt(Double.POSITIVE_INFINITY, () -> SteadySolver.solve(paced, "auto"))
              .filter(Steady::exact);
    } catch (InputException outOfRangeAtSomeLength) {
      return Optional.empty();
    }
  }

  private static Queue paced(Queue queue, int index) {
    if (!(queue.service() instanceof Rule rule)
        || queue.floor() != 0
        || queue.signalsBySpeed()
        || !queue.speed().equals(Speed.STEADY)
        || !rule.gauges().stream()
            .allMatch(
                gauge ->
                    gauge.kind() == Gauge.Kind.LENGTH
                        && gauge.index() == index
                        && !gauge.lagged())) {
      return queue;
    }
    Expression speed = rule.expression().bind(name -> new Expression.Name("n"));
    return queue
        .edit()
        .service(Constant.ONE, null)
        .speed(new Speed(speed, speed, rule.place(), queue.capacity()), Queue.SignalEffect.ALWAYS)
        .build();
  }
}
