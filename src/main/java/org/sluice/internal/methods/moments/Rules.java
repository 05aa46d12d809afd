package org.sluice.internal.methods.moments;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Kernel;
import org.sluice.internal.equations.RuleFactors;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Operation;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Variable;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.numerics.Normal;
import org.sluice.internal.util.Doubles;

/**
 * The mean of a rule over the spread of what it reads, with its slopes.
 *
 * <p>A part that reads one queue is averaged over that queue's distribution. Each operation on such
 * parts then takes its two arguments as normal, and is replaced by its regression on them:
 * statistical linearisation (Gelb, "Applied Optimal Estimation", 1974, section 6.2).
 */
final class Rules {
  /**
   * A comparison of two certain numbers is a ramp of this relative width, along which a solution
   * can slide.
   */
  private static final double RAMP = 1e-3;

  final Lags lags;

  private final Counts counts;
  private final Covariances covariances;
  private final Circuit circuit;
  private final Function<Gauge, Variate> gauges;
  private final Map<Rule, Variate> known = new HashMap<>();

  /**
   * A part of a rule: the variance that its slopes do not explain, and whether it is a whole
   * number.
   */
  record Part(Variate value, int unexplained, boolean whole) {}

  Rules(Counts counts, Function<Gauge, Variate> gauges) {
    this.counts = counts;
    lags = new Lags(counts);
    this.gauges = gauges;
    covariances = counts.covariances;
    circuit = counts.circuit;
  }

  Variate of(Rule rule) {
    Variate value = known.get(rule);
    if (value == null) {
      value = part(rule, rule.expression()).value;
      double most =
          rule.kind() == Rule.Kind.SHARE || rule.kind() == Rule.Kind.REST ? 1 : Double.MAX_VALUE;
      value =
          rule.kind() == Rule.Kind.ANY
              ? value
              : value.about(circuit.apply(in -> Math.max(0, Math.min(most, in[0])), value.mean()));
      known.put(rule, value);
    }
    return value;
  }

  /** A sampled variable's next value, within its bounds. */
  Part sample(Variable variable) {
    Expression value = variable.rule().expression();
    for (int side : sides(variable)) {
      value =
          new Expression.Call(
              side < 0 ? Operation.MAX : Operation.MIN, value, Algebra.of(bound(variable, side)));
    }
    return part(variable.rule(), value);
  }

  /** A continuous variable's rule, less what its bounds hold back. */
  Variate drift(Variable variable, Variate value) {
    Part rate = part(variable.rule(), variable.rule().expression());
    Combination drift = covariances.combination().add(1, rate.value);
    for (int side : sides(variable)) {
      Circuit.Block block =
          circuit.block(
              (in, out) -> heldBack(variable, side, in, out),
              value.mean(),
              rate.value.mean(),
              covariances.of(value, value),
              variance(rate),
              covariances.of(value, rate.value));
      drift
          .add(-side, Variate.certain(block.output()))
          .addDeviation(-1, block.output(), value)
          .addDeviation(-1, block.output(), rate.value);
    }
    return drift.build();
  }

  /**
   * The mean and the slopes of {@code [v is at its bound] max(r, 0)}, for the rate r towards that
   * bound. The variable v is taken to be a normal one that is cut off at the bound, and r to be
   * normal given v. The inputs are as for {@link #regress}.
   */
  private static void heldBack(Variable variable, int side, double[] in, double[] out) {
    double bound = bound(variable, side);
    double ramp = RAMP * Math.min(variable.most() - variable.least(), Math.max(1, Math.abs(bound)));
    double gap = Math.max(0, side * (bound - in[0]));
    double variance = Math.max(0, in[2]) + ramp * ramp + Doubles.TINY;
    double there = Normal.censored(gap * gap / variance);
    double slope = in[4] / variance;
    double spread = Math.sqrt(Math.max(0, in[3] - slope * in[4]) + 1e-18);
    double z = (side * in[1] + slope * gap) / spread;
    double held = there * spread * above(z);
    double byRate = there * Normal.below(z);
    set(out, held, held * gap / variance - byRate * slope, byRate);
  }

  /** Those of -1 and 1, for below and above, on which a variable has a bound. */
  private static int[] sides(Variable variable) {
    return IntStream.of(-1, 1).filter(side -> Double.isFinite(bound(variable, side))).toArray();
  }

