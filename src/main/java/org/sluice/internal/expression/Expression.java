package org.sluice.internal.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.sluice.internal.util.Doubles;

/** A parsed expression. After {@link #bind} it holds numbers and at most one variable. */
public sealed interface Expression {
  record Literal(double value) implements Expression {}

  /**
   * A parameter, a variable, or a reading of a queue, whose name is then written like {@code
   * length(api)}.
   */
  record Name(String name) implements Expression {
    public static final List<String> READINGS =
        List.of("length", "waiting", "servers", "busy_servers");

    public static Name reading(String what, String queue) {
      return new Name(what + "(" + queue + ")");
    }

    /** Which of the readings it is, or -1. */
    public int reading() {
      return name.endsWith(")")
          ? READINGS.indexOf(name.substring(0, Math.max(0, name.indexOf('('))))
          : -1;
    }

    /** The queue of a reading. */
    public String queue() {
      return name.substring(name.indexOf('(') + 1, name.length() - 1);
    }
  }

  /** An operation; one that takes a single argument has 0 on the right. */
  record Call(Operation operation, Expression left, Expression right) implements Expression {
    /** The condition and the two values, if it is an `if`; else nothing. */
    public List<Expression> choice() {
      return operation == Operation.ADD
              && left instanceof Call yes
              && right instanceof Call no
              && yes.operation == Operation.WHEN
              && no.operation == Operation.UNLESS
              && yes.left.equals(no.left)
          ? List.of(yes.left, yes.right, no.right)
          : List.of();
    }
  }

  /** Replaces names by what {@code lookup} gives, and folds what is then constant. */
  default Expression bind(Function<Name, Expression> lookup) {
    if (this instanceof Call call) {
      Expression left = call.left.bind(lookup);
      Expression right = call.right.bind(lookup);
      if (left instanceof Literal a && right instanceof Literal b) {
        if (!call.operation.jumps()) {
          return new Literal(call.operation.apply(a.value, b.value, 0));
        }
      } else if (call.operation.jumps()) {
        throw new IllegalArgumentException(
            call.operation.word()
                + " takes fixed times; for a pattern that recurs use steps with repeat");
      }
      return new Call(call.operation, left, right);
    }
    return this instanceof Name name ? lookup.apply(name) : this;
  }

  /** The value, with steps and pulses read at {@code within}. */
  default double at(double variable, double within) {
    if (this instanceof Call call) {
      return call.operation.apply(
          call.left.at(variable, within), call.right.at(variable, within), within);
    }
    return this instanceof Literal literal ? literal.value : variable;
  }

  /**
   * The value on one piece of a schedule: roundings and comparisons are read at {@code within} too.
   */
  default double onPiece(double time, double within) {
    if (!(this instanceof Call call)) {
      return at(time, within);
    }
    return call.operation.discrete()
        ? at(within, within)
        : call.operation.apply(
            call.left.onPiece(call.operation.chooses() ? within : time, within),
            call.right.onPiece(time, within),
            within);
  }

  default Enclosure over(Interval variable, double within) {
    Enclosure own = new Enclosure(variable, Interval.ONE);
    return over(name -> own, within);
  }

  /**
   * Bounds on the value, and on the derivative along a direction in which the names move as given.
   */
  default Enclosure over(Function<Name, Enclosure> names, double within) {
    if (!(this instanceof Call call)) {
      return this instanceof Literal literal
          ? Enclosure.constant(literal.value)
          : names.apply((Name) this);
    }
    List<Expression> choice = call.choice();
    if (choice.isEmpty()) {
      return call.operation.enclose(
          call.left.over(names, within), call.right.over(names, within), within);
    }
    Enclosure truth = Operation.truth(choice.get(0).over(names, within));
    Enclosure yes = choice.get(1).over(names, within);
    Enclosure no = choice.get(2).over(names, within);
    if (truth.fixed()) {
      return truth.value().low() > 0 ? yes : no;
    }
    return new Enclosure(
        yes.value().hull(no.value()),
        yes.derivative()
            .hull(no.derivative())
            .plus(truth.derivative().times(yes.value().plus(no.value().negated()))));
  }

  /** Whether it has a rounding, a comparison or an `if`. */
  default boolean discrete() {
    return this instanceof Call call
        && (call.operation.discrete()
            || call.operation.chooses()
            || call.left.discrete()
            || call.right.discrete());
  }

  /** The same with each comparison of t and a number as a step, which is known to end. */
  default Expression withSteps() {
    if (!(this instanceof Call call)) {
      return this;
    }
    Name time = new Name("t");
    if (call.operation == Operation.BELOW || call.operation == Operation.AT_MOST) {
      if (call.left instanceof Literal && call.right.equals(time)) {
        return new Call(Operation.STEP, call.left, new Literal(0));
      }
      if (call.right instanceof Literal && call.left.equals(time)) {
        Call step = new Call(Operation.STEP, call.right, Algebra.ZERO);
        return new Call(Operation.SUBTRACT, Algebra.ONE, step);
      }
    }
    return new Call(call.operation, call.left.withSteps(), call.right.withSteps());
  }

  /** The greatest size of a number in it. */
  default double largest() {
    if (this instanceof Call call) {
      return Math.max(call.left.largest(), call.right.largest());
    }
    return this instanceof Literal literal ? Math.abs(literal.value) : 0;
  }

  default double[] numbers() {
    Doubles numbers = new Doubles();
    visit(Literal.class, literal -> numbers.add(literal.value));
    return numbers.sortedDistinct();
  }

  default List<String> names() {
    List<String> names = new ArrayList<>();
    visit(Name.class, name -> names.add(name.name));
    return names;
  }

  /** The times of the steps and pulses of a bound expression, in order. */
  default double[] jumps() {
    Doubles times = new Doubles();
    for (Call call : calls(Operation.STEP, Operation.PULSE)) {
      times.add(call.left.at(0, 0));
      times.add(call.right.at(0, 0));
    }
    return times.sortedDistinct();
  }

  /**
   * The periods of the sines and cosines in a bound expression, if their angles are taken as lines,
   * and of its remainders.
   */
  default double[] periods() {
    Doubles periods = new Doubles();
    for (Call call : calls(Operation.SIN, Operation.COS)) {
      double frequency = call.left.at(1, Double.MAX_VALUE) - call.left.at(0, Double.MAX_VALUE);
      periods.add(2 * Math.PI / Math.abs(frequency));
    }
    for (Call call : calls(Operation.FLOOR, Operation.FLOOR)) {
      if (Algebra.degree(call.left, "t") == 1 && call.left.jumps().length == 0) {
        periods.add(1 / Math.abs(call.left.at(1, 0) - call.left.at(0, 0)));
      }
    }
    return periods.sortedDistinct();
  }

  private List<Call> calls(Operation one, Operation other) {
    List<Call> calls = new ArrayList<>();
    visit(Call.class, calls::add);
    calls.removeIf(call -> call.operation != one && call.operation != other);
    return calls;
  }

  private <T> void visit(Class<T> kind, Consumer<T> visitor) {
    if (kind.isInstance(this)) {
      visitor.accept(kind.cast(this));
    }
    if (this instanceof Call call) {
      call.left.visit(kind, visitor);
      call.right.visit(kind, visitor);
    }
  }
}
