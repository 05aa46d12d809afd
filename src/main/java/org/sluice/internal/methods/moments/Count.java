package org.sluice.internal.methods.moments;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.util.Ints;

/**
 * A queue's length, or a total of several, whose distribution the equations need. It turns each
 * function of that count into a {@link Variate}: its mean, and its slope {@code Cov(f, n) /
 * Var(n)}.
 */
public final class Count {
  /** What decides a count's {@link Shape}. */
  interface Design {
    /** The shape under a number of servers, at a time. */
    Shape shape(double servers, double time, double within);
  }

  final Variate value;

  /**
   * The node of the busy servers {@code min(n, c)}, if functions are regressed on that too; else
   * -1.
   */
  int busy = -1;

  /** What the count does not explain of the busy servers. */
  Variate bent = Variate.certain(Circuit.ZERO);

  final int variance;
  final List<LengthFunction> functions = new ArrayList<>();
  final Closure closure = new Closure(this);

  private final Covariances covariances;
  private final Circuit circuit;
  private final Design design;

  /** The value that holds the mean number of servers. */
  private final int staff;

  /** The servers, where the time alone decides them. */
  @Nullable Schedule timetable;

  private final List<Schedule> schedules = new ArrayList<>();
  private final Map<LengthFunction, Expectation> known = new HashMap<>();
  private Circuit.Formula source = closure;

  /** The count whose load this one shares, if it has no flows of its own. */
  private @Nullable Count original;

  private Circuit.@Nullable Block block;

  /** The state that holds the load over one more than itself, or ONE if no closure needs that. */
  int load = Circuit.ONE;

  /** About the rate at which one busy server finishes. */
  private double service;

  private boolean smooth;
  private double time;
  private double within;
  private double servers = Double.NaN;
  private @Nullable Shape shape;
  private int[] bends = {};
  private int version;

  /**
   * The values that describe a function f of the count n.
   *
   * @param unexplained the variance of f that its slope on n leaves
   * @param weightedVariance that of n under the distribution weighted by f
   * @param weightedCovariance that of f and n, under the same
   * @param bend the slope of f on what n does not explain of the count's first function
   */
  record Expectation(
      int mean,
      int slope,
      int unexplained,
      int weightedVariance,
      int weightedCovariance,
      int bend) {}

  /** {@code shaping} are the schedules, besides the servers, that the design reads. */
  Count(Covariances covariances, Variate value, int staff, Design design, List<Schedule> shaping) {
    this(covariances, value, covariances.of(value, value), staff, design, shaping);
  }

  private Count(
      Covariances covariances,
      Variate value,
      int variance,
      int staff,
      Design design,
      List<Schedule> shaping) {
    this.covariances = covariances;
    this.value = value;
    this.staff = staff;
    this.design = design;
    circuit = covariances.circuit;
    this.variance = variance;
    follow(shaping, shaping.stream().anyMatch(Schedule::smooth));
  }

  /** Another count of the same shape, with more variance than its slopes explain. */
  Count like(Variate other, int unexplained) {
    int all = circuit.sum().add(1, covariances.of(other, other)).add(1, unexplained).build();
    Count count = new Count(covariances, other, all, staff, design, schedules);
    count.timetable = timetable;
    count.original = this;
    return count;
  }

  private void follow(List<Schedule> more, boolean between) {
    more.stream().filter(Schedule::timed).forEach(schedules::add);
    smooth |= between;
  }

  /**
   * Takes the distribution from elsewhere. The formula's outputs are those of {@link
   * Tabulation#regress}.
   */
  void readFrom(Circuit.Formula formula) {
    source = formula;
  }

  boolean closed() {
    return block != null && source.equals(closure);
  }

