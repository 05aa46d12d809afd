package org.sluice.internal.report.text;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Steps;
import org.sluice.internal.model.Variable;
import org.sluice.internal.study.symbolic.Equations;
import org.sluice.internal.study.symbolic.Symbol;

/** The fluid equations as a Python module that SciPy integrates. */
public record EquationsPython(Equations equations) {
  private static final String HEADER =
      """
      # The fluid equations of %s.
      # scipy.integrate.solve_ivp(drift, (0, until), initial) solves them. With brief pulses, give it a max_step.
      import numpy as np
      """;
  private static final String DISTRIBUTION =
      """
      def distribution(mean: float, leaving, joining, capacity: float) -> tuple:
          \"""The lengths n and their distribution, P(n) / P(n - 1) = z joining(n) / leaving(n), with the z that gives this mean.\"""
          top = int(min(capacity, 40 * max(mean, 0) + 200))
          n = np.arange(top + 1.0)
          ratios = np.maximum(joining(n[1:]), 1e-12) / np.maximum(leaving(n[1:]), 1e-12) + 0 * n[1:]
          weights = np.concatenate([[0], np.cumsum(np.log(ratios))])

          def tilted(log_z: float):
              logs = weights + log_z * n
              p = np.exp(logs - logs.max())
              return p / p.sum()

          wanted = min(max(mean, 1e-12), top - 1e-12)
          return n, tilted(brentq(lambda log_z: tilted(log_z) @ n - wanted, -200, 200, xtol=1e-14) if top else 0)
      """;
  private static final String STEPS =
      """
      def steps(times: list, values: list, period: float):
          \"""A value that holds from each time to the next.\"""
          times, values = np.array(times), np.array([0] + values)
          return lambda t: values[np.searchsorted(times, t % period, side="right")]
      """;
  private static final String CLAMPED =
      """
      def clamped(rate: float, value: float, least: float, most: float) -> float:
          \"""A variable stays at a bound until its rate turns.\"""
          return 0.0 if (value <= least and rate < 0) or (value >= most and rate > 0) else rate
      """;

  private static final String RAMPS =
      """
      def ramp(along: float) -> float:
          \"""A jump in a rule is a short ramp, along which the fluid can slide. It makes the equations stiff: use LSODA.\"""
          s = min(max(along, 0.0), 1.0)
          return s * s * (3 - 2 * s)


      def below(a: float, b: float) -> float:
          return ramp((b - a) / (1e-3 * max(1.0, np.abs(b))))


      def stair(a: float) -> float:
          return np.floor(a) + ramp((a - np.floor(a) - 1) / 1e-3 + 1)


      def choose(condition: float, yes: float, no: float) -> float:
          weight = min(1.0, np.abs(condition))
          return yes if weight == 1 else no if weight == 0 else weight * yes + (1 - weight) * no
      """;

  public String text() {
    Model model = equations.model();
    Notation notation = new Notation(model, Notation.Format.PYTHON);
    List<String> parameters = List.copyOf(model.parameters().keySet());
    StringBuilder text = new StringBuilder(HEADER.formatted(quoted(model.name())));
    text.append(
        equations.distributions().isEmpty() ? "\n" : "from scipy.optimize import brentq\n\n");
    for (int p : equations.parametersInOrder()) {
      String value = notation.of(equations.parameters().get(p));
      String comment = notation.named(p) ? "" : "  # " + quoted(parameters.get(p));
      text.append(notation.symbol(Symbol.Kind.PARAMETER, p) + " = " + value + comment + "\n");
    }
    List<String> names =
        IntStream.range(0, model.nodes()).mapToObj(i -> quoted(model.node(i))).toList();
    text.append(
        "names = %s\ninitial = %s\nuntil = %s\n"
            .formatted(names, list(equations.initial()), equations.until()));
    String body = body(notation);
    text.append(equations.distributions().isEmpty() ? "" : "\n\n" + DISTRIBUTION)
        .append(notation.ramps() ? "\n\n" + RAMPS : "")
        .append(
            model.variables().stream().anyMatch(EquationsPython::bounded) ? "\n\n" + CLAMPED : "")
        .append(equations.tables().isEmpty() ? "" : "\n\n" + STEPS + "\n\n");
    for (int f = 0; f < equations.tables().size(); f++) {
      Steps steps = equations.tables().get(f);
      text.append(
          "f%s = steps(%s, %s, %s)\n"
              .formatted(f, list(steps.times()), list(steps.values()), number(steps.period())));
    }
    return text.append("\n\ndef drift(t: float, x) -> list:\n").append(body).toString();
  }

  private String body(Notation notation) {
    Model model = equations.model();
    StringBuilder text = new StringBuilder();
    equations
        .busy()
        .forEach((i, busy) -> text.append("    r" + i + " = " + notation.of(busy) + "\n"));
    Set<Integer> fitted = new HashSet<>();
    for (int u = 0; u < equations.averages().size(); u++) {
      int queue = equations.averages().get(u).queue();
      if (fitted.add(queue)) {
        text.append("    l" + queue + " = " + distribution(notation, queue) + "\n");
      }
      String function = notation.of(equations.averages().get(u).function());
      text.append(
          "    n = l%s[0]\n    u%s = np.sum(l%s[1] * (%s))\n".formatted(queue, u, queue, function));
    }
    text.append("    return [\n");
    for (int i = 0; i < model.nodes(); i++) {
      String rate = String.join(" ", notation.terms(equations.drifts().get(i)));
      Variable variable = i < model.size() ? null : model.variables().get(i - model.size());
      if (variable != null && bounded(variable)) {
        rate =
            "clamped(%s, x[%s], %s, %s)"
                .formatted(rate, i, number(variable.least()), number(variable.most()));
      }
      text.append("        " + rate + ",  # " + quoted(model.node(i)) + "\n");
    }
    return text.append("    ]\n").toString();
  }

  private String distribution(Notation notation, int queue) {
    Equations.LengthDistribution own = requireNonNull(equations.distributions().get(queue));
    String capacity = own.capacity() == null ? "np.inf" : notation.of(own.capacity());
    return "distribution(%s, lambda n: %s, lambda n: %s, %s)"
        .formatted(
            notation.of(own.mean()),
            notation.of(own.leaving()),
            notation.of(own.joining()),
            capacity);
  }

  static boolean bounded(Variable variable) {
    return Double.isFinite(variable.least()) || Double.isFinite(variable.most());
  }

  private static String number(double value) {
    return Double.toString(value).replace("Infinity", "np.inf");
  }

  private static String list(double[] values) {
    return Arrays.toString(values);
  }

  /**
   * A string literal in ASCII. Not even a colon is left, with which a comment could declare an
   * encoding.
   */
  private static String quoted(String text) {
    return text.codePoints()
        .mapToObj(
            c ->
                c >= ' ' && c <= '~' && "\"\\:=".indexOf(c) < 0
                    ? Character.toString(c)
                    : String.format(Locale.ROOT, c < 0x100 ? "\\x%02x" : "\\U%08x", c))
        .collect(Collectors.joining("", "\"", "\""));
  }
}
