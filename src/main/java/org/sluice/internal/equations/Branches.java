package org.sluice.internal.equations;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Speed;
import org.sluice.internal.model.Steps;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.Condition;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Intensity;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Passage;
import org.sluice.internal.process.Profile;
import org.sluice.internal.process.Removal;
import org.sluice.internal.process.Stations;
import org.sluice.internal.process.Support;

/**
 * Flattens events into branches: the form in which an expectation over independent queues is a
 * product.
 *
 * <p>A member of a group, a queue where customers are blocked, or a deterministic fluid, is
 * <em>gated</em>: its service and its room are gates, and its kernels stay separate, because in a
 * product form a departure leaves behind the same distribution (the arrival theorem).
 */
public final class Branches {
  /** A transition that takes several customers counts at most this many bags as present. */
  public static final int MAX_BAGS = 200;

  /** The features whose every branch is kernels and schedules alone, with no gate and no redraw. */
  public static final Support UNGATED =
      Support.of(
          Feature.SERVERS,
          Feature.INFINITE_SERVERS,
          Feature.CAPACITY,
          Feature.SKIP,
          Feature.BALK,
          Feature.ON_DROP,
          Feature.ABANDON,
          Feature.SPEED,
          Feature.CONSTANT_SPEED,
          Feature.FADING_SPEED,
          Feature.SIGNALS_BY_SPEED,
          Feature.FLOOR,
          Feature.SCHEDULE,
          Feature.SMOOTHING,
          Feature.DETERMINISTIC_FLUID,
          Feature.SIGNALS,
          Feature.BATCH,
          Feature.MOVE,
          Feature.RANDOM_DISPATCH,
          Feature.POLLING,
          Feature.ROUTED_DISPATCH);

  private static final int MAX_STEPS = 2_000_000;
  private static final int MAX_DEPTH = 400;

  /** A branch with less than this fraction of its event's rate is dropped. */
  private static final double NEGLIGIBLE = 1e-16;

  /** Customers can pass on through more full queues than can be listed. */
  public record TooManyWays() implements Fault.Refusal {}

  private final NetworkProcess process;
  private final Stations stations;
  private final Model model;
  private final Reading reading;
  private Consumer<Branch> sink;
  private @Nullable BiConsumer<Branch, Hop> hops;

  /** One for each rule or deadline, so that equal kernels are seen to be equal. */
  private final Map<Rule, List<Rule>> factors = new HashMap<>();

  private final Map<Integer, Overdue> overdue = new HashMap<>();

  /** The blocked transfer of the event in hand, if it has one. */
  private @Nullable BlockedTransfer transfer;

  private final @Nullable ParametricTable written;
  private @Nullable Controls controls;
  private double negligible;
  private int steps;

  private Branches(
      NetworkProcess process,
      Reading reading,
      Consumer<Branch> sink,
      @Nullable BiConsumer<Branch, Hop> hops,
      @Nullable ParametricTable written) {
    this.hops = hops;
    this.written = written;
    this.process = process;
    this.reading = reading;
    this.sink = sink;
    stations = process.stations();
    model = process.model();
  }

  public static void forEach(NetworkProcess process, Reading reading, Consumer<Branch> sink) {
    forEach(process, reading, sink, null, null, null);
  }

  /**
   * {@code hops} is given each branch as far as it decides where a customer goes. With {@code
   * written}, branches carry the formulas of their rates.
   */
  static void forEach(
      NetworkProcess process,
      Reading reading,
      Consumer<Branch> sink,
      @Nullable BiConsumer<Branch, Hop> hops,
      @Nullable ParametricTable written,
      @Nullable Controls controls) {
    Branches branches = new Branches(process, reading, sink, hops, written);
    branches.controls = controls;
    process.forEachEvent(branches::flatten);
  }

  /** Is told of each branch of a process that is read as {@link Reading#DISTRIBUTED}. */
  public interface Sink {
    void accept(Event event, Branch branch);

