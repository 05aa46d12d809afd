package org.sluice.internal.format;

import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.expression.Parser;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.time.Timestamps;
import org.sluice.internal.model.Clock;
import org.sluice.internal.model.Model;

/**
 * Numbers with units, and clock times, in a model's own unit. A fault is an {@link
 * IllegalArgumentException}.
 */
public final class ModelTimes {
  private static final Pattern CLOCK_TIME = Pattern.compile("(?i).*\\d:\\d\\d.*|.*\\d ?[ap]m");

  private ModelTimes() {}

  static boolean onTheClock(String text) {
    return text.length() < 100
        && CLOCK_TIME.matcher(text).matches()
        && Timestamps.any(text.strip()) != null;
  }

  /** When this clock time next comes. An {@code end} at the clock's own time of day is a day on. */
  static double clockTime(String text, @Nullable Clock clock, @Nullable Unit unit, boolean end) {
    if (clock == null || unit == null) {
      throw new IllegalArgumentException(
          "it is a clock time, so the model needs a `time_unit`, and a `clock` or a trace with"
              + " clock times");
    }
    Clock moment = Objects.requireNonNull(Timestamps.clock(text.strip()));
    double time = clock.next(moment, unit);
    return time == 0 && end && !moment.dated() ? clock.untilTomorrow(unit) : time;
  }

  /** A number, a time such as 90s, or a rate such as 250 / 30min. */
  public static double quantity(String text, @Nullable Unit unit) {
    Expression value = Parser.parse(text, unit, name -> false).expression();
    if (!value.names().isEmpty() || value.jumps().length > 0) {
      throw new IllegalArgumentException(
          "it must be a number such as 12 or 0.5, a time such as 90s, or a rate such as 20/s");
    }
    return value.at(0, 0);
  }

  /** The same, or a clock time. */
  public static double value(String text, Model model) {
    return onTheClock(text)
        ? clockTime(text, model.clock(), model.unit(), true)
        : quantity(text, model.unit());
  }
}
