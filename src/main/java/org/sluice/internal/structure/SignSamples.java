package org.sluice.internal.structure;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.closure.Jacobian;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Doubles;

/**
 * Looks for states that show what bounds cannot: an edge with both signs, or a column that expands.
 */
final class SignSamples {
  /** The error of an entry that comes from a difference, relative to its column and absolute. */
  private static final double RELATIVE_ERROR = 1e-5;

  private static final double ABSOLUTE_ERROR = 1e-8;
  private static final int BOTH_SIGNS = 3;

  private static final int SAMPLES = 120;
  private static final int MAX_QUEUES = 5000;

  private SignSamples() {}

  static Signs sharpen(Signs bounded, Compiled compiled, Drift drift, double until) {
    Model model = compiled.model();
    Map<List<Integer>, Integer> seen = new HashMap<>();
    bounded.edges().stream()
        .filter(edge -> edge.sign() == Sign.UNKNOWN)
        .forEach(edge -> seen.put(List.of(edge.from(), edge.to()), 0));
    boolean switched =
        compiled.switches() || compiled.holds() || model.queues().stream().anyMatch(Queue::sharp);
    if (switched
        || model.size() > MAX_QUEUES
        || (seen.isEmpty() && bounded.nonExpansive() != null)) {
      return bounded;
    }
    Jacobian jacobian = new Jacobian(drift);
    SplittableRandom random = new SplittableRandom(1);
    boolean expands = false;
    for (int sample = 0; sample < SAMPLES; sample++) {
      double time = until * random.nextDouble();
      drift.setTime(time, time);
      SparseMatrix matrix;
      try {
        matrix = jacobian.at(state(compiled.stations(), random));
      } catch (Failure tooManyStates) {
        break;
      }
      double[] columns = new double[model.size()];
      double[] sizes = new double[model.size()];
      matrix.forEach(
          (i, j, value) -> {
            columns[j] += i == j ? value : Math.abs(value);
            sizes[j] += Math.abs(value);
          });
      matrix.forEach(
          (i, j, value) ->
              seen.computeIfPresent(
                  List.of(j, i),
                  (edge, bits) -> clear(Math.abs(value), sizes[j]) ? bits | signBit(value) : bits));
      expands |= IntStream.range(0, columns.length).anyMatch(j -> clear(columns[j], sizes[j]));
    }
    return new Signs(
        bounded.edges().stream()
            .map(
                edge ->
                    seen.getOrDefault(List.of(edge.from(), edge.to()), 0) == BOTH_SIGNS
                        ? new Edge(edge.from(), edge.to(), Sign.MIXED, false)
                        : edge)
            .toList(),
        (expands && bounded.nonExpansive() == null) ? Boolean.FALSE : bounded.nonExpansive());
  }

  /** Means from nearly empty to nearly always busy, inside every capacity. */
  private static double[] state(Stations stations, SplittableRandom random) {
    Model model = stations.model();
    double[] means = new double[model.size()];
    for (int i = 0; i < means.length; i++) {
      double room = model.queue(i).capacity();
      for (int g : stations.groupsOf(i)) {
        room =
            Math.min(
                room,
                model.groups().get(g).capacity() / (double) model.groups().get(g).members().length);
      }
      double servers = Math.min(1000, model.queue(i).serversAt(0) % Queue.UNLIMITED);
      double mean =
          Math.max(1, servers)
              * Math.exp(random.nextDouble(-5, stations.groupsOf(i).length > 0 ? 0.7 : 5));
      means[i] = mean * room / (mean + room + Doubles.TINY);
    }
    return means;
  }

  private static boolean clear(double value, double columnSize) {
    return value > RELATIVE_ERROR * columnSize + ABSOLUTE_ERROR;
  }

  private static int signBit(double value) {
    return value > 0 ? 1 : 2;
  }
}
