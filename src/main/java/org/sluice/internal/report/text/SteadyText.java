package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.PeriodicRegime;
import org.sluice.internal.model.Model;
import org.sluice.internal.plan.SteadyWaits;
import org.sluice.internal.result.SteadyResult;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Words;

/** A steady state, for a person. */
public final class SteadyText {
  private static final int MAX_ROWS = 30;
  private static final int MAX_NAMED = 5;
  private static final double SAME = 1e-6;

  private final SteadyResult result;
  private final LongRunState rest;
  private final int[] reported;

  public SteadyText(SteadyResult result) {
    this.result = result;
    rest = result.longRun();
    reported = result.reported();
  }

  public String text() {
    return lengths() + waits(result.waits());
  }

  private String waits(List<SteadyWaits> waits) {
    Model model = rest.steady().model();
    Units units = Units.of(model);
    int[] shown =
        IntStream.of(
                Text.top(
                    waits.size(),
                    MAX_ROWS,
                    k ->
                        model.queue(reported[k]).target() == null
                            ? rest.steady().queues().busy()[reported[k]]
                            : 2))
            .filter(
                k ->
                    !Double.isNaN(waits.get(k).stay())
                        || !Double.isNaN(waits.get(k).serviceLevel()))
            .toArray();
    if (shown.length == 0) {
      return "";
    }
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of(
                    "queue",
                    units.heading("wait"),
                    units.heading("stay"),
                    "occupancy",
                    "service level")));
    for (int k : shown) {
      SteadyWaits own = waits.get(k);
      rows.add(
          List.of(
              model.queue(reported[k]).name() + (own.exact() ? "" : " *"),
              Text.cell(own.waitMean()),
              Text.cell(own.stay()),
              Text.share(own.occupancy()),
              Text.share(own.serviceLevel())));
    }
    boolean targets = IntStream.of(shown).anyMatch(k -> !Double.isNaN(waits.get(k).serviceLevel()));
    return "\n"
        + Text.table(rows.stream().map(row -> targets ? row : row.subList(0, 4)).toList())
        + (IntStream.of(shown).anyMatch(k -> !waits.get(k).exact())
            ? (rest.steady().exact()
                ? "  * approximate: a law is fitted to the mean length\n"
                : "  * rough: from an approximate mean length, and may be far off; a long `run`"
                    + " measures them\n")
            : "");
  }

  private String lengths() {
    Steady steady = rest.steady();
    PeriodicRegime cycle = rest.cycle();
    String title = Text.wrap(steady.model().name() + ": steady state") + "\n";
    if (cycle == null) {
      return title
          + Text.wrap(LoopWording.verdict(rest, "this load") + outlook(result))
          + outcomes(steady)
          + Text.wrap(standing(steady))
          + rareFailures(result)
          + "\n"
          + tables();
    }
    return title
        + Text.wrap(LoopWording.verdict(rest, "its busiest") + outlook(result))
        + averages(cycle)
        + "\n"
        + Text.wrap(
            "If the rates stopped changing: "
                + verdict(steady.regime(), saturated(steady))
                + " "
                + standing(steady))
        + outcomes(steady)
        + "\n"
        + tables();
  }

  static String standing(Steady steady) {
    if (steady.exact() && !steady.trueToFile()) {
      return "Approximate: the model was changed in translation, as the warnings say. For the"
          + " changed model this is "
          + BasisWording.of(steady.basis())
          + ".";
    }
    return (steady.exact() ? "Exact: " : "Approximate: ") + BasisWording.of(steady.basis()) + ".";
  }

  /** The verdict, in a sentence or two. */
  static String outlook(SteadyResult result) {
    LongRunState rest = result.longRun();
    PeriodicRegime cycle = rest.cycle();
    Model model = rest.steady().model();
    if (rest.regime() == Steady.Regime.DEADLOCK) {
      return "The network can deadlock: "
          + Words.list(model.names(result.deadlockCycle()), MAX_NAMED)
          + " can fill up and wait for each other for ever. `run` shows how soon."
          + (rest.steady().exact() ? "" : " The steady figures leave that out.");
    }
    if (cycle == null || rest.regime() == Steady.Regime.COEXISTING) {
      return switch (rest.regime()) {
        case EQUILIBRIUM -> "The network is stable.";
        case SATURATED ->
            "The network is not stable. Saturated, and growing without bound: "
                + saturated(rest.steady())
                + ".";
        default -> capital(verdict(rest.regime(), saturated(rest.steady())));
      };
    }
    Units units = Units.of(model);
    List<String> growing =
        IntStream.range(0, model.size())
            .filter(i -> cycle.grows(i) && !rest.frozen().counts(i))
            .mapToObj(
                i ->
                    model.queue(i).name()
                        + (cycle.critical().get(i)
                            ? " grows ever more slowly, getting all that it can serve"
                            : " grows by " + units.rate(cycle.growth()[i])))
            .toList();
    return "The rates repeat every "
        + units.span(cycle.period())
        + ", and "
        + verdict(cycle.regime(), Words.list(growing, MAX_NAMED) + " on average");
  }

  private static String capital(String sentence) {
    return Character.toUpperCase(sentence.charAt(0)) + sentence.substring(1);
  }

  private static String saturated(Steady steady) {
    return Words.list(
        IntStream.range(0, steady.model().size())
            .filter(i -> steady.queues().saturated()[i])
            .mapToObj(i -> steady.model().queue(i).name())
            .toList(),
        MAX_NAMED);
  }

  private static String verdict(Steady.Regime regime, String growing) {
    return switch (regime) {
      case EQUILIBRIUM -> "it would come to rest.";
      case PERIODIC -> "the network stays bounded: in the end each period is like the last.";
      case SATURATED -> "the network does not keep up: " + growing + ".";
      case CYCLE -> "the network does not settle: it runs in a cycle.";
      case FROZEN ->
          "in the fluid model a queue freezes: the same customers go round for good, and newcomers"
              + " do not get in."
              + (growing.isEmpty() ? "" : " Growing without bound: " + growing + ".")
              + " Noise may release it, which `run` would show.";
      case COEXISTING ->
          "more than one outcome exists at the same rates, and history or chance decides between"
              + " them.";
      case DEADLOCK -> "it can deadlock.";
      case UNSETTLED -> "the network had neither settled nor found a cycle when the search ended.";
      case UNKNOWN ->
          "whether the network is stable is not known: only an approximation that is doubtful here"
              + " can say. A long `run` shows what it does.";
    };
  }

  private String averages(PeriodicRegime cycle) {
    Model model = rest.steady().model();
    String open =
        Boolean.TRUE.equals(cycle.stable()) && Double.isInfinite(cycle.settled())
            ? Text.wrap(
                "Some averages over a period were not found: they were still changing when the"
                    + " search ended.")
            : "";
    if (IntStream.of(reported).allMatch(i -> Double.isNaN(cycle.mean()[i]))) {
      return open;
    }
    List<List<String>> rows =
        new ArrayList<>(List.of(List.of("queue", "mean over a period", "growth")));
    for (int k : Text.top(reported.length, MAX_ROWS, k -> cycle.growth()[reported[k]])) {
      rows.add(
          List.of(
              model.queue(reported[k]).name(),
              Text.cell(cycle.mean()[reported[k]]),
              Text.cell(cycle.growth()[reported[k]])));
    }
    String accuracy =
        Double.isNaN(cycle.error())
            ? "unchecked"
            : "within "
                + AccuracyWording.ofPeaks(
                    cycle.error(), Arrays.stream(reported).anyMatch(i -> cycle.mean()[i] < 1));
    return open
        + Text.wrap("The averages are by " + cycle.method().word() + ", and " + accuracy + ".")
        + "\n"
        + Text.table(rows);
  }

  static String outcomes(Steady steady) {
    return steady.outcomes().stream()
        .filter(
            outcome ->
                steady.regime() == Steady.Regime.COEXISTING
                    || outcome.regime() == Steady.Regime.CYCLE
                    || steady.model().loops().any())
        .map(
            outcome ->
                Text.wrap(
                    "From "
                        + origin(outcome.start())
                        + ": "
                        + Words.list(
                            IntStream.range(0, outcome.period().length)
                                .filter(i -> !steady.frozen().counts(i))
                                .mapToObj(i -> fate(steady.model(), outcome, i))
                                .toList(),
                            6)
                        + LoopWording.fates(steady.model(), outcome)
                            .limit(MAX_NAMED)
                            .map(fate -> "; " + fate)
                            .collect(Collectors.joining())
                        + "."))
        .collect(Collectors.joining());
  }

  public static String origin(Steady.Origin origin) {
    return switch (origin) {
      case INITIAL -> "its initial state";
      case EMPTY -> "an empty network";
      case BACKLOG -> "a large backlog";
      case END_OF_RUN -> "the end of its run";
    };
  }

  private static String fate(Model model, Steady.Outcome outcome, int i) {
    String name = model.queue(i).name();
    if (outcome.queues().saturated()[i]) {
      return name + " grows " + Units.of(model).growth(outcome.queues().growth()[i]);
    }
    if (!Double.isNaN(outcome.period()[i])) {
      return name
          + " swings by "
          + Text.cell(outcome.amplitude()[i])
          + " every "
          + Units.of(model).span(outcome.period()[i]);
    }
    return name
        + (Double.isNaN(outcome.queues().mean()[i])
            ? " does not settle"
            : " rests at " + Text.cell(outcome.queues().mean()[i]));
  }

  private Map<String, IntToDoubleFunction> columns() {
    Steady.Columns queues = rest.steady().queues();
    Map<String, IntToDoubleFunction> columns = new LinkedHashMap<>();
    columns.put("mean", i -> queues.mean()[i]);
    columns.put("busy", i -> queues.busy()[i]);
    columns.put("throughput", i -> queues.throughput()[i]);
    if (IntStream.of(reported).anyMatch(i -> queues.full()[i] > 0)) {
      columns.put("blocking", i -> queues.full()[i]);
    }
    if (IntStream.of(reported).anyMatch(i -> queues.growth()[i] > 0)) {
      columns.put("growth", i -> queues.growth()[i]);
    }
    if (IntStream.of(reported)
        .anyMatch(i -> Math.abs(rest.fluidMean(i) - queues.mean()[i]) > SAME)) {
      columns.put("fluid rests at", rest::fluidMean);
    }
    return columns;
  }

  private String tables() {
    Steady steady = rest.steady();
    Steady.Columns queues = steady.queues();
    Map<String, IntToDoubleFunction> columns = columns();
    List<List<String>> rows =
        new ArrayList<>(
            List.of(Stream.concat(Stream.of("queue"), columns.keySet().stream()).toList()));
    for (int k :
        Text.top(
            reported.length,
            MAX_ROWS,
            k -> queues.busy()[reported[k]] + queues.growth()[reported[k]])) {
      String name =
          steady.model().queue(reported[k]).name()
              + (steady.frozen().counts(reported[k]) ? " (counter)" : "");
      rows.add(
          Stream.concat(
                  Stream.of(name),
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
    String solved =
        "\nSolved by "
            + steady.fluid().solver()
            + " in "
            + Text.count(steady.fluid().history().length, "iteration")
            + ", residual "
            + Words.number(steady.residual(), 2)
            + ".\n";
    return Text.table(rows)
        + Text.more(reported.length - MAX_ROWS, "these are the busiest, and --json gives all")
        + (firings.size() > 1 ? "\n" + Text.table(firings) : "")
        + (Double.isNaN(steady.residual()) || steady.basis() instanceof Basis.Chain ? "" : solved);
  }

  static String rareFailures(SteadyResult result) {
    OptionalDouble critical = result.criticalFailure();
    return critical.isEmpty()
        ? ""
        : Text.wrap(
            "The fluid model cannot see rare failures. By Gallay and Hongler (11) they keep the"
                + " network stable above a failure probability of "
                + Words.number(critical.getAsDouble(), 2)
                + "; only simulation shows that.");
  }
}
