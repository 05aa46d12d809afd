package org.sluice.internal.longrun;

import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.methods.fluid.FluidSolver;
import org.sluice.internal.methods.simulation.Ensemble;
import org.sluice.internal.methods.simulation.SimulationSolver;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Reach;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.model.Variable;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Removal;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Work;

/** The runs from which questions about the long run are answered, and the scales that size them. */
public final class Probe {
  private static final int MAX_SIMULATED_QUEUES = 200;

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

  /** Whether a few long replications can stand for the network. An adder needs many at once. */
  static boolean simulable(Compiled compiled) {
    return compiled.model().size() <= MAX_SIMULATED_QUEUES
        && !compiled.uses(Feature.ADDER)
        && new SimulationSolver().refusal(compiled).isEmpty();
  }

  /** It overruns if the first replication takes more than {@code seconds} of work. */
  static Tail simulate(
      Compiled compiled, double[] times, Tail.Windows windows, int replications, double seconds) {
    Problem problem = withFlows(problem(compiled, times, 1));
    Ensemble runs = new Ensemble(problem, replications);
    runs.pilot(seconds);
    runs.extendTo(replications);
    Work.spend(2e9 * runs.work());
    return new Tail(compiled, problem, runs.summarise(), windows);
  }

  /** The longest length at which the fluid changes its mode. */
  static double highestSwitch(Model model) {
    return Stream.of(
            model.queues().stream().mapToDouble(queue -> queue.lateFrom(0)),
            model.dispatchers().stream()
                .mapToDouble(d -> d.rule() instanceof Dispatcher.Threshold t ? t.below(model) : 0),
            model.rules().stream().mapToDouble(rule -> rule.expression().largest()),
            model.clients().stream()
                .flatMapToDouble(
                    client ->
                        Reach.of(model, client.to()).stream()
                            .mapToDouble(i -> client.limit() * capacity(model, i))))
        .flatMapToDouble(lengths -> lengths)
        .reduce(0, Math::max);
  }

  /** About the most that a queue serves in a unit of time; 0 with infinitely many servers. */
  static double capacity(Model model, int i) {
    Queue queue = model.queue(i);
    return queue.service().nominal().at(0)
        * (new Stations(model).servers(i).nominal().at(0) % Queue.UNLIMITED)
        * queue.speed().at(1);
  }

  /** The longest time that one event or one deadline typically takes. */
  public static double timeScale(Compiled compiled) {
    double span = Math.max(Horizon.lastChange(compiled), Double.MIN_NORMAL);
    double scale = 0;
    for (Event event : compiled.process().events()) {
      // A queue's own arrivals and its abandonment may be rare without making the network slow.
      boolean paces =
          event.removal().pick() != Removal.Pick.WAITING
              && !ownArrivals(compiled, event)
              && event.timing() != Event.Timing.IMMEDIATE;
      double rate = Timeline.greatest(event.rate().nominal(), span);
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
    if (compiled.uses(Feature.LAG)) {
      scale = compiled.model().lagged().stream().mapToDouble(Gauge::lag).reduce(scale, Math::max);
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
