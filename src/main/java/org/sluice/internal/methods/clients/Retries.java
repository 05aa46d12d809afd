package org.sluice.internal.methods.clients;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Memory;

/**
 * The failed attempts of one client that are to be tried again, by kind and by the tick in which
 * their pause ends.
 */
final class Retries {
  /** A random pause is taken as this many equally likely ones. */
  private static final int PAUSES = 32;

  private final Client client;

  /** For each kind of attempt, the pauses after it, in ticks. */
  private final double[][] pauses;

  private final double[][] due;
  private int now;
  private double tokens;

  /** How many are paused. */
  double paused;

  /** The fraction of the last failures that the budget let be retried. */
  double granted = 1;

  Retries(Client client, double tick) {
    this.client = client;
    pauses = new double[client.kinds()][];
    Arrays.setAll(pauses, kind -> inTicks(client.pause(kind), tick));
    double longest = Stream.of(pauses).flatMapToDouble(DoubleStream::of).max().orElse(0) + 2;
    Memory.require(8 * longest * pauses.length, Memory.Use.MARGINAL, longest * pauses.length);
    due = new double[pauses.length][(int) longest];
    Client.Budget budget = client.budget();
    tokens = budget == null ? 0 : budget.burst();
  }

  private static double[] inTicks(Distribution distribution, double tick) {
    if (!(distribution.variability() > 0)) {
      return new double[] {distribution.mean() / tick};
    }
    double[] times =
        IntStream.range(0, PAUSES)
            .mapToDouble(k -> distribution.quantile((k + 0.5) / PAUSES))
            .toArray();
    double scale = distribution.mean() / (Doubles.sum(times) / PAUSES + Doubles.TINY) / tick;
    return DoubleStream.of(times).map(time -> time * scale).toArray();
  }

  /** The most ticks that a pause takes. */
  int longest() {
    return due[0].length;
  }

  double tokens() {
    return tokens;
  }

  /**
   * Takes in a tick's requests and timeouts, and the attempts that were dropped in the tick before.
   * Adds its retries to {@code sent}, and returns how many requests are given up.
   */
  double advance(double requests, double[] late, double[] dropped, double[] sent) {
    double wanted = 0;
    for (int kind = 0; kind < sent.length; kind++) {
      wanted += client.after(kind) < 0 ? 0 : late[kind] + dropped[kind];
    }
    Client.Budget budget = client.budget();
    if (budget != null) {
      tokens += budget.ratio() * requests;
      granted = wanted > tokens ? tokens / wanted : 1;
      tokens = Math.max(0, Math.min(budget.burst(), tokens - granted * wanted));
    }
    for (int kind = 0; kind < sent.length && client.after(kind) >= 0; kind++) {
      int next = client.after(kind);
      for (double pause : pauses[kind]) {
        put(next, pause, granted * late[kind] / pauses[kind].length);
        put(next, Math.max(0, pause - 1), granted * dropped[kind] / pauses[kind].length);
      }
    }
    paused += granted * wanted;
    for (int kind = 0; kind < sent.length; kind++) {
      sent[kind] += due[kind][now];
      paused -= due[kind][now];
      due[kind][now] = 0;
    }
    now = (now + 1) % longest();
    return Math.max(0, Doubles.sum(late) + Doubles.sum(dropped) - granted * wanted);
  }

  private void put(int kind, double pause, double count) {
    int whole = (int) pause;
    double[] ring = due[kind];
    ring[(now + whole) % ring.length] += count * (1 - (pause - whole));
    ring[(now + whole + 1) % ring.length] += count * (pause - whole);
  }
}
