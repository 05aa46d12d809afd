package org.sluice.internal.format;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Parser;
import org.sluice.internal.format.text.Csv;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.text.Timestamps;
import org.sluice.internal.model.Speed;
import org.sluice.internal.util.Words;

/**
 * Reads numbers, words and expressions over the parameters. A bad one is noted and stood in for.
 */
final class Values {
  private static final Set<String> NOT_FINITE = Set.of(".inf", "-.inf", "+.inf", ".nan");
  private static final int MOST_NESTED = 100;

  final Problems problems;
  private final Map<String, Node> definitions = new LinkedHashMap<>();
  private final Map<String, Double> resolved = new HashMap<>();
  private final List<String> resolving = new ArrayList<>();

  Values(@Nullable Node parameters, Map<String, Double> overrides, Problems problems) {
    this.problems = problems;
    for (Node.Entry entry : Fields.named(parameters, "parameters", problems)) {
      definitions.put(entry.key().text(), entry.value());
      if (entry.key().text().equals("pi")) {
        problems.add(entry.key().at(), "a parameter cannot be called 'pi', which is the constant");
      }
    }
    overrides.forEach(
        (name, value) -> {
          if (!definitions.containsKey(name)) {
            throw new InputException(
                "the model has no parameter "
                    + Words.quote(name)
                    + "; "
                    + Words.suggest(name, definitions.keySet()));
          }
          if (!Double.isFinite(value)) {
            throw new InputException("parameter " + Words.quote(name) + " must be a finite number");
          }
          resolved.put(name, value);
        });
    definitions.keySet().forEach(this::parameter);
  }

  Map<String, Double> parameters() {
    Map<String, Double> ordered = new LinkedHashMap<>();
    definitions.keySet().forEach(name -> ordered.put(name, parameter(name)));
    return Collections.unmodifiableMap(ordered);
  }

  private double parameter(String name) {
    Double known = resolved.get(name);
    if (known != null) {
      return known;
    }
    Node definition = requireNonNull(definitions.get(name));
    if (resolving.contains(name) || resolving.size() > MOST_NESTED) {
      problems.add(
          definition.at(),
          resolving.contains(name)
              ? "circular parameters: "
                  + Words.printable(
                      String.join(
                              " -> ", resolving.subList(resolving.indexOf(name), resolving.size()))
                          + " -> "
                          + name)
              : "more than 100 parameters wait on later ones; define each before its use");
      return 1;
    }
    resolving.add(name);
    double value = number(definition, Words.printable(name), Range.ANY, 1);
    resolving.remove(resolving.size() - 1);
    resolved.put(name, value);
    return value;
  }

  /**
   * The expression with its parameters filled in; {@code variable} is t, n or empty. Null if bad.
   */
  @Nullable Expression expression(Node node, String key, String variable) {
    if (!(node instanceof Node.Scalar scalar) || node.blank()) {
      problems.add(
          node.at(), key + " is " + node.shown() + "; it must be a number or an expression");
      return null;
    }
    return Double.isNaN(scalar.number())
        ? parse(scalar, key, variable)
        : new Expression.Literal(scalar.number());
  }

  private @Nullable Expression parse(Node.Scalar node, String key, String variable) {
    String text = node.text().strip();
    try {
      if (definitions.containsKey(text)) {
        return resolve(new Expression.Name(text), variable);
      }
      double spelled =
          Numerals.read(
              text,
              () -> text.contains(",") ? Numerals.Mark.UNKNOWN : Numerals.Mark.POINT,
              node.at(),
              "write it without the comma");
      if (!Double.isNaN(spelled) || NOT_FINITE.contains(Csv.key(text))) {
        return new Expression.Literal(spelled);
      }
      Expression bound = Parser.parse(text).bind(name -> resolve(name, variable));
      if (!variable.equals("t") && bound.jumps().length > 0) {
        throw new IllegalArgumentException("step and pulse belong in schedules only");
      }
      return bound;
    } catch (IllegalArgumentException e) {
      problems.add(node.at(), key + " is " + node.shown() + ": " + e.getMessage());
    } catch (InputException e) {
      problems.attempt(
          node.at(),
          () -> {
            throw e;
          });
    }
    return null;
  }

