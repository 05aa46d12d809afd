package org.sluice.internal.longrun;

import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.model.Variable;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Removal;

/** Quick fluid runs that other questions are answered from. */
public final class Probe {
  private Probe() {}

  /** A run of every queue, with no flows. */
  public static Problem problem(Compiled compiled, double[] times, double tolerance) {
    return Problem.bare(
        compiled, times, Settings.rough(new Tolerance(tolerance, tolerance / 1000)));
  }

  public static Problem withFlows(Problem problem) {
    return problem.with(problem.settings().lean(true));
  }

  public static boolean possible(Compiled compiled) {
    return new FluidSolver().refusal(compiled).isEmpty();
  }

  public static Trajectory fluid(Problem problem) {
    return new FluidSolver().solve(problem);
  }

  /** The longest time that one event or one deadline typically takes. */
  static double timeScale(Compiled compiled) {
    double span = Math.max(Horizon.lastChange(compiled), Double.MIN_NORMAL);
    double scale = 0;
    for (Event event : compiled.process().events()) {
      // A queue's own arrivals and its abandonment may be rare without making the network slow.
      boolean paces =
          event.removal().pick() != Removal.Pick.WAITING
              && !ownArrivals(compiled, event)
              && event.timing() != Event.Timing.IMMEDIATE;
      double rate = Timeline.greatest(event.rate(), span);
      scale = Math.max(scale, paces && rate > 0 ? 1 / rate : 0);
    }
    for (Queue queue : compiled.model().queues()) {
      scale = Math.max(scale, queue.hasDeadline() ? queue.deadline() : 0);
    }
    for (Client client : compiled.model().clients()) {
      scale = Math.max(scale, client.round());
    }
    for (Variable variable : compiled.model().variables()) {
      scale = Math.max(scale, variable.sampled() ? variable.every() + variable.delay() : 0);
    }
    return scale > 0 ? scale : 1;
  }

  private static boolean ownArrivals(Compiled compiled, Event event) {
    return event.action() instanceof Action.Send
        || (event.external()
            && event.action() instanceof Action.Offer offer
            && offer.queue() < compiled.model().size()
            && event.rate().equals(compiled.model().queue(offer.queue()).arrivals()));
  }
}
