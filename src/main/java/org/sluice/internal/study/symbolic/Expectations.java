package org.sluice.internal.study.symbolic;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.sluice.internal.closure.DistributionFamilies;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.equations.Kernel;
import org.sluice.internal.equations.Reading;
import org.sluice.internal.equations.Term;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Operation;
import org.sluice.internal.expression.Polynomial;
import org.sluice.internal.model.Batch;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Speed;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.process.Profile;
import org.sluice.internal.structure.DynamicsFault;

/**
 * The expectations in the drift: in closed form under a geometric distribution, and else by their
 * defining rule.
 */
final class Expectations {
  private final Model model;
  private final DistributionFamilies families;
  private final DriftTerms terms;
  private final boolean random;
  private final BitSet begun = new BitSet();
  final Map<Integer, Expression> busy = new TreeMap<>();
  final Map<Integer, Equations.LengthDistribution> distributions = new TreeMap<>();
  final Map<Equations.Average, Integer> averages = new LinkedHashMap<>();

  /** If {@code random}, a queue's symbol is its length itself, and nothing is averaged. */
  Expectations(Compiled compiled, boolean random) {
    this.random = random;
    model = compiled.model();
    families = new DistributionFamilies(model, Reading.SMOOTHED);
    terms = new DriftTerms(compiled, this::reading);
  }

  DriftTerms terms() {
    return terms;
  }

  /** A queue with {@code smoothing: 0} counts too, with a busy fraction of 0 or 1. */
  private boolean geometric(int queue) {
    return !random && (model.queue(queue).sharp() || families.geometric(queue));
  }

  /** The probability that an arrival finds room. */
  Expression admitted(int index) {
    Queue queue = model.queue(index);
    return queue.bounded() ? average(index, admitted(queue, 1, Symbol.LENGTH)) : Algebra.ONE;
  }

  /** The mean and the variance of the departures that one who is admitted must wait for. */
  Expression[] ahead(int index, Expression admitted) {
    Queue queue = model.queue(index);
    if (geometric(index)) {
      return new Expression[] {
        mean(index),
        queue.sharp()
            ? Algebra.ZERO
            : Algebra.times(mean(index), Algebra.plus(Algebra.ONE, mean(index)))
      };
    }
    Expression waited = waiting(Algebra.plus(Symbol.LENGTH, Algebra.ONE), queue.servers());
    Expression room = queue.bounded() ? admitted(queue, 1, Symbol.LENGTH) : Algebra.ONE;
    Expression some = Algebra.call(Operation.MAX, admitted, Algebra.of(1e-9));
    UnaryOperator<Expression> given =
        own -> Algebra.call(Operation.DIVIDE, average(index, Algebra.times(room, own)), some);
    UnaryOperator<Expression> square = own -> Algebra.call(Operation.POWER, own, Algebra.of(2));
    Expression mean = given.apply(waited);
    return new Expression[] {
      mean, Algebra.minus(given.apply(square.apply(waited)), square.apply(mean))
    };
  }

  /** What an event does to a queue's length, where it acts at all. */
  Expression jump(Term.Slot slot) {
    Kernel kernel = slot.kernel();
    Queue queue = model.queue(slot.queue());
    Expression shift = Algebra.of(kernel.shift());
    Expression after = Algebra.plus(Symbol.LENGTH, shift);
    Expression change =
        kernel.effect() instanceof Batch batch
            ? Algebra.minus(shift, removed(queue, batch, after))
            : kernel.effect() == null
                ? shift
                : Algebra.plus(shift, admitted(queue, kernel.admits(), after));
    return average(slot.queue(), change);
  }

  Expression mean(int queue) {
    return Algebra.minus(
        Symbol.of(Symbol.Kind.STATE, queue), Algebra.of(model.queue(queue).floor()));
  }

  private Expression reading(Gauge gauge) {
    int index = gauge.index();
    Queue queue = model.queue(index);
    if (gauge.kind() == Gauge.Kind.SERVERS) {
      return terms.of(queue.servers());
    }
    Expression serving =
        queue.service().is(0)
            ? Algebra.ZERO
            : geometric(index) ? busy(index) : average(index, upTo(Symbol.LENGTH, queue.servers()));
    return gauge.kind() == Gauge.Kind.WAITING ? Algebra.minus(mean(index), serving) : serving;
  }

  Expression busy(int index) {
    busy.computeIfAbsent(
        index,
        key -> {
          if (model.queue(index).sharp()) {
            return Algebra.call(Operation.BELOW, Algebra.ZERO, mean(index));
          }
          Quantity given = requireNonNull(model.queue(index).quantities().get("smoothing"));
          return Algebra.call(
              Operation.DIVIDE,
              mean(index),
              Algebra.plus(
                  Double.isNaN(given.value()) ? Algebra.ONE : terms.symbols(given.formula()),
                  mean(index)));
        });
    return Symbol.of(Symbol.Kind.BUSY, index);
  }

