package org.sluice.internal.format;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.PhaseType;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Schedule;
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

    Quantity perTime() {
      return Quantity.ONE.over(mean.valued(distribution.mean()));
    }

    Schedule rate() {
      return new Constant(perTime());
    }

    /** The distribution, or null where it is exponential and its rate says everything. */
    @Nullable Distribution unlessExponential() {
      return distribution instanceof Distribution.Gamma gamma && gamma.variability() == 1
          ? null
          : distribution;
    }
  }

  private record Pair(Template<Quantity> first, Template<Quantity> second) {}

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
    Fields fields = new Fields(node, key, KEYS, values.problems);
    String kind = fields.oneOf(KEYS.toArray(String[]::new));
    Node value = kind.isEmpty() ? null : fields.get(kind);
    if (value == null) {
      values.problems.add(node.at(), key + " needs one of " + String.join(", ", KEYS));
      return Template.of(Duration.STAND_IN);
    }
    Template<Duration> template =
        switch (kind) {
          case "exponential", "deterministic" -> byMean(value, kind);
          case "uniform" -> uniform(value);
          case "discrete" -> discrete(value);
          case "hyperexponential", "coxian" -> phases(value, kind);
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
          key
              + " has a mean of "
              + Words.number(duration.distribution.mean())
              + "; it must be above 0, with a finite spread");
      return Duration.STAND_IN;
    };
  }

  private Template<Duration> byMean(Node node, String kind) {
    Template<Quantity> template = values.number(node, kind, Range.POSITIVE, 1);
    return binding -> {
      Quantity mean = template.at(binding);
      return kind.equals("exponential")
          ? new Duration(new Distribution.Gamma(mean.value(), 1), mean)
          : Duration.always(mean);
    };
  }

  private Pair pair(Node node, String form, String first, String second, Range secondRange) {
    if (node instanceof Node.Sequence list && list.items().size() == 2) {
      return new Pair(
          values.number(list.items().get(0), first, Range.RATE, 1),
          values.number(list.items().get(1), second, secondRange, 1));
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
            node.at(),
            "uniform has its low end, " + Words.number(low.value()) + ", above its high end");
      }
      return new Duration(
          new Distribution.Uniform(low.value(), high.value()), low.plus(high).over(Quantity.of(2)));
    };
  }

  private Template<Duration> discrete(Node node) {
    List<Pair> pairs =
        Fields.items(node, "discrete", values.problems).stream()
            .map(item -> pair(item, "discrete", "value", "probability", Range.PROBABILITY))
            .toList();
    return binding -> {
      double[] times = new double[pairs.size()];
      double[] probabilities = new double[pairs.size()];
      Quantity mean = Quantity.ZERO;
      for (int k = 0; k < times.length; k++) {
        Quantity time = pairs.get(k).first.at(binding);
        Quantity probability = pairs.get(k).second.at(binding);
        times[k] = time.value();
        probabilities[k] = probability.value();
        mean = mean.plus(time.times(probability));
      }
      double sum = Doubles.sum(probabilities);
      binding.checkOne(sum, node.at(), "the probabilities in discrete");
      Arrays.setAll(probabilities, k -> probabilities[k] / sum);
      return sum == 0
          ? Duration.STAND_IN
          : new Duration(new Distribution.Discrete(times, probabilities), mean);
    };
  }

  /**
   * Each phase has a mean, and the probability of starting in it or, if Coxian, of going on after
   * it.
   */
  private Template<Duration> phases(Node node, String kind) {
    List<Pair> pairs =
        Fields.items(node, kind, values.problems).stream()
            .map(item -> pair(item, kind, "mean", "probability", Range.PROBABILITY))
            .toList();
    if (pairs.isEmpty() || pairs.size() > PhaseType.MAX_PHASES) {
      values.problems.add(node.at(), kind + " needs from 1 to " + PhaseType.MAX_PHASES + " phases");
      return Template.of(Duration.STAND_IN);
    }
    boolean inSeries = kind.equals("coxian");
    return binding -> {
      List<Quantity> times = pairs.stream().map(pair -> pair.first.at(binding)).toList();
      List<Quantity> probabilities = pairs.stream().map(pair -> pair.second.at(binding)).toList();
      double[] means = times.stream().mapToDouble(Quantity::value).toArray();
      double[] given = probabilities.stream().mapToDouble(Quantity::value).toArray();
      if (DoubleStream.of(means).anyMatch(mean -> mean < MIN_SPREAD)
          || (inSeries && given[given.length - 1] > 0)) {
        binding.problems.add(
            node.at(),
            "each mean in "
                + kind
                + " must be above 0"
                + (inSeries ? ", and the last probability of going on must be 0" : ""));
        return Duration.STAND_IN;
      }
      Quantity mean = Quantity.ZERO;
      for (int k = means.length - 1; k >= 0; k--) {
        mean =
            inSeries
                ? times.get(k).plus(probabilities.get(k).times(mean))
                : mean.plus(times.get(k).times(probabilities.get(k)));
      }
      double[] other = new double[means.length];
      if (inSeries) {
        other[0] = 1;
        return new Duration(new PhaseType(means, other, given), mean);
      }
      binding.checkOne(Doubles.sum(given), node.at(), "the probabilities in " + kind);
      return Doubles.sum(given) == 0
          ? Duration.STAND_IN
          : new Duration(new PhaseType(means, given, other), mean);
    };
  }

  private Template<Duration> bySpread(Node node, String kind) {
    String second = kind.equals("normal") ? "sd" : "cv";
    Fields fields = new Fields(node, kind, List.of("mean", second), values.problems);
    Pair pair =
        new Pair(
            values.number(fields.require("mean", kind), "mean", Range.POSITIVE, 1),
            values.number(fields.require(second, kind), second, Range.RATE, 1));
    return binding -> {
      Quantity mean = pair.first.at(binding);
      double spread = pair.second.at(binding).value();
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
