package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.Resilience;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Responses.Count;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/** What a run found about clients and variables, in the words and tables that reports share. */
public record LoopWording(Analysis analysis) {
  private static final int MAX_ROWS = 10;

  /** Retries are no news while they add less than this fraction to the load. */
  private static final double FEW = 0.05;

  private Responses.Calls calls(int c) {
    return analysis.best().trajectory().responses().clients().get(c);
  }

  private Experience.Curve variable(int v) {
    return analysis.best().trajectory().responses().variables().get(v);
  }

  /** The clients that fared worst, in their own order. */
  public int[] clients(int most) {
    return Text.top(
        analysis.best().trajectory().responses().clients().size(),
        most,
        c -> 1 - calls(c).total(Count.GOODPUT) / (calls(c).total(Count.REQUESTS) + Doubles.TINY));
  }

  /** The variables that moved most. */
  public int[] variables(int most) {
    List<Experience.Curve> curves = analysis.best().trajectory().responses().variables();
    return Text.top(curves.size(), most, v -> relativeRange(curves.get(v)));
  }

  private static double relativeRange(Experience.Curve curve) {
    double size = Math.abs(curve.peak()) + Math.abs(curve.lowest()) + Doubles.TINY;
    return (curve.peak() - curve.lowest()) / size;
  }

  /** Ends with a space, or is empty if no client makes a request. */
  String headline() {
    return IntStream.of(clients(1))
        .filter(c -> calls(c).total(Count.REQUESTS) > 0)
        .mapToObj(
            c -> successes(calls(c), analysis.model().clients().get(c).name()) + load(calls(c)))
        .collect(Collectors.joining());
  }

  private static String successes(Responses.Calls calls, String name) {
    double all = calls.total(Count.REQUESTS);
    double good = calls.total(Count.GOODPUT);
    double failed = calls.total(Count.FAILURES);
    return calls.open() > FEW * all
        ? "Of the requests of %s, %s succeed, %s are given up and %s are still open at the end. "
            .formatted(
                name,
                Text.fraction(good / all),
                Text.fraction(failed / all),
                Text.fraction(calls.open() / all))
        : Text.fraction(good / (good + failed)) + " of the requests of " + name + " succeed. ";
  }

  private String load(Responses.Calls calls) {
    double[] first = calls.rate(Count.REQUESTS).values();
    double[] all = calls.rate(Count.ATTEMPTS).values();
    int top = Text.argmax(all.length, t -> all[t] - first[t]);
    int end = all.length - 1;
    String retries = "";
    if (all[top] - first[top] > FEW * calls.rate(Count.REQUESTS).peak()) {
      retries =
          "Retries raise its load from %s to as much as %s. "
              .formatted(Words.number(first[top], 3), Units.of(analysis.model()).rate(all[top]));
    }
    boolean down = calls.rate(Count.GOODPUT).values()[end] < (1 - Resilience.WELL) * first[end];
    return retries
        + (down && analysis.best().method().meansOnly() ? "It is down at the end. " : "");
  }

  /** The tables of the clients and of the variables, where there are any. */
  public List<List<List<String>>> tables() {
    Model model = analysis.model();
    Units units = Units.of(model);
    int digits = RunWording.digits(analysis.best());
    Grid<Integer> clients =
        Grid.of(clients(MAX_ROWS))
            .column("client", c -> model.clients().get(c).name())
            .column(
                "requests",
                c -> total(of(Statistic.Owner.CLIENT, c, Count.REQUESTS.word()).rounded()))
            .column(
                "attempts",
                c -> total(of(Statistic.Owner.CLIENT, c, Count.ATTEMPTS.word()).rounded()))
            .column(
                "succeeded",
                c -> total(of(Statistic.Owner.CLIENT, c, Count.GOODPUT.word()).rounded()))
            .column(
                "given up",
                c -> total(of(Statistic.Owner.CLIENT, c, Count.FAILURES.word()).rounded()))
            .column("still open", c -> total(calls(c).open()));
    Grid<Integer> variables =
        Grid.of(variables(MAX_ROWS))
            .column("variable", v -> model.variables().get(v).name())
            .column("lowest", v -> of(Statistic.Owner.VARIABLE, v, "lowest").cell())
            .column("highest", v -> of(Statistic.Owner.VARIABLE, v, "peak").cell())
            .column(units.momentHeading("at"), v -> units.cell(variable(v).peakTime(), digits))
            .column("final", v -> of(Statistic.Owner.VARIABLE, v, "final").cell());
    return Stream.of(clients.rows(), variables.rows()).filter(rows -> rows.size() > 1).toList();
  }

  private Margined of(Statistic.Owner owner, int index, String name) {
    return Margined.of(analysis, analysis.best(), new Statistic(owner, index, name));
  }

  private static String total(double total) {
    return total >= 100 ? Words.count(total) : Text.cell(Math.rint(100 * total) / 100, 3);
  }

  /**
   * The verdict on shocks, ending with a space; empty if there is none.
   *
   * @param figures whether the long run's share of successes is from the method that answers
   */
  static String verdict(LongRunState longRun, String load, boolean figures) {
    Resilience verdict = longRun.verdict();
    if (verdict == null) {
      return "";
    }
    return switch (verdict) {
      case SAFE -> "The system is safe: at " + load + " it recovers, even from a large backlog. ";
      case VULNERABLE ->
          "The system is vulnerable: it can stay calm at %s".formatted(load)
              + ", but a large enough shock keeps it down. ";
      case OVERLOADED ->
          "The system is overloaded: at %s, even with no shock, %s. "
              .formatted(load, overload(longRun, figures));
    };
  }

  private static String overload(LongRunState longRun, boolean figures) {
    if (longRun.cycle() != null) {
      return "it does not keep up";
    }
    double success =
        longRun.steady().outcomes().stream().mapToDouble(Resilience::success).max().orElseThrow();
    if (!(success < Resilience.WELL)) {
      return "a queue grows without bound";
    }
    if (!figures) {
      return "many of a client's requests fail in the end; `steady` measures how many";
    }
    return success < 0.0005
        ? "no request succeeds in the end"
        : "only " + Text.fraction(success) + " of a client's requests succeed in the end";
  }

  /** What the clients and the variables come to in one outcome. */
  static List<String> fates(Model model, Steady.Outcome outcome) {
    List<String> fates = new ArrayList<>();
    for (int c = 0; c < model.clients().size(); c++) {
      double[] rates = outcome.loops().clients()[c];
      if (rates[Count.REQUESTS.index()] > 0) {
        String attempts = Units.of(model).rate(rates[Count.ATTEMPTS.index()]);
        fates.add(
            "%s makes %s, and %s of its requests succeed"
                .formatted(
                    model.clients().get(c).name(),
                    attempts.replaceFirst(" per ", " attempts per "),
                    Text.fraction(Resilience.success(rates))));
      }
    }
    String verb = outcome.regime() == Steady.Regime.CYCLE ? " averages " : " is ";
    for (int v = 0; v < model.variables().size(); v++) {
      double mean = outcome.loops().variables()[v];
      if (!Double.isNaN(mean)) {
        fates.add(model.variables().get(v).name() + verb + Text.cell(mean));
      }
    }
    return fates;
  }
}
