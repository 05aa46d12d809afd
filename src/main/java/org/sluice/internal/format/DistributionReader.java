package org.sluice.internal.format;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.util.Words;

/** Reads the law of a service time or of the time between arrivals. */
record DistributionReader(Values values) {
  static final List<String> KEYS =
      List.of(
          "exponential", "deterministic", "uniform", "normal", "gamma", "lognormal", "discrete");

  /** The law; an exponential one is a gamma law with a variability of 1. */
  Distribution read(Node node, String key) {
    Fields fields = new Fields(node, key, KEYS, values.problems);
    String kind = fields.oneOf(KEYS.toArray(String[]::new));
    Node value = kind.isEmpty() ? null : fields.get(kind);
    if (value == null) {
      values.problems.add(node.at(), key + " needs one of " + String.join(", ", KEYS));
      return Distribution.Discrete.always(1);
    }
    Distribution law =
        switch (kind) {
          case "exponential" ->
              new Distribution.Gamma(values.number(value, kind, Range.POSITIVE, 1), 1);
          case "deterministic" ->
              Distribution.Discrete.always(values.number(value, kind, Range.POSITIVE, 1));
          case "uniform" -> uniform(value);
          case "discrete" -> discrete(value);
          default -> spread(value, kind);
        };
    if (!(law.mean() > 1e-300 && Double.isFinite(law.variability()))) {
      values.problems.add(
          value.at(),
          key
              + " has a mean of "
              + Words.number(law.mean())
              + "; it must be above 0, with a finite spread");
      return Distribution.Discrete.always(1);
    }
    return law;
  }

  /** The law, or null where it is exponential and its rate says everything. */
  static @Nullable Distribution unlessExponential(@Nullable Distribution law) {
    return law instanceof Distribution.Gamma gamma && gamma.variability() == 1 ? null : law;
  }

  private double[] pair(Node node, String form, String first, String second, Range secondRange) {
    if (node instanceof Node.Sequence list && list.items().size() == 2) {
      return new double[] {
        values.number(list.items().get(0), first, Range.RATE, 1),
        values.number(list.items().get(1), second, secondRange, 1)
      };
    }
    values.problems.add(node.at(), form + " needs a pair [" + first + ", " + second + "]");
    return new double[] {1, 1};
  }

  private Distribution uniform(Node node) {
    double[] ends = pair(node, "uniform", "low", "high", Range.RATE);
    if (ends[0] > ends[1]) {
      values.problems.add(
          node.at(), "uniform has its low end, " + Words.number(ends[0]) + ", above its high end");
    }
    return new Distribution.Uniform(ends[0], ends[1]);
  }

  private Distribution discrete(Node node) {
    List<double[]> pairs =
        Fields.items(node, "discrete", values.problems).stream()
            .map(item -> pair(item, "discrete", "value", "probability", Range.PROBABILITY))
            .toList();
    double sum = pairs.stream().mapToDouble(pair -> pair[1]).sum();
    values.checkSum(sum, true, node.at(), "the probabilities in discrete");
    return sum == 0
        ? Distribution.Discrete.always(1)
        : new Distribution.Discrete(
            pairs.stream().mapToDouble(pair -> pair[0]).toArray(),
            pairs.stream().mapToDouble(pair -> pair[1] / sum).toArray());
  }

  private Distribution spread(Node node, String kind) {
    String second = kind.equals("normal") ? "sd" : "cv";
    Fields fields = new Fields(node, kind, List.of("mean", second), values.problems);
    double mean = values.number(fields.require("mean", kind), "mean", Range.POSITIVE, 1);
    double spread = values.number(fields.require(second, kind), second, Range.RATE, 1);
    if (spread < 1e-150) {
      return Distribution.Discrete.always(mean);
    }
    return switch (kind) {
      case "normal" -> new Distribution.Normal(mean, spread);
      case "gamma" -> new Distribution.Gamma(mean, spread * spread);
      default -> new Distribution.Lognormal(mean, spread * spread);
    };
  }
}
