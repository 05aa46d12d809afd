package org.sluice.internal.observe.waits;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.numerics.Integrator;
import org.sluice.internal.numerics.OdeSystem;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.numerics.linear.StageSolver;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/**
 * The mean sojourn time of an admitted customer, for every time of arrival at once, by the backward
 * equation.
 *
 * <pre>-dD(k, b)/dt = 1 + sum over moves of rate * (D(after) - D(k, b)) - gone * D(k, b)
 *
 * k, b     how many are ahead and behind, of n = k + 1 + b
 * ahead    k falls at mu speed(n) min(k, c) + a max(k - c, 0)
 * behind   b rises with arrivals, and falls with their services, abandonment and signals
 * gone     mu speed(n) if k &lt; c and else a, plus the signals if b = 0</pre>
 *
 * <p>Where only those ahead matter, b is left out. Long lengths are lumped with their drift kept.
 * It is integrated in u = -t, by implicit steps.
 */
final class MeanSojourn implements OdeSystem, StageSolver {
  /** With more probability than this of never leaving, there is no mean. */
  private static final double STUCK = 1e-6;

  private final Tolerance tolerance;
  private final Timetable timetable;
  private final Queue queue;
  private final List<ArrivalSnapshot> snapshots;
  private final double[] times;
  private final boolean overtaken;
  private final double[] ahead;
  private final double[] behind;
  private final double[] pace;
  private final double[] room;
  private final double[] struck;
  private final double[] pivots;

  /** For each state, the rates of its moves without signals, at the service last seen. */
  private final double[] falls;

  private final double[] downs;
  private final double[] gones;
  private double ratedService = Double.NaN;
  private double ratedServers;
  private double signalRate;
  private double arrivalRate;

  /** 1 for the mean sojourn time, and 0 for the probability of never leaving. */
  private double reward;

  /** The piece of the timetable in hand, and the time and the shift of the linear solves. */
  private double earliest;

  private double latest;
  private double linearizedAt;
  private double shift;

  /** One over the distance from each b to the one below it, and 0 past either end. */
  private final double[] perSpacing;

  MeanSojourn(
      Timetable timetable, List<ArrivalSnapshot> snapshots, boolean overtaken, Tolerance asked) {
    tolerance = new Tolerance(asked.ofApproximation(), 1e-12);
    this.timetable = timetable;
    this.snapshots = snapshots;
    this.overtaken = overtaken;
    queue = timetable.queue();
    times = snapshots.stream().mapToDouble(ArrivalSnapshot::time).toArray();
    double top =
        snapshots.stream().mapToDouble(snapshot -> snapshot.found().greatest()).max().orElse(0) + 1;
    double least = DoubleStream.of(timetable.bounds()).map(timetable::servers).min().orElse(0);
    if (overtaken) {
      boolean paced = !queue.speed().constant();
      // Nodes are closest where waiting begins, and in a speed where the queue is short.
      double kink = least < top ? Math.max(0, least - 1) : 0;
      ahead =
          DoubleStream.concat(
                  DoubleStream.of(nodes(0, kink, 2, paced ? 0.12 : 1))
                      .flatMap(offset -> DoubleStream.of(offset, kink - offset))
                      .filter(k -> k >= 0 && k < kink),
                  DoubleStream.of(nodes(kink, top, paced ? 12 : 6, paced ? 0.12 : 0.25)))
              .sorted()
              .distinct()
              .toArray();
      behind =
          nodes(0, Math.min(queue.capacity(), 2 * top + 40), paced ? 12 : 4, paced ? 0.15 : 0.5);
    } else {
      // Below the fewest servers nobody is ever kept waiting, so those lengths are one.

      ahead = nodes(Math.max(0, Math.min(top, least - 1)), top, 600, 0.004);
      behind = new double[1];
    }
    pace = byState(n -> queue.speed().at(n));
    room = byState(queue::admits);
    struck = byState(n -> overtaken ? queue.signalProbability(n) : 0);
    pivots = new double[behind.length];
    falls = new double[pace.length];
    downs = new double[pace.length];
    gones = new double[pace.length];
    perSpacing = new double[behind.length + 1];
    for (int j = 1; j < behind.length; j++) {
      perSpacing[j] = 1 / (behind[j] - behind[j - 1]);
    }
  }

