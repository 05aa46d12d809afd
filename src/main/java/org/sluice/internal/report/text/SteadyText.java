package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.PeriodicRegime;
import org.sluice.internal.longrun.Resilience;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.SteadyWaits;
import org.sluice.internal.result.SteadyResult;
import org.sluice.internal.steady.Basis;
import org.sluice.internal.steady.Iteration;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Words;

/** A steady state, for a person. */
public final class SteadyText {
  private static final int MAX_ROWS = 30;
  private static final int MAX_NAMED = 5;
  private static final double SAME = 1e-6;

  private final SteadyResult result;
  private final LongRunState longRun;
  private final Steady steady;
  private final Model model;
  private final Units units;
  private final int[] reported;

  public SteadyText(SteadyResult result) {
    this.result = result;
    longRun = result.longRun();
    steady = result.steady();
    model = result.model();
    units = Units.of(model);
    reported = result.reported();
  }

  public String text() {
    PeriodicRegime cycle = longRun.cycle();
    String text =
        Text.title(model.name() + ": steady state")
            + Text.wrap(
                LoopWording.verdict(
                        longRun, cycle == null ? "this load" : "its busiest", /* figures= */ true)
                    + verdict());
    if (cycle == null) {
      text += outcomes() + Text.wrap(standing()) + rareFailures();
    } else {
      String frozen = regime(steady.regime(), saturated()) + " " + standing();
      text +=
          averages(cycle)
              + "\n"
              + Text.wrap("If the rates stopped changing: " + frozen)
              + outcomes();
    }
    return text + lengths() + waits(result.waits()) + iteration();
  }

  /** Whether the figures are exact, and what they rest on. */
  String standing() {
    String basis = BasisWording.of(steady.basis()) + ".";
    if (steady.exact() && !steady.trueToFile()) {
      return "Approximate: the model was changed in translation, as the warnings say. For the"
          + " changed model this is "
          + basis;
    }
    Analysis run = result.checked().run();
    if (run == null && steady.basis() instanceof Basis.Measured measured) {
      return IntStream.of(reported).allMatch(i -> Double.isNaN(steady.queues().mean()[i]))
          ? ""
          : "The steady means are by " + measured.method() + BasisWording.since(measured) + ".";
    }
    if (run == null) {
      return (steady.exact() ? "Exact: " : "Approximate: ") + basis;
    }
    String accuracy = AccuracyWording.ofSteady(run, result.checked().accuracy(), steady.exact());
    return steady.exact()
        ? "Exact: " + basis + " " + accuracy
        : "The figures are from " + basis + " " + accuracy;
  }

  /** The verdict on stability, in a sentence or two. */
  String verdict() {
    PeriodicRegime cycle = longRun.cycle();
    if (longRun.regime() == Steady.Regime.DEADLOCK) {
      return "The network can deadlock: "
          + Words.list(model.names(result.deadlockCycle()), MAX_NAMED)
          + " can fill up and wait for each other for ever. `run` shows how soon."
          + (steady.exact() ? "" : " The steady figures leave that out.");
    }
    if (cycle == null || longRun.regime() == Steady.Regime.COEXISTING) {
      return switch (longRun.regime()) {
        case EQUILIBRIUM ->
            longRun.verdict() == Resilience.OVERLOADED
                ? "No queue grows without bound."
                : "The network is stable.";
        case SATURATED ->
            "The network is not stable. Saturated, and growing without bound: " + saturated() + ".";
        default -> capital(regime(longRun.regime(), saturated()));
      };
    }
    List<String> growing =
        IntStream.range(0, model.size())
            .filter(i -> cycle.grows(i) && !steady.frozen().counts(i))
            .mapToObj(i -> model.node(i) + growth(cycle, i))
            .toList();
    return "The rates repeat every %s, and ".formatted(units.span(cycle.period()))
        + regime(cycle.regime(), Words.list(growing, MAX_NAMED) + " on average");
  }

  private String growth(PeriodicRegime cycle, int i) {
    return cycle.critical().get(i)
        ? " grows ever more slowly, getting all that it can serve"
        : " grows by " + units.rate(cycle.growth()[i]);
  }

  private static String capital(String sentence) {
    return Character.toUpperCase(sentence.charAt(0)) + sentence.substring(1);
  }

