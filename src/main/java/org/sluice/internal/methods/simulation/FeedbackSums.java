package org.sluice.internal.methods.simulation;

import java.util.Arrays;
import java.util.List;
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
 * A batch's sums for the clients, the variables and the counts of servers that read the state, and
 * the estimates that follow from them.
 */
final class FeedbackSums {
  /** A rate is counted over a window that holds about this many attempts, if one can. */
  private static final double ENOUGH = 2000;

  private static final int COUNTS = Responses.Count.ALL.size();

  private final Program program;
  private final ObservationTimes observations;
  private final int clients;
  private final int variables;
  private final int offset;

  /** Each observation time has the clients' counts, the variables, and the counts of servers. */
  private final int width;

  /** Its sums begin at {@code offset} in a batch. */
  FeedbackSums(Program program, int offset) {
    this.program = program;
    this.offset = offset;
    observations = program.observations;
    clients = program.model.clients().size();
    variables = program.model.variables().size();
    width = COUNTS * clients + variables + program.readers.counts.length;
  }

  /** Where its sums end. The last are each client's open requests. */
  int end() {
    return openAt(clients);
  }

  private int countAt(int cell, int client, int count) {
    return offset + cell * width + client * COUNTS + count;
  }

  /** The place of the k-th variable or count of servers. */
  private int valueAt(int observation, int k) {
    return countAt(observation, clients, k);
  }

  private int openAt(int client) {
    return offset + observations.size() * width + client;
  }

  void count(double[] batch, int cell, int client, Responses.Count count) {
    batch[countAt(cell, client, count.index())]++;
  }

  void leftOpen(double[] batch, int client) {
    batch[openAt(client)]++;
  }

  void observe(double[] batch, int observation, FeedbackState feedbackState) {
    int at = valueAt(observation, 0);
    for (double value : feedbackState.values) {
      batch[at++] += value;
    }
    for (Rule count : program.readers.counts) {
      batch[at++] += feedbackState.now(count);
    }
  }

  /** The mean of the k-th variable or count of servers, wherever runs were observed. */
  private double[] means(Batches batches, int k) {
    return IntStream.of(program.allObservations)
        .mapToDouble(at -> batches.total(valueAt(at, k)) / program.observed(at, batches.runs()))
        .toArray();
  }

  /** The mean over the runs of a count that reads the state. */
  Schedule servers(Batches batches, Schedule count) {
    int k = variables + List.<Schedule>of(program.readers.counts).indexOf(count);
    return Steps.through(observations.timesOf(program.allObservations), means(batches, k));
  }

  Responses responses(Batches batches) {
    return new Responses(
        IntStream.range(0, clients).mapToObj(client -> calls(batches, client)).toList(),
        IntStream.range(0, variables)
            .mapToObj(
                v -> observations.curve(program.allObservations, means(batches, v), k -> true))
            .toList());
  }

  /**
   * A bound at 95% confidence on the sampling error of the variables' means and the clients'
   * totals, in the measure of {@link Responses#errorFrom}.
   */
  double samplingError(Batches batches) {
    if (clients + variables == 0 || batches.filled() < Confidence.MIN_BATCHES) {
      return 0;
    }
    Responses found = responses(batches);
    double worst = 0;
    for (int v = 0; v < variables; v++) {
      for (int output : observations.outputs()) {
        worst = Math.max(worst, error(batches, valueAt(output, v)) / found.scaleOfVariable(v));
      }
    }
    for (int c = 0; c < clients; c++) {
      for (Responses.Count count : Responses.Count.ALL) {
        int[] cells = new int[observations.size() - 1];
        int first = countAt(1, c, count.index());
        Arrays.setAll(cells, k -> first + k * width);
        worst = Math.max(worst, error(batches, cells) / found.clients().get(c).scale(count));
      }
    }
    return Confidence.forAll(Experience.PARTS, batches.filled()) * worst;
  }

  /** The standard error of the mean, over the runs, of the total of some sums. */
  private static double error(Batches batches, int... places) {
    double[] totals = new double[batches.filled()];
    Arrays.setAll(totals, b -> IntStream.of(places).mapToDouble(at -> batches.sumsOf(b)[at]).sum());
    double mean = Doubles.sum(totals) / batches.runs();
    return batches.standardError(b -> totals[b] - mean * batches.sizeOf(b)) / batches.runs();
  }

  private Responses.Calls calls(Batches batches, int client) {
    double[] times = observations.times();
    double[][] running = new double[COUNTS][times.length];
    double[][] rates = new double[COUNTS][times.length];
    for (int cell = 1; cell < times.length; cell++) {
      for (int k = 0; k < COUNTS; k++) {
        running[k][cell] = running[k][cell - 1] + batches.total(countAt(cell, client, k));
      }
    }
    for (int at = 0; at < times.length; at++) {
      int[] window = window(at, running[Responses.Count.ATTEMPTS.index()]);
      double span = times[window[1]] - times[window[0]];
      for (int k = 0; k < COUNTS; k++) {
        rates[k][at] = (running[k][window[1]] - running[k][window[0]]) / span / batches.runs();
      }
    }
    return new Responses.Calls(
        Stream.of(rates)
            .map(rate -> Experience.Curve.of(times, rate, observations.outputs(), k -> true))
            .toList(),
        Stream.of(running).mapToDouble(sums -> sums[sums.length - 1] / batches.runs()).toArray(),
        batches.total(openAt(client)) / batches.runs());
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
