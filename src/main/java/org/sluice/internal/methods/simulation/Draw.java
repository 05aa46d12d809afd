package org.sluice.internal.methods.simulation;

import java.util.SplittableRandom;
import org.sluice.internal.methods.Forward;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.Action;

/** Samples one of an effect's outcomes. */
final class Draw implements Effect.Outcomes {
  private final double[] busy;
  private double rest;
  private int length;
  private int queue;

  Draw(double[] busy) {
    this.busy = busy;
  }

  int newLength(Action.Strike strike, Queue target, int before, SplittableRandom random) {
    rest = random.nextDouble();
    queue = strike.queue();
    length = before;
    strike.effect().outcomes(target, before, this);
    boolean unbounded =
        strike.effect() instanceof Effect.Redraw && busy[queue] > 0.999 && length != before;
    return Math.min(
        length, unbounded ? Forward.redrawLimit(target, Forward.REDRAW_LIMIT) : target.capacity());
  }

  @Override
  public void to(int newLength, double probability) {
    length = rest >= 0 && probability > 0 ? newLength : length;
    rest -= probability;
  }

  @Override
  public void redraw(Effect.Redraw law, double probability) {
    if (rest >= 0 && rest < probability) {
      double level = 1 - rest / probability;
      length = 0;
      for (int step = 1 << 26; step > 0; step >>= 1) {
        length += law.atLeast(length + step, busy[queue]) >= level ? step : 0;
      }
    }
    rest -= probability;
  }
}
