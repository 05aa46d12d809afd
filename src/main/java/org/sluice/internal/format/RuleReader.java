package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Operation;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Rule;
import org.sluice.internal.util.Words;

/** Reads the expressions that read the state. They may name queues that are defined later. */
final class RuleReader {
  static final int MAX_READINGS = 200;

  private final Values values;
  private final Names names;

  /** The variables' initial values, in their order. */
  final List<Template<Quantity>> initials = new ArrayList<>();

  RuleReader(Values values, Names names) {
    this.values = values;
    this.names = names;
  }

  /** {@code own} is the queue whose length n stands for, or empty. */
  private boolean ofState(String name, String own) {
    return !values.parameters().contains(name)
        && (values.variables.contains(name)
            || new Expression.Name(name).reading() >= 0
            || (name.equals("n") && !own.isEmpty()));
  }

  boolean reads(@Nullable Node node, String own) {
    return values.mentioned(node).stream().anyMatch(name -> ofState(name, own));
  }

  Template<Rule> read(Node node, String key, Rule.Kind kind, String own) {
    values.defer();
    String place = node.at() + ": " + key;
    Rule standIn = new Rule(Algebra.ZERO, Algebra.ZERO, place, kind, List.of());
    Function<Values.Bound, Rule> make =
        bound -> {
          Map<String, Expression.Call> lagged = new HashMap<>();
          Expression value = Algebra.rewrite(bound.value(), call -> named(call, lagged));
          Set<String> read = new LinkedHashSet<>(value.names());
          read.remove("t");
          if (read.size() > MAX_READINGS) {
            throw node.at().error("%s reads more than the limit of %s values", key, MAX_READINGS);
          }
          List<Gauge> gauges = new ArrayList<>();
          for (String name : read) {
            Expression.Call ago = lagged.get(name);
            gauge(ago == null ? name : ago.left().names().get(0), own, node, key, bound.binding())
                .map(gauge -> ago == null ? gauge : gauge.ago(name, ago.right().at(0, 0)))
                .ifPresent(gauges::add);
          }
          return gauges.size() < read.size()
              ? standIn
              : new Rule(value, bound.formula(), place, kind, gauges);
        };
    String variable = kind == Rule.Kind.SHARE ? "" : "t";
    return values.expression(node, key, variable, name -> ofState(name, own), standIn, make);
  }

  /** Gives a lagged reading a name of its own, and notes what that stands for. */
  private static Expression named(Expression.Call call, Map<String, Expression.Call> lagged) {
    if (call.operation() != Operation.AGO || !(call.left() instanceof Expression.Name reading)) {
      return call;
    }
    if (!(call.right() instanceof Expression.Literal lag)) {
      throw new IllegalArgumentException("a lag is a fixed time, so it cannot read t or the state");
    }
    if (!(lag.value() >= 0 && Double.isFinite(lag.value()))) {
      throw new IllegalArgumentException(
          "its lag is " + Words.number(lag.value()) + ", and must be finite and 0 or more");
    }
    if (lag.value() == 0) {
      return reading;
    }
    String name = reading.name().replaceFirst("\\)$", ", " + lag.value() + ")");
    lagged.put(name, call);
    return new Expression.Name(name);
  }

  private Optional<Gauge> gauge(String name, String own, Node node, String key, Binding binding) {
    int variable = values.variables.indexOf(name);
    if (variable >= 0) {
      return Optional.of(
          new Gauge(
              Gauge.Kind.VARIABLE, variable, name, binding.number(initials.get(variable)), 0));
    }
    Expression.Name reading =
        name.equals("n") ? Expression.Name.reading("length", own) : new Expression.Name(name);
    int queue = names.indexOf(reading.queue());
    if (queue < 0) {
      names.unknown(binding.problems, node, reading.queue(), key);
      return Optional.empty();
    }
    String kind = Expression.Name.READINGS.get(reading.reading()).toUpperCase(Locale.ROOT);
    return Optional.of(new Gauge(Gauge.Kind.valueOf(kind), queue, name, 1, 0));
  }

  /** A routing of which some probability reads the state. */
  Template<Routing> routing(Node node, String key, Names.Kind allowed) {
    List<Node.Entry> entries = values.named(node, key);
    if (entries.size() > MAX_READINGS) {
      values.problems.add(
          node.at(), "%s reads the state, and so may name at most %s queues", key, MAX_READINGS);
      return Template.of(Routing.LEAVE);
    }
    int[] targets =
        entries.stream().mapToInt(entry -> names.find(entry.key(), key, allowed)).toArray();
    List<Template<Rule>> probabilities = new ArrayList<>();
    for (Node.Entry entry : entries) {
      String own = Words.fill("%s.%s", key, entry.key().text());
      probabilities.add(read(entry.value(), own, Rule.Kind.SHARE, ""));
    }
    String place = node.at() + ": the probabilities in " + key;
    return binding -> {
      List<Rule> rules = new ArrayList<>(Template.all(probabilities, binding));
      Expression rest = Algebra.ONE;
      Expression written = Algebra.ONE;
      for (Rule rule : rules) {
        rest = new Expression.Call(Operation.SUBTRACT, rest, rule.expression());
        written = Algebra.minus(written, rule.formula().orElseThrow());
      }
      List<Gauge> gauges = rules.stream().flatMap(own -> own.gauges().stream()).distinct().toList();
      rules.add(new Rule(rest, written, place, Rule.Kind.REST, gauges));
      boolean known = IntStream.of(targets).allMatch(target -> target >= 0);
      return known ? Routing.steered(targets, List.copyOf(rules)) : Routing.LEAVE;
    };
  }
}