    /** A branch as far as a customer who comes to wait for this transfer. */
    void waits(Event event, Branch branch, BlockedTransfer transfer);
  }

  public static void forEach(Compiled compiled, Sink sink) {
    NetworkProcess process = compiled.process();
    Branches branches = new Branches(process, Reading.DISTRIBUTED, branch -> {}, null, null);
    branches.controls = compiled.controls;
    process.forEachEvent(
        event -> {
          branches.sink = branch -> sink.accept(event, branch);
          branches.hops =
              !process.features().holds()
                  ? null
                  : (branch, hop) -> {
                    if (hop.into() != null) {
                      sink.waits(event, branch, hop.into());
                    }
                  };
          branches.flatten(event);
        });
  }

  private void emit(Branch branch) {
    sink.accept(controls == null ? branch : controls.opened(branch));
  }

  private Branch times(Branch start, Schedule schedule) {
    if (reading != Reading.DISTRIBUTED || !(schedule instanceof Rule rule)) {
      return start.times(schedule);
    }
    Branch branch = start;
    for (Rule factor : factors.computeIfAbsent(rule, RuleFactors::of)) {
      int queue = RuleFactors.queueOf(factor);
      branch =
          queue < 0 || gated(queue)
              ? branch.times(factor)
              : branch.then(
                  queue, Kernel.weighted(new RuleFactors.OfLength(factor, model.queue(queue))));
    }
    return branch;
  }

  private boolean deterministic(int queue) {
    return reading.smoothing(model.queue(queue)) == 0;
  }

  private boolean gated(int queue) {
    return deterministic(queue)
        || (reading == Reading.DISTRIBUTED && stations.servers(queue).reads())
        || stations.groupsOf(queue).length > 0
        || (hops != null
            && (process.features().at(Feature.BLOCK, queue)
                || model.queue(queue).fork()
                || model.queue(queue).entrance()));
  }

  private Branch then(Branch branch, int queue, Kernel kernel) {
    return gated(queue) ? branch.beside(queue, kernel) : branch.then(queue, kernel);
  }

  private void flatten(Event event) {
    transfer = event.intensity() instanceof Intensity.Ready ready ? ready.transfer() : null;
    if (event.timing() == Event.Timing.IMMEDIATE && transfer == null) {
      throw new IllegalStateException("no mean-field method opts in to immediate events");
    }
    Branch start =
        times(written == null && controls == null ? Branch.START : Branch.WRITTEN, event.rate());
    negligible = NEGLIGIBLE * start.rate();
    steps = 0;
    for (Branch firing : event.intensity().accept(new Firings(start))) {
      walk(remove(firing, event.removal()), event.action(), Passage.after(event.removal()));
    }
  }

  private Branch remove(Branch start, Removal removal) {
    Branch branch = start;
    for (int k = 0; k < removal.bag().size(); k++) {
      int queue = removal.bag().queues()[k];
      Kernel kernel = Kernel.take(removal.bag().counts()[k], removal.flow());
      // At a gated queue, a factor already stands for the customers being there.
      branch = then(branch, queue, gated(queue) ? kernel.from(0) : kernel);
    }
    return branch;
  }

  private Branch holding(Branch start, Bag bag, int copies) {
    Branch branch = start;
    for (int k = 0; k < bag.size(); k++) {
      branch =
          then(
              branch,
              bag.queues()[k],
              Kernel.atLeast((int) Math.min(Queue.UNLIMITED, (long) bag.counts()[k] * copies)));
    }
    return branch;
  }

  private boolean walk(Branch branch, Action action, Passage passage) {
    if (branch.rate() <= negligible) {
      if (written != null && branch.rate() > 0) {
        written.complete = false;
      }
      return false;
    }
    if (++steps > MAX_STEPS + 4 * model.size()
        || branch.inputs().length > MAX_DEPTH
        || (steps > MAX_DEPTH && endless(branch))) {
      throw new Failure(new TooManyWays());
    }
    return action.accept(new Walk(branch, passage));
  }