  /** Every whole number for a while, and then steps that grow with the distance. */
  private static double[] nodes(double from, double top, int whole, double growth) {
    Doubles nodes = new Doubles();
    nodes.add(Math.floor(from));
    double rate = Math.max(growth, Math.log(top + 1) / 3000);
    while (nodes.last() < top) {
      nodes.add(
          nodes.last()
              + (nodes.size() < whole ? 1 : Math.max(1, Math.floor(rate * (nodes.last() - from)))));
    }
    return nodes.toArray();
  }

  private double[] byState(IntToDoubleFunction ofLength) {
    double[] values = new double[ahead.length * behind.length];
    Arrays.setAll(
        values,
        s ->
            ofLength.applyAsDouble(
                (int)
                    Math.min(
                        queue.capacity(),
                        ahead[s / behind.length] + 1 + behind[s % behind.length])));
    return values;
  }

  /** For each snapshot; NaN where the customer may never leave. */
  double[] solve() {
    double[] bounds = timetable.bounds();
    double end = Math.max(times[times.length - 1], bounds[bounds.length - 1]);
    earliest = end;
    latest = end;
    rate(end);
    double[] steady = new double[pace.length];
    substitute(Doubles.filled(pace.length, 1), steady);
    double[] stuck = DoubleStream.of(steady).map(time -> Double.isFinite(time) ? 0 : 1).toArray();
    double[] means =
        sweep(
            DoubleStream.of(steady).map(time -> Double.isFinite(time) ? time : 0).toArray(),
            end,
            1);
    if (Doubles.sum(stuck) > 0) {
      double[] probabilities = sweep(stuck, end, 0);
      Arrays.setAll(means, k -> probabilities[k] > STUCK ? Double.NaN : means[k]);
    }
    return means;
  }

  private double[] sweep(double[] values, double end, double perUnitTime) {
    reward = perUnitTime;
    double[] bounds = timetable.bounds();
    double[] found = new double[times.length];
    double[] between = values.clone();
    int[] next = {times.length - 1};
    for (; next[0] >= 0 && times[next[0]] >= end; next[0]--) {
      found[next[0]] = expected(next[0], values);
    }
    Step.Listener sampler =
        step -> {
          for (; next[0] >= 0 && -times[next[0]] <= step.to(); next[0]--) {
            step.values(-times[next[0]], between);
            found[next[0]] = expected(next[0], between);
          }
          return true;
        };
    Integrator integrator = new Integrator(tolerance, ParallelLoop.ALONE, true).implicitOnly();
    for (double now = end; now > times[0]; now = earliest) {
      int piece = Doubles.floorIndex(bounds, Math.nextDown(now));
      earliest = piece < 0 ? times[0] : Math.max(times[0], bounds[piece]);
      latest = Math.max(earliest, Timeline.justBefore(now));
      integrator.advance(this, -now, -earliest, values, sampler);
    }
    return found;
  }

  private double expected(int snapshot, double[] values) {
    return Math.max(0, snapshots.get(snapshot).found().expect(length -> at(values, length)));
  }

