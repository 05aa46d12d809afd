package org.sluice.internal.expression;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Expression.Call;
import org.sluice.internal.expression.Expression.Literal;
import org.sluice.internal.expression.Expression.Name;
import org.sluice.internal.util.Words;

/** Reads an expression by recursive descent. A fault is an {@link IllegalArgumentException}. */
public final class Parser {
  private static final int MAX_CHARACTERS = 10_000;
  private static final int MAX_DEPTH = 200;
  private static final String SYMBOLS = "+-*/^(),`";
  private static final Pattern COMPARISON = Pattern.compile("<=|>=|==|!=|<|>|=");
  private static final Pattern NUMBER =
      Pattern.compile("(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
  private static final List<String> FUNCTIONS =
      Stream.of(Operation.values()).filter(own -> own.arguments > 0).map(Operation::word).toList();

  /** What an expression plainly is, by the unit that it is written with. */
  public enum Dimension {
    UNSTATED,
    TIME,
    RATE
  }

  public record Parsed(Expression expression, Dimension dimension) {}

  /** A unit of time is used, and there is none to convert it to. */
  public static final class NoTimeUnit extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    NoTimeUnit() {
      super("it has a unit, so " + Unit.NEEDED);
    }
  }

  private final String text;
  private final @Nullable Unit timeUnit;
  private final Predicate<String> taken;

  /** The numbers that were written with a unit. */
  private final Set<Expression> times = Collections.newSetFromMap(new IdentityHashMap<>());

  private int position;
  private int depth;

  private Parser(String text, @Nullable Unit timeUnit, Predicate<String> taken) {
    this.text = text;
    this.timeUnit = timeUnit;
    this.taken = taken;
  }

  /** Converts units of time to {@code timeUnit}. A name that is {@code taken} is no unit. */
  public static Parsed parse(String text, @Nullable Unit timeUnit, Predicate<String> taken) {
    if (text.length() > MAX_CHARACTERS) {
      throw new IllegalArgumentException(
          "it has " + Words.count(text.length()) + " characters; the limit is 10,000");
    }
    Parser parser = new Parser(text.replace('\u2212', '-').replace('\u00a0', ' '), timeUnit, taken);
    Expression expression = parser.comparison();
    if (parser.peek() != 0 || parser.position < text.length()) {
      throw parser.expected("an operator");
    }
    return new Parsed(expression, parser.dimension(expression));
  }

  private Dimension dimension(Expression whole) {
    if (times.contains(whole)) {
      return Dimension.TIME;
    }
    return whole instanceof Call call
            && call.operation() == Operation.DIVIDE
            && times.size() == 1
            && times.contains(call.right())
            && !call.left().names().contains("t")
        ? Dimension.RATE
        : Dimension.UNSTATED;
  }

  /** A comparison is 1 where it holds, and else 0. */
  private Expression comparison() {
    Expression left = sum();
    String sign = comparing();
    if (sign.isEmpty()) {
      return left;
    }
    Expression right = sum();
    if (sign.equals("=") || !comparing().isEmpty()) {
      throw new IllegalArgumentException(
          sign.equals("=")
              ? "to compare, write =="
              : "comparisons cannot be chained; write (a < b) * (b < c)");
    }
    return switch (sign) {
      case "<" -> new Call(Operation.BELOW, left, right);
      case ">" -> new Call(Operation.BELOW, right, left);
      case "<=" -> new Call(Operation.AT_MOST, left, right);
      case ">=" -> new Call(Operation.AT_MOST, right, left);
      case "==" -> new Call(Operation.EQUAL, left, right);
      default -> new Call(Operation.SUBTRACT, Algebra.ONE, new Call(Operation.EQUAL, left, right));
    };
  }

  private String comparing() {
    peek();
    Matcher sign = COMPARISON.matcher(text).region(position, text.length());
    if (!sign.lookingAt()) {
      return "";
    }
    position = sign.end();
    return sign.group();
  }

  private Expression sum() {
    List<Expression> terms = new ArrayList<>(List.of(product()));
    while (peek() == '+' || peek() == '-') {
      terms.add(text.charAt(position++) == '+' ? product() : negated(product()));
    }
    return balanced(Operation.ADD, terms);
  }

