package org.sluice.internal.methods.simulation;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Objects;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.methods.Forward;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.methods.customers.Attempt;
import org.sluice.internal.methods.customers.Customer;
import org.sluice.internal.methods.customers.CustomerState;
import org.sluice.internal.methods.customers.Line;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.EffectOutcomes;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Interpreter;
import org.sluice.internal.process.Removal;
import org.sluice.internal.util.Cancellation;
import org.sluice.internal.util.Work;

/** One run of the process. It is reused from run to run. */
final class SamplePath extends CustomerState {
  /** An adder's target that is busy in more of the runs than this draws without bound. */
  private static final double SURELY_BUSY = 0.999;

  /** A stay of exactly the deadline is in time, whatever the rounding of the clock. */
  private static final double DEADLINE_SLACK = 1e-12;

  private static final int CLOCK_ULPS = 256;

  /** This many runs are looked at between the output times too. */
  static final int CLOSELY_WATCHED = 1000;

  /** After the end a run may have this many events more for each before it, and a few besides. */
  private static final int LATER_FOR_WAITS = 6;

  private static final int LATER_FOR_DELAYS = 1;
  private static final int FEW_EVENTS = 5000;

  /** Whoever is still there after this many times the run never leaves. */
  private static final double FOR_EVER = 1e9;

  private final Program program;
  private final Randomness random = new Randomness();
  private final ZigguratSampler.Exponential exponential = ZigguratSampler.Exponential.of(random);

  private final Clocks clocks;
  private final @Nullable PlainLoop plain;
  private final Interpreter interpreter;
  private final EffectOutcomes struck = new EffectOutcomes();

  private final Follower follower;
  private final Callers callers;
  private final Controls controls;

  /** Whether it has clients, or anything that reads the state. */
  private final boolean loops;

  /** An attempt's customer who has yet to come to a queue. */
  private @Nullable Customer fresh;

  private final double[] busyShares;

  private Tally tally;
  private @Nullable Watcher watcher;
  private boolean deadlocked;
  private int piece;
  private int[] looks = {};
  private boolean closely;
  private int observed;

  /** Counted here, because two threads' tallies may share a cache line. */
  private long events;

  private int cell;

  /** The integral of the total rate that is left until the next exponential event. */
  private double hazard;

  /** Whether the event in hand brings its customers from outside. */
  private boolean outside;

  /** Whether the run has ended, and goes on only for those who are followed. */
  private boolean ended;

  /** {@code busyShares} is each queue's probability of being busy, which adders read. */
  SamplePath(Program program, Tally tally, double[] busyShares) {
    super(program.process);
    this.program = program;
    this.tally = tally;
    this.busyShares = busyShares;
    follower = new Follower(program, customers, tally);

    for (int i = 0; i < lines.length; i++) {
      if (program.lined.get(i)) {
        lines[i] = new Line(program.model.queue(i), random, random::below, random::below);
      }
    }
    open(program.transfers);
    loops = program.problem.compiled().loops();
    callers = new Callers(program.model, follower, random);
    controls = new Controls(program, this);
    clocks = new Clocks(program, random, lengths, lines, this);
    plain =
        program.plain == null
            ? null
            : new PlainLoop(program, program.plain, clocks, lengths, random, exponential);
    interpreter = new Interpreter(program.process, program.events, this);
  }

  /** Starts the run of this number, whose randomness depends on nothing but it and the seed. */
  void begin(int number, @Nullable Watcher newWatcher) {
    random.restart(program.problem.settings().seed(), number);
    watcher = newWatcher;
    now = -program.warmUp;
    piece = 0;
    closely = number < CLOSELY_WATCHED;
    looks = closely ? program.everyLook : program.outputLooks;
    observed = 0;
    events = 0;
    cell = 0;
    ended = false;
    outside = false;
    follower.begin();
    hazard = exponential.sample();
    deadlocked = false;
    clear((customer, queue) -> customers.recycle(customer));
    for (int i = 0; i < lengths.length; i++) {
      draw(i);
    }
    callers.begin();
    controls.begin(now);
    recount();
    clocks.start(now);
    review();
    settle();
    review();
  }

