package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Operation;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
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
    Template<Optional<Values.Bound>> expression =
        values.expression(
            node, key, kind == Rule.Kind.SHARE ? "" : "t", name -> ofState(name, own));
    values.defer();
    return binding -> {
      Values.Bound bound = expression.at(binding).orElse(null);
      List<String> read =
          bound == null
              ? List.of()
              : bound.value().names().stream()
                  .filter(name -> !name.equals("t"))
                  .distinct()
                  .toList();
      if (read.size() > MAX_READINGS) {
        binding.problems.add(
            node.at(), key + " reads more than the limit of " + MAX_READINGS + " values");
      }
      List<Gauge> gauges =
          read.stream()
              .limit(MAX_READINGS)
              .flatMap(name -> gauge(name, own, node, key, binding).stream())
              .toList();
      boolean sound = bound != null && gauges.size() == read.size();
      Expression none = new Expression.Literal(0);
      return new Rule(
          sound ? Objects.requireNonNull(bound).value() : none,
          bound == null ? none : bound.formula(),
          node.at() + ": " + key,
          kind,
          gauges);
    };
  }

  private Optional<Gauge> gauge(String name, String own, Node node, String key, Binding binding) {
    int variable = values.variables.indexOf(name);
    if (variable >= 0) {
      return Optional.of(
          new Gauge(
              Gauge.Kind.VARIABLE, variable, name, initials.get(variable).at(binding).value()));
    }
    Expression.Name reading =
        name.equals("n") ? Expression.Name.reading("length", own) : new Expression.Name(name);
    int queue = names.indexOf(reading.queue());
    if (queue < 0) {
      binding.problems.add(
          node.at(),
          "unknown queue "
              + Words.quote(reading.queue())
              + " in "
              + key
              + "; "
              + names.suggest(reading.queue()));
      return Optional.empty();
    }
    return Optional.of(
        new Gauge(
            Gauge.Kind.valueOf(
                Expression.Name.READINGS.get(reading.reading()).toUpperCase(Locale.ROOT)),
            queue,
            name,
            1));
  }

  /** A routing of which some probability reads the state. */
  Template<Routing> routing(Node node, String key, List<Node.Entry> entries, int[] targets) {
    List<Template<Rule>> shares =
        entries.stream()
            .map(
                entry ->
                    read(
                        entry.value(),
                        key + "." + Words.printable(entry.key().text()),
                        Rule.Kind.SHARE,
                        ""))
            .toList();
    return binding -> {
      List<Rule> rules = Template.all(shares, binding);
      Expression rest = new Expression.Literal(1);
      for (Rule rule : rules) {
        rest = new Expression.Call(Operation.SUBTRACT, rest, rule.expression());
      }
      Expression written =
          rules.stream()
              .map(rule -> rule.formula().orElseThrow())
              .reduce(Algebra.ONE, Algebra::minus);
      Rule leaving =
          new Rule(
              rest,
              written,
              node.at() + ": the probabilities in " + key,
              Rule.Kind.REST,
              rules.stream().flatMap(rule -> rule.gauges().stream()).distinct().toList());
      return IntStream.of(targets).anyMatch(target -> target < 0)
          ? Routing.LEAVE
          : Routing.steered(
              targets, Stream.<Schedule>concat(rules.stream(), Stream.of(leaving)).toList());
    };
  }
}
