package org.sluice.internal.study.staff;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.ReaderNotes;
import org.sluice.internal.model.Shift;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.problem.WaitOptions;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.util.Ceiling;

/**
 * The servers that a queue or a group needs in each interval, and perhaps the shifts that give
 * them.
 *
 * @param plan the best that was found, which misses the goal if no plan can meet it
 * @param run of the whole network under that plan
 * @param erlang what steady-state formulas give; null with shifts, and for a goal that they know
 *     nothing of
 * @param tight whether each interval was tried with a server fewer
 * @param shifts null unless they were asked for, and some plan meets the goal
 */
public record StaffingPlan(
    String name,
    Goal goal,
    Roster plan,
    Analysis run,
    @Nullable Roster erlang,
    boolean tight,
    @Nullable Shifts shifts,
    List<Finding> warnings) {
  /**
   * The search for shifts.
   *
   * @param needs the plan if servers could come and go at every interval
   * @param cover null if no shifts meet the goal
   * @param uncovered an interval that no shift reaches
   */
  public record Shifts(Roster needs, @Nullable Cover cover, OptionalInt uncovered) {}

  public static StaffingPlan find(
      Compiled compiled, Request asked, String name, String goalText, List<Shift> shifts) {
    Model model = compiled.model();
    Pool pool = Pool.named(compiled, asked, name);
    double until = Double.isNaN(asked.end(model)) ? endOfTraces(model) : asked.end(model);
    WaitOptions watch = asked.settings().waitOptions();
    if (Double.isNaN(watch.every()) && !shifts.isEmpty()) {
      throw new Failure(StudyFault.Request.SHIFTS_NEED_INTERVALS);
    }
    double[] bounds =
        Double.isNaN(watch.every()) ? new double[] {0, until} : watch.intervals(until);
    Ceiling.SHIFTS.require(bounds.length - 1);
    Settings settings = asked.settings().withWaitOptions(new WaitOptions(true, bounds[1]));
    Goal goal = Goal.parse(goalText, pool);
    List<Duty> duties =
        shifts.stream().flatMap(shift -> Duty.all(shift, model, bounds).stream()).toList();
    List<String> reported =
        Stream.concat(
                model.names(pool.members()).stream(),
                goal.others().stream()
                    .map(Goal::owner)
                    .filter(
                        owner ->
                            model.followed().stream().noneMatch(own -> own.name().equals(owner))))
            .toList();
    Request request = asked.forStudy(compiled).withQueues(reported).with(until, settings);
    return new StaffingSearch(new PlanTrials(compiled, pool, goal, request, bounds), pool, goal)
        .find(duties);
  }

  private static double endOfTraces(Model model) {
    return model.notes().traces().stream()
        .mapToDouble(ReaderNotes.TraceReading::to)
        .filter(end -> end > 0 && Double.isFinite(end))
        .max()
        .orElseThrow(() -> new Failure(StudyFault.Request.STAFFING_NEEDS_AN_END));
  }

  public boolean met() {
    return plan.missing(goal).length == 0 && (shifts == null || shifts.cover != null);
  }

  public Optional<Cover> cover() {
    return Optional.ofNullable(shifts == null ? null : shifts.cover);
  }

  /** The plan that this one is shown beside. */
  public Optional<Roster> beside() {
    return Optional.ofNullable(shifts == null ? erlang : shifts.needs);
  }
}
