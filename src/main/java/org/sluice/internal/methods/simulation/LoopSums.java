package org.sluice.internal.methods.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.sampling.Batches;
import org.sluice.internal.observe.sampling.Confidence;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.observe.waits.Experience;
import org.sluice.internal.util.Doubles;

/**
 * Where a batch keeps its sums for the clients, the variables and the servers that read the state,
 * and what they come to.
 */
final class LoopSums {
  /** A rate is counted over a window that holds about this many attempts, if one can. */
  private static final double ENOUGH = 2000;

  private static final int COUNTS = Responses.Count.ALL.size();

  private final Program program;
  private final ObservationTimes observations;
  private final int clients;
  private final int variables;
  private final int offset;

  /**
   * Each observation time has its clients' counts, the variables, the counts of servers, and how
   * many runs were looked at.
   */
  private final int width;

  LoopSums(Program program) {
    this.program = program;
    observations = program.observations;
    clients = program.model.clients().size();
    variables = program.model.variables().size();
    offset =
        Batches.sumsOfLengths(observations, program.problem.reported().length)
            + Ledger.size(program);
    width =
        program.problem.compiled().loops()
            ? COUNTS * clients + variables + program.readers.counts.length + 1
            : 0;
  }

  /** How many sums it adds to each batch. The last are the requests left open. */
  int size() {
    return observations.size() * width + clients;
  }

  void count(double[] batch, int cell, int client, Responses.Count count) {
    batch[offset + cell * width + client * COUNTS + count.index()]++;
  }

  void leftOpen(double[] batch, int client) {
    batch[offset + observations.size() * width + client]++;
  }

  void observe(double[] batch, int observation, Controls controls) {
    int at = offset + observation * width + COUNTS * clients;
    for (double value : controls.values) {
      batch[at++] += value;
    }
    for (Rule count : program.readers.counts) {
      batch[at++] += controls.now(count);
    }
    batch[at]++;
  }

  private double sum(Batches batches, int at) {
    double sum = 0;
    for (int b = 0; b < batches.count(); b++) {
      sum += batches.sumsOf(b)[offset + at];
    }
    return sum;
  }

  private int[] looked(Batches batches) {
    return IntStream.range(0, observations.size())
        .filter(observation -> sum(batches, (observation + 1) * width - 1) > 0)
        .toArray();
  }

  /** The mean of the k-th variable or count of servers at these observation times. */
  private double[] means(Batches batches, int k, int[] looks) {
    return IntStream.of(looks)
        .mapToDouble(
            observation ->
                sum(batches, observation * width + COUNTS * clients + k)
                    / sum(batches, (observation + 1) * width - 1))
        .toArray();
  }

  /** The mean over the runs of a count that reads the state. */
  Schedule servers(Batches batches, Schedule count) {
    int[] looks = looked(batches);
    return Steps.through(
        timesOf(looks),
        means(
            batches, variables + List.<Schedule>of(program.readers.counts).indexOf(count), looks));
  }

  private double[] timesOf(int[] looks) {
    return IntStream.of(looks)
        .mapToDouble(observation -> observations.times()[observation])
        .toArray();
  }

  Responses responses(Batches batches) {
    if (!program.model.loops().any()) {
      return Responses.NONE;
    }
    int[] looks = looked(batches);
    int[] outputs =
        IntStream.of(observations.outputs())
            .map(observation -> Arrays.binarySearch(looks, observation))
            .toArray();
    return new Responses(
        IntStream.range(0, clients).mapToObj(client -> calls(batches, client)).toList(),
        IntStream.range(0, variables)
            .mapToObj(
                v ->
                    Experience.Curve.of(
                        timesOf(looks), means(batches, v, looks), outputs, look -> true))
            .toList());
  }

  /**
   * The widest bound on the error of a variable's mean or of a client's total, in the measure of
   * {@link Responses#gapFrom}.
   */
  double noise(Batches batches) {
    int filled = Math.min(batches.runs(), batches.count());
    if (!program.model.loops().any() || filled < Confidence.MIN_BATCHES) {
      return 0;
    }
    Responses found = responses(batches);
    double worst = 0;
    for (int v = 0; v < variables; v++) {
      Experience.Curve curve = found.variables().get(v);
      for (int observation : observations.outputs()) {
        int at = offset + observation * width + COUNTS * clients + v;
        worst =
            Math.max(
                worst,
                error(batches, batch -> batch[at])
                    / (Math.max(Math.abs(curve.peak()), Math.abs(curve.lowest())) + Doubles.TINY));
      }
    }
    for (int k = 0; k < clients * COUNTS; k++) {
      int first = offset + k;
      double[] totals = found.clients().get(k / COUNTS).totals();
      worst =
          Math.max(
              worst,
              error(
                      batches,
                      batch ->
                          IntStream.range(1, observations.size())
                              .mapToDouble(cell -> batch[first + cell * width])
                              .sum())
                  / Math.max(1, Math.max(totals[0], totals[k % COUNTS])));
    }
    return Confidence.forAll(Experience.PARTS, filled) * worst;
  }

  /** The standard error of a sum's mean over the runs, from the spread of the batches. */
  private static double error(Batches batches, ToDoubleFunction<double[]> sum) {
    int filled = Math.min(batches.runs(), batches.count());
    double[] sums =
        IntStream.range(0, filled).mapToDouble(b -> sum.applyAsDouble(batches.sumsOf(b))).toArray();
    double mean = Doubles.sum(sums) / batches.runs();
    double squares =
        IntStream.range(0, filled)
            .mapToDouble(b -> Math.pow(sums[b] - mean * batches.sizeOf(b), 2))
            .sum();
    return Math.sqrt(squares * filled / (filled - 1)) / batches.runs();
  }

  private Responses.Calls calls(Batches batches, int client) {
    double[][] running = new double[COUNTS][observations.size()];
    for (int cell = 1; cell < observations.size(); cell++) {
      for (int k = 0; k < COUNTS; k++) {
        running[k][cell] = running[k][cell - 1] + sum(batches, cell * width + client * COUNTS + k);
      }
    }
    double[][] rates = new double[COUNTS][observations.size()];
    for (int observation = 0; observation < observations.size(); observation++) {
      int[] window = window(observation, running[Responses.Count.ATTEMPTS.index()]);
      for (int k = 0; k < COUNTS; k++) {
        rates[k][observation] =
            (running[k][window[1]] - running[k][window[0]])
                / (observations.times()[window[1]] - observations.times()[window[0]])
                / batches.runs();
      }
    }
    return new Responses.Calls(
        Stream.of(rates)
            .map(
                rate ->
                    Experience.Curve.of(
                        observations.times(), rate, observations.outputs(), observation -> true))
            .toList(),
        Stream.of(running).mapToDouble(sums -> sums[sums.length - 1] / batches.runs()).toArray(),
        sum(batches, observations.size() * width + client) / batches.runs());
  }

  private int[] window(int observation, double[] attempts) {
    int[] window = observations.around(observation, 1);
    for (int reach = 2;
        reach <= 4 && attempts[window[1]] - attempts[window[0]] < ENOUGH;
        reach *= 2) {
      window = observations.around(observation, reach);
    }
    return window;
  }
}
