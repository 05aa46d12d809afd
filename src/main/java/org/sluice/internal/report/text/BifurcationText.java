package org.sluice.internal.report.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Model;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.steady.LoyalFormulas;
import org.sluice.internal.study.dynamics.Cycle;
import org.sluice.internal.study.dynamics.Diagram;
import org.sluice.internal.study.dynamics.FixedPoint;
import org.sluice.internal.util.Words;

/** A bifurcation diagram, for a person. */
public record BifurcationText(Diagram diagram) {
  /** A stretch shorter than this fraction of the range is the error in placing its ends. */
  private static final double SLIVER = 1e-4;

  /** A branch of cycles that ends this near a point ends at it. */
  private static final double NEAR = 0.02;

  public static String equations(MethodId method) {
    return method == MethodId.MOMENTS ? "the moment equations" : "the fluid model";
  }

  public String text() {
    StringBuilder text =
        new StringBuilder(
            Text.title(
                "%s: %s along %s"
                    .formatted(
                        diagram.model().name(), equations(diagram.method()), diagram.parameter())));
    if (diagram.points().isEmpty() && !diagram.byRuns()) {
      String none =
          diagram.branches().isEmpty() ? "found" : "seen to appear, vanish or change its stability";
      text.append(Text.wrap("No equilibrium was " + none + " in this range."));
    }
    diagram.points().forEach(point -> text.append(Text.wrap(sentence(point))));
    diagram.cycles().stream()
        .filter(branch -> branch.size() > 1)
        .forEach(branch -> text.append(Text.wrap(sentence(branch))));
    diagram.formulas().stream().limit(1).forEach(formula -> text.append(agreement(formula)));
    if (text.charAt(text.length() - 2) != '\n') {
      text.append('\n');
    }
    String irregular =
        "Where nothing listed is stable, the network may swing irregularly, or in a cycle that was"
            + " not found. `phase` shows what it does.";
    return text
        + table()
        + (diagram.byRuns()
            ? "\n" + Text.wrap(byRuns())
            : nothingAttracts() ? "\n" + Text.wrap(irregular) : "");
  }

  private String byRuns() {
    boolean several =
        diagram.outcomes().stream()
            .flatMap(List::stream)
            .anyMatch(own -> diagram.outcomesNear(own.value()).size() > 1);
    return (several ? "Where there are several outcomes, history decides between them. " : "")
        + "These are the ends of long runs from the initial state, an empty network and a backlog,"
        + " so whatever is unstable is not shown."
        + (diagram.method() == MethodId.MOMENTS && !diagram.cycles().isEmpty()
            ? " " + DelayText.OUT_OF_STEP
            : "");
  }

  private String fates(double value) {
    return diagram.undecided().stream().anyMatch(gap -> gap[0] < value && value < gap[1])
        ? "had not settled when the runs ended"
        : new DelayText(diagram.model()).fates(diagram.outcomesNear(value));
  }

  /** Whether some cycle is unstable at a value where no equilibrium or cycle is stable. */
  private boolean nothingAttracts() {
    return diagram.cycles().stream()
        .flatMap(List::stream)
        .map(Diagram.At::value)
        .anyMatch(
            value ->
                Stream.of(-NEAR, 0.0, NEAR)
                    .map(by -> value + by * (diagram.high() - diagram.low()))
                    .allMatch(
                        near ->
                            !Diagram.crossing(diagram.cycles(), near).isEmpty()
                                && Diagram.crossing(diagram.cycles(), near).stream()
                                    .noneMatch(Cycle::stable)
                                && Diagram.crossing(diagram.branches(), near).stream()
                                    .noneMatch(FixedPoint::stable)));
  }

  private String table() {
    double width = diagram.high() - diagram.low();
    List<Double> ends = new ArrayList<>(List.of(diagram.low(), diagram.high()));
    diagram.points().forEach(point -> ends.add(point.value()));
    diagram.undecided().forEach(gap -> ends.addAll(List.of(gap[0], gap[1])));
    for (List<Diagram.At<Cycle>> branch :
        diagram.byRuns() ? List.<List<Diagram.At<Cycle>>>of() : diagram.cycles()) {
      for (double end : List.of(branch.get(0).value(), branch.get(branch.size() - 1).value())) {
        boolean counts =
            Diagram.crossing(diagram.cycles(), end - NEAR * width).size()
                != Diagram.crossing(diagram.cycles(), end + NEAR * width).size();
        if (counts && ends.stream().noneMatch(known -> Math.abs(known - end) < NEAR * width)) {
          ends.add(end);
        }
      }
    }
    Collections.sort(ends);
    IntToDoubleFunction middle = k -> (ends.get(k - 1) + ends.get(k)) / 2;
    int digits = diagram.byRuns() ? 4 : 5;
    Grid<Integer> grid =
        Grid.of(
                IntStream.range(1, ends.size())
                    .filter(k -> ends.get(k) - ends.get(k - 1) > SLIVER * width)
                    .toArray())
            .numbers(diagram.parameter() + " from", digits, k -> ends.get(k - 1))
            .numbers("to", digits, ends::get);
    if (diagram.byRuns()) {
      return grid.column("in the end it", k -> fates(middle.applyAsDouble(k))).text();
    }
    grid.column(
            "stable equilibria",
            k -> count(diagram.branches(), middle.applyAsDouble(k), FixedPoint::stable))
        .column(
            "unstable",
            k -> count(diagram.branches(), middle.applyAsDouble(k), own -> !own.stable()));
    boolean unstable =
        diagram.cycles().stream().flatMap(List::stream).anyMatch(own -> !own.found().stable());
    return grid.columnIf(
            !diagram.cycles().isEmpty(),
            "stable cycles",
            k -> count(diagram.cycles(), middle.applyAsDouble(k), Cycle::stable))
        .columnIf(
            unstable,
            "unstable",
            k -> count(diagram.cycles(), middle.applyAsDouble(k), own -> !own.stable()))
        .text();
  }

