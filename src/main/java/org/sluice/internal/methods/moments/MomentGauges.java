package org.sluice.internal.methods.moments;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;

/**
 * The moment equations as clients and waits read them: each rule's mean over all states, as of the
 * last evaluation.
 */
final class MomentGauges implements Gauges {
  private final Counts counts;
  private final Map<Schedule, Integer> means = new HashMap<>();

  /** To be made before the equations are finished. */
  MomentGauges(Counts counts, Rules rules, List<Rule> read) {
    this.counts = counts;
    read.forEach(rule -> means.put(rule, rules.of(rule).mean()));
  }

  @Override
  public double read(Gauge gauge) {
    throw new IllegalStateException(gauge.name() + " is random, so only a rule's mean is known");
  }

  /** A count of servers is rounded. */
  @Override
  public double now(Schedule schedule) {
    if (!(schedule instanceof Rule rule)) {
      return schedule.at(counts.time, counts.within);
    }
    double mean = counts.circuit.get(requireNonNull(means.get(rule)));
    return rule.kind() == Rule.Kind.COUNT ? Math.rint(mean) : mean;
  }
}
