package org.sluice.internal.meanfield;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Speed;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.model.Transition;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Clock;
import org.sluice.internal.process.Mechanics;

/**
 * Flattens clocks and their actions into branches: the form in which an expectation over
 * independent queues is a product.
 *
 * <p>A member of a group, or a deterministic fluid, is <em>gated</em>: its service and its room are
 * gates, and its kernels stay separate, because in a product form a departure leaves behind the
 * same law (the arrival theorem).
 */
public final class Branches {
  /** A transition that takes several customers counts at most this many bags as present. */
  public static final int MOST_BAGS = 200;

  private static final int MOST_STEPS = 2_000_000;

  public record TooManyWays() implements Fault.Refusal {}

  private final Mechanics mechanics;
  private final Model model;
  private final boolean smoothing;
  private final Consumer<Branch> sink;
  private double negligible;
  private int steps;

  private Branches(Mechanics mechanics, boolean smoothing, Consumer<Branch> sink) {
    this.mechanics = mechanics;
    this.model = mechanics.model();
    this.smoothing = smoothing;
    this.sink = sink;
  }

  /** Visits every branch; {@code smoothing} says whether `smoothing: 0` is honoured. */
  public static void forEach(Mechanics mechanics, boolean smoothing, Consumer<Branch> sink) {
    mechanics.forEachClock(new Branches(mechanics, smoothing, sink)::ring);
  }

  private boolean sharp(int queue) {
    return smoothing && model.queue(queue).sharp();
  }

  private boolean gated(int queue) {
    return sharp(queue) || mechanics.groupsOf(queue).length > 0;
  }

  private Branch then(Branch branch, int queue, Kernel kernel) {
    return branch.then(queue, kernel, !gated(queue));
  }

  private void ring(Clock clock) {
    Branch start = Branch.START.times(clock.rate());
    negligible = 1e-16 * start.rate();
    steps = 0;
    int index = clock.index();
    switch (clock.kind()) {
      case OUTSIDE -> walk(start, clock.action(), Set.of());
      case SERVICE -> walk(serve(start, index), clock.action(), Set.of());
      case ABANDONMENT -> {
        Kernel leave = Kernel.shift(-1, new Kernel.Counts(0, 0, 1, 0));
        walk(
            sharp(index)
                ? then(start.input(Gate.of(Gate.Kind.WAITING, index)), index, leave)
                : then(start, index, leave.from(1).times(Kernel.Weight.WAITING, Constant.ONE)),
            clock.action(),
            Set.of());
      }
      case FIRING -> fire(start, model.transitions().get(index), clock.action());
    }
  }

  private Branch serve(Branch start, int index) {
    Queue queue = model.queue(index);
    if (gated(index)) {
      return then(start.input(Gate.of(Gate.Kind.SERVING, index)), index, Kernel.SERVE.from(0));
    }
    boolean simple = queue.servers().is(1) && queue.speed().equals(Speed.STEADY);
    return then(
        start,
        index,
        simple ? Kernel.SERVE : Kernel.SERVE.times(Kernel.Weight.SERVING, Constant.ONE));
  }

  /** min(servers, bags present) is the sum over k of the indicator that k bags are present. */
  private void fire(Branch start, Transition transition, Action action) {
    Bag take = transition.take();
    Schedule servers = transition.servers();
    if (take.single()) {
      walk(
          then(
              start,
              take.queues()[0],
              servers.is(1) ? Kernel.SERVE : Kernel.SERVE.times(Kernel.Weight.LENGTH, servers)),
          action,
          Set.of());
      return;
    }
    double most =
        servers.varies()
            ? Timeline.range(servers, Math.max(1, 2 * servers.span())).high()
            : servers.at(0);
    for (int copies = 1; copies <= Math.min(most, take.size() == 0 ? 1 : MOST_BAGS); copies++) {
      Branch branch = servers.varies() ? start.input(new Schedule.AtLeast(servers, copies)) : start;
      for (int k = 0; k < take.size(); k++) {
        int count = take.counts()[k];
        branch =
            then(
                branch,
                take.queues()[k],
                Kernel.shift(-count, new Kernel.Counts(0, count, 0, 0))
                    .from((int) Math.min(Queue.UNLIMITED, (long) count * copies)));
      }
      walk(branch, action, Set.of());
    }
  }

