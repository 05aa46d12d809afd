package org.sluice.internal.methods.clients;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.observe.waits.Stops;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Memory;
import org.sluice.internal.util.Work;

/**
 * Where one client's attempts are, as fractions of the cohort that was sent in each of the last
 * ticks.
 */
final class AttemptFlow {
  private static final double NOBODY = 1e-10;

  /** Those who have gone round a loop this often within one tick go on in the next. */
  private static final int MAX_ROUNDS = 200;

  private final Model model;
  private final int target;
  private final double tick;

  private final Stops stops;

  /** The stops that attempts visit, in order and counters aside, and the queue at each. */
  private final int[] visited;

  final int[] queues;
  private final Stage[] waiting;
  private final Stage[] serving;
  private final RemainingWork[] services;
  private final double[][] coming;

  /** The fraction of each cohort that left in this tick, after a service and otherwise. */
  final double[] served;

  final double[] failed;
  private final double[] started;
  private final double[] finished;
  private final double[] gaveUp;
  private final double[] moving;

  /** For each queue, whether any attempt that is still in time came to it in the last tick. */
  final boolean[] reached;

  AttemptFlow(Compiled compiled, Client client, double tick, int size) {
    model = compiled.model();
    target = client.to();
    this.tick = tick;
    stops = new Stops(compiled);
    visited = IntStream.of(stops.reachedFrom(IntStream.of(target))).sorted().toArray();
    queues = IntStream.of(visited).map(stops::queueAt).toArray();
    Memory.require(
        16.0 * size * size * queues.length * model.clients().size(),
        Memory.Use.MARGINAL,
        (double) size * size * queues.length);
    waiting = Stream.generate(() -> new Stage(size)).limit(queues.length).toArray(Stage[]::new);
    serving = Stream.generate(() -> new Stage(size)).limit(queues.length).toArray(Stage[]::new);
    services = new RemainingWork[queues.length];
    for (int k = 0; k < queues.length; k++) {
      Distribution time = model.queue(queues[k]).serviceTime();
      services[k] = RemainingWork.of(1, 1, time == null ? 1 : time.variability());
    }
    coming = new double[queues.length][size];
    served = new double[size];
    failed = new double[size];
    started = new double[size];
    finished = new double[size];
    gaveUp = new double[size];
    moving = new double[size];
    reached = new boolean[queues.length];
  }

  /** Sends a new cohort, and moves everyone on by a tick. */
  void advance(int cohort, QueueConditions[] conditions, Gauges state) {
    Arrays.fill(served, 0);
    Arrays.fill(failed, 0);
    Arrays.fill(moving, 0);
    Arrays.fill(reached, false);
    moving[cohort] = 1;
    send(-1, target, 1, moving, failed, state);
    for (int k = 0; k < queues.length; k++) {
      waiting[k].advance(
          cohort,
          conditions[k].ahead(),
          conditions[k].moving() * tick,
          model.queue(queues[k]).abandon() * tick,
          started,
          gaveUp);
      serving[k].advance(cohort, services[k], conditions[k].serving() * tick, 0, finished, gaveUp);
      pass(k, conditions[k], state);
    }
    boolean any = true;
    for (int round = 0; any && round < MAX_ROUNDS; round++) {
      any = false;
      for (int k = 0; k < queues.length; k++) {
        if (Doubles.sum(coming[k]) > NOBODY) {
          any = true;
          pass(k, conditions[k], state);
        }
      }
    }
  }

  /** Lets in those who have come to a queue, and sends on all who have left it. */
  private void pass(int k, QueueConditions conditions, Gauges state) {
    Work.spend(15.0 * moving.length);
    Queue queue = model.queue(queues[k]);
    System.arraycopy(coming[k], 0, moving, 0, moving.length);
    Arrays.fill(coming[k], 0);
    reached[k] |= Doubles.sum(moving) > NOBODY;
    if (conditions.admitted() < 1) {
      route(queues[k], queue.onDrop(), 1 - conditions.admitted(), moving, failed, state);
      Arrays.setAll(moving, cohort -> moving[cohort] * conditions.admitted());
    }
    waiting[k].enter(moving, started, gaveUp);
    if (!queue.entrance()) {
      serving[k].enter(started, finished, gaveUp);
    }
    route(
        queues[k], stops.next(visited[k]), 1, queue.entrance() ? started : finished, served, state);
    if (queue.abandon() > 0) {
      route(queues[k], queue.onAbandon(), 1, gaveUp, failed, state);
    }
    Arrays.fill(started, 0);
    Arrays.fill(finished, 0);
    Arrays.fill(gaveUp, 0);
  }

  private void route(
      int from,
      Routing routing,
      double fraction,
      double[] cohorts,
      double[] leaving,
      Gauges state) {
    double rest = 1;
    for (int k = 0; k < routing.size(); k++) {
      double probability =
          routing.steered() ? state.now(routing.steering().get(k)) : routing.probabilities()[k];
      rest -= probability;
      send(from, routing.targets()[k], fraction * probability, cohorts, leaving, state);
    }
    Doubles.addMultiple(leaving, fraction * Math.max(0, rest), cohorts);
  }

  private void send(
      int from, int to, double fraction, double[] cohorts, double[] leaving, Gauges state) {
    if (to >= model.size()) {
      Dispatcher dispatcher = model.dispatchers().get(to - model.size());
      route(
          from,
          ((Dispatcher.Split) dispatcher.rule()).routing(),
          fraction,
          cohorts,
          leaving,
          state);
    } else {
      int place = Arrays.binarySearch(visited, stops.towards(from, to));
      Doubles.addMultiple(place < 0 ? leaving : coming[place], fraction, cohorts);
    }
  }

  /** The fraction of a cohort that is at the k-th queue. */
  double holds(int k, int cohort) {
    return waiting[k].holds(cohort) + serving[k].holds(cohort) + coming[k][cohort];
  }

  void forget(int cohort) {
    for (int k = 0; k < queues.length; k++) {
      waiting[k].forget(cohort);
      serving[k].forget(cohort);
      coming[k][cohort] = 0;
    }
  }
}
