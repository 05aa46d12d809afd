package org.sluice.internal.process;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Replay;
import org.sluice.internal.model.Schedule;

/**
 * Something that can happen. While its guard holds it fires at {@code rate(t)} times its intensity
 * in the state; it then makes its removal and carries out its action.
 *
 * @param clock the block that times it, or null if its waiting time is exponential or none
 * @param rate for an event with a clock, one over the mean of the clock's distribution
 */
public record Event(
    Timing timing,
    @Nullable Block clock,
    Schedule rate,
    Intensity intensity,
    Removal removal,
    Action action) {

  public enum Timing {
    EXPONENTIAL,
    /**
     * It fires when a time drawn from its clock's distribution has run out, or when its log says.
     */
    DRAWN,
    /** It fires as soon as its guard holds. Of several, the first listed goes first. */
    IMMEDIATE
  }

  /** A stream from outside: Poisson, unless it is replayed from a log. */
  public static Event stream(Schedule rate, Action action) {
    Timing timing = rate instanceof Replay ? Timing.DRAWN : Timing.EXPONENTIAL;
    return new Event(timing, null, rate, Intensity.ONE, Removal.NONE, action);
  }

  public static Event exponential(
      Schedule rate, Intensity intensity, Removal removal, Action action) {
    return new Event(Timing.EXPONENTIAL, null, rate, intensity, removal, action);
  }

  public static Event immediate(Removal removal, Action action) {
    return new Event(Timing.IMMEDIATE, null, Constant.ONE, Intensity.ONE, removal, action);
  }

  public Event timedBy(Block block) {
    return new Event(Timing.DRAWN, block, rate, intensity, removal, action);
  }

  /** The customers that it removes must be there. An intensity is 0 wherever they are not. */
  public Condition.Present guard() {
    return new Condition.Present(removal.bag());
  }

  /** The queues whose lengths decide whether and how fast it fires. */
  public int[] reads() {
    return IntStream.concat(IntStream.of(removal.bag().queues()), IntStream.of(intensity.reads()))
        .distinct()
        .toArray();
  }

  /** Whether it comes from outside the network, whatever the state. */
  public boolean external() {
    return intensity instanceof Intensity.One && removal.bag().size() == 0;
  }
}
