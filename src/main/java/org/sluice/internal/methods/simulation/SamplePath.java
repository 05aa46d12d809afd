package org.sluice.internal.methods.simulation;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.hipparchus.random.RandomDataGenerator;
import org.hipparchus.random.Well512a;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.methods.MethodFault;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Clock;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Mechanics;

/**
 * One sample path. Exponential clocks ring by Gillespie's method, with thinning where a rate moves
 * between edges (Lewis and Shedler 1979); drawn times wait on an agenda.
 */
final class SamplePath {
  /**
   * A customer who has skipped this many full queues in a row is taken to be trapped, and leaves.
   */
  private static final int MOST_SKIPS = 20_000;

  private record Alarm(double time, boolean arrival, int clock) {}

  private final Plan plan;
  private final Mechanics mechanics;
  private final CompositionRejection lottery;
  private final TreeSet<Alarm> agenda =
      new TreeSet<>(
          Comparator.comparingDouble(Alarm::time)
              .thenComparing(Alarm::arrival)
              .thenComparingInt(Alarm::clock));
  private final @Nullable Alarm[] alarms;
  private final @Nullable Line[] lines;
  private final double[] ceilings;
  private final Draw draw;
  private final int[] picked;
  final int[] lengths;
  private SplittableRandom random = new SplittableRandom(0);
  private @Nullable RandomDataGenerator durations;
  private Tally tally;
  private @Nullable Watcher watcher;
  private double now;
  private double within;
  private double pieceEnd;
  private int piece;
  private int observed;
  private int cell;
  private double nextRing = Double.NaN;
  private double lastStay;

  /** {@code busy} is each queue's probability of being busy, which adders read. */
  SamplePath(Plan plan, Tally tally, double[] busy) {
    this.plan = plan;
    this.tally = tally;
    mechanics = plan.mechanics;
    lottery = new CompositionRejection(plan.clocks.length);
    alarms = new Alarm[plan.clocks.length];
    ceilings = new double[plan.clocks.length];
    lengths = new int[plan.model.size()];
    lines = new Line[lengths.length];
    picked = new int[plan.model.dispatchers().isEmpty() ? 0 : lengths.length];
    draw = new Draw(busy);
  }

  /** Starts the run of this number, whose randomness depends on nothing but it and the seed. */
  void begin(int number, @Nullable Watcher newWatcher) {
    random =
        new SplittableRandom(
            new SplittableRandom(
                    new SplittableRandom(plan.problem.settings().seed()).nextLong() + number)
                .nextLong());
    durations = null;
    watcher = newWatcher;
    now = -plan.warmUp;
    within = 0;
    pieceEnd = 0;
    piece = 0;
    observed = 0;
    cell = 0;
    nextRing = Double.NaN;
    lottery.clear();
    agenda.clear();
    for (int i = 0; i < lengths.length; i++) {
      lengths[i] =
          plan.start[i].quantile(
              plan.start[i].low() == plan.start[i].high() ? 0 : random.nextDouble());
      Line line =
          plan.simple[i] || !plan.lined(i)
              ? null
              : new Line(plan.model.queue(i).serviceTime(), now);
      for (int k = 0; line != null && k < lengths[i]; k++) {
        line.add(now);
      }
      lines[i] = line;
    }
    for (int c = 0; c < ceilings.length; c++) {
      alarms[c] = null;
      ceilings[c] = plan.clocks[c].rate().at(0);
      if (plan.timed[c] && plan.clocks[c].kind() == Clock.Kind.OUTSIDE) {
        awaitArrival(c);
      } else {
        refresh(c);
      }
    }
  }

  private RandomDataGenerator durations() {
    if (durations == null) {
      durations = RandomDataGenerator.of(new Well512a(random.nextLong()));
    }
    return durations;
  }

