package org.sluice.internal.format.jmt;

import static org.sluice.internal.format.text.YamlWriter.map;

import java.util.List;
import org.hipparchus.special.Gamma;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Distribution;

/**
 * A JMT service or arrival time.
 *
 * @param kind the key of a Sluice distribution, which has this {@code value}
 * @param matched JMT's name for it if only its mean and variance are kept; else empty
 */
record Timing(double mean, String kind, Object value, String matched) {
  /** The kind whose value is a rate, and not the parameters of a distribution. */
  static final String EXPONENTIAL = "rate";

  private Timing(double mean, String kind, Object value) {
    this(mean, kind, value, "");
  }

  /** Null if the class is not served or generated there. */
  static @Nullable Timing read(Element strategy, String node) {
    if (strategy.kind().startsWith("Disabled") || strategy.value().equals("null")) {
      return null;
    }
    List<Element> parts = strategy.all("subParameter");
    boolean timed = strategy.kind().equals("ServiceTimeStrategy") && parts.size() == 2;
    strategy.refuseIf(!timed, "the %s of '%s'", strategy.kind(), node);
    Element given = parts.get(1);
    String kind = parts.get(0).kind().replaceFirst("Distr$", "");
    return switch (kind) {
      case "Exponential" ->
          new Timing(1 / given.number("lambda"), EXPONENTIAL, given.number("lambda"));
      case "Deterministic" -> new Timing(given.number("t"), "deterministic", given.number("t"));
      case "Uniform" -> {
        List<Double> ends = List.of(given.number("min"), given.number("max"));
        yield new Timing((ends.get(0) + ends.get(1)) / 2, "uniform", ends);
      }
      case "Normal" -> {
        double centre = given.number("mean");
        double sd = given.number("standardDeviation");
        yield new Timing(
            new Distribution.Normal(centre, sd).mean(), "normal", map("mean", centre, "sd", sd));
      }
      case "Erlang" -> gamma(given.number("r") / given.number("alpha"), 1 / given.number("r"), "");
      case "Gamma" ->
          gamma(given.number("alpha") * given.number("beta"), 1 / given.number("alpha"), "");
      case "Lognormal" -> {
        double variance = Math.pow(given.number("sigma"), 2);
        double mean = Math.exp(given.number("mu") + variance / 2);
        yield new Timing(
            mean, "lognormal", map("mean", mean, "cv", Math.sqrt(Math.expm1(variance))));
      }
      case "HyperExp" -> {
        double p = given.number("p");
        double a = 1 / given.number("lambda1");
        double b = 1 / given.number("lambda2");
        yield new Timing(
            p * a + (1 - p) * b, "hyperexponential", List.of(List.of(a, p), List.of(b, 1 - p)));
      }
      case "Coxian" -> {
        double on = 1 - given.number("phi0");
        double a = 1 / given.number("lambda0");
        double b = 1 / given.number("lambda1");
        yield new Timing(a + on * b, "coxian", List.of(List.of(a, on), List.of(b, 0)));
      }
      case "Weibull" -> {
        double mean = given.number("alpha") * Gamma.gamma(1 + 1 / given.number("r"));
        double square = Math.pow(given.number("alpha"), 2) * Gamma.gamma(1 + 2 / given.number("r"));
        yield gamma(mean, square / (mean * mean) - 1, kind);
      }
      case "Pareto" -> {
        double shape = given.number("alpha");
        given.refuseIf(
            shape <= 2, "the Pareto distribution of '%s', whose variance is infinite,", node);
        yield gamma(shape * given.number("k") / (shape - 1), 1 / (shape * (shape - 2)), kind);
      }
      default -> throw strategy.unsupported("the %s distribution of '%s'", kind, node);
    };
  }

  private static Timing gamma(double mean, double variability, String matched) {
    return new Timing(mean, "gamma", map("mean", mean, "cv", Math.sqrt(variability)), matched);
  }
}
