package org.sluice.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.sluice.error.InputException;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Enclosure;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Interval;
import org.sluice.internal.expression.Operation;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.util.Words;

/**
 * A rate, a count or a probability that reads the state, and perhaps the time. It has no value
 * without a state. Code that only sizes up a run asks for its {@link #nominal} form.
 */
public final class Rule implements Schedule {
  private static final double ROUNDING = 1e-9;

  /** A rule that overflows on reading so large a value is not itself at fault. */
  private static final double RUNAWAY = 1e30;

  /** Something that a rule reads has grown past what a number can hold. */
  public record BlowUp(String name, double time) implements Fault {}

  /** A fluid that comes to rest where a rule is 0 may pass that by the solver's error. */
  private static final double FLUID_ERROR = 1e-4;

  /** What the value is, and so which values are allowed. */
  public enum Kind {
    RATE,
    COUNT,
    SHARE,
    /** The probability that a routing leaves over. */
    REST,
    ANY
  }

  private interface Node {
    double at(double time, double within, Gauges state);
  }

  private final Expression expression;
  private final Expression written;
  private final String place;
  private final Kind kind;
  private final List<Gauge> gauges;

  /** The largest parts that depend on the time alone. */
  private final List<Formula> clocks = new ArrayList<>();

  private final Node root;

  /**
   * {@code place} begins any message. Every name in the expression is t, or that of one of the
   * gauges.
   */
  public Rule(
      Expression expression, Expression written, String place, Kind kind, List<Gauge> gauges) {
    this.expression = expression;
    this.written = written;
    this.place = place;
    this.kind = kind;
    this.gauges = gauges;
    root = compile(expression);
  }

  private static boolean stateless(Expression part) {
    return part.names().stream().allMatch("t"::equals);
  }

  private Node compile(Expression part) {
    if (part instanceof Expression.Literal literal) {
      double value = literal.value();
      return (time, within, state) -> value;
    }
    if (stateless(part)) {
      clocks.add(new Formula(part, part, place));
      return (time, within, state) -> part.onPiece(time, within);
    }
    if (part instanceof Expression.Call call) {
      Operation operation = call.operation();
      Node left = compile(call.left());
      Node right = compile(call.right());
      return (time, within, state) -> {
        double a = left.at(time, within, state);
        double b = right.at(time, within, state);
        return state.fluid() ? operation.soften(a, b, within) : operation.apply(a, b, within);
      };
    }
    Gauge gauge = gauge((Expression.Name) part);
    return (time, within, state) -> state.read(gauge);
  }

  private Gauge gauge(Expression.Name name) {
    return gauges.stream()
        .filter(gauge -> gauge.name().equals(name.name()))
        .findFirst()
        .orElseThrow();
  }

  /** A part of its expression as a rule of its own, which may have any value. */
  public Rule part(Expression part) {
    List<String> names = part.names();
    return new Rule(
        part,
        part,
        place,
        Kind.ANY,
        gauges.stream().filter(gauge -> names.contains(gauge.name())).toList());
  }

  public List<Gauge> gauges() {
    return gauges;
  }

  public Kind kind() {
    return kind;
  }

  /** The expression with the parameters filled in. */
  public Expression expression() {
    return expression;
  }

  public String place() {
    return place;
  }

  @Override
  public double at(double time, double within) {
    throw new IllegalStateException(place + " reads the state, and has no value without one");
  }

  @Override
  public Schedule nominal() {
    return new Live(this, Gauges.NOMINAL);
  }

  @Override
  public double at(double time, double within, Gauges state) {
    double value = root.at(time, within, state);
    double least = kind == Kind.ANY ? -Double.MAX_VALUE : 0;
    double most =
        switch (kind) {
          case SHARE, REST -> 1;
          case COUNT -> Queue.UNLIMITED;
          case RATE, ANY -> Double.MAX_VALUE;
        };
    double slack = state.fluid() ? FLUID_ERROR : ROUNDING;
    if (!(value >= least - slack && value <= most + slack)) {
      if (!state.trial()) {
        throw outOfRange(value, time, state);
      }
      value = Double.isFinite(value) ? value : 0;
    }
    value = Math.max(least, Math.min(most, value));
    return kind == Kind.COUNT && !state.fluid() ? Math.floor(value + 0.5) : value;
  }

  private RuntimeException outOfRange(double value, double time, Gauges state) {
    for (Gauge gauge : gauges) {
      if (!Double.isFinite(value) && Math.abs(state.read(gauge)) > RUNAWAY) {
        return new Failure(new BlowUp(gauge.name(), time));
      }
    }
    return new InputException(
        place
            + (kind == Kind.REST
                ? " sum to " + Words.number(1 - value)
                : " is " + Words.number(value))
            + " at t = "
            + Words.number(time, 6)
            + (gauges.isEmpty()
                ? ""
                : ", when "
                    + Words.list(
                        gauges.stream()
                            .map(gauge -> gauge.name() + " = " + Words.number(state.read(gauge), 6))
                            .toList(),
                        8))
            + switch (kind) {
              case RATE -> "; it must be finite and 0 or more, which max(0, ...) ensures";
              case COUNT -> "; it must be from 0 to a billion, which max(0, ...) ensures";
              case SHARE -> "; it must be from 0 to 1, which min(1, max(0, ...)) ensures";
              case REST -> "; they must sum to at most 1";
              case ANY -> "; it must be a finite number";
            });
  }

  /** The rule with the time held still. */
  Rule frozenAt(double time, double within) {
    return clocks.isEmpty()
        ? this
        : new Rule(frozen(expression, time, within), written, place, kind, gauges);
  }

  /** Of a rule whose time is held still. */
  Rule unrounded() {
    return new Rule(Algebra.unrounded(expression), written, place, kind, gauges);
  }

  private static Expression frozen(Expression part, double time, double within) {
    if (stateless(part)) {
      return new Expression.Literal(part.onPiece(time, within));
    }
    return part instanceof Expression.Call call
        ? new Expression.Call(
            call.operation(), frozen(call.left(), time, within), frozen(call.right(), time, within))
        : part;
  }

  /** Bounds on its derivative up to a time, along a direction in which the gauges move as given. */
  public Interval derivative(Function<Gauge, Enclosure> moves, double until) {
    Interval derivative = Interval.ZERO;
    double[] bounds = Timeline.bounds(List.of(this), until);
    for (int k = 1; k < bounds.length; k++) {
      Enclosure time = new Enclosure(new Interval(bounds[k - 1], bounds[k]), Interval.ZERO);
      derivative =
          derivative.hull(
              expression
                  .over(
                      name -> name.name().equals("t") ? time : moves.apply(gauge(name)),
                      (bounds[k - 1] + bounds[k]) / 2)
                  .derivative());
    }
    return derivative;
  }

  @Override
  public double[] edges(double until) {
    return clocks.stream()
        .flatMapToDouble(clock -> DoubleStream.of(clock.turns(until)))
        .sorted()
        .distinct()
        .toArray();
  }

  @Override
  public boolean smooth() {
    return clocks.stream().anyMatch(Formula::smooth);
  }

  @Override
  public double span() {
    return clocks.stream().mapToDouble(Formula::span).max().orElse(0);
  }

  @Override
  public boolean ends() {
    return !smooth();
  }

  @Override
  public double period() {
    return Periods.common(List.<Schedule>copyOf(clocks));
  }

  @Override
  public Optional<Expression> formula() {
    return Optional.of(written);
  }

  @Override
  public boolean reads() {
    return true;
  }

  @Override
  public boolean timed() {
    return !clocks.isEmpty();
  }
}
