package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Parser;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Speed;
import org.sluice.internal.util.Words;

/**
 * Parses numbers, words, lists and expressions over the parameters. A bad one is noted and stood in
 * for.
 */
final class Values {
  private static final Set<String> NOT_FINITE = Set.of(".inf", "-.inf", "+.inf", ".nan");
  private static final Set<String> RATES = Set.of("arrivals", "service", "rate", "abandon");

  /**
   * An expression with the parameters filled in, beside the formula as it was written.
   *
   * @param symbolic whether the formula names a parameter
   */
  record Bound(Expression value, Expression formula, boolean symbolic, Binding binding) {
    Quantity constant() {
      return new Quantity(value.at(0, 0), symbolic ? formula : null);
    }
  }

  /** What is wrong whatever the parameters are. */
  final Problems problems = new Problems();

  private final Set<String> names = new LinkedHashSet<>();
  private final Map<String, Binding.Definition> definitions = new LinkedHashMap<>();
  private final Map<String, Parser.Dimension> dimensions = new HashMap<>();
  private @Nullable Unit unit;

  private final Binding noParameters = new Binding(Map.of(), Map.of(), problems);
  private long mentions;

  /** Every formula that names a parameter. */
  final List<Expression> formulas = new ArrayList<>();

  /** The variables, in their order. */
  final List<String> variables = new ArrayList<>();

  /** Whether a name is a queue's. */
  Predicate<String> queues = name -> false;

  /** Whether any part reads the state. */
  boolean deferred;

  /** Makes the parameters and the model's unit known, before any expression is read. */
  void declare(List<Node.Entry> parameters, @Nullable Unit modelUnit) {
    unit = modelUnit;
    parameters.forEach(entry -> names.add(entry.key().text()));
    for (Node.Entry entry : parameters) {
      String name = entry.key().text();
      if (name.equals("pi")) {
        problems.add(entry.key().at(), "a parameter cannot be called 'pi', which is the constant");
      }
      dimensions.put(name, dimension(entry.value()));
      Template<Quantity> value = number(entry.value(), name, Range.ANY, Quantity.ONE);
      definitions.put(name, new Binding.Definition(entry.value().at(), value));
    }
  }

  @Nullable Unit unit() {
    return unit;
  }

  Set<String> parameters() {
    return names;
  }

  Map<String, Binding.Definition> definitions() {
    return definitions;
  }

  /** Reads a part of the model. One that names no parameter is made and checked once, now. */
  <T> Template<T> part(Supplier<Template<T>> reader) {
    long before = mentions;
    Template<T> template = reader.get();
    return mentions == before ? Template.of(template.at(noParameters)) : template;
  }

  /**
   * What {@code make} makes of an expression, or {@code standIn} if either is at fault. That is
   * noted only when the value is needed, which the value of a parameter that is set never is.
   *
   * @param variable t or n if it may stand in the expression, or else empty
   * @param readings says which readings of the state may stand in it
   */
  <T> Template<T> expression(
      Node node,
      String key,
      String variable,
      Predicate<String> readings,
      T standIn,
      Function<Bound, T> make) {
    try {
      if (!(node instanceof Node.Scalar scalar) || node.blank()) {
        throw new IllegalArgumentException("it must be a number or an expression");
      }
      Expression formula =
          Double.isNaN(scalar.number())
              ? parse(scalar).expression()
              : new Expression.Literal(scalar.number());
      boolean symbolic = checkNames(formula, variable, readings);
      if (symbolic) {
        mentions++;
        formulas.add(formula);
      }
      return binding -> {
        try {
          return make.apply(
              new Bound(filled(formula, variable, binding), formula, symbolic, binding));
        } catch (IllegalArgumentException | InputException fault) {
          return failed(node, key, fault, standIn).at(binding);
        }
      };
    } catch (IllegalArgumentException | InputException fault) {
      return failed(node, key, fault, standIn);
    }
  }

  /** The same, for an expression that does not read the state. */
  <T> Template<T> expression(
      Node node, String key, String variable, T standIn, Function<Bound, T> make) {
    return expression(node, key, variable, name -> false, standIn, make);
  }

  private static Expression filled(Expression formula, String variable, Binding binding) {
    Expression value = binding.fill(formula);
    if (variable.equals("t")) {
      return value.discrete() ? value.withSteps() : value;
    }
    if (value instanceof Expression.Call && value.jumps().length > 0) {
      throw new IllegalArgumentException("step and pulse belong in schedules only");
    }
    return value;
  }

  private static <T> Template<T> failed(Node node, String key, RuntimeException fault, T standIn) {
    String why = String.valueOf(fault.getMessage());
    return binding -> {
      if (fault instanceof InputException located) {
        binding.problems.add(node.at(), located);
      } else if (why.contains("`time_unit`")) {
        // One missing key is one problem, however many values need it.
        binding.problems.addOnce(Unit.NEEDED, node.at(), "%s is %s: %s", key, node.shown(), why);
      } else {
        binding.problems.add(node.at(), "%s is %s: %s", key, node.shown(), why);
      }
      return standIn;
    };
  }

