package org.sluice.internal.longrun;

/** How much may go into finding where a network ends up. The figures are seconds of work. */
public enum Depth {
  /** For one of a study's many quick runs: only where the fluid model itself goes. */
  FLUID(0, 0, 3, 1, 0, 1e-8),
  /** When the fluid model is the question: every outcome that it has. */
  EQUILIBRIA(0, 0, 10, 5, 0, 1e-8),
  /** For one of the many values in a diagram or a map of the fluid. */
  DIAGRAM(0, 0, 0.3, 0.3, 0, 1e-5),
  /** Beside a run. */
  RUN(10_000, 0.15, 0.15, 0.15, 0.07, 1e-6),
  /** When the long run is the question. */
  FULL(200_000, 4, 10, 5, 0.8, 1e-8);

  final int chainStates;
  final double chainSeconds;
  final double searchSeconds;
  final double cycleSeconds;

  /** For each round of a {@link SimulationCheck} of stability. */
  final double trialSeconds;

  /** Of the fluid runs that look for outcomes. */
  final double tolerance;

  Depth(
      int chainStates,
      double chainSeconds,
      double searchSeconds,
      double cycleSeconds,
      double trialSeconds,
      double tolerance) {
    this.trialSeconds = trialSeconds;
    this.tolerance = tolerance;
    this.chainStates = chainStates;
    this.chainSeconds = chainSeconds;
    this.searchSeconds = searchSeconds;
    this.cycleSeconds = cycleSeconds;
  }

  /** Whether it asks about the random network, and not only its fluid model. */
  boolean random() {
    return trialSeconds > 0;
  }
}
