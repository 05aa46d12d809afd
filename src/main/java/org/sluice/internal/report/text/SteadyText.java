package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.steady.LoyalFormulas;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Words;

/** A steady state, for a person. */
public record SteadyText(LongRunState rest, int[] reported) {
  private static final int MOST_ROWS = 30;

  public String text() {
    Steady steady = rest.steady();
    Model model = steady.model();
    Steady.Columns queues = steady.queues();
    Map<String, IntToDoubleFunction> columns = new LinkedHashMap<>();
    columns.put("mean", i -> queues.mean()[i]);
    columns.put("busy", i -> queues.busy()[i]);
    columns.put("throughput", i -> queues.throughput()[i]);
    if (IntStream.of(reported).anyMatch(i -> queues.full()[i] > 0)) {
      columns.put("blocking", i -> queues.full()[i]);
    }
    if (IntStream.of(reported).anyMatch(i -> queues.saturated()[i])) {
      columns.put("growth", i -> queues.growth()[i]);
    }
    if (IntStream.of(reported)
        .anyMatch(i -> Math.abs(rest.fluidMean(i) - queues.mean()[i]) > 1e-6)) {
      columns.put("fluid rests at", rest::fluidMean);
    }
    List<List<String>> rows =
        new ArrayList<>(
            List.of(Stream.concat(Stream.of("queue"), columns.keySet().stream()).toList()));
    for (int k :
        Text.top(
            reported.length,
            MOST_ROWS,
            k -> queues.busy()[reported[k]] + queues.growth()[reported[k]])) {
      rows.add(
          Stream.concat(
                  Stream.of(model.queue(reported[k]).name()),
                  columns.values().stream()
                      .map(column -> Text.cell(column.applyAsDouble(reported[k]))))
              .toList());
    }
    List<List<String>> firings =
        new ArrayList<>(List.of(List.of("transition", "firings", "blocking")));
    steady
        .transitions()
        .forEach(
            firing ->
                firings.add(
                    List.of(
                        firing.name(), Text.cell(firing.rate()), Text.cell(firing.blocking()))));
    return Text.wrap(model.name() + ": steady state")
        + "\n"
        + Text.wrap(outlook(steady))
        + outcomes(steady)
        + Text.wrap(standing(steady))
        + rareFailures(steady.frozen())
        + "\n"
        + Text.table(rows)
        + Text.more(reported.length - MOST_ROWS, "these are the busiest, and --json gives all")
        + (firings.size() > 1 ? "\n" + Text.table(firings) : "")
        + (Double.isNaN(steady.residual())
            ? ""
            : "\nSolved by "
                + steady.fluid().solver()
                + " in "
                + Text.count(steady.fluid().history().length, "iteration")
                + ", residual "
                + Words.number(steady.residual(), 2)
                + ".\n");
  }

  public static String standing(Steady steady) {
    return (steady.exact() ? "Exact: " : "Approximate: ") + BasisWording.of(steady.basis()) + ".";
  }

  public static String outlook(Steady steady) {
    Model model = steady.model();
    String saturated =
        Words.list(
            IntStream.range(0, model.size())
                .filter(i -> steady.queues().saturated()[i])
                .mapToObj(i -> model.queue(i).name())
                .toList(),
            5);
    return switch (steady.regime()) {
      case EQUILIBRIUM -> "The network is stable.";
      case SATURATED ->
          "The network is not stable. Saturated, and growing without bound: " + saturated + ".";
      case CYCLE -> "The network does not settle: it runs in a cycle.";
      case FROZEN ->
          "A queue freezes: the same customers go round for good, and newcomers do not get in."
              + (saturated.isEmpty() ? "" : " Growing without bound: " + saturated + ".");
      case COEXISTING ->
          "More than one outcome exists at the same rates, and history decides between them.";
      case UNSETTLED -> "The network had neither settled nor found a cycle when the search ended.";
    };
  }

  public static String outcomes(Steady steady) {
    return steady.outcomes().stream()
        .filter(
            outcome ->
                steady.regime() == Steady.Regime.COEXISTING
                    || outcome.regime() == Steady.Regime.CYCLE)
        .map(
            outcome ->
                Text.wrap(
                    "From "
                        + outcome.start()
                        + ": "
                        + Words.list(
                            IntStream.range(0, outcome.period().length)
                                .mapToObj(
                                    i ->
                                        steady.model().queue(i).name()
                                            + (outcome.queues().saturated()[i]
                                                ? " grows by "
                                                    + Text.cell(outcome.queues().growth()[i])
                                                    + " per unit of time"
                                                : Double.isNaN(outcome.period()[i])
                                                    ? " rests at "
                                                        + Text.cell(outcome.queues().mean()[i])
                                                    : " swings by "
                                                        + Text.cell(outcome.amplitude()[i])
                                                        + " every "
                                                        + Text.cell(outcome.period()[i])))
                                .toList(),
                            6)
                        + "."))
        .collect(Collectors.joining());
  }

  public static String rareFailures(Compiled frozen) {
    OptionalDouble critical = LoyalFormulas.criticalFailure(frozen);
    return critical.isEmpty()
        ? ""
        : Text.wrap(
            "The fluid model cannot see rare failures. By Gallay and Hongler (11) they keep the"
                + " network stable above a failure probability of "
                + Words.number(critical.getAsDouble(), 2)
                + "; only simulation shows that.");
  }
}