  /** {@code full} holds the queues that this customer has just skipped. */
  private void walk(Branch branch, Action action, Set<Integer> full) {
    if (branch.rate() <= negligible) {
      return;
    }
    if (++steps > MOST_STEPS + 4 * model.size()
        || branch.inputs().length > 400
        || (steps > 1000 && deep(branch))) {
      throw new Failure(new TooManyWays());
    }
    if (action instanceof Action.Choice choice) {
      for (int k = 0; k < choice.options().length; k++) {
        walk(branch.times(choice.probabilities()[k]), choice.options()[k], full);
      }
    } else if (action instanceof Action.Join join) {
      join(branch, join.queue(), full);
    } else if (action instanceof Action.Strike strike) {
      sink.accept(then(branch, strike.queue(), Kernel.strike(strike.effect())));
    } else if (action instanceof Action.Pull pull) {
      boolean bySpeed = model.queue(pull.queue()).signalsBySpeed();
      Kernel take = Kernel.shift(-1, Kernel.Counts.NONE).from(1);
      walk(
          then(branch, pull.queue(), bySpeed ? take.times(Kernel.Weight.HIT, Constant.ONE) : take),
          pull.then(),
          Set.of());
      walk(
          then(
              branch,
              pull.queue(),
              bySpeed ? Kernel.weighted(Kernel.Weight.MISS) : Kernel.below(1)),
          Action.LEAVE,
          full);
    } else if (action instanceof Action.Force force) {
      force(branch, force);
    } else if (action instanceof Action.Judge judge) {
      walk(branch.input(Gate.of(Gate.Kind.ON_TIME, judge.queue())), judge.onTime(), full);
      walk(branch.input(Gate.of(Gate.Kind.LATE, judge.queue())), judge.late(), full);
    } else if (action instanceof Action.Dispatch dispatch) {
      int[] queues = model.dispatchers().get(dispatch.dispatcher()).rule().queues();
      for (int k = 0; k < queues.length; k++) {
        join(branch.input(Gate.share(dispatch.dispatcher(), k)), queues[k], full);
      }
    } else {
      sink.accept(branch);
    }
  }

  /** Whether signals that move customers into full queues have set each other off without end. */
  private static boolean deep(Branch branch) {
    return Stream.of(branch.kernels())
        .anyMatch(kernel -> kernel.shift() < -400 && kernel.counts().served() < 2);
  }

  private void join(Branch branch, int index, Set<Integer> full) {
    Queue queue = model.queue(index);
    if (!queue.skips()) {
      add(branch, index, 1, sink);
      return;
    }
    List<Integer> limits = limits(branch, index);
    if (gated(index) && limits.isEmpty()) {
      sink.accept(then(branch, index, Kernel.JOIN));
      return;
    }
    Branch admitted =
        gated(index)
            ? then(branch.input(new Gate(Gate.Kind.ROOM, index, limits)), index, Kernel.JOIN)
            : then(branch, index, Kernel.JOIN.under(queue.capacity()));
    walk(admitted, Action.LEAVE, full);
    Branch blocked =
        gated(index)
            ? branch.input(new Gate(Gate.Kind.FULL, index, limits))
            : then(branch, index, Kernel.atLeast(queue.capacity()));
    int place = blocked.placeOf(index);
    if (gated(index) || blocked.kernels()[place].low() <= queue.capacity()) {
      Set<Integer> skipped = new HashSet<>(full);
      skipped.add(index);
      walk(blocked, mechanics.bypass(index, skipped::contains), skipped);
    }
  }

  /** Adds customers to a queue that drops those it has no room for. */
  private void add(Branch branch, int index, int count, Consumer<Branch> next) {
    Kernel plain =
        count == 1 ? Kernel.JOIN : Kernel.shift(count, new Kernel.Counts(count, 0, 0, 0));
    List<Integer> limits = limits(branch, index);
    if (limits.isEmpty()) {
      next.accept(
          then(
              branch,
              index,
              !gated(index) && model.queue(index).bounded() ? Kernel.admit(count) : plain));
    } else {
      next.accept(then(branch.input(new Gate(Gate.Kind.ROOM, index, limits)), index, plain));
      next.accept(
          then(
              branch.input(new Gate(Gate.Kind.FULL, index, limits)),
              index,
              Kernel.shift(0, new Kernel.Counts(count, 0, 0, count))));
    }
  }

  /** The capacities that can turn a customer away from a gated queue at this point of a branch. */
  private List<Integer> limits(Branch branch, int index) {
    if (!gated(index)) {
      return List.of();
    }
    List<Integer> limits = new ArrayList<>();
    if (model.queue(index).bounded() && !branch.frees(new int[] {index})) {
      limits.add(Gate.OWN);
    }
    for (int g : mechanics.groupsOf(index)) {
      Group group = model.groups().get(g);
      if (group.bounded() && !branch.frees(group.members())) {
        limits.add(g);
      }
    }
    return limits;
  }

  private void force(Branch start, Action.Force action) {
    Bag bag = action.force();
    Branch present = start;
    Branch taken = start;
    for (int k = 0; k < bag.size(); k++) {
      int count = bag.counts()[k];
      walk(then(present, bag.queues()[k], Kernel.below(count)), Action.LEAVE, Set.of());
      present = then(present, bag.queues()[k], Kernel.atLeast(count));
      taken = then(taken, bag.queues()[k], Kernel.shift(-count, Kernel.Counts.NONE).from(count));
    }
    put(taken, action.put(), 0);
  }

  private void put(Branch branch, Bag bag, int k) {
    if (k == bag.size()) {
      walk(branch, Action.LEAVE, Set.of());
    } else {
      add(branch, bag.queues()[k], bag.counts()[k], next -> put(next, bag, k + 1));
    }
  }
}
