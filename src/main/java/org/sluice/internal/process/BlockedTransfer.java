package org.sluice.internal.process;

import org.sluice.internal.model.Constant;

/**
 * A move that a waiting customer makes in no time, as soon as something that they wait for has
 * come. Each is an immediate event.
 *
 * @param from the queue in which the customer waits
 * @param to the queue that they wait for; for a task, the place of its branch; else -1
 */
public record BlockedTransfer(Kind kind, int from, int to) {
  public enum Kind {
    /** One who has finished, and holds a server, gets room downstream. */
    BLOCKED,
    /** The first in line gets a place inside a group with a limit. */
    ENTRANCE,
    /** A fork sends one task. */
    TASK,
    /** The last of a customer's tasks has ended, and none was lost. */
    JOINED,
    FAILED
  }

  public Event event(Removal removal, Action action) {
    return new Event(
        Event.Timing.IMMEDIATE, null, Constant.ONE, new Intensity.Ready(this), removal, action);
  }
}
