package org.sluice.internal.plan;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.longrun.Probe;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.MethodId;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Flow;

/** Sizes up a run from a rough fluid solution, once, when some method first asks. */
final class Forecaster implements Supplier<Problem.Forecast> {
  private final Compiled compiled;
  private final double until;
  private final double[] steady;
  private final Problem.@Nullable Start start;
  private Problem.@Nullable Forecast forecast;

  Forecaster(Compiled compiled, double until, double[] steady, Problem.@Nullable Start start) {
    this.compiled = compiled;
    this.until = until;
    this.steady = steady;
    this.start = start;
  }

  @Override
  public synchronized Problem.Forecast get() {
    if (forecast == null) {
      forecast = make();
    }
    return forecast;
  }

  private @Nullable Trajectory roughRun() {
    try {
      return Solvers.supports(MethodId.FLUID, compiled)
          ? Probe.fluid(compiled, new double[] {0, until}, steady, start, 1e-3, true)
          : null;
    } catch (Failure beyondTheFluid) {
      return null;
    }
  }

  private Problem.Forecast make() {
    Model model = compiled.model();
    int size = model.size();
    Trajectory run = roughRun();
    List<Event> clocks = compiled.process().events();
    double[] greatest =
        clocks.stream().mapToDouble(event -> Timeline.greatest(event.rate(), until)).toArray();
    double outside =
        IntStream.range(0, greatest.length)
                .filter(c -> clocks.get(c).external())
                .mapToDouble(c -> greatest[c])
                .sum()
            * until;
    double[] peaks = new double[size];
    double[] rates = new double[size];
    int[] tops = new int[size];
    double events = 0;
    for (int i = 0; i < size; i++) {
      Queue queue = model.queue(i);
      double[] totals = run == null || run.totals().length == 0 ? null : run.totals()[i];
      double arrived =
          totals == null
              ? Math.max(outside / size, queue.service().at(0) * until)
              : totals[Flow.ARRIVALS.index()];
      peaks[i] =
          run == null
              ? queue.initial() + Math.sqrt(arrived)
              : run.measures().peak()[i] - queue.floor();
      tops[i] =
          top(
              queue,
              peaks[i],
              Double.isNaN(steady[i]) || !compiled.schedules().isEmpty() ? peaks[i] : steady[i],
              arrived);
      rates[i] =
          (arrived + (totals == null ? 0 : 2 * Math.abs(totals[Flow.REMOVAL.index()]))) / until;
      events += 1.5 * arrived + queue.initial();
    }
    double[] bounds = Timeline.bounds(model.counts(), until);
    for (int c = 0; c < greatest.length; c++) {
      Event clock = clocks.get(c);
      double weight =
          IntStream.range(1, bounds.length)
              .mapToDouble(k -> clock.intensity().at(tops, (bounds[k - 1] + bounds[k]) / 2))
              .max()
              .orElseThrow();
      for (int queue : clock.removal().bag().queues()) {
        rates[queue] += greatest[c] * weight;
      }
    }
    double signals =
        model.signals().stream()
                .mapToDouble(signal -> Timeline.range(signal.rate(), until).high())
                .sum()
            * until;
    return new Problem.Forecast(peaks, events + signals, tops, rates);
  }

  /** A Poisson-like body or a geometric tail, but no further than a random walk can get. */
  private int top(Queue queue, double peak, double level, double arrived) {
    double body = peak + 5 * Math.sqrt(peak) + 6;
    double servers = Timeline.range(queue.servers(), until).high();
    double tail =
        queue.abandon() > 0 || level < 0.7 * (servers - 1)
            ? 0
            : servers
                + 13 * (0.3 + Math.max(level - servers + 1, 0.3 * Math.sqrt(servers - 1 + 1e-9)));
    return (int)
        Math.min(
            queue.capacity(), Math.max(body, Math.min(tail, peak + 6 * Math.sqrt(arrived) + 6)));
  }
}
