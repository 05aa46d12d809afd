package org.sluice.internal.report.text;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Variable;
import org.sluice.internal.structure.Spectrum;
import org.sluice.internal.structure.StabilityMargins;
import org.sluice.internal.study.dynamics.Attractor;
import org.sluice.internal.study.dynamics.MomentDynamics;
import org.sluice.internal.study.dynamics.Orbit;
import org.sluice.internal.util.Words;

/** What delays and randomness do to the stability of a model, in words. */
public record DelayText(Model model) {
  /** Why a cycle of the moment equations may mislead. */
  public static final String OUT_OF_STEP =
      "Runs that fall out of step leave a mean that settles although each of them swings, and the"
          + " moment equations may keep a cycle that the true mean loses so; `run` checks that.";

  public String of(StabilityMargins margins) {
    Units units = Units.of(model);
    String delay =
        "%s is %s"
            .formatted(
                delays() > 1 ? "The longest delay" : "The delay", units.span(margins.delay()));
    String others =
        delays() < 2
            ? ""
            : margins.stable()
                ? ", if the others grow by as much"
                : ", if the others shrink in proportion";
    String critical = units.span(margins.criticalDelay());
    String gain = Words.number(margins.gain(), 3) + " times";
    boolean byDelay = !Double.isNaN(margins.criticalDelay());
    boolean byGain = !Double.isNaN(margins.gain());
    String response = "its response to what it reads late";
    if (margins.stable()) {
      return Text.wrap(
          delay
              + (byDelay
                  ? ", and the equilibrium stays stable up to " + critical + others
                  : ", and the equilibrium is stable at every delay tried, up to "
                      + units.span(margins.tried()))
              + ". At the present delay it bears "
              + (byGain ? gain : "at least " + Words.count(StabilityMargins.REACH) + " times")
              + " "
              + response
              + ".");
    }
    return Text.wrap(
        delay
            + (byDelay
                ? ", and the equilibrium would be stable just below " + critical + others
                : ", and no shorter one would make the equilibrium stable")
            + ". At the present delay "
            + (byGain
                ? "it would be stable with less than " + gain + " " + response
                : "no weaker response would make it stable")
            + ".");
  }

  private long delays() {
    return Stream.concat(
            model.lagged().stream().map(Gauge::lag),
            model.variables().stream().filter(Variable::sampled).map(Variable::delay))
        .distinct()
        .count();
  }

  public String of(MomentDynamics moments) {
    List<Attractor> found = moments.outcomes().found();
    if (found.isEmpty()) {
      return Text.wrap("The moment equations had not settled when the search ended.");
    }
    String text =
        "By the moment equations, which allow for the randomness, the mean " + fates(found) + ".";
    Spectrum spectrum = moments.spectrum();
    List<String> slowest =
        spectrum.eigenvalues().stream()
            .filter(value -> value[1] >= 0 && !spectrum.neutral(value))
            .limit(4)
            .map(Text::complex)
            .toList();
    text +=
        slowest.isEmpty()
            ? ""
            : " Their slowest eigenvalues at rest are " + String.join(", ", slowest) + ".";
    return Text.wrap(
        text + (found.stream().anyMatch(own -> own.orbit() != null) ? " " + OUT_OF_STEP : ""));
  }

  /** As in "settles, or collapses". */
  public String fates(List<Attractor> found) {
    Map<String, Long> counts =
        found.stream()
            .sorted(Comparator.comparing(Attractor::fate))
            .collect(Collectors.groupingBy(this::fate, LinkedHashMap::new, Collectors.counting()));
    return counts.entrySet().stream()
        .map(
            own ->
                own.getKey() + (own.getValue() > 1 ? " in one of " + own.getValue() + " ways" : ""))
        .collect(Collectors.joining(", or "));
  }

  private String fate(Attractor found) {
    Orbit orbit = found.orbit();
    String where =
        model.size() > 1
            ? " at " + Words.list(found.endless().stream().map(model::node).toList(), 3)
            : "";
    return switch (found.fate()) {
      case SETTLES, OSCILLATES -> found.fate().word();
      case COLLAPSES -> orbit == null ? "collapses" : "collapses and oscillates";
      case GROWS ->
          "grows without bound" + where + (orbit == null ? "" : " and oscillates elsewhere");
    };
  }
}
