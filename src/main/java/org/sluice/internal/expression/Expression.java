package org.sluice.internal.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.sluice.internal.util.Doubles;

/** A parsed expression. After {@link #bind} it holds numbers and at most one variable. */
public sealed interface Expression {
  record Literal(double value) implements Expression {}

  record Name(String name) implements Expression {}

  /** An operation; one that takes a single argument has 0 on the right. */
  record Call(Operation operation, Expression left, Expression right) implements Expression {}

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

  default Enclosure over(Interval variable, double within) {
    if (this instanceof Call call) {
      return call.operation.enclose(
          call.left.over(variable, within), call.right.over(variable, within), within);
    }
    return this instanceof Literal literal
        ? Enclosure.constant(literal.value)
        : new Enclosure(variable, Interval.ONE);
  }

  default List<String> names() {
    List<String> names = new ArrayList<>();
    visit(
        part -> {
          if (part instanceof Name name) {
            names.add(name.name);
          }
        });
    return names;
  }

  /** The times of the steps and pulses of a bound expression, in order. */
  default double[] jumps() {
    Doubles times = new Doubles();
    visit(
        part -> {
          if (part instanceof Call call && call.operation.jumps()) {
            times.add(call.left.at(0, 0));
            times.add(call.right.at(0, 0));
          }
        });
    return times.sortedDistinct();
  }

  /**
   * The periods of the sines and cosines in a bound expression, if their angles are taken as lines.
   */
  default double[] periods() {
    Doubles periods = new Doubles();
    visit(
        part -> {
          if (part instanceof Call call
              && (call.operation == Operation.SIN || call.operation == Operation.COS)) {
            periods.add(
                2
                    * Math.PI
                    / Math.abs(
                        call.left.at(1, Double.MAX_VALUE) - call.left.at(0, Double.MAX_VALUE)));
          }
        });
    return periods.sortedDistinct();
  }

  private void visit(Consumer<Expression> visitor) {
    visitor.accept(this);
    if (this instanceof Call call) {
      call.left.visit(visitor);
      call.right.visit(visitor);
    }
  }
}