  Expectation regress(LengthFunction function) {
    if (block == null) {
      if (original != null) {
        original.regress(Shape.LEAVING);
      } else if (source.equals(closure) && design.shape(1, 0, 0).capacity() > 1) {
        load = circuit.state();
      }
      block =
          source.equals(closure)
              ? circuit.block(
                  source, value.mean(), variance, original == null ? load : original.load, staff)
              : circuit.block(source);
      // The first output, the distribution's own variance, serves only the regressions.
      block.output();
    }
    Expectation expectation = known.get(function);
    if (expectation == null) {
      functions.add(function);
      follow(function.schedules(), function.smooth());
      expectation =
          new Expectation(
              block.output(),
              block.output(),
              block.output(),
              block.output(),
              block.output(),
              block.output());
      known.put(function, expectation);
    }
    return expectation;
  }

  Variate expect(LengthFunction function) {
    Expectation own = regress(function);
    return covariances
        .combination()
        .addDeviation(1, own.slope, value)
        .add(1, own.bend, bent)
        .build()
        .about(own.mean);
  }

  /**
   * Makes the busy servers B a node beside a queue's length, before any function is asked for. What
   * a queue passes on follows B, of which a straight line in n may explain less than half. The
   * covariances of B with n and with itself come from the distribution.
   *
   * @param service about the rate at which B forgets, for when it is straight and its equation says
   *     nothing
   */
  void followBusy(int queue, double service) {
    this.service = service;
    Expectation own = regress(LengthFunction.Busy.SERVERS);
    busy = covariances.node(queue);
    int withLength = circuit.sum().add(1, own.slope, variance).build();
    covariances.define(queue, busy, withLength);
    covariances.define(
        busy, busy, circuit.sum().add(1, own.slope, withLength).add(1, own.unexplained).build());
    bent =
        covariances
            .combination()
            .add(1, Variate.of(Circuit.ZERO, busy))
            .addDeviation(-1, own.slope, value)
            .build();
    covariances.drift(busy).add(-service, circuit.minus(Circuit.ONE, own.bend), bent);
  }

  /**
   * Holds the covariance of the busy servers B with another length n to {@code (c - E[B]) E[n]},
   * since {@code E[B n] <= c E[n]}. A regression knows no such bound. As a backlog ends in some
   * runs and not in others, it would flood a queue that these servers cannot fill.
   */
  void limitCovariance(int node, int mean) {
    int excess =
        circuit.apply(
            in -> {
              double bound = Math.max(0, in[1] - in[2]) * Math.max(0, in[3]);
              double over = Math.max(0, in[0] - bound);
              return in[1] * over * over / (over + 0.1 * bound + 1e-2);
            },
            covariances.of(busy, node),
            staff,
            regress(LengthFunction.Busy.SERVERS).mean,
            mean);
    covariances.addNoise(busy, node, -service, excess, Circuit.ONE);
  }

  void setTime(double newTime, double newWithin) {
    boolean changed = !schedules.isEmpty() && (newWithin != within || (smooth && newTime != time));
    time = newTime;
    within = newWithin;
    if (changed || shape == null) {
      servers = Double.NaN;
    }
  }

  /** Takes up a number of servers, and any change in time since the last. */
  void staff(double count) {
    if (count == servers) {
      return;
    }
    servers = count;
    shape = design.shape(Math.max(0, count), time, within);
    Ints lengths = new Ints();
    lengths.add((int) Math.ceil(count));
    lengths.add(shape.capacity());
    functions.forEach(function -> function.bends(this, lengths));
    bends = lengths.toArray();
    version++;
  }

  /** Takes up the servers: those of the time, or for a rule as the circuit last had them. */
  public void refresh() {
    staff(timetable == null ? circuit.get(staff) : timetable.at(within));
  }

  /** The distribution as of the circuit's last evaluation. */
  LengthDistribution distribution() {
    refresh();
    closure.fit(Math.min(circuit.get(value.mean()), 4e8), circuit.get(variance), circuit.get(load));
    return closure.distribution();
  }

  public double time() {
    return time;
  }

  public double within() {
    return within;
  }

  public double servers() {
    return servers;
  }

  Shape shape() {
    return requireNonNull(shape);
  }

  /** The lengths from which some function follows another formula. */
  public int[] bends() {
    return bends;
  }

  /** It changes whenever the functions may have. */
  public int version() {
    return version;
  }
}