  private static double bound(Variable variable, int side) {
    return side < 0 ? variable.least() : variable.most();
  }

  private Part part(Rule whole, Expression expression) {
    if (expression instanceof Expression.Literal literal) {
      return new Part(
          Variate.certain(counts.constant(literal.value())),
          Circuit.ZERO,
          literal.value() % 1 == 0);
    }
    Rule rule = whole.part(expression);
    if (rule.gauges().isEmpty()) {
      return new Part(Variate.certain(counts.value(rule)), Circuit.ZERO, expression.discrete());
    }
    if (rule.gauges().size() == 1 && rule.gauges().get(0).lagged()) {
      Gauge gauge = rule.gauges().get(0);
      if (!(expression instanceof Expression.Call call)) {
        return lags.of(gauge, gauges.apply(gauge));
      }
      if (!gauge.staffed()) {
        Count past = lags.length(gauge, gauges.apply(gauge));
        LengthFunction function = ofLength(rule, gauge.index());
        return new Part(
            past.expect(function),
            past.regress(function).unexplained(),
            call.operation().discrete());
      }
    }
    int queue = RuleFactors.queueOf(rule);
    boolean plain =
        queue >= 0
            && (rule.gauges().stream().noneMatch(Gauge::staffed)
                || (counts.stations.staffOf(queue) == null
                    && !counts.stations.servers(queue).reads()));
    if (!(expression instanceof Expression.Call call)) {
      return new Part(gauges.apply(rule.gauges().get(0)), Circuit.ZERO, queue >= 0);
    }
    if (!plain) {
      return Contrast.of(call)
          .map(contrast -> average(contrast, part(whole, contrast.difference())))
          .orElseGet(
              () -> apply(call.operation(), part(whole, call.left()), part(whole, call.right())));
    }
    LengthFunction function = ofLength(rule, queue);
    return new Part(
        counts.expect(queue, function),
        counts.aliased(queue)
            ? Circuit.ZERO
            : counts.all.get(queue).regress(function).unexplained(),
        call.operation().discrete());
  }

  private Part average(Contrast contrast, Part difference) {
    Circuit.Block block =
        circuit.block(contrast::regress, difference.value.mean(), variance(difference));
    int mean = block.output();
    int slope = block.output();
    Circuit.Sum unexplained = circuit.sum().add(1, block.output());
    return new Part(
        covariances.combination().addDeviation(1, slope, difference.value).build().about(mean),
        unexplained.add(1, circuit.times(slope, slope), difference.unexplained).build(),
        false);
  }

  private LengthFunction ofLength(Rule rule, int queue) {
    Queue read = counts.model.queue(queue);
    return new LengthFunction.OfKernel(
        Kernel.weighted(new RuleFactors.OfLength(rule, read)), read, LengthFunction.Change.NONE);
  }

  private Part apply(Operation operation, Part left, Part right) {
    boolean whole = left.whole && right.whole;
    if (operation == Operation.ADD || operation == Operation.SUBTRACT) {
      Variate sum =
          covariances
              .combination()
              .add(1, left.value)
              .add(operation == Operation.ADD ? 1 : -1, right.value)
              .build();
      return new Part(
          sum, circuit.sum().add(1, left.unexplained).add(1, right.unexplained).build(), whole);
    }
    Circuit.Block block =
        circuit.block(
            (in, out) -> regress(operation, whole, in, out),
            left.value.mean(),
            right.value.mean(),
            variance(left),
            variance(right),
            covariances.of(left.value, right.value));
    int mean = block.output();
    int byLeft = block.output();
    int byRight = block.output();
    return new Part(
        covariances
            .combination()
            .addDeviation(1, byLeft, left.value)
            .addDeviation(1, byRight, right.value)
            .build()
            .about(mean),
        circuit
            .sum()
            .add(1, circuit.times(byLeft, byLeft), left.unexplained)
            .add(1, circuit.times(byRight, byRight), right.unexplained)
            .build(),
        operation.discrete()
            || (whole
                && List.of(Operation.MULTIPLY, Operation.MIN, Operation.MAX, Operation.ABS)
                    .contains(operation)));
  }

  int variance(Part part) {
    return circuit
        .sum()
        .add(1, covariances.of(part.value, part.value))
        .add(1, part.unexplained)
        .build();
  }

