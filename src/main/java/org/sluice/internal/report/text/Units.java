package org.sluice.internal.report.text;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.model.Model;
import org.sluice.internal.util.Words;

/** Times and rates in a model's own unit, and on its clock if it has one. */
public record Units(String time, @Nullable ClockFace clock) {
  public static Units of(Model model) {
    return new Units(model.timeUnit(), ClockFace.of(model));
  }

  public String span(double span) {
    return Words.number(span, 3) + (time.isEmpty() ? "" : " " + time);
  }

  /** A length of time, in whichever unit reads best. */
  public String duration(double span) {
    Unit own = Unit.named(time);
    if (own == null || span == 0) {
      return span(span);
    }
    Unit best =
        Stream.of(Unit.D, Unit.H, Unit.MIN, Unit.S)
            .filter(
                unit -> own.in(unit, span) >= (unit == Unit.S ? 1 : 2) || own.in(unit, span) == 1)
            .findFirst()
            .orElse(Unit.MS);
    return Words.number(Text.dustless(own.in(best, span)), 3) + " " + best.word();
  }

  /** A moment in a sentence. */
  public String moment(double moment) {
    return clock == null ? brief(moment) : clock.text(moment) + " (t = " + span(moment) + ")";
  }

  /** A moment in a title. */
  public String brief(double moment) {
    return clock == null ? "t = " + span(moment) : clock.text(moment);
  }

  /** A moment in a table, under {@link #momentHeading}. */
  public String cell(double moment, int digits) {
    return clock == null || !Double.isFinite(moment)
        ? (Double.isNaN(moment) ? "-" : Words.number(moment, digits))
        : clock.text(moment);
  }

  public String momentHeading(String name) {
    return clock == null ? heading(name) : name;
  }

  /** How a queue grows. An infinite rate stands for one that itself grows. */
  public String growth(double rate) {
    return Double.isInfinite(rate) ? "ever faster" : "by " + rate(rate);
  }

  public String rate(double rate) {
    return Words.number(rate, 3) + " per " + (time.isEmpty() ? "unit of time" : time);
  }

  /** A column's heading. */
  public String heading(String name) {
    return time.isEmpty() ? name : name + " (" + time + ")";
  }
}
