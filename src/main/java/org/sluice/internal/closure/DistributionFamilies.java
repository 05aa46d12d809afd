package org.sluice.internal.closure;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Reading;
import org.sluice.internal.model.Balk;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Speed;
import org.sluice.internal.model.Transition;
import org.sluice.internal.outcome.Failure;

/** Chooses each queue's family of distributions. */
public final class DistributionFamilies {
  private final Model model;
  private final Reading reading;
  private final Map<Integer, Schedule> takenBy = new HashMap<>();

  /**
   * The least limit of a group that each queue is in, and the queues that wait for a group's
   * servers.
   */
  private final Map<Integer, Integer> limits = new HashMap<>();

  private final BitSet pooled = new BitSet();

  /** By queue and count of servers. */
  private final Map<List<Integer>, BirthDeath> staffed = new HashMap<>();

  private final LengthDistribution staffedDistribution = new LengthDistribution();

  /**
   * The variability of the arrivals that a fork or a dispatcher with an `interarrival_time` sends
   * to a queue.
   */
  private final Map<Integer, Double> streams = new HashMap<>();

  public DistributionFamilies(Model model, Reading reading) {
    this.model = model;
    this.reading = reading;
    for (Group group : model.groups()) {
      Group.Limit limit = group.limit();
      for (int member : group.members()) {
        pooled.set(member, pooled.get(member) || group.pooled());
        if (limit != null && limit.places() < Queue.UNLIMITED) {
          limits.merge(member, limit.places(), Math::min);
        }
      }
    }
    for (int d = 0; d < model.dispatchers().size(); d++) {
      Dispatcher dispatcher = model.dispatchers().get(d);
      // Thinning a renewal stream by p leaves it the variability p v + 1 - p.
      for (int queue :
          dispatcher.interarrivalTime() != null && dispatcher.rule() instanceof Dispatcher.Split
              ? dispatcher.rule().queues()
              : new int[0]) {
        streams.put(
            queue,
            1 + dispatcher.fraction(queue) * (variability(dispatcher.interarrivalTime()) - 1));
      }
    }
    for (int i = model.size() - 1; i >= 0 && model.queue(i).stock(); i--) {
      Queue fork = model.queue(i);
      for (int branch : fork.branches()) {
        streams.put(branch, variability(fork.interarrivalTime()));
      }
    }
    for (Transition transition : model.transitions()) {
      if (transition.take().single() && !transition.rate().is(0)) {
        takenBy.putIfAbsent(transition.take().queues()[0], transition.servers());
      }
    }
  }

  private static boolean stock(Queue queue) {
    return queue.service().is(0) && queue.abandon() == 0;
  }

  /** The servers in d. A stock takes the shape of what empties it. */
  public Schedule servers(int index) {
    Queue queue = model.queue(index);
    if (!stock(queue)) {
      return queue.servers();
    }
    return queue.signalsBySpeed() ? Constant.ONE : takenBy.getOrDefault(index, Constant.ONE);
  }

  /** The speed in d. */
  public Speed speed(int index) {
    Queue queue = model.queue(index);
    return !stock(queue) || queue.signalsBySpeed() ? queue.speed() : Speed.STEADY;
  }

  /** Whether d is the same at every length. */
  public boolean flat(int index) {
    return servers(index).is(1) && speed(index).constant() && model.queue(index).abandon() == 0;
  }

  public boolean geometric(int index) {
    return flat(index)
        && (limits.isEmpty() || !limits.containsKey(index))
        && !model.queue(index).bounded()
        && !model.queue(index).balk().ever();
  }

  /** The a in {@code x / (a + x)}. */
  public double smoothing(int index) {
    double value = reading.smoothing(model.queue(index));
    return Double.isNaN(value) ? 1 : value;
  }

  public double variability(int index) {
    Queue queue = model.queue(index);
    return !Double.isNaN(reading.smoothing(queue))
        ? 1
        : ((streams.isEmpty() || !queue.arrivals().is(0)
                    ? variability(queue.interarrivalTime())
                    : streams.getOrDefault(index, 1.0))
                + variability(queue.serviceTime()))
            / 2;
  }

  private static double variability(@Nullable Distribution distribution) {
    return distribution == null ? 1 : distribution.variability();
  }

  DistributionFamily shape(int index, double time, double within) {
    return geometric(index)
        ? new DistributionFamily.Geometric(smoothing(index), variability(index))
        : family(index, time, within);
  }

  BirthDeath family(int index, double time, double within) {
    return family(index, time, within, variability(index));
  }

  private BirthDeath family(int index, double time, double within, double variability) {
    Queue queue = model.queue(index);
    requireShape(speed(index), queue.name());
    return new BirthDeath(
        queue.service().at(time, within),
        (int) servers(index).at(within),
        speed(index),
        queue.balk(),
        pooled.get(index) ? 0 : queue.abandon(),
        Math.min(queue.capacity(), limits.getOrDefault(index, Queue.UNLIMITED)),
        variability);
  }

  /**
   * The mean number of busy servers when the queue, or the group that staffs it, has this mean.
   *
   * @param service the present rate of service, which shapes the distribution only in its ratio to
   *     abandonment
   */
  public double busy(
      int index, @Nullable Group staff, double mean, int servers, DoubleSupplier service) {
    Queue queue = model.queue(index);
    if (servers == 0 || servers >= Queue.UNLIMITED || smoothing(index) == 0) {
      return Math.min(mean, servers);
    }
    List<Integer> key = List.of(index, servers);
    DistributionFamily family;
    if (staff != null) {
      family =
          staffed.computeIfAbsent(
              key,
              k -> new BirthDeath(1, servers, staff.speed(), Balk.NEVER, 0, staff.capacity(), 1));
    } else if (queue.abandon() > 0 && queue.service().varies()) {
      family = staffed(index, servers, service.getAsDouble());
    } else if (servers == 1 && !queue.bounded() && queue.abandon() == 0) {
      family = new DistributionFamily.Geometric(smoothing(index), variability(index));
    } else {
      family =
          staffed.computeIfAbsent(
              key, k -> staffed(index, servers, queue.abandon() > 0 ? service.getAsDouble() : 1));
    }
    family.fit(mean, servers, staffedDistribution);
    return staffedDistribution.expect(n -> Math.min(n, servers));
  }

  private BirthDeath staffed(int index, int servers, double service) {
    Queue queue = model.queue(index);
    return new BirthDeath(
        service,
        servers,
        queue.speed(),
        queue.balk(),
        queue.abandon(),
        queue.capacity(),
        variability(index));
  }

  static void requireShape(Speed speed, String name) {
    if (speed.fades()) {
      throw new Failure(new ClosureFault.FadingSpeed(name));
    }
  }

  /**
   * The queue's d, in the units of {@link LengthDistribution#ratio}, for a model without schedules.
   */
  public IntToDoubleFunction leaving(int index) {
    return geometric(index) ? length -> 1 : family(index, 0, 0)::leaving;
  }

  /** The whole distribution with this mean, without a tail, for a model without schedules. */
  public LengthDistribution wholeDistribution(int index, double mean) {
    LengthDistribution distribution = new LengthDistribution();
    // Another variability would stretch the line, and the whole lengths would have another mean.
    family(index, 0, 0, 1).fit(mean, Queue.UNLIMITED, distribution);
    return distribution;
  }
}
