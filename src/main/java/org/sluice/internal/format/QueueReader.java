package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import org.sluice.internal.format.table.Csv;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Balk;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Speed;
import org.sluice.internal.model.Target;

/** Reads the queues. One that names others waits until every name is known. */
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
          "interarrival_time",
          "balk",
          "on_drop",
          "patience",
          "shift_end",
          "target");

  /** The keys whose values are routings. */
  static final List<String> ROUTINGS = List.of("next", "late", "on_abandon", "on_drop");

  private static final long NAME_OTHERS =
      Fields.mask(KEYS, "when_full") | Fields.mask(KEYS, ROUTINGS.toArray(String[]::new));

  /**
   * Some keys that belong together, and how to read them. A queue that has none of them skips it.
   */
  private record Section(long mask, BiFunction<QueueReader, Fields, Keys> reader) {}

  private static final List<Section> SECTIONS =
      List.of(
          new Section(
              Fields.mask(KEYS, "arrivals", "interarrival_time"),
              (reader, fields) ->
                  reader.rateOrDistribution(
                      fields, "arrivals", "interarrival_time", Queue.Builder::arrivals)),
          new Section(
              Fields.mask(KEYS, "service", "service_time"),
              (reader, fields) ->
                  reader.rateOrDistribution(
                      fields, "service", "service_time", Queue.Builder::service)),
          new Section(
              Fields.mask(KEYS, "servers", "speed", "signal_effect", "smoothing", "shift_end"),
              QueueReader::servers),
          new Section(Fields.mask(KEYS, "target"), QueueReader::target),
          new Section(
              Fields.mask(KEYS, "initial", "floor", "capacity", "when_full"), QueueReader::room),
          new Section(Fields.mask(KEYS, "balk", "on_drop"), QueueReader::balking),
          new Section(
              Fields.mask(KEYS, "next", "abandon", "on_abandon", "deadline", "late"),
              QueueReader::departures),
          new Section(Fields.mask(KEYS, "patience"), QueueReader::patience));

  static final int MAX_QUEUES = 5_000_000;

  /** Sets some of a queue's keys. */
  private interface Keys {
    void set(Queue.Builder queue, Binding binding);
  }

  private interface Timing {
    void set(Queue.Builder queue, Schedule rate, @Nullable Distribution distribution);
  }

  private final ScheduleReader schedules;
  private final Values values;
  private final Names names;
  private final List<Template<Queue>> queues = new ArrayList<>();
  private final List<Location> places = new ArrayList<>();

  /** The name of the queue that is being read. */
  private String inHand = "";

  /** The queues that name others, which may be defined later. */
  private final Map<Integer, Fields> routed = new LinkedHashMap<>();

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
    fields.refuse(
        "on_abandon",
        fields.oneOf("abandon", "patience").isEmpty(),
        "needs `abandon` or `patience`");
    fields.refuse("late", !fields.has("deadline"), "needs `deadline`");
    if (fields.hasAny(NAME_OTHERS)) {
      routed.put(queues.size(), fields);
      queues.add(Template.of(Queue.named(name.text()).build()));
    } else {
      queues.add(template(name.text(), fields));
    }
    places.add(name.at());
  }

  private Template<Queue> template(String name, Fields fields) {
    inHand = name;
    return values.part(
        () -> {
          List<Keys> all = new ArrayList<>();
          for (Section section : SECTIONS) {
            if (fields.hasAny(section.mask)) {
              all.add(section.reader.apply(this, fields));
            }
          }
          return binding -> {
            Queue.Builder builder = Queue.named(name);
            for (Keys keys : all) {
              keys.set(builder, binding);
            }
            Queue queue = builder.build();
            return checked(queue, fields, binding);
          };
        });
  }

  private Keys rateOrDistribution(
      Fields fields, String rateKey, String distributionKey, Timing target) {
    Template<ScheduleReader.Pace> pace =
        schedules.rateOrDistribution(
            fields, rateKey, distributionKey, rateKey.equals("arrivals") ? inHand : "");
    return (queue, binding) -> {
      ScheduleReader.Pace bound = pace.at(binding);
      target.set(queue, bound.rate(), bound.distribution());
    };
  }

  private Keys servers(Fields fields) {
    Template<Schedule> servers = schedules.servers(fields.get("servers"));
    Template<Speed> speed = values.speed(fields.get("speed"), () -> capacity(fields));
    Queue.SignalEffect effect =
        values.choice(fields.get("signal_effect"), "signal_effect", Queue.SignalEffect.values());
    Template<Quantity> smoothing =
        values.number(fields.get("smoothing"), "smoothing", Range.RATE, Queue.NO_SMOOTHING);
    boolean finishes =
        values.word(fields.get("shift_end"), "shift_end", "interrupt", "finish").equals("finish");
    return (queue, binding) ->
        queue
            .servers(servers.at(binding))
            .finishesShift(finishes)
            .speed(speed.at(binding), effect)
            .smoothing(smoothing.at(binding));
  }

  private Template<Quantity> floor(Fields fields) {
    return values.number(fields.get("floor"), "floor", Range.WHOLE, Quantity.ZERO);
  }

  /** The capacity, counted from the floor. */
  private Template<Quantity> capacity(Fields fields) {
    if (!fields.has("capacity")) {
      return Template.of(Queue.NO_CAPACITY);
    }
    Template<Quantity> floor = floor(fields);
    Template<Quantity> written =
        values.number(fields.get("capacity"), "capacity", Range.COUNT, Queue.NO_CAPACITY);
    return binding -> {
      Quantity capacity = written.at(binding);
      Quantity fromFloor = capacity.minus(floor.at(binding));
      return Math.max(capacity.value(), fromFloor.value()) >= Queue.UNLIMITED
          ? Queue.NO_CAPACITY
          : fromFloor;
    };
  }

  private Keys room(Fields fields) {
    Template<Quantity> floor = floor(fields);
    Template<Quantity> fromZero =
        values.number(fields.get("initial"), "initial", Range.RATE, Quantity.ZERO);
    Template<Quantity> anywhere =
        fields.has("floor")
            ? values.number(fields.get("initial"), "initial", Range.ANY, Quantity.ZERO)
            : fromZero;
    Template<Quantity> capacity = capacity(fields);
    Queue.WhenFull whenFull =
        values.choice(fields.get("when_full"), "when_full", Queue.WhenFull.values());
    return (queue, binding) -> {
      Quantity least = floor.at(binding);
      Quantity initial = (least.value() < 0 ? anywhere : fromZero).at(binding);
      queue
          .floor((int) least.value())
          .initial(initial.minus(least))
          .capacity(capacity.at(binding), whenFull);
    };
  }

  private Keys balking(Fields fields) {
    Node node = fields.get("balk");
    Template<Balk> balk =
        node == null ? Template.of(Balk.NEVER) : values.part(() -> balk(node, fields));
    Template<Routing> onDrop = names.routing(fields.get("on_drop"), "on_drop");
    return (queue, binding) -> queue.balk(balk.at(binding), onDrop.at(binding));
  }

  private Template<Balk> balk(Node node, Fields fields) {
    Template<Optional<Values.Bound>> expression = values.expression(node, "balk", "n");
    Template<Quantity> floor = floor(fields);
    Template<Quantity> capacity = capacity(fields);
    return binding -> {
      try {
        return expression
            .at(binding)
            .map(
                bound ->
                    new Balk(
                        bound.value(),
                        bound.formula(),
                        node.at() + ": balk",
                        (int) floor.at(binding).value(),
                        (int) capacity.at(binding).value()))
            .orElse(Balk.NEVER);
      } catch (InputException located) {
        binding.problems.add(node.at(), located);
        return Balk.NEVER;
      }
    };
  }

  private Keys departures(Fields fields) {
    Template<Routing> next = names.routing(fields.get("next"), "next");
    Template<Quantity> abandon =
        values.number(fields.get("abandon"), "abandon", Range.RATE, Quantity.ZERO);
    Template<Routing> onAbandon = names.routing(fields.get("on_abandon"), "on_abandon");
    Template<Quantity> deadline =
        values.number(fields.get("deadline"), "deadline", Range.POSITIVE, Queue.NO_DEADLINE);
    Template<Routing> late = names.routing(fields.get("late"), "late");
    return (queue, binding) ->
        queue
            .next(next.at(binding))
            .abandon(abandon.at(binding), onAbandon.at(binding))
            .deadline(deadline.at(binding), late.at(binding));
  }

  private Keys patience(Fields fields) {
    Template<DistributionReader.Duration> time =
        new DistributionReader(values)
            .read(Objects.requireNonNull(fields.get("patience")), "patience");
    Template<Routing> onAbandon = names.routing(fields.get("on_abandon"), "on_abandon");
    return (queue, binding) -> {
      DistributionReader.Duration duration = time.at(binding);
      queue
          .abandon(duration.perTime(), onAbandon.at(binding))
          .patience(duration.unlessExponential());
    };
  }

  private Keys target(Fields fields) {
    Node node = Objects.requireNonNull(fields.get("target"));
    Fields kinds =
        new Fields(
            node instanceof Node.Mapping ? node : new Node.Scalar("", node.at()),
            "target",
            List.of("wait", "stay"),
            values.problems);
    String kind = kinds.oneOf("wait", "stay");
    if (kind.isEmpty()) {
      values.problems.add(
          node.at(), "target needs `wait` or `stay`, as in {wait: 20s} or {stay: 4h}");
      return (queue, binding) -> {};
    }
    Template<Quantity> time = values.number(kinds.get(kind), kind, Range.RATE, 0);
    return (queue, binding) -> queue.target(new Target(kind.equals("stay"), time.at(binding)));
  }

  private Queue checked(Queue queue, Fields fields, Binding binding) {
    binding.refuse(
        fields,
        "on_drop",
        queue.onDrop().size() > 0
            && IntStream.of(queue.onDrop().targets())
                .anyMatch(target -> names.name(target).equals(queue.name())),
        "names the queue itself, which turns a customer away only once; to try again later, go"
            + " through a queue with `servers: infinite`");
    boolean placed = fields.has("initial");
    binding.refuse(
        fields,
        placed ? "initial" : "floor",
        queue.initial() < 0,
        "leaves the initial length below the floor");
    binding.refuse(
        fields,
        placed ? "initial" : "capacity",
        queue.initial() > queue.capacity(),
        queue.bounded()
            ? "leaves the initial length above the capacity"
            : "is above the limit of a billion");
    binding.refuse(
        fields,
        "balk",
        queue.blocks() && queue.balk().ever(),
        "conflicts with `when_full: block`, whose customers wait for room");
    binding.refuse(
        fields,
        "signal_effect",
        queue.signalsBySpeed() && !Range.PROBABILITY.allows(queue.speed().greatest()),
        "reads `speed` as a probability, so the speed must stay at or below 1");
    return queue;
  }

  /**
   * Gives a fork, or a group's entrance, a place among the queues, and returns it; -1 if the name
   * is taken.
   */
  int reserve(Node.Scalar name, boolean fork) {
    if (!names.add(name.text())) {
      values.problems.add(
          name.at(),
          name.shown()
              + " is also the name of a queue or a fork; "
              + (fork ? "a fork" : "a group with a `limit`")
              + " is reported beside the queues, so give it another");
      return -1;
    }
    names.markLast(fork);
    queues.add(Template.of(Queue.named(name.text()).entrance().build()));
    places.add(name.at());
    return queues.size() - 1;
  }

  void define(int reserved, Template<Queue> queue) {
    queues.set(reserved, queue);
  }

  /** The queues, with the routes of a table added to their own. */
  List<Template<Queue>> finish(RouteTable table, IntPredicate inBoundedGroup) {
    routed.forEach(
        (index, fields) -> {
          queues.set(index, template(names.name(index), fields));
          boolean fills = fields.has("capacity") || inBoundedGroup.test(index);
          fields.refuse("when_full", !fills, "needs a `capacity`, here or in a group");
          boolean skips =
              fields.get("when_full") instanceof Node.Scalar word
                  && Csv.key(word.text()).equals("skip");
          fields.refuse(
              "on_drop",
              !fields.has("balk") && (!fills || skips),
              "needs `balk` or a `capacity` that drops, or nobody ever takes it");
        });
    table.addTo(queues, places, names);
    return queues;
  }

  List<Location> places() {
    return places;
  }
}
