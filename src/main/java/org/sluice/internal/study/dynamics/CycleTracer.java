package org.sluice.internal.study.dynamics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.linear.RealMatrix;
import org.sluice.internal.methods.fluid.VectorField;
import org.sluice.internal.model.Model;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * Follows cycles along a parameter by {@link Shooting} and pseudo-arclength continuation, from each
 * Hopf point and from the cycles that runs find. The unstable ones are followed too.
 */
final class CycleTracer {
  /** The most equations, with the lines for the lags. */
  static final int MAX_SIZE = 60;

  private static final double FIRST = 0.02;
  private static final double SHORTEST = 2e-4;

  /** No longer step goes round a fold, so that one stop is as good as on it. */
  private static final double AT_A_FOLD = 0.01;

  /** The most that one step moves the parameter, as a fraction of its range. */
  private static final double FARTHEST = 0.04;

  private static final int MAX_STEPS = 300;

  /** A period that has grown this many times is on its way to infinity. */
  private static final double ENDLESS = 30;

  /** A family of cycles whose multiplier is this near 1 is neutral, as round a centre. */
  private static final double NEUTRAL = 1e-3;

  /** A run's cycle is on a stable branch whose period is within this logarithm of its own. */
  private static final double ALIKE = 0.3;

  /** A cycle whose halves differ by less than this is a shorter one gone round twice, or nearly. */
  private static final double TWICE = 1e-3;

  private static final double NEARLY_TWICE = 0.1;

  private static final double SECONDS = 20;

  final List<List<Diagram.At<Cycle>>> branches = new ArrayList<>();
  final List<Diagram.Point> points = new ArrayList<>();
  boolean complete = true;

  private final BranchTracer equilibria;
  private final List<Diagram.Point> unvisited;
  private final double limit = Work.spent() + SECONDS;

  /** A cycle with its largest multiplier, which is NaN at a Hopf point. */
  private record Stop(double fraction, Cycle cycle, double multiplier) {}

  CycleTracer(BranchTracer equilibria) {
    this.equilibria = equilibria;
    unvisited =
        new ArrayList<>(
            equilibria.points().stream()
                .filter(point -> point.kind() == Diagram.Kind.HOPF)
                .toList());
    while (!unvisited.isEmpty()) {
      fromHopf(unvisited.remove(0));
    }
  }

  private Shooting shooting(double fraction) {
    return new Shooting(equilibria::field, equilibria.balance, fraction);
  }

  private void fromHopf(Diagram.Point hopf) {
    double fraction = equilibria.fraction(hopf.value());
    Shooting shooting = shooting(fraction);
    Unfolded system = shooting.system(fraction);
    Model model = system.field.model();
    double[] state = system.field.initial();
    IntStream.of(equilibria.balance.free)
        .forEach(
            node ->
                state[node] =
                    hopf.state()[node] - (node < model.size() ? model.queue(node).floor() : 0));
    double[] place = shooting.place(system.resting(state), hopf.period(), fraction);
    List<Stop> stops = new ArrayList<>(List.of(born(hopf)));
    follow(shooting, place, shooting.swing(place), stops);
    add(stops);
  }

  private Stop born(Diagram.Point hopf) {
    Cycle point = new Cycle(hopf.period(), hopf.state(), hopf.state(), false, true);
    return new Stop(equilibria.fraction(hopf.value()), point, Double.NaN);
  }

