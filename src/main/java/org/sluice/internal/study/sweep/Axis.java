package org.sluice.internal.study.sweep;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.ModelTimes;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.util.Ceiling;

/** The values that one parameter takes in a sweep: listed, or evenly spaced and never stored. */
public record Axis(
    String name, List<Double> listed, double from, double to, int count, boolean logarithmic)
    implements Serializable {
  /** Reads {@code name=from:to:count}, the same with {@code :log}, or {@code name=a,b,c}. */
  public static Axis parse(String text, @Nullable Unit unit) {
    int equals = text.lastIndexOf('=');
    String[] parts = text.substring(equals + 1).split(":", -1);
    boolean logarithmic = parts.length == 4 && parts[3].equalsIgnoreCase("log");
    double[] numbers =
        Stream.of(
                parts.length == 1
                    ? parts[0].split(",", -1)
                    : Arrays.copyOf(parts, Math.min(3, parts.length)))
            .mapToDouble(part -> number(part.strip(), unit))
            .toArray();
    boolean valid =
        equals > 0
            && DoubleStream.of(numbers).allMatch(Double::isFinite)
            && (parts.length == 1
                || ((parts.length == 3 || logarithmic)
                    && numbers[2] >= 1
                    && numbers[2] % 1 == 0
                    && (!logarithmic || numbers[0] * numbers[1] > 0)));
    if (!valid) {
      throw new Failure(new StudyFault.BadAxis(text));
    }
    Ceiling.SWEEP_POINTS.require(parts.length == 1 ? numbers.length : numbers[2]);
    String name = text.substring(0, equals).strip();
    return parts.length == 1
        ? new Axis(name, DoubleStream.of(numbers).boxed().toList(), 0, 0, numbers.length, false)
        : new Axis(name, List.of(), numbers[0], numbers[1], (int) numbers[2], logarithmic);
  }

  private static double number(String text, @Nullable Unit unit) {
    try {
      return ModelTimes.quantity(text, unit);
    } catch (IllegalArgumentException notANumber) {
      return Double.NaN;
    }
  }

  public double value(int k) {
    if (!listed.isEmpty()) {
      return listed.get(k);
    }
    if (k == 0 || k == count - 1) {
      return k == 0 ? from : to;
    }
    double value =
        logarithmic
            ? from * Math.pow(to / from, k / (count - 1.0))
            : from + (to - from) * k / (count - 1);
    // 0.3 reads better than 0.30000000000000004.
    double tidy = Math.rint(value * 1e9) / 1e9;
    return Math.abs(tidy - value) <= 4 * Math.ulp(value) ? tidy : value;
  }
}