  private String saturated() {
    IntStream queues = IntStream.range(0, model.size()).filter(i -> steady.queues().saturated()[i]);
    return Words.list(model.names(queues.toArray()), MAX_NAMED);
  }

  private static String regime(Steady.Regime regime, String growing) {
    return switch (regime) {
      case EQUILIBRIUM -> "it would reach a steady state.";
      case PERIODIC -> "the network stays bounded: in the end each period is like the last.";
      case SATURATED -> "the network does not keep up: " + growing + ".";
      case CYCLE -> "the network does not settle: it runs in a cycle.";
      case FROZEN ->
          "in the fluid model a queue freezes: the same customers go round for good, and newcomers"
              + " do not get in."
              + (growing.isEmpty() ? "" : " Growing without bound: " + growing + ".")
              + " Random fluctuations may release it, which `run` would show.";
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

  /** The reported queues with the highest scores, as the rows of a table. */
  private Grid<Integer> busiest(IntToDoubleFunction score) {
    int[] places = Text.top(reported.length, MAX_ROWS, k -> score.applyAsDouble(reported[k]));
    return Grid.of(IntStream.of(places).map(k -> reported[k]).toArray());
  }

  private boolean any(IntPredicate queue) {
    return IntStream.of(reported).anyMatch(queue);
  }

  private String averages(PeriodicRegime cycle) {
    String open =
        Boolean.TRUE.equals(cycle.stable()) && Double.isInfinite(cycle.settled())
            ? Text.wrap(
                "Some averages over a period were not found: they were still changing when the"
                    + " search ended.")
            : "";
    if (!any(i -> !Double.isNaN(cycle.mean()[i]))) {
      return open;
    }
    String accuracy =
        Double.isNaN(cycle.error())
            ? "unchecked"
            : "within " + AccuracyWording.ofPeaks(cycle.error(), any(i -> cycle.mean()[i] < 1));
    return open
        + Text.title("The averages are by " + cycle.method().word() + ", and " + accuracy + ".")
        + busiest(i -> cycle.growth()[i])
            .column("queue", model::node)
            .numbers("mean over a period", i -> cycle.mean()[i])
            .numbers("growth", i -> cycle.growth()[i])
            .text();
  }

  /** A paragraph for each start from which the fluid model has something to tell. */
  String outcomes() {
    boolean all = steady.regime() == Steady.Regime.COEXISTING || model.loops().any();
    return steady.outcomes().stream()
        .filter(outcome -> all || outcome.regime() == Steady.Regime.CYCLE)
        .map(this::outcome)
        .collect(Collectors.joining());
  }

  private String outcome(Steady.Outcome outcome) {
    List<String> queues =
        IntStream.range(0, outcome.period().length)
            .filter(i -> !steady.frozen().counts(i))
            .mapToObj(i -> model.node(i) + fate(outcome, i))
            .toList();
    List<String> parts = new ArrayList<>(List.of(Words.list(queues, 6)));
    LoopWording.fates(model, outcome).stream().limit(MAX_NAMED).forEach(parts::add);
    return Text.wrap("From " + origin(outcome.start()) + ": " + String.join("; ", parts) + ".");
  }

  public static String origin(Steady.Origin origin) {
    return switch (origin) {
      case INITIAL -> "its initial state";
      case EMPTY -> "an empty network";
      case BACKLOG -> "a large backlog";
      case END_OF_RUN -> "the end of its run";
    };
  }

  private String fate(Steady.Outcome outcome, int i) {
    if (outcome.queues().saturated()[i]) {
      return " grows " + units.growth(outcome.queues().growth()[i]);
    }
    if (!Double.isNaN(outcome.period()[i])) {
      return " oscillates by %s every %s"
          .formatted(Text.cell(outcome.amplitude()[i]), units.span(outcome.period()[i]));
    }
    double mean = outcome.queues().mean()[i];
    return Double.isNaN(mean)
        ? " does not settle"
        : " settles at " + Text.cell(mean, steady.basis() instanceof Basis.Measured ? 3 : 4);
  }

  private String lengths() {
    Steady.Columns queues = steady.queues();
    int digits = steady.basis() instanceof Basis.Measured ? 3 : 4;
    boolean fluidDiffers = any(i -> Math.abs(longRun.fluidMean(i) - queues.mean()[i]) > SAME);
    Grid<Integer> lengths =
        busiest(i -> queues.busy()[i] + queues.growth()[i])
            .column("queue", i -> model.node(i) + (steady.frozen().counts(i) ? " (counter)" : ""))
            .column(
                "mean",
                i -> new Margined(queues.mean()[i], result.checked().margin(i, "mean")).cell())
            .numbers("busy", digits, i -> queues.busy()[i])
            .numbers("throughput", digits, i -> queues.throughput()[i])
            .columnIf(
                any(i -> queues.full()[i] > 0),
                "blocking",
                i -> Text.cell(queues.full()[i], digits))
            .columnIf(
                any(i -> queues.growth()[i] > 0),
                "growth",
                i -> Text.cell(queues.growth()[i], digits))
            .columnIf(fluidDiffers, "fluid equilibrium", i -> Text.cell(longRun.fluidMean(i)));
    Grid<Steady.Firing> firings =
        Grid.of(steady.transitions())
            .column("transition", Steady.Firing::name)
            .numbers("firings", Steady.Firing::rate)
            .numbers("blocking", Steady.Firing::blocking);
    String iterations = Text.count(steady.fluid().history().length, "iteration");
    String solved =
        "\nSolved by %s in %s, residual %s.\n"
            .formatted(steady.fluid().solver(), iterations, Words.number(steady.residual(), 2));
    return Text.section(lengths.rows())
        + Text.more(reported.length - MAX_ROWS, "these are the busiest, and --json gives all")
        + Text.section(firings.rows())
        + (Double.isNaN(steady.residual()) || steady.basis() instanceof Basis.Chain ? "" : solved);
  }

  private String waits(List<SteadyWaits> all) {
    // Little's law gives the mean times from an exact length, unless signals take some customers
    // early.
    IntPredicate fitted =
        k ->
            result.checked().run() == null
                && !all.get(k).exact()
                && (!steady.exact()
                    || model.queue(reported[k]).target() != null
                    || model.queue(reported[k]).abandon() > 0
                    || steady.frozen().features().at(Feature.SIGNALS, reported[k]));
    // Queues with a target come before the busiest.
    IntToDoubleFunction score =
        k -> model.queue(reported[k]).target() == null ? steady.queues().busy()[reported[k]] : 2;
    IntPredicate targeted = k -> !Double.isNaN(all.get(k).serviceLevel());
    int[] shown =
        IntStream.of(Text.top(all.size(), MAX_ROWS, score))
            .filter(k -> !Double.isNaN(all.get(k).stay()) || targeted.test(k))
            .toArray();
    Grid<Integer> grid =
        Grid.of(shown)
            .column("queue", k -> model.node(reported[k]) + (fitted.test(k) ? " *" : ""))
            .column(
                units.heading("wait"),
                k -> new Margined(all.get(k).waitMean(), result.margin(k, "wait")).cell())
            .column(
                units.heading("stay"),
                k -> new Margined(all.get(k).stay(), result.margin(k, "stay")).cell())
            .column("occupancy", k -> Text.fraction(all.get(k).occupancy()));
    if (IntStream.of(shown).anyMatch(targeted)) {
      grid.column(
          "service level",
          k ->
              new Margined(all.get(k).serviceLevel(), result.margin(k, "service_level"))
                  .fraction());
    }
    String footnote =
        steady.exact()
            ? "  * approximate: a distribution is fitted to the mean length\n"
            : "  * rough: from an approximate mean length, and may be far off; a long `run`"
                + " measures them\n";
    boolean exact = IntStream.of(shown).noneMatch(fitted);
    return Text.section(grid.rows()) + (exact ? "" : footnote);
  }

  private String iteration() {
    Iteration iteration = result.iteration();
    if (iteration == null || Double.isNaN(iteration.spectralRadius())) {
      return "";
    }
    String radius =
        "The fixed-point map has the spectral radius " + Words.number(iteration.spectralRadius());
    String meaning = "--solver fixed-point shrinks its error by about that factor at each step.";
    return "\n" + Text.wrap(radius + " here, so " + meaning);
  }

  String rareFailures() {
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
