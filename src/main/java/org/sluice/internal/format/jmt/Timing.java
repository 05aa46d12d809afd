package org.sluice.internal.format.jmt;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.hipparchus.special.Gamma;
import org.sluice.internal.format.text.YamlWriter;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Fidelity;

/**
 * A JMT service or arrival time.
 *
 * @param distribution as a Sluice distribution; empty if it is exponential
 */
record Timing(double rate, Map<String, Object> distribution) {
  /** Nothing if the class is not served or generated there. */
  static Optional<Timing> read(Element strategy, String where, Notes notes) {
    if (strategy.kind().startsWith("Disabled") || strategy.value().equals("null")) {
      return Optional.empty();
    }
    List<Element> parts = strategy.all("subParameter");
    if (!strategy.kind().equals("ServiceTimeStrategy") || parts.size() != 2) {
      throw strategy.unsupported("the " + strategy.kind() + " of " + where);
    }
    Element given = parts.get(1);
    String kind = parts.get(0).kind().replaceFirst("Distr$", "");
    BiFunction<Double, Double, Timing> matched =
        (mean, second) -> {
          notes.approximate(
              Fidelity.APPROXIMATE,
              "the "
                  + kind
                  + " distribution of "
                  + where
                  + " is read as a gamma distribution with the same mean and variance");
          return gamma(mean, second / (mean * mean) - 1);
        };
    return Optional.of(
        switch (kind) {
          case "Exponential" -> new Timing(given.number("lambda"), Map.of());
          case "Deterministic" ->
              new Timing(1 / given.number("t"), Map.of("deterministic", given.number("t")));
          case "Uniform" ->
              new Timing(
                  2 / (given.number("min") + given.number("max")),
                  Map.of("uniform", List.of(given.number("min"), given.number("max"))));
          case "Normal" ->
              new Timing(
                  1
                      / new Distribution.Normal(
                              given.number("mean"), given.number("standardDeviation"))
                          .mean(),
                  Map.of(
                      "normal",
                      YamlWriter.map(
                          "mean", given.number("mean"), "sd", given.number("standardDeviation"))));
          case "Erlang" -> gamma(given.number("r") / given.number("alpha"), 1 / given.number("r"));
          case "Gamma" ->
              gamma(given.number("alpha") * given.number("beta"), 1 / given.number("alpha"));
          case "Lognormal" -> {
            double variance = Math.pow(given.number("sigma"), 2);
            double mean = Math.exp(given.number("mu") + variance / 2);
            yield new Timing(
                1 / mean,
                Map.of(
                    "lognormal",
                    YamlWriter.map("mean", mean, "cv", Math.sqrt(Math.expm1(variance)))));
          }
          case "HyperExp" -> {
            double p = given.number("p");
            double a = 1 / given.number("lambda1");
            double b = 1 / given.number("lambda2");
            yield new Timing(
                1 / (p * a + (1 - p) * b),
                Map.of("hyperexponential", List.of(List.of(a, p), List.of(b, 1 - p))));
          }
          case "Coxian" -> {
            double on = 1 - given.number("phi0");
            double a = 1 / given.number("lambda0");
            double b = 1 / given.number("lambda1");
            yield new Timing(
                1 / (a + on * b), Map.of("coxian", List.of(List.of(a, on), List.of(b, 0))));
          }
          case "Weibull" ->
              matched.apply(
                  given.number("alpha") * Gamma.gamma(1 + 1 / given.number("r")),
                  Math.pow(given.number("alpha"), 2) * Gamma.gamma(1 + 2 / given.number("r")));
          case "Pareto" -> {
            double shape = given.number("alpha");
            if (shape <= 2) {
              throw given.unsupported(
                  "the Pareto distribution of " + where + ", whose variance is infinite,");
            }
            yield matched.apply(
                shape * given.number("k") / (shape - 1),
                shape * Math.pow(given.number("k"), 2) / (shape - 2));
          }
          default -> throw strategy.unsupported("the " + kind + " distribution of " + where);
        });
  }

  /** As a key of the model: the rate, or else the distribution. */
  Map<String, Object> keys(String rateKey, String distributionKey) {
    return distribution.isEmpty()
        ? YamlWriter.map(rateKey, rate)
        : YamlWriter.map(distributionKey, distribution);
  }

  private static Timing gamma(double mean, double variability) {
    return new Timing(
        1 / mean, Map.of("gamma", YamlWriter.map("mean", mean, "cv", Math.sqrt(variability))));
  }
}
