package org.sluice.internal.steady;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Speed;
import org.sluice.internal.process.DeadlockCycles;
import org.sluice.internal.process.Support;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * The steady states of groups with an `order` for which a classical result gives the exact means.
 */
public final class OrderedStations {
  private static final Support ALONE =
      Support.of(Feature.GROUPS, Feature.ORDER, Feature.SERVICE_TIME);

  private OrderedStations() {}

  public static Optional<Steady> solve(Compiled frozen) {
    boolean applies =
        frozen.uses(Feature.ORDER)
            && Stream.of(Feature.BLOCK, Feature.LIMIT, Feature.FORK, Feature.WEIGHTS)
                .noneMatch(frozen::uses);
    return applies ? byFormulas(frozen).or(() -> asShared(frozen)) : Optional.empty();
  }

  private static Group.Servers staff(Group group) {
    return Objects.requireNonNull(group.servers());
  }

  /** Whether its members have one exponential service between them. */
  private static boolean alike(Model model, Group group) {
    return IntStream.of(group.members())
        .mapToObj(model::queue)
        .allMatch(
            queue ->
                queue.serviceTime() == null
                    && queue.speed().equals(Speed.STEADY)
                    && queue.abandon() == 0
                    && queue.service().at(0) == model.queue(group.members()[0]).service().at(0));
  }

  /**
   * Such a first-come station has the steady state of processor sharing (Baskett, Chandy, Muntz and
   * Palacios 1975).
   */
  private static Optional<Steady> asShared(Compiled frozen) {
    Model model = frozen.model();
    if (!model.groups().stream()
        .filter(Group::pooled)
        .allMatch(
            group ->
                staff(group).order() == Group.Order.FCFS
                    && alike(model, group)
                    && IntStream.of(group.members())
                        .noneMatch(
                            i ->
                                model.queue(i).bounded()
                                    || DeadlockCycles.struck(frozen.features(), i)))) {
      return Optional.empty();
    }
    Compiled shared =
        new Compiled(
            model.with(
                model.queues(),
                model.groups().stream()
                    .map(
                        group ->
                            group.pooled()
                                ? group.with(
                                    new Group.Servers(
                                        group.count(),
                                        Group.Order.SHARED,
                                        staff(group).ranks(),
                                        new double[0],
                                        false))
                                : group)
                    .toList()));
    return ProductForm.COVERED.refusal(shared.features()).isPresent()
        ? Optional.empty()
        : Work.attempt(Double.POSITIVE_INFINITY, () -> SteadySolver.solve(shared, "auto"))
            .filter(steady -> steady.exact() && steady.stable())
            .map(
                steady ->
                    new Steady(
                        frozen,
                        steady.regime(),
                        steady.basis(),
                        steady.fluid(),
                        steady.residual(),
                        steady.queues(),
                        steady.transitions(),
                        List.of(),
                        steady.seconds()));
  }

  /** For stations with Poisson arrivals that send nobody on. */
  private static Optional<Steady> byFormulas(Compiled frozen) {
    Model model = frozen.model();
    Steady.Columns queues = Steady.Columns.of(model.size());
    boolean covered =
        ALONE.refusal(frozen.features()).isEmpty()
            && IntStream.range(0, model.size())
                .allMatch(
                    i -> frozen.stations().poolOf(i) != null && model.queue(i).next().size() == 0)
            && model.groups().stream()
                .allMatch(
                    group ->
                        group.pooled()
                            && !group.bounded()
                            && group.speed().equals(Speed.STEADY)
                            && fill(model, group, queues));
    return covered
        ? Optional.of(
            new Steady(
                frozen,
                Steady.Regime.EQUILIBRIUM,
                new Basis.Proved(Theorem.CLASSES, false),
                new Equilibrium(queues.mean().clone(), "formulas", new double[0]),
                Double.NaN,
                queues,
                List.of(),
                List.of(),
                0))
        : Optional.empty();
  }

  /**
   * Fills in the means, and says whether there are any. With load r_k of the first k classes on
   * each server, and the mean time R until the next server comes free, class k waits {@code R / ((1
   * - r_(k-1)) (1 - r_k))}; without priorities {@code R / (1 - r)}. Under pre-emption the first k
   * classes are a station of their own.
   */
  private static boolean fill(Model model, Group group, Steady.Columns queues) {
    int servers = (int) Math.min(Queue.UNLIMITED, group.count().at(0));
    List<Queue> members = IntStream.of(group.members()).mapToObj(model::queue).toList();
    if ((servers != 1 && !alike(model, group))
        || servers == 0
        || servers == Queue.UNLIMITED
        || !(load(members) < servers)) {
      return false;
    }
    for (int k = 0; k < members.size(); k++) {
      List<Queue> before = members.subList(0, staff(group).firstOfRank(k));
      List<Queue> upTo = members.subList(0, staff(group).endOfRank(k));
      double arrivals = members.get(k).arrivals().at(0);
      double service = 1 / members.get(k).service().at(0);
      double idle = 1 - load(before) / servers;
      double ranks = idle * (1 - load(upTo) / servers);
      double mean =
          switch (staff(group).order()) {
            case FCFS, SHARED -> arrivals * (service + wait(members, servers));
            case PRIORITY -> arrivals * (service + residual(members, servers) / ranks);
            case PREEMPTIVE ->
                servers == 1
                    ? arrivals * (service / idle + residual(upTo, 1) / ranks)
                    : arrivals
                        * (service
                            + (load(upTo) * wait(upTo, servers)
                                    - load(before) * wait(before, servers))
                                / (load(upTo) - load(before) + Doubles.TINY));
          };
      queues.mean()[group.members()[k]] = mean;
      queues.throughput()[group.members()[k]] = arrivals;
      queues.busy()[group.members()[k]] = Double.NaN;
    }
    return true;
  }

  private static double load(List<Queue> classes) {
    return classes.stream()
        .mapToDouble(queue -> queue.arrivals().at(0) / queue.service().at(0))
        .sum();
  }

  private static double wait(List<Queue> classes, int servers) {
    return residual(classes, servers) / (1 - load(classes) / servers);
  }

  /**
   * Half the sum of {@code lambda E[S^2]} at one server, and Erlang's C over {@code c mu} at
   * several.
   */
  private static double residual(List<Queue> classes, int servers) {
    if (servers == 1 || classes.isEmpty()) {
      return classes.stream()
          .mapToDouble(
              queue -> {
                Distribution distribution = queue.serviceTime();
                return queue.arrivals().at(0)
                    * (1 + (distribution == null ? 1 : distribution.variability()))
                    / 2
                    / Math.pow(queue.service().at(0), 2);
              })
          .sum();
    }
    double load = load(classes);
    double lost = 1;
    for (int n = 1; n <= servers && lost > 0; n++) {
      lost = load * lost / (n + load * lost);
    }
    return lost / (1 - load / servers * (1 - lost)) / (servers * classes.get(0).service().at(0));
  }
}
