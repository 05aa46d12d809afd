package org.sluice.internal.util;

import org.sluice.internal.outcome.Failure;
import org.sluice.internal.outcome.Fault;

/**
 * The most work that may be asked for. Each lies beyond what anyone would wait for, so that only a
 * mistake is refused. docs/limits.md states them.
 */
public enum Ceiling {
  OUTPUT_TIMES(1e7),
  INTERVALS(20_000),
  SHIFTS(2000),
  SERVERS(1e6),
  SCHEDULE_CHANGES(5e7),
  /** A rate times the length of the run, which no choice of units changes. */
  EVENTS(1e30),
  /** Of one customer, through nested forks. */
  TASKS(1e9),
  /** Those of marginal, which has one for each length of each queue. */
  PROBABILITIES(2e7),
  RUNS(1e9),
  SWEEP_POINTS(2e9),
  SWEEP_ROWS(1e11),

  // The rest are seconds of one core.
  /** Of exact or pair, for which a quicker method can stand in. */
  CHAIN_TIME(3600),
  INTEGRATION_TIME(Ceiling.YEAR),
  SIMULATION_TIME(Ceiling.YEAR),
  TRAINING_TIME(Ceiling.YEAR),
  /** A cluster may share this one. */
  SWEEP_TIME(1000 * Ceiling.YEAR);

  public static final double YEAR = 365 * 86_400;

  public record Exceeded(Ceiling ceiling, double amount) implements Fault.Refusal {}

  private final double most;

  Ceiling(double most) {
    this.most = most;
  }

  public double most() {
    return most;
  }

  public void require(double amount) {
    if (amount > most) {
      throw new Failure(new Exceeded(this, amount));
    }
  }
}
