package org.sluice.internal.methods.fluid;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.closure.Closures;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.methods.Solver;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Signal;
import org.sluice.internal.model.Transition;
import org.sluice.internal.observe.Recorder;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.ode.Integrator;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Words;

/** Integrates one mean per queue, each queue having its steady-state shape at that mean. */
public final class FluidSolver implements Solver {
  /**
   * Whether the fluid needs more than its means to go on, so that only integration finds its rest.
   */
  public static boolean switched(Compiled compiled) {
    return compiled.switches()
        || (compiled.uses(Feature.SMOOTHING)
            && compiled.model().queues().stream().anyMatch(Queue::sharp));
  }

  @Override
  public Optional<String> refusal(Compiled compiled) {
    Model model = compiled.model();
    if (compiled.features().isEmpty()) {
      return Optional.empty();
    }
    Set<Integer> forced =
        model.transitions().stream()
            .flatMap(
                t ->
                    Stream.concat(
                        Stream.of(t.take()), t.outcomes().stream().map(Transition.Outcome::force)))
            .flatMap(bag -> IntStream.of(bag.queues()).boxed())
            .collect(Collectors.toSet());
    Set<Integer> signalled = model.signals().stream().map(Signal::to).collect(Collectors.toSet());
    Set<Integer> redrawn =
        model.signals().stream()
            .filter(s -> s.effect() instanceof Effect.Redraw)
            .map(Signal::to)
            .collect(Collectors.toSet());
    for (int i = 0; i < model.size(); i++) {
      Queue queue = model.queue(i);
      // The delay equation needs everyone to leave from the head of the line.
      String other =
          !queue.hasDeadline()
              ? ""
              : queue.abandon() > 0
                  ? "abandon"
                  : signalled.contains(i)
                      ? "incoming signals"
                      : forced.contains(i)
                          ? "transitions that take from it"
                          : compiled.mechanics().places(i, 0) != queue.serversAt(0)
                              ? "processor sharing"
                              : "";
      String fault =
          !other.isEmpty()
              ? "a deadline together with " + other
              : queue.speed().fades()
                  ? "a speed that falls towards 0 without a capacity"
                  : redrawn.contains(i) && !Double.isNaN(queue.smoothing())
                      ? "smoothing together with an adder"
                      : "";
      Optional<String> refusal =
          fault.isEmpty()
              ? Closures.smoothingConflict(compiled.mechanics(), i)
              : Optional.of(fault + " (at " + Words.quote(queue.name()) + ")");
      if (refusal.isPresent()) {
        return refusal;
      }
    }
    return model.groups().stream()
        .filter(group -> group.speed().fades())
        .map(
            group ->
                "a speed that falls towards 0 without a capacity (at "
                    + Words.quote(group.name())
                    + ")")
        .findFirst();
  }

  @Override
  public double cost(Problem problem) {
    return 0;
  }

  @Override
  public Trajectory solve(Problem problem) {
    try (ParallelLoop loops =
        ParallelLoop.of(problem.settings().threads(), problem.model().size())) {
      return integrate(
          problem,
          switched(problem.compiled())
              ? new SwitchedSystem(problem)
              : new FluidSystem(problem, loops),
          Map.of());
    }
  }

  static Trajectory integrate(Problem problem, FluidSystem system, Map<String, Object> facts) {
    Integrator integrator =
        new Integrator(problem.settings().tolerance(), system.loops, !problem.settings().details());
    Problem.Start start = problem.start();
    double warmUp = start != null && switched(problem.compiled()) ? start.warmUp() : 0;
    double[] state =
        system.begin(
            -warmUp, start == null || warmUp > 0 ? problem.model().initial() : start.fluid());
    if (warmUp > 0) {
      system.advance(integrator, -warmUp, 0, state, step -> true);
    }
    Recorder recorder = new Recorder(problem, problem.reported(), system.loops);
    double[] bounds = problem.bounds();
    boolean smooth = problem.compiled().smooth();
    for (int k = 1; k < bounds.length; k++) {
      system.enter(Piece.between(bounds[k - 1], bounds[k], smooth));
      system.advance(
          integrator,
          bounds[k - 1],
          bounds[k],
          state,
          step -> {
            recorder.accept(step, step, system);
            return true;
          });
    }
    return recorder.finish(integrator, facts, List.of());
  }
}
