package org.sluice.internal.methods.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Clock;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Mechanics;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/**
 * The states that can be reached from some seeds without passing the tops, and the jumps between
 * them. A jump past the top of a queue goes to that queue's sink, and is lost.
 *
 * <p>A jump's rate is its weight times a factor, so that one chain serves while schedules change
 * and while an adder's law moves with the ensemble.
 */
final class Chain implements Effect.Outcomes {
  /**
   * A schedule, times the probability that a redraw at {@code queue} gives {@code length}, if any.
   */
  record RateFactor(
      Schedule schedule, Effect.@Nullable Redraw law, int queue, int length, boolean orMore) {}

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
  }

  final States states;
  final List<RateFactor> factors = new ArrayList<>();

  /** Targets below 0 are sinks: {@code -1 - queue}. */
  final Entries jumps = new Entries();

  /** Targets are {@code queue * Flow.COUNT + flow}. */
  final Entries flows = new Entries();

  private final Mechanics mechanics;
  private final int[] tops;
  private final Map<RateFactor, Integer> factorIndex = new HashMap<>();
  private final int[] lengths;
  private final double[] steadyFlows;
  private int source;
  private int factor;
  private int struck;
  private double strikeRate;

  Chain(Mechanics mechanics, States seeds, int[] tops) {
    this.mechanics = mechanics;
    this.states = seeds;
    this.tops = tops;
    lengths = new int[tops.length];
    steadyFlows = new double[tops.length * Flow.COUNT];
    factorOf(new RateFactor(Constant.ONE, null, 0, 0, false));
  }

  /** Lists the states and jumps, and says whether there were at most {@code most} states. */
  boolean explore(double within, int most) {
    List<Clock> clocks = mechanics.clocks();
    int[] clockFactors =
        clocks.stream()
            .mapToInt(
                clock ->
                    clock.rate().varies()
                        ? factorOf(new RateFactor(clock.rate(), null, 0, 0, false))
                        : 0)
            .toArray();
    Bag[] taken = clocks.stream().map(mechanics::taken).toArray(Bag[]::new);
    for (source = 0; source < states.size() && states.size() <= most; source++) {
      jumps.start.add(jumps.target.size());
      flows.start.add(flows.target.size());
      states.read(source, lengths);
      for (int c = 0; c < taken.length; c++) {
        Clock clock = clocks.get(c);
        factor = clockFactors[c];
        double rate =
            mechanics.weight(clock, lengths, within) * (factor == 0 ? clock.rate().at(0) : 1);
        if (rate > 0) {
          Action action = clock.action();
          without(
              taken[c],
              clock.kind() == Clock.Kind.ABANDONMENT ? Flow.ABANDONMENT : Flow.THROUGHPUT,
              rate,
              () -> walk(action, rate));
        }
      }
      for (int k = 0; k < steadyFlows.length; k++) {
        if (steadyFlows[k] != 0) {
          flows.add(k, 0, steadyFlows[k]);
        }
      }
      Arrays.fill(steadyFlows, 0);
    }
    jumps.start.add(jumps.target.size());
    flows.start.add(flows.target.size());
    return states.size() <= most;
  }

  private int factorOf(RateFactor wanted) {
    return factorIndex.computeIfAbsent(
        wanted,
        added -> {
          factors.add(added);
          return factors.size() - 1;
        });
  }

  private void count(int queue, Flow flow, double rate) {
    int index = queue * Flow.COUNT + flow.index();
    if (factor == 0) {
      steadyFlows[index] += rate;
    } else if (rate != 0) {
      flows.add(index, factor, rate);
    }
  }

  /** Runs what follows with the bag taken out. */
  private void without(Bag bag, Flow flow, double rate, Runnable then) {
    for (int k = 0; k < bag.size(); k++) {
      lengths[bag.queues()[k]] -= bag.counts()[k];
      count(bag.queues()[k], flow, rate * bag.counts()[k]);
    }
    then.run();
    for (int k = 0; k < bag.size(); k++) {
      lengths[bag.queues()[k]] += bag.counts()[k];
    }
  }

  private void walk(Action action, double rate) {
    if (rate < 1e-200) {
      return;
    }
    if (action instanceof Action.Choice choice) {
      for (int k = 0; k < choice.options().length; k++) {
        walk(choice.options()[k], rate * choice.probabilities()[k]);
      }
    } else if (action instanceof Action.Join join) {
      join(join.queue(), rate);
    } else if (action instanceof Action.Strike strike) {
      struck = strike.queue();
      strikeRate = rate;
      strike.effect().outcomes(mechanics.model().queue(struck), lengths[struck], this);
    } else if (action instanceof Action.Pull pull) {
      double chance = mechanics.model().queue(pull.queue()).signalChance(lengths[pull.queue()]);
      walk(Action.LEAVE, rate * (1 - chance));
      without(
          new Bag(new int[] {pull.queue()}, new int[] {1}),
          Flow.REMOVAL,
          rate * chance,
          () -> walk(pull.then(), rate * chance));
    } else if (action instanceof Action.Force force && force.force().copiesIn(lengths) > 0) {
      without(force.force(), Flow.REMOVAL, rate, () -> put(force.put(), 0, rate));
    } else if (action instanceof Action.Dispatch dispatch) {
      int[] picked = new int[lengths.length];
      int count = mechanics.candidates(dispatch.dispatcher(), lengths, picked);
      for (int k = 0; k < count; k++) {
        join(picked[k], rate / count);
      }
    } else {
      arrive(rate);
    }
  }

  private void join(int queue, double rate) {
    if (mechanics.model().queue(queue).skips() && mechanics.room(queue, lengths) == 0) {
      walk(mechanics.bypass(queue, other -> mechanics.room(other, lengths) == 0), rate);
    } else {
      put(new Bag(new int[] {queue}, new int[] {1}), 0, rate);
    }
  }

  private void put(Bag bag, int k, double rate) {
    if (k == bag.size()) {
      arrive(rate);
      return;
    }
    int queue = bag.queues()[k];
    int admitted = Math.min(bag.counts()[k], mechanics.room(queue, lengths));
    count(queue, Flow.ARRIVALS, rate * bag.counts()[k]);
    count(queue, Flow.LOSS, rate * (bag.counts()[k] - admitted));
    lengths[queue] += admitted;
    put(bag, k + 1, rate);
    lengths[queue] -= admitted;
  }

  @Override
  public void to(int length, double probability) {
    int before = lengths[struck];
    count(struck, Flow.REMOVAL, strikeRate * probability * (before - length));
    lengths[struck] = length;
    walk(Action.LEAVE, strikeRate * probability);
    lengths[struck] = before;
  }

  @Override
  public void redraw(Effect.Redraw law, double probability) {
    int clockFactor = factor;
    int last = Math.min(tops[struck] + 1, mechanics.model().queue(struck).capacity());
    for (int length = 0; length <= last; length++) {
      factor =
          factorOf(
              new RateFactor(
                  factors.get(clockFactor).schedule, law, struck, length, length == last));
      to(length, probability);
    }
    factor = clockFactor;
  }

  /** Records a jump to the lengths as they now stand. */
  private void arrive(double rate) {
    int target = Integer.MAX_VALUE;
    for (int i = 0; i < lengths.length; i++) {
      target = lengths[i] > tops[i] ? -1 - i : target;
    }
    target = target < 0 ? target : states.add(lengths);
    if (target != source) {
      jumps.add(target, factor, rate);
    }
  }
}
