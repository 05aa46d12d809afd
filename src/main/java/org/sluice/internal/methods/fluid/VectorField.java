package org.sluice.internal.methods.fluid;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Closures;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.FluidGauges;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Variable;
import org.sluice.internal.numerics.Differences;
import org.sluice.internal.numerics.OdeSystem;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.process.Support;
import org.sluice.internal.util.ParallelLoop;

/**
 * The fluid of a network whose rates stay, as the rates of change of its queues and variables.
 *
 * <p>A lagged reading is as the present one unless it is given, and a sampled variable moves to its
 * next value in the time between two samples. So the equilibria are those of the delay equations.
 * With such delays a rounding counts by its mean slope, since no delayed loop can rest on a step.
 */
public final class VectorField implements OdeSystem {
  /** With no switch, no client and no blocking. */
  public static final Support SUPPORT =
      Closures.SUPPORT
          .but(Feature.DEADLINE, Feature.OBSERVING_DISPATCH, Feature.DETERMINISTIC_FLUID)
          .and(
              Feature.STATE_RATES,
              Feature.STATE_SERVERS,
              Feature.STATE_ROUTING,
              Feature.VARIABLES,
              Feature.LAG);

  /** These give a field too, with each switch as it is at the start, nobody late and no retries. */
  public static final Support FOR_A_MOMENT =
      new FluidSolver()
          .support()
          .but(Feature.ORDER, Feature.WEIGHTS, Feature.LIMIT, Feature.BLOCK, Feature.FORK);

  private final Compiled frozen;
  private final FluidSystem system;
  private final List<Gauge> lagged;
  private final boolean sampled;

  /** The system's own state, which has an entry for each deadline before the variables. */
  private final double[] whole;

  public VectorField(Compiled frozen) {
    this.frozen = frozen;
    lagged = frozen.uses(Feature.LAG) ? frozen.model().lagged() : List.of();
    sampled = frozen.model().variables().stream().anyMatch(Variable::sampled);
    Compiled smooth = delayed() && jumps() ? new Compiled(frozen.model().unrounded()) : frozen;
    Problem problem = Problem.bare(smooth, new double[] {0, 1}, Settings.rough(Tolerance.DEFAULT));
    system = new FluidSystem(problem, ParallelLoop.ALONE);
    whole = system.begin(0, frozen.model().initial());
    system.hold(whole);
  }

  public static boolean takes(Compiled compiled) {
    return SUPPORT.refusal(compiled.features()).isEmpty()
        && new FluidSolver().refusal(compiled).isEmpty()
        && (!compiled.loops() || compiled.model().nodes() <= Problem.MAX_DETAILED);
  }

  /** Whether it has a lag or a sampled variable. */
  public boolean delayed() {
    return sampled || !lagged.isEmpty();
  }

  public boolean sampled() {
    return sampled;
  }

  /** Whether any rule has a rounding or a comparison. */
  public boolean jumps() {
    return model().rules().stream().anyMatch(rule -> rule.expression().discrete());
  }

  public List<Gauge> lagged() {
    return lagged;
  }

  /** The values that the {@link #lagged} readings have in this state, with no lag. */
  public double[] readings(double[] state) {
    FluidGauges gauges = requireNonNull(system.gauges);
    gauges.load(0, Piece.BEFORE, state);
    return lagged.stream().mapToDouble(gauges::read).toArray();
  }

  /** The rates of change when the {@link #lagged} readings have these values. */
  public void derivative(double[] state, double[] past, double[] out) {
    FluidGauges gauges = requireNonNull(system.gauges);
    gauges.past = (gauge, time) -> past[lagged.indexOf(gauge)];
    try {
      derivative(0, state, out);
    } finally {
      gauges.past = null;
    }
  }

  public Model model() {
    return frozen.model();
  }

  /**
   * Whether a node can have an equilibrium of its own: it is no counter, and no variable that only
   * sums something up.
   */
  public static boolean rests(Compiled compiled, int node) {
    Model model = compiled.model();
    int v = node - model.size();
    return v < 0
        ? !compiled.counts(node)
        : model.reads(v)
            || model.variables().get(v).rule().gauges().stream()
                .anyMatch(gauge -> !gauge.ofQueue() && gauge.index() == v);
  }

  public boolean rests(int node) {
    return rests(frozen, node);
  }

  /** The lengths, counted from the floors, and then the variables. */
  public double[] initial() {
    return DoubleStream.concat(
            DoubleStream.of(model().initial()),
            model().variables().stream().mapToDouble(variable -> variable.initial().value()))
        .toArray();
  }

  @Override
  public void derivative(double time, double[] state, double[] out) {
    int queues = model().size();
    int variables = model().variables().size();
    if (whole.length == state.length) {
      system.derivative(0, state, out);
    } else {
      double[] rates = new double[whole.length];
      System.arraycopy(state, 0, whole, 0, queues);
      System.arraycopy(state, queues, whole, whole.length - variables, variables);
      system.derivative(0, whole, rates);
      Arrays.setAll(out, i -> rates[i < queues ? i : whole.length - state.length + i]);
    }
    for (int v = 0; sampled && v < variables; v++) {
      Variable variable = system.problem.model().variables().get(v);
      if (variable.sampled()) {
        double next = variable.clamp(requireNonNull(system.gauges).evaluate(variable.rule()));
        out[queues + v] = (next - state[queues + v]) / variable.every();
      }
    }
  }

  @Override
  public boolean autonomous() {
    return true;
  }

  @Override
  public @Nullable ShiftedSolver linearize(double time, double[] state) {
    return delayed() ? new ShiftedSolver(jacobian(state), null) : system.linearize(0, state);
  }

  /** The probability that each queue is busy in this state, with the rates that its rules give. */
  public double[] busy(double[] state) {
    derivative(0, state, new double[state.length]);
    return IntStream.range(0, model().size()).mapToDouble(system.drift::busy).toArray();
  }

  /** The least value of a queue's length or a variable. */
  public double least(int node) {
    return node < model().size() ? 0 : model().variables().get(node - model().size()).least();
  }

  public double most(int node) {
    return node < model().size()
        ? model().queue(node).capacity()
        : model().variables().get(node - model().size()).most();
  }

  /** The nearest value that a node can have. A variable is kept off its bounds, which hold it. */
  public double inside(int node, double value) {
    return node < model().size()
        ? Math.max(0, Math.min(most(node), value))
        : Math.max(Math.nextUp(least(node)), Math.min(Math.nextDown(most(node)), value));
  }

  /** The Jacobian by the present state alone, with the lagged readings held at these values. */
  public SparseMatrix jacobian(double[] state, double[] past) {
    OdeSystem held =
        new OdeSystem() {
          @Override
          public void derivative(double time, double[] at, double[] out) {
            VectorField.this.derivative(at, past, out);
          }

          @Override
          public boolean autonomous() {
            return true;
          }
        };
    return Differences.central(
        held, 0, state, edges(Double.NEGATIVE_INFINITY), edges(Double.POSITIVE_INFINITY));
  }

  /** In a matrix that the next call may overwrite. Rules are differenced. */
  public SparseMatrix jacobian(double[] state) {
    return frozen.loops() || FluidSolver.switched(frozen)
        ? Differences.central(
            this, 0, state, edges(Double.NEGATIVE_INFINITY), edges(Double.POSITIVE_INFINITY))
        : system.jacobian.at(state);
  }

  private double[] edges(double towards) {
    return IntStream.range(0, model().nodes()).mapToDouble(node -> inside(node, towards)).toArray();
  }
}
