package org.sluice.internal.format;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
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
import org.sluice.internal.util.Words;

/** Reads the values that may change with time. */
record ScheduleReader(Values values, TraceReader traces, RuleReader rules) {
  static final List<String> KEYS =
      Stream.concat(Stream.of("steps", "repeat", "file"), TraceReader.KEYS.stream()).toList();

  private static final Set<String> INFINITE = Set.of("infinite", "infinity", "inf", ".inf");
  private static final Template<Schedule> ZERO = Template.of(Constant.ZERO);
  private static final Template<Schedule> ONE = Template.of(Constant.ONE);

  private record Step(Location at, Template<Quantity> time, Template<Quantity> value) {}

  Template<Schedule> rate(@Nullable Node node, String key) {
    return rate(node, key, "", Use.RATE);
  }

  /** The rate of a stream from outside, which a log of events may replay. */
  Template<Schedule> stream(@Nullable Node node, String key) {
    return rate(node, key, "", Use.STREAM);
  }

  /** {@code own} is the queue whose length n stands for, or empty. */
  private Template<Schedule> rate(@Nullable Node node, String key, String own, Use use) {
    if (node instanceof Node.Scalar plain && Range.RATE.allows(plain.number())) {
      return Template.of(new Constant(Range.RATE.tidy(plain.number())));
    }
    if (node != null && rules.reads(node, own)) {
      return rules.read(node, key, Rule.Kind.RATE, own)::at;
    }
    return node == null ? ZERO : values.part(() -> read(node, key, use));
  }

  Template<Schedule> servers(@Nullable Node node) {
    if (node != null && rules.reads(node, "")) {
      return rules.read(node, "servers", Rule.Kind.COUNT, "")::at;
    }
    return node == null
        ? ONE
        : values.part(
            () -> {
              Template<Schedule> count = read(node, "servers", Use.SERVERS);
              return binding -> rounded(count.at(binding));
            });
  }

  private static Schedule rounded(Schedule count) {
    if (count instanceof Steps steps) {
      return new Steps(
          steps.times(),
          DoubleStream.of(steps.values()).map(value -> Math.floor(value + 0.5)).toArray(),
          steps.period());
    }
    if (count instanceof ClockSteps roster) {
      return new ClockSteps((Steps) rounded(roster.steps()), roster.hours());
    }
    return count.varies() ? new Rounded(count) : count;
  }

  static boolean infinite(Node node, Range range) {
    return range == Range.COUNT
        && node instanceof Node.Scalar scalar
        && INFINITE.contains(Csv.key(scalar.text()));
  }

  private Template<Schedule> read(Node node, String key, Use use) {
    Range range = use == Use.SERVERS ? Range.COUNT : Range.RATE;
    if (infinite(node, range)) {
      return Template.of(new Constant(Queue.UNLIMITED));
    }
    if (node instanceof Node.Mapping) {
      Fields fields = new Fields(node, key, KEYS, values.problems);
      String form = fields.oneOf("steps", "file");
      if (form.isEmpty()) {
        values.problems.add(node.at(), key + " needs `steps` or `file`");
        return ONE;
      }
      return form.equals("steps") ? steps(fields, key, range) : traces.read(fields, use);
    }
    values.checkDimension(node, key, range);
    Template<Optional<Values.Bound>> expression = values.expression(node, key, "t");
    return binding -> {
      Values.Bound bound = expression.at(binding).orElse(null);
      if (bound == null) {
        return Constant.ONE;
      }
      return bound.value() instanceof Expression.Literal
          ? new Constant(binding.checked(bound.constant(), node, key, range, Quantity.ONE))
          : new Formula(bound.value(), bound.formula(), node.at() + ": " + key);
    };
  }

  private Template<Schedule> steps(Fields fields, String key, Range range) {
    TraceReader.KEYS.forEach(
        other -> fields.refuse(other, true, "belongs with `file`, not with `steps`"));
    Template<Quantity> repeat =
        values.number(fields.get("repeat"), "repeat", Range.POSITIVE, Double.POSITIVE_INFINITY);
    List<Step> listed =
        Fields.entries(fields.get("steps"), "steps", values.problems).stream()
            .map(
                entry ->
                    new Step(
                        entry.key().at(),
                        values.moment(entry.key(), "the time of a step", Range.RATE),
                        infinite(entry.value(), range)
                            ? Template.of(Queue.NO_CAPACITY)
                            : values.number(entry.value(), key, range, 0)))
            .toList();
    boolean daily =
        fields.get("steps") instanceof Node.Mapping all
            && all.entries().stream().allMatch(entry -> values.onTheClock(entry.key()));
    fields.refuse("steps", listed.isEmpty(), "is empty; write it as {time: value, ...}");
    return binding -> {
      double period = repeat.at(binding).value();
      ClockSteps.Hours hours =
          daily && Double.isFinite(period)
              ? ClockSteps.Hours.of(binding.clock, values.unit())
              : null;
      TreeMap<Double, Double> steps =
          byTime(listed, period, binding, time -> hours == null ? time : time + hours.gained(time));
      if (steps.isEmpty()) {
        return Constant.ONE;
      }
      if (daily && Double.isFinite(period)) {
        // The day's last step is still in force when the clock starts.
        steps.putIfAbsent(0.0, steps.lastEntry().getValue());
      }
      if (steps.firstKey() > 0) {
        binding.problems.warn(
            fields.at()
                + ": "
                + key
                + " is 0 until its first step, at "
                + Words.number(steps.firstKey())
                + (daily
                    ? "; a time before the `clock` is on the next day, unless the steps `repeat`"
                    : ""));
      }
      Steps table = new Steps(unboxed(steps.keySet()), unboxed(steps.values()), period);
      return hours == null ? table : new ClockSteps(table, hours);
    };
  }

  private static TreeMap<Double, Double> byTime(
      List<Step> listed, double period, Binding binding, DoubleUnaryOperator counted) {
    TreeMap<Double, Double> steps = new TreeMap<>();
    for (Step step : listed) {
      double time = counted.applyAsDouble(step.time.at(binding).value());
      double value = step.value.at(binding).value();
      if (time >= period) {
        binding.problems.add(
            step.at,
            "the step at "
                + Words.number(time)
                + " is never reached; it must come before `repeat`");
      } else if (!Double.isNaN(time) && steps.put(time, value) != null) {
        binding.problems.add(step.at, "there are two steps at time " + Words.number(time));
      }
    }
    return steps;
  }

  private static double[] unboxed(Collection<Double> numbers) {
    return numbers.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** A rate, with the distribution of the time between events unless that is exponential. */
  record Pace(Schedule rate, @Nullable Distribution distribution) {}

  /** Reads a rate, or instead the distribution of the time that it stands for. */
  Template<Pace> rateOrDistribution(
      Fields fields, String rateKey, String distributionKey, String own) {
    Node distribution = fields.get(distributionKey);
    if (distribution == null) {
      Template<Schedule> rate =
          rate(
              fields.get(rateKey),
              rateKey,
              own,
              rateKey.equals("arrivals") ? Use.STREAM : Use.RATE);
      return binding -> new Pace(rate.at(binding), null);
    }
    fields.oneOf(rateKey, distributionKey);
    Template<DistributionReader.Duration> time =
        new DistributionReader(values).read(distribution, distributionKey);
    return binding -> {
      DistributionReader.Duration duration = time.at(binding);
      return new Pace(duration.rate(), duration.unlessExponential());
    };
  }
}
