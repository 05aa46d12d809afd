package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.Resilience;
import org.sluice.internal.model.Model;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.steady.Steady;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Words;

/** What a run found about clients and variables, in the words and tables that reports share. */
public record LoopWording(Analysis analysis) {
  private static final int MAX_ROWS = 10;

  /** Retries are no news while they add less than this share to the load. */
  private static final double FEW = 0.05;

  private Responses found() {
    return analysis.best().trajectory().responses();
  }

  private Units units() {
    return Units.of(analysis.model());
  }

  /** The share of the requests that ended during the run which succeeded. */
  private static double success(Responses.Calls calls) {
    return calls.total(Responses.Count.GOODPUT)
        / (calls.total(Responses.Count.GOODPUT) + calls.total(Responses.Count.FAILURES));
  }

  /** The clients that fared worst, in their own order. */
  public int[] clients(int most) {
    return Text.top(
        found().clients().size(),
        most,
        c ->
            1
                - found().clients().get(c).total(Responses.Count.GOODPUT)
                    / (found().clients().get(c).total(Responses.Count.REQUESTS) + Doubles.TINY));
  }

  /** The variables that moved most. */
  public int[] variables(int most) {
    return Text.top(
        found().variables().size(),
        most,
        v -> {
          Experience.Curve curve = found().variables().get(v);
          return (curve.peak() - curve.lowest())
              / (Math.abs(curve.peak()) + Math.abs(curve.lowest()) + Doubles.TINY);
        });
  }

  /** Ends with a space, or is empty if no client makes a request. */
  String headline() {
    return IntStream.of(clients(1))
        .filter(c -> found().clients().get(c).total(Responses.Count.REQUESTS) > 0)
        .mapToObj(this::sentences)
        .collect(Collectors.joining());
  }

  private String sentences(int c) {
    Responses.Calls calls = found().clients().get(c);
    String name = analysis.model().clients().get(c).name();
    double requests = calls.total(Responses.Count.REQUESTS);
    Experience.Curve attempts = calls.rate(Responses.Count.ATTEMPTS);
    double[] first = calls.rate(Responses.Count.REQUESTS).values();
    double[] all = attempts.values();
    int top = Text.top(all.length, 1, t -> all[t] - first[t])[0];
    return (calls.open() > FEW * requests
            ? "Of the requests of "
                + name
                + ", "
                + Text.share(calls.total(Responses.Count.GOODPUT) / requests)
                + " succeed, "
                + Text.share(calls.total(Responses.Count.FAILURES) / requests)
                + " are given up and "
                + Text.share(calls.open() / requests)
                + " are still open at the end. "
            : Text.share(success(calls)) + " of the requests of " + name + " succeed. ")
        + (all[top] - first[top] > FEW * calls.rate(Responses.Count.REQUESTS).peak()
            ? "Retries raise its load from "
                + Words.number(first[top], 3)
                + " to as much as "
                + units().rate(all[top])
                + ". "
            : "")
        + (analysis.best().method().meansOnly()
                && calls.rate(Responses.Count.GOODPUT).values()[all.length - 1]
                    < (1 - Resilience.WELL) * first[all.length - 1]
            ? "It is down at the end. "
            : "");
  }

  /** Only a header if there are none. */
  public List<List<String>> clientTable() {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of("client", "requests", "attempts", "succeeded", "given up", "still open")));
    for (int c : clients(MAX_ROWS)) {
      Responses.Calls calls = found().clients().get(c);
      rows.add(
          Stream.concat(
                  Stream.of(analysis.model().clients().get(c).name()),
                  DoubleStream.concat(
                          DoubleStream.of(calls.totals()), DoubleStream.of(calls.open()))
                      .mapToObj(
                          total ->
                              total >= 100
                                  ? Words.count(total)
                                  : Text.cell(Math.rint(100 * total) / 100, 3)))
              .toList());
    }
    return rows;
  }

  public List<List<String>> variableTable() {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of("variable", "lowest", "highest", units().momentHeading("at"), "final")));
    int digits = analysis.best().method() == MethodId.SIMULATION ? 3 : 4;
    for (int v : variables(MAX_ROWS)) {
      Experience.Curve curve = found().variables().get(v);
      rows.add(
          List.of(
              analysis.model().variables().get(v).name(),
              Text.cell(curve.lowest(), digits),
              Text.cell(curve.peak(), digits),
              units().cell(curve.peakTime(), digits),
              Text.cell(curve.values()[curve.values().length - 1], digits)));
    }
    return rows;
  }

  /** The tables that have rows. */
  public List<List<List<String>>> tables() {
    return Stream.of(clientTable(), variableTable()).filter(rows -> rows.size() > 1).toList();
  }

  /** The verdict on shocks, ending with a space; empty if there is none. */
  static String verdict(LongRunState rest, String load) {
    return Optional.ofNullable(rest.verdict())
        .map(
            verdict ->
                switch (verdict) {
                  case SAFE ->
                      "The system is safe: at "
                          + load
                          + " it recovers, even from a large backlog. ";
                  case VULNERABLE ->
                      "The system is vulnerable: it can stay calm at "
                          + load
                          + ", but a large enough shock keeps it down. ";
                  case OVERLOADED ->
                      "The system is overloaded: at "
                          + load
                          + ", even with no shock, "
                          + (rest.cycle() == null
                              ? overload(rest.steady().outcomes())
                              : "it does not keep up")
                          + ". ";
                })
        .orElse("");
  }

  private static String overload(List<Steady.Outcome> outcomes) {
    double success = outcomes.stream().mapToDouble(Resilience::success).max().orElseThrow();
    return success < Resilience.WELL
        ? share(success) + " in the end"
        : "a queue grows without bound";
  }

  private static String share(double success) {
    return success < 0.0005
        ? "no request succeeds"
        : "only " + Text.share(success) + " of a client's requests succeed";
  }

  /** What the clients and the variables come to in one outcome. */
  static Stream<String> fates(Model model, Steady.Outcome outcome) {
    Units units = Units.of(model);
    return Stream.concat(
        IntStream.range(0, model.clients().size())
            .filter(c -> outcome.loops().clients()[c][Responses.Count.REQUESTS.index()] > 0)
            .mapToObj(
                c -> {
                  double[] rates = outcome.loops().clients()[c];
                  return model.clients().get(c).name()
                      + " makes "
                      + units
                          .rate(rates[Responses.Count.ATTEMPTS.index()])
                          .replaceFirst(" per ", " attempts per ")
                      + ", and "
                      + Text.share(Resilience.success(rates))
                      + " of its requests succeed";
                }),
        IntStream.range(0, model.variables().size())
            .filter(v -> !Double.isNaN(outcome.loops().variables()[v]))
            .mapToObj(
                v ->
                    model.variables().get(v).name()
                        + (outcome.regime() == Steady.Regime.CYCLE ? " averages " : " is ")
                        + Text.cell(outcome.loops().variables()[v])));
  }
}