  /** Takes up the rates of a time in the piece. Those of others are linear between snapshots. */
  private void rate(double asked) {
    double time = Math.max(earliest, Math.min(latest, asked));
    int k = Math.max(0, Doubles.floorIndex(times, time));
    double along = Doubles.along(times, k, time);
    ArrivalSnapshot before = snapshots.get(k);
    ArrivalSnapshot after = snapshots.get(Math.min(k + 1, times.length - 1));
    signalRate = before.signals() + along * (after.signals() - before.signals());
    arrivalRate = before.behind() + along * (after.behind() - before.behind());
    double service = timetable.service(time);
    double servers = timetable.servers(time);
    if (service == ratedService && servers == ratedServers) {
      return;
    }
    ratedService = service;
    ratedServers = servers;
    double abandon = queue.abandon();
    for (int i = 0, s = 0; i < ahead.length; i++) {
      double others = ahead[i];
      double perStep = i == 0 ? 0 : 1 / (others - ahead[i - 1]);
      for (int j = 0; j < behind.length; j++, s++) {
        double each = service * pace[s];
        double served = Math.max(0, Math.min(behind[j], servers - others - 1));
        falls[s] =
            (each * Math.min(others, servers) + abandon * Math.max(0, others - servers)) * perStep;
        downs[s] = (each * served + abandon * (behind[j] - served)) * perSpacing[j];
        gones[s] = others < servers ? each : abandon;
      }
    }
  }

  @Override
  public void derivative(double backwards, double[] values, double[] out) {
    Work.spend(4.0 * values.length);
    rate(-backwards);
    int width = behind.length;
    for (int i = 0, s = 0; i < ahead.length; i++) {
      for (int j = 0; j < width; j++, s++) {
        double signals = signalRate * struck[s];
        out[s] =
            reward
                - gones[s] * values[s]
                + (i == 0 ? 0 : falls[s] * (values[s - width] - values[s]))
                + (j == 0
                    ? -signals * values[s]
                    : (downs[s] + signals * perSpacing[j]) * (values[s - 1] - values[s]))
                + (j + 1 == width
                    ? 0
                    : arrivalRate * room[s] * perSpacing[j + 1] * (values[s + 1] - values[s]));
      }
    }
  }

  @Override
  public boolean autonomous() {
    return !overtaken && !queue.service().smooth();
  }

  @Override
  public StageSolver linearize(double backwards, double[] values) {
    linearizedAt = -backwards;
    return this;
  }

  @Override
  public void factor(double newShift) {
    shift = newShift;
  }

  @Override
  public boolean solve(double[] right, double[] out, double[] weights, double accuracy) {
    rate(linearizedAt);
    substitute(right, out);
    return true;
  }

  /** Solves {@code (shift I - J) values = right}: for each k in turn, a tridiagonal system in b. */
  private void substitute(double[] right, double[] values) {
    Work.spend(8.0 * right.length);
    int width = behind.length;
    for (int i = 0; i < ahead.length; i++) {
      double pivot = 0;
      double value = 0;
      for (int j = 0, s = i * width; j < width; j++, s++) {
        double signals = signalRate * struck[s];
        double down = downs[s] + signals * perSpacing[j];
        double up = arrivalRate * room[s] * perSpacing[j + 1];
        double leaves = shift + falls[s] + gones[s] + up + (j == 0 ? signals : 0);
        double inverse = 1 / (leaves + down * (1 - pivot));
        // A move that cannot happen adds nothing, even to a state that is never left.
        double known =
            right[s]
                + (falls[s] == 0 ? 0 : falls[s] * values[s - width])
                + (down == 0 ? 0 : down * value);
        pivot = up == 0 ? 0 : up * inverse;
        value = known * inverse;
        pivots[j] = pivot;
        values[s] = value;
      }
      for (int j = width - 2; j >= 0; j--) {
        values[i * width + j] += pivots[j] == 0 ? 0 : pivots[j] * values[i * width + j + 1];
      }
    }
  }

  private double at(double[] values, double length) {
    double offset = length - ahead[0];
    int whole = (int) Math.min(ahead.length - 1, Math.max(0, offset));
    int i =
        ahead[whole] - ahead[0] == whole ? whole : Math.max(0, Doubles.floorIndex(ahead, length));
    if (offset <= 0 || i + 1 == ahead.length) {
      return values[i * behind.length];
    }
    double along = (length - ahead[i]) / (ahead[i + 1] - ahead[i]);
    return (1 - along) * values[i * behind.length] + along * values[(i + 1) * behind.length];
  }
}
