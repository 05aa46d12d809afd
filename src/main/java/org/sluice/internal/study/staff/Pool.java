package org.sluice.internal.study.staff;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.observe.waits.Period;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.plan.Request;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.util.Doubles;

/**
 * The servers that are planned: those of one queue, or those that a group shares.
 *
 * @param group its place among the model's groups, or -1
 */
public record Pool(Model model, String name, int[] members, int group) {
  static Pool named(Compiled compiled, Request request, String name) {
    Model model = compiled.model();
    for (int g = 0; g < model.groups().size(); g++) {
      Group group = model.groups().get(g);
      if (group.name().equals(name) && group.staffed()) {
        return new Pool(model, name, group.members(), g);
      }
    }
    if (model.groups().stream().anyMatch(group -> group.name().equals(name))
        && model.queues().stream().noneMatch(queue -> queue.name().equals(name))) {
      throw new Failure(new StudyFault.NoOwnServers(name, ""));
    }
    int index = request.withQueues(List.of(name)).reported(model)[0];
    Group staff = compiled.stations().staffOf(index);
    if (model.queue(index).service().is(0) || staff != null) {
      throw new Failure(new StudyFault.NoOwnServers(name, staff == null ? "" : staff.name()));
    }
    return new Pool(model, name, new int[] {index}, -1);
  }

  List<Queue> queues() {
    return IntStream.of(members).mapToObj(model::queue).toList();
  }

  /** The model with these servers. */
  Model staffed(Schedule servers) {
    List<Queue> queues = new ArrayList<>(model.queues());
    List<Group> groups = new ArrayList<>(model.groups());
    if (group < 0) {
      queues.set(members[0], model.queue(members[0]).edit().servers(servers).build());
    } else {
      groups.set(group, groups.get(group).withSchedules(own -> servers));
    }
    return model.with(queues, groups);
  }

  /**
   * One queue that stands in for the members. A group's has the mean service time and patience of
   * the customers who were seen to arrive, given for each member in each interval.
   */
  Queue merged(List<List<Period>> seen) {
    List<Queue> queues = queues().stream().map(Queue::nominal).toList();
    if (group < 0) {
      return queues.get(0);
    }
    double[] starts = seen.get(0).stream().mapToDouble(Period::start).toArray();
    double[] service = new double[starts.length];
    double everyone = 0;
    double abandon = 0;
    for (int k = 0; k < starts.length; k++) {
      double customers = 0;
      double work = Doubles.TINY;
      for (int m = 0; m < members.length; m++) {
        Period period = seen.get(m).get(k);
        double arrivals = period.measure("arrivals") + 1e-6;
        double rate = queues.get(m).service().at((period.start() + period.end()) / 2);
        customers += rate > 0 ? arrivals : 0;
        work += rate > 0 ? arrivals / rate : 0;
        everyone += arrivals;
        abandon += arrivals * queues.get(m).abandon();
      }
      service[k] = customers / work;
    }
    return queues
        .get(0)
        .edit()
        .service(new Steps(starts, service, Double.POSITIVE_INFINITY), null)
        .patience(null)
        .abandon(Quantity.of(abandon / everyone), Routing.LEAVE)
        .capacity(model.groups().get(group).room(), Queue.WhenFull.DROP)
        .build();
  }
}