  /** Follows a cycle that a run came to at this fraction of the range, unless it is known. */
  void from(Orbit orbit, double fraction) {
    double value = equilibria.value(Math.max(1e-6, Math.min(1 - 1e-6, fraction)));
    if (!orbit.cycle().regular()
        || Diagram.crossing(branches, value).stream()
            .anyMatch(
                known ->
                    known.stable()
                        && Math.abs(Math.log(known.period() / orbit.cycle().period())) < ALIKE)) {
      return;
    }
    Shooting shooting = shooting(fraction);
    double[] start = shooting.system(fraction).resting(new VectorField(orbit.start()).initial());
    double[] along = new double[shooting.period + 2];
    along[shooting.period + 1] = 1;
    Optional<Shooting.Solution> seed =
        Work.unlessOverrun(
                limit - Work.spent(),
                () -> {
                  double[] state = shooting.advance(fraction, start, orbit.reached(), step -> true);
                  return Optional.ofNullable(
                      shooting.solve(
                          shooting.place(state, orbit.cycle().period(), fraction), along, 1, null));
                })
            .flatMap(found -> found);
    if (seed.isEmpty()
        || shooting.doubling(seed.get().place()) < TWICE
        || Math.abs(shooting.multiplier(seed.get()) - 1) < NEUTRAL) {
      complete &= seed.isPresent() || equilibria.balance.conserves();
      return;
    }
    List<Stop> stops = new ArrayList<>(List.of(stop(shooting, seed.get())));
    double[] tangent = shooting.tangent(seed.get(), along);
    follow(
        shooting,
        seed.get().place(),
        DoubleStream.of(tangent).map(entry -> -entry).toArray(),
        stops);
    Collections.reverse(stops);
    follow(shooting, seed.get().place(), tangent, stops);
    add(stops);
  }

  private static Stop stop(Shooting shooting, Shooting.Solution found) {
    double multiplier = shooting.multiplier(found);
    double fraction = Math.max(0, Math.min(1, found.place()[shooting.period + 1]));
    return new Stop(fraction, shooting.cycle(found.place(), multiplier < 1), multiplier);
  }

  private void follow(Shooting shooting, double[] start, double[] direction, List<Stop> stops) {
    complete &=
        Work.unlessOverrun(limit - Work.spent(), () -> steps(shooting, start, direction, stops))
            .orElse(false);
  }

  /** Says whether it came to an end of the branch. */
  private boolean steps(Shooting shooting, double[] start, double[] direction, List<Stop> stops) {
    int last = shooting.period + 1;
    double[] place = start;
    double[] tangent = direction;
    double[] along = new double[last + 1];
    along[last] = 1;
    RealMatrix jacobian = null;
    for (double length = FIRST; stops.size() < MAX_STEPS && length > SHORTEST; ) {
      double room =
          (tangent[last] > 0 ? 1 - place[last] : place[last])
              / (Math.abs(tangent[last]) + Doubles.TINY);
      if (room < SHORTEST / 100
          || place[shooting.period] > start[shooting.period] + Math.log(ENDLESS)) {
        return true;
      }
      length = Math.min(length, FARTHEST / (Math.abs(tangent[last]) + Doubles.TINY));
      boolean ends = room <= 1.2 * length;
      double[] guess = place.clone();
      Doubles.addMultiple(guess, ends ? room : length, tangent);
      guess[last] = ends ? Math.rint(guess[last]) : guess[last];
      Shooting.Solution found =
          shooting.solve(
              guess, ends ? along : tangent, stops.size() == 1 ? 0.2 : 0.5 * length, jacobian);
      // Through a Hopf point the branch would go on as itself, half a period later.
      boolean shrunk =
          found != null
              && place != start
              && Doubles.dot(shooting.velocity(found.place()), shooting.velocity(place)) <= 0;
      if (found == null || shrunk) {
        if (stops.size() > 1 && endsAtHopf(stops, length)) {
          return true;
        }
        length /= jacobian == null || shrunk ? 2 : 1;
        jacobian = null;
        continue;
      }
      double[] turned = shooting.tangent(found, tangent);
      boolean turns = turned[last] * tangent[last] < 0;
      // A doubled cycle ends on the one that it doubled. Beyond that lies only itself, half a
      // period later.
      boolean halves =
          Double.isFinite(stops.get(0).multiplier)
              && shooting.doubling(found.place()) < (turns ? NEARLY_TWICE : TWICE);
      if ((turns || halves) && length > AT_A_FOLD && stops.size() > 1) {
        length /= 2;
        continue;
      }
      if (halves) {
        return true;
      }
      stops.add(stop(shooting, found));
      if (stops.size() > 10
          && Math.abs(found.place()[last] - start[last]) < FARTHEST / 2
          && closes(stops)) {
        return true;
      }
      tangent = turned;
      place = found.place();
      jacobian = found.jacobian();
      length *= found.iterations() < 7 ? 1.4 : 1;
    }
    return endsAtHopf(stops, FIRST);
  }

