package org.sluice.internal.process.lowering;

import java.util.List;
import org.sluice.internal.model.Periods;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;

/** One queue's part of a polled stream: all of it during {@code turns}. */
record Polled(Schedule stream, Schedule turns) implements Schedule {
  @Override
  public double at(double time, double within) {
    return stream.at(time, within) * turns.at(time, within);
  }

  @Override
  public double[] edges(double until) {
    return Timeline.edges(List.of(stream, turns), until);
  }

  @Override
  public boolean smooth() {
    return stream.smooth();
  }

  @Override
  public double span() {
    return Math.max(stream.span(), turns.span());
  }

  @Override
  public boolean ends() {
    return false;
  }

  @Override
  public double period() {
    return Periods.common(List.of(stream, turns));
  }
}
