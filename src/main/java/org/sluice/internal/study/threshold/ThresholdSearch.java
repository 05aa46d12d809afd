package org.sluice.internal.study.threshold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.LongRunFinding;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.observe.sampling.Confidence;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Caveats;
import org.sluice.internal.plan.Effort;
import org.sluice.internal.plan.Request;
import org.sluice.internal.plan.Solvers;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.Criterion;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * The values of a parameter at which a condition flips.
 *
 * @param structural whether it asks only what the signs prove
 * @param flips at each, the value nearest the flip at which the condition is true
 * @param margin the half-width of a 95% interval on the first flip, where simulation placed it;
 *     else NaN
 * @param atStart whether it is true at the low end of the range
 * @param deciding a run at the first flip or, if there is none, at the high end
 * @param hint what a quick method alone found, if another then decided
 */
public record ThresholdSearch(
    Span span,
    String condition,
    boolean structural,
    List<Double> flips,
    double margin,
    boolean atStart,
    Analysis deciding,
    @Nullable Hint hint,
    List<Finding> warnings) {
  private static final int INTERVALS = 24;

  /** A checked scan has fewer points, and a quick method's flips besides. */
  private static final int CHECKED_INTERVALS = 8;

  /** The seconds of work that the search by a quick method may take in all. */
  private static final double QUICK_SEARCH = 2;

  /** The fraction of the range on either side of a hinted flip at which it is confirmed. */
  private static final double CONFIRMED_WITHIN = 0.02;

  /** Simulation places a flip this many times, each with other random numbers. */
  private static final int REPLICATES = 4;

  /** The flips that a quick method finds, unchecked. */
  public record Hint(MethodId method, List<Double> flips) {}

  /** The range that is searched. */
  public record Span(String parameter, double low, double high, boolean whole) {
    double width() {
      return high - low;
    }

    double[] points(int intervals, DoubleStream more) {
      return DoubleStream.concat(
              IntStream.rangeClosed(0, intervals)
                  .mapToDouble(k -> k == intervals ? high : low + (high - low) * k / intervals),
              more)
          .map(value -> whole ? Math.rint(value) : value)
          .filter(value -> value >= low && value <= high)
          .sorted()
          .distinct()
          .toArray();
    }
  }

  public static ThresholdSearch find(
      ParametricModel parametric, Compiled compiled, Request asked, Span given, String when) {
    ParametricModel.value(compiled.model(), given.parameter);
    boolean whole = given.whole || parametric.whole(given.parameter, given.low);
    Span span =
        whole
            ? new Span(given.parameter, Math.ceil(given.low), Math.floor(given.high), true)
            : given;
    if (!(span.low < span.high && Double.isFinite(span.width()))) {
      throw new Failure(new StudyFault.EmptyRange(span.parameter));
    }
    Criterion criterion = Criterion.parse(when, compiled.model());
    if (criterion.measures().isEmpty()) {
      throw new Failure(new StudyFault.BadCondition(when));
    }
    Request request = asked.forStudy(compiled).withQueues(criterion.queues(compiled.model()));
    request.reported(compiled.model());
    Request.Detail detail = criterion.detail();
    Bisection named =
        new Bisection(
            parametric,
            span,
            criterion,
            request.single(request.methodFor(compiled), detail),
            asked.settings());
    double[] scan =
        span.points(
            criterion.aboutRecovery() ? CHECKED_INTERVALS : INTERVALS, DoubleStream.empty());
    if (!request.methods().isEmpty() || criterion.verdictsOnly()) {
      return of(named, scan, when, null);
    }
    Hint hint =
        Stream.of(MethodId.MOMENTS, MethodId.FLUID)
            .filter(method -> Solvers.supports(method, compiled))
            .flatMap(method -> hint(named.with(request.single(method, detail)), scan).stream())
            .findFirst()
            .orElse(null);
    List<Double> hints = hint == null ? List.of() : hint.flips;
    double reach = whole ? 1 : CONFIRMED_WITHIN * span.width();
    DoubleStream near =
        hints.stream().flatMapToDouble(flip -> DoubleStream.of(flip - reach, flip + reach));
    Bisection checked = named.with(request.choosing(effort(request), detail));
    return of(checked, span.points(CHECKED_INTERVALS, near), when, hint);
  }

  private static Optional<Hint> hint(Bisection quick, double[] scan) {
    MethodId method = quick.request().methods().get(0);
    return Work.attempt(
        QUICK_SEARCH, () -> new Hint(method, quick.onThisThread().search(scan).flips()));
  }

  /**
   * Sampling error falls as the root of the work, from about the bound that a decision usually has.
   */
  private static Effort effort(Request request) {
    double more =
        Double.isNaN(request.accuracy())
            ? 1
            : Math.min(100, Math.max(1, Math.pow(0.05 / request.accuracy(), 2)));
    return Effort.DECISION.times(more);
  }

  private static ThresholdSearch of(
      Bisection bisection, double[] points, String when, @Nullable Hint hint) {
    Bisection.Found found = bisection.search(points);
    Span span = bisection.span();
    List<Double> flips = new ArrayList<>(found.flips());
    Analysis deciding = bisection.at(flips.isEmpty() ? span.high : flips.get(0));
    double margin = Double.NaN;
    LongRunState longRun = deciding.longRun();
    // Other random numbers would meet the same approximate steady state, and show no spread.
    boolean borrowed =
        bisection.criterion().aboutTheLongRun()
            && longRun != null
            && !longRun.steady().exact()
            && !longRun.frozen().remembers();
    if (!flips.isEmpty()
        && !borrowed
        && deciding.chosen()
        && deciding.best().method() == MethodId.SIMULATION) {
      double[] placed = new double[REPLICATES];
      Arrays.setAll(placed, k -> k == 0 ? flips.get(0) : bisection.reseeded(k).again(found));
      double mean = Doubles.sum(placed) / REPLICATES;
      margin = Confidence.ofMean(placed);
      flips.set(0, span.whole ? Math.rint(mean) : mean);
    }
    List<Finding> warnings =
        Caveats.ofStudy(
            deciding.problem().compiled(), deciding.best().method(), deciding.accuracy());
    if (borrowed && !flips.isEmpty()) {
      warnings.add(LongRunFinding.Doubt.CONDITION_ON_APPROXIMATE_LONG_RUN);
    }
    if (found.undecided() > 0) {
      warnings.add(new StudyFinding.Undecided(found.undecided(), points.length));
    }
    if (flips.isEmpty() && !bisection.criterion().structural()) {
      warnings.add(new StudyFinding.NeverFlips(found.atStart(), points.length - found.undecided()));
    } else if (flips.size() > 1) {
      warnings.add(new StudyFinding.FlipsOften(flips.size(), points.length));
    }
    Hint moved = hint != null && hint.method == deciding.best().method() ? null : hint;
    return new ThresholdSearch(
        span,
        when,
        bisection.criterion().structural(),
        flips,
        margin,
        found.atStart(),
        deciding,
        moved,
        warnings);
  }
}
