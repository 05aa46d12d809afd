package org.sluice.internal.study;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Parser;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Failure;

/** One side of a condition compared with an expression, as in {@code service_level >= 80%}. */
public record Comparison(
    String left,
    String sign,
    Expression limit,
    boolean percent,
    Parser.Dimension dimension,
    String text) {
  private static final Pattern FORM =
      Pattern.compile("(.+?)\\s*(<=|>=|<|>)([^<>]+)", Pattern.DOTALL);

  /** Empty if the text is no comparison. */
  public static Optional<Comparison> parse(String text, Model model) {
    Matcher parts = FORM.matcher(text.strip());
    if (text.length() > 10_000 || !parts.matches()) {
      return Optional.empty();
    }
    String right = parts.group(3).strip();
    boolean percent = right.endsWith("%");
    try {
      Parser.Parsed limit =
          Parser.parse(
              percent ? "(" + right.substring(0, right.length() - 1) + ") / 100" : right,
              model.unit(),
              model.parameters()::containsKey);
      return Optional.of(
          new Comparison(
              parts.group(1),
              parts.group(2),
              limit.expression(),
              percent,
              limit.dimension(),
              text.strip()));
    } catch (IllegalArgumentException e) {
      throw new Failure(new StudyFault.BadLimit(right, String.valueOf(e.getMessage())));
    }
  }

  /** The parts of a condition between the word {@code and} or {@code or}. */
  public static Stream<String> split(String text, String word) {
    return Stream.of(text.split("(?i)\\s+" + word + "\\s+", -1));
  }

  public Comparison about(String newLeft) {
    return new Comparison(newLeft, sign, limit, percent, dimension, text);
  }

  /** The limit, with the model's parameters or else these other names. */
  public double limit(Model model, Map<String, Double> others) {
    return limit
        .bind(
            name -> {
              boolean own = model.parameters().containsKey(name.name());
              Double other =
                  name.name().equals("pi") ? Double.valueOf(Math.PI) : others.get(name.name());
              return new Expression.Literal(
                  own || other == null ? ParametricModel.value(model, name.name()) : other);
            })
        .at(0, 0);
  }

  /** Refuses a limit that a fraction or a time cannot have. */
  public void requireFor(boolean fraction, boolean time) {
    if (fraction && limit.names().isEmpty() && limit.at(0, 0) > 1) {
      throw new Failure(
          new StudyFault.BadLimit(
              text.replace("`", ""), "a fraction is at most 1; write 0.8 or 80%"));
    }
    if (time && dimension == Parser.Dimension.RATE) {
      throw new Failure(
          new StudyFault.BadLimit(
              text.replace("`", ""), "that measure is a time, and its limit is a rate"));
    }
  }

  public boolean atMost() {
    return sign.startsWith("<");
  }

  public boolean holds(double value, double against) {
    return (sign.endsWith("=") && value == against)
        || (atMost() ? value < against : value > against);
  }
}
