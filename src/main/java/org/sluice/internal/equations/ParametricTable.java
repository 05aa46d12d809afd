package org.sluice.internal.equations;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;

/**
 * A {@link TermTable} that keeps the formulas of its coefficients, so that parameters are bound
 * late. Printing and enclosing read its {@link #entries}; a sweep binds it at each point.
 */
public final class ParametricTable {
  /** Probabilities that sum to within this of 1 sum to 1. */
  private static final double ROUNDING = 1e-12;

  /** A factor beyond this is left to a fresh compilation, which checks the limits. */
  private static final double HUGE = 1e15;

  /**
   * One branch's part in a slot's rate: its coefficient times some of the table's values.
   *
   * @param factors the indices of those values
   * @param formulas whose product is the coefficient
   */
  public record Entry(int slot, int[] factors, double coefficient, List<Expression> formulas) {}

  final List<Entry> entries = new ArrayList<>();

  /** The formulas of every branch, by identity, so that each stands for its place in the file. */
  final Set<Expression> formulas = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The sum of each choice's probabilities, which must stay 1. */
  final List<Expression> sums = new ArrayList<>();

  /** Whether the formulas say all: no rare branch was dropped, and no loop summed in numbers. */
  boolean complete = true;

  private final TermTable table;

  public ParametricTable(Compiled compiled) {
    table = new TermTable(compiled.process(), compiled.fluidReading(), this, null);
  }

  /** Every way through every event of the random network, with the formulas of its rate. */
  public static List<Branch> branches(Compiled compiled) {
    List<Branch> branches = new ArrayList<>();
    Branches.forEach(
        compiled.process(),
        Reading.RANDOM,
        branches::add,
        null,
        new ParametricTable(compiled),
        null);
    return branches;
  }

  /** The table at the model's own parameters. */
  public TermTable table() {
    return table;
  }

  public List<Entry> entries() {
    return entries;
  }

  /**
   * The table as a function of these parameters; empty if one of them sets more than coefficients,
   * such as a count, a capacity or a schedule.
   *
   * @param written every formula of the model that names a parameter
   * @param derived the definitions of the parameters that depend on others
   */
  public Optional<Family> varying(
      List<String> names, List<Expression> written, Map<String, Expression> derived) {
    Set<Expression> definitions = Collections.newSetFromMap(new IdentityHashMap<>());
    definitions.addAll(derived.values());
    Family family = new Family(names, derived);
    boolean late =
        complete
            && table.hops().isEmpty()
            && written.stream()
                .filter(formula -> !definitions.contains(formula))
                .map(formula -> Map.entry(formula, family.open(formula).names()))
                .allMatch(
                    place ->
                        Collections.disjoint(place.getValue(), names)
                            || (formulas.contains(place.getKey())
                                && names.containsAll(place.getValue())));
    return late ? Optional.of(family.compile()) : Optional.empty();
  }

  /** The tables of one shape, one for each set of values of some parameters. */
  public final class Family {
    /** A coefficient that varies: a scale times some of the varying formulas. */
    private record Product(int place, double scale, int[] factors) {}

    private final List<String> names;
    private final Map<String, Expression> derived;
    private final Map<Expression, Integer> numbered = new LinkedHashMap<>();
    private final List<Product> products = new ArrayList<>();
    private final double[] fixed = new double[table.coefficientCount()];
    private List<Expression> varying = List.of();
    private List<Expression> varyingSums = List.of();

    private Family(List<String> names, Map<String, Expression> derived) {
      this.names = names;
      this.derived = derived;
    }

    /** The formula with every parameter filled in but those that vary. */
    private Expression open(Expression formula) {
      return Algebra.substitute(
          formula,
          name -> {
            Expression definition = derived.get(name.name());
            Double value = table.model().parameters().get(name.name());
            if (names.contains(name.name())
                || (value == null && !name.name().equalsIgnoreCase("pi"))) {
              return name;
            }
            return definition != null
                ? open(definition)
                : Algebra.of(value == null ? Math.PI : value);
          });
    }

    private boolean varies(Expression open) {
      return !Collections.disjoint(open.names(), names);
    }

    private Family compile() {
      double[] own =
          names.stream()
              .mapToDouble(name -> requireNonNull(table.model().parameters().get(name)))
              .toArray();
      IdentityHashMap<Expression, Integer> numbers = new IdentityHashMap<>();
      for (Expression formula : formulas) {
        Expression open = open(formula);
        numbers.put(
            formula, varies(open) ? numbered.computeIfAbsent(open, key -> numbered.size()) : -1);
      }
      varying = List.copyOf(numbered.keySet());
      varyingSums = sums.stream().map(this::open).filter(this::varies).distinct().toList();
      int[] places = table.places(entries);
      for (int k = 0; k < places.length; k++) {
        Entry entry = entries.get(k);
        int[] factors =
            entry.formulas.stream()
                .mapToInt(formula -> requireNonNull(numbers.get(formula)))
                .filter(f -> f >= 0)
                .toArray();
        double scale = entry.coefficient;
        for (int factor : factors) {
          scale /= value(varying.get(factor), own);
        }
        if (factors.length == 0) {
          fixed[places[k]] += scale;
        } else {
          products.add(new Product(places[k], scale, factors));
        }
      }
      return this;
    }

    private double value(Expression formula, double[] values) {
      return formula
          .bind(name -> new Expression.Literal(values[names.indexOf(name.name())]))
          .at(0, 0);
    }

    /**
     * The table at these values, or null where it would have another shape or the model could be
     * invalid: a rate or a probability is no longer above 0, or probabilities no longer sum to 1.
     * Its model keeps the old numbers, until {@link Compiled} gives it the new one.
     */
    public @Nullable TermTable bind(double... values) {
      double[] factors = new double[varying.size()];
      for (int f = 0; f < factors.length; f++) {
        factors[f] = value(varying.get(f), values);
        if (!(factors[f] > 1 / HUGE && factors[f] < HUGE)) {
          return null;
        }
      }
      for (Expression sum : varyingSums) {
        if (!(Math.abs(value(sum, values) - 1) <= ROUNDING)) {
          return null;
        }
      }
      double[] coefficients = fixed.clone();
      for (Product product : products) {
        double coefficient = product.scale;
        for (int factor : product.factors) {
          coefficient *= factors[factor];
        }
        coefficients[product.place] += coefficient;
      }
      return table.with(coefficients);
    }
  }
}
