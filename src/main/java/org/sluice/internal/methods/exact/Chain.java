package org.sluice.internal.methods.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.methods.customers.Line;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.numerics.linear.Triplets;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.DeadlockCycles;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/**
 * The states that can be reached from some seeds without passing the tops, and the jumps between
 * them. A jump past the top of a queue goes to that queue's sink, and is lost.
 *
 * <p>A jump's rate is its weight times a factor, so that one chain serves while schedules change
 * and while an adder's distribution moves with the ensemble.
 */
final class Chain implements Outcomes.Listener {
  /**
   * A schedule, times the probability of a redraw if there is one.
   *
   * @param readings those of one state, for a rule that reads the state as well as the time
   */
  record RateFactor(
      Schedule schedule, Map<Gauge, Double> readings, Outcomes.@Nullable Redrawn redrawn)
      implements Gauges {
    @Override
    public double read(Gauge gauge) {
      return Objects.requireNonNull(readings.get(gauge));
    }

    @Override
    public double now(Schedule other) {
      throw new IllegalStateException("the readings are already taken");
    }
  }

  /** Weighted entries listed by state. */
  static final class Entries {
    final Ints start = new Ints();
    final Ints target = new Ints();
    final Ints factor = new Ints();
    final Doubles weight = new Doubles();

    void add(int to, int by, double value) {
      target.add(to);
      factor.add(by);
      weight.add(value);
    }

    double rate(int entry, double[] factors) {
      return weight.get(entry) * factors[factor.get(entry)];
    }

    /** The expected rate at each of so many targets. The probabilities begin at {@code offset}. */
    double[] expect(int targets, double[] factors, double[] probabilities, int offset) {
      double[] rates = new double[targets];
      for (int s = 0, k = 0; s + offset < probabilities.length; s++) {
        for (int end = start.get(s + 1); k < end; k++) {
          rates[target.get(k)] += rate(k, factors) * probabilities[offset + s];
        }
      }
      return rates;
    }
  }

  private static final int CONSTANT = 0;

  final States states;
  final List<RateFactor> factors = new ArrayList<>();

  /** Targets below 0 are sinks: {@code -1 - queue}. */
  final Entries jumps = new Entries();

  /** Targets are {@code queue * Flow.COUNT + flow}. */
  final Entries flows = new Entries();

  /**
   * Corrections to the arrivals, for those who find another length than the state's. Targets are
   * {@code others * queues + queue}.
   */
  final Entries finds = new Entries();

  /**
   * Where customers are blocked: for each state, the one that it turns into under the present
   * counts of servers.
   */
  final Ints restaffed = new Ints();

  /** Where customers are blocked: for each state and queue, how many wait. */
  final Ints waiting = new Ints();

  /** The states that are deadlocks, and the queues in them. */
  final BitSet deadlocks = new BitSet();

  final BitSet deadlocked = new BitSet();

  /** The queues at whose top a jump is left out, and not cut short. */
  final BitSet uncut = new BitSet();

  private final NetworkProcess process;
  private final int[] tops;
  private final Map<RateFactor, Integer> factorIndex = new HashMap<>();
  private final double[] constantFlows;

  /** If this is set, a jump past a top stops there, and the excess is listed by queue and state. */
  @Nullable Triplets overflows;

  private int source;
  private int factor;
  private double rate;

  Chain(NetworkProcess process, States seeds, int[] tops) {
    this.process = process;
    this.states = seeds;
    this.tops = tops;
    // A state that lists its customers cannot be cut short.
    process
        .blocks(Block.CustomerList.class)
        .forEach(block -> uncut.set(block.queue(), !process.features().counts(block.queue())));
    constantFlows = new double[tops.length * Flow.COUNT];
    indexOf(Constant.ONE, Map.of(), null);
  }

  /** Lists the states and jumps, and says whether there were at most {@code most} states. */
  boolean explore(double within, int most) {
    List<Event> all = process.events();
    Outcomes outcomes = new Outcomes(process, all, tops, within, this);
    Event[] events =
        all.stream()
            .filter(event -> event.timing() != Event.Timing.IMMEDIATE)
            .toArray(Event[]::new);
    int[] schedules =
        Stream.of(events)
            .mapToInt(
                event ->
                    event.rate().varies() && !event.rate().reads()
                        ? indexOf(event.rate(), Map.of(), null)
                        : CONSTANT)
            .toArray();
    int[] lengths = new int[tops.length];
    double[] intensities = new double[events.length];
    boolean mayDeadlock = DeadlockCycles.find(process).length > 0;
    for (source = 0; source < states.size() && states.size() <= most; source++) {
      beginState();
      states.read(source, lengths);
      outcomes.load(lengths, states.code(source));
      if (process.features().holds()) {
        describe(outcomes, mayDeadlock);
      }
      for (int e = 0; e < events.length; e++) {
        intensities[e] = outcomes.intensity(events[e]);
        if (intensities[e] > 0 && events[e].rate() instanceof Rule rule) {
          schedules[e] = rule.timed() ? indexOf(rule, readings(rule, outcomes), null) : CONSTANT;
          intensities[e] *= rule.timed() ? 1 : outcomes.now(rule);
        }
      }
      for (int e = 0; e < events.length; e++) {
        factor = schedules[e];
        rate =
            intensities[e]
                * (factor == CONSTANT && !events[e].rate().reads() ? events[e].rate().at(0) : 1);
        if (rate > 0) {
          outcomes.list(lengths, states.code(source), events[e]);
        }
      }
      for (int k = 0; k < constantFlows.length; k++) {
        if (constantFlows[k] != 0) {
          flows.add(k, CONSTANT, constantFlows[k]);
        }
      }
      Arrays.fill(constantFlows, 0);
    }
    beginState();
    return states.size() <= most;
  }

