package org.sluice.internal.report.chart;

import java.awt.Color;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A value for each pair of categories, shown by its colour. NaN leaves a cell blank.
 *
 * @param values by x, and then by y
 */
public record HeatMap(double[][] values, Scale scale) {
  /** What the colours tell apart. */
  enum Scale {
    HIGH_FROM_LOW,
    SIGNS,
    /** Each value is a place in {@link #ANSWERS}, which the figure's legend shows. */
    ANSWERS
  }

  static final List<Layer> ANSWERS =
      List.of(
          Layer.level("no", Colour.ORANGE.fill(1), 0),
          Layer.level("yes", Colour.BLUE.fill(1), 1),
          Layer.level("not proved either way", Colour.GREY.fill(0.35), 2));

  boolean signed() {
    return scale == Scale.SIGNS;
  }

  /** Whether it needs a bar of its colours. */
  boolean barred() {
    return scale != Scale.ANSWERS;
  }

  Color colourOf(double value, ChartAxis range) {
    return barred() ? colour(range.fraction(value)) : ANSWERS.get((int) value).pen().paint();
  }

  /** Four colours of viridis, from low to high. */
  private static final int[] SEQUENTIAL = {0x440154, 0x31688e, 0x35b779, 0xfde725};

  private static final int[] DIVERGING = {0xde8137, 0xf6f6f6, 0x3790c3};

  /** The range of the colours. */
  ChartAxis range() {
    DoubleSummaryStatistics range =
        Stream.of(values)
            .flatMapToDouble(DoubleStream::of)
            .filter(Double::isFinite)
            .summaryStatistics();
    double largest = Math.max(range.getMax(), -range.getMin());
    DoubleStream ends =
        signed()
            ? DoubleStream.of(-1, 1).map(sign -> sign * (largest > 0 ? largest : 1))
            : DoubleStream.of(range.getMin(), range.getMax()).filter(Double::isFinite);
    return ChartAxis.fitted("").holding(ends);
  }

  /**
   * The colour at a fraction of the range. A signed one deepens as the root of the value, so that
   * small values show beside large ones.
   */
  Color colour(double fraction) {
    int[] stops = signed() ? DIVERGING : SEQUENTIAL;
    double within = Math.max(0, Math.min(1, fraction));
    double off = 2 * within - 1;
    double depth = 0.15 + 0.85 * Math.sqrt(Math.abs(off));
    double place = signed() ? 1 + Math.signum(off) * depth : 3 * within;
    int below = Math.min((int) place, stops.length - 2);
    int rgb = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = stops[below] >> shift & 0xff;
      int to = stops[below + 1] >> shift & 0xff;
      rgb |= (int) Math.round(from + (place - below) * (to - from)) << shift;
    }
    return new Color(rgb);
  }
}
