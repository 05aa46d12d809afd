package org.sluice.internal.study.symbolic;

import static java.util.Objects.requireNonNull;
import static org.sluice.internal.expression.Algebra.minus;
import static org.sluice.internal.expression.Algebra.plus;
import static org.sluice.internal.expression.Algebra.times;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Operation;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Speed;

/** The delay equations of deadlines and of clients, in {@link Auxiliary} quantities. */
final class Memories {
  /** A variance and a budget reach their limits in this fraction of a timeout. */
  private static final double QUICK = 1.0 / 32;

  final List<Auxiliary> all = new ArrayList<>();

  private final Model model;
  private final Expectations expected;
  private final DriftTerms terms;
  private final Map<List<Object>, Integer> places = new HashMap<>();

  Memories(Model model, Expectations expected) {
    this.model = model;
    this.expected = expected;
    terms = expected.terms();
  }

  /** Whether a client's attempts visit one plain queue, and its pauses are fixed. */
  static boolean written(Model model, Client client) {
    if (client.to() >= model.size()) {
      return false;
    }
    Queue queue = model.queue(client.to());
    boolean endless = client.attempts() == Queue.UNLIMITED;
    return queue.routings().allMatch(routing -> routing.size() == 0)
        && queue.abandon() == 0
        && !queue.balk().ever()
        && queue.speed().equals(Speed.STEADY)
        && !queue.servers().is(Queue.UNLIMITED)
        && client.backoff().stream().noneMatch(pause -> pause.variability() > 0)
        && !(queue.bounded()
            && (endless || client.budget() != null)
            && client.backoff().stream().anyMatch(pause -> pause.mean() == 0));
  }

  /** The symbol of a quantity, which may be named before it is defined. */
  private Expression symbol(Auxiliary.Role role, String owner, int number) {
    int place =
        places.computeIfAbsent(
            List.of(role, owner, number),
            key -> {
              all.add(new Auxiliary(role, owner, number, Algebra.ZERO, 0));
              return all.size() - 1;
            });
    return Symbol.of(Symbol.Kind.AUXILIARY, place);
  }

  private Expression define(
      Auxiliary.Role role, String owner, int number, Expression value, double initial) {
    Expression symbol = symbol(role, owner, number);
    all.set(
        Symbol.parse(symbol.names().get(0)).index(),
        new Auxiliary(role, owner, number, value, initial));
    return symbol;
  }

  private static Expression over(Expression above, Expression below) {
    return Algebra.call(Operation.DIVIDE, above, below);
  }

  private static Expression ago(Expression value, Expression lag) {
    return lag.equals(Algebra.ZERO) ? value : Algebra.call(Operation.AGO, value, lag);
  }

  /** The same for something that was 0 before time 0. */
  private static Expression begun(Expression value, Expression lag) {
    return lag.equals(Algebra.ZERO)
        ? value
        : times(Algebra.call(Operation.STEP, lag, Algebra.ZERO), ago(value, lag));
  }

  Expression late(int queue) {
    return symbol(Auxiliary.Role.LATE, model.node(queue), 0);
  }

  /**
   * Those who leave are late just if fewer have been served than had come a deadline ago (Gallay
   * and Hongler, "Cooperative Dynamics of Loyal Customers in Queueing Networks").
   */
  void addDeadline(int index, Expression serving) {
    Queue queue = model.queue(index);
    Expression served = define(Auxiliary.Role.SERVED, queue.name(), 0, serving, 0);
    Quantity deadline = requireNonNull(queue.quantities().get("deadline"));
    Expression come = begun(plus(served, expected.mean(index)), terms.symbols(deadline.formula()));
    define(
        Auxiliary.Role.LATE,
        queue.name(),
        0,
        Algebra.call(Operation.BELOW, Algebra.ZERO, minus(come, served)),
        0);
  }

  /** The rate of all the retries of a client. */
  Expression retries(Client client) {
    return IntStream.range(1, client.kinds())
        .mapToObj(kind -> symbol(Auxiliary.Role.ATTEMPTS, client.name(), kind + 1))
        .reduce(Algebra.ZERO, Algebra::plus);
  }

