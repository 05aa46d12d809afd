package org.sluice.internal.study.threshold;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.sluice.internal.longrun.LongRunState;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Finding;
import org.sluice.internal.plan.Analysis;
import org.sluice.internal.plan.Request;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.study.ParametricModel;
import org.sluice.internal.study.StudyFault;
import org.sluice.internal.study.StudyFinding;
import org.sluice.internal.util.Parallel;

/**
 * The values of a parameter at which a condition flips, found by a coarse scan and then bisection.
 *
 * @param flips at each, the value nearest the flip at which the condition is true
 * @param atStart whether it is true at the low end of the range
 */
public record ThresholdSearch(
    String parameter,
    String condition,
    double from,
    double to,
    boolean whole,
    MethodId method,
    Compiled compiled,
    List<Double> flips,
    boolean atStart,
    List<Finding> warnings) {
  private static final int INTERVALS = 24;

  public static ThresholdSearch find(
      ParametricModel parametric,
      Compiled compiled,
      Request asked,
      String parameter,
      double from,
      double to,
      String when,
      boolean wholeAsked) {
    ParametricModel.value(compiled.model(), parameter);
    boolean whole = wholeAsked || parametric.whole(parameter, from);
    double low = whole ? Math.ceil(from) : from;
    double high = whole ? Math.floor(to) : to;
    if (!(low < high && Double.isFinite(high - low))) {
      throw new Failure(new StudyFault.EmptyRange(parameter));
    }
    Criterion condition = Criterion.parse(when, compiled.model());
    Request request =
        asked.withQueues(condition.queues()).single(compiled, condition.needsDetails());
    request.reported(compiled.model());
    DoublePredicate holds =
        value -> condition.holds(Analysis.of(parametric.compile(parameter, value), request));
    double[] scan =
        IntStream.rangeClosed(0, INTERVALS)
            .mapToDouble(k -> k == INTERVALS ? high : low + (high - low) * k / INTERVALS)
            .map(value -> whole ? Math.rint(value) : value)
            .distinct()
            .toArray();
    List<Boolean> seen = new ArrayList<>();
    Parallel.inOrder(
        asked.settings().threads(),
        scan.length,
        k -> holds.test(scan[(int) k]),
        result -> {
          seen.add(result);
          asked.settings().progress().accept(0.7 * seen.size() / scan.length);
        });
    MethodId method = request.methods().get(0);
    double resolution = whole ? 1 : (high - low) * (method == MethodId.SIMULATION ? 1e-3 : 1e-7);
    List<Double> flips =
        IntStream.range(1, scan.length)
            .filter(k -> !seen.get(k).equals(seen.get(k - 1)))
            .mapToObj(
                k ->
                    bisect(
                        holds,
                        scan[seen.get(k) ? k : k - 1],
                        scan[seen.get(k) ? k - 1 : k],
                        resolution,
                        whole))
            .toList();
    List<Finding> warnings =
        LongRunState.caveats(compiled, request.methods().get(0) == MethodId.FLUID);
    if (flips.isEmpty()) {
      warnings.add(new StudyFinding.NeverFlips(seen.get(0), scan.length));
    } else if (flips.size() > 1) {
      warnings.add(new StudyFinding.FlipsOften(flips.size(), scan.length));
    }
    return new ThresholdSearch(
        parameter, when, low, high, whole, method, compiled, flips, seen.get(0), warnings);
  }

  private static double bisect(
      DoublePredicate holds, double trueEnd, double falseEnd, double resolution, boolean whole) {
    double yes = trueEnd;
    double no = falseEnd;
    while (Math.abs(yes - no) > Math.max(resolution, 4 * Math.ulp(yes))) {
      double middle = whole ? Math.floor((yes + no) / 2) : (yes + no) / 2;
      if (holds.test(middle)) {
        yes = middle;
      } else {
        no = middle;
      }
    }
    return yes;
  }
}