  /** Carries out every event up to this time, and records them in the tally. */
  void advance(double until, Tally into) {
    tally = into;
    follower.tally = into;
    long before = events;
    double[] times = program.observations.times();
    while (true) {
      double edge =
          piece + 1 < program.bounds.length ? program.bounds[piece] : Double.POSITIVE_INFINITY;
      double output = observed < looks.length ? times[looks[observed]] : Double.POSITIVE_INFINITY;
      double stop = Math.min(until, Math.min(edge, output));
      // What is due at an edge happens under the new rates, and is seen by an output there.
      runTo(stop, stop == edge ? Math.nextDown(stop) : stop);
      if (stop == edge) {
        if (edge == 0 && program.warmUp > 0) {
          resetCounters();
        }
        enter(edge, program.bounds[++piece], program.problem.hold());
      } else if (stop == output) {
        observe();
      } else {
        tally.events += events - before;
        return;
      }
    }
  }

  private void enter(double from, double to, double hold) {
    Piece next = hold > from ? Piece.between(from, to, true) : Piece.after(hold);
    controls.enter(next);
    recount();
    clocks.enter(next, from, to);
    review();
  }

  /** Goes on past the end, under the schedules, until those who count have left. */
  void finish() {
    callers.open().forEach(attempt -> program.loopSums.leftOpen(tally.batch, attempt.client));
    if (program.following.subjects == 0) {
      return;
    }
    ended = true;
    watcher = null;
    long before = events;
    long most =
        events
            + FEW_EVENTS
            + events * (program.following.asked ? LATER_FOR_WAITS : LATER_FOR_DELAYS);
    double[] bounds = program.laterBounds;
    double until = now;
    for (int later = 0; later < bounds.length && !follower.done() && events < most; later++) {
      double edge = later + 1 < bounds.length ? bounds[later + 1] : FOR_EVER * until;
      enter(now, edge, bounds[bounds.length - 1]);
      while (now < edge && !follower.done() && events < most) {
        double stop = Math.min(edge, now + until / ObservationTimes.CELLS + (now - until) / 8);
        runTo(stop, stop == edge ? Math.nextDown(stop) : stop);
      }
    }
    boolean cut = events >= most;
    if (!follower.done()) {
      clear((customer, queue) -> follower.remains(customer, queue, cut));
      callers.open().filter(attempt -> cut).forEach(follower::remains);
    }
    tally.events += events - before;
  }

  private void observe() {
    int observation = looks[observed++];
    for (int i = 0; program.following.asked && i < lines.length; i++) {
      Line line = lines[i];
      if (line != null && program.following.ofQueue[i] >= 0) {
        double span =
            observation == 0 || !closely ? 0 : now - program.observations.times()[observation - 1];
        tally.ledger.observe(
            observation,
            program.following.ofQueue[i],
            line.occupied(),
            line.takeServerTime(now),
            span);
      }
    }
    int output = program.outputOf[observation];
    tally.observe(observation, output, lengths, callers);
    if (loops) {
      program.loopSums.observe(tally.batch, observation, controls);
    }
    if (program.mayDeadlock && output >= 0 && !deadlocked) {
      BitSet queues = deadlocked();
      deadlocked = !queues.isEmpty();
      tally.deadlocks.note(output, queues, deadlocked ? 1 : 0);
    }
    if (watcher != null && output >= 0) {
      watcher.observe(output, lengths);
    }
  }

  /** What a counter gathered during the warm-up does not count. */
  private void resetCounters() {
    for (int i = 0; i < lengths.length; i++) {
      if (program.problem.compiled().counts(i)) {
        draw(i);
      }
    }
  }

  private void draw(int queue) {
    LengthDistribution distribution = program.start[queue];
    lengths[queue] =
        distribution.low() == distribution.high()
            ? distribution.low()
            : distribution.quantile(random.nextDouble());
    populate(queue, lengths[queue]);
  }

  /** Moves the clock to {@code stop}, firing the events that are due by {@code last}. */
  private void runTo(double stop, double last) {
    if (loops) {
      runLoopsTo(stop, last);
      return;
    }
    while (true) {
      double due = clocks.agenda.firstTime();
      if (plain != null && firePlain(plain, Math.min(due, stop))) {
        continue;
      }
      double total = clocks.sampler.total();
      double untilThen = total * (Math.min(due, stop) - now);
      if (hazard < untilThen) {
        now += hazard / total;
        hazard = exponential.sample();
        Program.Entry entry = program.exponential[clocks.sampler.draw(total, random)];
        if (clocks.fires(entry, now)) {
          fire(entry);
        }
        continue;
      }
      hazard -= untilThen;
      if (due > last) {
        now = stop;
        return;
      }
      now = due;
      Program.Entry entry = program.drawn[clocks.agenda.first()];
      clocks.rewind(entry, now);
      fire(entry);
    }
  }