  private Parser.Parsed parse(Node.Scalar node) {
    String text = node.text().strip();
    if (names.contains(text) || variables.contains(text)) {
      return new Parser.Parsed(
          new Expression.Name(text), dimensions.getOrDefault(text, Parser.Dimension.UNSTATED));
    }
    double spelled =
        Numerals.read(
            text,
            () -> text.contains(",") ? Numerals.Mark.UNKNOWN : Numerals.Mark.POINT,
            node.at(),
            "write it without the comma");
    return !Double.isNaN(spelled) || NOT_FINITE.contains(Csv.key(text))
        ? new Parser.Parsed(new Expression.Literal(spelled), Parser.Dimension.UNSTATED)
        : Parser.parse(text, unit, this::taken);
  }

  private boolean taken(String text) {
    Expression.Name name = new Expression.Name(text);
    return names.contains(text)
        || variables.contains(text)
        || (name.reading() >= 0 && queues.test(name.queue()));
  }

  private Parser.Dimension dimension(Node node) {
    try {
      return unit != null && node instanceof Node.Scalar scalar && Double.isNaN(scalar.number())
          ? parse(scalar).dimension()
          : Parser.Dimension.UNSTATED;
    } catch (IllegalArgumentException | InputException toldWhenItIsRead) {
      return Parser.Dimension.UNSTATED;
    }
  }

  /** Refuses a time where a rate belongs, such as `service: 4min`, and the other way round. */
  void checkDimension(Node node, String key, Range range) {
    Parser.Dimension given =
        range == Range.ANY || key.equals("scale") ? Parser.Dimension.UNSTATED : dimension(node);
    if (given == Parser.Dimension.UNSTATED) {
      return;
    }
    String needed = "";
    if (range.whole() || range == Range.PROBABILITY) {
      needed = "a number without a unit";
    } else if (given == Parser.Dimension.TIME && RATES.contains(key)) {
      needed = "a rate, such as 1 / " + Words.shorten(((Node.Scalar) node).text(), 40);
    } else if (given == Parser.Dimension.RATE && !RATES.contains(key)) {
      needed = "a time, such as 4min";
    }
    if (!needed.isEmpty()) {
      problems.add(
          node.at(),
          "%s is %s, which is a %s; it must be %s",
          key,
          node.shown(),
          Csv.key(given.name()),
          needed);
    }
  }

  /** Whether the node is a clock time, such as 17:00, and not a number or an expression. */
  boolean onTheClock(@Nullable Node node) {
    return node instanceof Node.Scalar scalar
        && !names.contains(scalar.text())
        && ModelTimes.onTheClock(scalar.text());
  }

  /** A time in the model: a number, or a clock time. */
  Template<Quantity> moment(@Nullable Node node, String key, Range range) {
    Quantity none = Quantity.of(Double.NaN);
    if (!(node instanceof Node.Scalar scalar) || !onTheClock(node)) {
      return number(node, key, range, none);
    }
    awaitClock();
    return binding -> {
      try {
        double time =
            ModelTimes.clockTime(scalar.text(), binding.clock, unit, range == Range.POSITIVE);
        return binding.checked(Quantity.of(time), node, key, range, none);
      } catch (IllegalArgumentException fault) {
        return failed(node, key, fault, none).at(binding);
      }
    };
  }

  /** Marks the part in hand as one to be made once the traces have settled the model's clock. */
  void awaitClock() {
    mentions++;
  }

  /** Refuses a name that means nothing here, and says whether any is a parameter's. */
  private boolean checkNames(Expression formula, String variable, Predicate<String> readings) {
    if (formula instanceof Expression.Literal) {
      return false;
    }
    boolean symbolic = false;
    for (String name : formula.names()) {
      boolean isVariable = !variable.isEmpty() && name.equals(variable);
      boolean isParameter = names.contains(name);
      if (isParameter && isVariable) {
        throw new IllegalArgumentException(
            "'" + name + "' is both the variable here and a parameter; rename the parameter");
      }
      if (!isParameter && !isVariable && !name.equalsIgnoreCase("pi") && !readings.test(name)) {
        throw new IllegalArgumentException(unknown(name, readings));
      }
      symbolic |= isParameter;
    }
    return symbolic;
  }

  private String unknown(String name, Predicate<String> readings) {
    if (variables.contains(name) || new Expression.Name(name).reading() >= 0) {
      return "only arrivals, service, servers, rate and a routing's probabilities may read the"
          + " state";
    }
    String hint = readings.test("length(" + name + ")") ? " (for a queue, write length(...))" : "";
    List<String> known = Stream.concat(names.stream(), variables.stream()).toList();
    return name.equals("t")
        ? "only arrivals, service, servers and rate may depend on t"
        : Words.fill("unknown parameter '%s'%s; %s", name, hint, suggest(name, known));
  }

  String suggest(String name, Collection<String> known) {
    return problems.full() ? "" : Words.suggest(name, known);
  }

  /** The name of a parameter, in a part that {@code what} names. */
  String parameter(Node node, String what) {
    String name = text(node, what);
    if (!names.contains(name)) {
      problems.add(node.at(), "unknown parameter '%s' in %s; %s", name, what, suggest(name, names));
    }
    return name;
  }

