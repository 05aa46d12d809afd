package org.sluice.internal.methods;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.sluice.internal.methods.FluidComponent.Hysteresis;
import org.sluice.internal.numerics.EventLocator;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.OdeSystem;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.util.Doubles;

/**
 * Integrates a system with {@link FluidComponent components} from one located switch or action to
 * the next. The equations are smooth in between. Each switch has a little hysteresis, so that none
 * chatters.
 */
public final class MethodOfSteps {
  /** A mode that lasts less than this fraction of the time so far has made no progress. */
  private static final double STALLED = 1e-11;

  private static final int MAX_STALLS = 10_000;

  /** In customers, and as a fraction of the longest queue. */
  private static final double HYSTERESIS = 1e-9;

  private static final double RELATIVE_HYSTERESIS = 1e-11;

  private final OdeSystem system;
  private final List<FluidComponent> components;
  private final int queues;
  private Hysteresis hysteresis = new Hysteresis(0, 0);
  private double steepest;
  private double reached;

  /** The system's state begins with the means of this many queues. */
  public MethodOfSteps(OdeSystem system, List<FluidComponent> components, int queues) {
    this.system = system;
    this.components = components;
    this.queues = queues;
  }

  /** Allows for implicit steps from this state, which keep a tie only to their tolerance. */
  public void loosen(Tolerance tolerance, double[] state) {
    hysteresis = new Hysteresis(hysteresis.width(), tolerance.at(longest(state)));
  }

  private double longest(double[] state) {
    return Arrays.stream(state, 0, queues).max().orElseThrow();
  }

  /** Integrates over one piece, telling the listener of each step. */
  public void advance(
      Integrator integrator,
      Piece piece,
      double from,
      double to,
      double[] state,
      Consumer<Step> listener) {
    reached = from;
    components.forEach(component -> component.enter(from, piece, state));
    for (int stalls = 0; reached < to; ) {
      double start = reached;
      components.forEach(component -> component.resume(start, state));
      if (switches()) {
        double rounding =
            RELATIVE_HYSTERESIS * Math.max(1, longest(state)) + 16 * Math.ulp(start) * steepest;
        hysteresis = new Hysteresis(HYSTERESIS + rounding, hysteresis.leeway());
        components.forEach(component -> component.classify(start, state, hysteresis));
      }
      double stop = components.stream().mapToDouble(FluidComponent::reach).reduce(to, Math::min);
      if (integrator.advance(system, start, stop, state, own -> watch(own, to, state, listener))) {
        reached = stop;
      }
      stalls = reached - start < STALLED * Math.abs(reached) ? stalls + 1 : 0;
      if (stalls > MAX_STALLS) {
        throw new Failure(new MethodFault.EndlessSwitching(reached));
      }
    }
  }

  private boolean switches() {
    return !components.isEmpty() && components.stream().anyMatch(FluidComponent::switches);
  }

  /** Passes on the step as far as the equations hold, and says whether they held throughout. */
  private boolean watch(Step whole, double end, double[] state, Consumer<Step> listener) {
    double change = switches() ? firstSwitch(whole) : Double.NaN;
    Step smooth = Double.isNaN(change) ? whole : whole.cut(change);
    double action = components.isEmpty() ? Double.NaN : firstAction(smooth, end);
    Step step = action < smooth.to() ? smooth.cut(action) : smooth;
    reached = step.to();
    for (FluidComponent component : components) {
      component.accept(step);
    }
    listener.accept(step);
    if (Double.isNaN(change) && Double.isNaN(action)) {
      return true;
    }
    System.arraycopy(step.end(), 0, state, 0, state.length);
    return false;
  }

  private double firstSwitch(Step step) {
    steepest = 0;
    for (int i = 0; i < step.start().length; i++) {
      steepest =
          Math.max(
              steepest,
              Math.max(Math.abs(step.startDerivative()[i]), Math.abs(step.endDerivative()[i])));
    }
    Doubles probes = new Doubles();
    components.forEach(component -> component.propose(step, probes));
    return EventLocator.first(
        step,
        probes.toArray(),
        (time, state) -> {
          double margin = 0;
          for (FluidComponent component : components) {
            margin = Math.min(margin, component.margin(time, state, hysteresis));
          }
          return margin;
        });
  }

  /** The first action in a step, and before the piece's end, that changes the equations; or NaN. */
  private double firstAction(Step step, double end) {
    double last = Math.min(step.to(), end - 64 * Math.ulp(end));
    while (true) {
      FluidComponent first = components.get(0);
      for (FluidComponent component : components) {
        component.skip(step, first.equals(component) ? last : Math.min(last, first.nextAction()));
        first = component.nextAction() < first.nextAction() ? component : first;
      }
      double time = first.nextAction();
      if (time > last) {
        return Double.NaN;
      }
      double[] loaded = new double[step.start().length];
      step.values(time, loaded);
      if (first.act(time, loaded)) {
        return time;
      }
    }
  }
}