  private static <T> String count(
      List<List<Diagram.At<T>>> branches, double value, Predicate<T> counted) {
    return Long.toString(Diagram.crossing(branches, value).stream().filter(counted).count());
  }

  private String sentence(Diagram.Point point) {
    Model model = diagram.model();
    String period = Units.of(model).span(point.period());
    String value =
        point.margin() > 0
            ? Words.number(point.value(), 4) + " ± " + Words.number(point.margin(), 1)
            : Text.cell(point.value(), point.kind().name().startsWith("CYCLE") ? 4 : 5);
    return "At %s = %s ".formatted(diagram.parameter(), value)
        + switch (point.kind()) {
          case FOLD -> "there is a fold: two equilibria meet, and beyond it both are gone.";
          case HOPF ->
              "there is a Hopf point: on one side an oscillation with a period of "
                  + period
                  + " decays, and on the other it grows.";
          case FLIP ->
              "there is a flip: on one side a swing from each sample to the next decays, and on the"
                  + " other it grows.";
          case SATURATION ->
              "there is saturation: the equilibrium of %s grows without bound."
                  .formatted(Words.list(point.endless().stream().map(model::node).toList(), 6));
          case EXCHANGE -> "an equilibrium changes its stability, without an oscillation.";
          case CYCLE_FOLD ->
              "two cycles with a period of " + period + " meet, and beyond it both are gone.";
          case CYCLE_CHANGE -> "a cycle with a period of " + period + " changes its stability.";
          case CHANGE -> {
            DelayText words = new DelayText(model);
            yield "the outcome changes. Below it the network %s; above it, it %s."
                .formatted(
                    words.fates(diagram.outcomesNear(point.value() - point.margin())),
                    words.fates(diagram.outcomesNear(point.value() + point.margin())));
          }
        };
  }

  private String sentence(List<Diagram.At<Cycle>> branch) {
    long stable = branch.stream().filter(own -> own.found().stable()).count();
    boolean regular = branch.stream().allMatch(own -> own.found().regular());
    int[] shown = diagram.shown();
    ToDoubleFunction<Cycle> widest =
        own ->
            IntStream.of(shown)
                .mapToDouble(own::amplitude)
                .filter(Double::isFinite)
                .reduce(0, Math::max);
    Diagram.At<Cycle> largest =
        branch.stream()
            .max(Comparator.comparingDouble(own -> widest.applyAsDouble(own.found())))
            .orElseThrow();
    int node =
        shown[
            Text.argmax(
                shown.length,
                k ->
                    Double.isNaN(largest.found().amplitude(shown[k]))
                        ? -1
                        : largest.found().amplitude(shown[k]))];
    Units units = Units.of(diagram.model());
    DoubleSummaryStatistics periods =
        branch.stream().mapToDouble(own -> own.found().period()).summaryStatistics();
    String shortest = units.span(periods.getMin());
    String longest = units.span(periods.getMax());
    return "From %s = %s to %s there is %s cycle, with a period %s. In it %s swings by up to %s.%s"
        .formatted(
            diagram.parameter(),
            Words.number(branch.get(0).value(), 4),
            Words.number(branch.get(branch.size() - 1).value(), 4),
            stable == branch.size() ? "a stable" : stable == 0 ? "an unstable" : "a partly stable",
            shortest.equals(longest) ? "of " + longest : "between " + shortest + " and " + longest,
            diagram.model().node(node),
            Words.number(largest.found().amplitude(node), 3),
            regular ? "" : " At some values it does not repeat exactly.");
  }

  /** The two are compared at the values that they share. */
  private String agreement(Diagram.Formula formula) {
    double worst = -1;
    for (Diagram.At<LoyalFormulas.ClosedForm> form : formula.values()) {
      for (Diagram.At<Cycle> own : diagram.cycles().stream().flatMap(List::stream).toList()) {
        if (Math.abs(own.value() - form.value()) < 1e-9 * (diagram.high() - diagram.low())) {
          worst = Math.max(worst, Math.abs(own.found().period() / form.found().period() - 1));
          worst =
              Math.max(
                  worst,
                  Math.abs(own.found().amplitude(formula.queue()) / form.found().amplitude() - 1));
        }
      }
    }
    return worst < 0 || Double.isNaN(worst)
        ? ""
        : Text.wrap(
            "Where they apply, the formulas of %s give the amplitude and the period of %s to within %s."
                .formatted(
                    formula.values().get(0).found().source(),
                    diagram.model().node(formula.queue()),
                    AccuracyWording.bound(Math.max(worst, 1e-3)).replace(" of", "")));
  }
}
