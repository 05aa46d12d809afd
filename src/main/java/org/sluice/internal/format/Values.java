package org.sluice.internal.format;

import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Parser;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.format.time.DateOrder;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Speed;
import org.sluice.internal.util.Words;

/**
 * Parses numbers, words and expressions over the parameters. A bad one is noted and stood in for.
 */
final class Values {
  private static final Set<String> NOT_FINITE = Set.of(".inf", "-.inf", "+.inf", ".nan");
  private static final Set<String> RATES = Set.of("arrivals", "service", "rate", "abandon");
  private static final Template<Speed> STEADY = Template.of(Speed.STEADY);

  /** An expression with the parameters filled in, beside the formula as it was written. */
  record Bound(Expression value, Expression formula, boolean symbolic) {
    Quantity constant() {
      return new Quantity(value.at(0, 0), symbolic ? formula : null);
    }
  }

  /** What is wrong whatever the parameters are. */
  final Problems problems;

  private final Set<String> names = new LinkedHashSet<>();
  private final Map<String, Binding.Definition> definitions = new LinkedHashMap<>();
  private final Map<String, Parser.Dimension> dimensions = new HashMap<>();
  private final @Nullable Unit unit;

  private final Binding noParameters;
  private long mentions;

  /** Every formula that names a parameter. */
  final List<Expression> formulas = new ArrayList<>();

  /** The variables, in their order. */
  final List<String> variables = new ArrayList<>();

  /** Whether any part reads the state. */
  boolean deferred;

  /** {@code unit} is the model's unit of time. */
  Values(@Nullable Node parameters, @Nullable Unit unit, Problems problems) {
    this.problems = problems;
    this.unit = unit;

    noParameters = new Binding(Map.of(), Map.of(), problems);
    List<Node.Entry> entries = Fields.named(parameters, "parameters", problems);
    entries.forEach(entry -> names.add(entry.key().text()));
    for (Node.Entry entry : entries) {
      String name = entry.key().text();
      if (name.equals("pi")) {
        problems.add(entry.key().at(), "a parameter cannot be called 'pi', which is the constant");
      }
      dimensions.put(name, dimension(entry.value()));
      definitions.put(
          name,
          new Binding.Definition(
              entry.value().at(), number(entry.value(), Words.printable(name), Range.ANY, 1)));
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
   * An expression in which {@code variable}, t or n if not empty, may stand. Absent if it is bad.
   */
  Template<Optional<Bound>> expression(Node node, String key, String variable) {
    return expression(node, key, variable, name -> false);
  }

  /** The same, in which some readings of the state may stand too. */
  Template<Optional<Bound>> expression(
      Node node, String key, String variable, Predicate<String> readings) {
    if (!(node instanceof Node.Scalar scalar) || node.blank()) {
      return bad(node, key + " is " + node.shown() + "; it must be a number or an expression");
    }
    try {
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
          Expression value = binding.fill(formula);
          if (!variable.equals("t")
              && value instanceof Expression.Call
              && value.jumps().length > 0) {
            throw new IllegalArgumentException("step and pulse belong in schedules only");
          }
          return Optional.of(
              new Bound(
                  variable.equals("t") && value.discrete() ? value.withSteps() : value,
                  formula,
                  symbolic));
        } catch (IllegalArgumentException e) {
          return bad(node, key + " is " + node.shown() + ": " + e.getMessage()).at(binding);
        }
      };
    } catch (Parser.NoTimeUnit e) {
      return binding -> {
        binding.problems.addOnce(
            Unit.NEEDED, node.at(), "%s is %s: %s", key, node.shown(), e.getMessage());
        return Optional.empty();
      };
    } catch (IllegalArgumentException e) {
      return bad(node, key + " is " + node.shown() + ": " + e.getMessage());
    } catch (InputException located) {
      return binding -> {
        binding.problems.add(node.at(), located);
        return Optional.empty();
      };
    }
  }