  /** Whether signals that move customers into full queues have set each other off without end. */
  private static boolean endless(Branch branch) {
    return Stream.of(branch.kernels())
        .anyMatch(kernel -> kernel.shift() < -MAX_DEPTH && kernel.counts().served() < 2);
  }

  /** The capacities that can turn a customer away from a gated queue at this point of a branch. */
  private List<Integer> limits(Branch branch, int queue) {
    List<Integer> limits = new ArrayList<>();
    if (model.queue(queue).bounded() && !branch.frees(new int[] {queue})) {
      limits.add(Gate.OWN);
    }
    for (int g : stations.groupsOf(queue)) {
      Group group = model.groups().get(g);
      if (group.bounded() && !branch.frees(group.members())) {
        limits.add(g);
      }
    }
    return limits;
  }

  /** An event's intensity as a sum of branches. */
  private final class Firings implements Intensity.Visitor<List<Branch>> {
    private final Branch start;

    Firings(Branch start) {
      this.start = start;
    }

    @Override
    public List<Branch> one() {
      return List.of(start);
    }

    @Override
    public List<Branch> serving(int index) {
      if (gated(index)) {
        return List.of(start.input(Gate.of(Gate.Kind.SERVING, index)));
      }
      Queue queue = model.queue(index);
      boolean single = queue.servers().is(1) && queue.speed().equals(Speed.STEADY);
      return List.of(
          single ? start : then(start, index, Kernel.weighted(new LengthProfiles.Serving(queue))));
    }

    @Override
    public List<Branch> waiting(int index) {
      return List.of(
          deterministic(index)
                  || stations.poolOf(index) != null
                  || (reading == Reading.DISTRIBUTED && gated(index))
              ? start.input(Gate.of(Gate.Kind.WAITING, index))
              : then(
                  start, index, Kernel.weighted(new LengthProfiles.Waiting(model.queue(index)))));
    }

    /** {@code min(servers, bags present)} is the sum over k of the indicator of k bags. */
    @Override
    public List<Branch> copies(Bag bag, Schedule servers) {
      if (bag.single() && !servers.is(1)) {
        return List.of(
            then(start, bag.queues()[0], Kernel.weighted(new LengthProfiles.Capped(servers))));
      }
      double most =
          servers.varies()
              ? Timeline.range(servers, Math.max(1, 2 * servers.span())).high()
              : servers.at(0);
      List<Branch> firings = new ArrayList<>();
      for (int copies = 1; copies <= Math.min(most, bag.size() == 0 ? 1 : MAX_BAGS); copies++) {
        firings.add(
            holding(
                servers.varies() ? start.times(new Schedule.AtLeast(servers, copies)) : start,
                bag,
                copies));
      }
      return firings;
    }

    @Override
    public List<Branch> ready(BlockedTransfer waited) {
      return List.of(start.input(Gate.transfer(waited)));
    }
  }

  /** The branches in which a condition holds, and those in which it does not. */
  private record Split(List<Branch> yes, List<Branch> no) {
    Split(Branch yes, List<Branch> no) {
      this(List.of(yes), no);
    }
  }

  private final class Splits implements Condition.Visitor<Split> {
    private final Branch branch;

    private final Passage passage;

    Splits(Branch branch, Passage passage) {
      this.branch = branch;
      this.passage = passage;
    }

    /** It fails at the first of its queues that is short. */
    @Override
    public Split present(Bag bag) {
      List<Branch> missing = new ArrayList<>();
      Branch present = branch;
      for (int k = 0; k < bag.size(); k++) {
        missing.add(then(present, bag.queues()[k], Kernel.below(bag.counts()[k])));
        present = then(present, bag.queues()[k], Kernel.atLeast(bag.counts()[k]));
      }
      return new Split(present, missing);
    }

