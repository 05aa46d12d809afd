package org.sluice.internal.equations;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Operation;
import org.sluice.internal.format.table.Kind;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.process.Profile;

/** Splits a rule into its factors, so that each that reads only one queue can be a kernel on it. */
public final class RuleFactors {
  /** A rule that reads one queue, as a function of its length. A value out of range is clamped. */
  public record OfLength(Rule rule, Queue queue) implements Profile {
    @Override
    public double at(int length, double within) {
      return at(length, within, within);
    }

    @Override
    public double at(int length, double time, double within) {
      int servers = servers(within);
      int busy = queue.service().is(0) ? 0 : Math.min(length, servers);
      return rule.at(
          time,
          within,
          new Gauges() {
            @Override
            public double read(Gauge gauge) {
              return switch (gauge.kind()) {
                case LENGTH -> length + queue.floor();
                case WAITING -> length - busy;
                case BUSY_SERVERS -> busy;
                case SERVERS -> servers;
                case VARIABLE ->
                    throw new IllegalStateException(rule.place() + " reads more than a queue");
              };
            }

            @Override
            public double now(Schedule schedule) {
              return schedule.at(time, within, this);
            }

            @Override
            public boolean trial() {
              return true;
            }
          });
    }

    /** Servers that read the state have no value here, and the rule must not read them. */
    private int servers(double within) {
      return queue.servers().reads() ? 0 : queue.serversAt(within);
    }

    @Override
    public Kind kind() {
      return Kind.NUMERICAL;
    }

    @Override
    public int affineFrom(double within) {
      return Queue.UNLIMITED;
    }

    /** A rule mostly bends where the length, or the number who wait, passes a number in it. */
    @Override
    public int[] bends(double within) {
      int servers = servers(within) % Queue.UNLIMITED;
      return DoubleStream.of(rule.expression().numbers())
          .filter(number -> number >= 1 && number < Queue.UNLIMITED / 2.0)
          .mapToInt(number -> (int) Math.ceil(number))
          .flatMap(
              n ->
                  IntStream.of(
                      n - queue.floor(), n - queue.floor() + 1, n + servers, n + servers + 1))
          .toArray();
    }

    @Override
    public List<Schedule> schedules() {
      return List.of(rule);
    }
  }

  private RuleFactors() {}

  /** The one queue that a rule reads, if it reads only the present; else -1. */
  public static int queueOf(Rule rule) {
    List<Gauge> gauges = rule.gauges();
    int first = gauges.isEmpty() ? -1 : gauges.get(0).index();
    return gauges.stream()
            .allMatch(gauge -> gauge.ofQueue() && gauge.index() == first && !gauge.lagged())
        ? first
        : -1;
  }

  /** Rules whose product is this one. */
  static List<Rule> of(Rule rule) {
    if (queueOf(rule) >= 0 || !(rule.expression() instanceof Expression.Call call)) {
      return List.of(rule);
    }
    Expression second =
        switch (call.operation()) {
          case MULTIPLY -> call.right();
          case DIVIDE -> new Expression.Call(Operation.DIVIDE, Algebra.ONE, call.right());
          default -> null;
        };
    if (second == null || call.left().equals(Algebra.ONE)) {
      return List.of(rule);
    }
    return Stream.of(call.left(), second).flatMap(part -> of(rule.part(part)).stream()).toList();
  }
}
