package org.sluice.internal.model;

import java.util.Optional;
import org.sluice.internal.expression.Expression;

/**
 * A rate or a count that may change with time.
 *
 * <p>Between two edges a schedule is continuous and only rises or only falls. A solver that stops
 * at every edge therefore misses no burst, and the ends of a piece bound it.
 */
public interface Schedule {

  /** The value at {@code time}, on the piece that holds {@code within}. */
  double at(double time, double within);

  /** The edges after 0 and before {@code until}, in order. */
  double[] edges(double until);

  /** Whether it also changes between its edges. */
  default boolean smooth() {
    return false;
  }

  /** A time by which it has made its last change or, if it never stops, shown its pattern. */
  double span();

  /** Whether it is known to keep one value after {@link #span}. */
  boolean ends();

  /** The expression in t and the parameters that gives it, unless it is a table. */
  default Optional<Expression> formula() {
    return Optional.empty();
  }

  /**
   * The period with which it repeats in the end: infinite if it keeps one value, NaN if it does
   * neither.
   */
  default double period() {
    return ends() ? Double.POSITIVE_INFINITY : Double.NaN;
  }

  /** The value in a state, which only a schedule that {@link #reads} it needs. */
  default double at(double time, double within, Gauges state) {
    return at(time, within);
  }

  /** This schedule or, if it reads the state, its values at typical readings. */
  default Schedule nominal() {
    return this;
  }

  default boolean reads() {
    return false;
  }

  /** Whether it changes with the time itself. */
  default boolean timed() {
    return varies();
  }

  default boolean varies() {
    return !(this instanceof Constant);
  }

  default boolean is(double value) {
    return this instanceof Constant constant && constant.value() == value;
  }

  /** The value from {@code time} on. */
  default double at(double time) {
    return at(time, time);
  }

  /** A step function that is worked out from another schedule, and changes when that does. */
  interface Derived extends Schedule {
    Schedule base();

    @Override
    default double[] edges(double until) {
      return base().edges(until);
    }

    @Override
    default double span() {
      return base().span();
    }

    @Override
    default boolean ends() {
      return base().ends();
    }

    @Override
    default double period() {
      return base().period();
    }
  }

  /** 1 while a count is at least {@code level}, else 0. */
  record AtLeast(Schedule base, int level) implements Derived {
    @Override
    public double at(double time, double within) {
      return base.at(time, within) >= level ? 1 : 0;
    }
  }
}
