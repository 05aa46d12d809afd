package org.sluice.internal.equations;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.process.Support;

/**
 * The rates and probabilities that some parameters set, with their derivatives. Each becomes an
 * input of the equations, like a schedule, so that a method's Jacobian can have a column for it.
 */
public final class Controls {
  /** Without these, the equations are smooth in their inputs and have no other state. */
  private static final Support SUPPORT =
      Branches.UNGATED.but(Feature.DETERMINISTIC_FLUID, Feature.FADING_SPEED);

  private static final double STEP = 1e-6;

  /** A coefficient as an input. */
  private record Control(Expression written, double value) implements Schedule {
    @Override
    public double at(double time, double within) {
      return value;
    }

    @Override
    public double[] edges(double until) {
      return new double[0];
    }

    @Override
    public double span() {
      return 0;
    }

    @Override
    public boolean ends() {
      return true;
    }

    @Override
    public Optional<Expression> formula() {
      return Optional.of(written);
    }
  }

  /** How one input moves with one parameter, from the input a little above and below. */
  public record Slope(int parameter, Expression above, Expression below, double span) {
    public double at(double time, double within) {
      return (above.onPiece(time, within) - below.onPiece(time, within)) / span;
    }
  }

  private final Model model;
  private final List<String> names;
  private final Map<String, Expression> derived;
  private final boolean[] covered;

  /**
   * @param written every formula of the model that names a parameter
   * @param derived the definitions of the parameters that depend on others
   */
  public Controls(
      Compiled compiled,
      List<String> names,
      List<Expression> written,
      Map<String, Expression> derived) {
    model = compiled.model();
    this.names = names;
    this.derived = derived;
    covered = new boolean[names.size()];
    if (model.startsSteady() || SUPPORT.refusal(compiled.features()).isPresent()) {
      return;
    }
    ParametricTable table = new ParametricTable(compiled);
    Set<Expression> inputs = Collections.newSetFromMap(new IdentityHashMap<>());
    inputs.addAll(table.formulas);
    inputs.addAll(derived.values());
    IntStream.of(table.table().schedules())
        .mapToObj(index -> ((Term.Timed) table.table().term(index)).schedule().formula())
        .flatMap(Optional::stream)
        .forEach(inputs::add);
    // With abandonment, the two rates also shape the queue's distribution.
    model.queues().stream()
        .filter(queue -> queue.abandon() > 0)
        .flatMap(queue -> Stream.of(queue.service(), queue.abandonment()))
        .flatMap(rate -> rate.formula().stream())
        .forEach(inputs::remove);
    Arrays.fill(covered, table.complete);
    for (Expression formula : written) {
      leaveOut(inputs.contains(formula) ? switching(open(formula)) : open(formula));
    }
    for (Expression sum : table.sums) {
      slopes(sum).stream()
          .filter(own -> Math.abs(own.at(0, 0)) > STEP)
          .forEach(own -> covered[own.parameter] = false);
    }
  }

  private void leaveOut(Expression formula) {
    formula.names().stream()
        .mapToInt(names::indexOf)
        .filter(p -> p >= 0)
        .forEach(p -> covered[p] = false);
  }

  /** The sum of the parts that decide where a formula jumps. */
  private static Expression switching(Expression formula) {
    if (!(formula instanceof Expression.Call call)) {
      return Algebra.ZERO;
    }
    return call.operation().jumps() || call.operation().discrete()
        ? call
        : Algebra.plus(switching(call.left()), switching(call.right()));
  }

  /** Whether a parameter acts on the equations through these inputs alone. */
  public boolean covers(int parameter) {
    return covered[parameter];
  }

  public int parameters() {
    return names.size();
  }

  /** The size of a parameter, or 1. */
  public double scale(int parameter) {
    double value = Math.abs(requireNonNull(model.parameters().get(names.get(parameter))));
    return value > 0 ? value : 1;
  }

  /** The formula with each derived parameter written out, unless it is one of those that vary. */
  private Expression open(Expression formula) {
    return Algebra.substitute(
        formula,
        name -> {
          Expression definition = derived.get(name.name());
          return definition == null || names.contains(name.name()) ? name : open(definition);
        });
  }

  private Expression bound(Expression open, String moved, double by) {
    return open.bind(
        name -> {
          Double value = model.parameters().get(name.name());
          return value != null
              ? Algebra.of(value + (name.name().equals(moved) ? by : 0))
              : name.name().equals("t") ? name : Algebra.of(Math.PI);
        });
  }

  private List<Slope> slopes(Expression formula) {
    Expression open = open(formula);
    List<Slope> slopes = new ArrayList<>();
    for (String name : new LinkedHashSet<>(open.names())) {
      int p = names.indexOf(name);
      if (p >= 0 && covered[p]) {
        double step = STEP * scale(p);
        slopes.add(new Slope(p, bound(open, name, step), bound(open, name, -step), 2 * step));
      }
    }
    return slopes;
  }

  /** Empty if none of the parameters moves this input. */
  public List<Slope> slopes(Schedule input) {
    return input.formula().map(this::slopes).orElse(List.of());
  }

  /** The same branch with each coefficient that a parameter moves as an input. */
  Branch opened(Branch branch) {
    Branch opened = branch;
    for (Expression formula : requireNonNull(branch.written())) {
      Expression open = open(formula);
      if (!Collections.disjoint(open.names(), names)) {
        double value = bound(open, "", 0).at(0, 0);
        opened =
            new Branch(
                    opened.rate() / value, opened.inputs(), opened.queues(), opened.kernels(), null)
                .input(new Term.Timed(new Control(formula, value)));
      }
    }
    return opened;
  }
}
