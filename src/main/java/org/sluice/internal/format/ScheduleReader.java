package org.sluice.internal.format;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.format.TraceReader.Use;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.ClockSteps;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Formula;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Rounded;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;

/** Reads the values that may change with time. */
record ScheduleReader(Values values, TraceReader traces, RuleReader rules) {
  static final List<String> KEYS =
      Stream.concat(Stream.of("steps", "repeat", "file"), TraceReader.KEYS.stream()).toList();

  private static final Set<String> INFINITE = Set.of("infinite", "infinity", "inf", ".inf");
  private static final Template<Schedule> ZERO = Template.of(Constant.ZERO);
  private static final Template<Schedule> ONE = Template.of(Constant.ONE);

  private record Step(Location at, Template<Quantity> time, Template<Quantity> value) {}

  /** A rate, with the distribution of the time between events unless that is exponential. */
  record Pace(Schedule rate, @Nullable Distribution distribution) {}

  /** {@code own} names the queue whose length n stands for, or is empty. */
  Template<Pace> arrivals(Fields fields, String own) {
    return pace(fields, "arrivals", "interarrival_time", own, Use.STREAM);
  }

  Template<Pace> service(Fields fields) {
    return pace(fields, "service", "service_time", "", Use.RATE);
  }

  /** Reads a rate, or instead the distribution of the time that it stands for. */
  private Template<Pace> pace(Fields fields, String rateKey, String timeKey, String own, Use use) {
    if (!fields.has(timeKey)) {
      return rate(fields.get(rateKey), rateKey, own, use).map(rate -> new Pace(rate, null));
    }
    fields.oneOf(rateKey, timeKey);
    return DistributionReader.read(fields, timeKey, values)
        .map(time -> new Pace(new Constant(time.rate()), time.unlessExponential()));
  }

  Template<Schedule> rate(@Nullable Node node, String key, Use use) {
    return rate(node, key, "", use);
  }

  private Template<Schedule> rate(@Nullable Node node, String key, String own, Use use) {
    if (node instanceof Node.Scalar plain && Range.RATE.allows(plain.number())) {
      return Template.of(new Constant(Range.RATE.tidy(plain.number())));
    }
    if (node != null && rules.reads(node, own)) {
      return rules.read(node, key, Rule.Kind.RATE, own)::at;
    }
    return node == null ? ZERO : values.part(() -> read(node, key, use));
  }

  Template<Schedule> servers(Fields fields) {
    Node node = fields.get("servers");
    if (node == null) {
      return ONE;
    }
    return rules.reads(node, "")
        ? rules.read(node, "servers", Rule.Kind.COUNT, "")::at
        : values.part(() -> read(node, "servers", Use.SERVERS).map(ScheduleReader::rounded));
  }

  private static Schedule rounded(Schedule count) {
    if (count instanceof Steps steps) {
      double[] whole =
          DoubleStream.of(steps.values()).map(value -> Math.floor(value + 0.5)).toArray();
      return new Steps(steps.times(), whole, steps.period());
    }
    if (count instanceof ClockSteps roster) {
      return new ClockSteps((Steps) rounded(roster.base()), roster.hours());
    }
    return count.varies() ? new Rounded(count) : count;
  }

  static boolean infinite(@Nullable Node node) {
    return node instanceof Node.Scalar scalar && INFINITE.contains(Csv.key(scalar.text()));
  }

  private Template<Schedule> read(Node node, String key, Use use) {
    Range range = use == Use.SERVERS ? Range.COUNT : Range.RATE;
    if (range == Range.COUNT && infinite(node)) {
      return Template.of(new Constant(Queue.UNLIMITED));
    }
    if (node instanceof Node.Mapping) {
      Fields fields = new Fields(node, key, KEYS, values);
      String form = fields.oneOf("steps", "file");
      fields.check(form.isEmpty(), "needs `steps` or `file`");
      return form.isEmpty()
          ? ONE
          : form.equals("steps") ? steps(fields, key, range) : traces.read(fields, use);
    }
    values.checkDimension(node, key, range);
    Function<Values.Bound, Schedule> make =
        bound ->
            bound.value() instanceof Expression.Literal
                ? new Constant(
                    bound.binding().checked(bound.constant(), node, key, range, Quantity.ONE))
                : new Formula(bound.value(), bound.formula(), node.at() + ": " + key);
    return values.expression(node, key, "t", Constant.ONE, make);
  }

  private Template<Schedule> steps(Fields fields, String key, Range range) {
    TraceReader.KEYS.forEach(
        other -> fields.refuse(other, true, "belongs with `file`, not with `steps`"));
    Template<Quantity> repeat = fields.number("repeat", Range.POSITIVE, Double.POSITIVE_INFINITY);
    List<Node.Entry> entries = values.entries(fields.get("steps"), "steps");
    fields.refuse("steps", entries.isEmpty(), "is empty; write it as {time: value, ...}");
    List<Step> listed = entries.stream().map(entry -> step(entry, key, range)).toList();
    boolean daily = entries.stream().allMatch(entry -> values.onTheClock(entry.key()));
    return binding -> {
      double period = binding.number(repeat);
      boolean roster = daily && Double.isFinite(period);
      ClockSteps.Hours hours = roster ? ClockSteps.Hours.of(binding.clock, values.unit()) : null;
      TreeMap<Double, Double> steps = new TreeMap<>();
      for (Step step : listed) {
        double time = binding.number(step.time);
        time += hours == null ? 0 : hours.gained(time);
        double value = binding.number(step.value);
        if (time >= period) {
          binding.problems.add(
              step.at, "the step at %s is never reached; it must come before `repeat`", time);
        } else if (!Double.isNaN(time) && steps.put(time, value) != null) {
          binding.problems.add(step.at, "there are two steps at time %s", time);
        }
      }
      if (steps.isEmpty()) {
        return Constant.ONE;
      }
      if (roster) {
        // The day's last step is still in force when the clock starts.
        steps.putIfAbsent(0.0, steps.lastEntry().getValue());
      } else if (steps.firstKey() > 0) {
        String hint =
            daily
                ? "; a time before the `clock` is on the next day, unless the steps `repeat`"
                : "";
        binding.problems.warn(
            "%s: %s is 0 until its first step, at %s%s", fields.at(), key, steps.firstKey(), hint);
      }
      Steps table = new Steps(unboxed(steps.keySet()), unboxed(steps.values()), period);
      return hours == null ? table : new ClockSteps(table, hours);
    };
  }

  private Step step(Node.Entry entry, String key, Range range) {
    return new Step(
        entry.key().at(),
        values.moment(entry.key(), "the time of a step", Range.RATE),
        range == Range.COUNT && infinite(entry.value())
            ? Template.of(Queue.NO_CAPACITY)
            : values.number(entry.value(), key, range, Quantity.ZERO));
  }

  private static double[] unboxed(Collection<Double> numbers) {
    return numbers.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
