package org.sluice.internal.structure;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.expression.Enclosure;
import org.sluice.internal.expression.Interval;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.model.Live;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.model.Variable;
import org.sluice.internal.process.Stations;

/** How the rules of a model move when one queue or one variable rises, over all states. */
record RuleDerivatives(Stations stations, double until) {
  private static final Interval UP_TO_ONE = new Interval(0, 1);
  private static final Interval NOT_NEGATIVE = new Interval(0, Double.POSITIVE_INFINITY);

  /** A count that reads the state stands for at least one server, and any other rule for itself. */
  static Compiled staffed(Compiled compiled) {
    return compiled.reading(
        new Gauges() {
          @Override
          public double read(Gauge gauge) {
            return gauge.nominal();
          }

          @Override
          public double now(Schedule schedule) {
            return Math.max(1, schedule.nominal().at(0));
          }
        },
        compiled.model().nominal().clients());
  }

  static @Nullable Rule ruleOf(Schedule schedule) {
    return (schedule instanceof Live live ? live.schedule() : schedule) instanceof Rule rule
        ? rule
        : null;
  }

  /** The queues and variables on which a rule depends. */
  IntStream nodesOf(Rule rule) {
    return rule.gauges().stream()
        .flatMapToInt(
            gauge -> {
              if (!gauge.staffed()) {
                return IntStream.of(
                    gauge.index() + (gauge.ofQueue() ? 0 : stations.model().size()));
              }
              Rule count = ruleOf(stations.servers(gauge.index()));
              return IntStream.concat(
                  IntStream.of(stations.pacedBy(gauge.index())),
                  count == null ? IntStream.empty() : nodesOf(count));
            })
        .distinct();
  }

  /** By the node's present value, or by its past ones if {@code lagged}. */
  Sign sign(Rule rule, int node, boolean lagged) {
    Interval derivative =
        rule.derivative(gauge -> moves(gauge, gauge.lagged() == lagged ? node : -1), until);
    return Sign.of(derivative, 0, /* attained= */ false);
  }

  private Interval derivative(Rule rule, int node) {
    return rule.derivative(gauge -> moves(gauge, node), until);
  }

  private Enclosure moves(Gauge gauge, int node) {
    Model model = stations.model();
    int index = gauge.index();
    if (!gauge.ofQueue()) {
      Variable variable = model.variables().get(index);
      return new Enclosure(
          new Interval(variable.least(), variable.most()),
          Interval.of(node == model.size() + index ? 1 : 0));
    }
    Queue queue = model.queue(index);
    if (!gauge.staffed()) {
      return new Enclosure(
          new Interval(
              queue.floor(),
              queue.bounded() ? queue.capacity() + queue.floor() : Double.POSITIVE_INFINITY),
          Interval.of(node == index ? 1 : 0));
    }
    Rule count = ruleOf(stations.servers(index));
    Interval servers = count == null ? Interval.ZERO : derivative(count, node);
    Interval own = node == index ? UP_TO_ONE : Interval.ZERO;
    own =
        node != index && IntStream.of(stations.pacedBy(index)).anyMatch(peer -> peer == node)
            ? Interval.ALL
            : own;
    if (gauge.kind() == Gauge.Kind.SERVERS) {
      return new Enclosure(
          count == null ? Timeline.range(stations.servers(index), until) : NOT_NEGATIVE, servers);
    }
    return new Enclosure(
        NOT_NEGATIVE,
        own.plus(
            UP_TO_ONE.times(gauge.kind() == Gauge.Kind.WAITING ? servers.negated() : servers)));
  }
}
