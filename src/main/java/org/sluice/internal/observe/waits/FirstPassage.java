package org.sluice.internal.observe.waits;

import java.util.Objects;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Target;

/** Works out the {@link PassageTimes} of arrivals at one queue, from what each finds. */
public final class FirstPassage {
  private final Timetable timetable;
  private final Queue queue;
  private final boolean shared;
  private final Discipline discipline;
  private final boolean sojourns;
  private final Mixture mixture = new Mixture();

  private double longest = Double.POSITIVE_INFINITY;

  /** One service, if its distribution is the same whenever it starts. */
  private @Nullable TimeDistribution service;

  /** Unless {@code sojourns}, customers are followed only until they start. */
  public FirstPassage(
      Timetable timetable, Discipline discipline, boolean shared, boolean sojourns) {
    this.timetable = timetable;
    this.discipline = discipline;
    this.shared = shared;
    this.sojourns = sojourns;
    queue = timetable.queue();
  }

  /** Stops following customers at the queue's target, which is enough for the service level. */
  public void stopAtTarget() {
    longest = queue.target() == null ? 0 : queue.target().limit();
  }

  /**
   * {@code delay} is the mean time until leaving, to which an approximate distribution is
   * stretched.
   */
  public PassageTimes of(ArrivalSnapshot snapshot, double delay) {
    if (discipline == Discipline.NONE) {
      return PassageTimes.NONE;
    }
    double spared = snapshot.spared();
    if (shared || queue.service().is(0)) {
      TimeDistribution stay =
          delay >= 0 ? unitService().scaled(delay, spared) : TimeDistribution.NEVER;
      return new PassageTimes(
          shared ? TimeDistribution.AT_ONCE : TimeDistribution.NEVER, stay, TimeDistribution.NEVER);
    }
    PassageTimes passage = inOrder(snapshot);
    double own = passage.served().moment() + passage.abandoned().moment();
    if (discipline == Discipline.IN_ORDER || !(own > 0 && delay >= 0)) {
      return passage;
    }
    double stretch = delay / own;
    double neverStarts = (1 - spared) * (1 - passage.start().within(0));
    return new PassageTimes(
        passage.start().scaled(stretch, 1 - neverStarts),
        passage.served().scaled(stretch, spared),
        passage.abandoned().scaled(stretch, 1));
  }

  private TimeDistribution unitService() {
    if (service == null) {
      Distribution distribution =
          Objects.requireNonNullElse(queue.serviceTime(), new Distribution.Gamma(1, 1));
      service = TimeDistribution.of(distribution).scaled(1 / distribution.mean(), 1);
    }
    return service;
  }

  private PassageTimes inOrder(ArrivalSnapshot snapshot) {
    double time = snapshot.time();
    ArrivalDistribution found = snapshot.found();
    int servers = timetable.servers(time);
    double pace =
        queue.speed().at((int) Math.min(queue.capacity(), Math.round(found.expect(n -> n)) + 1));
    double far = (double) servers + ArrivalDistribution.FAR;
    boolean whole = sojourns && queue.serviceTime() == null && snapshot.extra() == 0;
    Target target = queue.target();
    PassageTimes near =
        new PositionChain(timetable, time, pace, found, far, whole)
            .follow(target == null ? 0 : target.limit(), longest);
    PassageTimes distant =
        found.greatest() < far
            ? PassageTimes.NONE
            : new LongWait(timetable, time, pace, found, far).follow();
    double ahead = found.expect(n -> Math.max(0, n + 1 - servers));
    double stretch = ahead > 0 ? Math.max(0, 1 + snapshot.extra() / ahead) : 1;
    TimeDistribution start = either(near.start(), distant.start()).scaled(stretch, 1);
    TimeDistribution abandoned = either(near.abandoned(), distant.abandoned()).scaled(stretch, 1);
    if (!sojourns) {
      return new PassageTimes(start, TimeDistribution.NEVER, abandoned);
    }
    return new PassageTimes(
        start,
        whole
            ? either(near.served(), thenServed(distant.start(), time, pace))
            : thenServed(start, time, pace),
        abandoned);
  }

  private TimeDistribution either(TimeDistribution one, TimeDistribution other) {
    if (one.total() == 0 || other.total() == 0) {
      return one.total() == 0 ? other : one;
    }
    return mixture.of(one, other);
  }

  private TimeDistribution serviceFrom(double time, double pace) {
    ArrivalDistribution nobody = ArrivalDistribution.always(0);
    return new PositionChain(timetable, time, pace, nobody, 1, true).follow(0, longest).served();
  }

  /** Adds a service that is not interrupted to a wait. */
  TimeDistribution thenServed(TimeDistribution start, double arrival, double pace) {
    if (start.total() == 0) {
      return start;
    }
    TimeDistribution steady =
        queue.service().varies()
            ? null
            : unitService().scaled(1 / (queue.service().at(0) * pace), 1);
    DoubleFunction<TimeDistribution> from =
        wait -> steady != null ? steady : serviceFrom(arrival + wait, pace);
    TimeDistribution cells = mixture.of(start);
    mixture.begin(4 * (start.greatest() + from.apply(0).greatest())).addSum(cells, from);
    return mixture.take();
  }
}
