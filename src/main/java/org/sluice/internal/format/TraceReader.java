package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.expression.Unit;
import org.sluice.internal.format.table.Hints;
import org.sluice.internal.format.table.Label;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.trace.Trace;
import org.sluice.internal.format.trace.TraceRequest;
import org.sluice.internal.format.trace.TraceRequest.Holds;
import org.sluice.internal.model.Clock;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Schedule;

/** Reads the keys of schedules that come from files, and lines the files up on one clock. */
final class TraceReader {
  /** The keys that belong with `file`. */
  static final List<String> KEYS =
      List.of(
          "holds",
          "time",
          "value",
          "where",
          "bin",
          "per",
          "stamp",
          "arrive",
          "scale",
          "decimal",
          "dates",
          "time_format",
          "sheet",
          "encoding");

  /** Starts that are less than this many seconds apart are the same. */
  private static final double SIMULTANEOUS = 1e-5;

  /** What a trace gives: a stream from outside, another rate, or a count of servers. */
  enum Use {
    STREAM,
    RATE,
    SERVERS
  }

  private record Source(Use use, Template<TraceRequest> request) {}

  private final Values values;
  private final Folder folder;
  private final @Nullable Clock stated;
  private final List<Source> sources = new ArrayList<>();

  /** {@code stated} is the model's own clock, if it has one. */
  TraceReader(Values values, Folder folder, @Nullable Clock stated) {
    this.values = values;
    this.folder = folder;
    this.stated = stated;
  }

  /**
   * The model's clock, with the day and the zone of the first trace that has them. Without a clock,
   * time 0 is the earliest row of arrivals, so that none is left out.
   */
  @Nullable Clock clock(Binding binding) {
    Clock clock = stated;
    List<Clock> streams = new ArrayList<>();
    for (Source source : sources) {
      Clock start;
      try {
        start = folder.trace(source.request.at(binding), stated).start();
      } catch (InputException toldWhenItIsLoaded) {
        continue;
      }
      if (start != null) {
        clock = clock == null ? start : clock.completedBy(start);
        if (source.use == Use.STREAM) {
          streams.add(start);
        }
      }
    }
    Clock first = clock;
    return first == null || stated != null
        ? first
        : first.plus(
            streams.stream().mapToDouble(start -> first.until(start, Unit.S)).min().orElse(0));
  }

  Template<Schedule> read(Fields fields, Use use) {
    Holds holds = holds(fields, use);
    fields.refuse("repeat", true, "belongs with `steps`, not with `file`");
    if (holds == null) {
      return Template.of(Constant.ONE);
    }
    boolean events = holds == Holds.EVENTS;
    fields.refuse("value", events, "has no use with events, where each row is one arrival");
    fields.refuse("arrive", !events, "belongs with `holds: events`");
    fields.refuse("per", holds != Holds.RATES, "belongs with `holds: rates`");
    fields.refuse(
        "stamp", events || holds == Holds.TOTALS, "has no use where each row is of one moment");
    String file = fields.text("file");
    List<String> time =
        texts(fields.get("time"), "time").stream().filter(name -> !name.isEmpty()).toList();
    String value = fields.text("value");
    Map<String, List<String>> where = new LinkedHashMap<>();
    fields
        .named("where")
        .forEach(entry -> where.put(entry.key().text(), texts(entry.value(), "a value in where")));
    Label per = holds == Holds.RATES ? per(fields) : Label.NONE;
    String stamp = fields.word("stamp", "start", "end");
    String arrive = fields.word("arrive", "replay", "poisson");
    Hints hints = fields.hints(Hints.NONE);
    Template<Quantity> bin = fields.number("bin", Range.POSITIVE, Double.NaN);
    Template<Quantity> scale = fields.number("scale", Range.RATE, 1);
    Template<TraceRequest> request =
        binding ->
            new TraceRequest(
                file,
                holds,
                time,
                value,
                where,
                bin.at(binding).value(),
                per,
                stamp,
                use == Use.STREAM ? arrive : "poisson",
                values.unit(),
                fields.has("scale"),
                hints,
                fields.at());
    sources.add(new Source(use, request));
    values.awaitClock();
    return binding -> {
      try {
        return load(request.at(binding), scale.at(binding).value(), binding);
      } catch (InputException located) {
        binding.problems.add(fields.at(), located);
        return Constant.ONE;
      }
    };
  }

  /** Null if the key is missing or wrong. A row of servers is how many are on duty, in any case. */
  private @Nullable Holds holds(Fields fields, Use use) {
    if (use == Use.SERVERS) {
      fields.word("holds", "counts", "rates");
      return Holds.SERVERS;
    }
    String word = fields.word("holds", "counts", "rates", "totals", "events");
    fields.check(!fields.has("holds"), "is a trace, and a trace needs `holds`");
    return word.isEmpty() ? null : Holds.valueOf(word.toUpperCase(Locale.ROOT));
  }

  private Label per(Fields fields) {
    Label per = fields.has("per") ? Label.of("per " + fields.text("per")) : null;
    fields.refuse("per", per == null, "must be a unit of time, such as s, h or 30min");
    fields.refuse("per", values.unit() == null, "gives a unit, so " + Unit.NEEDED);
    return per == null || values.unit() == null ? Label.NONE : per;
  }

  /** One text, or a list of them. */
  private List<String> texts(@Nullable Node node, String key) {
    return node instanceof Node.Sequence list && !list.items().isEmpty()
        ? list.items().stream().map(item -> values.text(item, key)).toList()
        : List.of(values.text(node, key));
  }

  private Schedule load(TraceRequest request, double scale, Binding binding) {
    Clock clock = binding.clock;
    Trace trace = folder.trace(request, stated);
    // Another trace may have brought the clock, or its summer time, by which this one is read.
    if (clock != null
        && (trace.start() == null || (clock.hasSummerTime() && !trace.start().zoned()))) {
      trace = folder.trace(request, clock);
    }
    trace.warnings().forEach(binding.problems::warn);
    double delay = clock == null || trace.start() == null ? 0 : delay(clock, trace.start());
    if (request.holds() == Holds.SERVERS && trace.daily() && delay > 0) {
      // A roster with no date that starts in the evening covers the model's first morning.
      double day = Unit.D.in(Objects.requireNonNull(values.unit()), 1);
      delay -= delay + trace.end() > day ? day : 0;
    }
    if (delay + trace.end() <= 0 && request.holds() != Holds.SERVERS && delay < 0) {
      throw request
          .at()
          .error(
              "all of '%s' comes before time 0; set `clock` to a time that it covers",
              request.file());
    }
    if (delay > 0) {
      binding.problems.warn(
          "%s starts %s after time 0, and gives 0 until then", request.file(), request.span(delay));
    }
    binding.traces.add(trace.reading(request, delay, scale));
    return trace.schedule(delay, scale);
  }

  /** The model's time at a trace's start. */
  private double delay(Clock clock, Clock start) {
    return Math.abs(clock.until(start, Unit.S)) < SIMULTANEOUS
        ? 0
        : clock.until(start, Objects.requireNonNull(values.unit()));
  }
}