  /** Keeps a long chain shallow, so that evaluating it cannot exhaust the stack. */
  private static Expression balanced(Operation operation, List<Expression> parts) {
    int half = (parts.size() + 1) / 2;
    return parts.size() == 1
        ? parts.get(0)
        : new Call(
            operation,
            balanced(operation, parts.subList(0, half)),
            balanced(operation, parts.subList(half, parts.size())));
  }

  private Expression product() {
    List<Expression> above = new ArrayList<>(List.of(signed()));
    List<Expression> below = new ArrayList<>();
    while (peek() == '*' || peek() == '/' || text.startsWith("per ", position)) {
      position += peek() == 'p' ? 2 : 0;
      if (text.charAt(position++) == '*') {
        above.add(signed());
      } else {
        below.add(divisor());
      }
    }
    Expression product = balanced(Operation.MULTIPLY, above);
    return below.isEmpty()
        ? product
        : new Call(Operation.DIVIDE, product, balanced(Operation.MULTIPLY, below));
  }

  /** After a slash a unit may stand alone, as in 3000/s. */
  private Expression divisor() {
    Expression divisor = signed();
    Unit unit =
        divisor instanceof Name name && !taken.test(name.name()) ? Unit.named(name.name()) : null;
    return unit == null ? divisor : time(converted(1, unit));
  }

  /** A number, with any unit after it. Several times in a row add up, as in 1h 30min. */
  private Expression number(double value) {
    Unit unit = unit();
    if (unit == null) {
      return new Literal(value);
    }
    double total = converted(value, unit);
    while (Character.isDigit(peek())) {
      Matcher number = NUMBER.matcher(text).region(position, text.length());
      position = number.lookingAt() ? number.end() : position;
      Unit smaller = unit();
      if (smaller == null) {
        throw expected("a unit of time");
      }
      total += converted(Double.parseDouble(number.group()), smaller);
    }
    return time(total);
  }

  private @Nullable Unit unit() {
    peek();
    int end = position;
    while (end < text.length() && Character.isLetter(text.charAt(end))) {
      end++;
    }
    String word = text.substring(position, end);
    if (word.equals("m")) {
      throw new IllegalArgumentException("'m' could be minutes or milliseconds; write min or ms");
    }
    Unit unit = Unit.named(word);
    position = unit == null ? position : end;
    return unit;
  }

  private double converted(double count, Unit unit) {
    if (timeUnit == null) {
      throw new NoTimeUnit();
    }
    return unit.in(timeUnit, count);
  }

  private Expression time(double value) {
    Expression literal = new Literal(value);
    times.add(literal);
    return literal;
  }

  private Expression signed() {
    if (depth++ > MAX_DEPTH) {
      throw new IllegalArgumentException("it is nested deeper than the limit of 200");
    }
    Expression result;
    if (take('-')) {
      result = negated(signed());
    } else if (take('+')) {
      result = signed();
    } else {
      Expression base = atom();
      result = take('^') ? new Call(Operation.POWER, base, signed()) : base;
    }
    depth--;
    return result;
  }

  private static Expression negated(Expression value) {
    return new Call(Operation.SUBTRACT, Algebra.ZERO, value);
  }

  private Expression atom() {
    if (take('(')) {
      Expression inner = comparison();
      close();
      return inner;
    }
    if (take('`')) {
      int end = text.indexOf('`', position);
      if (end < 0) {
        throw expected("a name and its closing `");
      }
      String name = text.substring(position, end);
      position = end + 1;
      return new Name(name);
    }
    Matcher number = NUMBER.matcher(text).region(position, text.length());
    if (number.lookingAt()) {
      position = number.end();
      return number(Double.parseDouble(number.group()));
    }
    int start = position;
    while (position < text.length()
        && SYMBOLS.indexOf(text.charAt(position)) < 0
        && !Character.isWhitespace(text.charAt(position))) {
      position++;
    }
    // A parameter may have the sign of a comparison in its name.
    Matcher sign = COMPARISON.matcher(text).region(start, position);
    position =
        sign.find() && !taken.test(text.substring(start, position)) ? sign.start() : position;
    if (position == start) {
      throw expected("a number or a name");
    }
    String name = text.substring(start, position);
    return take('(') ? call(name) : new Name(name);
  }