  /** Carries out every event up to this time, and records them in the tally. */
  void advance(double until, Tally into) {
    tally = into;
    while (true) {
      double total = lottery.total();
      nextRing =
          Double.isNaN(nextRing) ? now - Math.log(1 - random.nextDouble()) / total : nextRing;
      Alarm alarm = agenda.isEmpty() ? null : agenda.first();
      boolean timed = alarm != null && !(alarm.time > nextRing);
      double next =
          alarm != null && timed ? alarm.time : total > 0 ? nextRing : Double.POSITIVE_INFINITY;
      boolean edge = next >= pieceEnd && piece + 1 < plan.bounds.length;
      next = edge ? pieceEnd : next;
      observeBefore(next > until ? Math.nextUp(until) : next);
      if (next > until) {
        return;
      }
      now = next;
      nextRing = Double.NaN;
      cell = tally.cellAt(now, cell);
      if (edge) {
        enterPiece();
      } else if (alarm != null && timed) {
        setAlarm(alarm.clock, Double.POSITIVE_INFINITY);
        ring(alarm.clock);
      } else {
        int c = lottery.draw(total, random);
        Schedule rate = plan.varying.length == 0 ? Constant.ONE : plan.clocks[c].rate();
        if (!rate.smooth() || now < 0 || random.nextDouble() * ceilings[c] < rate.at(now, within)) {
          ring(c);
        }
      }
    }
  }

  private void observeBefore(double time) {
    double[] times = plan.problem.times();
    for (; observed < times.length && times[observed] < time; observed++) {
      tally.observe(observed, lengths);
      if (watcher != null) {
        watcher.observe(observed, lengths);
      }
    }
  }

  private void enterPiece() {
    pieceEnd = plan.bounds[++piece];
    within = (now + pieceEnd) / 2;
    for (int c : plan.varying) {
      Schedule rate = plan.clocks[c].rate();
      ceilings[c] =
          rate.smooth()
              ? Math.max(rate.at(now, within), rate.at(pieceEnd, within))
              : rate.at(within);
      refresh(c);
    }
  }

  private void refresh(int c) {
    Clock clock = plan.clocks[c];
    Line line = clock.kind() == Clock.Kind.SERVICE ? lines[clock.index()] : null;
    if (line != null) {
      int i = clock.index();
      double due =
          line.settle(
              now,
              mechanics.places(i, within),
              lengths[i] == 0 ? 0 : mechanics.pace(i, lengths, within),
              this::durations);
      if (plan.timed[c]) {
        setAlarm(c, due);
        return;
      }
    }
    lottery.set(c, ceilings[c] * mechanics.weight(clock, lengths, within));
  }

  private void setAlarm(int c, double time) {
    Alarm old = alarms[c];
    if (old != null) {
      agenda.remove(old);
    }
    Alarm alarm =
        time < Double.POSITIVE_INFINITY
            ? new Alarm(time, plan.clocks[c].kind() == Clock.Kind.OUTSIDE, c)
            : null;
    alarms[c] = alarm;
    if (alarm != null) {
      agenda.add(alarm);
    }
  }

  private void awaitArrival(int c) {
    setAlarm(
        c,
        now
            + requireNonNull(plan.model.queue(plan.clocks[c].index()).interarrivalTime())
                .sample(durations()));
  }

  private void ring(int c) {
    Clock clock = plan.clocks[c];
    int index = clock.index();
    tally.events++;
    switch (clock.kind()) {
      case OUTSIDE -> {
        if (plan.timed[c]) {
          awaitArrival(c);
        }
      }
      case SERVICE -> {
        Line line = lines[index];
        lastStay = line == null ? 0 : now - line.complete(random);
        change(index, -1, Flow.THROUGHPUT);
      }
      case ABANDONMENT -> {
        Line line = lines[index];
        if (line != null) {
          line.abandon(random);
        }
        change(index, -1, Flow.ABANDONMENT);
      }
      case FIRING -> take(mechanics.taken(clock), Flow.THROUGHPUT);
    }
    for (Action action = clock.action(); action != null; ) {
      action = act(action);
    }
  }

