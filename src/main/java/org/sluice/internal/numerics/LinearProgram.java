package org.sluice.internal.numerics;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Optional;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.integer.IntegerStrategy;
import org.ojalgo.type.context.NumberContext;

/**
 * A linear objective to be minimised under linear constraints, perhaps in whole numbers, by ojAlgo.
 */
public final class LinearProgram {
  /** After this long, the best solution in whole numbers so far is taken. */
  private static final int MILLISECONDS = 20_000;

  static {
    // Else it describes the machine on standard output.
    System.setProperty("shut.up.ojAlgo", "true");
  }

  private final ExpressionsBasedModel model = new ExpressionsBasedModel();

  /** The values of the variables, and whether they are proved to be the best. */
  public record Solution(double[] values, boolean optimal) {}

  /** Adds a variable, and returns its number. A limit may be infinite. */
  public int variable(double low, double high, double cost, boolean whole) {
    model
        .addVariable()
        .lower(Double.isFinite(low) ? BigDecimal.valueOf(low) : null)
        .upper(Double.isFinite(high) ? BigDecimal.valueOf(high) : null)
        .weight(cost)
        .integer(whole);
    return model.countVariables() - 1;
  }

  /** Keeps a sum between two limits. The weights are by the numbers of the variables. */
  public void require(Map<Integer, Double> weights, double low, double high) {
    org.ojalgo.optimisation.Expression sum =
        model
            .addExpression()
            .lower(Double.isFinite(low) ? BigDecimal.valueOf(low) : null)
            .upper(Double.isFinite(high) ? BigDecimal.valueOf(high) : null);
    weights.forEach((variable, weight) -> sum.set(model.getVariable(variable), weight));
  }

  /**
   * Empty if nothing is feasible. The search for whole numbers stops within so many digits of the
   * best.
   */
  public Optional<Solution> minimise(int digits) {
    // One thread gives the same one of several equal solutions each time.
    model.options.integer(
        IntegerStrategy.DEFAULT
            .withParallelism(() -> 1)
            .withGapTolerance(NumberContext.of(digits, digits)));
    model.options.time_suffice = MILLISECONDS;
    Optimisation.Result result = model.minimise();
    return result.getState().isFeasible()
        ? Optional.of(new Solution(result.toRawCopy1D(), result.getState().isOptimal()))
        : Optional.empty();
  }
}