  private void describe(Outcomes state, boolean mayDeadlock) {
    restaffed.add(states.add(state.lengths(), state.code()));
    for (int i = 0; i < tops.length; i++) {
      Line line = state.line(i);
      waiting.add(line == null ? 0 : line.waiting());
    }
    if (mayDeadlock) {
      BitSet queues = state.deadlocked();
      deadlocks.set(source, !queues.isEmpty());
      deadlocked.or(queues);
    }
  }

  private void beginState() {
    jumps.start.add(jumps.target.size());
    flows.start.add(flows.target.size());
    finds.start.add(finds.target.size());
  }

  /** States with the same readings share a factor. */
  private static Map<Gauge, Double> readings(Rule rule, Gauges state) {
    return rule.gauges().stream().collect(Collectors.toMap(gauge -> gauge, state::read));
  }

  private int indexOf(
      Schedule schedule, Map<Gauge, Double> readings, Outcomes.@Nullable Redrawn redrawn) {
    return factorIndex.computeIfAbsent(
        new RateFactor(schedule, readings, redrawn),
        added -> {
          factors.add(added);
          return factors.size() - 1;
        });
  }

  private int factorWith(Outcomes.@Nullable Redrawn redrawn) {
    RateFactor own = factors.get(factor);
    return redrawn == null ? factor : indexOf(own.schedule, own.readings, redrawn);
  }

  /** The matrix of the forward equations, whose states come after {@code sinks} sinks. */
  SparseMatrix.Source generator(double[] factorValues, int sinks) {
    return entries -> {
      for (int s = 0, k = 0; s < states.size(); s++) {
        for (int end = jumps.start.get(s + 1); k < end; k++) {
          entries.addJump(
              sinks + s, place(jumps.target.get(k), sinks), jumps.rate(k, factorValues));
        }
      }
    };
  }

  /** Where a jump's target stands in the state of the forward equations. */
  static int place(int target, int sinks) {
    return target < 0 ? -1 - target : sinks + target;
  }

  /** The distribution of one queue's length. The probabilities begin at {@code offset}. */
  double[] marginal(int queue, double[] probabilities, int offset) {
    double[] distribution = new double[tops[queue] + 1];
    for (int s = 0; s + offset < probabilities.length; s++) {
      distribution[states.length(s, queue)] += probabilities[offset + s];
    }
    return distribution;
  }

  @Override
  public void flow(int queue, Flow flow, double customers, Outcomes.@Nullable Redrawn redrawn) {
    int index = queue * Flow.COUNT + flow.index();
    int by = factorWith(redrawn);
    if (by == CONSTANT) {
      constantFlows[index] += rate * customers;
    } else {
      flows.add(index, by, rate * customers);
    }
  }

  @Override
  public void joined(
      int queue, int others, double probability, Outcomes.@Nullable Redrawn redrawn) {
    int own = states.length(source, queue);
    if (others != own) {
      finds.add(
          Math.min(others, tops[queue]) * tops.length + queue,
          factorWith(redrawn),
          rate * probability);
      finds.add(own * tops.length + queue, factorWith(redrawn), -rate * probability);
    }
  }

  @Override
  public void reached(
      int[] lengths, int[] code, double probability, Outcomes.@Nullable Redrawn redrawn) {
    boolean left = false;
    for (int i = 0; overflows != null && i < lengths.length; i++) {
      if (lengths[i] > tops[i]) {
        overflows.add(i, source, rate * probability * (lengths[i] - tops[i]));
        lengths[i] = tops[i];

        left |= uncut.get(i);
      }
    }
    if (left) {
      return;
    }
    int over = lengths.length - 1;
    while (over >= 0 && lengths[over] <= tops[over]) {
      over--;
    }
    int target = over >= 0 ? -1 - over : states.add(lengths, code);
    if (target != source) {
      jumps.add(target, factorWith(redrawn), rate * probability);
    }
  }
}
