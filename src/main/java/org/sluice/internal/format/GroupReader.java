package org.sluice.internal.format;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Speed;

/**
 * Reads groups. Those with a `limit` have a line at their entrance, which counts among the queues.
 */
final class GroupReader {
  static final List<String> KEYS =
      List.of("queues", "servers", "order", "weights", "shift_end", "speed", "capacity", "limit");

  private final ScheduleReader schedules;
  private final Names names;
  private final Values values;
  private final Map<String, Integer> entrances = new HashMap<>();

  /** The members of the groups that have a capacity. */
  final BitSet bounded = new BitSet();

  GroupReader(ScheduleReader schedules, Names names) {
    this.schedules = schedules;
    this.names = names;
    values = schedules.values();
  }

  void reserveEntrance(Node.Entry entry, QueueReader queues) {
    if (new Fields(entry.value(), "", KEYS, new Problems()).has("limit")) {
      entrances.put(entry.key().text(), queues.reserve(entry.key(), /* fork= */ false));
    }
  }

  Template<Group> read(Node.Entry entry) {
    String what = "group " + entry.key().shown();
    Fields fields = new Fields(entry.value(), what, KEYS, values.problems);
    boolean couples = fields.has("servers") || fields.has("speed") || fields.has("capacity");
    if (!couples && !fields.has("limit") && !fields.has("order") && !fields.has("weights")) {
      values.problems.add(
          fields.at(), what + " does nothing; give it `servers`, `speed`, `capacity` or `limit`");
    }
    Supplier<Template<Quantity>> capacityReader =
        () -> values.number(fields.get("capacity"), "capacity", Range.COUNT, Queue.NO_CAPACITY);
    Template<Quantity> capacity = capacityReader.get();
    Node listed = fields.require("queues", what);
    List<List<Node>> levels =
        Fields.items(listed, "queues", new Problems()).stream()
            .map(item -> item instanceof Node.Sequence equals ? equals.items() : List.of(item))
            .toList();
    int[] ranks =
        IntStream.range(0, levels.size())
            .flatMap(rank -> levels.get(rank).stream().mapToInt(item -> rank))
            .toArray();
    int[] members =
        names.list(
            listed instanceof Node.Sequence
                ? new Node.Sequence(levels.stream().flatMap(List::stream).toList(), listed.at())
                : listed,
            "queues",
            couples ? Names.Kind.QUEUE : Names.Kind.FORK);
    if (fields.has("capacity")) {
      IntStream.of(members).forEach(bounded::set);
    }
    fields.refuse(
        "capacity",
        fields.has("limit"),
        "conflicts with `limit`: one turns arrivals away, and the other keeps them waiting");
    Template<Group.Servers> servers = servers(fields, members, ranks);
    Template<Speed> speed = values.speed(fields.get("speed"), capacityReader);
    Template<Quantity> most =
        values.number(fields.get("limit"), "limit", Range.COUNT, Queue.NO_CAPACITY);
    int entrance = entrances.getOrDefault(entry.key().text(), -1);
    return binding ->
        new Group(
            entry.key().text(),
            members,
            fields.has("servers") ? servers.at(binding) : null,
            speed.at(binding),
            capacity.at(binding),
            entrance < 0 ? null : new Group.Limit(most.at(binding), entrance));
  }

  private Template<Group.Servers> servers(Fields fields, int[] members, int[] levels) {
    Template<Schedule> count = schedules.servers(fields.get("servers"));
    Group.Order order = values.choice(fields.get("order"), "order", Group.Order.values());
    boolean finishes =
        values.word(fields.get("shift_end"), "shift_end", "interrupt", "finish").equals("finish");
    fields.refuse("order", !fields.has("servers"), "needs the group's `servers`");
    fields.refuse(
        "weights",
        !fields.has("servers") || order != Group.Order.SHARED,
        "needs `servers` that are shared, and no other `order`");
    fields.refuse(
        "shift_end",
        order == Group.Order.SHARED || order == Group.Order.PREEMPTIVE,
        "needs `order: fcfs` or `order: priority`");
    boolean ranked = order == Group.Order.PRIORITY || order == Group.Order.PREEMPTIVE;
    fields.refuse(
        "queues",
        !ranked && IntStream.of(levels).distinct().count() < levels.length,
        "has a list within it, which needs `order: priority` or `order: preemptive`");
    int[] ranks = ranked && levels.length == members.length ? levels : new int[members.length];
    Template<Routing> weights =
        names.weights(fields.get("weights"), "weights", Range.POSITIVE, Names.Kind.QUEUE);
    return binding -> {
      Routing given = weights.at(binding);
      binding.refuse(
          fields,
          "weights",
          IntStream.of(given.targets())
              .anyMatch(queue -> IntStream.of(members).noneMatch(member -> member == queue)),
          "names a queue that is not in the group");
      double[] each =
          IntStream.of(members)
              .mapToDouble(member -> given.to(member) > 0 ? given.to(member) : 1)
              .toArray();
      return new Group.Servers(
          count.at(binding),
          order,
          ranks,
          DoubleStream.of(each).distinct().count() > 1 ? each : new double[0],
          finishes);
    };
  }
}