  /** From the two means, the two variances and the covariance, to the mean and the two slopes. */
  private static void regress(Operation operation, boolean whole, double[] in, double[] out) {
    double a = in[0];
    double b = in[1];
    double ramp = RAMP * Math.max(1, Math.abs(b));
    double spread = Math.sqrt(Math.max(0, in[2] + in[3] - 2 * in[4]) + ramp * ramp);
    double z = (a - b) / spread;
    // Between whole numbers, a < b is a < b - 1/2.
    double half = (whole ? 0.5 : Normal.SURE * ramp / 2) / spread;
    switch (operation) {
      case MULTIPLY, WHEN -> set(out, a * b + in[4], b, a);
      case UNLESS -> set(out, (1 - a) * b - in[4], -b, 1 - a);
      case BELOW ->
          set(
              out,
              Normal.below(-z - half),
              -Normal.density(z + half) / spread,
              Normal.density(z + half) / spread);
      case AT_MOST ->
          set(
              out,
              Normal.below(half - z),
              -Normal.density(z - half) / spread,
              Normal.density(z - half) / spread);
      case EQUAL -> {
        double slope = (Normal.density(z + half) - Normal.density(z - half)) / spread;
        set(out, Normal.below(half - z) - Normal.below(-z - half), slope, -slope);
      }
      case MAX -> set(out, b + spread * above(z), Normal.below(z), Normal.below(-z));
      case MIN -> set(out, a - spread * above(z), Normal.below(-z), Normal.below(z));
      case ABS -> set(out, 2 * spread * above(z) - a, 2 * Normal.below(z) - 1, 0);
      case FLOOR -> floor(a, spread, out);
      case ROUND -> floor(a + 0.5, spread, out);
      case CEIL -> {
        floor(-a, spread, out);
        out[0] = -out[0];
      }
      default -> atCorners(operation, in, out);
    }
  }

  private static void set(double[] out, double mean, double byLeft, double byRight) {
    out[0] = mean;
    out[1] = byLeft;
    out[2] = byRight;
  }

  /** {@code E[max(z + Z, 0)]} for a standard normal Z. */
  private static double above(double z) {
    return z * Normal.below(z) + Normal.density(z);
  }

  /**
   * A staircase, of which a wide spread leaves a straight line. A whole number is on its own step.
   */
  private static void floor(double mean, double spread, double[] out) {
    double lowest = Math.floor(mean - Normal.SURE * spread);
    set(out, spread > 1 ? mean - 0.5 : lowest, spread > 1 ? 1 : 0, 0);
    for (double step = lowest + 1; spread <= 1 && step < mean + Normal.SURE * spread + 1; step++) {
      double z = (mean - step + Normal.SURE * RAMP / 2) / spread;
      out[0] += Normal.below(z);
      out[1] += Normal.density(z) / spread;
    }
  }

  /**
   * A smooth operation at one standard deviation each way, or less where that could leave its
   * domain. The left argument moves with the right one by its regression on it.
   */
  private static void atCorners(Operation operation, double[] in, double[] out) {
    boolean positive =
        operation == Operation.SQRT || operation == Operation.LOG || operation == Operation.POWER;
    double slope = in[4] / (Math.abs(in[3]) + 1e-8 * in[1] * in[1] + 1e-12);
    double byLeft = reach(in[0], in[2] - slope * in[4], positive);
    double byRight = in[3] == 0 ? 0 : reach(in[1], in[3], operation == Operation.DIVIDE);
    set(out, 0, 0, 0);
    for (int left = -1; left <= 1; left += 2) {
      for (int right = -1; right <= 1; right += 2) {
        double value =
            operation.apply(
                in[0] + left * byLeft + slope * right * byRight, in[1] + right * byRight, 0);
        value = Double.isFinite(value) ? value : 0;
        out[0] += value / 4;
        out[1] += value * left / (4 * byLeft);
        out[2] += byRight == 0 ? 0 : value * right / (4 * byRight);
      }
    }
    out[2] -= slope * out[1];
  }

  private static double reach(double mean, double variance, boolean keepsSign) {
    double size = Math.abs(mean) + 1e-6;
    double squared = Math.max(0, variance) + 1e-8 * size * size;
    return keepsSign
        ? size * Math.sqrt(squared / (squared + 1.5 * size * size))
        : Math.sqrt(squared);
  }
}
