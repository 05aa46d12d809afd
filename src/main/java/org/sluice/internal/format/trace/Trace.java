package org.sluice.internal.format.trace;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.format.trace.TraceRequest.Holds;
import org.sluice.internal.model.Clock;
import org.sluice.internal.model.ReaderNotes;
import org.sluice.internal.model.Replay;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/**
 * Measured traffic, as a rate that holds from each time to the next. Its earliest row is time 0.
 *
 * @param end when its last row ends
 * @param log the arrivals one by one, if they are replayed
 * @param start the clock time of time 0, if it has one
 * @param daily whether it has only times of day
 * @param column the heading of its values, or of a log's times
 * @param meaning how a row was read, in words
 */
public record Trace(
    Steps rate,
    double end,
    @Nullable EventLog log,
    @Nullable Clock start,
    boolean daily,
    String column,
    String meaning,
    List<String> warnings) {

  /** {@code clock} is the model's, if it is known. */
  public static Trace read(TextFile file, TraceRequest request, @Nullable Clock clock) {
    Set<String> expected = new HashSet<>(TimeColumns.NAMES.subList(0, 3));
    Stream.of(request.time(), List.of(request.value()), request.where().keySet())
        .forEach(names -> names.forEach(name -> expected.add(Csv.key(name))));
    expected.remove("");
    Csv csv = new Csv(file, expected, request.hints());
    TraceRows rows = new TraceRows(csv, request, clock);
    ValueColumn value = rows.value;
    boolean replayed = value == null && !request.arrive().equals("poisson");
    EventLog log = null;
    Intervals intervals;
    String meaning;
    if (value == null) {
      log = EventLog.of(rows.moments, request);
      intervals = log.bins(replayed && !request.binned());
      meaning = log.meaning(request, replayed);
    } else {
      intervals = Intervals.of(csv, request, rows);
      meaning = value.meaning(intervals.lengths()) + (rows.ends ? " up to its stamp" : "");
    }
    Clock zero = rows.moments.clock();
    Unit unit = request.unit();
    return new Trace(
        intervals.steps(),
        intervals.length(),
        replayed ? log : null,
        zero == null || unit == null ? null : zero.plus(unit.in(Unit.S, intervals.origin())),
        rows.daily,
        csv.header().get(value == null ? rows.columns.main() : value.column),
        meaning,
        csv.warnings());
  }

  /** The schedule from the model's time 0 on, if the trace starts at {@code delay}. */
  public Schedule schedule(double delay, double scale) {
    double slack = 1e-9 * Math.abs(delay);
    double[] times = DoubleStream.of(rate.times()).map(time -> time + delay).toArray();
    int from = Math.max(0, Doubles.floorIndex(times, slack));
    times[from] = Math.max(0, delay);
    Steps steps =
        new Steps(
            Arrays.copyOfRange(times, from, times.length),
            DoubleStream.of(rate.values()).skip(from).map(value -> value * scale).toArray(),
            Double.POSITIVE_INFINITY);
    if (log == null) {
      return steps;
    }
    double[] arrivals =
        DoubleStream.of(log.times())
            .filter(time -> time + delay >= -slack)
            .map(time -> Math.max(0, time + delay))
            .toArray();
    return new Replay(arrivals, log.resolution(), scale, steps);
  }

  public ReaderNotes.TraceReading reading(TraceRequest request, double delay, double scale) {
    double[] times = rate.times();
    double total = 0;
    for (int k = 0; k < times.length; k++) {
      total += rate.values()[k] * ((k + 1 < times.length ? times[k + 1] : end) - times[k]);
    }
    return new ReaderNotes.TraceReading(
        request.file(),
        column,
        meaning + (scale == 1 ? "" : " after scaling by " + Words.number(scale)),
        delay,
        delay + (log == null ? end : log.times()[log.times().length - 1]),
        total * scale,
        request.holds() != Holds.SERVERS);
  }
}