  /**
   * The problem is noted when the value is needed, which that of a parameter that is set never is.
   */
  private static Template<Optional<Bound>> bad(Node node, String message) {
    return binding -> {
      binding.problems.add(node.at(), message);
      return Optional.empty();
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
        : Parser.parse(text, unit, name -> names.contains(name) || variables.contains(name));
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
    boolean plain = range.whole() || range == Range.PROBABILITY;
    String is =
        key + " is " + node.shown() + ", which is a " + given.name().toLowerCase(Locale.ROOT);
    if (given != Parser.Dimension.UNSTATED && plain) {
      problems.add(node.at(), is + "; it must be a number without a unit");
    } else if (given == Parser.Dimension.TIME && RATES.contains(key)) {
      problems.add(
          node.at(),
          is
              + "; it must be a rate, such as 1 / "
              + Words.shorten(((Node.Scalar) node).text(), 40));
    } else if (given == Parser.Dimension.RATE && !RATES.contains(key)) {
      problems.add(node.at(), is + "; it must be a time, such as 4min");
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
    if (!(node instanceof Node.Scalar scalar) || !onTheClock(node)) {
      return number(node, key, range, Double.NaN);
    }
    awaitClock();
    return binding -> {
      try {
        double time =
            ModelTimes.clockTime(scalar.text(), binding.clock, unit, range == Range.POSITIVE);
        return binding.checked(
            Quantity.of(time),
            new Node.Scalar(scalar.text(), node.at(), Double.NaN),
            key,
            range,
            Quantity.of(Double.NaN));
      } catch (IllegalArgumentException e) {
        String why = String.valueOf(e.getMessage());
        binding.problems.addOnce(why, node.at(), "%s is %s: %s", key, node.shown(), why);
        return Quantity.of(Double.NaN);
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
        if (variables.contains(name) || new Expression.Name(name).reading() >= 0) {
          throw new IllegalArgumentException(
              "only arrivals, service, servers, rate and a routing's probabilities may read the"
                  + " state");
        }
        throw new IllegalArgumentException(
            name.equals("t")
                ? "only arrivals, service, servers and rate may depend on t"
                : "unknown parameter "
                    + Words.quote(name)
                    + (readings.test("length(" + name + ")")
                        ? " (for a queue, write length(...))"
                        : "")
                    + "; "
                    + suggest(name, Stream.concat(names.stream(), variables.stream()).toList()));
      }
      symbolic |= isParameter;
    }
    return symbolic;
  }

  String suggest(String name, Collection<String> known) {
    return problems.full() ? "" : Words.suggest(name, known);
  }

  Template<Quantity> number(@Nullable Node node, String key, Range range, double otherwise) {
    return number(node, key, range, Quantity.of(otherwise));
  }

  Template<Quantity> number(@Nullable Node node, String key, Range range, Quantity otherwise) {
    if (node == null) {
      return Template.of(otherwise);
    }
    if (node instanceof Node.Scalar scalar && range.allows(scalar.number())) {
      return Template.of(Quantity.of(range.tidy(scalar.number())));
    }
    checkDimension(node, key, range);
    Template<Optional<Bound>> expression = expression(node, key, "");
    return binding -> {
      Optional<Bound> bound = expression.at(binding);
      return bound.isEmpty()
          ? otherwise
          : binding.checked(bound.get().constant(), node, key, range, otherwise);
    };
  }

  /** A factor in the length n, checked at the lengths up to a capacity. */
  Template<Speed> speed(@Nullable Node node, Supplier<Template<Quantity>> capacityReader) {
    if (node == null) {
      return STEADY;
    }
    return part(
        () -> {
          Template<Optional<Bound>> expression = expression(node, "speed", "n");
          Template<Quantity> capacity = capacityReader.get();
          return binding -> {
            Bound bound = expression.at(binding).orElse(null);
            try {
              return bound == null || bound.value.equals(new Expression.Literal(1))
                  ? Speed.STEADY
                  : new Speed(
                      bound.value,
                      bound.formula,
                      node.at() + ": speed",
                      (int) capacity.at(binding).value());
            } catch (InputException located) {
              binding.problems.add(node.at(), located);
              return Speed.STEADY;
            }
          };
        });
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
    return word(node, problems, key, words);
  }

  static String word(@Nullable Node node, Problems problems, String key, String... words) {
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

  /** The keys that say how to read a file, of which some may not be allowed here. */
  Hints hints(Fields fields) {
    Node named = fields.get("encoding");
    Charset encoding = null;
    if (named != null) {
      try {
        encoding = TextFile.charsetNamed(text(named, "encoding"));
      } catch (IllegalArgumentException e) {
        problems.add(named.at(), "encoding is " + named.shown() + "; " + e.getMessage());
      }
    }
    return new Hints(
        switch (word(fields.get("decimal"), "decimal", "point", "comma")) {
          case "point" -> Numerals.Mark.POINT;
          case "comma" -> Numerals.Mark.COMMA;
          default -> Numerals.Mark.UNKNOWN;
        },
        DateOrder.named(
            word(fields.get("dates"), "dates", "day-first", "month-first", "year-first")),
        word(fields.get("time_format"), "time_format", Hints.TIME_FORMATS.toArray(String[]::new)),
        text(fields.get("sheet"), "sheet"),
        encoding,
        true);
  }

  /**
   * One of an enumeration's constants, by its name in lower case; the first if the key is missing.
   */
  <E extends Enum<E>> E choice(@Nullable Node node, String key, E[] options) {
    List<String> words =
        Stream.of(options).map(option -> option.name().toLowerCase(Locale.ROOT)).toList();
    return options[Math.max(0, words.indexOf(word(node, key, words.toArray(String[]::new))))];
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