  /** {@code P(n >= length)} under the geometric distribution. */
  private Polynomial atLeast(int index, int length) {
    return new Polynomial(
        Map.of(
            Collections.nCopies(Math.max(0, length), length > 0 ? busy(index) : Algebra.ONE), 1.0));
  }

  Polynomial weight(Term.Slot slot) {
    Kernel kernel = slot.kernel();
    return closed(slot)
        ? within(slot, kernel.low())
        : Polynomial.whole(average(slot.queue(), weightOf(slot)));
  }

  Polynomial change(Term.Slot slot) {
    Kernel kernel = slot.kernel();
    if (kernel.effect() == null
        || (!(kernel.effect() instanceof Batch) && !model.queue(slot.queue()).bounded())) {
      return (kernel.certain() ? Polynomial.ONE : weight(slot)).times(kernel.shift());
    }
    Queue queue = model.queue(slot.queue());
    if (kernel.effect() instanceof Batch batch && closed(slot) && !queue.signalsBySpeed()) {
      List<Polynomial> parts =
          new ArrayList<>(List.of(within(slot, kernel.low()).times(kernel.shift())));
      for (int k = 0; k < batch.sizes().size(); k++) {
        for (int taken = 1; taken <= batch.sizes().get(k); taken++) {
          parts.add(
              within(slot, Math.max(kernel.low(), taken - kernel.shift()))
                  .times(-batch.probabilities().get(k)));
        }
      }
      return Polynomial.sum(parts);
    }
    Expression after = Algebra.plus(Symbol.LENGTH, Algebra.of(kernel.shift()));
    Expression moved =
        kernel.effect() instanceof Batch batch
            ? removed(queue, batch, after)
            : admitted(queue, kernel.admits(), after);
    Polynomial effect =
        Polynomial.whole(average(slot.queue(), Algebra.times(weightOf(slot), moved)))
            .times(kernel.effect() instanceof Batch ? -1 : 1);
    return kernel.shift() == 0 ? effect : effect.plus(weight(slot).times(kernel.shift()));
  }

  private Expression admitted(Queue queue, int count, Expression length) {
    return count == 1
        ? Algebra.call(Operation.BELOW, length, capacity(queue))
        : Algebra.call(Operation.MIN, Algebra.of(count), Algebra.minus(capacity(queue), length));
  }

  private Expression removed(Queue queue, Batch batch, Expression length) {
    Expression sum = Algebra.ZERO;
    for (int k = 0; k < batch.sizes().size(); k++) {
      Expression taken = Algebra.call(Operation.MIN, length, Algebra.of(batch.sizes().get(k)));
      if (queue.signalsBySpeed()) {
        taken = Algebra.ZERO;
        for (int behind = batch.sizes().get(k) - 1; behind >= 0; behind--) {
          taken =
              Algebra.times(
                  struck(queue, Algebra.minus(length, Algebra.of(behind))),
                  Algebra.plus(Algebra.ONE, taken));
        }
      }
      sum = Algebra.plus(sum, Algebra.times(Algebra.of(batch.probabilities().get(k)), taken));
    }
    return sum;
  }

  private Expression struck(Queue queue, Expression length) {
    return Algebra.times(
        Algebra.call(Operation.AT_MOST, Algebra.ONE, length),
        queue.signalsBySpeed()
            ? Algebra.call(Operation.MIN, Algebra.ONE, speed(queue.speed(), length))
            : Algebra.ONE);
  }

  private Expression speed(Speed speed, Expression length) {
    return at(speed.formula(), Algebra.call(Operation.MAX, Algebra.ONE, length));
  }

  private Expression at(Expression written, Expression length) {
    return Algebra.substitute(
        terms.symbols(written), name -> name.equals(Symbol.LENGTH) ? length : name);
  }

  private Expression capacity(Queue queue) {
    return queue.floor() == 0
        ? terms.symbols(requireNonNull(queue.quantities().get("capacity")).formula())
        : Algebra.of(queue.capacity());
  }

  private Expression upTo(Expression length, Schedule servers) {
    return servers.is(Queue.UNLIMITED)
        ? length
        : Algebra.call(Operation.MIN, length, terms.of(servers));
  }

  private Expression balking(Queue queue, Expression length) {
    return Algebra.call(
        Operation.MIN,
        Algebra.ONE,
        Algebra.call(
            Operation.MAX,
            Algebra.ZERO,
            at(queue.balk().formula(), Algebra.plus(length, Algebra.of(queue.floor())))));
  }

