package org.sluice.internal.model;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A whole network.
 *
 * @param timeUnit empty if the model gives none
 * @param until NaN if the model gives none
 * @param warnings what the reader found worth telling, such as a gap in a trace
 */
public record Model(
    String name,
    String description,
    String timeUnit,
    double until,
    boolean startsSteady,
    Map<String, Double> parameters,
    List<Queue> queues,
    List<Signal> signals,
    List<Dispatcher> dispatchers,
    List<Group> groups,
    List<Transition> transitions,
    @Nullable Predictor predictor,
    List<String> warnings) {

  public int size() {
    return queues.size();
  }

  public Queue queue(int index) {
    return queues.get(index);
  }

  public List<String> names(int[] indices) {
    return IntStream.of(indices).mapToObj(i -> queue(i).name()).toList();
  }

  public double[] initial() {
    double[] lengths = new double[size()];
    Arrays.setAll(lengths, i -> queue(i).initial());
    return lengths;
  }

  public Model startingAt(IntToDoubleFunction length) {
    return with(
        IntStream.range(0, size())
            .mapToObj(
                i -> queue(i).with(length.applyAsDouble(i), queue(i).capacity(), queue(i).skips()))
            .toList(),
        groups);
  }

  Model with(List<Queue> newQueues, List<Group> newGroups) {
    return new Model(
        name,
        description,
        timeUnit,
        until,
        startsSteady,
        parameters,
        newQueues,
        signals,
        dispatchers,
        newGroups,
        transitions,
        predictor,
        warnings);
  }

  /** Every schedule that is not a constant. */
  public List<Schedule> schedules() {
    Set<Schedule> found = new LinkedHashSet<>();
    Consumer<@Nullable Schedule> note =
        schedule -> {
          if (schedule != null && schedule.varies()) {
            found.add(schedule);
          }
        };
    for (Queue queue : queues) {
      note.accept(queue.arrivals());
      note.accept(queue.service());
      note.accept(queue.servers());
    }
    signals.forEach(signal -> note.accept(signal.rate()));
    dispatchers.forEach(dispatcher -> note.accept(dispatcher.arrivals()));
    groups.forEach(group -> note.accept(group.servers()));
    transitions.forEach(
        transition -> {
          note.accept(transition.rate());
          note.accept(transition.servers());
        });
    return List.copyOf(found);
  }

  /** The counts of servers that are not constant. */
  public List<Schedule> counts() {
    return Stream.of(
            queues.stream().map(Queue::servers),
            groups.stream().map(Group::servers).filter(Objects::nonNull),
            transitions.stream().map(Transition::servers))
        .flatMap(counts -> counts)
        .filter(Schedule::varies)
        .toList();
  }

  /** The model with the rates that are in force up to {@code time}, or from it if it is 0. */
  public Model frozenAt(double time) {
    double within = time * (1 - 1e-12);
    UnaryOperator<Schedule> freeze =
        schedule -> schedule.varies() ? new Constant(schedule.lasting(time, within)) : schedule;
    return new Model(
        name,
        description,
        timeUnit,
        until,
        false,
        parameters,
        queues.stream().map(queue -> queue.withSchedules(freeze)).toList(),
        signals.stream()
            .map(
                s ->
                    new Signal(
                        s.from(),
                        s.probability(),
                        freeze.apply(s.rate()),
                        s.to(),
                        s.effect(),
                        s.move()))
            .toList(),
        dispatchers.stream()
            .map(d -> new Dispatcher(d.name(), freeze.apply(d.arrivals()), d.rule()))
            .toList(),
        groups.stream()
            .map(
                g ->
                    new Group(
                        g.name(),
                        g.members(),
                        g.servers() == null ? null : freeze.apply(g.servers()),
                        g.speed(),
                        g.capacity()))
            .toList(),
        transitions.stream()
            .map(
                t ->
                    new Transition(
                        t.name(),
                        t.take(),
                        freeze.apply(t.rate()),
                        freeze.apply(t.servers()),
                        t.outcomes()))
            .toList(),
        predictor,
        warnings);
  }

  /** The features in use, each with the name of the first part that uses it. */
  public Map<Feature, String> features() {
    Map<Feature, String> used = new EnumMap<>(Feature.class);
    for (Queue queue : queues) {
      String at = queue.name();
      note(used, !queue.servers().is(1), Feature.SERVERS, at);
      note(used, queue.bounded(), Feature.CAPACITY, at);
      note(used, queue.abandon() > 0, Feature.ABANDON, at);
      note(used, !queue.speed().equals(Speed.STEADY), Feature.SPEED, at);
      note(used, queue.floor() != 0, Feature.FLOOR, at);
      note(
          used,
          queue.arrivals().varies() || queue.service().varies() || queue.servers().varies(),
          Feature.SCHEDULE,
          at);
      note(used, !Double.isNaN(queue.smoothing()), Feature.SMOOTHING, at);
      note(used, queue.serviceTime() != null, Feature.SERVICE_TIME, at);
      note(used, queue.interarrivalTime() != null, Feature.INTERARRIVAL_TIME, at);
      note(used, queue.hasDeadline(), Feature.DEADLINE, at);
    }
    for (Signal signal : signals) {
      Feature feature = signal.effect().feature();
      if (feature != null) {
        used.putIfAbsent(feature, queue(signal.to()).name());
      }
      if (signal.rate().varies()) {
        used.putIfAbsent(Feature.SCHEDULE, queue(signal.to()).name());
      }
    }
    for (Dispatcher dispatcher : dispatchers) {
      note(used, dispatcher.observes(), Feature.OBSERVING_DISPATCH, dispatcher.name());
      note(used, dispatcher.arrivals().varies(), Feature.SCHEDULE, dispatcher.name());
    }
    for (Group group : groups) {
      used.putIfAbsent(Feature.GROUPS, group.name());
      note(
          used,
          group.servers() != null && group.servers().varies(),
          Feature.SCHEDULE,
          group.name());
    }
    for (Transition transition : transitions) {
      used.putIfAbsent(Feature.TRANSITIONS, transition.name());
      note(
          used,
          transition.rate().varies() || transition.servers().varies(),
          Feature.SCHEDULE,
          transition.name());
    }
    return used;
  }

  private static void note(
      Map<Feature, String> used, boolean present, Feature feature, String where) {
    if (present) {
      used.putIfAbsent(feature, where);
    }
  }
}
