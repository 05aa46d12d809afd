package org.sluice.internal.study.symbolic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.equations.ParametricTable;
import org.sluice.internal.equations.Term;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Operation;
import org.sluice.internal.expression.Polynomial;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Support;

/**
 * The fluid's drift as sums of products: a formula, and expectations under the distributions of
 * single queues.
 */
public final class DriftTerms {
  /** The features whose drift has that form. */
  public static final Support SUPPORT =
      Branches.UNGATED
          .but(Feature.FADING_SPEED, Feature.DETERMINISTIC_FLUID)
          .and(
              Feature.PATIENCE,
              Feature.TRANSITIONS,
              Feature.TAKEN,
              Feature.FORCED,
              Feature.ELSE,
              Feature.STATE_RATES,
              Feature.STATE_ROUTING,
              Feature.VARIABLES,
              Feature.COUNTER_AT_REST);

  /** The expected change that one slot makes, times the expected weights of some others. */
  public record Product(Term.Slot own, List<Term.Slot> others) {}

  final Compiled compiled;

  /** What the gates stand for, and any schedule that only stands in for something. */
  final Map<Term.Input, Expression> given = new HashMap<>();

  private final Model model;
  private final List<String> parameters;
  private final Function<Gauge, Expression> readings;
  private final Map<Schedule, Integer> tables = new LinkedHashMap<>();
  private final List<Map<Product, List<Polynomial>>> rows = new ArrayList<>();

  /** {@code readings} gives what a queue's gauge other than its length stands for. */
  public DriftTerms(Compiled compiled, Function<Gauge, Expression> readings) {
    this.compiled = compiled;
    this.readings = readings;
    model = compiled.model();
    parameters = List.copyOf(model.parameters().keySet());
    model.queues().forEach(queue -> rows.add(new LinkedHashMap<>()));
  }

  /** The features that are beyond a study of the terms, or beyond the fluid itself. */
  public static List<Features.Use> refusals(Compiled compiled, Support support) {
    return Stream.of(support, new FluidSolver().support())
        .flatMap(own -> own.refusals(compiled.features()).stream())
        .toList();
  }

  /** For each queue, the formula in front of each product. To be asked once. */
  public List<Map<Product, Polynomial>> rows() {
    ParametricTable written = new ParametricTable(compiled);
    written.entries().forEach(entry -> add(entry, written.table()));
    return rows.stream()
        .map(
            row -> {
              Map<Product, Polynomial> summed = new LinkedHashMap<>();
              row.forEach((product, parts) -> summed.put(product, Polynomial.sum(parts)));
              return summed;
            })
        .toList();
  }

  private void add(ParametricTable.Entry entry, TermTable table) {
    Polynomial rate = Polynomial.ONE;
    for (Expression factor : entry.formulas()) {
      rate = rate.times(Polynomial.of(symbols(factor)));
    }
    List<Term.Slot> others = new ArrayList<>();
    for (int factor : entry.factors()) {
      if (table.term(factor) instanceof Term.Slot other) {
        others.add(other);
      } else {
        rate = rate.times(of((Term.Input) table.term(factor)));
      }
    }
    Term.Slot own = (Term.Slot) table.term(entry.slot());
    rows.get(own.queue())
        .computeIfAbsent(new Product(own, others), key -> new ArrayList<>())
        .add(rate);
  }

  Polynomial of(Term.Input input) {
    Expression known = given.get(input);
    if (known != null) {
      return Polynomial.of(known);
    }
    Schedule schedule = ((Term.Timed) input).schedule();
    boolean probability = schedule instanceof Rule rule && rule.kind() != Rule.Kind.RATE;
    return probability ? Polynomial.of(of(schedule)) : Polynomial.whole(of(schedule));
  }

  /** The schedules that have no formula, in the order of their symbols. */
  public List<Schedule> tables() {
    return List.copyOf(tables.keySet());
  }

  public Expression of(Schedule schedule) {
    if (schedule instanceof Rule rule) {
      // A lag of 0 is none.
      Expression written =
          Algebra.rewrite(
              rule.formula().orElseThrow(),
              call ->
                  call.operation() == Operation.AGO && !lags(call.right()) ? call.left() : call);
      return Algebra.substitute(
          written,
          name ->
              rule.gauges().stream()
                  .filter(gauge -> gauge.present().name().equals(name.name()))
                  .findFirst()
                  .map(this::reading)
                  .orElseGet(() -> symbol(name)));
    }
    return schedule
        .formula()
        .map(this::symbols)
        .orElseGet(
            () ->
                Symbol.of(
                    Symbol.Kind.TABLE, tables.computeIfAbsent(schedule, added -> tables.size())));
  }

  private boolean lags(Expression lag) {
    return lag.bind(name -> Algebra.of(model.parameters().getOrDefault(name.name(), Math.PI)))
            .at(0, 0)
        > 0;
  }

  private Expression reading(Gauge gauge) {
    return gauge.staffed()
        ? readings.apply(gauge)
        : Symbol.of(Symbol.Kind.STATE, gauge.index() + (gauge.ofQueue() ? 0 : model.size()));
  }

  /** A formula in the parameters, the time and a length, in symbols. */
  public Expression symbols(Expression written) {
    return Algebra.substitute(written, this::symbol);
  }

  private Expression symbol(Expression.Name name) {
    int parameter = parameters.indexOf(name.name());
    if (parameter >= 0) {
      return Symbol.of(Symbol.Kind.PARAMETER, parameter);
    }
    return name.name().equalsIgnoreCase("pi")
        ? Algebra.of(Math.PI)
        : name.name().equals("t") ? Symbol.TIME : Symbol.LENGTH;
  }
}