  /** Whether a branch that began at no Hopf point has turned twice, and come back to its start. */
  private static boolean closes(List<Stop> stops) {
    Stop last = stops.get(stops.size() - 1);
    return IntStream.range(1, stops.size() - 1).filter(k -> turns(stops, k)).count() > 1
        && last.cycle.stable() == stops.get(0).cycle.stable()
        && last.cycle.resembles(stops.get(0).cycle);
  }

  /** Ends a branch that is shrinking to a Hopf point there. */
  private boolean endsAtHopf(List<Stop> stops, double length) {
    Stop last = stops.get(stops.size() - 1);
    int[] free = equilibria.balance.free;
    boolean small =
        IntStream.range(0, free.length)
            .allMatch(
                k -> last.cycle.amplitude(free[k]) < 6 * length * equilibria.balance.scales[k]);
    Optional<Diagram.Point> hopf =
        unvisited.stream()
            .filter(
                point ->
                    small
                        && Math.abs(equilibria.fraction(point.value()) - last.fraction) < FARTHEST)
            .filter(point -> Math.abs(point.period() / last.cycle.period() - 1) < 0.1)
            .findFirst();
    hopf.ifPresent(unvisited::remove);
    hopf.map(this::born).ifPresent(stops::add);
    return hopf.isPresent();
  }

  private static boolean turns(List<Stop> stops, int k) {
    return (stops.get(k).fraction - stops.get(k - 1).fraction)
            * (stops.get(k + 1).fraction - stops.get(k).fraction)
        < 0;
  }

  /** Splits a branch at its folds, and notes where its stability changes between them. */
  private void add(List<Stop> stops) {
    int from = 0;
    for (int k = 1; k < stops.size(); k++) {
      boolean folds = k + 1 < stops.size() && turns(stops, k);
      if (folds) {
        point(Diagram.Kind.CYCLE_FOLD, stops.get(k).fraction, stops.get(k));
      }
      if (folds || k + 1 == stops.size()) {
        part(stops.subList(from, k + 1));
        from = k;
      }
    }
  }

  /** Its ends are folds or Hopf points, which have the stability of the cycles next to them. */
  private void part(List<Stop> stops) {
    List<Diagram.At<Cycle>> branch = new ArrayList<>();
    int last = stops.size() - 1;
    for (int k = 0; k <= last; k++) {
      Stop stop = stops.get(k);
      boolean inner = (k > 0 && k < last) || stop.fraction % 1 == 0;
      boolean stable = (inner || last < 2 ? stop : stops.get(k == 0 ? 1 : last - 1)).cycle.stable();
      Cycle own = stop.cycle;
      branch.add(
          new Diagram.At<>(
              equilibria.value(stop.fraction),
              new Cycle(own.period(), own.low(), own.high(), stable, true)));
      if (k > 0 && last > 1 && stable != branch.get(k - 1).found().stable()) {
        Stop before = stops.get(k - 1);
        double along = (1 - before.multiplier) / (stop.multiplier - before.multiplier);
        point(
            Diagram.Kind.CYCLE_CHANGE,
            before.fraction + along * (stop.fraction - before.fraction),
            stop);
      }
    }
    branch.sort(Comparator.comparingDouble(Diagram.At::value));
    branches.add(branch);
  }

  private void point(Diagram.Kind kind, double fraction, Stop near) {
    points.add(
        new Diagram.Point(
            kind,
            equilibria.value(fraction),
            0,
            near.cycle.high(),
            near.cycle.period(),
            List.of()));
  }
}
