package org.sluice.internal.methods.moments;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.equations.Term;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.BlockedTransfer;

/**
 * The factors on a branch's rate that are no kernels: schedules, rules and gates, as {@link
 * Variate}s.
 */
final class Gates {
  final AdmissionLines lines;
  final Servers servers;
  final Rules rules;

  /** The node of each variable. */
  final int[] variables;

  private final Counts counts;
  private final Model model;
  private final double hold;
  private final Map<Term.Input, Variate> known = new HashMap<>();
  private final Map<Integer, List<Variate>> shares = new HashMap<>();
  private final Map<Integer, Deadline> deadlines = new HashMap<>();

  Gates(Counts counts, Collection<BlockedTransfer> used, Problem problem) {
    this.counts = counts;
    model = counts.model;
    hold = problem.hold();
    variables = IntStream.range(model.size(), model.nodes()).map(counts::node).toArray();
    rules = new Rules(counts, this::read);
    lines = new AdmissionLines(counts, used, problem.until());
    servers = new Servers(counts, lines, rules::of);
  }

  private Variate read(Gauge gauge) {
    int index = gauge.index();
    return switch (gauge.kind()) {
      case VARIABLE -> counts.length(variables[index]);
      case LENGTH -> shown(index);
      case SERVERS -> servers.count(counts.stations.servers(index));
      case BUSY_SERVERS ->
          model.queue(index).service().is(0) ? Variate.certain(Circuit.ZERO) : servers.busy(index);
      case WAITING -> servers.waiting(index);
    };
  }

  /** A length as users see it. */
  private Variate shown(int queue) {
    return counts
        .covariances
        .combination()
        .add(1, counts.length(queue))
        .add(model.queue(queue).floor(), Variate.ONE)
        .build();
  }

  Variate of(Term.Input input) {
    Variate value = known.get(input);
    if (value == null) {
      value = input instanceof Gate gate ? of(gate) : of(((Term.Timed) input).schedule());
      known.put(input, value);
    }
    return value;
  }

  private Variate of(Schedule schedule) {
    return schedule instanceof Rule rule ? rules.of(rule) : Variate.certain(counts.value(schedule));
  }

  private Variate of(Gate gate) {
    int index = gate.index();
    return switch (gate.kind()) {
      case SERVING -> servers.serving(index);
      case WAITING -> servers.waiting(index);
      case ROOM -> servers.room(index, gate.detail());
      case FULL ->
          servers.complement(of((Term.Input) new Gate(Gate.Kind.ROOM, index, gate.detail())));
      case ON_TIME -> Variate.certain(deadline(index).onTime);
      case LATE -> Variate.certain(deadline(index).late);
      case BY_LENGTH -> Variate.certain(deadline(index).byLength);
      case SHARE -> shares(index).get(gate.detail().get(0));
      case TRANSFER ->
          lines.transfers.entrySet().stream()
              .filter(entry -> Gate.transfer(entry.getKey()).equals(gate))
              .map(Map.Entry::getValue)
              .findFirst()
              .orElse(Variate.certain(Circuit.ZERO));
      case STRUCK, SPARED ->
          throw new IllegalStateException("the moment equations do not opt in to " + gate);
    };
  }

  private Deadline deadline(int index) {
    Queue queue = model.queue(index);
    return deadlines.computeIfAbsent(
        index,
        key ->
            new Deadline(
                counts.circuit, counts.all.get(index), queue, counts.value(queue.servers()), hold));
  }

  private List<Variate> shares(int dispatcher) {
    int[] queues = model.dispatchers().get(dispatcher).rule().queues();
    return shares.computeIfAbsent(
        dispatcher,
        key ->
            ShortestShares.of(
                counts.covariances, IntStream.of(queues).mapToObj(this::shown).toList()));
  }
}
