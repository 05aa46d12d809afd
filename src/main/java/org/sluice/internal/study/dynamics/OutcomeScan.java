package org.sluice.internal.study.dynamics;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Depth;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Parallel;

/**
 * Makes long runs at many values of a parameter, and closes in on each change in their outcomes. It
 * needs nothing of the equations but a solver, so it serves where they switch or remember.
 */
final class OutcomeScan {
  static final int INTERVALS = 24;

  /** Outcomes that are more than this many intervals apart say nothing of what lies between. */
  static final double GAP = 2.5;

  private static final int HALVINGS = 7;

  private final DoubleFunction<Compiled> frozen;
  private final MethodId method;
  private final int threads;
  private final double interval;
  private final NavigableMap<Double, Attractor.Search> searches = new TreeMap<>();
  private final Set<Double> undecided = new HashSet<>();

  OutcomeScan(
      DoubleFunction<Compiled> frozen,
      MethodId method,
      double low,
      double high,
      Settings settings) {
    this.frozen = frozen;
    this.method = method;
    threads = settings.threads();
    interval = (high - low) / INTERVALS;
    search(
        IntStream.rangeClosed(0, INTERVALS)
            .mapToDouble(k -> k == INTERVALS ? high : low + (high - low) * k / INTERVALS)
            .toArray());
    double finest = Math.scalb(interval, -HALVINGS);
    for (int round = 0; round < HALVINGS; round++) {
      settings.progress().accept(0.6 + 0.4 * round / HALVINGS);
      search(
          changes()
              .filter(from -> next(from) - from > 1.5 * finest)
              .flatMap(this::between)
              .toArray());
    }
  }

  private void search(double[] values) {
    List<Attractor.Search> found = new ArrayList<>();
    Parallel.inOrder(
        threads,
        values.length,
        k -> Attractor.search(frozen.apply(values[(int) k]), method, Depth.DIAGRAM),
        found::add);
    for (int k = 0; k < values.length; k++) {
      if (found.get(k).complete()) {
        searches.put(values[k], found.get(k));
      } else {
        undecided.add(values[k]);
      }
    }
  }

  private double next(double value) {
    return requireNonNull(searches.higherKey(value));
  }

  /** The values after which the outcomes change. */
  private DoubleStream changes() {
    return searches.keySet().stream()
        .filter(value -> searches.higherKey(value) != null)
        .filter(
            value ->
                !requireNonNull(searches.get(value))
                    .kinds()
                    .equals(requireNonNull(searches.higherEntry(value)).getValue().kinds()))
        .mapToDouble(value -> value);
  }

  /** Near a change the runs may not settle. The search then closes in on those from both sides. */
  private DoubleStream between(double low) {
    double high = next(low);
    DoubleSummaryStatistics open =
        undecided.stream()
            .mapToDouble(value -> value)
            .filter(value -> value > low && value < high)
            .summaryStatistics();
    return open.getCount() == 0
        ? DoubleStream.of((low + high) / 2)
        : open.getCount() > 2
            ? DoubleStream.empty()
            : DoubleStream.of((low + open.getMin()) / 2, (open.getMax() + high) / 2);
  }

  /** Whether the runs settled everywhere but next to a change. */
  boolean complete() {
    Set<Double> changes = changes().boxed().collect(Collectors.toSet());
    return undecided.stream().allMatch(value -> changes.contains(searches.lowerKey(value)));
  }

  List<Diagram.Point> points(int nodes) {
    return changes()
        .mapToObj(
            low -> {
              double half = (next(low) - low) / 2;
              return new Diagram.Point(
                  Diagram.Kind.CHANGE,
                  low + half,
                  half,
                  Doubles.filled(nodes, Double.NaN),
                  Double.NaN,
                  List.of());
            })
        .toList();
  }

  /**
   * Each outcome goes on the branch that ended with the nearest of its kind at the value before.
   */
  List<List<Diagram.At<Attractor>>> branches() {
    List<List<Diagram.At<Attractor>>> all = new ArrayList<>();
    List<List<Diagram.At<Attractor>>> open = new ArrayList<>();
    searches.forEach(
        (value, search) -> {
          List<List<Diagram.At<Attractor>>> continued = new ArrayList<>();
          Double before = searches.lowerKey(value);
          // Nothing is drawn across a stretch in which the runs did not settle.
          if (before != null && value - before > GAP * interval) {
            open.clear();
          }
          for (Attractor found : search.found()) {
            List<Diagram.At<Attractor>> branch =
                open.stream()
                    .filter(own -> found.isOfAKind(last(own)))
                    .filter(
                        own ->
                            search.found().stream()
                                .filter(found::isOfAKind)
                                .noneMatch(rival -> gap(rival, own) < gap(found, own)))
                    .min(Comparator.comparingDouble(own -> gap(found, own)))
                    .orElseGet(ArrayList::new);
            if (branch.isEmpty()) {
              all.add(branch);
            }
            continued.add(branch);
          }
          IntStream.range(0, continued.size())
              .forEach(k -> continued.get(k).add(new Diagram.At<>(value, search.found().get(k))));
          open.clear();
          open.addAll(continued);
        });
    return all;
  }

  private static Attractor last(List<Diagram.At<Attractor>> branch) {
    return branch.get(branch.size() - 1).found();
  }

  private static double gap(Attractor found, List<Diagram.At<Attractor>> branch) {
    return Math.max(
        found.distance(last(branch), node -> true), last(branch).distance(found, node -> true));
  }

  /** The parts of those branches that pass a test, in another form. */
  <T> List<List<Diagram.At<T>>> branches(Predicate<Attractor> wanted, Function<Attractor, T> form) {
    return branches().stream()
        .filter(branch -> wanted.test(branch.get(0).found()))
        .map(
            branch ->
                branch.stream()
                    .map(own -> new Diagram.At<>(own.value(), form.apply(own.found())))
                    .toList())
        .toList();
  }
}
