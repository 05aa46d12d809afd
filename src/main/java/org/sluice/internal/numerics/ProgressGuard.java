package org.sluice.internal.numerics;

import org.sluice.internal.util.Ceiling;
import org.sluice.internal.util.Work;

/** Refuses an integration that would not reach its end in any useful time. */
final class ProgressGuard {
  /** The pace is taken over at least this many steps, and this many seconds of work. */
  private static final int STEPS = 10_000;

  private static final double SECONDS = 1.5;

  /** A pace that grows by this factor is that of a transient, and says nothing of the rest. */
  private static final double QUICKENING = 1.2;

  private final double end;
  private double time;
  private double spent = Work.spent();
  private int steps;
  private double pace;

  ProgressGuard(double start, double end) {
    this.end = end;
    time = start;
  }

  void reached(double now) {
    if (++steps >= STEPS && Work.spent() - spent >= SECONDS) {
      double before = pace;
      pace = (now - time) / (Work.spent() - spent);
      if (pace < QUICKENING * before) {
        Ceiling.INTEGRATION_TIME.require((end - now) / pace);
      }
      time = now;
      spent = Work.spent();
      steps = 0;
    }
  }
}
