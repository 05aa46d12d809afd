package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Signal;
import org.sluice.internal.util.Buckets;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.Words;

/** Reads the queues. Their routing waits until every name is known. */
final class QueueReader {
  static final List<String> KEYS =
      List.of(
          "arrivals",
          "service",
          "initial",
          "next",
          "servers",
          "capacity",
          "when_full",
          "abandon",
          "on_abandon",
          "speed",
          "signal_effect",
          "floor",
          "deadline",
          "late",
          "smoothing",
          "service_time",
          "interarrival_time");
  static final int MOST_QUEUES = 5_000_000;

  private final ScheduleReader schedules;
  private final Values values;
  private final Names names;
  private final List<Queue> queues = new ArrayList<>();
  private final List<Location> places = new ArrayList<>();
  private final Map<Integer, Fields> routed = new LinkedHashMap<>();
  private final Ints sources = new Ints();
  private final Ints targets = new Ints();
  private final Doubles probabilities = new Doubles();

  QueueReader(ScheduleReader schedules, Names names) {
    this.schedules = schedules;
    this.values = schedules.values();
    this.names = names;
  }

  int size() {
    return queues.size();
  }

  void read(Node.Scalar name, Node body) {
    if (name.blank() || !names.add(name.text())) {
      values.problems.add(
          name.at(),
          name.blank()
              ? "a queue needs a name"
              : "the queue " + name.shown() + " is defined twice");
      return;
    }
    Fields fields = new Fields(body, "queue " + name.shown(), KEYS, values.problems);
    Distribution between = law(fields, "arrivals", "interarrival_time");
    Distribution duration = law(fields, "service", "service_time");
    int floor = values.whole(fields.get("floor"), "floor", Range.WHOLE, 0);
    double initial =
        values.number(fields.get("initial"), "initial", floor < 0 ? Range.ANY : Range.RATE, 0)
            - floor;
    int capacity = values.whole(fields.get("capacity"), "capacity", Range.COUNT, Queue.UNLIMITED);
    capacity = capacity == Queue.UNLIMITED ? capacity : Math.min(Queue.UNLIMITED, capacity - floor);
    Queue queue =
        new Queue(
            name.text(),
            between == null
                ? schedules.rate(fields.get("arrivals"), "arrivals")
                : new Constant(1 / between.mean()),
            DistributionReader.unlessExponential(between),
            duration == null
                ? schedules.rate(fields.get("service"), "service")
                : new Constant(1 / duration.mean()),
            DistributionReader.unlessExponential(duration),
            schedules.servers(fields.get("servers")),
            values.speed(fields.get("speed"), capacity),
            values
                .word(fields.get("signal_effect"), "signal_effect", "always", "speed")
                .equals("speed"),
            initial,
            floor,
            capacity,
            values.word(fields.get("when_full"), "when_full", "drop", "skip").equals("skip"),
            Routing.LEAVE,
            values.number(fields.get("abandon"), "abandon", Range.RATE, 0),
            Routing.LEAVE,
            values.number(
                fields.get("deadline"), "deadline", Range.POSITIVE, Double.POSITIVE_INFINITY),
            Routing.LEAVE,
            values.number(fields.get("smoothing"), "smoothing", Range.RATE, Double.NaN));
    check(queue, fields);
    if (fields.has("next")
        || fields.has("late")
        || fields.has("on_abandon")
        || fields.has("when_full")) {
      routed.put(queues.size(), fields);
    }
    queues.add(queue);
    places.add(name.at());
  }

  private @Nullable Distribution law(Fields fields, String rateKey, String key) {
    Node node = fields.get(key);
    if (node == null) {
      return null;
    }
    fields.oneOf(rateKey, key);
    return new DistributionReader(values).read(node, key);
  }

  private static void check(Queue queue, Fields fields) {
    fields.refuse(
        fields.has("initial") ? "initial" : "floor",
        queue.initial() < 0,
        "leaves the initial length below the floor");
    fields.refuse(
        fields.has("initial") ? "initial" : "capacity",
        queue.initial() > queue.capacity(),
        queue.bounded()
            ? "leaves the initial length above the capacity"
            : "is above the limit of a billion");
    fields.refuse("on_abandon", !fields.has("abandon"), "needs `abandon`");
    fields.refuse("late", !fields.has("deadline"), "needs `deadline`");
    fields.refuse(
        "signal_effect",
        queue.signalsBySpeed() && queue.speed().greatest() > 1 + 1e-12,
        "reads `speed` as a probability, so the speed must stay at or below 1");
  }

  void route(int from, int to, double probability) {
    sources.add(from);
    targets.add(to);
    probabilities.add(probability);
  }

  /** The queues with their routing, checked against the signals that they send. */
  List<Queue> finish(List<Signal> signals, List<Group> groups) {
    routed.forEach(
        (index, fields) -> {
          Queue queue = queues.get(index);
          Routing next = names.routing(fields.get("next"), "next");
          for (int k = 0; k < next.size(); k++) {
            route(index, next.targets()[k], next.probabilities()[k]);
          }
          queues.set(
              index,
              queue.withRouting(
                  next,
                  names.routing(fields.get("on_abandon"), "on_abandon"),
                  names.routing(fields.get("late"), "late")));
          fields.refuse(
              "when_full",
              !fields.has("capacity")
                  && groups.stream()
                      .noneMatch(
                          group ->
                              group.bounded()
                                  && IntStream.of(group.members())
                                      .anyMatch(member -> member == index)),
              "needs a `capacity`, here or in a group");
        });
    double[] signalled = new double[queues.size()];
    for (Signal signal : signals) {
      if (signal.from() >= 0) {
        signalled[signal.from()] += signal.probability();
      }
    }
    Buckets bySource = Buckets.of(sources, queues.size());
    int[] allTargets = bySource.gather(targets);
    double[] allProbabilities = bySource.gather(probabilities);
    int[] lastSource = new int[queues.size()];
    for (int i = 0; i < queues.size(); i++) {
      Queue queue = queues.get(i);
      int from = bySource.start()[i];
      int to = bySource.start()[i + 1];
      Routing next =
          new Routing(
              Arrays.copyOfRange(allTargets, from, to),
              Arrays.copyOfRange(allProbabilities, from, to));
      for (int target : next.targets()) {
        if (lastSource[target] == i + 1) {
          values.problems.add(
              places.get(i),
              "the route from "
                  + Words.quote(queue.name())
                  + " to "
                  + Words.quote(queues.get(target).name())
                  + " is given twice");
        }
        lastSource[target] = i + 1;
      }
      if (next.total() + signalled[i] > 1 && queue.next().total() <= 1 + 1e-6) {
        values.checkSum(
            next.total() + signalled[i],
            false,
            places.get(i),
            "the probabilities of the routes and signals from " + Words.quote(queue.name()));
      }
      queues.set(i, queue.withRouting(next, queue.onAbandon(), queue.late()));
    }
    return List.copyOf(queues);
  }
}
