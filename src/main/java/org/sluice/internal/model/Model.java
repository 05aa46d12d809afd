package org.sluice.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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
            .mapToObj(i -> queue(i).edit().initial(Quantity.of(length.applyAsDouble(i))).build())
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
    withSchedules(
        schedule -> {
          if (schedule.varies()) {
            found.add(schedule);
          }
          return schedule;
        },
        dispatcher -> dispatcher);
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
    double within = Timeline.justBefore(time);
    return withSchedules(
        schedule -> schedule.varies() ? new Constant(schedule.at(time, within)) : schedule,
        Dispatcher::averaged);
  }

  private Model withSchedules(UnaryOperator<Schedule> change, UnaryOperator<Dispatcher> also) {
    return new Model(
        name,
        description,
        timeUnit,
        until,
        false,
        parameters,
        mapped(queues, queue -> queue.withSchedules(change)),
        mapped(signals, signal -> signal.withSchedules(change)),
        mapped(dispatchers, dispatcher -> also.apply(dispatcher.withSchedules(change))),
        mapped(groups, group -> group.withSchedules(change)),
        mapped(transitions, transition -> transition.withSchedules(change)),
        predictor,
        warnings);
  }

  private static <T> List<T> mapped(List<T> parts, UnaryOperator<T> change) {
    List<T> changed = new ArrayList<>(parts);
    changed.replaceAll(change);
    return Collections.unmodifiableList(changed);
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
      note(
          used,
          dispatcher.arrivals().varies()
              || dispatcher.rule() instanceof Dispatcher.Polling polling && !polling.averaged(),
          Feature.SCHEDULE,
          dispatcher.name());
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