  /** {@code flows} is the rate at which customers join and leave the client's queue. */
  void addClient(Client client, Expression flows) {
    String name = client.name();
    Expression timeout = terms.symbols(client.timeout().formula());
    Expression quick = times(Algebra.of(QUICK), timeout);
    Expression admitted = expected.admitted(client.to());
    Expression late =
        define(Auxiliary.Role.TIMEOUT, name, 0, timesOut(client, admitted, flows, timeout), 0);
    Expression requests = define(Auxiliary.Role.ATTEMPTS, name, 1, terms.of(client.arrivals()), 0);
    Client.Budget budget = client.budget();
    Expression granted = budget == null ? Algebra.ONE : symbol(Auxiliary.Role.GRANTED, name, 0);
    Expression[] sent = new Expression[client.kinds()];
    Arrays.fill(sent, Algebra.ZERO);
    Expression wanted = Algebra.ZERO;
    for (int kind = 0; kind < sent.length && client.after(kind) >= 0; kind++) {
      Expression attempts = symbol(Auxiliary.Role.ATTEMPTS, name, kind + 1);
      Expression failures =
          plus(
              times(attempts, minus(Algebra.ONE, admitted)),
              times(late, begun(times(attempts, admitted), timeout)));
      Expression failing = define(Auxiliary.Role.FAILURES, name, kind + 1, failures, 0);
      wanted = plus(wanted, failing);
      int next = client.after(kind);
      sent[next] =
          plus(sent[next], begun(times(granted, failing), Algebra.of(client.pause(kind).mean())));
    }
    for (int kind = 1; kind < sent.length; kind++) {
      define(Auxiliary.Role.ATTEMPTS, name, kind + 1, sent[kind], 0);
    }
    if (budget != null) {
      Expression earned = times(Algebra.of(budget.ratio()), requests);
      Expression tokens = symbol(Auxiliary.Role.TOKENS, name, 0);
      Expression offered = plus(earned, over(tokens, quick));
      Expression asked = Algebra.call(Operation.MAX, wanted, Algebra.of(1e-9));
      define(
          Auxiliary.Role.GRANTED,
          name,
          0,
          Algebra.call(Operation.MIN, Algebra.ONE, over(offered, asked)),
          0);
      Expression rate =
          Algebra.call(
              Operation.MIN,
              minus(earned, times(granted, wanted)),
              over(minus(Algebra.of(budget.burst()), tokens), quick));
      define(Auxiliary.Role.TOKENS, name, 0, rate, budget.burst());
    }
  }

  /**
   * An attempt needs the work of those ahead of it and its own, which is taken to be a constant
   * plus an exponential amount with the right mean and variance. That is exact for M/M/1. The
   * variance of those ahead is that of the queue's distribution, but grows by no more than the
   * flows.
   */
  private Expression timesOut(
      Client client, Expression admitted, Expression flows, Expression timeout) {
    Queue queue = model.queue(client.to());
    Expression servers = terms.of(queue.servers());
    Expression work =
        define(Auxiliary.Role.WORK, queue.name(), 0, times(servers, terms.of(queue.service())), 0);
    Expression[] ahead = expected.ahead(client.to(), admitted);
    Expression variance = symbol(Auxiliary.Role.VARIANCE, queue.name(), 0);
    Expression gap = over(minus(ahead[1], variance), times(Algebra.of(QUICK), timeout));
    define(Auxiliary.Role.VARIANCE, queue.name(), 0, Algebra.call(Operation.MIN, flows, gap), 0);
    Expression own = Algebra.call(Operation.MAX, Algebra.ONE, servers);
    Expression deviation =
        Algebra.call(Operation.SQRT, plus(plus(variance, ahead[0]), times(own, own)), Algebra.ZERO);
    Expression beyond =
        minus(work, ago(minus(plus(work, plus(ahead[0], own)), deviation), timeout));
    Expression exponent =
        over(Algebra.call(Operation.MAX, Algebra.ZERO, beyond), ago(deviation, timeout));
    return Algebra.call(
        Operation.EXP,
        new Expression.Call(Operation.SUBTRACT, Algebra.ZERO, exponent),
        Algebra.ZERO);
  }
}
