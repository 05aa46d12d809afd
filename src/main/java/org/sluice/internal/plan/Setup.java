package org.sluice.internal.plan;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.Horizon;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.SteadyStart;
import org.sluice.internal.methods.MethodFinding;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Measures;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Waits;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.problem.SteadyTargets;
import org.sluice.internal.process.Event;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Ceiling;
import org.sluice.internal.util.Work;

/**
 * A model and a request made into a problem, with the long run that its measures refer to.
 *
 * @param longRun null if no steady state could be found
 * @param began the work that had been spent before it
 */
public record Setup(
    Problem problem,
    @Nullable LongRunState longRun,
    Forecaster forecaster,
    List<Finding> findings,
    double began) {
  /** {@code times} replaces the even grid; it rises from 0. */
  public static Setup of(Compiled compiled, Request request, double @Nullable [] times) {
    double began = Work.spent();
    Model model = compiled.model();
    boolean lean = request.effort().purpose() == Effort.Purpose.ONE_OF_MANY;
    Depth depth = lean && request.methods().get(0).meansOnly() ? Depth.FLUID : Depth.RUN;
    int[] reported = request.reported(model);
    List<Finding> findings = new ArrayList<>(Finding.fromReader(model.warnings()));
    Problem.Start start = SteadyStart.of(compiled, depth, findings);
    double until =
        times == null ? Horizon.of(compiled, request.until(), start) : times[times.length - 1];
    if (times == null && Double.isNaN(request.end(model))) {
      findings.add(new RunFinding.EndPicked(until));
    }
    Timeline.bounds(compiled.schedules(), until);
    for (Event event : compiled.process().events()) {
      if (event.timing() != Event.Timing.IMMEDIATE) {
        Ceiling.EVENTS.require(Timeline.greatest(event.rate().nominal(), until) * until);
      }
    }
    LongRunState longRun = null;
    if (times == null) {
      // The moments find their own resting point, in far less time than a Markov chain would take.
      Depth ending = lean && request.methods().get(0) == MethodId.MOMENTS ? Depth.FLUID : depth;
      // A default run keeps its budget, so it may give up the steady state of an expensive closure.
      double allowance =
          request.methods().isEmpty() ? Effort.allowance(2, compiled) : Double.POSITIVE_INFINITY;
      try {
        longRun =
            Work.limited(allowance, () -> LongRunState.at(compiled, until, start, "auto", ending));
        findings.addAll(LongRunState.caveats(compiled, until));
      } catch (InputException | Failure none) {
        findings.add(new RunFinding.NoSteadyState(Failure.faultOf(none)));
      }
    }
    SteadyTargets expected = longRun == null ? SteadyTargets.none(model.size()) : longRun.random();
    Forecaster forecaster = new Forecaster(compiled, until, expected.targets(), start);
    Problem problem =
        new Problem(
            compiled,
            times == null ? Problem.grid(until, request.points()) : times,
            until,
            reported,
            request.settings(),
            extras(request, model, until, times == null),
            expected,
            longRun == null ? null : longRun.steady(),
            start,
            forecaster);
    return new Setup(problem, longRun, forecaster, findings, began);
  }

  private static Set<Problem.Extra> extras(
      Request request, Model model, double until, boolean followed) {
    Set<Problem.Extra> extras = EnumSet.of(Problem.Extra.SERIES);
    Settings settings = request.settings();
    if (followed) {
      extras.add(Problem.Extra.POST_HORIZON);
    }
    boolean unasked = model.asksWaits() && request.effort().purpose() == Effort.Purpose.ANSWER;
    if (settings.details() && (settings.waitOptions().waits() || unasked)) {
      extras.add(Problem.Extra.WAITS);
      settings.waitOptions().intervals(until);
    }
    if (request.methods().isEmpty() || request.methods().contains(MethodId.SIMULATION)) {
      extras.add(Problem.Extra.CHECKABLE);
    }
    return extras;
  }

  /** The problem as one method has it: the fluid is measured against its own equilibrium. */
  Problem posed(MethodId method) {
    return longRun != null && method.meansOnly() ? problem.with(longRun.fluid()) : problem;
  }

  Solution solve(MethodId method, Settings settings) {
    long clock = System.nanoTime();
    double before = Work.spent();
    Trajectory trajectory = Solvers.of(method).solve(posed(method).with(settings));
    if (method == MethodId.FLUID) {
      forecaster.offer(problem, trajectory);
    }
    Steady.Outcome reached = longRun == null || longRun.cycle() != null ? null : longRun.reached();
    if (reached != null && method.meansOnly()) {
      addCycles(trajectory.measures(), reached);
    }
    return solution(method, trajectory, (System.nanoTime() - clock) / 1e9, Work.spent() - before);
  }

  /** A run may be too short to show the cycles that the fluid comes to. */
  private void addCycles(Measures measures, Steady.Outcome reached) {
    for (int k = 0; k < problem.reported().length; k++) {
      int i = problem.reported()[k];
      if (measures.cycles()[k] == null && !Double.isNaN(reached.period()[i])) {
        measures.cycles()[k] =
            new Measures.Cycle(
                reached.amplitude()[i], reached.period()[i], new double[] {Double.NaN});
      }
    }
  }

  /** A method's answer, with what the method can say of its error without any other. */
  Solution solution(MethodId method, Trajectory trajectory, double seconds, double work) {
    Trajectory.Runs runs = trajectory.runs();
    Waits waits = trajectory.waits();
    Accuracy accuracy = Accuracy.UNCHECKED;
    if (runs != null) {
      accuracy = Accuracy.simulated(runs.error());
    } else if (trajectory.warnings().stream()
        .noneMatch(MethodFinding.RedrawsCutOff.class::isInstance)) {
      accuracy = Accuracy.of(method, problem.compiled(), problem.settings());
    }
    Accuracy ofWaits = Accuracy.UNCHECKED;
    if (waits != null) {
      ofWaits =
          runs != null
              ? Accuracy.simulated(waits.samplingError())
              : accuracy.ofWaits(problem.compiled(), problem.reported());
    }
    return new Solution(method, trajectory, seconds, work, accuracy, ofWaits);
  }
}
