package org.sluice.internal.methods.moments;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sluice.internal.closure.DistributionFamilies;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.equations.Reading;
import org.sluice.internal.model.Constant;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Gauges;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Speed;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.Work;

/** The lengths as random quantities, the totals of them that are needed, and the time. */
final class Counts {
  final Circuit circuit = new Circuit();
  final Covariances covariances;
  final Model model;
  final Stations stations;

  /** Every count, and every node's mean. The first of each are the queues'. */
  final List<Count> all = new ArrayList<>();

  final Ints means = new Ints();

  /** The value that holds each schedule. */
  final Map<Schedule, Integer> schedules = new LinkedHashMap<>();

  /**
   * For a queue that is alone in some places: the total of those in it and those who wait for it.
   */
  private final Map<Integer, Alias> aliases = new HashMap<>();

  private final DistributionFamilies families;
  double time;
  double within;

  private record Alias(Count total, int places) {}

  /** A function of those in a total who have a place. */
  private record OfHolders(LengthFunction function, int places) implements LengthFunction {
    @Override
    public double at(int length, Count count) {
      return function.at(Math.min(length, places), count);
    }

    @Override
    public void bends(Count count, Ints lengths) {
      function.bends(count, lengths);
      lengths.add(places);
    }

    @Override
    public List<Schedule> schedules() {
      return function.schedules();
    }
  }

  /** Where the means are not {@code integrated}, their values are the caller's to set. */
  Counts(Compiled compiled, boolean integrated, boolean independent) {
    model = compiled.model();
    stations = compiled.stations();
    covariances = new Covariances(circuit, independent);
    families = new DistributionFamilies(model, Reading.RANDOM);
    for (int i = 0; i < model.size(); i++) {
      covariances.node(i);
      means.add(integrated ? circuit.state() : circuit.input());
    }
    double[] sharpness = Doubles.filled(model.size(), 1);
    for (Dispatcher dispatcher : model.dispatchers()) {
      if (dispatcher.rule() instanceof Dispatcher.Shortest rule) {
        IntStream.of(rule.queues()).forEach(i -> sharpness[i] = rule.queues().length);
      }
    }
    int[] capacities = model.queues().stream().mapToInt(Queue::capacity).toArray();
    for (Group group : model.groups()) {
      Group.Limit limit = group.limit();
      int most = Math.min(group.capacity(), limit == null ? Queue.UNLIMITED : limit.places());
      IntStream.of(group.members()).forEach(i -> capacities[i] = Math.min(capacities[i], most));
    }
    for (int i = 0; i < model.size(); i++) {
      Schedule servers = stations.staffOf(i) == null ? families.servers(i) : stations.servers(i);
      // Servers that read the state are counted in a Count of their own.
      add(
                  length(i),
                  value(servers.reads() ? Constant.ONE : servers),
                  design(i, capacities[i], sharpness[i]),
                  shaping(i, servers))
              .timetable =
          servers.reads() ? null : servers;
    }
  }

  Count.Design design(int index, int capacity, double sharpness) {
    Queue queue = model.queue(index);
    Speed speed = families.speed(index);
    Shape.Pace pace =
        speed.constant() && !queue.balk().ever()
            ? Shape.Pace.EVEN
            : new Shape.Pace(speed, queue.balk());
    double variability = Math.max(0.2, families.variability(index));
    double abandon = queue.abandon();
    return (servers, time, within) -> {
      // Only the shape depends on this rate, so a rule's typical value will do.
      double service =
          abandon == 0
              ? 1
              : queue.service().nominal().at(time, within)
                  * speed.greatest()
                  * Math.min(1, servers);
      return service > 1e-3 * abandon
          ? new Shape(
              Math.max(1, servers), abandon / service, capacity, pace, variability, sharpness)
          : new Shape(1, 1, capacity, Shape.Pace.EVEN, 1, 1);
    };
  }

  List<Schedule> shaping(int index, Schedule servers) {
    Queue queue = model.queue(index);
    return queue.abandon() > 0 ? List.of(servers, queue.service()) : List.of(servers);
  }

  Count add(Variate value, int servers, Count.Design design, List<Schedule> shaping) {
    all.add(new Count(covariances, value, servers, design, shaping));
    return all.get(all.size() - 1);
  }

  /** A further count of customers, beside a queue. */
  int node(int site) {
    int node = covariances.node(site);
    while (means.size() < node) {
      means.add(Circuit.ZERO);
    }
    means.add(circuit.state());
    return node;
  }

  /** The length of a queue, or the value of any other node that has a mean. */
  Variate length(int node) {
    return Variate.of(means.get(node), node);
  }

  Variate total(int[] nodes) {
    Combination total = covariances.combination();
    IntStream.of(nodes).forEach(node -> total.add(1, length(node)));
    return total.build();
  }

  /** Reads a queue's functions from a total, of which it holds as many as have a place. */
  void alias(int queue, Count total, int places) {
    aliases.put(queue, new Alias(total, places));
  }

  boolean aliased(int queue) {
    return aliases.containsKey(queue);
  }

  Variate expect(int queue, LengthFunction function) {
    Alias alias = aliases.get(queue);
    return alias == null
        ? all.get(queue).expect(function)
        : alias.total.expect(new OfHolders(function, alias.places));
  }

  /** The value of a schedule that does not read the state. */
  int value(Schedule schedule) {
    Integer known = schedules.get(schedule);
    if (known == null) {
      known =
          schedule.varies()
              ? circuit.apply(none -> schedule.at(time, within, Gauges.NOMINAL))
              : constant(schedule.at(0));
      schedules.put(schedule, known);
    }
    return known;
  }

  int constant(double number) {
    int value = circuit.input();
    circuit.set(value, number);
    return value;
  }

  /**
   * A smooth function of several quantities, at their means, with its slopes. It has several
   * outputs.
   */
  List<Variate> smooth(UnaryOperator<double[]> function, int outputs, List<Variate> arguments) {
    int size = arguments.size();
    Circuit.Formula formula =
        new Circuit.Formula() {
          @Override
          public void apply(double[] in, double[] out) {
            Work.spend(100.0 * size * outputs);
            System.arraycopy(function.apply(in), 0, out, 0, outputs);
            for (int k = 0; k < size; k++) {
              double[] moved = in.clone();
              double step = 1e-4 * scale(in, k);
              moved[k] = in[k] + step;
              double[] above = function.apply(moved);
              moved[k] = in[k] - step;
              double[] below = function.apply(moved);
              for (int o = 0; o < outputs; o++) {
                out[(k + 1) * outputs + o] = (above[o] - below[o]) / (2 * step);
              }
            }
          }

          @Override
          public double scale(double[] in, int input) {
            return Math.abs(in[input]) + 1e-6;
          }
        };
    Circuit.Block block =
        circuit.block(formula, arguments.stream().mapToInt(Variate::mean).toArray());
    int[] values = IntStream.generate(block::output).limit(outputs * (size + 1L)).toArray();
    List<Variate> results = new ArrayList<>();
    for (int o = 0; o < outputs; o++) {
      Combination result = covariances.combination();
      for (int k = 0; k < size; k++) {
        result.addDeviation(1, values[(k + 1) * outputs + o], arguments.get(k));
      }
      results.add(result.build().about(values[o]));
    }
    return results;
  }

  void setTime(double newTime, double newWithin) {
    time = newTime;
    within = newWithin;
    for (Count count : all) {
      count.setTime(time, within);
    }
  }
}
