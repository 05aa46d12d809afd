package org.sluice.internal.methods.moments;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.equations.RuleFactors;
import org.sluice.internal.model.Balk;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Rule;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Speed;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/**
 * How many of each queue's customers have a server, and how fast they are served, within its
 * groups.
 */
final class Servers {
  private static final double FEW = 1e-9;

  private final Counts counts;
  private final Covariances covariances;
  private final Model model;
  private final Stations stations;
  private final AdmissionLines lines;
  private final Function<Rule, Variate> rules;
  private final Map<String, Count> totals = new HashMap<>();
  private final Map<Integer, Variate> busy = new HashMap<>();
  private final Map<Integer, Variate> serving = new HashMap<>();

  /**
   * For a queue under pre-emption, the probability that its rank and those above take every server.
   */
  private final Map<Integer, Variate> taken = new HashMap<>();

  private record AtLeast(int length) implements LengthFunction {
    @Override
    public double at(int n, Count count) {
      return length < 0 ? Math.max(0, Math.min(1, n + 1 - count.servers())) : n >= length ? 1 : 0;
    }

    @Override
    public void bends(Count count, Ints lengths) {
      lengths.add(length);
    }
  }

  private record Paced(Speed speed) implements LengthFunction {
    @Override
    public double at(int length, Count count) {
      return speed.at(Math.max(1, length));
    }

    @Override
    public void bends(Count count, Ints lengths) {
      lengths.add(speed.flatFrom());
    }
  }

  /** {@code min(n, c(n))}, for servers that read only the queue's own length. */
  private record OwnStaff(RuleFactors.OfLength servers) implements LengthFunction {
    @Override
    public double at(int length, Count count) {
      return Math.min(length, servers.at(length, count.time(), count.within()));
    }

    @Override
    public void bends(Count count, Ints lengths) {
      IntStream.of(servers.bends(count.within())).forEach(lengths::add);
    }

    @Override
    public List<Schedule> schedules() {
      return servers.schedules();
    }
  }

  Servers(Counts counts, AdmissionLines lines, Function<Rule, Variate> rules) {
    this.counts = counts;
    this.lines = lines;
    this.rules = rules;
    covariances = counts.covariances;
    model = counts.model;
    stations = counts.stations;
    for (Group group : model.groups()) {
      if (group.pooled() && lines.pooled.containsKey(group.members()[0])) {
        lines.pool(group, total(group, group.members().length));
      }
    }
  }

  /** The count of the first members of a group. */
  private Count total(Group group, int members) {
    String key = members + " of " + group.name();
    Count known = totals.get(key);
    if (known != null) {
      return known;
    }
    Variate value = counts.total(Arrays.copyOf(group.members(), members));
    Shape.Pace pace =
        group.speed().constant() ? Shape.Pace.EVEN : new Shape.Pace(group.speed(), Balk.NEVER);
    Queue last = model.queue(group.members()[members - 1]);
    double impatience =
        last.abandon()
            / Math.max(1e-3 * last.abandon() + Doubles.TINY, last.service().nominal().at(0));
    Count.Design design =
        (servers, time, within) ->
            new Shape(
                Math.max(1, servers),
                group.pooled() ? impatience : 0,
                group.capacity(),
                pace,
                1,
                1);
    Schedule servers =
        group.staffed()
            ? group.count()
            : new Constant(
                IntStream.of(group.members())
                    .mapToDouble(i -> model.queue(i).servers().nominal().at(0))
                    .reduce(0, (a, b) -> Math.min(Queue.UNLIMITED, a + b)));
    Count total = staffed(value, servers, design, List.of(servers));
    totals.put(key, total);
    return total;
  }

  /**
   * Where the servers c vary at random, the count is {@code n - (c - E[c])}, whose bend stands
   * still.
   */
  private Count staffed(
      Variate value, Schedule servers, Count.Design design, List<Schedule> shaping) {
    Variate count = count(servers);
    return counts.add(
        covariances.combination().add(1, value).addDeviation(-1, Circuit.ONE, count).build(),
        count.mean(),
        design,
        shaping);
  }

  Variate count(Schedule servers) {
    return servers instanceof Rule rule
        ? rules.apply(rule)
        : Variate.certain(counts.value(servers));
  }

  /** {@code min(n, c)} of a count that {@link #staffed} made. */
  private Variate capped(Count count, Schedule servers) {
    return covariances
        .combination()
        .add(1, count.expect(LengthFunction.Busy.SERVERS))
        .addDeviation(1, Circuit.ONE, count(servers))
        .build();
  }

  /** The servers that a queue's customers hold, blocked or not. Of shared ones, its part. */
  Variate busy(int index) {
    Variate known = busy.get(index);
    if (known == null) {
      Group staff = stations.staffOf(index);
      known =
          model.queue(index).entrance()
              ? Variate.certain(Circuit.ZERO)
              : staff == null
                  ? own(index)
                  : staff.shared() ? shared(index, staff) : pooled(index, staff);
      busy.put(index, known);
    }
    return known;
  }

  private Variate own(int index) {
    Queue queue = model.queue(index);
    if (!(queue.servers() instanceof Rule rule)) {
      return queue.servers().is(Queue.UNLIMITED)
          ? counts.length(index)
          : counts.expect(index, LengthFunction.Busy.SERVERS);
    }
    if (RuleFactors.queueOf(rule) == index) {
      return counts.expect(index, new OwnStaff(new RuleFactors.OfLength(rule, queue)));
    }
    return capped(
        staffed(
            counts.length(index),
            rule,
            counts.design(index, queue.capacity(), 1),
            counts.shaping(index, rule)),
        rule);
  }

