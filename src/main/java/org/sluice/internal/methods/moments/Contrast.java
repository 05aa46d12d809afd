package org.sluice.internal.methods.moments;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Operation;
import org.sluice.internal.numerics.Normal;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * A smooth rule that reads the state only through one difference, as a logit of two lengths does.
 * It is averaged as a whole over that difference's normal distribution. Taken one operation at a
 * time, the two shares of a logit would not sum to 1.
 *
 * @param function of the difference, which is the only name in it
 */
record Contrast(Expression difference, Expression function) {
  private static final int POINTS = 20;
  private static final double DEVIATIONS = 5;

  static Optional<Contrast> of(Expression rule) {
    Set<Expression> found = new HashSet<>();
    Expression function = outside(rule, found);
    return found.size() == 1
            && !found.contains(rule)
            && subtracts(found.iterator().next())
            && !rule.discrete()
            && !rule.names().contains("t")
            && curved(function)
        ? Optional.of(new Contrast(found.iterator().next(), function))
        : Optional.empty();
  }

  /** Replaces each largest sum of two or more readings, and each reading outside one. */
  private static Expression outside(Expression part, Set<Expression> found) {
    if (part instanceof Expression.Call call
        && !(linear(call) && !call.left().names().isEmpty() && !call.right().names().isEmpty())) {
      return new Expression.Call(
          call.operation(), outside(call.left(), found), outside(call.right(), found));
    }
    if (part instanceof Expression.Literal) {
      return part;
    }
    found.add(part);
    return new Expression.Name("");
  }

  private static boolean linear(Expression part) {
    return Algebra.degree(Algebra.substitute(part, name -> new Expression.Name("")), "") <= 1;
  }

  private static boolean subtracts(Expression part) {
    return part instanceof Expression.Call call
        && (call.operation() == Operation.SUBTRACT
            || subtracts(call.left())
            || subtracts(call.right()));
  }

  private static boolean curved(Expression part) {
    return part instanceof Expression.Call call
        && (List.of(Operation.EXP, Operation.TANH, Operation.ATAN).contains(call.operation())
            || curved(call.left())
            || curved(call.right()));
  }

  /**
   * From the difference's mean and variance to the rule's mean, its slope, and the variance that
   * the slope leaves. The trapezoidal rule suits a normal weight.
   */
  void regress(double[] in, double[] out) {
    double deviation = Math.sqrt(Math.max(0, in[1]) + 1e-8 * (1 + in[0] * in[0]));
    double[] sums = new double[4];
    for (int k = -POINTS; k <= POINTS; k++) {
      double z = DEVIATIONS * k / POINTS;
      double weight = Normal.density(z);
      double value = function.at(in[0] + deviation * z, 0);
      if (Double.isFinite(value)) {
        Doubles.addMultiple(sums, weight, new double[] {1, value, value * z, value * value});
      }
    }
    double all = sums[0] + Doubles.TINY;
    out[0] = sums[1] / all;
    out[1] = sums[2] / all / deviation;
    out[2] = Math.max(0, sums[3] / all - out[0] * out[0] - Math.pow(sums[2] / all, 2));
    Work.spend(80.0 * POINTS);
  }
}
