package org.sluice.internal.methods.fluid;

import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.util.Doubles;

/** The arrivals are split among the shortest queues so that these stay tied. */
final class ShortestSliding extends Sliding {
  private final double[] floors;
  private final boolean[] tied;

  /** Each tied queue's drift with no fraction, and what the whole stream would add to it. */
  private final double[] base;

  private final double[] gain;

  /** The fraction that each empty queue can take and stay empty. */
  private final double[] spare;

  ShortestSliding(Drift drift, int dispatcher, Map<Integer, Barrier> barrierOf) {
    super(drift, dispatcher, barrierOf);
    floors =
        IntStream.of(queues).mapToDouble(i -> drift.table().model().queue(i).floor()).toArray();
    tied = new boolean[queues.length];
    base = new double[queues.length];
    gain = new double[queues.length];
    spare = new double[queues.length];
  }

  private double level(double[] state, int k) {
    return state[queues[k]] + floors[k];
  }

  private double lowestTied(double[] state) {
    double lowest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < queues.length; k++) {
      lowest = tied[k] ? Math.min(lowest, level(state, k)) : lowest;
    }
    return lowest;
  }

  @Override
  public void classify(double time, double[] state, Hysteresis hysteresis) {
    double tolerance = tolerance(hysteresis);
    Arrays.fill(tied, true);
    double lowest = lowestTied(state);
    for (int k = 0; k < queues.length; k++) {
      tied[k] = level(state, k) <= lowest + tolerance;
    }
  }

  @Override
  public double margin(double time, double[] state, Hysteresis hysteresis) {
    double tolerance = tolerance(hysteresis);
    double lowest = lowestTied(state);
    double margin = Double.POSITIVE_INFINITY;
    for (int k = 0; k < queues.length; k++) {
      margin =
          Math.min(
              margin,
              tied[k] ? 2 * tolerance + lowest - level(state, k) : level(state, k) - lowest);
    }
    return margin;
  }

  @Override
  void split(double[] state) {
    int ties = 0;
    for (int k = 0; k < queues.length; k++) {
      base[k] = tied[k] ? driftWith(k, 0, state) : 0;
      gain[k] = tied[k] ? Math.max(0, driftWith(k, 1, state) - base[k]) : 0;
      Barrier barrier = barriers[k];
      spare[k] =
          barrier != null && barrier.empty && gain[k] > 0 ? Math.max(0, -base[k] / gain[k]) : 0;
      ties += tied[k] ? 1 : 0;
    }
    if (Doubles.sum(spare) >= 1) {
      shareAmongEmpty();
    } else if (Doubles.sum(gain) > 0) {
      levelDrifts();
    } else {
      for (int k = 0; k < queues.length; k++) {
        set(k, tied[k] ? 1.0 / ties : 0);
      }
    }
  }

  /** Empty queues can absorb it all, so the ties go evenly to those that stay empty. */
  private void shareAmongEmpty() {
    double even =
        height(h -> DoubleStream.of(spare).map(most -> Math.min(h, most)).sum(), 0, spare.clone());
    for (int k = 0; k < queues.length; k++) {
      set(k, Math.min(even, spare[k]));
    }
  }

  /**
   * Pours the arrivals into the tied queues, the slowest-rising first, until their drifts are
   * level.
   */
  private void levelDrifts() {
    Doubles bends = new Doubles();
    int full = 0;
    for (int k = 0; k < queues.length; k++) {
      if (gain[k] > 0) {
        bends.add(base[k]);
        bends.add(base[k] + gain[k]);
        full += full(k) ? 1 : 0;
      }
    }
    double[] sorted = bends.sortedDistinct();
    double common = height(this::poured, sorted[0], sorted);
    // A full queue cannot rise with the others, so it takes, and loses, what would lift them.
    double level = full > 0 ? Math.min(common, 0) : common;
    double surplus = Math.max(0, 1 - poured(level));
    for (int k = 0; k < queues.length; k++) {
      set(k, fractionToReach(level, k) + (gain[k] > 0 && full(k) ? surplus / full : 0));
    }
  }

  private double fractionToReach(double level, int k) {
    return gain[k] > 0 ? Math.max(0, level - base[k]) / gain[k] : 0;
  }

  private double poured(double level) {
    double sum = 0;
    for (int k = 0; k < queues.length; k++) {
      sum += fractionToReach(level, k);
    }
    return sum;
  }

  private boolean full(int k) {
    Barrier barrier = barriers[k];
    return barrier != null && barrier.full;
  }

  /** Where a rising function, 0 at {@code bottom} and straight between its bends, reaches 1. */
  private static double height(DoubleUnaryOperator poured, double bottom, double[] bends) {
    double from = bottom;
    double below = 0;
    Arrays.sort(bends);
    for (double bend : bends) {
      double at = poured.applyAsDouble(bend);
      if (at >= 1) {
        return from + (bend - from) * (1 - below) / (at - below);
      }
      from = bend;
      below = at;
    }
    return from;
  }
}
