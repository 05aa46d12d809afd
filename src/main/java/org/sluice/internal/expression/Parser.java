package org.sluice.internal.expression;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sluice.internal.util.Words;

/** Reads an expression by recursive descent. A fault is an {@link IllegalArgumentException}. */
public final class Parser {
  private static final int MOST_CHARACTERS = 10_000;
  private static final int MOST_DEPTH = 200;
  private static final String SYMBOLS = "+-*/^(),`";
  private static final Pattern NUMBER =
      Pattern.compile("(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
  private static final Expression ZERO = new Expression.Literal(0);

  private final String text;
  private int position;
  private int depth;

  private Parser(String text) {
    this.text = text;
  }

  public static Expression parse(String text) {
    if (text.length() > MOST_CHARACTERS) {
      throw new IllegalArgumentException(
          "it has " + Words.count(text.length()) + " characters; the limit is 10,000");
    }
    Parser parser = new Parser(text.replace('\u2212', '-').replace('\u00a0', ' '));
    Expression expression = parser.sum();
    if (parser.peek() != 0 || parser.position < text.length()) {
      throw parser.expected("an operator");
    }
    return expression;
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
        : new Expression.Call(
            operation,
            balanced(operation, parts.subList(0, half)),
            balanced(operation, parts.subList(half, parts.size())));
  }

  private Expression product() {
    List<Expression> above = new ArrayList<>(List.of(signed()));
    List<Expression> below = new ArrayList<>();
    while (peek() == '*' || peek() == '/') {
      (text.charAt(position++) == '*' ? above : below).add(signed());
    }
    Expression product = balanced(Operation.MULTIPLY, above);
    return below.isEmpty()
        ? product
        : new Expression.Call(Operation.DIVIDE, product, balanced(Operation.MULTIPLY, below));
  }

  private Expression signed() {
    if (depth++ > MOST_DEPTH) {
      throw new IllegalArgumentException("it is nested deeper than the limit of 200");
    }
    Expression result;
    if (take('-')) {
      result = negated(signed());
    } else if (take('+')) {
      result = signed();
    } else {
      Expression base = atom();
      result = take('^') ? new Expression.Call(Operation.POWER, base, signed()) : base;
    }
    depth--;
    return result;
  }

  private static Expression negated(Expression value) {
    return new Expression.Call(Operation.SUBTRACT, ZERO, value);
  }

  private Expression atom() {
    if (take('(')) {
      Expression inner = sum();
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
      return new Expression.Name(name);
    }
    Matcher number = NUMBER.matcher(text).region(position, text.length());
    if (number.lookingAt()) {
      position = number.end();
      return new Expression.Literal(Double.parseDouble(number.group()));
    }
    int start = position;
    while (position < text.length()
        && SYMBOLS.indexOf(text.charAt(position)) < 0
        && !Character.isWhitespace(text.charAt(position))) {
      position++;
    }
    if (position == start) {
      throw expected("a number or a name");
    }
    String name = text.substring(start, position);
    return take('(') ? call(name) : new Expression.Name(name);
  }

  private Expression call(String name) {
    List<Operation> functions = Stream.of(Operation.values()).filter(o -> o.arguments > 0).toList();
    Operation function =
        functions.stream()
            .filter(o -> o.word().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "unknown function "
                            + Words.quote(name)
                            + "; "
                            + Words.suggest(
                                name, functions.stream().map(Operation::word).toList())));
    List<Expression> arguments = new ArrayList<>();
    do {
      arguments.add(sum());
    } while (take(','));
    close();
    if ((function == Operation.MIN || function == Operation.MAX) && arguments.size() > 2) {
      return balanced(function, arguments);
    }
    if (arguments.size() != function.arguments) {
      throw new IllegalArgumentException(
          function.word()
              + " takes "
              + (function.arguments == 1 ? "one argument" : "two arguments"));
    }
    return new Expression.Call(
        function, arguments.get(0), arguments.size() > 1 ? arguments.get(1) : ZERO);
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
    return new IllegalArgumentException(
        "expected "
            + what
            + (position < text.length() ? " at character " + (position + 1) : " at the end"));
  }
}
