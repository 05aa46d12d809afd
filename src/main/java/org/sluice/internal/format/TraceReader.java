package org.sluice.internal.format;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.trace.Trace;
import org.sluice.internal.format.trace.TraceRequest;
import org.sluice.internal.format.trace.TraceRequest.Holds;
import org.sluice.internal.model.Clock;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/**
 * Reads the keys of a schedule that comes from a file, and lines the file up with the model's
 * clock.
 */
final class TraceReader {
  /** The keys that belong with `file`. */
  static final List<String> KEYS =
      List.of(
          "holds",
          "time",
          "value",
          "where",
          "bin",
          "scale",
          "decimal",
          "dates",
          "sheet",
          "encoding");

  private final Values values;
  private final Folder folder;

  /** The first file with timestamps, by the clock time of its first row. */
  private final java.util.concurrent.atomic.AtomicReference<Map.@Nullable Entry<Clock, String>>
      first = new java.util.concurrent.atomic.AtomicReference<>();

  TraceReader(Values values, Folder folder) {
    this.values = values;
    this.folder = folder;
  }

  /** The model's own clock, or else that of its first trace with timestamps that has been read. */
  @Nullable Clock clock() {
    Map.Entry<Clock, String> trace = first.get();
    if (trace == null) {
      return values.clock();
    }
    return values.clock() == null ? trace.getKey() : values.clock().onDayOf(trace.getKey());
  }

  /** {@code flow} is whether the schedule is a rate, and not a count. */
  Template<Schedule> read(Fields fields, boolean flow) {
    // A count of servers can only be a level, as rates are.
    String holds =
        flow || fields.has("holds")
            ? values.word(fields.require("holds", "a trace"), "holds", "counts", "rates", "events")
            : "rates";
    fields.refuse("repeat", true, "belongs with `steps`, not with `file`");
    fields.refuse(
        "value", holds.equals("events"), "has no use with events, where each row is one arrival");
    String file = values.text(fields.get("file"), "file");
    List<String> time =
        texts(fields.get("time"), "time").stream().filter(name -> !name.isEmpty()).toList();
    String value = values.text(fields.get("value"), "value");
    Map<String, List<String>> where = new LinkedHashMap<>();
    Fields.named(fields.get("where"), "where", values.problems)
        .forEach(entry -> where.put(entry.key().text(), texts(entry.value(), "a value in where")));
    Hints hints = values.hints(fields);
    Template<Quantity> bin = values.number(fields.get("bin"), "bin", Range.POSITIVE, Double.NaN);
    Template<Quantity> scale = values.number(fields.get("scale"), "scale", Range.RATE, 1);
    if (!flow && holds.equals("counts")) {
      values.problems.warn(
          fields.at()
              + ": counts are spread over their bins, which gives too few servers; if each row is"
              + " how many are on duty, use `holds: rates`");
    }
    if (holds.isEmpty()) {
      return Template.of(Constant.ONE);
    }
    return binding -> {
      TraceRequest request =
          new TraceRequest(
              file,
              Holds.valueOf(holds.toUpperCase(Locale.ROOT)),
              time,
              value,
              where,
              bin.at(binding).value(),
              values.unit(),
              values.clock() != null,
              flow,
              fields.has("scale"),
              hints,
              fields.at());
      double factor = scale.at(binding).value();
      try {
        return load(request, factor, binding.problems);
      } catch (InputException located) {
        binding.problems.add(fields.at(), located);
        return Constant.ONE;
      }
    };
  }

  /** One text, or a list of them. */
  private List<String> texts(@Nullable Node node, String key) {
    return node instanceof Node.Sequence list && !list.items().isEmpty()
        ? list.items().stream().map(item -> values.text(item, key)).toList()
        : List.of(values.text(node, key));
  }

  private Schedule load(TraceRequest request, double scale, Problems problems) {
    Trace trace = folder.trace(request);
    trace.warnings().forEach(problems::warn);
    double delay = trace.start() == null ? 0 : delay(request, trace.start(), problems);
    double[] times = DoubleStream.of(trace.times()).map(time -> time + delay).toArray();
    int from = Math.max(0, Doubles.floorIndex(times, 1e-9 * Math.abs(delay)));
    if (delay < 0 && from == times.length - 1) {
      throw request
          .at()
          .error("all of " + Words.quote(request.file()) + " comes before the model's `clock`");
    }
    times[from] = delay > 0 ? times[from] : 0;
    return new Steps(
        Arrays.copyOfRange(times, from, times.length),
        DoubleStream.of(trace.rates()).skip(from).map(rate -> rate * scale).toArray(),
        Double.POSITIVE_INFINITY);
  }

  /** The model's time of a trace's first row. */
  private double delay(TraceRequest request, Clock start, Problems problems) {
    first.compareAndSet(null, Map.entry(start, request.file()));
    Unit unit = Objects.requireNonNull(values.unit());
    double delay = Objects.requireNonNull(clock()).until(start, unit);
    String file = Words.printable(request.file());
    if (values.clock() == null) {
      if (delay != 0) {
        problems.warn(
            file
                + " starts at another time than "
                + Words.printable(Objects.requireNonNull(first.get()).getValue())
                + ", yet the first row of each is time 0; give the model a `clock` to line them"
                + " up");
      }
      return 0;
    }
    if (delay > 0) {
      problems.warn(
          file
              + " starts "
              + Words.number(delay)
              + " "
              + unit.word()
              + " after the model's `clock`, and gives 0 until then");
    }
    return delay;
  }
}
