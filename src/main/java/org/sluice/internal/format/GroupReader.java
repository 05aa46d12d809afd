package org.sluice.internal.format;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.format.text.Node;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Quantity;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Speed;
import org.sluice.internal.util.Ints;

/**
 * Reads groups. Those with a `limit` have a line at their entrance, which counts among the queues.
 *
 * @param bounded gathers the members of the groups that have a capacity
 */
record GroupReader(ScheduleReader schedules, Names names, Values values, BitSet bounded) {
  static final List<String> KEYS =
      List.of("queues", "servers", "order", "weights", "shift_end", "speed", "capacity", "limit");

  Template<Group> read(Node.Entry entry) {
    String name = entry.key().text();
    Fields fields = new Fields(entry, "group", KEYS, values);
    boolean couples = fields.hasAny(List.of("servers", "speed", "capacity"));
    fields.check(
        !couples && !fields.hasAny(List.of("limit", "order", "weights")),
        "does nothing; give it `servers`, `speed`, `capacity` or `limit`");
    // A list within the list holds members of equal rank.
    Node listed = fields.require("queues");
    List<Node> flat = new ArrayList<>();
    Ints ranks = new Ints();
    if (listed instanceof Node.Sequence levels) {
      for (int rank = 0; rank < levels.items().size(); rank++) {
        Node level = levels.items().get(rank);
        for (Node member : level instanceof Node.Sequence peers ? peers.items() : List.of(level)) {
          flat.add(member);
          ranks.add(rank);
        }
      }
      listed = new Node.Sequence(flat, levels.at());
    }
    int[] members = names.list(listed, "queues", couples ? Names.Kind.QUEUE : Names.Kind.FORK);
    if (fields.has("capacity")) {
      IntStream.of(members).forEach(bounded::set);
    }
    fields.refuse(
        "capacity",
        fields.has("limit"),
        "conflicts with `limit`: one turns arrivals away, and the other keeps them waiting");
    Supplier<Template<Quantity>> room =
        () -> fields.number("capacity", Range.COUNT, Queue.NO_CAPACITY);
    Template<Quantity> capacity = room.get();
    Template<Group.Servers> servers = servers(fields, members, ranks.toArray());
    Template<Speed> speed = values.speed(fields.get("speed"), room);
    Template<Quantity> limit = fields.number("limit", Range.COUNT, Queue.NO_CAPACITY);
    return binding ->
        new Group(
            name,
            members,
            fields.has("servers") ? servers.at(binding) : null,
            speed.at(binding),
            capacity.at(binding),
            fields.has("limit") ? new Group.Limit(limit.at(binding), names.indexOf(name)) : null);
  }

  private Template<Group.Servers> servers(Fields fields, int[] members, int[] levels) {
    Template<Schedule> count = schedules.servers(fields);
    Group.Order order = fields.choice("order", Group.Order.values());
    boolean finishes = fields.word("shift_end", "interrupt", "finish").equals("finish");
    boolean shared = order == Group.Order.SHARED;
    boolean ranked = !shared && order != Group.Order.FCFS;
    fields.refuse("order", !fields.has("servers"), "needs the group's `servers`");
    fields.refuse(
        "weights",
        !fields.has("servers") || !shared,
        "needs `servers` that are shared, and no other `order`");
    fields.refuse(
        "shift_end",
        shared || order == Group.Order.PREEMPTIVE,
        "needs `order: fcfs` or `order: priority`");
    fields.refuse(
        "queues",
        !ranked && IntStream.of(levels).distinct().count() < levels.length,
        "has a list within it, which needs `order: priority` or `order: preemptive`");
    int[] ranks = ranked && levels.length == members.length ? levels : new int[members.length];
    Template<Routing> weights =
        names.weights(fields.get("weights"), "weights", Range.POSITIVE, Names.Kind.QUEUE);
    return binding -> {
      Routing given = weights.at(binding);
      boolean strangers =
          IntStream.of(members).filter(member -> given.to(member) > 0).count() < given.size();
      binding.refuse(fields, "weights", strangers, "names a queue that is not in the group");
      double[] each =
          IntStream.of(members).mapToDouble(given::to).map(w -> w > 0 ? w : 1).toArray();
      boolean equal = DoubleStream.of(each).distinct().count() <= 1;
      return new Group.Servers(
          count.at(binding), order, ranks, equal ? new double[0] : each, finishes);
    };
  }
}
