package org.sluice.internal.model;

import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One queue. Lengths count from its floor, so inside Sluice none is negative. It is immutable once
 * built, and a key that is not set has the default that stands here.
 */
public final class Queue implements Cloneable {
  /** Stands for no capacity and for infinitely many servers. */
  public static final int UNLIMITED = 1_000_000_000;

  public static final Quantity NO_CAPACITY = Quantity.of(UNLIMITED);
  public static final Quantity NO_DEADLINE = Quantity.of(Double.POSITIVE_INFINITY);
  public static final Quantity NO_SMOOTHING = Quantity.of(Double.NaN);

  /** What a customer who finds no room does. */
  public enum WhenFull {
    DROP,
    SKIP,
    BLOCK
  }

  /** The probability that a signal removes a customer. */
  public enum SignalEffect {
    ALWAYS,
    SPEED,
    SHARE
  }

  private static final int[] NO_BRANCHES = {};

  private final String name;
  private boolean entrance;
  private int[] branches = NO_BRANCHES;
  private Schedule arrivals = Constant.ZERO;
  private @Nullable Distribution interarrivalTime;
  private Schedule service = Constant.ZERO;
  private @Nullable Distribution serviceTime;
  private Schedule servers = Constant.ONE;
  private Speed speed = Speed.STEADY;
  private SignalEffect signalEffect = SignalEffect.ALWAYS;
  private Quantity initial = Quantity.ZERO;
  private int floor;
  private Quantity capacity = NO_CAPACITY;
  private WhenFull whenFull = WhenFull.DROP;
  private Balk balk = Balk.NEVER;
  private Routing onDrop = Routing.LEAVE;
  private Routing next = Routing.LEAVE;
  private Quantity abandon = Quantity.ZERO;
  private @Nullable Distribution patience;
  private boolean finishesShift;
  private @Nullable Target target;
  private Routing onAbandon = Routing.LEAVE;
  private Quantity deadline = NO_DEADLINE;
  private Routing late = Routing.LEAVE;
  private Quantity smoothing = NO_SMOOTHING;

  private Queue(String name) {
    this.name = name;
  }

  public static Builder named(String name) {
    return new Builder(new Queue(name));
  }

  /** Starts a changed copy. */
  public Builder edit() {
    try {
      return new Builder((Queue) clone());
    } catch (CloneNotSupportedException e) {
      throw new LinkageError("a queue is cloneable", e);
    }
  }

  /** Sets a queue's keys. It is spent once the queue is built. */
  public static final class Builder {
    private final Queue queue;

    private Builder(Queue queue) {
      this.queue = queue;
    }

    /** With a distribution, the rate is one over its mean. */
    public Builder arrivals(Schedule rate, @Nullable Distribution distribution) {
      queue.arrivals = rate;
      queue.interarrivalTime = distribution;
      return this;
    }

    /** The rate is one server's; with a distribution, one over its mean. */
    public Builder service(Schedule rate, @Nullable Distribution distribution) {
      queue.service = rate;
      queue.serviceTime = distribution;
      return this;
    }

    public Builder servers(Schedule count) {
      queue.servers = count;
      return this;
    }

    public Builder speed(Speed speed, SignalEffect signalEffect) {
      queue.speed = speed;
      queue.signalEffect = signalEffect;
      return this;
    }

    public Builder initial(Quantity length) {
      queue.initial = length;
      return this;
    }

    public Builder floor(int floor) {
      queue.floor = floor;
      return this;
    }

    public Builder unbounded() {
      return capacity(NO_CAPACITY, WhenFull.DROP);
    }

    public Builder capacity(Quantity length, WhenFull whenFull) {
      queue.capacity = length;
      queue.whenFull = whenFull;
      return this;
    }

    public Builder balk(Balk balk, Routing onDrop) {
      queue.balk = balk;
      queue.onDrop = onDrop;
      return this;
    }

    public Builder next(Routing routing) {
      queue.next = routing;
      return this;
    }

    public Builder abandon(Quantity rate, Routing routing) {
      queue.abandon = rate;
      queue.onAbandon = routing;
      return this;
    }

    /** The rate of abandonment is then one over its mean. */
    public Builder patience(@Nullable Distribution distribution) {
      queue.patience = distribution;
      return this;
    }

    public Builder finishesShift(boolean finishes) {
      queue.finishesShift = finishes;
      return this;
    }

    public Builder target(@Nullable Target target) {
      queue.target = target;
      return this;
    }

    public Builder deadline(Quantity stay, Routing late) {
      queue.deadline = stay;
      queue.late = late;
      return this;
    }

    public Builder smoothing(Quantity constant) {
      queue.smoothing = constant;
      return this;
    }

    public Builder entrance() {
      queue.entrance = true;
      return this;
    }

    public Builder branches(int[] targets) {
      queue.branches = targets;
      return this;
    }

    public Queue build() {
      return queue;
    }
  }

  public String name() {
    return name;
  }

  public Schedule arrivals() {
    return arrivals;
  }

  /** Null if arrivals are Poisson. */
  public @Nullable Distribution interarrivalTime() {
    return interarrivalTime;
  }

  public Schedule service() {
    return service;
  }

