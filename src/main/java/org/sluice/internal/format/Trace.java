package org.sluice.internal.format;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.text.Csv;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/**
 * Measured traffic from a CSV file, as a rate that holds from each time to the next. {@code start}
 * is the date of time 0, if it has one.
 */
record Trace(double[] times, double[] rates, @Nullable Instant start, List<String> warnings) {

  /** An event this share of a bin before its edge is on the edge. */
  private static final double BIN_SLACK = 1e-9;

  /** Edges that are this share of a bin apart are one. */
  private static final double SIMULTANEOUS = 1e-7;

  private static final List<String> TIME_NAMES =
      List.of("time", "timestamp", "datetime", "date", "t");
  private static final List<String> VALUE_NAMES =
      List.of("value", "count", "counts", "rate", "rates");

  /** How to read a file. Column names may be empty and {@code bin} NaN, for the default. */
  record Request(
      String file,
      String holds,
      String time,
      String value,
      double bin,
      String unit,
      Csv.Hints hints,
      Location at) {}

  private record Sample(double time, double value) {}

  static Trace read(TextFile file, Request request) {
    List<String> warnings = new ArrayList<>();
    Set<String> expected =
        Stream.concat(TIME_NAMES.stream().limit(3), Stream.of(request.time, request.value))
            .filter(name -> !name.isEmpty())
            .map(Csv::key)
            .collect(Collectors.toSet());
    Csv csv = new Csv(file, expected, request.hints, Csv.MOST_ROWS);
    TimeColumn column = new TimeColumn(timeColumn(csv, request), request.unit);
    List<Sample> samples = samples(csv, column, request, warnings);
    if (IntStream.range(1, samples.size())
        .anyMatch(k -> samples.get(k).time < samples.get(k - 1).time)) {
      warnings.add("the rows are not in time order; they were sorted, and the earliest is time 0");
      samples.sort(Comparator.comparingDouble(Sample::time));
    }
    double origin = samples.get(0).time;
    column.doubt(origin, samples.get(samples.size() - 1).time).ifPresent(warnings::add);
    double[] times = samples.stream().mapToDouble(sample -> sample.time - origin).toArray();
    double[] values = samples.stream().mapToDouble(Sample::value).toArray();
    Trace trace =
        switch (request.holds) {
          case "events" -> events(times, request, warnings);
          case "counts" -> counts(times, values, request, warnings);
          default -> rates(times, values, request, warnings);
        };
    return new Trace(
        trace.times,
        trace.rates,
        column.moment(origin),
        warnings.stream().map(text -> file.name() + ": " + text).toList());
  }

  private static int timeColumn(Csv csv, Request request) {
    return request.time.isEmpty()
        ? Math.max(0, firstOf(csv, TIME_NAMES))
        : csv.require(request.time);
  }

  private static List<Sample> samples(
      Csv csv, TimeColumn times, Request request, List<String> warnings) {
    int valueColumn =
        request.holds.equals("events") ? -1 : valueColumn(csv, request, timeColumn(csv, request));
    Problems problems = new Problems();
    List<Sample> samples = new ArrayList<>();

    csv.forEach(
        problems,
        row -> {
          double time = times.read(row);
          double value = valueColumn < 0 ? 1 : valueOf(row, valueColumn);
          if (value < 0) {
            throw row.at(valueColumn)
                .error("the value is " + Words.number(value) + "; it must be 0 or more");
          }
          samples.add(new Sample(time, value));
        });
    times.checkUnit(request.at, problems);
    long missing = samples.stream().filter(sample -> Double.isNaN(sample.value)).count();
    if (missing == samples.size() && !problems.any()) {
      problems.add(csv.at(0), "the trace has no rows of data");
    }
    problems.throwIfAny();
    if (missing > 0) {
      warnings.add(
          "a gap where " + missing + (missing == 1 ? " row has" : " rows have") + " no value");
    }
    return samples;
  }

  private static int firstOf(Csv csv, List<String> names) {
    return names.stream().mapToInt(csv::find).filter(column -> column >= 0).findFirst().orElse(-1);
  }

  private static int valueColumn(Csv csv, Request request, int timeColumn) {
    if (!request.value.isEmpty()) {
      return csv.require(request.value);
    }
    int column = csv.header().size() == 2 ? 1 - timeColumn : firstOf(csv, VALUE_NAMES);
    if (column < 0) {
      throw csv.at(0)
          .error(
              "say which column holds the "
                  + request.holds
                  + " with `value`; the columns are "
                  + Words.list(csv.header(), 20));
    }
    return column;
  }