  /** Fires plain events and at most one other, and says whether more may come before the stop. */
  private boolean firePlain(PlainLoop loop, double stop) {
    loop.now = now;
    loop.hazard = hazard;
    loop.cell = ended ? Customer.UNCOUNTED : cell;
    Program.Entry other = loop.run(stop, tally, ended);
    now = loop.now;
    hazard = loop.hazard;
    cell = loop.cell;
    count(loop.fired);
    if (other != null) {
      fire(other);
    }
    return other != null || loop.fired == PlainLoop.MAX_EVENTS;
  }

  /**
   * The same with the timers of the clients and the variables, which a plain run should not pay
   * for.
   */
  private void runLoopsTo(double stop, double last) {
    while (true) {
      Attempt attempt = callers.first();
      double drawn = clocks.agenda.firstTime();
      double due =
          Math.min(Math.min(drawn, controls.next()), attempt == null ? drawn : attempt.due);
      double total = clocks.sampler.total();
      double untilThen = total * (Math.min(due, stop) - now);
      boolean early = hazard < untilThen;
      now = early ? now + hazard / total : due > last ? stop : due;
      hazard = early ? exponential.sample() : hazard - untilThen;
      controls.advance(now);
      if (early) {
        Program.Entry entry = program.exponential[clocks.sampler.draw(total, random)];
        if (clocks.fires(entry, now)) {
          fire(entry);
        }
      } else if (due > last) {
        return;
      } else if (due == drawn) {
        Program.Entry entry = program.drawn[clocks.agenda.first()];
        clocks.rewind(entry, now);
        fire(entry);
      } else if (attempt != null && due == attempt.due) {
        call(attempt);
      } else {
        countEvent();
        controls.act();
      }
      review();
    }
  }

  /** Takes up what has changed in the rules that read the state. */
  private void review() {
    if (program.readers.any && controls.disturbed()) {
      if (controls.recount()) {
        recount();
        clocks.restaff(now);
      }
      controls.review(clocks);
    }
  }

  /** An attempt times out, or its pause ends. */
  private void call(Attempt attempt) {
    countEvent();
    Client client = program.model.clients().get(attempt.client);
    Customer late = attempt.customer;
    if (late == null) {
      callers.resumed();
      send(attempt);
      interpreter.run(Removal.NONE, new Action.Offer(client.to()));
      release();
    } else {
      callers.ends(attempt, /* succeeded= */ false, cell, now);
      if (client.cancels()) {
        withdraw(attempt, late);
      }
    }
    if (program.immediates) {
      settle();
    }
  }

  @Override
  public void send(int client) {
    send(callers.request(client, cell, now));
  }

  private void send(Attempt attempt) {
    Customer customer = customers.make(now);
    callers.send(attempt, customer, cell, now);
    inHand = customer;
    fresh = customer;
    lastFlow = Flow.ARRIVALS;
    outside = false;
  }

  /** An attempt is a customer from outside at the first queue that it comes to. */
  private void comesTo(int queue) {
    if (fresh != null) {
      follower.starts(fresh, queue, cell);
      fresh = null;
    }
  }

  @Override
  public double now(Schedule schedule) {
    return controls.now(schedule);
  }

  @Override
  public double read(Gauge gauge) {
    return gauge.ofQueue() ? super.read(gauge) : controls.values[gauge.index()];
  }

  private void countEvent() {
    cell = ended ? Customer.UNCOUNTED : tally.cellAt(now, cell);
    count(1);
  }

  private void count(int more) {
    events += more;
    if (events > program.mostEvents) {
      throw new Failure(new Work.Overrun());
    }
    if (events % PlainLoop.MAX_EVENTS < more) {
      Cancellation.check();
    }
  }

  private void fire(Program.Entry entry) {
    countEvent();
    if (entry.from >= 0 && lines[entry.from] == null) {
      change(entry.from, -1, entry.flow);
    } else {
      remove(entry.event.removal());
    }
    if (program.following.journeys) {
      outside = entry.external && entry.door < 0;
      if (entry.door >= 0) {
        inHand = follower.enters(entry.door, cell, now);
        lastFlow = Flow.ARRIVALS;
      }
    }
    follow(entry);
    if (inHand != null) {
      release();
    }
    if (program.immediates) {
      settle();
    }
  }

  private void requireFinite(int queue, int length) {
    if (length >= Queue.UNLIMITED) {
      throw new Failure(new MethodFault.Overflow(program.model.queue(queue).name(), now));
    }
  }

  private void settle() {
    outside = false;
    events += interpreter.settle();
    release();
  }

