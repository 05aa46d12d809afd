package org.sluice.internal.observe.waits;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.Sdirk;
import org.sluice.internal.util.Doubles;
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
 * Steps are by {@link Sdirk}, from one observation time to the one before.
 */
final class MeanSojourn {
  /** With more probability than this of never leaving, there is no mean. */
  private static final double STUCK = 1e-6;

  private static final int LATER_STEPS = 12;

  private final Timetable timetable;
  private final Queue queue;
  private final List<ArrivalSnapshot> snapshots;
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

  /** One over the distance from each b to the one below it, and 0 past either end. */
  private final double[] perSpacing;

  MeanSojourn(Timetable timetable, List<ArrivalSnapshot> snapshots, boolean overtaken) {
    this.timetable = timetable;
    this.snapshots = snapshots;
    queue = timetable.queue();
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
    ArrivalSnapshot last = snapshots.get(snapshots.size() - 1);
    double[] bounds = timetable.bounds();
    double end = Math.max(last.time(), bounds[bounds.length - 1]);
    double[] steady =
        step(
            new double[pace.length],
            end,
            Double.POSITIVE_INFINITY,
            last.signals(),
            last.behind(),
            1);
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

  private double[] sweep(double[] terminal, double end, double reward) {
    double[] bounds = timetable.bounds();
    double[] found = new double[snapshots.size()];
    double[] values = terminal;
    double now = end;
    for (int k = snapshots.size() - 1; k >= 0; k--) {
      ArrivalSnapshot snapshot = snapshots.get(k);
      boolean later = k == snapshots.size() - 1;
      while (now > snapshot.time()) {
        double from =
            Math.max(
                snapshot.time(),
                bounds[Math.max(0, Doubles.floorIndex(bounds, Math.nextDown(now)))]);
        from = from < now ? from : snapshot.time();
        int steps = later ? LATER_STEPS : 1;
        for (int part = 0; part < steps; part++) {
          // Values change fastest just before an edge.
          double to = now - (now - from) * part * part / (steps * steps);
          double span = (now - from) * (2 * part + 1) / (steps * steps);
          values =
              advance(
                  values,
                  Math.max(from, to - span),
                  to,
                  snapshot,
                  snapshots.get(later ? k : k + 1),
                  reward);
        }
        now = from;
      }
      double[] current = values;
      found[k] = Math.max(0, snapshot.found().expect(length -> at(current, length)));
    }
    return found;
  }

  /** Takes the values at {@code to} back to {@code from}, with rates between two snapshots. */
  private double[] advance(
      double[] later,
      double from,
      double to,
      ArrivalSnapshot before,
      ArrivalSnapshot after,
      double reward) {
    double span = to - from;
    if (span < 1e-9 * to) {
      return later;
    }
    return Sdirk.step(
        (known, elapsed, part) -> {
          double time = Math.max(from, to - elapsed);
          double along =
              after.time() > before.time()
                  ? (time - before.time()) / (after.time() - before.time())
                  : 0;
          double signals = before.signals() + along * (after.signals() - before.signals());
          double arrivals = before.behind() + along * (after.behind() - before.behind());
          return step(known, time, part, signals, arrivals, reward);
        },
        later,
        span);
  }

  private void rate(double service, double servers) {
    ratedService = service;
    ratedServers = servers;
    double abandon = queue.abandon();
    for (int i = 0, s = 0; i < ahead.length; i++) {
      double k = ahead[i];
      double perStep = i == 0 ? 0 : 1 / (k - ahead[i - 1]);
      for (int j = 0; j < behind.length; j++, s++) {
        double each = service * pace[s];
        double served = Math.max(0, Math.min(behind[j], servers - k - 1));
        falls[s] = (each * Math.min(k, servers) + abandon * Math.max(0, k - servers)) * perStep;
        downs[s] = (each * served + abandon * (behind[j] - served)) * perSpacing[j];
        gones[s] = k < servers ? each : abandon;
      }
    }
  }

  /** One implicit Euler step: for each k in turn, a tridiagonal system in b. */
  private double[] step(
      double[] later,
      double time,
      double span,
      double signalRate,
      double arrivalRate,
      double reward) {
    Work.spend(8.0 * later.length);
    double service = timetable.service(time);
    double servers = timetable.servers(time);
    if (service != ratedService || servers != ratedServers) {
      rate(service, servers);
    }
    int width = behind.length;
    double perSpan = 1 / span;
    double[] values = new double[later.length];
    for (int i = 0; i < ahead.length; i++) {
      double pivot = 0;
      double value = 0;
      for (int j = 0, s = i * width; j < width; j++, s++) {
        double signals = signalRate * struck[s];
        double down = downs[s] + signals * perSpacing[j];
        double up = arrivalRate * room[s] * perSpacing[j + 1];
        double leaves = perSpan + falls[s] + gones[s] + up + (j == 0 ? signals : 0);
        double inverse = 1 / (leaves + down * (1 - pivot));
        // A move that cannot happen adds nothing, even to a state that is never left.
        double known =
            reward
                + later[s] * perSpan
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
    return values;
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