  Template<Quantity> number(@Nullable Node node, String key, Range range, Quantity otherwise) {
    if (node == null) {
      return Template.of(otherwise);
    }
    if (node instanceof Node.Scalar scalar && range.allows(scalar.number())) {
      return Template.of(Quantity.of(range.tidy(scalar.number())));
    }
    checkDimension(node, key, range);
    return expression(
        node,
        key,
        "",
        otherwise,
        bound -> bound.binding.checked(bound.constant(), node, key, range, otherwise));
  }

  /** A factor in the length n, checked at the lengths up to a capacity. */
  Template<Speed> speed(@Nullable Node node, Supplier<Template<Quantity>> capacityReader) {
    if (node == null) {
      return Template.of(Speed.STEADY);
    }
    return part(
        () -> {
          Template<Quantity> capacity = capacityReader.get();
          Function<Bound, Speed> make =
              bound ->
                  bound.value.equals(Algebra.ONE)
                      ? Speed.STEADY
                      : new Speed(
                          bound.value,
                          bound.formula,
                          node.at() + ": speed",
                          (int) capacity.at(bound.binding).value());
          return expression(node, "speed", "n", Speed.STEADY, make);
        });
  }

  void wrong(Node node, String key, String why) {
    problems.add(node.at(), "%s is %s; %s", key, node.shown(), why);
  }

  String text(@Nullable Node node, String key) {
    if (node != null && !(node instanceof Node.Scalar)) {
      wrong(node, key, "it must be text");
    }
    return node instanceof Node.Scalar scalar ? scalar.text() : "";
  }

  /** One of the words, in lower case; the empty text if the key is absent or wrong. */
  String word(@Nullable Node node, String key, String... words) {
    String word = node instanceof Node.Scalar scalar ? Csv.key(scalar.text().strip()) : "";
    if (node == null || Arrays.asList(words).contains(word)) {
      return word;
    }
    wrong(node, key, "it must be one of " + String.join(", ", words));
    return "";
  }

  /** The items of a list; an empty value is an empty list. */
  List<Node> items(@Nullable Node node, String what) {
    if (node != null && !node.blank() && !(node instanceof Node.Sequence)) {
      wrong(node, what, "it must be a list such as [a, b]");
    }
    return node instanceof Node.Sequence list ? list.items() : List.of();
  }

  /** The entries of a mapping; an empty value is an empty mapping. */
  List<Node.Entry> entries(@Nullable Node node, String what) {
    if (node != null && !node.blank() && !(node instanceof Node.Mapping)) {
      wrong(node, what, "it must be a mapping such as {key: value}");
    }
    List<Node.Entry> all = node instanceof Node.Mapping mapping ? mapping.entries() : List.of();
    List<Node.Entry> kept = new ArrayList<>(all.size());
    for (int k = 0; k < all.size(); k++) {
      Node.Entry entry = all.get(k);
      String joined = entry.value() instanceof Node.Scalar scalar ? scalar.text() : "";
      int first = k;
      // Inside {...} YAML cuts "min(a, b)" and "0,5" at the comma, leaving keys with no value.
      while (k + 1 < all.size()
          && all.get(k + 1).value().blank()
          && cut(joined, all.get(k + 1).key().text())) {
        joined += "," + all.get(++k).key().text();
      }
      if (k > first) {
        Location at = entry.value().at();
        String key = entry.key().text();
        problems.add(
            at, "inside {...} a value with a comma needs quotes: write %s: '%s'", key, joined);
        entry = new Node.Entry(entry.key(), new Node.Scalar(joined, at));
      }
      kept.add(entry);
    }
    return kept;
  }

  private static boolean cut(String before, String after) {
    return before.length() < 10_000
        && (before.replace(")", "").length() > before.replace("(", "").length()
            || (before.matches("-?\\d+") && after.matches("\\d+")));
  }

  /** The entries of a mapping whose keys are the user's names, each once. */
  List<Node.Entry> named(@Nullable Node node, String what) {
    Map<String, Node.Entry> kept = new LinkedHashMap<>();
    for (Node.Entry entry : entries(node, what)) {
      Node.Scalar name = entry.key();
      if (name.blank()) {
        problems.add(name.at(), "a name in %s is empty", what);
      } else if (kept.putIfAbsent(name.text(), entry) != null) {
        problems.add(name.at(), "the key '%s' appears twice in %s", name.text(), what);
      }
    }
    return List.copyOf(kept.values());
  }

  /**
   * Marks the part in hand as one to be made afresh with each binding, once every name is known.
   */
  void defer() {
    mentions++;
    deferred = true;
  }

  /** The names in an expression; none if it is no expression, which is told when it is read. */
  List<String> mentioned(@Nullable Node node) {
    try {
      return node instanceof Node.Scalar scalar && !node.blank() && Double.isNaN(scalar.number())
          ? List.copyOf(parse(scalar).expression().names())
          : List.of();
    } catch (IllegalArgumentException | InputException toldWhenItIsRead) {
      return List.of();
    }
  }
}
