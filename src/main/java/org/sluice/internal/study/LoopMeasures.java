package org.sluice.internal.study;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.longrun.Resilience;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.steady.Steady;

/** The numbers that a study reads about a client or a variable. */
final class LoopMeasures {
  /** Those that are about the long run, and that each stand alone as a condition. */
  static final List<String> VERDICTS =
      Stream.of(Resilience.values()).map(Resilience::word).toList();

  static final List<String> OF_A_CLIENT =
      Stream.of(
              Stream.of("collapse"),
              VERDICTS.stream(),
              Responses.Count.ALL.stream()
                  .map(Responses.Count::word)
                  .flatMap(word -> Stream.of(word, "peak_" + word, "lowest_" + word)))
          .flatMap(names -> names)
          .toList();

  static final List<String> OF_A_VARIABLE = List.of("peak", "peak_time", "lowest", "final");

  private LoopMeasures() {}

  static double ofClient(Analysis analysis, int client, String name) {
    if (name.equals("collapse")) {
      return collapse(analysis);
    }
    if (VERDICTS.contains(name)) {
      Problem problem = analysis.problem();
      Compiled compiled = problem.compiled();
      // Once the rates stay, the verdict does not depend on how the run came to them.
      Resilience verdict =
          compiled.schedulesEnd()
              ? LongRunState.at(compiled.frozenAt(problem.until()), 0, Depth.FULL).verdict()
              : LongRunState.at(compiled, problem.until(), Depth.FULL).verdict();
      return verdict == null ? Double.NaN : verdict.word().equals(name) ? 1 : 0;
    }
    Responses.Calls calls = analysis.best().trajectory().responses().clients().get(client);
    Responses.Count count =
        Responses.Count.valueOf(name.substring(name.indexOf('_') + 1).toUpperCase(Locale.ROOT));
    if (name.startsWith("peak_")) {
      return calls.rate(count).peak();
    }
    return name.startsWith("lowest_") ? calls.rate(count).lowest() : calls.total(count);
  }

  /**
   * The share of simulated runs that are down at the end or, for the fluid, 1 if it never recovers
   * and else 0.
   */
  private static double collapse(Analysis analysis) {
    if (analysis.best().method() == MethodId.SIMULATION) {
      return analysis.collapse().map(Trajectory.Collapse::share).orElse(0.0);
    }
    Steady.Outcome reached = analysis.rest() == null ? null : analysis.rest().reached();
    if (reached == null || reached.regime() == Steady.Regime.UNSETTLED) {
      return Double.NaN;
    }
    return Resilience.success(reached) < 1 - Resilience.WELL ? 1 : 0;
  }

  static double ofVariable(Analysis analysis, int variable, String name) {
    Experience.Curve curve = analysis.best().trajectory().responses().variables().get(variable);
    return switch (name) {
      case "peak" -> curve.peak();
      case "peak_time" -> curve.peakTime();
      case "lowest" -> curve.lowest();
      default -> curve.values()[curve.values().length - 1];
    };
  }
}
