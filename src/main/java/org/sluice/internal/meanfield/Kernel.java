package org.sluice.internal.meanfield;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Batch;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.process.Flow;

/**
 * One queue's part in an event: a weight that depends on its length, and a change to that length.
 *
 * <p>The weight is 0 outside {@code low..high}, and inside it the product of the factors. The
 * length moves by {@code shift}, and then the effect, if there is one, acts on it.
 */
public record Kernel(
    int low, int high, int shift, List<Factor> factors, @Nullable Effect effect, Counts counts) {
  private static final int ANY = Integer.MAX_VALUE / 2;

  public static final Kernel SERVE =
      new Kernel(1, ANY, -1, List.of(), null, new Counts(0, 1, 0, 0));
  public static final Kernel JOIN = new Kernel(0, ANY, 1, List.of(), null, new Counts(1, 0, 0, 0));
  public static final Kernel REMOVE = new Kernel(0, ANY, 0, List.of(), Batch.ONE, Counts.NONE);
  private static final Kernel NOTHING = new Kernel(0, ANY, 0, List.of(), null, Counts.NONE);

  /** What the kernel counts as, each time it acts. */
  public record Counts(int offered, int served, int abandoned, int lost) {
    static final Counts NONE = new Counts(0, 0, 0, 0);

    Counts plus(Counts other) {
      return new Counts(
          offered + other.offered,
          served + other.served,
          abandoned + other.abandoned,
          lost + other.lost);
    }
  }

  enum Weight {
    SERVING,
    WAITING,
    HIT,
    MISS,
    LENGTH
  }

  /** A weight read at the length plus {@code offset}; a length is capped at {@code limit}. */
  public record Factor(Weight weight, int offset, Schedule limit) {
    double at(Queue queue, int length, double within) {
      int n = length + offset;
      return switch (weight) {
        case SERVING -> queue.serving(n, queue.serversAt(within));
        case WAITING -> Math.max(0, n - queue.serversAt(within));
        case HIT -> queue.signalChance(n);
        case MISS -> 1 - queue.signalChance(n);
        case LENGTH -> Math.min(n, limit.at(within));
      };
    }

    int affineFrom(Queue queue, double within) {
      int bend =
          weight == Weight.LENGTH
              ? (int) limit.at(within)
              : weight == Weight.HIT || weight == Weight.MISS ? 1 : queue.serversAt(within);
      return Math.max(bend < Queue.UNLIMITED ? bend : 0, queue.speed().flatFrom()) - offset;
    }
  }

  /** Adds as many as fit; the rest are lost. */
  record Admit(int count) implements Effect {
    @Override
    public void outcomes(Queue target, int length, Outcomes sink) {
      sink.to(Math.min(length + count, target.capacity()), 1);
    }

    @Override
    public int reach(Queue target) {
      return target.capacity();
    }

    @Override
    public Feature feature() {
      return Feature.CAPACITY;
    }
  }

  static Kernel shift(int by, Counts counts) {
    return new Kernel(0, ANY, by, List.of(), null, counts);
  }

  static Kernel strike(Effect effect) {
    return effect.equals(Batch.ONE)
        ? REMOVE
        : new Kernel(0, ANY, 0, List.of(), effect, Counts.NONE);
  }

  static Kernel admit(int count) {
    return new Kernel(0, ANY, 0, List.of(), new Admit(count), new Counts(count, 0, 0, 0));
  }

  static Kernel atLeast(int length) {
    return NOTHING.from(length);
  }

  static Kernel below(int length) {
    return NOTHING.under(length);
  }

  static Kernel weighted(Weight weight) {
    return NOTHING.times(weight, Constant.ONE);
  }

  Kernel from(int length) {
    return new Kernel(length, high, shift, factors, effect, counts);
  }

  Kernel under(int length) {
    return new Kernel(low, length - 1, shift, factors, effect, counts);
  }

  Kernel times(Weight weight, Schedule limit) {
    return new Kernel(low, high, shift, List.of(new Factor(weight, 0, limit)), effect, counts);
  }

  /** This kernel and then another on the same queue. Nothing follows an effect. */
  Kernel then(Kernel next) {
    List<Factor> all = new ArrayList<>(factors);
    next.factors.forEach(
        factor -> all.add(new Factor(factor.weight, factor.offset + shift, factor.limit)));
    return new Kernel(
        Math.max(low, next.low - shift),
        next.high == ANY ? high : Math.min(high, next.high - shift),
        shift + next.shift,
        List.copyOf(all),
        next.effect,
        counts.plus(next.counts));
  }

  /** Whether the weight is 1 at every length. */
  public boolean certain() {
    return low <= 0 && high == ANY && factors.isEmpty();
  }

  /** Whether the length stays as it is and nothing is counted. */
  public boolean idle() {
    return shift == 0 && effect == null && counts.equals(Counts.NONE);
  }

  public double weight(Queue queue, int length, double within) {
    if (length < low || length > high) {
      return 0;
    }
    double weight = 1;
    for (int k = 0; k < factors.size(); k++) {
      weight *= factors.get(k).at(queue, length, within);
    }
    return weight;
  }

  /** The new lengths, from a length at which the weight is not 0. */
  public void outcomes(Queue queue, int length, Effect.Outcomes sink) {
    if (effect == null) {
      sink.to(length + shift, 1);
    } else {
      effect.outcomes(queue, length + shift, sink);
    }
  }

  /** The length from which the weight and the expected change are affine in the length. */
  public int affineFrom(Queue queue, double within) {
    int from = Math.max(low, high == ANY ? 0 : high + 1);
    for (Factor factor : factors) {
      from = Math.max(from, factor.affineFrom(queue, within));
    }
    return effect == null ? from : Math.max(from, effect.reach(queue) - shift);
  }

  /** The schedules, besides the queue's servers, on which the weight depends. */
  public List<Schedule> limits() {
    return factors.stream().map(Factor::limit).filter(Schedule::varies).toList();
  }

  /**
   * Adds to a queue's flows, given how often the kernel acts and how fast it changes the length.
   */
  public void count(double acts, double change, double[] flows) {
    double lost =
        acts * counts.lost
            + (effect instanceof Admit admit ? acts * (admit.count + shift) - change : 0);
    flows[Flow.ARRIVALS.index()] += acts * counts.offered;
    flows[Flow.THROUGHPUT.index()] += acts * counts.served;
    flows[Flow.ABANDONMENT.index()] += acts * counts.abandoned;
    flows[Flow.LOSS.index()] += lost;
    if (!(effect instanceof Admit)) {
      flows[Flow.REMOVAL.index()] +=
          acts * (counts.offered - counts.served - counts.abandoned - counts.lost) - change;
    } else {
      flows[Flow.REMOVAL.index()] -= acts * (shift + counts.served + counts.abandoned);
    }
  }
}
