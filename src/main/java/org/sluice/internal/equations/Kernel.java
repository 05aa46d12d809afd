package org.sluice.internal.equations;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Batch;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Target;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Profile;
import org.sluice.internal.util.Ints;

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

    boolean none() {
      return offered == 0 && served == 0 && abandoned == 0 && lost == 0;
    }

    Counts plus(Counts other) {
      return new Counts(
          offered + other.offered,
          served + other.served,
          abandoned + other.abandoned,
          lost + other.lost);
    }
  }

  /** A profile, read at the length plus {@code offset}. */
  public record Factor(Profile profile, int offset) {}

  /** Adds as many as fit; the rest are lost. */
  record Admit(int count) implements Effect {
    @Override
    public void outcomes(Target target, int length, Outcomes sink) {
      sink.to(Math.min(length + count, target.queue().capacity()), 1);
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

  /** Removes customers who are there. */
  static Kernel take(int count, Flow flow) {
    if (count == 1 && flow == Flow.THROUGHPUT) {
      return SERVE;
    }
    Counts counts =
        new Counts(
            0,
            flow == Flow.THROUGHPUT ? count : 0,
            flow == Flow.ABANDONMENT ? count : 0,
            flow == Flow.LOSS ? count : 0);
    return new Kernel(count, ANY, -count, List.of(), null, counts);
  }

  static Kernel add(int count) {
    return count == 1
        ? JOIN
        : new Kernel(0, ANY, count, List.of(), null, new Counts(count, 0, 0, 0));
  }

  static Kernel lose(int count) {
    return new Kernel(0, ANY, 0, List.of(), null, new Counts(count, 0, 0, count));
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
    return new Kernel(0, length - 1, 0, List.of(), null, Counts.NONE);
  }

  public static Kernel weighted(Profile profile) {
    return new Kernel(0, ANY, 0, List.of(new Factor(profile, 0)), null, Counts.NONE);
  }

  Kernel from(int length) {
    return new Kernel(length, high, shift, factors, effect, counts);
  }

  /** This kernel and then another on the same queue. Nothing follows an effect. */
  public Kernel then(Kernel next) {
    List<Factor> all = new ArrayList<>(factors);
    next.factors.forEach(factor -> all.add(new Factor(factor.profile, factor.offset + shift)));
    return new Kernel(
        Math.max(low, next.low - shift),
        next.high == ANY ? high : Math.min(high, next.high - shift),
        shift + next.shift,
        List.copyOf(all),
        next.effect,
        counts.plus(next.counts));
  }

  /** Equality, which for the shared constants needs no look at the parts. */
  @SuppressWarnings("ReferenceEquality")
  boolean sameAs(Kernel other) {
    return this == other || equals(other);
  }

  /** Whether the weight goes on at every greater length. */
  public boolean endless() {
    return high == ANY;
  }

  /** How many customers its effect offers to a queue with a capacity. */
  public int admits() {
    return effect instanceof Admit admit ? admit.count : 0;
  }

  boolean possible() {
    return low <= high;
  }

  /** Whether the weight is 1 at every length. */
  public boolean certain() {
    return low <= 0 && high == ANY && factors.isEmpty();
  }

  /** Whether the length stays as it is and nothing is counted. */
  public boolean idle() {
    return shift == 0 && effect == null && counts.none();
  }

  public double weight(int length, double within) {
    return weight(length, within, within);
  }

  public double weight(int length, double time, double within) {
    if (length < low || length > high) {
      return 0;
    }
    double weight = 1;
    for (int k = 0; k < factors.size(); k++) {
      Factor factor = factors.get(k);
      weight *= factor.profile.at(length + factor.offset, time, within);
    }
    return weight;
  }

  /** The new lengths, from a length at which the weight is not 0. */
  public void outcomes(Queue queue, int length, Effect.Outcomes sink) {
    if (effect == null) {
      sink.to(length + shift, 1);
    } else {
      effect.outcomes(Effect.Target.alone(queue), length + shift, sink);
    }
  }

  /** The length from which the weight and the expected change are affine in the length. */
  public int affineFrom(Queue queue, double within) {
    int from = Math.max(low, high == ANY ? 0 : high + 1);
    for (Factor factor : factors) {
      from = Math.max(from, factor.profile.affineFrom(within) - factor.offset);
    }
    return effect == null ? from : Math.max(from, effect.reach(queue) - shift);
  }

  /** Adds the lengths from which the weight or the change follows another formula. */
  public void bends(Queue queue, double within, Ints lengths) {
    lengths.add(low);
    lengths.add(high + 1);
    for (Factor factor : factors) {
      for (int bend : factor.profile.bends(within)) {
        lengths.add(bend - factor.offset);
      }
    }
    lengths.add(effect == null ? 0 : effect.reach(queue) - shift);
  }

  /** A kernel with the same weight, and no change. */
  public Kernel weightAlone() {
    return new Kernel(low, high, 0, factors, null, Counts.NONE);
  }

  /** The schedules, besides the queue's servers, on which the weight depends. */
  public List<Schedule> limits() {
    return factors.stream()
        .flatMap(factor -> factor.profile.schedules().stream())
        .filter(Schedule::varies)
        .toList();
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

  /** Whether any customer can join by it. */
  public boolean joins() {
    return counts.offered > counts.lost;
  }

  /** Gives each number of others that a customer finds who joins by it at this length. */
  public void findings(Queue queue, int length, IntConsumer found) {
    int joining = counts.offered - counts.lost;
    int before = length + shift - joining + (effect instanceof Admit admit ? admit.count : 0);
    for (int n = Math.max(0, before); n < before + joining && n < queue.capacity(); n++) {
      found.accept(n);
    }
  }
}