  private Expression resolve(Expression.Name reference, String variable) {
    String name = reference.name();
    boolean isVariable = !variable.isEmpty() && name.equals(variable);
    if (definitions.containsKey(name)) {
      if (isVariable) {
        throw new IllegalArgumentException(
            "'" + name + "' is both the variable here and a parameter; rename the parameter");
      }
      return new Expression.Literal(parameter(name));
    }
    if (isVariable) {
      return reference;
    }
    if (name.equalsIgnoreCase("pi")) {
      return new Expression.Literal(Math.PI);
    }
    throw new IllegalArgumentException(
        name.equals("t")
            ? "only arrivals, service, servers and rate may depend on t"
            : "unknown parameter "
                + Words.quote(name)
                + "; "
                + suggest(name, definitions.keySet()));
  }

  String suggest(String name, Collection<String> known) {
    return problems.full() ? "" : Words.suggest(name, known);
  }

  double number(@Nullable Node node, String key, Range range, double otherwise) {
    return node != null && expression(node, key, "") instanceof Expression.Literal literal
        ? checked(literal.value(), node, key, range, otherwise)
        : otherwise;
  }

  double checked(double value, Node node, String key, Range range, double otherwise) {
    if (range.allows(value)) {
      return range == Range.PROBABILITY ? Math.max(0, Math.min(1, value)) : value + 0.0;
    }
    boolean literal = node instanceof Node.Scalar scalar && !Double.isNaN(scalar.number());
    problems.add(
        node.at(),
        key
            + " is "
            + (literal ? "" : node.shown() + ", which is ")
            + Words.number(value, 12)
            + "; it must be "
            + (Double.isFinite(value) || range == Range.ANY ? "" : "finite and ")
            + range.words);
    return otherwise;
  }

  int whole(@Nullable Node node, String key, Range range, int otherwise) {
    return (int) Math.round(number(node, key, range, otherwise));
  }

  String text(@Nullable Node node, String key) {
    if (node instanceof Node.Scalar scalar) {
      return scalar.text();
    }
    if (node != null) {
      problems.add(node.at(), key + " is " + node.shown() + "; it must be text");
    }
    return "";
  }

  /** One of the words, in lower case; the empty text if the key is absent or wrong. */
  String word(@Nullable Node node, String key, String... words) {
    if (node == null) {
      return "";
    }
    String word = node instanceof Node.Scalar scalar ? Csv.key(scalar.text().strip()) : "";
    if (List.of(words).contains(word)) {
      return word;
    }
    problems.add(
        node.at(), key + " is " + node.shown() + "; it must be one of " + String.join(", ", words));
    return "";
  }

  Speed speed(@Nullable Node node, int capacity) {
    Expression expression = node == null ? null : expression(node, "speed", "n");
    Speed[] speed = {Speed.STEADY};
    if (node != null && expression != null && !expression.equals(new Expression.Literal(1))) {
      problems.attempt(
          node.at(), () -> speed[0] = new Speed(expression, node.at() + ": speed", capacity));
    }
    return speed[0];
  }

  /** Checks that probabilities sum to at most 1 or, if {@code complete}, to exactly 1. */
  void checkSum(double sum, boolean complete, Location at, String what) {
    // Tables round each probability to a few digits, so a sum may miss 1 by that much.
    if (sum > 1 + 1e-6 || (complete && sum < 1 - 1e-6)) {
      problems.add(
          at,
          what
              + " sum to "
              + Words.number(sum, 8)
              + "; they must sum to "
              + (complete ? "1" : "at most 1"));
    }
  }

  Csv.Hints hints(@Nullable Node decimal, @Nullable Node dates) {
    String mark = word(decimal, "decimal", "point", "comma");
    String order = word(dates, "dates", "day-first", "month-first");
    return new Csv.Hints(
        mark.isEmpty()
            ? Numerals.Mark.UNKNOWN
            : mark.equals("point") ? Numerals.Mark.POINT : Numerals.Mark.COMMA,
        order.isEmpty()
            ? Timestamps.Order.UNKNOWN
            : order.equals("day-first")
                ? Timestamps.Order.DAY_FIRST
                : Timestamps.Order.MONTH_FIRST);
  }
}
