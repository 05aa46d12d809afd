package org.sluice.internal.methods.fluid;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Closures;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Variable;
import org.sluice.internal.numerics.Differences;
import org.sluice.internal.numerics.OdeSystem;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.numerics.linear.ShiftedSolver;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.process.Support;
import org.sluice.internal.util.ParallelLoop;

/**
 * The fluid of a network whose rates stay, where that is an ordinary differential equation in its
 * queues and variables.
 */
public final class VectorField implements OdeSystem {
  /** With no delay, no switch and no blocking. Sampled variables are delays too. */
  public static final Support SUPPORT =
      Closures.SUPPORT
          .but(Feature.DEADLINE, Feature.OBSERVING_DISPATCH, Feature.DETERMINISTIC_FLUID)
          .and(
              Feature.STATE_RATES, Feature.STATE_SERVERS, Feature.STATE_ROUTING, Feature.VARIABLES);

  private final Compiled frozen;
  private final FluidSystem system;

  public VectorField(Compiled frozen) {
    this.frozen = frozen;
    Problem problem = Problem.bare(frozen, new double[] {0, 1}, Settings.rough(Tolerance.DEFAULT));
    system = new FluidSystem(problem, ParallelLoop.ALONE);
    system.begin(0, frozen.model().initial());
  }

  public static boolean takes(Compiled compiled) {
    return SUPPORT.refusal(compiled.features()).isEmpty()
        && compiled.model().variables().stream().noneMatch(Variable::sampled)
        && (!compiled.loops() || compiled.model().nodes() <= Problem.MAX_DETAILED);
  }

  public Model model() {
    return frozen.model();
  }

  /**
   * Whether a node can have an equilibrium of its own: it is no counter, and no variable that only
   * sums something up.
   */
  public boolean rests(int node) {
    int v = node - model().size();
    return v < 0
        ? !frozen.counts(node)
        : model().reads(v)
            || model().variables().get(v).rule().gauges().stream()
                .anyMatch(gauge -> !gauge.ofQueue() && gauge.index() == v);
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
    system.derivative(0, state, out);
  }

  @Override
  public boolean autonomous() {
    return true;
  }

  @Override
  public @Nullable ShiftedSolver linearize(double time, double[] state) {
    return system.linearize(0, state);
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

  /** In a matrix that the next call may overwrite. Rules are differenced. */
  public SparseMatrix jacobian(double[] state) {
    return frozen.loops()
        ? Differences.central(
            this, 0, state, edges(Double.NEGATIVE_INFINITY), edges(Double.POSITIVE_INFINITY))
        : system.jacobian.at(state);
  }

  private double[] edges(double towards) {
    return IntStream.range(0, model().nodes()).mapToDouble(node -> inside(node, towards)).toArray();
  }
}