  /**
   * The name of a queue may hold anything but a bracket, or else stand between backticks. A comma
   * ends it and begins a lag, unless the whole reading is {@code taken}.
   */
  private Expression reading(String what) {
    boolean quoted = take('`');
    int end = text.indexOf(quoted ? '`' : ')', position);
    int comma = text.indexOf(',', position);
    if (!quoted
        && comma >= 0
        && comma < end
        && !taken.test(Name.reading(what, text.substring(position, end).strip()).name())) {
      end = comma;
    }
    if (end <= position) {
      throw expected("the name of a queue and ')'");
    }
    String queue = text.substring(position, end);
    position = quoted ? end + 1 : end;
    Expression reading = Name.reading(what, quoted ? queue : queue.strip());
    Expression read = take(',') ? new Call(Operation.AGO, reading, sum()) : reading;
    close();
    return read;
  }

  /** {@code mod(a, b) = a - floor(a / b) b}, so that its jumps are those of a rounding. */
  private Expression remainder() {
    List<Expression> parts = arguments();
    if (parts.size() != 2) {
      throw new IllegalArgumentException("mod takes two arguments");
    }
    if (parts.get(1).equals(Algebra.ZERO)) {
      throw new IllegalArgumentException("mod cannot divide by 0");
    }
    parts.forEach(Parser::mayStandTwice);
    Expression ratio = new Call(Operation.DIVIDE, parts.get(0), parts.get(1));
    Expression whole = new Call(Operation.FLOOR, ratio, Algebra.ZERO);
    // Just before a jump, rounding could leave it below 0.
    return new Call(
        Operation.MAX,
        Algebra.call(Operation.MIN, Algebra.ZERO, parts.get(1)),
        new Call(
            Operation.SUBTRACT, parts.get(0), new Call(Operation.MULTIPLY, parts.get(1), whole)));
  }

  /** A part that stands in the tree twice would double it with each level of nesting. */
  private static void mayStandTwice(Expression part) {
    if (size(part) > MAX_CHARACTERS) {
      throw new IllegalArgumentException("its conditions are nested too deeply");
    }
  }

  private Expression choice() {
    List<Expression> parts = arguments();
    if (parts.size() != 3) {
      throw new IllegalArgumentException("if takes three arguments: a condition, and two values");
    }
    mayStandTwice(parts.get(0));
    return new Call(
        Operation.ADD,
        new Call(Operation.WHEN, parts.get(0), parts.get(1)),
        new Call(Operation.UNLESS, parts.get(0), parts.get(2)));
  }

  private static int size(Expression part) {
    return part instanceof Call call ? 1 + size(call.left()) + size(call.right()) : 1;
  }

  private List<Expression> arguments() {
    List<Expression> found = new ArrayList<>();
    do {
      found.add(comparison());
    } while (take(','));
    close();
    return found;
  }

  private Expression call(String name) {
    String word = name.toLowerCase(Locale.ROOT);
    if (word.equals("if") || Name.READINGS.contains(word)) {
      return word.equals("if") ? choice() : reading(word);
    }
    if (word.equals("mod")) {
      return remainder();
    }
    if (!FUNCTIONS.contains(word)) {
      List<String> known =
          Stream.of(FUNCTIONS, List.of("mod", "if"), Name.READINGS).flatMap(List::stream).toList();
      throw new IllegalArgumentException(
          Words.fill("unknown function '%s'; %s", name, Words.suggest(name, known)));
    }
    Operation function = Operation.valueOf(word.toUpperCase(Locale.ROOT));
    List<Expression> arguments = arguments();
    if ((function == Operation.MIN || function == Operation.MAX) && arguments.size() > 2) {
      return balanced(function, arguments);
    }
    if (arguments.size() != function.arguments) {
      String count = function.arguments == 1 ? "one argument" : "two arguments";
      throw new IllegalArgumentException(word + " takes " + count);
    }
    return new Call(
        function, arguments.get(0), arguments.size() > 1 ? arguments.get(1) : Algebra.ZERO);
  }

  private void close() {
    if (!take(')')) {
      throw expected("')'");
    }
  }

  private boolean take(char symbol) {
    boolean found = peek() == symbol;
    position += found ? 1 : 0;
    return found;
  }

  private char peek() {
    while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
      position++;
    }
    return position < text.length() ? text.charAt(position) : 0;
  }

  private IllegalArgumentException expected(String what) {
    if (peek() == ':') {
      return new IllegalArgumentException(
          "a clock time cannot stand in an expression; write the time since the clock, such as"
              + " 90min, or use steps");
    }
    String where = position < text.length() ? " at character " + (position + 1) : " at the end";
    return new IllegalArgumentException("expected " + what + where);
  }
}