  private Variate pooled(int index, Group group) {
    Integer waiting = lines.pooled.get(index);
    if (waiting != null) {
      return covariances
          .combination()
          .add(1, counts.length(index))
          .add(-1, counts.length(waiting))
          .build();
    }
    Group.Servers staff = requireNonNull(group.servers());
    int from = staff.firstOfRank(group.placeOf(index));
    int to = staff.endOfRank(from);
    Combination rank = covariances.combination().add(1, capped(total(group, to), staff.count()));
    if (from > 0) {
      rank.add(-1, capped(total(group, from), staff.count()));
    }
    taken.put(index, total(group, to).expect(new AtLeast(-1)));
    Variate all = counts.total(Arrays.copyOfRange(group.members(), from, to));
    return to - from == 1
        ? rank.build()
        : counts
            .smooth(
                in -> new double[] {in[0] * in[1] / (Math.abs(in[2]) + FEW)},
                1,
                List.of(rank.build(), counts.length(index), all))
            .get(0);
  }

  /**
   * Under equal sharing a member gets {@code n h(N) / N}, where {@code h = min(N, c)}. With f its
   * mean fraction, {@code e = n - f N} is taken to be N times a linear function of N. In a product
   * form e is uncorrelated with N, and the result is exact.
   */
  private Variate shared(int index, Group group) {
    int[] members = group.members();
    Count total = total(group, members.length);
    Variate all = capped(total, group.count());
    if (group.weighted()) {
      List<Variate> arguments =
          new ArrayList<>(IntStream.of(members).mapToObj(counts::length).toList());
      arguments.add(all);
      int place = group.placeOf(index);
      return counts
          .smooth(
              in -> {
                double[] present =
                    Arrays.stream(in, 0, members.length).map(n -> Math.abs(n) + FEW).toArray();
                return new double[] {
                  in[place]
                      * group.shares(present, in[members.length] + FEW * members.length)[place]
                };
              },
              1,
              arguments)
          .get(0);
    }
    Variate own = counts.length(index);
    Variate sum = counts.total(members);
    Circuit.Block block =
        counts.circuit.block(
            Servers::split,
            own.mean(),
            sum.mean(),
            all.mean(),
            total.regress(LengthFunction.Busy.SERVERS).slope(),
            covariances.of(sum, sum),
            covariances.of(own, sum));
    int fraction = block.output();
    int each = block.output();
    Variate apart = covariances.combination().add(1, own).add(-1, fraction, sum).build();
    return covariances
        .combination()
        .add(1, fraction, all)
        .addDeviation(1, each, apart)
        .add(1, Variate.certain(block.output()))
        .build();
  }

  private static void split(double[] in, double[] out) {
    double mean = Math.abs(in[1]) + FEW;
    out[0] = in[0] / mean;
    out[1] = (in[2] + FEW * in[3]) / mean;
    out[2] =
        (in[5] - out[0] * in[4]) * (in[3] - out[1]) / (mean + Math.max(0, in[4]) / mean + 1e-3);
  }

  /** The customers whose service is under way. */
  Variate inService(int index) {
    Group staff = stations.staffOf(index);
    Variate holding = staff != null && staff.shared() ? counts.length(index) : busy(index);
    return covariances.combination().add(1, holding).add(-1, lines.blocked(index)).build();
  }

  /** The factor on a queue's rate of service. */
  Variate serving(int index) {
    Variate known = serving.get(index);
    if (known != null) {
      return known;
    }
    Queue queue = model.queue(index);
    List<Variate> factors = new ArrayList<>();
    Variate blocked = lines.blocked(index);
    if (stations.staffOf(index) == null
        && !queue.servers().reads()
        && blocked.mean() == Circuit.ZERO
        && !queue.speed().equals(Speed.STEADY)) {
      factors.add(counts.expect(index, new LengthFunction.Busy(queue.speed())));
    } else {
      factors.add(covariances.combination().add(1, busy(index)).add(-1, blocked).build());
      if (!queue.speed().equals(Speed.STEADY)) {
        factors.add(counts.expect(index, new Paced(queue.speed())));
      }
    }
    for (Group group : stations.groupsAmong(new int[] {index})) {
      if (!group.speed().equals(Speed.STEADY)) {
        factors.add(total(group, group.members().length).expect(new Paced(group.speed())));
      }
    }
    serving.put(index, covariances.product(factors));
    return serving(index);
  }

  Variate waiting(int index) {
    Group staff = stations.staffOf(index);
    return staff != null && staff.shared()
        ? Variate.certain(Circuit.ZERO)
        : covariances
            .combination()
            .add(1, counts.length(index))
            .add(model.queue(index).service().is(0) ? 0 : -1, busy(index))
            .build();
  }

  /** Whether these capacities, named as a {@link Gate} does, all have room. */
  Variate room(int index, List<Integer> capacities) {
    AdmissionLine line = lines.forRoom.get(index);
    List<Variate> rooms = new ArrayList<>();
    for (int g : capacities) {
      Group group = g == Gate.OWN ? null : model.groups().get(g);
      Variate full =
          line != null
              ? line.full
              : group == null
                  ? counts.expect(index, new AtLeast(model.queue(index).capacity()))
                  : total(group, group.members().length).expect(new AtLeast(group.capacity()));
      rooms.add(complement(full));
    }
    return covariances.product(rooms);
  }

  Variate complement(Variate probability) {
    return covariances.combination().add(1, Variate.ONE).add(-1, probability).build();
  }

  /** Whether an arrival at a queue has to wait. */
  Variate waits(int index) {
    AdmissionLine line = lines.waitedIn.get(index);
    busy(index);
    return line != null
        ? line.full
        : taken.containsKey(index) ? taken.get(index) : counts.expect(index, new AtLeast(-1));
  }
}