  /** Null if service is exponential. */
  public @Nullable Distribution serviceTime() {
    return serviceTime;
  }

  public Schedule servers() {
    return servers;
  }

  public Speed speed() {
    return speed;
  }

  public boolean signalsBySpeed() {
    return signalEffect != SignalEffect.ALWAYS;
  }

  public boolean signalsByShare() {
    return signalEffect == SignalEffect.SHARE;
  }

  /** Whether it is the line of those who wait to enter a group with a limit. */
  public boolean entrance() {
    return entrance;
  }

  /** Whether it holds the customers of a fork, until their tasks have ended. */
  public boolean fork() {
    return branches.length > 0;
  }

  /** Where a fork sends its tasks, as targets of a routing. */
  public int[] branches() {
    return branches;
  }

  public Stream<Routing> routings() {
    return Stream.of(next, late, onAbandon, onDrop);
  }

  public double initial() {
    return initial.value();
  }

  public int floor() {
    return floor;
  }

  public int capacity() {
    return (int) capacity.value();
  }

  public boolean skips() {
    return whenFull == WhenFull.SKIP;
  }

  public boolean blocks() {
    return whenFull == WhenFull.BLOCK;
  }

  public Balk balk() {
    return balk;
  }

  public Routing onDrop() {
    return onDrop;
  }

  /** The probability that an arrival who finds this length joins. */
  public double admits(int length) {
    return length < capacity() ? 1 - balk.at(length) : 0;
  }

  public Routing next() {
    return next;
  }

  public double abandon() {
    return abandon.value();
  }

  public Schedule abandonment() {
    return new Constant(abandon);
  }

  /** Null if patience is exponential, or endless. */
  public @Nullable Distribution patience() {
    return patience;
  }

  /** Whether a server who goes off shift completes the customer in hand. */
  public boolean finishesShift() {
    return finishesShift && servers.varies();
  }

  public @Nullable Target target() {
    return target;
  }

  public Routing onAbandon() {
    return onAbandon;
  }

  /** Infinite if there is none. */
  public double deadline() {
    return deadline.value();
  }

  public Routing late() {
    return late;
  }

  /** NaN if it is not set. */
  public double smoothing() {
    return smoothing.value();
  }

  /** The keys whose formulas the symbolic studies read. */
  public Map<String, Quantity> quantities() {
    return Map.of(
        "initial", initial, "capacity", capacity, "smoothing", smoothing, "deadline", deadline);
  }

  public boolean bounded() {
    return capacity() < UNLIMITED;
  }

  public boolean hasDeadline() {
    return deadline() < Double.POSITIVE_INFINITY;
  }

  /** Whether the fluid methods treat it as a deterministic fluid. */
  public boolean sharp() {
    return smoothing() == 0;
  }

  /** A length as users see it: never below the floor or above the capacity. */
  public double shown(double length) {
    return Math.max(0, bounded() ? Math.min(length, capacity()) : length) + floor;
  }

  /** The queue with its rules at typical readings, for sizing up a run. */
  public Queue nominal() {
    return withSchedules(Schedule::nominal);
  }

  public int serversAt(double within) {
    return (int) Math.min(servers.at(within), UNLIMITED);
  }

  /** The factor on the service rate at this length: {@code min(n, c) speed(n)}. */
  public double serving(int length, int serverCount) {
    return Math.min(length, serverCount) * speed.at(length);
  }

  /**
   * The rate of service and abandonment: {@code d(n) = mu min(n, c) speed(n) + a max(n - c, 0)}.
   */
  public double leaving(int length, double serviceRate, int serverCount) {
    return serviceRate * serving(length, serverCount)
        + abandon() * Math.max(0, length - serverCount);
  }

  /** The probability that a signal removes a customer at this length. */
  public double signalProbability(int length) {
    if (length == 0) {
      return 0;
    }
    return signalsBySpeed() ? Math.min(1, speed.at(length)) : 1;
  }

  Queue withSchedules(UnaryOperator<Schedule> change) {
    if (!arrivals.varies() && !service.varies() && !servers.varies() && !steers()) {
      return this;
    }
    return edit()
        .arrivals(change.apply(arrivals), interarrivalTime)
        .service(change.apply(service), serviceTime)
        .servers(change.apply(servers))
        .next(next.withSchedules(change))
        .deadline(deadline, late.withSchedules(change))
        .abandon(abandon, onAbandon.withSchedules(change))
        .balk(balk, onDrop.withSchedules(change))
        .build();
  }

  /** Whether one of its routings reads the state. */
  public boolean steers() {
    return next.steered() || late.steered() || onAbandon.steered() || onDrop.steered();
  }

  /**
   * The length at which a stay takes just the deadline, at the greatest speed and nominal rules; 0
   * if none does.
   */
  public double lateFrom(double within) {
    double count = hasDeadline() ? servers.nominal().at(within) : UNLIMITED;
    return count < UNLIMITED
        ? deadline() * service.nominal().at(within) * count * speed.greatest()
        : 0;
  }

  /** Whether it was written with no service, as opposed to one that is 0 for now. */
  public boolean stock() {
    return service instanceof Constant constant
        && constant.value() == 0
        && constant.symbolic() == null;
  }
}
