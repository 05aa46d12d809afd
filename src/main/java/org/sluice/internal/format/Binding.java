package org.sluice.internal.format;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.model.Clock;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.ReaderNotes;
import org.sluice.internal.util.Words;

/** Values for the parameters, and what is wrong with the model at those values. */
final class Binding {
  private static final int MAX_NESTED = 100;

  /** Tables round each probability to a few digits, so a sum may miss 1 by this much. */
  static final double SUM_SLACK = 1e-6;

  record Definition(Location at, Template<Quantity> value) {}

  final Problems problems;

  /** Whether a number that must be whole was not. */
  boolean fractional;

  /** The model's clock, with what its traces add to it. It is set before any part is made. */
  @Nullable Clock clock;

  final Set<ReaderNotes.TraceReading> traces = new LinkedHashSet<>();

  private final Map<String, Definition> definitions;
  private final Map<String, Double> resolved = new HashMap<>();
  private final List<String> resolving = new ArrayList<>();

  Binding(Map<String, Definition> definitions, Map<String, Double> overrides, Problems problems) {
    this.definitions = definitions;
    this.problems = problems;
    overrides.forEach(
        (name, value) -> {
          if (!definitions.containsKey(name)) {
            String hint = Words.suggest(name, definitions.keySet());
            throw new InputException(Words.fill("the model has no parameter '%s'; %s", name, hint));
          }
          if (!Double.isFinite(value)) {
            throw new InputException("parameter " + Words.quote(name) + " must be a finite number");
          }
          resolved.put(name, value);
        });
  }

  Map<String, Double> parameters() {
    Map<String, Double> ordered = new LinkedHashMap<>();
    for (String name : definitions.keySet()) {
      ordered.put(name, parameter(name));
    }
    return Collections.unmodifiableMap(ordered);
  }

  Map<String, Expression> derived() {
    Map<String, Expression> derived = new HashMap<>();
    definitions.forEach(
        (name, definition) ->
            Optional.ofNullable(definition.value.at(this).symbolic())
                .ifPresent(formula -> derived.put(name, formula)));
    return derived;
  }

  /** The expression with the parameters and pi filled in. */
  Expression fill(Expression formula) {
    return fill(formula, name -> definitions.containsKey(name) ? parameter(name) : null);
  }

  /** The same, where {@code parameters} gives null for any other name. */
  static Expression fill(Expression formula, Function<String, @Nullable Double> parameters) {
    return formula.bind(
        name -> {
          Double value = parameters.apply(name.name());
          if (value != null) {
            return new Expression.Literal(value);
          }
          return name.name().equalsIgnoreCase("pi") ? new Expression.Literal(Math.PI) : name;
        });
  }

  private double parameter(String name) {
    Double known = resolved.get(name);
    if (known != null) {
      return known;
    }
    Definition definition = requireNonNull(definitions.get(name));
    if (resolving.contains(name)) {
      String circle =
          String.join(" -> ", resolving.subList(resolving.indexOf(name), resolving.size()));
      problems.add(definition.at, "circular parameters: %s", circle + " -> " + name);
      return 1;
    }
    if (resolving.size() > MAX_NESTED) {
      problems.add(
          definition.at, "more than 100 parameters wait on later ones; define each before its use");
      return 1;
    }
    resolving.add(name);
    double value = definition.value.at(this).value();
    resolving.remove(resolving.size() - 1);
    resolved.put(name, value);
    return value;
  }

  /** The number if it is in range; else {@code otherwise}, after noting the problem. */
  Quantity checked(Quantity number, Node node, String key, Range range, Quantity otherwise) {
    double value = number.value();
    if (range.allows(value)) {
      return number.valued(range.tidy(value));
    }
    fractional |= range.whole() && value % 1 != 0;
    boolean literal = node instanceof Node.Scalar scalar && !Double.isNaN(scalar.number());
    String written = literal ? "" : node.shown() + ", which is ";
    String needed =
        (Double.isFinite(value) || range == Range.ANY ? "" : "finite and ") + range.words;
    problems.add(
        node.at(), "%s is %s%s; it must be %s", key, written, Words.number(value, 12), needed);
    return otherwise;
  }

  void checkAtMostOne(double sum, Location at, String what) {
    if (sum > 1 + SUM_SLACK) {
      problems.add(at, what + " sum to " + Words.number(sum, 8) + "; they must sum to at most 1");
    }
  }

  void checkOne(double sum, Location at, String what) {
    if (sum > 1 + SUM_SLACK || sum < 1 - SUM_SLACK) {
      problems.add(at, what + " sum to " + Words.number(sum, 8) + "; they must sum to 1");
    }
  }

  double number(Template<Quantity> template) {
    return template.at(this).value();
  }

  /** Reports a problem at a key that is present, when {@code wrong} holds. */
  void refuse(Fields fields, String key, boolean wrong, String why) {
    fields.refuse(problems, key, wrong, why);
  }
}
