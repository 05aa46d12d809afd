package org.sluice.internal.methods.clients;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.methods.FluidComponent;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.model.Live;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.numerics.Step;
import org.sluice.internal.observe.Responses;
import org.sluice.internal.problem.Piece;
import org.sluice.internal.problem.Problem;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/**
 * The clients, and the retries and cancellations that a method's equations are given. Those are
 * held for as long as they are nearly right, so that the integrator can step over many ticks.
 */
public final class Callers implements FluidComponent {
  /** Ticks are not worth skipping unless a step holds this many. */
  private static final int WORTH_SKIPPING = 4;

  /**
   * A held rate may be out by this fraction of a client's attempts, and for a while by any less.
   */
  private static final double STALE = 5e-4;

  private static final double EXACT = 1e-7;
  private static final int WHILE = 32;

  private final Problem problem;

  private final double[] bounds;
  private final Fluid system;
  private final List<Caller> all = new ArrayList<>();

  /**
   * For each client, the rate of its retries; for each queue, the rate at which each customer is
   * cancelled.
   */
  private final double[] retries;

  private final double[] cancels;

  private final double[][] wanted;
  private final double[][] held;
  private long ticks;

  /** Whether the rates that the equations hold are out of date. */
  private boolean stale;

  public Callers(Problem problem, Fluid system) {
    this.system = system;
    this.problem = problem;

    bounds = problem.bounds();
    retries = new double[problem.model().clients().size()];
    cancels = new double[problem.model().size()];
    wanted = new double[retries.length][];
    held = new double[retries.length][];
  }

  /** The clients, with their retries added to their requests. */
  public List<Client> offering() {
    return IntStream.range(0, retries.length)
        .mapToObj(c -> withRetries(c, problem.model().clients().get(c).arrivals()))
        .toList();
  }

  /** The clients, and then the retries of each as one more client. */
  public List<Client> withRetriesApart() {
    return Stream.concat(
            problem.model().clients().stream(),
            IntStream.range(0, retries.length).mapToObj(c -> withRetries(c, Constant.ZERO)))
        .toList();
  }

  private Client withRetries(int client, Schedule first) {
    Gauges retrying =
        new Gauges() {
          @Override
          public double read(Gauge gauge) {
            return system.gauges().read(gauge);
          }

          @Override
          public double now(Schedule requests) {
            return system.gauges().now(requests) + retries[client];
          }
        };
    return problem.model().clients().get(client).with(new Live(first, retrying));
  }

  @Override
  public void begin(double time, double[] state) {
    problem.model().clients().forEach(client -> all.add(new Caller(problem, client, time)));
    Arrays.setAll(wanted, c -> new double[all.get(c).queues().length]);
    Arrays.setAll(held, c -> wanted[c].clone());
  }

  @Override
  public void write(double[] state, double[] out) {
    for (int i = 0; i < cancels.length; i++) {
      out[i] -= cancels[i] * state[i];
    }
  }

  @Override
  public void correct(int queue, double[] flows) {
    flows[Flow.REMOVAL.index()] += system.cancelled(queue);
  }

  @Override
  public double nextAction() {
    double next = Double.POSITIVE_INFINITY;
    for (Caller caller : all) {
      next = Math.min(next, caller.next());
    }
    return next;
  }

  @Override
  public void skip(Step step, double to) {
    if (!all.stream().allMatch(Caller::quiet)
        || all.stream().noneMatch(caller -> to - caller.next() > WORTH_SKIPPING * caller.tick())) {
      return;
    }
    double[] state = new double[step.start().length];
    for (double time : new double[] {(nextAction() + to) / 2, to}) {
      step.values(time, state);
      system.evaluate(time, state);
      if (!all.stream().allMatch(caller -> caller.stillQuiet(time, system))) {
        return;
      }
    }
    all.forEach(caller -> caller.skipTo(to, system));
  }

  @Override
  public boolean act(double time, double[] state) {
    system.evaluate(time, state);
    tick(time);
    return stale;
  }

  @Override
  public void resume(double time, double[] state) {
    system.evaluate(time, state);
    for (double soon = time + 64 * Math.ulp(time); nextAction() <= soon; ) {
      tick(soon);
    }
    if (stale) {
      commit();
    }
  }

  /** Makes the ticks that begin by this time. */
  private void tick(double time) {
    for (int c = 0; c < retries.length; c++) {
      Caller caller = all.get(c);
      if (caller.next() <= time) {
        caller.advance(
            system,
            requests(
                problem.model().clients().get(c).arrivals(),
                caller.next(),
                caller.next() + caller.tick()));
        double error = Math.abs(caller.retrying() - retries[c]);
        for (int k = 0; k < wanted[c].length; k++) {
          double mean = system.mean(caller.queues()[k]);
          wanted[c][k] = Math.min(2 / caller.tick(), caller.cancelling[k] / (mean + Doubles.TINY));
          error += Math.abs(wanted[c][k] - held[c][k]) * mean;
        }
        stale |= error > (++ticks < WHILE ? STALE : EXACT) * caller.attempting() + Doubles.TINY;
      }
    }
  }

  /**
   * The rate at which attempts were cancelled at a queue in the last tick. The equations may hold
   * an older one.
   */
  double cancelling(int queue) {
    double rate = 0;
    for (Caller caller : all) {
      for (int k = 0; k < caller.cancelling.length; k++) {
        rate += caller.queues()[k] == queue ? caller.cancelling[k] : 0;
      }
    }
    return rate;
  }

  /** Gives the equations the latest rates. */
  private void commit() {
    ticks = 0;
    stale = false;
    Arrays.fill(cancels, 0);
    for (int c = 0; c < retries.length; c++) {
      retries[c] = all.get(c).retrying();
      held[c] = wanted[c].clone();
      for (int k = 0; k < held[c].length; k++) {
        cancels[all.get(c).queues()[k]] += held[c][k];
      }
    }
  }

  /** The requests in a tick, piece by piece, so that no burst is missed. */
  private double requests(Schedule rate, double from, double to) {
    Gauges gauges = system.gauges();
    if (rate.reads() && !gauges.fluid()) {
      return (to - from) * gauges.now(rate);
    }
    double sum = 0;
    for (double now = from; now < to; ) {
      int next = Doubles.floorIndex(bounds, now) + 1;
      double end = next < bounds.length ? Math.min(to, bounds[next]) : to;
      Piece piece =
          next == 0
              ? Piece.BEFORE
              : next < bounds.length
                  ? problem.piece(bounds[next - 1], bounds[next])
                  : Piece.after(problem.hold());
      sum += (end - now) * rate.at(piece.clock((now + end) / 2), piece.within(), gauges);
      now = end;
    }
    return sum;
  }

  /** The rate at which each customer of a queue is cancelled, as the equations hold it. */
  public double hazard(int queue) {
    return cancels[queue];
  }

  double requests(int client) {
    return system.gauges().now(problem.model().clients().get(client).arrivals());
  }

  double retried(int client, double time) {
    return all.get(client).log.retried(time);
  }

  List<Responses.Calls> calls() {
    return all.stream().map(caller -> caller.log.calls()).toList();
  }
}