  private static Trace events(double[] times, Request request, List<String> warnings) {
    double span = times[times.length - 1];
    double bin = request.bin;
    if (Double.isNaN(bin)) {
      if (span == 0) {
        throw request.at.error("every event is at the same time, so the trace needs a `bin`");
      }
      double decade = Math.pow(10, Math.floor(Math.log10(span / 1000)));
      bin =
          decade
              * IntStream.of(5, 2)
                  .filter(step -> span / 1000 >= step * decade)
                  .findFirst()
                  .orElse(1);
      warnings.add(
          "events are counted in bins of "
              + Words.number(bin)
              + " "
              + request.unit
              + ", which smooth anything shorter; set `bin` to change that");
    }
    Doubles starts = new Doubles();
    Doubles counts = new Doubles();
    for (int first = 0, next = 0; first < times.length; first = next) {
      double index = Math.floor(times[first] / bin + BIN_SLACK);
      while (next < times.length && Math.floor(times[next] / bin + BIN_SLACK) == index) {
        next++;
      }
      starts.add(index * bin);
      counts.add(next - first);
    }
    return spread(starts.toArray(), counts.toArray(), bin, warnings);
  }

  private static Trace counts(
      double[] times, double[] counts, Request request, List<String> warnings) {
    double bin = Double.isNaN(request.bin) ? medianSpacing(times) : request.bin;
    if (Double.isNaN(bin)) {
      throw request.at.error("the trace has only one time, so it needs a `bin`");
    }
    reportGaps(times, bin, 1.001, "the rate is 0 there", warnings);
    long overlaps =
        IntStream.range(1, times.length).filter(k -> times[k] - times[k - 1] < 0.999 * bin).count();
    if (overlaps > 0) {
      warnings.add(
          overlaps
              + " rows start less than one bin ("
              + Words.number(bin)
              + ") after the row before; their rates add up");
    }
    return spread(
        times,
        DoubleStream.of(counts).map(count -> Double.isNaN(count) ? 0 : count).toArray(),
        bin,
        warnings);
  }

  /** Spreads each count evenly over its bin. Bins may overlap, and the total is kept. */
  private static Trace spread(double[] starts, double[] counts, double bin, List<String> warnings) {
    Doubles times = new Doubles();
    Doubles rates = new Doubles();
    double active = 0;
    for (int opened = 0, closed = 0; closed < starts.length; ) {
      double time =
          Math.min(
              opened < starts.length ? starts[opened] : Double.POSITIVE_INFINITY,
              starts[closed] + bin);
      double soon = time + SIMULTANEOUS * bin;
      while (closed < opened && starts[closed] + bin <= soon) {
        active -= counts[closed++];
      }
      active = closed == opened ? 0 : active;
      while (opened < starts.length && starts[opened] <= soon) {
        active += counts[opened++];
      }
      times.add(time);
      rates.add(Math.max(0, active) / bin);
    }
    return new Trace(times.toArray(), rates.toArray(), null, warnings);
  }

  private static Trace rates(
      double[] times, double[] rates, Request request, List<String> warnings) {
    for (int k = 0; k < times.length; k++) {
      if (k > 0 && times[k] == times[k - 1]) {
        throw request.at.error(
            "the trace gives two rates for time "
                + Words.number(times[k], 8)
                + " after its first row");
      }
      if (Double.isNaN(rates[k])) {
        rates[k] = k == 0 ? 0 : rates[k - 1];
      }
    }
    reportGaps(times, medianSpacing(times), 1.5, "the rate before holds there", warnings);
    return new Trace(times, rates, null, warnings);
  }

  private static double medianSpacing(double[] times) {
    double[] spacings =
        IntStream.range(1, times.length)
            .mapToDouble(k -> times[k] - times[k - 1])
            .filter(gap -> gap > 0)
            .sorted()
            .toArray();
    return spacings.length == 0 ? Double.NaN : spacings[(spacings.length - 1) / 2];
  }

  private static void reportGaps(
      double[] times, double usual, double factor, String effect, List<String> warnings) {
    int[] gaps =
        IntStream.range(1, times.length)
            .filter(k -> times[k] - times[k - 1] > factor * usual)
            .toArray();
    if (gaps.length > 0) {
      warnings.add(
          gaps.length
              + (gaps.length == 1 ? " gap" : " gaps")
              + " in the trace, the first from t = "
              + Words.number(times[gaps[0] - 1] + usual, 8)
              + " to "
              + Words.number(times[gaps[0]], 8)
              + "; "
              + effect);
    }
  }

  private static double valueOf(Csv.Row row, int column) {
    return row.missing(column) ? Double.NaN : row.number(column);
  }
}
