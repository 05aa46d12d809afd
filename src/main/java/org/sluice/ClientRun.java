package org.sluice;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.waits.Experience;

/** One client by one method. */
public final class ClientRun {
  private final Responses.Calls calls;
  private final @Nullable Experience met;

  ClientRun(Responses.Calls calls, @Nullable Experience met) {
    this.calls = calls;
    this.met = met;
  }

  /** Returns requests, attempts, goodput or failures, per unit of time at each output time. */
  public double[] series(String name) {
    return calls.rate(count(name)).values().clone();
  }

  /** Returns one of those, summed over the run. */
  public double total(String name) {
    return calls.total(count(name));
  }

  /** Returns the requests that have neither succeeded nor been given up at the end. */
  public double open() {
    return calls.open();
  }

  /**
   * Returns its requests as journeys from the first attempt, unless the method cannot follow them.
   */
  public Optional<JourneyRun> latency() {
    return Optional.ofNullable(met).map(JourneyRun::new);
  }

  private static Responses.Count count(String name) {
    return Result.named(name, Responses.Count.ALL, Responses.Count::word, "series");
  }
}
