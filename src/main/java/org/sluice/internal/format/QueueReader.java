package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.DistributionReader.Duration;
import org.sluice.internal.format.ScheduleReader.Pace;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Balk;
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

  /** The keys that name other queues, or may rest on the capacity of a group. */
  static final List<String> NAME_OTHERS =
      List.of("next", "late", "on_abandon", "on_drop", "when_full");

  static final int MAX_QUEUES = 5_000_000;

  private final ScheduleReader schedules;
  private final Values values;
  private final Names names;
  private final List<Template<Queue>> queues = new ArrayList<>();
  final List<Location> places = new ArrayList<>();

  /** The queues that name others, which may be defined later. */
  private final Map<Integer, Fields> routed = new LinkedHashMap<>();

  QueueReader(ScheduleReader schedules, Names names) {
    this.schedules = schedules;
    this.values = schedules.values();
    this.names = names;
  }

  void read(Node.Entry entry) {
    Node.Scalar name = entry.key();
    if (name.blank() || !names.add(name.text(), Names.Kind.QUEUE)) {
      values.problems.add(
          name.at(),
          name.blank()
              ? "a queue needs a name"
              : "the queue " + name.shown() + " is defined twice");
      return;
    }
    Fields fields = new Fields(entry, "queue", KEYS, values);
    fields.refuse(
        "on_abandon",
        fields.oneOf("abandon", "patience").isEmpty(),
        "needs `abandon` or `patience`");
    fields.refuse("late", !fields.has("deadline"), "needs `deadline`");
    if (fields.hasAny(NAME_OTHERS)) {
      routed.put(queues.size(), fields);
      queues.add(Template.of(Queue.named(name.text()).build()));
    } else {
      queues.add(values.part(() -> queue(name.text(), fields)));
    }
    places.add(name.at());
  }

  private Template<Queue> queue(String name, Fields fields) {
    Template<Pace> arrivals = schedules.arrivals(fields, name);
    Template<Pace> service = schedules.service(fields);
    Template<Schedule> servers = schedules.servers(fields);
    boolean finishes = fields.word("shift_end", "interrupt", "finish").equals("finish");
    Template<Speed> speed = values.speed(fields.get("speed"), () -> capacity(fields));
    Queue.SignalEffect effect = fields.choice("signal_effect", Queue.SignalEffect.values());
    Template<Quantity> smoothing = fields.number("smoothing", Range.RATE, Queue.NO_SMOOTHING);
    Template<Quantity> floor = fields.number("floor", Range.WHOLE, Quantity.ZERO);
    Template<Quantity> fromZero = fields.number("initial", Range.RATE, Quantity.ZERO);
    Template<Quantity> anywhere =
        fields.has("floor") ? fields.number("initial", Range.ANY, Quantity.ZERO) : fromZero;
    Template<Quantity> capacity = capacity(fields);
    Queue.WhenFull whenFull = fields.choice("when_full", Queue.WhenFull.values());
    Template<Balk> balk = values.part(() -> balk(fields));
    Template<Routing> onDrop = names.routing(fields, "on_drop");
    Template<Routing> next = names.routing(fields, "next");
    Template<Quantity> abandon = fields.number("abandon", Range.RATE, Quantity.ZERO);
    Template<Duration> patience =
        fields.has("patience") ? DistributionReader.read(fields, "patience", values) : null;
    Template<Routing> onAbandon = names.routing(fields, "on_abandon");
    Template<Quantity> deadline = fields.number("deadline", Range.POSITIVE, Queue.NO_DEADLINE);
    Template<Routing> late = names.routing(fields, "late");
    Template<Target> target = target(fields.get("target"));
    return binding -> {
      Pace in = arrivals.at(binding);
      Pace out = service.at(binding);
      Quantity least = floor.at(binding);
      Duration patient = patience == null ? null : patience.at(binding);
      Queue queue =
          Queue.named(name)
              .arrivals(in.rate(), in.distribution())
              .service(out.rate(), out.distribution())
              .servers(servers.at(binding))
              .finishesShift(finishes)
              .speed(speed.at(binding), effect)
              .smoothing(smoothing.at(binding))
              .floor((int) least.value())
              .initial((least.value() < 0 ? anywhere : fromZero).at(binding).minus(least))
              .capacity(capacity.at(binding), whenFull)
              .balk(balk.at(binding), onDrop.at(binding))
              .next(next.at(binding))
              .abandon(
                  patient == null ? abandon.at(binding) : patient.rate(), onAbandon.at(binding))
              .patience(patient == null ? null : patient.unlessExponential())
              .deadline(deadline.at(binding), late.at(binding))
              .target(target == null ? null : target.at(binding))
              .build();
      check(queue, fields, binding);
      return queue;
    };
  }

  /** The capacity, counted from the floor. */
  private Template<Quantity> capacity(Fields fields) {
    if (!fields.has("capacity")) {
      return Template.of(Queue.NO_CAPACITY);
    }
    Template<Quantity> floor = fields.number("floor", Range.WHOLE, 0);
    Template<Quantity> written = fields.number("capacity", Range.COUNT, Queue.NO_CAPACITY);
    return binding -> {
      Quantity capacity = written.at(binding);
      Quantity fromFloor = capacity.minus(floor.at(binding));
      return Math.max(capacity.value(), fromFloor.value()) >= Queue.UNLIMITED
          ? Queue.NO_CAPACITY
          : fromFloor;
    };
  }

  private Template<Balk> balk(Fields fields) {
    Node node = fields.get("balk");
    if (node == null) {
      return Template.of(Balk.NEVER);
    }
    Template<Quantity> floor = fields.number("floor", Range.WHOLE, 0);
    Template<Quantity> capacity = capacity(fields);
    Function<Values.Bound, Balk> make =
        bound -> {
          int least = (int) bound.binding().number(floor);
          int room = (int) bound.binding().number(capacity);
          return new Balk(bound.value(), bound.formula(), node.at() + ": balk", least, room);
        };
    return values.expression(node, "balk", "n", Balk.NEVER, make);
  }

  private @Nullable Template<Target> target(@Nullable Node node) {
    if (node == null) {
      return null;
    }
    Node mapping = node instanceof Node.Mapping ? node : new Node.Scalar("", node.at());
    Fields fields = new Fields(mapping, "target", List.of("wait", "stay"), values);
    String kind = fields.oneOf("wait", "stay");
    fields.check(kind.isEmpty(), "needs `wait` or `stay`, as in {wait: 20s} or {stay: 4h}");
    Template<Quantity> time = fields.number(kind, Range.RATE, 0);
    return binding -> new Target(kind.equals("stay"), time.at(binding));
  }

  private void check(Queue queue, Fields fields, Binding binding) {
    for (int target : queue.onDrop().targets()) {
      binding.refuse(
          fields,
          "on_drop",
          names.name(target).equals(queue.name()),
          "names the queue itself, which turns a customer away only once; to try again later, go"
              + " through a queue with `servers: infinite`");
    }
    boolean placed = fields.has("initial");
    binding.refuse(
        fields,
        placed ? "initial" : "floor",
        queue.initial() < 0,
        "leaves the initial length below the floor");
    String above =
        queue.bounded()
            ? "leaves the initial length above the capacity"
            : "is above the limit of a billion";
    binding.refuse(
        fields, placed ? "initial" : "capacity", queue.initial() > queue.capacity(), above);
    boolean balks = queue.blocks() && queue.balk().ever();
    binding.refuse(
        fields, "balk", balks, "conflicts with `when_full: block`, whose customers wait for room");
    binding.refuse(
        fields,
        "signal_effect",
        queue.signalsBySpeed() && !Range.PROBABILITY.allows(queue.speed().greatest()),
        "reads `speed` as a probability, so the speed must stay at or below 1");
  }

  /** Gives a fork or a group's entrance a place among the queues, unless its name is taken. */
  void reserve(Node.Scalar name, Names.Kind kind) {
    if (names.add(name.text(), kind)) {
      queues.add(Template.of(Queue.named(name.text()).entrance().build()));
      places.add(name.at());
    } else {
      values.problems.add(
          name.at(),
          "'%s' is also the name of a queue or a fork; %s is reported beside the queues, so give it"
              + " another",
          name.text(),
          kind == Names.Kind.FORK ? "a fork" : "a group with a `limit`");
    }
  }

  void defineFork(String name, Template<Queue> fork) {
    queues.set(names.indexOf(name), fork);
  }

  /** The queues, with the routes of a table added to their own. */
  List<Template<Queue>> finish(RouteTable table, IntPredicate inBoundedGroup) {
    routed.forEach(
        (index, fields) -> {
          queues.set(index, values.part(() -> queue(names.name(index), fields)));
          boolean fills = fields.has("capacity") || inBoundedGroup.test(index);
          fields.refuse("when_full", !fills, "needs a `capacity`, here or in a group");
          boolean drops =
              fills && fields.choice("when_full", Queue.WhenFull.values()) != Queue.WhenFull.SKIP;
          fields.refuse(
              "on_drop",
              !fields.has("balk") && !drops,
              "needs `balk` or a `capacity` that drops, or nobody ever takes it");
        });
    table.addTo(queues, places, names);
    return queues;
  }
}
