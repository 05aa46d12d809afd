package org.sluice.internal.problem;

import java.util.function.DoubleConsumer;
import org.sluice.internal.numerics.Tolerance;

/**
 * How to solve, as opposed to what.
 *
 * @param runs 0 to let the simulation choose
 * @param correction the constants A and B of the corrected method
 * @param details whether flows, delays and percentiles are wanted, or only means and measures
 * @param progress told the fraction done
 */
public record Settings(
    Tolerance tolerance,
    int runs,
    long seed,
    int threads,
    double[] correction,
    boolean details,
    WaitOptions waitOptions,
    DoubleConsumer progress) {
  public static Settings rough(Tolerance tolerance) {
    return new Settings(
        tolerance, 0, 1, 1, new double[] {0.59, 0.7}, false, WaitOptions.NOTHING, done -> {});
  }

  public Settings withCorrection(double[] constants) {
    return new Settings(tolerance, runs, seed, threads, constants, details, waitOptions, progress);
  }

  public Settings withTolerance(Tolerance newTolerance) {
    return new Settings(
        newTolerance, runs, seed, threads, correction, details, waitOptions, progress);
  }

  public Settings withRuns(int count) {
    return new Settings(
        tolerance, count, seed, threads, correction, details, waitOptions, progress);
  }

  /** With a tolerance no looser than this, for results that will be differenced. */
  public Settings tightened(double relative) {
    return new Settings(
        new Tolerance(
            Math.min(relative, tolerance.relative()),
            Math.min(relative / 1000, tolerance.absolute())),
        runs,
        seed,
        threads,
        correction,
        details,
        waitOptions,
        progress);
  }

  /** For one of many solves that run side by side. */
  public Settings lean(boolean withDetails) {
    return new Settings(tolerance, runs, seed, 1, correction, withDetails, waitOptions, done -> {});
  }

  public Settings withoutDetails() {
    return new Settings(tolerance, runs, seed, threads, correction, false, waitOptions, progress);
  }

  public Settings withSeed(long newSeed) {
    return new Settings(
        tolerance, runs, newSeed, threads, correction, details, waitOptions, progress);
  }

  public Settings withThreads(int count) {
    return new Settings(tolerance, runs, seed, count, correction, details, waitOptions, progress);
  }

  public Settings withWaitOptions(WaitOptions options) {
    return new Settings(tolerance, runs, seed, threads, correction, details, options, progress);
  }
}
