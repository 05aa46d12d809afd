package org.sluice.internal.longrun;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.ode.Tolerance;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Removal;
import org.sluice.internal.util.Doubles;

/** Quick fluid runs that other questions are answered from. */
public final class Probe {
  private Probe() {}

  public static double[] grid(double until, int points) {
    double[] times = new double[points];
    Arrays.setAll(times, k -> k == points - 1 ? until : until * k / (points - 1));
    return times;
  }

  public static Trajectory fluid(
      Compiled compiled,
      double[] times,
      double[] targets,
      Problem.@Nullable Start start,
      double tolerance,
      boolean details) {
    Settings settings = Settings.rough(new Tolerance(tolerance, tolerance / 1000)).lean(details);
    return new FluidSolver()
        .solve(
            new Problem(
                compiled,
                times,
                IntStream.range(0, targets.length).toArray(),
                settings,
                targets,
                null,
                start,
                () -> {
                  throw new IllegalStateException("the fluid method needs no forecast");
                }));
  }

  public static double[] noTargets(Compiled compiled) {
    return Doubles.filled(compiled.model().size(), Double.NaN);
  }

  static long steps(Trajectory trajectory) {
    return (Long) requireNonNull(trajectory.facts().get("steps"));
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
    return scale > 0 ? scale : 1;
  }

  private static boolean ownArrivals(Compiled compiled, Event event) {
    return event.external()
        && event.action() instanceof Action.Offer offer
        && event.rate().equals(compiled.model().queue(offer.queue()).arrivals());
  }
}
