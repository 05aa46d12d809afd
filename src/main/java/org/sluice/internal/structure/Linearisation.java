package org.sluice.internal.structure;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.fluid.VectorField;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Variable;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.util.Ints;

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

  /** A variable that is this near a bound, as a fraction of its size, is held there. */
  private static final double HELD = 1e-7;

  public static Linearisation of(VectorField field, double[] state, boolean atRest) {
    int[] kept = kept(field, state, atRest);
    SparseMatrix matrix = field.jacobian(state);
    int[] places = Ints.places(kept, state.length);
    Spectrum spectrum =
        !field.delayed() || kept.length == 0
            ? Spectrum.of(matrix, node -> places[node] >= 0)
            : kept.length > DelayedJacobian.MAX_SIZE
                ? Spectrum.NONE
                : DelayedJacobian.of(field, state, kept).spectrum();
    return new Linearisation(field.model(), state, matrix, spectrum, atRest);
  }

  /**
   * Counters, saturated queues and variables that are held at a bound have no say in the
   * eigenvalues.
   */
  private static int[] kept(VectorField field, double[] state, boolean atRest) {
    return IntStream.range(0, state.length)
        .filter(field::rests)
        .filter(
            node -> {
              double room =
                  Math.min(state[node] - field.least(node), field.most(node) - state[node]);
              return node < field.model().size()
                  ? state[node] < ENDLESS
                  : !atRest || room > HELD * (1 + Math.abs(state[node]));
            })
        .toArray();
  }

  /** Empty unless this is an equilibrium of delay equations whose roots are known. */
  public Optional<StabilityMargins> margins(Compiled frozen) {
    if (!atRest || !spectrum.resolved() || spectrum.kind() == Spectrum.Kind.OF_A_JACOBIAN) {
      return Optional.empty();
    }
    VectorField field = new VectorField(frozen);
    return Optional.of(
        StabilityMargins.of(DelayedJacobian.of(field, state, kept(field, state, true))));
  }

  /** At these values, as users see them. The rest are those of {@code rest}, or NaN. */
  public static Linearisation at(Compiled frozen, Map<String, Double> values, double[] rest) {
    Model model = frozen.model();
    List<String> names = model.names(IntStream.range(0, model.nodes()).toArray());
    double[] state = rest.clone();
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
    Compiled there =
        VectorField.takes(frozen) ? frozen : new Compiled(model.startingAt(i -> state[i]));
    return of(new VectorField(there), state, /* atRest= */ false);
  }

  public static int node(List<String> names, String name) {
    if (!names.contains(name)) {
      throw new Failure(new Fault.UnknownName(Fault.UnknownName.Kind.QUEUE, name, names));
    }
    return names.indexOf(name);
  }

  /** As users see it; NaN for a saturated queue. */
  public double shown(int node) {
    return state[node] >= ENDLESS
        ? Double.NaN
        : state[node] + (node < model.size() ? model.queue(node).floor() : 0);
  }
}
