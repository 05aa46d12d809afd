package org.sluice.internal.format;

import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.PhaseType;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/** Reads the distribution of a service time or of the time between arrivals. */
record DistributionReader(Values values) {
  static final List<String> KEYS =
      List.of(
          "exponential",
          "deterministic",
          "uniform",
          "normal",
          "gamma",
          "lognormal",
          "discrete",
          "hyperexponential",
          "coxian");

  /** A spread below this is none, and its square would underflow. */
  private static final double MIN_SPREAD = 1e-150;

  private static final double MIN_MEAN = 1e-300;

  /**
   * A distribution, with its mean as a formula. An exponential one is a gamma distribution with a
   * variability of 1.
   */
  record Duration(Distribution distribution, Quantity mean) {
    static final Duration STAND_IN = always(Quantity.ONE);

    static Duration always(Quantity value) {
      return new Duration(Distribution.Discrete.always(value.value()), value);
    }

    Quantity rate() {
      return Quantity.ONE.over(mean.valued(distribution.mean()));
    }

    /** The distribution, or null where it is exponential and its rate says everything. */
    @Nullable Distribution unlessExponential() {
      return distribution instanceof Distribution.Gamma gamma && gamma.variability() == 1
          ? null
          : distribution;
    }
  }

  private record Pair(Template<Quantity> first, Template<Quantity> second) {}

  static Template<Duration> read(Fields fields, String key, Values values) {
    return new DistributionReader(values).read(Objects.requireNonNull(fields.get(key)), key);
  }

  Template<Duration> read(Node node, String key) {
    if (node instanceof Node.Scalar scalar && !node.blank()) {
      String mean = Words.shorten(scalar.text(), 40);
      values.problems.addOnce(
          key + " is no distribution",
          node.at(),
          "%s is %s; it must be a distribution, such as {exponential: %s} or {deterministic: %s}",
          key,
          node.shown(),
          mean,
          mean);
      return Template.of(Duration.STAND_IN);
    }
    Fields fields = new Fields(node, key, KEYS, values);
    String kind = fields.oneOf(KEYS.toArray(String[]::new));
    Node value = fields.get(kind);
    fields.check(value == null, "needs one of " + String.join(", ", KEYS));
    if (value == null) {
      return Template.of(Duration.STAND_IN);
    }
    Template<Duration> template =
        switch (kind) {
          case "exponential" ->
              fields
                  .number(kind, Range.POSITIVE)
                  .map(mean -> new Duration(new Distribution.Gamma(mean.value(), 1), mean));
          case "deterministic" -> fields.number(kind, Range.POSITIVE).map(Duration::always);
          case "uniform" -> uniform(value);
          case "discrete", "hyperexponential", "coxian" -> listed(value, kind);
          default -> bySpread(value, kind);
        };
    return binding -> {
      Duration duration = template.at(binding);
      if (duration.distribution.mean() > MIN_MEAN
          && Double.isFinite(duration.distribution.variability())) {
        return duration;
      }
      binding.problems.add(
          value.at(),
          "%s has a mean of %s; it must be above 0, with a finite spread",
          key,
          duration.distribution.mean());
      return Duration.STAND_IN;
    };
  }

  private Pair pair(Node node, String form, String first, String second, Range secondRange) {
    if (node instanceof Node.Sequence list && list.items().size() == 2) {
      return new Pair(
          values.number(list.items().get(0), first, Range.RATE, Quantity.ONE),
          values.number(list.items().get(1), second, secondRange, Quantity.ONE));
    }
    values.problems.add(node.at(), form + " needs a pair [" + first + ", " + second + "]");
    return new Pair(Template.of(Quantity.ONE), Template.of(Quantity.ONE));
  }

  private Template<Duration> uniform(Node node) {
    Pair ends = pair(node, "uniform", "low", "high", Range.RATE);
    return binding -> {
      Quantity low = ends.first.at(binding);
      Quantity high = ends.second.at(binding);
      if (low.value() > high.value()) {
        binding.problems.add(
            node.at(), "uniform has its low end, %s, above its high end", low.value());
      }
      return new Duration(
          new Distribution.Uniform(low.value(), high.value()), low.plus(high).over(Quantity.of(2)));
    };
  }

  /**
   * A list of times, each with a probability: of being the value, of being the mean of the only
   * phase or, in a Coxian distribution, of going on after the phase that has this mean.
   */
  private Template<Duration> listed(Node node, String kind) {
    boolean phases = !kind.equals("discrete");
    boolean inSeries = kind.equals("coxian");
    List<Pair> pairs =
        values.items(node, kind).stream()
            .map(
                item ->
                    pair(item, kind, phases ? "mean" : "value", "probability", Range.PROBABILITY))
            .toList();
    if (phases && (pairs.isEmpty() || pairs.size() > PhaseType.MAX_PHASES)) {
      values.problems.add(node.at(), "%s needs from 1 to %s phases", kind, PhaseType.MAX_PHASES);
      return Template.of(Duration.STAND_IN);
    }
    return binding -> {
      double[] times = new double[pairs.size()];
      double[] given = new double[pairs.size()];
      Quantity mean = Quantity.ZERO;
      for (int step = 0; step < times.length; step++) {
        int k = phases ? times.length - 1 - step : step;
        Quantity time = pairs.get(k).first.at(binding);
        Quantity p = pairs.get(k).second.at(binding);
        times[k] = time.value();
        given[k] = p.value();
        mean = inSeries ? time.plus(p.times(mean)) : mean.plus(time.times(p));
      }
      if (phases
          && (DoubleStream.of(times).anyMatch(time -> time < MIN_SPREAD)
              || (inSeries && given[given.length - 1] > 0))) {
        String also = inSeries ? ", and the last probability of going on must be 0" : "";
        binding.problems.add(node.at(), "each mean in %s must be above 0%s", kind, also);
        return Duration.STAND_IN;
      }
      double[] other = new double[times.length];
      if (inSeries) {
        other[0] = 1;
        return new Duration(new PhaseType(times, other, given), mean);
      }
      double sum = Doubles.sum(given);
      binding.checkOne(sum, node.at(), "the probabilities in " + kind);
      Distribution mixture =
          phases
              ? new PhaseType(times, given, other)
              : new Distribution.Discrete(
                  times, DoubleStream.of(given).map(p -> p / sum).toArray());
      return sum == 0 ? Duration.STAND_IN : new Duration(mixture, mean);
    };
  }

  private Template<Duration> bySpread(Node node, String kind) {
    String second = kind.equals("normal") ? "sd" : "cv";
    Fields fields = new Fields(node, kind, List.of("mean", second), values);
    Pair pair = new Pair(fields.number("mean", Range.POSITIVE), fields.number(second, Range.RATE));
    return binding -> {
      Quantity mean = pair.first.at(binding);
      double spread = binding.number(pair.second);
      if (spread < MIN_SPREAD) {
        return Duration.always(mean);
      }
      return switch (kind) {
        case "normal" -> {
          // Redrawing negative values raises the mean, by an amount with no elementary formula.
          Distribution distribution = new Distribution.Normal(mean.value(), spread);
          yield new Duration(
              distribution, mean.plus(Quantity.of(distribution.mean() - mean.value())));
        }
        case "gamma" -> new Duration(new Distribution.Gamma(mean.value(), spread * spread), mean);
        default -> new Duration(new Distribution.Lognormal(mean.value(), spread * spread), mean);
      };
    };
  }
}
