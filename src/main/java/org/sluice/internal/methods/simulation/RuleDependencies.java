package org.sluice.internal.methods.simulation;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Variable;
import org.sluice.internal.process.Stations;

/** Which rules read what, so that a run works out only those that an event has changed. */
final class RuleDependencies {
  final boolean any;

  /** The events whose rates read the state. */
  final Program.Entry[] entries;

  /** Those among them whose rates move between events. */
  final BitSet moving = new BitSet();

  /** Whether anything does. */
  final boolean moves;

  /**
   * For each queue, the entries that read it; null if no rule does but those that are worked out
   * when needed.
   */
  final @Nullable BitSet[] ofQueue;

  final Rule[] counts;

  /** The readings of the past. In {@link #ofQueue} they are numbered after the entries. */
  final Gauge[] lagged;

  RuleDependencies(Stations stations, Program.Entry[] exponential, boolean any) {
    Model model = stations.model();
    List<Rule> rules = any ? model.rules() : List.of();
    this.any = any;
    entries =
        Stream.of(exponential)
            .filter(entry -> entry.event.rate().reads())
            .toArray(Program.Entry[]::new);
    counts = rules.stream().filter(rule -> rule.kind() == Rule.Kind.COUNT).toArray(Rule[]::new);
    ofQueue = new BitSet[any ? model.size() : 0];
    for (int k = 0; k < entries.length; k++) {
      int entry = k;
      moving.set(k, entries[k].smooth);
      queuesRead(stations, (Rule) entries[k].event.rate())
          .forEach(queue -> readersOf(queue).set(entry));
    }
    lagged = any ? model.lagged().toArray(Gauge[]::new) : new Gauge[0];
    for (int k = 0; k < lagged.length; k++) {
      int reader = entries.length + k;
      queuesRead(stations, lagged[k]).forEach(queue -> readersOf(queue).set(reader));
    }
    List<Rule> drifting =
        model.variables().stream()
            .filter(variable -> !variable.sampled())
            .map(Variable::rule)
            .toList();
    Stream.concat(Stream.of(counts), drifting.stream())
        .flatMapToInt(rule -> queuesRead(stations, rule))
        .forEach(this::readersOf);
    moves = !moving.isEmpty() || !drifting.isEmpty() || Stream.of(counts).anyMatch(Rule::smooth);
  }

  /** Whether a rate changes between edges and events. */
  static boolean smooth(Schedule rate, Model model) {
    return rate.smooth()
        || (rate instanceof Rule rule
            && rule.gauges().stream()
                .anyMatch(
                    gauge -> !gauge.ofQueue() && !model.variables().get(gauge.index()).sampled()));
  }

  private static IntStream queuesRead(Stations stations, Rule rule) {
    return rule.gauges().stream()
        .filter(Gauge::ofQueue)
        .flatMapToInt(gauge -> queuesRead(stations, gauge));
  }

  private static IntStream queuesRead(Stations stations, Gauge gauge) {
    return gauge.staffed()
        ? IntStream.of(stations.pacedBy(gauge.index()))
        : IntStream.of(gauge.index());
  }

  private BitSet readersOf(int queue) {
    BitSet readers = Objects.requireNonNullElseGet(ofQueue[queue], BitSet::new);
    ofQueue[queue] = readers;
    return readers;
  }
}
