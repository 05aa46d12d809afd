package org.sluice.internal.expression;

import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes an expression as text that {@link Parser} reads back to the same value. */
public final class Printer {
  private static final int SUM = 1;
  private static final int PRODUCT = 2;
  private static final int POWER = 3;
  private static final int ATOM = 4;
  private static final Pattern PLAIN_NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");

  private record Text(String text, int binding) {
    String atLeast(int needed) {
      return binding >= needed ? text : "(" + text + ")";
    }
  }

  private Printer() {}

  public static String text(Expression expression) {
    return print(expression).text;
  }

  private static Text print(Expression expression) {
    if (expression instanceof Expression.Literal literal) {
      String digits = Double.toString(literal.value()).replaceFirst("\\.0(?=E|$)", "");
      return new Text(digits.replace('E', 'e'), literal.value() < 0 ? SUM : ATOM);
    }
    if (expression instanceof Expression.Name name) {
      if (name.reading() >= 0) {
        return new Text(
            Expression.Name.READINGS.get(name.reading())
                + "("
                + text(new Expression.Name(name.queue()))
                + ")",
            ATOM);
      }
      return new Text(
          PLAIN_NAME.matcher(name.name()).matches() ? name.name() : "`" + name.name() + "`", ATOM);
    }
    Expression.Call call = (Expression.Call) expression;
    if (!call.choice().isEmpty()) {
      return new Text(
          call.choice().stream().map(Printer::text).collect(Collectors.joining(", ", "if(", ")")),
          ATOM);
    }
    Text left = print(call.left());
    Text right = print(call.right());
    return switch (call.operation()) {
      case ADD -> new Text(left.text + " + " + right.text, SUM);
      case SUBTRACT ->
          new Text((left.text.equals("0") ? "-" : left.text + " - ") + right.atLeast(PRODUCT), SUM);
      case MULTIPLY -> new Text(left.atLeast(PRODUCT) + " * " + right.atLeast(PRODUCT), PRODUCT);
      case DIVIDE -> new Text(left.atLeast(PRODUCT) + " / " + right.atLeast(POWER), PRODUCT);
      case POWER -> new Text(left.atLeast(ATOM) + "^" + right.atLeast(ATOM), POWER);
      case MIN, MAX, PULSE ->
          new Text(call.operation().word() + "(" + left.text + ", " + right.text + ")", ATOM);
      case BELOW -> new Text("(" + left.text + " < " + right.text + ")", ATOM);
      case AT_MOST -> new Text("(" + left.text + " <= " + right.text + ")", ATOM);
      case EQUAL -> new Text("(" + left.text + " == " + right.text + ")", ATOM);
      case WHEN -> new Text("if(" + left.text + ", " + right.text + ", 0)", ATOM);
      case UNLESS -> new Text("if(" + left.text + ", 0, " + right.text + ")", ATOM);
      case ABS, SQRT, EXP, LOG, SIN, COS, STEP, FLOOR, CEIL, ROUND ->
          new Text(call.operation().word() + "(" + left.text + ")", ATOM);
    };
  }
}
