package org.sluice.internal.report.text;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.expression.Algebra;
import org.sluice.internal.expression.Operation;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Steps;
import org.sluice.internal.model.Variable;
import org.sluice.internal.study.symbolic.Auxiliary;
import org.sluice.internal.study.symbolic.Equations;
import org.sluice.internal.study.symbolic.Symbol;
import org.sluice.internal.util.Resources;

/** The fluid equations as a Python module that SciPy integrates. */
public record EquationsPython(Equations equations) {
  private static final String HEADER =
      """
      # The fluid equations of %s.
      # %s
      import numpy as np
      """;

  private static final String PLAIN =
      "scipy.integrate.solve_ivp(drift, (0, until), initial) solves them. With brief pulses, give"
          + " it a max_step.";

  private static final String DELAYED =
      "They have delays, so solve(times) solves them. It returns a row for each of the names.";

  public String text() {
    Model model = equations.model();
    Notation notation = new Notation(equations, Notation.Format.PYTHON);
    String function = function(notation);
    boolean delayed = delayed(notation);
    List<String> parameters = List.copyOf(model.parameters().keySet());
    StringBuilder text =
        new StringBuilder(HEADER.formatted(quoted(model.name()), delayed ? DELAYED : PLAIN));
    text.append(delayed ? "import bisect\nfrom scipy.integrate import solve_ivp\n" : "")
        .append(
            equations.distributions().isEmpty() ? "\n" : "from scipy.optimize import brentq\n\n");
    for (int p : equations.parametersInOrder()) {
      text.append(
          parameter(notation, p)
              + (notation.named(p) ? "" : "  # " + quoted(parameters.get(p)))
              + "\n");
    }
    List<String> names =
        IntStream.range(0, model.nodes()).mapToObj(i -> quoted(model.node(i))).toList();
    DoubleStream more =
        equations.auxiliaries().stream()
            .filter(own -> own.role().integrated())
            .mapToDouble(Auxiliary::initial);
    double[] initial = DoubleStream.concat(DoubleStream.of(equations.initial()), more).toArray();
    text.append(
            "names = %s\ninitial = %s\nuntil = %s\n"
                .formatted(names, list(initial), equations.until()))
        .append(helper("distribution", !equations.distributions().isEmpty()))
        .append(helper("ramps", notation.ramps()))
        .append(
            helper(
                "clamped",
                model.variables().stream().anyMatch(own -> bounded(own) && !own.sampled())))
        .append(helper("steps", !equations.tables().isEmpty()))
        .append(equations.tables().isEmpty() ? "" : "\n\n");
    for (int f = 0; f < equations.tables().size(); f++) {
      Steps steps = equations.tables().get(f);
      text.append(
          "f%s = steps(%s, %s, %s)\n"
              .formatted(f, list(steps.times()), list(steps.values()), number(steps.period())));
    }
    return text + "\n\n" + function + helper("solve", delayed) + helper("jacobian", true);
  }

  private static String helper(String name, boolean needed) {
    return needed ? "\n\n" + Resources.text("/org/sluice/python/" + name + ".py.txt") : "";
  }

  private boolean delayed(Notation notation) {
    return !notation.remembered.isEmpty() || !equations.samples().isEmpty();
  }

  private String parameter(Notation notation, int p) {
    return notation.symbol(Symbol.Kind.PARAMETER, p)
        + " = "
        + notation.of(equations.parameters().get(p));
  }

  /** Its arguments are the parameters that the formulas name, or that those are derived from. */
  private String function(Notation notation) {
    String body = definitions(notation);
    String rates = rates(notation);
    List<String> samples = new ArrayList<>();
    for (Equations.Sample sample : equations.samples()) {
      Variable variable =
          equations.model().variables().get(sample.node() - equations.model().size());
      samples.add(
          "(%s, np.clip(%s, %s, %s), %s, %s)"
              .formatted(
                  sample.node(),
                  notation.of(sample.value()),
                  number(variable.least()),
                  number(variable.most()),
                  notation.of(sample.every()),
                  notation.of(sample.delay())));
    }
    List<String> remembered =
        List.copyOf(notation.remembered.keySet()).stream()
            .map(ago -> "(" + notation.of(ago.left()) + ", " + notation.of(ago.right()) + ")")
            .toList();
    int[] order = equations.parametersInOrder();
    Deque<String> derived = new ArrayDeque<>();
    for (int k = order.length - 1; k >= 0; k--) {
      if (notation.used.contains(order[k])
          && !equations.parameters().get(order[k]).names().isEmpty()) {
        derived.addFirst("    " + parameter(notation, order[k]) + "\n");
      }
    }
    String arguments =
        List.copyOf(notation.used).stream()
            .filter(p -> equations.parameters().get(p).names().isEmpty())
            .map(p -> ", %1$s: float = %1$s".formatted(notation.symbol(Symbol.Kind.PARAMETER, p)))
            .collect(Collectors.joining());
    String steps = String.join("", derived) + body + "    return [\n" + rates + "    ]";
    return delayed(notation)
        ? """
        def equations(t: float, x, past%s) -> tuple:
            \"""The drift; each value whose past is read, with its lag; and each sample, as (entry, value, every, delay).

            past(k, then) is the k-th of those values at an earlier time.\"""
        %s, %s, %s
        """
            .formatted(arguments, steps, remembered, samples)
        : "def drift(t: float, x%s) -> list:\n%s\n".formatted(arguments, steps);
  }

  private String definitions(Notation notation) {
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
    Set<Integer> defined = new HashSet<>();
    IntStream.range(0, equations.auxiliaries().size())
        .forEach(k -> define(k, notation, defined, text));
    return text.toString();
  }

  /** Defines an auxiliary quantity after those whose present values it needs. */
  private void define(int k, Notation notation, Set<Integer> defined, StringBuilder text) {
    Auxiliary own = equations.auxiliaries().get(k);
    if (!own.role().integrated() && defined.add(k)) {
      Algebra.rewrite(own.value(), call -> call.operation() == Operation.AGO ? Algebra.ZERO : call)
          .names()
          .stream()
          .map(Symbol::parse)
          .filter(symbol -> symbol.kind() == Symbol.Kind.AUXILIARY)
          .forEach(symbol -> define(symbol.index(), notation, defined, text));
      text.append(
          "    %s = %s  # %s\n"
              .formatted(
                  notation.symbol(Symbol.Kind.AUXILIARY, k),
                  notation.of(own.value()),
                  comment(own)));
    }
  }

  private static String comment(Auxiliary own) {
    return own.role().name().toLowerCase(Locale.ROOT)
        + (own.number() > 0 ? " " + own.number() : "")
        + " of "
        + quoted(own.owner());
  }

  private String rates(Notation notation) {
    Model model = equations.model();
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < model.nodes(); i++) {
      String rate = String.join(" ", notation.terms(equations.drifts().get(i)));
      Variable variable = i < model.size() ? null : model.variables().get(i - model.size());
      if (variable != null && bounded(variable) && !variable.sampled()) {
        rate =
            "clamped(%s, x[%s], %s, %s)"
                .formatted(rate, i, number(variable.least()), number(variable.most()));
      }
      text.append("        " + rate + ",  # " + quoted(model.node(i)) + "\n");
    }
    equations.auxiliaries().stream()
        .filter(own -> own.role().integrated())
        .forEach(
            own ->
                text.append("        " + notation.of(own.value()) + ",  # " + comment(own) + "\n"));
    return text.toString();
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
