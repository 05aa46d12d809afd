package org.sluice.internal.study.staff;

import java.util.List;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.problem.WaitOptions;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.util.Ceiling;

/**
 * The servers that a queue needs in each interval, beside those that steady-state formulas give.
 *
 * @param plan the best that was found, which misses the goal if no plan can meet it
 * @param alone whether the lone queue is the real one, so that the search is exact
 */
public record StaffingPlan(
    Goal goal, Roster plan, Roster erlang, boolean alone, List<Finding> warnings) {
  public static StaffingPlan find(Compiled compiled, Request asked, String name, String goalText) {
    Model model = compiled.model();
    Request request = asked.forStudy(compiled).withQueues(List.of(name));
    int index = request.reported(model)[0];
    Queue queue = model.queue(index);
    if (queue.service().is(0) || compiled.stations().staffOf(index) != null) {
      throw new Failure(new StudyFault.NoOwnServers(name));
    }
    double until = asked.end(model);
    if (Double.isNaN(until)) {
      throw new Failure(StudyFault.Request.STAFFING_NEEDS_AN_END);
    }
    WaitOptions watch = asked.settings().waitOptions();
    double[] bounds =
        Double.isNaN(watch.every()) ? new double[] {0, until} : watch.intervals(until);
    Ceiling.SHIFTS.require(bounds.length - 1);
    Settings settings = asked.settings().withWaitOptions(new WaitOptions(true, bounds[1]));
    Goal goal = Goal.parse(goalText, model, queue);
    return new StaffingSearch(compiled, index, goal, request.with(until, settings), bounds).find();
  }

  public boolean met() {
    return plan.missing(goal).length == 0;
  }
}
