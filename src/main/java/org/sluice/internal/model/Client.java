package org.sluice.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stream of requests, each of which makes attempts until one succeeds in time.
 *
 * @param to a queue or a dispatcher, as the target of a routing
 * @param attempts the most that one request makes, or {@link Queue#UNLIMITED}
 * @param backoff the pause after each failure; the last one repeats
 * @param budget null if any failure may be retried
 */
public record Client(
    String name,
    Schedule arrivals,
    int to,
    Quantity timeout,
    int attempts,
    List<Distribution> backoff,
    @Nullable Budget budget,
    boolean cancels) {
  /** Each first attempt adds {@code ratio} tokens, up to {@code burst}, and a retry takes one. */
  public record Budget(double ratio, double burst) {}

  public double limit() {
    return timeout.value();
  }

  /** The pause after the attempt of this number, counted from 0, has failed. */
  public Distribution pause(int attempt) {
    return backoff.get(Math.min(attempt, backoff.size() - 1));
  }

  /** The longest mean time from one attempt to the next. */
  public double round() {
    return limit() + backoff.stream().mapToDouble(Distribution::mean).max().orElse(0);
  }

  /**
   * How many kinds of attempt there are. With no limit, the last kind stands for all later ones.
   */
  public int kinds() {
    return attempts < Queue.UNLIMITED ? attempts : backoff.size() + 1;
  }

  /** The kind of attempt that follows a failure of this kind, or -1. */
  public int after(int kind) {
    return kind + 1 < attempts ? Math.min(kind + 1, kinds() - 1) : -1;
  }

  public Client with(Schedule rate) {
    return new Client(name, rate, to, timeout, attempts, backoff, budget, cancels);
  }
}