  /**
   * Whether the distribution is geometric, and the weight the same at every length at which it is
   * not 0.
   */
  private boolean closed(Term.Slot slot) {
    Kernel kernel = slot.kernel();
    return geometric(slot.queue())
        && kernel.factors().stream()
            .allMatch(
                factor ->
                    kernel.low() + factor.offset() >= 1
                        && factor.profile().kind() == Profile.Kind.SERVING);
  }

  private Polynomial within(Term.Slot slot, int low) {
    Kernel kernel = slot.kernel();
    Polynomial probability =
        low > kernel.high()
            ? Polynomial.ZERO
            : atLeast(slot.queue(), low)
                .plus(
                    kernel.endless()
                        ? Polynomial.ZERO
                        : atLeast(slot.queue(), kernel.high() + 1).times(-1));
    for (int k = 0; k < kernel.factors().size(); k++) {
      probability =
          Polynomial.whole(at(model.queue(slot.queue()).speed().formula(), Algebra.ONE))
              .times(probability);
    }
    return probability;
  }

  private Expression weightOf(Term.Slot slot) {
    Kernel kernel = slot.kernel();
    Queue queue = model.queue(slot.queue());
    Expression weight = Algebra.ONE;
    boolean vanishes = kernel.low() <= 0;
    for (Kernel.Factor factor : kernel.factors()) {
      weight =
          Algebra.times(
              weight,
              of(
                  factor.profile(),
                  queue,
                  Algebra.plus(Symbol.LENGTH, Algebra.of(factor.offset()))));
      vanishes |=
          kernel.low() + factor.offset() == 1
              && factor.offset() == 0
              && factor.profile().kind() != Profile.Kind.COMPLEMENT
              && factor.profile().kind() != Profile.Kind.BALKS;
    }
    weight =
        vanishes
            ? weight
            : Algebra.times(
                Algebra.call(Operation.AT_MOST, Algebra.of(kernel.low()), Symbol.LENGTH), weight);
    return kernel.endless()
        ? weight
        : Algebra.times(
            Algebra.call(Operation.AT_MOST, Symbol.LENGTH, Algebra.of(kernel.high())), weight);
  }

  private Expression of(Profile profile, Queue queue, Expression length) {
    return switch (profile.kind()) {
      case SERVING -> Algebra.times(upTo(length, queue.servers()), speed(queue.speed(), length));
      case WAITING -> waiting(length, queue.servers());
      case CAPPED -> upTo(length, profile.schedules().get(0));
      case STRUCK -> struck(queue, length);
      case BALKS -> balking(queue, length);
      case NUMERICAL -> throw new IllegalStateException("the fluid has no such profile");
      case COMPLEMENT ->
          Algebra.minus(
              Algebra.ONE, of(((Profile.Complement) profile).probability(), queue, length));
    };
  }

  private Expression waiting(Expression length, Schedule servers) {
    return servers.is(Queue.UNLIMITED)
        ? Algebra.ZERO
        : Algebra.call(Operation.MAX, Algebra.ZERO, Algebra.minus(length, terms.of(servers)));
  }

  private Expression average(int index, Expression function) {
    if (function.equals(Symbol.LENGTH) || function instanceof Expression.Literal) {
      return function.equals(Symbol.LENGTH) ? mean(index) : function;
    }
    if (random) {
      return Algebra.substitute(function, name -> name.equals(Symbol.LENGTH) ? mean(index) : name);
    }
    if (!distributions.containsKey(index)) {
      if (begun.get(index)) {
        throw new Failure(new DynamicsFault.Implicit(model.queue(index).name()));
      }
      begun.set(index);
      distributions.put(index, distribution(index));
    }
    return Symbol.of(
        Symbol.Kind.AVERAGE,
        averages.computeIfAbsent(new Equations.Average(index, function), added -> averages.size()));
  }

  private Equations.LengthDistribution distribution(int index) {
    Queue queue = model.queue(index);
    Expression leaving =
        Algebra.times(
            upTo(Symbol.LENGTH, families.servers(index)),
            at(families.speed(index).formula(), Symbol.LENGTH));
    if (queue.abandon() > 0) {
      leaving =
          Algebra.plus(
              Algebra.times(terms.of(queue.service()), leaving),
              Algebra.times(
                  terms.of(queue.abandonment()), waiting(Symbol.LENGTH, queue.servers())));
    }
    // Under smoothing the distribution is the geometric one at another mean.
    Expression mean =
        Algebra.call(Operation.DIVIDE, mean(index), Algebra.of(families.smoothing(index)));
    return new Equations.LengthDistribution(
        mean,
        leaving,
        queue.balk().ever()
            ? Algebra.minus(Algebra.ONE, balking(queue, Algebra.minus(Symbol.LENGTH, Algebra.ONE)))
            : Algebra.ONE,
        queue.bounded() ? capacity(queue) : null);
  }
}
