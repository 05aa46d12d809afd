package org.sluice.internal.report.chart;

import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Model;
import org.sluice.internal.report.text.ClockFace;
import org.sluice.internal.report.text.Units;

/** The level axis of a chart over time, from 0 to {@code end}. */
public record TimeAxis(Model model, double end) {
  public String title() {
    ClockFace clock = ClockFace.of(model);
    return clock == null ? Units.of(model).heading("time") : "time, from " + clock.start();
  }

  /** Null if the model has no clock, and plain numbers will do. */
  public ClockFace.@Nullable Ticks ticks(int most) {
    ClockFace clock = ClockFace.of(model);
    return clock == null ? null : clock.ticks(end, most);
  }
}