  /** Carries out one action, and returns what follows it, if anything. */
  private @Nullable Action act(Action action) {
    if (action instanceof Action.Choice choice) {
      double rest = random.nextDouble();
      int k = 0;
      while (k + 1 < choice.options().length && (rest -= choice.probabilities()[k]) >= 0) {
        k++;
      }
      return choice.options()[k];
    } else if (action instanceof Action.Join join) {
      return join(join.queue());
    } else if (action instanceof Action.Strike strike) {
      int length = lengths[strike.queue()];
      resize(
          strike.queue(),
          draw.newLength(strike, plan.model.queue(strike.queue()), length, random) - length,
          Flow.REMOVAL);
    } else if (action instanceof Action.Pull pull) {
      if (random.nextDouble()
          < plan.model.queue(pull.queue()).signalChance(lengths[pull.queue()])) {
        resize(pull.queue(), -1, Flow.REMOVAL);
        return pull.then();
      }
    } else if (action instanceof Action.Judge judge) {
      boolean onTime =
          lastStay
              <= plan.model.queue(judge.queue()).deadline() * (1 + 1e-12) + 256 * Math.ulp(now);
      return onTime ? judge.onTime() : judge.late();
    } else if (action instanceof Action.Dispatch dispatch) {
      return join(
          picked[random.nextInt(mechanics.candidates(dispatch.dispatcher(), lengths, picked))]);
    } else if (action instanceof Action.Force force && force.force().copiesIn(lengths) > 0) {
      take(force.force(), Flow.REMOVAL);
      for (int k = 0; k < force.put().size(); k++) {
        offer(force.put().queues()[k], force.put().counts()[k]);
      }
    }
    return null;
  }

  private @Nullable Action join(int first) {
    int queue = first;
    for (int skips = 0;
        !plan.simple[queue]
            && plan.model.queue(queue).skips()
            && mechanics.room(queue, lengths) == 0;
        skips++) {
      Action onward = mechanics.onward(queue);
      onward = onward instanceof Action.Choice ? act(onward) : onward;
      if (!(onward instanceof Action.Join next)) {
        return onward;
      }
      if (skips == MOST_SKIPS) {
        return null;
      }
      queue = next.queue();
    }
    offer(queue, 1);
    return null;
  }

  private void offer(int queue, int count) {
    int admitted = plan.simple[queue] ? count : Math.min(count, mechanics.room(queue, lengths));
    if (admitted < count) {
      tally.count(cell, queue, Flow.ARRIVALS, count - admitted);
      tally.count(cell, queue, Flow.LOSS, count - admitted);
    }
    resize(queue, admitted, Flow.ARRIVALS);
  }

  private void take(Bag bag, Flow flow) {
    for (int k = 0; k < bag.size(); k++) {
      resize(bag.queues()[k], -bag.counts()[k], flow);
    }
  }

  /** Adds or removes customers at the back of the line. */
  private void resize(int queue, int by, Flow flow) {
    Line line = lines[queue];
    for (int k = 0; line != null && k < Math.abs(by); k++) {
      if (by > 0) {
        line.add(now);
      } else {
        line.removeLast();
      }
    }
    if (by != 0) {
      change(queue, by, flow);
    }
  }

  private void change(int queue, int by, Flow flow) {
    int shorter = lengths[queue] + Math.min(by, 0);
    lengths[queue] += by;
    if (lengths[queue] >= Queue.UNLIMITED) {
      throw new Failure(new MethodFault.Overflow(plan.model.queue(queue).name(), now));
    }
    tally.count(cell, queue, flow, flow == Flow.ARRIVALS ? by : -by);
    if (watcher != null) {
      watcher.changed(queue, now, lengths[queue]);
    }
    if (shorter < plan.flatFrom[queue]) {
      for (int k = plan.dependents.start()[queue]; k < plan.dependents.start()[queue + 1]; k++) {
        refresh(plan.dependents.targets()[k]);
      }
    }
  }
}
