package org.sluice.internal.methods.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.observe.Statistic;
import org.sluice.internal.observe.sampling.Batches;
import org.sluice.internal.observe.sampling.Confidence;
import org.sluice.internal.observe.sampling.Extremes;
import org.sluice.internal.observe.sampling.ObservationTimes;
import org.sluice.internal.observe.waits.Experience;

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

  /** {@code margins} gives what is to be told the margins of one client or variable. */
  Responses responses(
      Batches batches, BiFunction<Statistic.Owner, Integer, ObjDoubleConsumer<String>> margins) {
    return new Responses(
        IntStream.range(0, clients)
            .mapToObj(
                client -> calls(batches, client, margins.apply(Statistic.Owner.CLIENT, client)))
            .toList(),
        IntStream.range(0, variables)
            .mapToObj(v -> variable(batches, v, margins.apply(Statistic.Owner.VARIABLE, v)))
            .toList());
  }

  private Experience.Curve variable(Batches batches, int v, ObjDoubleConsumer<String> margins) {
    int[] points = program.allObservations;
    double[] means = means(batches, v);
    double[] errors = new double[points.length];
    double error = 0;
    // Between the outputs only some of the runs are observed.
    for (int p = 0; p < points.length; p++) {
      error = program.outputOf[points[p]] >= 0 ? batches.errorOf(valueAt(points[p], v)) : error;
      errors[p] =
          error * Math.sqrt((double) batches.runs() / program.observed(points[p], batches.runs()));
    }
    Experience.Curve curve =
        new Extremes(observations, batches.filled())
            .curve(points, means, errors, p -> true, margins);
    double quantile = Confidence.twoSided(batches.filled());
    margins.accept("final", quantile * error);
    margins.accept(
        "peak_time",
        IntStream.range(0, points.length)
            .filter(p -> means[p] + quantile * errors[p] >= curve.peak())
            .mapToDouble(p -> Math.abs(observations.times()[points[p]] - curve.peakTime()))
            .max()
            .orElse(0));
    return curve;
  }

  /** Where a batch has one of a client's counts, for every cell. */
  private int[] cells(int client, Responses.Count count) {
    return IntStream.range(1, observations.size())
        .map(cell -> countAt(cell, client, count.index()))
        .toArray();
  }

  /**
   * A bound at 95% confidence on the sampling error of the variables' means and the clients'
   * totals, in the measure of {@link Responses#errorFrom}.
   */
  double samplingError(Batches batches) {
    if (clients + variables == 0 || batches.filled() < Confidence.MIN_BATCHES) {
      return 0;
    }
    Responses found = responses(batches, (owner, index) -> (name, margin) -> {});
    double worst = 0;
    for (int v = 0; v < variables; v++) {
      for (int output : observations.outputs()) {
        worst = Math.max(worst, batches.errorOf(valueAt(output, v)) / found.scaleOfVariable(v));
      }
    }
    for (int c = 0; c < clients; c++) {
      for (Responses.Count count : Responses.Count.ALL) {
        worst =
            Math.max(worst, batches.errorOf(cells(c, count)) / found.clients().get(c).scale(count));
      }
    }
    return Confidence.forAll(Experience.PARTS, batches.filled()) * worst;
  }

  private Responses.Calls calls(Batches batches, int client, ObjDoubleConsumer<String> margins) {
    double[] times = observations.times();
    double[][] running = new double[COUNTS][times.length];
    double[][] rates = new double[COUNTS][times.length];
    double[][] errors = new double[COUNTS][times.length];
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
        errors[k][at] = Math.sqrt(rates[k][at] / span / batches.runs());
      }
    }
    List<Experience.Curve> curves = new ArrayList<>();
    for (Responses.Count count : Responses.Count.ALL) {
      double margin = batches.marginOfCount(cells(client, count));
      margins.accept(count.word(), margin);
      // The errors are those of a Poisson count, to which the spread between the runs adds.
      double spread = margin / observations.until();
      curves.add(
          new Extremes(observations, batches.filled())
              .curve(
                  IntStream.range(0, times.length).toArray(),
                  rates[count.index()],
                  errors[count.index()],
                  at -> true,
                  (end, own) -> margins.accept(end + "_" + count.word(), own + spread)));
    }
    return new Responses.Calls(
        curves,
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
