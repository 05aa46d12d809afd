package org.sluice.internal.longrun;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Steps;
import org.sluice.internal.model.Variable;
import org.sluice.internal.process.Supply;

/** The other starts from which a network may reach another outcome. */
final class Shocks {
  /** A backlog is this many times the length at which a queue's customers turn late. */
  private static final int BACKLOG = 10;

  private static final double MAX_BACKLOG = 1e8;
  private static final double NUDGE = 0.1;

  /** The features by which a client or a rule answers to a length. */
  static final List<Feature> FEEDBACK =
      List.of(
          Feature.CLIENTS,
          Feature.STATE_SERVERS,
          Feature.STATE_RATES,
          Feature.STATE_ROUTING,
          Feature.VARIABLES);

  private final Compiled frozen;
  private final Model model;
  private final boolean[] fed;
  private final int[] loadable;

  Shocks(Compiled frozen) {
    this.frozen = frozen;
    model = frozen.model();
    fed = Supply.of(frozen.process()).fed();
    boolean rivals = rivals(model);
    loadable = IntStream.range(0, fed.length).filter(i -> fed[i] && loadable(i, rivals)).toArray();
  }

  /** Priorities at two stations can starve each other below full load (Lu and Kumar 1991). */
  static boolean rivals(Model model) {
    Predicate<Group> prioritised =
        group -> group.pooled() && requireNonNull(group.servers()).order() != Group.Order.FCFS;
    return model.groups().stream().filter(prioritised).count() > 1
        && model.routings().anyMatch(routing -> routing.size() > 0);
  }

  /** Whether the start can matter at all. */
  boolean matter() {
    return loadable.length > 0;
  }

  /** The model with no customers where more come from outside, if that is another start. */
  Optional<Model> emptied() {
    return model.transitions().isEmpty()
            && IntStream.range(0, fed.length).anyMatch(i -> fed[i] && model.queue(i).initial() > 0)
        ? Optional.of(model.startingAt(i -> fed[i] ? 0 : model.queue(i).initial()))
        : Optional.empty();
  }

  /**
   * The network with a little more in each queue than in the one before. From equal lengths, like
   * queues would stay at an equilibrium that a delay has made unstable.
   */
  static Compiled nudged(Compiled frozen) {
    Model model = frozen.model();
    if (model.size() < 2
        || !(frozen.uses(Feature.LAG) || model.variables().stream().anyMatch(Variable::sampled))) {
      return frozen;
    }
    boolean[] fed = Supply.of(frozen.process()).fed();
    return new Compiled(
        model.startingAt(
            i -> {
              Queue queue = model.queue(i);
              boolean free =
                  fed[i] && !queue.service().is(0) && !frozen.features().at(Feature.LIMIT, i);
              double more = NUDGE * (1 + queue.initial()) * i / model.size();
              return free ? Math.min(queue.capacity(), queue.initial() + more) : queue.initial();
            }));
  }

  Model withBacklog() {
    double[] loaded = model.initial();
    int[] lengths = DoubleStream.of(loaded).mapToInt(length -> (int) Math.ceil(length)).toArray();
    for (int i : loadable) {
      double added = Math.min(MAX_BACKLOG, backlog(i)) + 1;
      lengths[i] += (int) Math.min(frozen.stations().room(i, lengths), added);
      loaded[i] = lengths[i];
    }
    return model.startingAt(i -> loaded[i]);
  }

  /** Whether a backlog at the queue may change the outcome, and can simply be put there. */
  private boolean loadable(int i, boolean rivals) {
    Predicate<Feature> has = feature -> frozen.features().at(feature, i);
    Queue queue = model.queue(i);
    boolean inLoop =
        FEEDBACK.stream().anyMatch(has) && !queue.service().is(0) && !has.test(Feature.FORK);
    boolean starves = rivals && has.test(Feature.ORDER) && !queue.arrivals().is(0);
    return has.test(Feature.DEADLINE) || ((inLoop || starves) && !has.test(Feature.LIMIT));
  }

  private double backlog(int i) {
    if (model.queue(i).hasDeadline()) {
      return BACKLOG * model.queue(i).lateFrom(0);
    }
    double missed = outage(0) * Probe.capacity(model, i);
    if (frozen.features().at(Feature.CLIENTS, i) && !frozen.features().reads()) {
      return missed;
    }
    double served =
        BACKLOG * BACKLOG * (frozen.stations().servers(i).nominal().at(0) % Queue.UNLIMITED);
    return Math.max(
        Math.max(served, missed), frozen.loops() ? BACKLOG * Probe.highestSwitch(model) : 0);
  }

  /** A time that outlasts many timeouts, or this scale, and lets every retry begin. */
  private double outage(double scale) {
    return model.clients().stream()
        .mapToDouble(
            client ->
                BACKLOG * client.limit() + Math.min(BACKLOG, client.attempts()) * client.round())
        .max()
        .orElse(BACKLOG * scale);
  }

  /** The model with no servers at first. A backlog could not be put inside a limit or a fork. */
  Model afterOutage(double scale) {
    double until = outage(scale);
    UnaryOperator<Schedule> late =
        count ->
            count.varies()
                ? count
                : new Steps(
                    new double[] {0, until},
                    new double[] {0, count.at(0)},
                    Double.POSITIVE_INFINITY);
    List<Queue> queues = new ArrayList<>(model.queues());
    for (int i = 0; i < queues.size(); i++) {
      Queue queue = queues.get(i);
      if (!queue.service().is(0) && frozen.stations().staffOf(i) == null) {
        queues.set(i, queue.edit().servers(late.apply(queue.servers())).build());
      }
    }
    return model.with(
        queues, model.groups().stream().map(group -> group.withSchedules(late)).toList());
  }
}
