package org.sluice.internal.observe.waits;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Rule;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.util.Doubles;

/**
 * The delay at one queue: the mean sojourn time of an admitted customer, however it ends.
 *
 * <p>One who finds n others stays {@code (n + 1) / d(n + 1)}, where d is the rate of leaving. That
 * is exact for first come, first served at constant rates, with abandonment too. Where rates change
 * or later arrivals matter, {@link MeanSojourn} solves the backward equation.
 */
public final class Delays {
  /**
   * In a larger network, queues with signals or a speed get the formula, which holds in steady
   * state.
   */
  private static final int MAX_OVERTAKEN = 50;

  private final Timetable timetable;
  private final Tolerance tolerance;
  private final Queue queue;
  private final Discipline discipline;
  private final boolean looksAhead;

  public Delays(
      Compiled compiled, Tolerance tolerance, Timetable timetable, Discipline discipline) {
    this.timetable = timetable;
    this.discipline = discipline;
    this.tolerance = tolerance;
    queue = timetable.queue();
    looksAhead =
        discipline.byHazard()
            || timetable.varies()
            || (discipline == Discipline.OVERTAKEN && compiled.model().size() <= MAX_OVERTAKEN);
  }

  /** Whether a delay needs the snapshots that follow it. */
  public boolean looksAhead() {
    return looksAhead;
  }

  /**
   * The formula, for an arrival who finds this distribution, whose weights need not add up to 1.
   */
  public double of(double time, double signals, ArrivalSnapshot.Expectation found) {
    if (discipline == Discipline.NONE) {
      return Double.NaN;
    }
    double service = timetable.service(time);
    int servers = timetable.servers(time);
    return finite(
        found.of(n -> (n + 1) / (signals + queue.leaving(n + 1, service, servers)))
            / found.of(n -> 1));
  }

  /** For snapshots in order of time; NaN where it is unbounded. */
  public double[] of(List<ArrivalSnapshot> snapshots) {
    if (discipline.byHazard()) {
      return pooled(timetable, snapshots);
    }
    double[] delays =
        looksAhead
            ? new MeanSojourn(timetable, snapshots, discipline == Discipline.OVERTAKEN, tolerance)
                .solve()
            : snapshots.stream().mapToDouble(this::byFormula).toArray();
    Arrays.setAll(delays, k -> finite(delays[k] * stretch(snapshots.get(k))));
    return delays;
  }

  private double byFormula(ArrivalSnapshot snapshot) {
    return of(
        snapshot.time(), snapshot.signals(), f -> snapshot.found().expect(n -> between(f, n)));
  }

  private static double between(IntToDoubleFunction function, double length) {
    int below = (int) length;
    double along = length - below;
    return function.applyAsDouble(below) * (1 - along)
        + (along == 0 ? 0 : along * function.applyAsDouble(below + 1));
  }

  private double stretch(ArrivalSnapshot snapshot) {
    int servers = timetable.servers(snapshot.time());
    return snapshot.extra() == 0
        ? 1
        : 1 + snapshot.extra() / snapshot.found().expect(n -> Math.max(n + 1, servers));
  }

  /**
   * The rate at which one customer leaves a pool; alone in it, if it is empty. Where a rule sets
   * the service, that is not known, and the rate of the next time with customers is taken.
   */
  private static double[] hazards(Timetable timetable, List<ArrivalSnapshot> snapshots) {
    Queue queue = timetable.queue();
    double[] hazards = snapshots.stream().mapToDouble(ArrivalSnapshot::hazard).toArray();
    if (queue.service() instanceof Rule) {
      return Doubles.withoutNaN(hazards);
    }
    Arrays.setAll(
        hazards,
        k ->
            Double.isNaN(hazards[k])
                ? timetable.service(snapshots.get(k).time()) * queue.speed().at(1)
                : hazards[k]);
    return hazards;
  }

  /** {@code -dD/dt = 1 - h D}, with the hazard h taken as constant between two snapshots. */
  static double[] pooled(Timetable timetable, List<ArrivalSnapshot> snapshots) {
    double[] delays = new double[snapshots.size()];
    double[] hazards = hazards(timetable, snapshots);
    int last = delays.length - 1;
    double stuck = hazards[last] > 0 ? 0 : 1;
    double delay = stuck > 0 ? 0 : 1 / hazards[last];
    for (int k = last; k >= 0; k--) {
      double span = snapshots.get(Math.min(last, k + 1)).time() - snapshots.get(k).time();
      double own = hazards[k];
      double next = hazards[Math.min(last, k + 1)];
      // One who leaves well within the step meets the hazard at its start.
      double rate = own + (next - own) / (2 + span * own);
      double stays = Math.exp(-rate * span);
      delay = (rate > 0 ? -Math.expm1(-rate * span) / rate : span) + stays * delay;
      stuck *= stays;
      delays[k] = stuck > 1e-6 ? Double.NaN : finite(delay);
    }
    return delays;
  }

  private static double finite(double delay) {
    return Double.isFinite(delay) ? Math.max(0, delay) : Double.NaN;
  }
}
