package org.sluice.internal.methods.simulation;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Objects;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.methods.ForwardEquations;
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

  /** A sojourn of exactly the deadline is in time, whatever the rounding of the clock. */
  private static final double DEADLINE_SLACK = 1e-12;

  private static final int CLOCK_ULPS = 256;

  /** The most events between two checks for cancellation. */
  private static final int CHECK_EVERY = 1 << 16;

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

  private final Interpreter interpreter;
  private final EffectOutcomes effects = new EffectOutcomes();

  private final CustomerTimer timer;
  private final ClientState clients;
  private final FeedbackState feedbackState;

  /** Whether it has clients, or anything that reads the state. */
  private final boolean loops;

  /** An attempt's customer who has yet to come to a queue. */
  private @Nullable Customer fresh;

  private final double[] busyProbabilities;

  private Tally tally;
  private @Nullable PathRecorder recorder;
  private boolean deadlocked;
  private int piece;
  private int[] toObserve = {};
  private boolean closely;
  private int observed;

  /** Counted here, because two threads' tallies may share a cache line. */
  private long events;

  private int cell;

  /** The integral of the total rate that is left until the next exponential event. */
  private double hazard;

  /** Whether the event in hand brings its customers from outside. */
  private boolean outside;

  /** Whether the run has ended, and goes on only for those who are timed. */
  private boolean ended;

  /** {@code busyProbabilities} is each queue's probability of being busy, which adders read. */
  SamplePath(Program program, Tally tally, double[] busyProbabilities) {
    super(program.process);
    this.program = program;
    this.tally = tally;
    this.busyProbabilities = busyProbabilities;
    timer = new CustomerTimer(program.subjects, tally);

    for (int i = 0; i < lines.length; i++) {
      if (program.lined.get(i)) {
        lines[i] = new Line(program.model.queue(i), random, random::below, random::below);
      }
    }
    open(program.transfers);
    loops = program.problem.compiled().loops();
    clients = new ClientState(program, timer, random);
    feedbackState = new FeedbackState(program, this);
    clocks = new Clocks(program, random, lengths, lines, this);
    interpreter = new Interpreter(program.process, program.events, this);
  }

  /** Starts the run of this number, whose randomness depends on nothing but it and the seed. */
  void begin(int number, @Nullable PathRecorder newRecorder) {
    random.restart(program.problem.settings().seed(), number);
    recorder = newRecorder;
    now = -program.warmUp;
    piece = 0;
    closely = number < Program.CLOSELY_OBSERVED;
    toObserve = closely ? program.allObservations : program.observations.outputs();
    observed = 0;
    events = 0;
    cell = 0;
    ended = false;
    outside = false;
    timer.pending = 0;
    hazard = exponential.sample();
    deadlocked = false;
    clear((customer, queue) -> customers.recycle(customer));
    for (int i = 0; i < lengths.length; i++) {
      draw(i);
    }
    clients.begin();
    feedbackState.begin(now);
    recount();
    clocks.start(now);
    review();
    settle();
    review();
  }

  /** Carries out every event up to this time, and records them in the tally. */
  void advance(double until, Tally into) {
    tally = into;
    timer.tally = into;
    long before = events;
    double[] times = program.observations.times();
    while (true) {
      double edge =
          piece + 1 < program.bounds.length ? program.bounds[piece] : Double.POSITIVE_INFINITY;
      double output =
          observed < toObserve.length ? times[toObserve[observed]] : Double.POSITIVE_INFINITY;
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
    feedbackState.enter(next);
    recount();
    clocks.enter(next, from, to);
    review();
  }

  /** Goes on past the end, under the schedules, until those who count have left. */
  void finish() {
    clients.open().forEach(attempt -> program.feedback.leftOpen(tally.batch, attempt.client));
    if (program.subjects.count == 0) {
      return;
    }
    ended = true;
    recorder = null;
    long before = events;
    long later = program.subjects.asked ? LATER_FOR_WAITS : LATER_FOR_DELAYS;
    long limit = events + FEW_EVENTS + events * later;
    double[] bounds = program.laterBounds;
    double until = now;
    for (int k = 0; k < bounds.length && timer.pending > 0 && events < limit; k++) {
      double edge = k + 1 < bounds.length ? bounds[k + 1] : FOR_EVER * until;
      enter(now, edge, bounds[bounds.length - 1]);
      while (now < edge && timer.pending > 0 && events < limit) {
        double stop = Math.min(edge, now + until / ObservationTimes.CELLS + (now - until) / 8);
        runTo(stop, stop == edge ? Math.nextDown(stop) : stop);
      }
    }
    boolean cut = events >= limit;
    if (timer.pending > 0) {
      clear((customer, queue) -> timer.remains(customer, queue, cut));
      clients
          .open()
          .filter(attempt -> cut)
          .forEach(open -> timer.unfinished(open.cell, program.subjects.ofClient(open.client)));
    }
    tally.events += events - before;
  }

  private void observe() {
    int observation = toObserve[observed++];
    Subjects subjects = program.subjects;
    double span =
        observation == 0 || !closely ? 0 : now - program.observations.times()[observation - 1];
    for (int s = 0; subjects.asked && s < subjects.queues.length; s++) {
      Line line = requireNonNull(lines[subjects.queues[s]]);
      int inside = 0;
      for (int queue : subjects.inside[s]) {
        inside += lengths[queue];
      }
      tally.observeServers(subjects.cohort(observation, s), line, inside, now, span);
    }
    int output = program.outputOf[observation];
    tally.observe(observation, output, lengths, clients);
    if (loops) {
      program.feedback.observe(tally.batch, observation, feedbackState);
    }
    if (program.mayDeadlock && output >= 0 && !deadlocked) {
      BitSet queues = deadlocked();
      deadlocked = !queues.isEmpty();
      tally.deadlocks.note(output, queues, deadlocked ? 1 : 0);
    }
    if (recorder != null && output >= 0) {
      recorder.observe(output, lengths);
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
    TabledEvents tables = program.tables;
    while (true) {
      double drawn = clocks.calendar.firstTime();
      if (tables != null && fireTabled(tables, Math.min(drawn, stop))) {
        continue;
      }
      Attempt attempt = loops ? clients.first() : null;
      double due = loops ? Math.min(drawn, feedbackState.next()) : drawn;
      due = attempt == null ? due : Math.min(due, attempt.due);
      double total = clocks.sampler.total();
      double untilThen = total * (Math.min(due, stop) - now);
      if (hazard < untilThen) {
        moveTo(now + hazard / total);
        hazard = exponential.sample();
        Program.Entry entry = program.exponential[clocks.sampler.draw(total, random)];
        if (clocks.fires(entry, now)) {
          fire(entry);
        }
      } else {
        hazard -= untilThen;
        moveTo(due > last ? stop : due);
        if (due > last) {
          return;
        } else if (due == drawn) {
          Program.Entry entry = program.drawn[clocks.calendar.first()];
          clocks.rewind(entry, now);
          fire(entry);
        } else if (attempt != null && due == attempt.due) {
          call(attempt);
        } else {
          countEvent();
          feedbackState.act();
        }
      }
      review();
    }
  }

  private void moveTo(double time) {
    now = time;
    if (loops) {
      feedbackState.advance(time);
    }
  }

  /**
   * Fires tabled events and at most one other, and says whether more may come before the stop.
   * Tabled events never touch the calendar, so the run's state can stay in registers meanwhile.
   */
  private boolean fireTabled(TabledEvents tables, double stop) {
    EventSampler sampler = clocks.sampler;
    Tally tally = this.tally;
    int[] lengths = this.lengths;
    boolean ended = this.ended;
    double time = now;
    double left = hazard;
    int at = ended ? Customer.UNCOUNTED : cell;
    int fired = 0;
    Program.Entry other = null;
    while (fired < CHECK_EVERY) {
      double total = sampler.total();
      if (!(left < total * (stop - time))) {
        break;
      }
      time += left / total;
      left = exponential.sample();
      int slot = sampler.draw(total, random);
      if (tables.thinned && !clocks.fires(program.exponential[slot], time)) {
        continue;
      }
      TabledEvents.Move first = tables.first[slot];
      if (first == null) {
        other = program.exponential[slot];
        break;
      }
      TabledEvents.Move second = tables.second(slot, random);
      int remaining = lengths[first.queue] + first.sign;
      lengths[first.queue] = remaining;
      int found = lengths[second.queue];
      int made = second.made(found);
      int length = found + made * second.sign;
      lengths[second.queue] = length;
      clocks.changed(first, remaining);
      clocks.changed(second, length);
      fired++;
      at = ended ? at : tally.cellAt(time, at);
      tally.left(at, first, time);
      tally.met(at, second, made, found, time);
      if (second.comes > made) {
        tally.lost(at, second.queue, 1);
      }
      requireFinite(second.queue, length, time);
    }
    now = time;
    hazard = left;
    cell = at;
    count(fired);
    if (other != null) {
      fire(other);
    }
    return other != null || fired == CHECK_EVERY;
  }

  /** Takes up what has changed in the rules that read the state. */
  private void review() {
    if (program.readers.any && feedbackState.disturbed()) {
      if (feedbackState.recount()) {
        recount();
        clocks.restaff(now);
      }
      feedbackState.review(clocks);
    }
  }

  /** An attempt times out, or its pause ends. */
  private void call(Attempt attempt) {
    countEvent();
    Client client = program.model.clients().get(attempt.client);
    Customer late = attempt.customer;
    if (late == null) {
      clients.resumed();
      send(attempt);
      interpreter.run(Removal.NONE, new Action.Offer(client.to()));
      release();
    } else {
      clients.ends(attempt, /* succeeded= */ false, cell, now);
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
    send(clients.request(client, cell, now));
  }

  private void send(Attempt attempt) {
    Customer customer = customers.make(now);
    clients.send(attempt, customer, cell, now);
    inHand = customer;
    fresh = customer;
    lastFlow = Flow.ARRIVALS;
    outside = false;
  }

  /** An attempt is a customer from outside at the first queue that it comes to. */
  private void comesTo(int queue) {
    if (fresh != null) {
      timer.enters(fresh, queue, cell);
      fresh = null;
    }
  }

  @Override
  public double now(Schedule schedule) {
    return feedbackState.now(schedule);
  }

  @Override
  public double read(Gauge gauge) {
    if (gauge.lagged()) {
      return feedbackState.past.read(gauge);
    }
    return gauge.ofQueue() ? super.read(gauge) : feedbackState.values[gauge.index()];
  }

  private void countEvent() {
    cell = ended ? Customer.UNCOUNTED : tally.cellAt(now, cell);
    count(1);
  }

  private void count(int more) {
    events += more;
    if (events > program.maxEvents) {
      throw new Failure(new Work.Overrun());
    }
    if (events % CHECK_EVERY < more) {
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
    if (program.subjects.journeys) {
      outside = entry.external && entry.entersAt < 0;
      if (entry.entersAt >= 0) {
        inHand = timer.enters(customers.make(now), entry.entersAt, cell);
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

  private void requireFinite(int queue, int length, double time) {
    if (length >= Queue.UNLIMITED) {
      throw new Failure(new MethodFault.Overflow(program.model.queue(queue).name(), time));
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
      step =
          step.kind == Shortcut.Kind.CHOOSE
              ? step.options[random.choose(step.probabilities)]
              : step.options[stayedWithin(step.deadline) ? 0 : 1];
    }
    if (step.kind == Shortcut.Kind.ENTER) {
      enter(step.queue);
    } else if (step.kind == Shortcut.Kind.REMOVE_ONE) {
      shrink(step.queue, Math.min(1, lengths[step.queue]));
    } else if (step.kind == Shortcut.Kind.INTERPRET) {
      interpreter.run(entry.event.removal(), step.action);
    }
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
    if (program.subjects.finds[queue]) {
      tally.finds(cell, queue, lengths[queue], count);
    }
  }

  @Override
  protected Customer arriving(int queue) {
    Customer customer = customers.make(now);
    return outside ? timer.enters(customer, queue, cell) : customer;
  }

  @Override
  protected void joins(Customer customer, int queue) {
    comesTo(queue);
    timer.joins(customer, queue, cell);
  }

  @Override
  protected void lost(int queue, int count) {
    tally.lost(cell, queue, count);
    timer.lost(queue, cell, count);
    comesTo(queue);
    if (outside && inHand == null) {
      inHand = arriving(queue);
    }
  }

  @Override
  protected void finishes(Customer customer, int queue) {
    timer.completes(customer.joinedCell, program.subjects.ofQueue[queue], now - customer.joined);
  }

  @Override
  protected void leftQueue(Customer customer, int queue, Flow how) {
    timer.leftQueue(customer, queue, how, now);
  }

  @Override
  protected void leftNetwork(Customer customer, Flow how) {
    Attempt attempt = customer.attempt;
    if (attempt != null && Objects.equals(attempt.customer, customer)) {
      fresh = null;
      clients.ends(attempt, how == Flow.THROUGHPUT, cell, now);
    }
    timer.leftNetwork(customer, how, now);
    customers.recycle(customer);
  }

  @Override
  public void strike(int queue, Effect effect) {
    effects.list(effect, program.stations.target(queue, lengths, within()), lengths[queue]);
    int outcome = 0;
    double rest = effects.size() == 1 ? 0 : random.nextDouble();
    while (outcome + 1 < effects.size() && (rest -= effects.probability(outcome)) >= 0) {
      outcome++;
    }
    Effect.Redraw distribution = effects.distribution(outcome);
    int length = distribution == null ? effects.length(outcome) : redraw(queue, distribution);
    shrink(queue, lengths[queue] - length);
  }

  /** Inverts the distribution of the new length, bit by bit. */
  private int redraw(int queue, Effect.Redraw distribution) {
    double level = 1 - random.nextDouble();
    int length = 0;
    for (int step = 1 << 26; step > 0; step >>= 1) {
      length += distribution.atLeast(length + step, busyProbabilities[queue]) >= level ? step : 0;
    }
    Queue target = program.model.queue(queue);
    return Math.min(
        length,
        busyProbabilities[queue] > SURELY_BUSY
            ? ForwardEquations.redrawLimit(target, ForwardEquations.REDRAW_LIMIT)
            : target.capacity());
  }

  @Override
  protected void restaffed(int queue) {
    if (program.readers.any) {
      feedbackState.touch(queue);
    }
    clocks.changed(queue, now);
  }

  @Override
  protected void changed(int queue, int by, Flow flow) {
    requireFinite(queue, lengths[queue], now);
    tally.changed(cell, queue, flow, by, now);
    if (recorder != null) {
      recorder.changed(queue, now, lengths[queue]);
    }
    restaffed(queue);
  }
}
