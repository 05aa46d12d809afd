package org.sluice.internal.report.chart;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sluice.internal.report.text.ClockFace;
import org.sluice.internal.util.Words;

/** How an axis places and labels its values. */
public sealed interface AxisScale {
  /** The labels of about {@code most} values from low to high, or of fewer, in rising order. */
  Map<Double, String> ticks(double low, double high, int most);

  /** Where a value lies between the ends, from 0 to 1. */
  default double fraction(double value, double low, double high) {
    return (value - low) / (high - low);
  }

  /** Ticks at the multiples of 1, 2 or 5 times a power of ten. */
  record Linear() implements AxisScale {
    @Override
    public Map<Double, String> ticks(double low, double high, int most) {
      int exponent = (int) Math.floor(Math.log10((high - low) / most));
      double least = 0.999 * (high - low) / most / Math.pow(10, exponent);
      int factor = IntStream.of(1, 2, 5).filter(size -> size >= least).findFirst().orElse(10);
      double step = factor * Math.pow(10, exponent);
      Map<Double, String> ticks = new TreeMap<>();
      for (long k = (long) Math.ceil(low / step - 1e-9); k <= high / step + 1e-9; k++) {
        double value = BigDecimal.valueOf(k * factor, -exponent).doubleValue();
        ticks.put(value, Words.number(value, 15));
      }
      return ticks;
    }
  }

  /** Ticks at powers of ten and, if there is room, at two and five times those. */
  record Logarithmic() implements AxisScale {
    @Override
    public Map<Double, String> ticks(double low, double high, int most) {
      double decades = Math.log10(high / low);
      if (decades < 1) {
        return new Linear().ticks(low, high, most);
      }
      Map<Double, String> ticks = new TreeMap<>();
      int stride = (int) Math.ceil(decades / most);
      for (int power = (int) Math.floor(Math.log10(low));
          power <= Math.log10(high);
          power += stride) {
        for (int factor : 3 * decades <= most ? new int[] {1, 2, 5} : new int[] {1}) {
          double value = BigDecimal.valueOf(factor, -power).doubleValue();
          if (value >= low && value <= high) {
            ticks.put(value, Words.number(value));
          }
        }
      }
      return ticks;
    }

    @Override
    public double fraction(double value, double low, double high) {
      return Math.log(value / low) / Math.log(high / low);
    }
  }

  /** A model's times, from 0, with ticks at round times of its clock. */
  record ClockTime(ClockFace face) implements AxisScale {
    @Override
    public Map<Double, String> ticks(double low, double high, int most) {
      return face.ticks(high, most);
    }
  }

  /** Names that stand at 0, 1, 2 and so on. */
  record Categories(List<String> names) implements AxisScale {
    @Override
    public Map<Double, String> ticks(double low, double high, int most) {
      Map<Double, String> ticks = new TreeMap<>();
      for (int k = 0; k < names.size(); k += (names.size() + most - 1) / most) {
        ticks.put((double) k, Words.shorten(names.get(k), 16));
      }
      return ticks;
    }
  }
}
