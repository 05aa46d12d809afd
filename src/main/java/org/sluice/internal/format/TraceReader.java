package org.sluice.internal.format;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.format.text.Csv;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.util.Words;

/** Reads the keys of a schedule that comes from a file. */
final class TraceReader {
  /** The keys that belong with `file`. */
  static final List<String> KEYS =
      List.of("holds", "time", "value", "bin", "scale", "decimal", "dates");

  private final Values values;
  private final Folder folder;
  private final String timeUnit;

  /** The first file with dates, by the date of its first row. */
  private final AtomicReference<Map.@Nullable Entry<Instant, String>> first =
      new AtomicReference<>();

  TraceReader(Values values, Folder folder, String timeUnit) {
    this.values = values;
    this.folder = folder;
    this.timeUnit = timeUnit;
  }

  Template<Schedule> read(Fields fields) {
    String holds =
        values.word(fields.require("holds", "a trace"), "holds", "counts", "rates", "events");
    fields.refuse("repeat", true, "belongs with `steps`, not with `file`");
    fields.refuse(
        "value", holds.equals("events"), "has no use with events, where each row is one arrival");
    fields.refuse(
        "bin", holds.equals("rates"), "has no use with rates, which hold until the next row");
    String file = values.text(fields.get("file"), "file");
    String time = values.text(fields.get("time"), "time");
    String value = values.text(fields.get("value"), "value");
    Csv.Hints hints = values.hints(fields.get("decimal"), fields.get("dates"));
    Template<Quantity> bin = values.number(fields.get("bin"), "bin", Range.POSITIVE, Double.NaN);
    Template<Quantity> scale = values.number(fields.get("scale"), "scale", Range.RATE, 1);
    return binding -> {
      Trace.Request request =
          new Trace.Request(
              file, holds, time, value, bin.at(binding).value(), timeUnit, hints, fields.at());
      double factor = scale.at(binding).value();
      try {
        return holds.isEmpty() ? Constant.ONE : load(request, factor, binding.problems);
      } catch (InputException located) {
        binding.problems.add(fields.at(), located);
        return Constant.ONE;
      }
    };
  }

  private Schedule load(Trace.Request request, double scale, Problems problems) {
    Trace trace = folder.trace(request);
    trace.warnings().forEach(problems::warn);
    Instant start = trace.start();
    if (start != null) {
      first.compareAndSet(null, Map.entry(start, request.file()));
      Map.Entry<Instant, String> other = requireNonNull(first.get());
      if (!other.getKey().equals(start)) {
        problems.warn(
            Words.printable(request.file() + " starts at another time than " + other.getValue())
                + ", yet the first row of each is time 0; give them the same first time to line"
                + " them up");
      }
    }
    return new Steps(
        trace.times(),
        DoubleStream.of(trace.rates()).map(rate -> rate * scale).toArray(),
        Double.POSITIVE_INFINITY);
  }
}
