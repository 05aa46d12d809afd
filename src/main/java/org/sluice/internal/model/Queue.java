package org.sluice.internal.model;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One queue. Lengths count from its floor, so inside Sluice none is negative.
 *
 * @param service the rate of one server; with a {@code serviceTime}, one over its mean
 * @param arrivals the rate from outside; with an {@code interarrivalTime}, one over its mean
 * @param deadline infinite if there is none
 * @param smoothing NaN if it is not set
 */
public record Queue(
    String name,
    Schedule arrivals,
    @Nullable Distribution interarrivalTime,
    Schedule service,
    @Nullable Distribution serviceTime,
    Schedule servers,
    Speed speed,
    boolean signalsBySpeed,
    double initial,
    int floor,
    int capacity,
    boolean skips,
    Routing next,
    double abandon,
    Routing onAbandon,
    double deadline,
    Routing late,
    double smoothing) {

  /** Stands for no capacity and for infinitely many servers. */
  public static final int UNLIMITED = 1_000_000_000;

  public boolean bounded() {
    return capacity < UNLIMITED;
  }

  public boolean hasDeadline() {
    return deadline < Double.POSITIVE_INFINITY;
  }

  /** Whether the fluid methods treat it as a deterministic fluid. */
  public boolean sharp() {
    return smoothing == 0;
  }

  /** A length as users see it: never below the floor or above the capacity. */
  public double shown(double length) {
    return Math.max(0, bounded() ? Math.min(length, capacity) : length) + floor;
  }

  public int serversAt(double within) {
    return (int) Math.min(servers.at(within), UNLIMITED);
  }

  /** The factor on the service rate at this length. */
  public double serving(int length, int serverCount) {
    return Math.min(length, serverCount) * speed.at(length);
  }

  /** The rate of service and abandonment at this length. */
  public double leaving(int length, double serviceRate, int serverCount) {
    return serviceRate * serving(length, serverCount) + abandon * Math.max(0, length - serverCount);
  }

  /** The probability that a signal removes a customer at this length. */
  public double signalChance(int length) {
    return length == 0 ? 0 : signalsBySpeed ? Math.min(1, speed.at(length)) : 1;
  }

  public Queue withRouting(Routing newNext, Routing newOnAbandon, Routing newLate) {
    return new Queue(
        name,
        arrivals,
        interarrivalTime,
        service,
        serviceTime,
        servers,
        speed,
        signalsBySpeed,
        initial,
        floor,
        capacity,
        skips,
        newNext,
        abandon,
        newOnAbandon,
        deadline,
        newLate,
        smoothing);
  }

  public Queue with(double length, int newCapacity, boolean newSkips) {
    return new Queue(
        name,
        arrivals,
        interarrivalTime,
        service,
        serviceTime,
        servers,
        speed,
        signalsBySpeed,
        length,
        floor,
        newCapacity,
        newSkips,
        next,
        abandon,
        onAbandon,
        deadline,
        late,
        smoothing);
  }

  Queue withSchedules(UnaryOperator<Schedule> change) {
    return new Queue(
        name,
        change.apply(arrivals),
        interarrivalTime,
        change.apply(service),
        serviceTime,
        change.apply(servers),
        speed,
        signalsBySpeed,
        initial,
        floor,
        capacity,
        skips,
        next,
        abandon,
        onAbandon,
        deadline,
        late,
        smoothing);
  }
}
