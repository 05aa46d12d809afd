package org.sluice.internal.study;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Parser;
import org.sluice.internal.model.Model;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Analysis;

/** An expression of parameters and of measures, such as {@code 10 * staff + desk.loss}. */
public record MeasureFormula(Expression expression, Map<String, Measure> measures) {
  /**
   * Puts backticks round each {@code owner.word} whose owner's name is more than one plain word.
   */
  public static String quoted(String text, Model model) {
    String odd =
        NamedSeries.owners(model)
            .filter(name -> !name.matches("[\\p{L}_][\\p{L}\\d_]*") && text.contains(name + "."))
            .sorted(Comparator.comparing(String::length).reversed())
            .map(Pattern::quote)
            .collect(Collectors.joining("|"));
    return odd.isEmpty()
        ? text
        : text.replaceAll("(?<![\\w`])((?:" + odd + ")\\.\\w+)(?![\\w`])", "`$1`");
  }

  public static Expression expression(String text, Model model) {
    try {
      return Parser.parse(quoted(text, model), model.unit(), model.parameters()::containsKey)
          .expression();
    } catch (IllegalArgumentException e) {
      throw new Failure(new StudyFault.BadLimit(text.strip(), String.valueOf(e.getMessage())));
    }
  }

  public static MeasureFormula of(Expression expression, Model model) {
    Map<String, Measure> measures = new LinkedHashMap<>();
    for (String name : expression.names()) {
      int dot = name.lastIndexOf('.');
      if (dot > 0 && !model.parameters().containsKey(name)) {
        measures.put(
            name,
            Measure.of(
                NamedSeries.owner(name.substring(0, dot), model), name.substring(dot + 1), model));
      } else if (!name.equals("pi")) {
        ParametricModel.value(model, name);
      }
    }
    return new MeasureFormula(expression, measures);
  }

  public static MeasureFormula of(Measure measure) {
    return new MeasureFormula(new Expression.Name(measure.word()), Map.of(measure.word(), measure));
  }

  /** The measure that it is, if it is no more. */
  public Optional<Measure> alone() {
    return Optional.ofNullable(
        expression instanceof Expression.Name name ? measures.get(name.name()) : null);
  }

  public MeasureFormula times(Measure other) {
    Map<String, Measure> all = new LinkedHashMap<>(measures);
    all.put(other.word(), other);
    return new MeasureFormula(Algebra.times(expression, new Expression.Name(other.word())), all);
  }

  public double value(ToDoubleFunction<String> parameters, ToDoubleFunction<Measure> values) {
    return expression
        .bind(
            name -> {
              Measure measure = measures.get(name.name());
              return Algebra.of(
                  measure != null
                      ? values.applyAsDouble(measure)
                      : name.name().equals("pi") ? Math.PI : parameters.applyAsDouble(name.name()));
            })
        .at(0, 0);
  }

  public double in(Analysis run) {
    return value(name -> ParametricModel.value(run.model(), name), measure -> measure.in(run, 0));
  }
}