    @Override
    public Split hasRoom(int queue) {
      if (gated(queue)) {
        List<Integer> limits = limits(branch, queue);
        return limits.isEmpty()
            ? new Split(branch, List.of())
            : new Split(
                branch.input(new Gate(Gate.Kind.ROOM, queue, limits)),
                List.of(branch.input(new Gate(Gate.Kind.FULL, queue, limits))));
      }
      if (!model.queue(queue).bounded()) {
        return new Split(branch, List.of());
      }
      int capacity = model.queue(queue).capacity();
      Branch full = then(branch, queue, Kernel.atLeast(capacity));
      boolean possible = full.kernels()[full.placeOf(queue)].low() <= capacity;
      return new Split(
          then(branch, queue, Kernel.below(capacity)), possible ? List.of(full) : List.of());
    }

    @Override
    public Split probability(int queue, Profile probability) {
      return new Split(
          then(branch, queue, Kernel.weighted(probability)),
          List.of(then(branch, queue, Kernel.weighted(new Profile.Complement(probability)))));
    }

    @Override
    public Split struck(int queue) {
      return new Split(
          branch.input(Gate.of(Gate.Kind.STRUCK, queue)),
          List.of(branch.input(Gate.of(Gate.Kind.SPARED, queue))));
    }

    @Override
    public Split comes(Condition.Comes comes) {
      return comes.holds(passage)
          ? new Split(branch, List.of())
          : new Split(List.of(), List.of(branch));
    }

    @Override
    public Split during(Steps turn) {
      return new Split(
          branch.times(turn),
          List.of(
              branch.times(
                  new Steps(
                      turn.times(),
                      DoubleStream.of(turn.values()).map(on -> 1 - on).toArray(),
                      turn.period()))));
    }

    @Override
    public Split inTime(int queue, double deadline) {
      Branch onTime = branch.input(Gate.of(Gate.Kind.ON_TIME, queue));
      Branch late = branch.input(Gate.of(Gate.Kind.LATE, queue));
      if (reading != Reading.DISTRIBUTED) {
        return new Split(onTime, List.of(late));
      }
      Split byLength =
          new Splits(branch.input(Gate.of(Gate.Kind.BY_LENGTH, queue)), passage)
              .probability(queue, overdue.computeIfAbsent(queue, i -> new Overdue(model.queue(i))));
      return new Split(List.of(onTime, byLength.no.get(0)), List.of(late, byLength.yes.get(0)));
    }
  }

  /** Carries one branch through one action. */
  private final class Walk implements Action.Visitor<Boolean> {
    private final Branch branch;
    private final Passage passage;

    Walk(Branch branch, Passage passage) {
      this.branch = branch;
      this.passage = passage;
    }

    private void hop(Branch taken, int to, Hop.End end, @Nullable BlockedTransfer into) {
      if (hops != null) {
        hops.accept(taken, new Hop(transfer, passage.from(), passage.completed(), to, end, into));
      }
    }

    @Override
    public Boolean leave() {
      if (!passage.turnedAway().isEmpty() && !joined()) {
        hop(branch, Collections.min(passage.turnedAway()), Hop.End.LOST, null);
      }
      emit(branch);
      return true;
    }

    private boolean joined() {
      return Stream.of(branch.kernels()).anyMatch(Kernel::joins);
    }

    @Override
    public Boolean choice(Action.Choice choice) {
      Expression[] formulas = choice.weights().formulas();
      if (written != null && formulas != null) {
        written.sums.add(Stream.of(formulas).reduce(Algebra.ZERO, Algebra::plus));
      }
      for (int k = 0; k < choice.options().length; k++) {
        walk(branch.times(choice.weights(), k), choice.options()[k], passage);
      }
      return true;
    }

    @Override
    public Boolean branch(Action.If action) {
      Split split = action.condition().accept(new Splits(branch, passage));
      split.yes.forEach(own -> walk(own, action.then(), passage));
      split.no.forEach(other -> walk(other, action.otherwise(), passage));
      return true;
    }

