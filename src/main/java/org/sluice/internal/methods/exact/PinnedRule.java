package org.sluice.internal.methods.exact;

import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;

/**
 * A rule that also reads the time, at the readings of one state. States with the same readings
 * share it.
 */
record PinnedRule(Rule rule, Map<Gauge, Double> readings) implements Schedule, Gauges {
  static PinnedRule of(Rule rule, Gauges state) {
    return new PinnedRule(
        rule, rule.gauges().stream().collect(Collectors.toMap(gauge -> gauge, state::read)));
  }

  @Override
  public double read(Gauge gauge) {
    return Objects.requireNonNull(readings.get(gauge));
  }

  @Override
  public double now(Schedule schedule) {
    throw new IllegalStateException("its readings are already taken");
  }

  @Override
  public double at(double time, double within) {
    return rule.at(time, within, this);
  }

  @Override
  public double[] edges(double until) {
    return rule.edges(until);
  }

  @Override
  public boolean smooth() {
    return rule.smooth();
  }

  @Override
  public double span() {
    return rule.span();
  }

  @Override
  public boolean ends() {
    return rule.ends();
  }
}
