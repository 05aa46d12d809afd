package org.sluice.internal.format;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.format.text.Csv;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Formula;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Rounded;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.util.Words;

/** Reads the values that may change with time. */
record ScheduleReader(Values values, Folder folder, String timeUnit, Map<Instant, String> starts) {
  static final List<String> KEYS =
      List.of(
          "steps", "repeat", "file", "holds", "time", "value", "bin", "scale", "decimal", "dates");
  private static final Set<String> INFINITE = Set.of("infinite", "infinity", "inf", ".inf");

  Schedule rate(@Nullable Node node, String key) {
    return node == null ? Constant.ZERO : read(node, key, Range.RATE);
  }

  Schedule servers(@Nullable Node node) {
    if (node == null) {
      return Constant.ONE;
    }
    Schedule servers = read(node, "servers", Range.COUNT);
    if (servers instanceof Steps steps) {
      return new Steps(
          steps.times(),
          DoubleStream.of(steps.values()).map(count -> Math.floor(count + 0.5)).toArray(),
          steps.period());
    }
    return servers.varies() ? new Rounded(servers) : new Constant(Math.rint(servers.at(0)));
  }

  private static boolean infinite(Node node, Range range) {
    return range == Range.COUNT
        && node instanceof Node.Scalar scalar
        && INFINITE.contains(Csv.key(scalar.text()));
  }

  private Schedule read(Node node, String key, Range range) {
    if (infinite(node, range)) {
      return new Constant(Queue.UNLIMITED);
    }
    if (node instanceof Node.Mapping) {
      Fields fields = new Fields(node, key, KEYS, values.problems);
      String form = fields.oneOf("steps", "file");
      if (form.isEmpty()) {
        values.problems.add(node.at(), key + " needs `steps` or `file`");
        return Constant.ONE;
      }
      return form.equals("steps") ? steps(fields, key, range) : trace(fields);
    }
    Expression expression = values.expression(node, key, "t");
    if (expression instanceof Expression.Literal literal) {
      return new Constant(values.checked(literal.value(), node, key, range, 1));
    }
    return expression == null ? Constant.ONE : new Formula(expression, node.at() + ": " + key);
  }

  private Schedule steps(Fields fields, String key, Range range) {
    KEYS.subList(3, KEYS.size())
        .forEach(other -> fields.refuse(other, true, "belongs with `file`, not with `steps`"));
    double period =
        values.number(fields.get("repeat"), "repeat", Range.POSITIVE, Double.POSITIVE_INFINITY);
    TreeMap<Double, Double> steps = new TreeMap<>();
    List<Node.Entry> entries = Fields.entries(fields.get("steps"), "steps", values.problems);
    for (Node.Entry entry : entries) {
      double time = values.number(entry.key(), "the time of a step", Range.RATE, Double.NaN);
      double value =
          infinite(entry.value(), range)
              ? Queue.UNLIMITED
              : values.number(entry.value(), key, range, 0);
      if (time >= period) {
        values.problems.add(
            entry.key().at(),
            "the step at "
                + Words.number(time)
                + " is never reached; it must come before `repeat`");
      } else if (!Double.isNaN(time) && steps.put(time, value) != null) {
        values.problems.add(entry.key().at(), "there are two steps at time " + Words.number(time));
      }
    }
    fields.refuse("steps", entries.isEmpty(), "is empty; write it as {time: value, ...}");
    if (steps.isEmpty()) {
      return Constant.ONE;
    }
    if (steps.firstKey() > 0) {
      values.problems.warn(
          fields.at()
              + ": "
              + key
              + " is 0 until its first step, at "
              + Words.number(steps.firstKey()));
    }
    return new Steps(unboxed(steps.keySet()), unboxed(steps.values()), period);
  }

  private static double[] unboxed(Collection<Double> numbers) {
    return numbers.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private Schedule trace(Fields fields) {
    String holds =
        values.word(fields.require("holds", "a trace"), "holds", "counts", "rates", "events");
    fields.refuse("repeat", true, "belongs with `steps`, not with `file`");
    fields.refuse(
        "value", holds.equals("events"), "has no use with events, where each row is one arrival");
    fields.refuse(
        "bin", holds.equals("rates"), "has no use with rates, which hold until the next row");
    Trace.Request request =
        new Trace.Request(
            values.text(fields.get("file"), "file"),
            holds,
            values.text(fields.get("time"), "time"),
            values.text(fields.get("value"), "value"),
            values.number(fields.get("bin"), "bin", Range.POSITIVE, Double.NaN),
            timeUnit,
            values.hints(fields.get("decimal"), fields.get("dates")),
            fields.at());
    double scale = values.number(fields.get("scale"), "scale", Range.RATE, 1);
    Schedule[] schedule = {Constant.ONE};
    if (!holds.isEmpty()) {
      values.problems.attempt(
          fields.at(),
          () -> {
            Trace trace = folder.trace(request);
            trace.warnings().forEach(values.problems::warn);
            Instant start = trace.start();
            if (start != null
                && starts.putIfAbsent(start, request.file()) == null
                && starts.size() > 1) {
              values.problems.warn(
                  Words.printable(
                          request.file()
                              + " starts at another time than "
                              + starts.values().iterator().next())
                      + ", yet the first row of each is time 0; give them the same first time to"
                      + " line them up");
            }
            schedule[0] =
                new Steps(
                    trace.times(),
                    DoubleStream.of(trace.rates()).map(rate -> rate * scale).toArray(),
                    Double.POSITIVE_INFINITY);
          });
    }
    return schedule[0];
  }
}
