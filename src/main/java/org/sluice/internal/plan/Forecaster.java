package org.sluice.internal.plan;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.longrun.Probe;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Work;

/** Sizes up a run from a rough fluid solution, once, when some method first asks. */
public final class Forecaster implements Supplier<Problem.Forecast> {
  private static final double ROUGH = 1e-3;
  private static final double SECONDS = 0.2;

  private final Compiled compiled;
  private final double until;
  private final double[] steady;
  private final Problem.@Nullable Start start;
  private @Nullable Trajectory fluid;
  private Problem.@Nullable Forecast forecast;

  Forecaster(Compiled compiled, double until, double[] steady, Problem.@Nullable Start start) {
    this.compiled = compiled;
    this.until = until;
    this.steady = steady;
    this.start = start;
  }

  /** A fluid solution that was made anyway saves the rough one, if it has every queue's flows. */
  synchronized void offer(Problem problem, Trajectory solution) {
    if (problem.detailed()
        && Arrays.equals(problem.reported(), IntStream.range(0, steady.length).toArray())) {
      fluid = solution;
    }
  }

  @Override
  public synchronized Problem.Forecast get() {
    if (forecast == null) {
      forecast = make(fluid != null ? fluid : roughRun());
    }
    return forecast;
  }

  private @Nullable Trajectory roughRun() {
    Problem problem =
        Probe.withFlows(Probe.problem(compiled, new double[] {0, until}, ROUGH)).startingAt(start);
    return Probe.possible(compiled) && problem.detailed()
        ? Work.attempt(SECONDS, () -> Probe.fluid(problem)).orElse(null)
        : null;
  }

  private Problem.Forecast make(@Nullable Trajectory run) {
    Compiled nominal = compiled.nominal();
    Model model = nominal.model();
    int size = model.size();
    List<Event> events = nominal.process().events();
    double outside =
        events.stream()
            .filter(Event::external)
            .mapToDouble(event -> Timeline.integral(event.rate(), until))
            .sum();
    double[] peaks = new double[size];
    double[] rates = new double[size];
    int[] tops = new int[size];
    double served = 0;
    for (int i = 0; i < size; i++) {
      Queue queue = model.queue(i);
      double[] totals = run == null ? new double[Flow.COUNT] : run.totals()[i];
      double arrived =
          run == null
              ? Math.max(outside / size, queue.service().at(0) * until)
              : totals[Flow.ARRIVALS.index()];
      peaks[i] =
          run == null
              ? queue.initial() + Math.sqrt(arrived)
              : run.measures().peak()[i] - queue.floor();
      double level =
          Double.isNaN(steady[i]) || !compiled.schedules().isEmpty() ? peaks[i] : steady[i];
      tops[i] = top(queue, peaks[i], level, arrived);
      rates[i] = (arrived + 2 * Math.abs(totals[Flow.REMOVAL.index()])) / until;
      served += totals[Flow.THROUGHPUT.index()];
    }
    addDepartures(events, tops, rates);
    return new Problem.Forecast(peaks, outside + served, tops, rates);
  }

  /** Adds the greatest rate at which each event takes from a queue at its top. */
  private void addDepartures(List<Event> events, int[] tops, double[] rates) {
    double[] bounds = Timeline.bounds(compiled.model().counts(), until);
    for (Event event : events) {
      double intensity =
          IntStream.range(1, bounds.length)
              .mapToDouble(k -> event.intensity().at(tops, (bounds[k - 1] + bounds[k]) / 2))
              .max()
              .orElseThrow();
      for (int queue : event.removal().bag().queues()) {
        rates[queue] += Timeline.greatest(event.rate(), until) * intensity;
      }
    }
  }

  /** A Poisson-like body or a geometric tail, but no further than a random walk can get. */
  private int top(Queue queue, double peak, double level, double arrived) {
    double body = peak + 5 * Math.sqrt(peak) + 6;
    double servers = Timeline.range(queue.servers(), until).high();
    double waiting = Math.max(level - servers + 1, 0.3 * Math.sqrt(Math.max(0, servers - 1)));
    double tail =
        queue.abandon() > 0 || level < 0.7 * (servers - 1) ? 0 : servers + 13 * (0.3 + waiting);
    double walk = peak + 6 * Math.sqrt(arrived) + 6;
    return (int) Math.min(queue.capacity(), Math.max(body, Math.min(tail, walk)));
  }
}