  private void follow(Program.Entry entry) {
    Shortcut step = entry.shortcut;
    while (step.options.length > 0) {
      int option =
          step.kind == Shortcut.Kind.CHOOSE
              ? random.choose(step.probabilities)
              : lateness(step.deadline);
      step = step.options[option];
    }
    if (step.kind == Shortcut.Kind.ENTER) {
      enter(step.queue);
    } else if (step.kind == Shortcut.Kind.REMOVE_ONE) {
      shrink(step.queue, Math.min(1, lengths[step.queue]));
    } else if (step.kind == Shortcut.Kind.INTERPRET) {
      interpreter.run(entry.event.removal(), step.action);
    }
  }

  private int lateness(double deadline) {
    return stayedWithin(deadline) ? 0 : 1;
  }

  private void enter(int queue) {
    int capacity = program.capacities[queue];
    if (capacity < 0 ? program.stations.room(queue, lengths) > 0 : lengths[queue] < capacity) {
      add(queue, 1);
    } else {
      lose(queue, 1);
    }
  }

  @Override
  public double within() {
    return clocks.within;
  }

  @Override
  public int choose(double[] probabilities) {
    return random.choose(probabilities);
  }

  @Override
  public int chooseEvenly(int count) {
    return random.below(count);
  }

  @Override
  public boolean probability(double probability) {
    return random.nextDouble() < probability;
  }

  @Override
  public boolean stayedWithin(double deadline) {
    return now - requireNonNull(inHand).joined
        <= deadline * (1 + DEADLINE_SLACK) + CLOCK_ULPS * Math.ulp(now);
  }

  @Override
  protected void find(int queue, int count) {
    if (program.following.finds[queue]) {
      tally.finds(cell, queue, lengths[queue], count);
    }
  }

  @Override
  protected Customer arriving(int queue) {
    return outside ? follower.enters(queue, cell, now) : customers.make(now);
  }

  @Override
  protected void joins(Customer customer, int queue) {
    comesTo(queue);
    follower.joins(customer, queue, cell);
  }

  @Override
  protected void lost(int queue, int count) {
    tally.count(cell, queue, Flow.ARRIVALS, count);
    tally.count(cell, queue, Flow.LOSS, count);
    follower.lost(queue, cell, count);
    comesTo(queue);
    if (outside && inHand == null) {
      inHand = arriving(queue);
    }
  }

  @Override
  protected void finishes(Customer customer, int queue) {
    follower.completes(customer, queue, now);
  }

  @Override
  protected void leftQueue(Customer customer, int queue, Flow how) {
    follower.leftQueue(customer, queue, how, now);
  }

  @Override
  protected void leftNetwork(Customer customer, Flow how) {
    Attempt attempt = customer.attempt;
    if (attempt != null && Objects.equals(attempt.customer, customer)) {
      fresh = null;
      callers.ends(attempt, how == Flow.THROUGHPUT, cell, now);
    }
    follower.leftNetwork(customer, how, now);
  }

  @Override
  public void strike(int queue, Effect effect) {
    struck.list(effect, program.stations.target(queue, lengths, within()), lengths[queue]);
    int outcome = 0;
    double rest = struck.size() == 1 ? 0 : random.nextDouble();
    while (outcome + 1 < struck.size() && (rest -= struck.probability(outcome)) >= 0) {
      outcome++;
    }
    Effect.Redraw distribution = struck.distribution(outcome);
    shrink(
        queue,
        lengths[queue]
            - (distribution == null ? struck.length(outcome) : redraw(queue, distribution)));
  }

  /** Inverts the distribution of the new length, bit by bit. */
  private int redraw(int queue, Effect.Redraw distribution) {
    double level = 1 - random.nextDouble();
    int length = 0;
    for (int step = 1 << 26; step > 0; step >>= 1) {
      length += distribution.atLeast(length + step, busyShares[queue]) >= level ? step : 0;
    }
    Queue target = program.model.queue(queue);
    return Math.min(
        length,
        busyShares[queue] > SURELY_BUSY
            ? Forward.redrawLimit(target, Forward.REDRAW_LIMIT)
            : target.capacity());
  }

  @Override
  protected void restaffed(int queue) {
    if (program.readers.any) {
      controls.touch(queue);
    }
    clocks.changed(queue, now);
  }

  @Override
  protected void changed(int queue, int by, Flow flow) {
    requireFinite(queue, lengths[queue]);
    tally.changed(cell, queue, flow, by, now);
    if (program.readers.any) {
      controls.touch(queue);
    }
    if (watcher != null) {
      watcher.changed(queue, now, lengths[queue]);
    }
    clocks.changed(queue, now);
  }
}