    @Override
    public Boolean offer(int queue) {
      return passage.refuses(queue) ? leave() : process.admission(queue).accept(this);
    }

    @Override
    public Boolean join(int queue) {
      hop(branch, queue, Hop.End.JOINS, null);
      return walk(then(branch, queue, Kernel.JOIN), Action.LEAVE, passage);
    }

    @Override
    public Boolean admit(Action.Admit admit) {
      int queue = admit.queue();
      if (hops != null && !joined()) {
        hop(branch, queue, Hop.End.OFFERED, null);
      }
      if (!gated(queue)) {
        Kernel kernel =
            model.queue(queue).bounded() ? Kernel.admit(admit.count()) : Kernel.add(admit.count());
        return walk(branch.then(queue, kernel), admit.then(), passage);
      }
      Split room = new Splits(branch, passage).hasRoom(queue);
      walk(room.yes.get(0).beside(queue, Kernel.add(admit.count())), admit.then(), passage);
      room.no.forEach(
          full -> walk(full.beside(queue, Kernel.lose(admit.count())), admit.then(), passage));
      return true;
    }

    @Override
    public Boolean turnAway(Action.TurnAway turnAway) {
      return walk(
          then(branch, turnAway.queue(), Kernel.lose(1)),
          turnAway.then(),
          passage.turnedAwayBy(turnAway.queue()));
    }

    @Override
    public Boolean skip(int queue) {
      Passage further = passage.skipping(queue);
      // The way out of a loop of full queues is known only as numbers.
      if (written != null && further.loops(process, queue)) {
        written.complete = false;
      }
      return walk(branch, further.exit(process, queue), further);
    }

    @Override
    public Boolean take(Action.Take take) {
      return walk(remove(branch, take.removal()), take.then(), Passage.after(take.removal()));
    }

    @Override
    public Boolean strike(Action.Strike strike) {
      emit(then(branch, strike.queue(), Kernel.strike(strike.effect())));
      return true;
    }

    private Branch share(Action.Dispatch dispatch, int k) {
      if (reading == Reading.DISTRIBUTED
          && model.dispatchers().get(dispatch.dispatcher()).rule()
              instanceof Dispatcher.Threshold rule) {
        int below = (int) Math.max(0, Math.min(Queue.UNLIMITED, Math.ceil(rule.below(model))));
        return then(
            branch, dispatch.queues()[0], k == 0 ? Kernel.below(below) : Kernel.atLeast(below));
      }
      return branch.input(Gate.share(dispatch.dispatcher(), k));
    }

    @Override
    public Boolean dispatch(Action.Dispatch dispatch) {
      for (int k = 0; k < dispatch.queues().length; k++) {
        walk(share(dispatch, k), new Action.Offer(dispatch.queues()[k]), passage);
      }
      return true;
    }

    @Override
    public Boolean steer(Action.Steer steer) {
      for (int k = 0; k < steer.options().length; k++) {
        walk(times(branch, steer.steering().get(k)), steer.options()[k], passage);
      }
      return true;
    }

    /** The fluid adds the retries to the event's rate. */
    @Override
    public Boolean send(Action.Send send) {
      return offer(send.target());
    }

    /** Everyone who might be blocked goes by the blocked transfer, whose event then moves them. */
    @Override
    public Boolean hold(Action.Hold hold) {
      if (hold.at() != Action.Hold.UPSTREAM) {
        hop(
            branch,
            hold.at(),
            Hop.End.JOINS,
            new BlockedTransfer(BlockedTransfer.Kind.ENTRANCE, hold.at(), hold.bound()));
        return walk(then(branch, hold.at(), Kernel.JOIN), Action.LEAVE, passage);
      }
      if (limits(branch, hold.bound()).isEmpty()) {
        return join(hold.bound());
      }
      hop(
          branch,
          hold.bound(),
          Hop.End.BLOCKED,
          new BlockedTransfer(BlockedTransfer.Kind.BLOCKED, passage.from(), hold.bound()));
      return true;
    }
  }
}
