package org.sluice.internal.structure;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.methods.fluid.VectorField;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Variable;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.Doubles;

/**
 * The Jacobian at one state, and its eigenvalues.
 *
 * @param state the lengths from the floors, and then the variables
 * @param atRest whether that is the equilibrium, and not a state that was asked for
 */
public record Linearisation(
    Model model, double[] state, SparseMatrix matrix, Spectrum spectrum, boolean atRest) {
  /** A saturated queue has no finite length. */
  private static final double ENDLESS = 1e12;

  /**
   * Counters, saturated queues and variables that are held at a bound have no say in the
   * eigenvalues.
   */
  static Linearisation of(Compiled frozen, double[] state, boolean atRest) {
    VectorField field = new VectorField(frozen);
    Model model = frozen.model();
    SparseMatrix matrix = field.jacobian(state);
    boolean[] kept = new boolean[state.length];
    for (int node = 0; node < kept.length; node++) {
      Variable variable = node < model.size() ? null : model.variables().get(node - model.size());
      kept[node] =
          field.rests(node)
              && (variable == null
                  ? state[node] < ENDLESS
                  : !atRest || (state[node] > variable.least() && state[node] < variable.most()));
    }
    return new Linearisation(model, state, matrix, Spectrum.of(matrix, node -> kept[node]), atRest);
  }

  /** At these values, as users see them. The rest are those of the equilibrium, if there is one. */
  public static Linearisation at(
      Compiled frozen, Map<String, Double> values, @Nullable Linearisation rest) {
    Model model = frozen.model();
    require(
        frozen,
        DynamicsFault.Study.JACOBIAN,
        frozen.loops() ? Problem.MAX_DETAILED : Integer.MAX_VALUE);
    List<String> names = model.names(IntStream.range(0, model.nodes()).toArray());
    double[] state = rest == null ? Doubles.filled(names.size(), Double.NaN) : rest.state.clone();
    values.forEach(
        (name, value) -> {
          int node = node(names, name);
          Variable variable =
              node < model.size() ? null : model.variables().get(node - model.size());
          state[node] = variable == null ? value - model.queue(node).floor() : value;
          if (!Double.isFinite(value)
              || (variable == null
                  ? state[node] < 0 || state[node] > model.queue(node).capacity()
                  : variable.clamp(value) != value)) {
            throw new Failure(new DynamicsFault.OutsideRange(name, value));
          }
        });
    if (DoubleStream.of(state).anyMatch(Double::isNaN)) {
      throw new Failure(DynamicsFault.Request.NO_EQUILIBRIUM);
    }
    return of(frozen, state, /* atRest= */ false);
  }

  public static int node(List<String> names, String name) {
    if (!names.contains(name)) {
      throw new Failure(new Fault.UnknownName(Fault.UnknownName.Kind.QUEUE, name, names));
    }
    return names.indexOf(name);
  }

  /** Refuses a model whose fluid is no {@link VectorField}, or is too large. */
  public static void require(Compiled compiled, DynamicsFault.Study study, int most) {
    VectorField.SUPPORT
        .refusal(compiled.features())
        .or(() -> new FluidSolver().refusal(compiled))
        .ifPresent(
            use -> {
              throw new Failure(new DynamicsFault.Unsupported(study, use));
            });
    compiled.model().variables().stream()
        .filter(Variable::sampled)
        .forEach(
            variable -> {
              throw new Failure(new DynamicsFault.Sampled(study, variable.name()));
            });
    if (compiled.model().nodes() > most) {
      throw new Failure(new DynamicsFault.TooLarge(study, compiled.model().nodes(), most));
    }
  }

  /** As users see it; NaN for a saturated queue. */
  public double shown(int node) {
    return state[node] >= ENDLESS
        ? Double.NaN
        : state[node] + (node < model.size() ? model.queue(node).floor() : 0);
  }
}
