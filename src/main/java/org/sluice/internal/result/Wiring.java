package org.sluice.internal.result;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Bag;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Dispatcher;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Routing;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Signal;
import org.sluice.internal.model.Transition;
import org.sluice.internal.observe.Series;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Region;
import org.sluice.internal.result.FlowDiagram.Box;
import org.sluice.internal.util.Doubles;

/** A model as boxes and arrows. The boxes begin with the queues, and then the dispatchers. */
final class Wiring {
  static final int OUTSIDE = -1;

  enum Kind {
    /** Customers who count as arrivals where it ends. */
    ROUTE,
    /** Customers taken by a transition. */
    TAKE,
    SIGNAL
  }

  /**
   * One way from box to box.
   *
   * @param of the source's flow that it is part of; a dispatcher's is all that comes to it
   * @param fraction the fixed fraction that it carries of that, or else NaN
   * @param rates from outside, the streams that it carries
   */
  record Arrow(int from, int to, Kind kind, Series of, double fraction, List<Schedule> rates) {
    Arrow(int from, int to, Kind kind, Series of, double fraction) {
      this(from, to, kind, of, fraction, List.of());
    }

    Arrow and(Arrow parallel) {
      return new Arrow(
          from,
          to,
          kind,
          of,
          fraction + parallel.fraction,
          Stream.concat(rates.stream(), parallel.rates.stream()).toList());
    }
  }

  private final Model model;
  private final Features features;
  private final List<Box> boxes = new ArrayList<>();
  private final List<Region> regions;
  private final Map<List<Object>, Arrow> arrows = new LinkedHashMap<>();

  /** The queues whose throughput includes customers who do not follow their routing. */
  private final BitSet taken = new BitSet();

  Wiring(Compiled compiled) {
    model = compiled.model();
    features = compiled.features();
    regions = Region.of(model);
    model.queues().forEach(queue -> boxes.add(new Box(queue.name(), "queue")));
    model.dispatchers().forEach(own -> boxes.add(new Box(own.name(), "dispatcher")));
    model.transitions().forEach(own -> IntStream.of(own.take().queues()).forEach(taken::set));
    IntStream.range(0, model.size()).forEach(this::queue);
    IntStream.range(0, model.dispatchers().size()).forEach(this::dispatcher);
    model.signals().stream().filter(Signal::active).forEach(this::signal);
    model.transitions().forEach(this::transition);
    for (Client client : model.clients()) {
      unknown(box(client.name(), "client"), client.to(), Kind.ROUTE);
    }
    model.variables().forEach(variable -> box(variable.name(), "variable"));
  }

  List<Box> boxes() {
    return boxes;
  }

  List<Arrow> arrows() {
    return List.copyOf(arrows.values());
  }

  /** Whoever comes to a limited group from elsewhere goes through the line at its entrance. */
  private void add(Arrow arrow) {
    for (Region region : regions) {
      int entrance = region.entrance();
      if (arrow.kind == Kind.ROUTE
          && region.group().placeOf(arrow.to) >= 0
          && arrow.from != entrance
          && IntStream.of(region.inside()).noneMatch(queue -> queue == arrow.from)) {
        add(new Arrow(arrow.from, entrance, arrow.kind, arrow.of, arrow.fraction, arrow.rates));
        unknown(entrance, arrow.to, Kind.ROUTE);
        return;
      }
    }
    arrows.merge(List.of(arrow.from, arrow.to, arrow.kind, arrow.of), arrow, Arrow::and);
  }

  private void stream(Schedule rate, int to, Kind kind) {
    if (!rate.is(0)) {
      add(new Arrow(OUTSIDE, to, kind, Series.ARRIVALS, Double.NaN, List.of(rate)));
    }
  }

  private int box(String name, String kind) {
    boxes.add(new Box(name, kind));
    return boxes.size() - 1;
  }

  private void unknown(int from, int to, Kind kind) {
    add(new Arrow(from, to, kind, Series.THROUGHPUT, Double.NaN));
  }

  /** {@code scale} is 1, or NaN if more than the routing decides who takes it. */
  private void routes(int from, Routing routing, Series of, double scale) {
    for (int k = 0; k < routing.size(); k++) {
      double fraction = routing.probabilities()[k];
      if (fraction > 0) {
        add(
            new Arrow(
                from,
                routing.targets()[k],
                Kind.ROUTE,
                of,
                routing.steered() ? Double.NaN : scale * fraction));
      }
    }
  }

  private double afterService(int index) {
    Queue queue = model.queue(index);
    return queue.hasDeadline() || queue.skips() || taken.get(index) || mayBlock(queue.next())
        ? Double.NaN
        : 1;
  }

  /** Those who are blocked leave later than the rest, or not by this way at all. */
  private boolean mayBlock(Routing routing) {
    return IntStream.of(routing.targets())
        .flatMap(model::behind)
        .anyMatch(queue -> features.at(Feature.BLOCK, queue));
  }

  private void queue(int index) {
    Queue queue = model.queue(index);
    stream(queue.arrivals(), index, Kind.ROUTE);
    routes(index, queue.next(), Series.THROUGHPUT, afterService(index));
    routes(index, queue.late(), Series.THROUGHPUT, Double.NaN);
    routes(
        index, queue.onAbandon(), Series.ABANDONMENT, mayBlock(queue.onAbandon()) ? Double.NaN : 1);
    // Whoever comes back to a queue that turned them away leaves instead.
    routes(index, queue.onDrop(), Series.LOSS, Double.NaN);
    IntStream.of(queue.branches())
        .forEach(to -> add(new Arrow(index, to, Kind.ROUTE, Series.ARRIVALS, Double.NaN)));
    double onward =
        Doubles.sum(queue.next().probabilities())
            + model.signals().stream()
                .filter(signal -> signal.from() == index)
                .mapToDouble(Signal::probability)
                .sum();
    boolean leaves = Math.min(onward, queue.hasDeadline() ? queue.late().total() : 1) < 1 - 1e-9;
    if (leaves && (!queue.service().is(0) || queue.fork())) {
      double fraction = queue.next().steered() ? Double.NaN : afterService(index) * (1 - onward);
      add(new Arrow(index, OUTSIDE, Kind.ROUTE, Series.THROUGHPUT, fraction));
    }
  }

  private void dispatcher(int index) {
    Dispatcher dispatcher = model.dispatchers().get(index);
    int box = model.size() + index;
    stream(dispatcher.arrivals(), box, Kind.ROUTE);
    if (dispatcher.rule() instanceof Dispatcher.Split split && !mayBlock(split.routing())) {
      routes(box, split.routing(), Series.THROUGHPUT, 1);
      double away = split.routing().steered() ? Double.NaN : 1 - split.routing().total();
      if (!(away < 1e-9)) {
        add(new Arrow(box, OUTSIDE, Kind.ROUTE, Series.THROUGHPUT, away));
      }
    } else {
      IntStream.of(dispatcher.rule().queues()).forEach(to -> unknown(box, to, Kind.ROUTE));
      if (dispatcher.rule() instanceof Dispatcher.Split split
          && split.routing().total() < 1 - 1e-9) {
        unknown(box, OUTSIDE, Kind.ROUTE);
      }
    }
  }

  private void signal(Signal signal) {
    if (signal.from() == OUTSIDE) {
      stream(signal.rate(), signal.to(), Kind.SIGNAL);
    } else {
      double fraction = signal.probability() * afterService(signal.from());
      add(new Arrow(signal.from(), signal.to(), Kind.SIGNAL, Series.THROUGHPUT, fraction));
    }
    routes(signal.to(), signal.move(), Series.REMOVAL, Double.NaN);
  }

  private void transition(Transition transition) {
    int box = box(transition.name(), "transition");
    for (int from : transition.take().queues()) {
      boolean only =
          model.queue(from).service().is(0)
              && model.transitions().stream()
                      .filter(other -> IntStream.of(other.take().queues()).anyMatch(i -> i == from))
                      .count()
                  == 1;
      add(new Arrow(from, box, Kind.TAKE, Series.THROUGHPUT, only ? 1 : Double.NaN));
    }
    List<Transition.Outcome> outcomes = transition.outcomes();
    queuesOf(outcomes.stream().map(Transition.Outcome::force).toList())
        .forEach(to -> unknown(box, to, Kind.SIGNAL));
    queuesOf(
            outcomes.stream().flatMap(own -> List.of(own.put(), own.otherwise()).stream()).toList())
        .forEach(to -> unknown(box, to, Kind.ROUTE));
  }

  private static IntStream queuesOf(List<Bag> bags) {
    return bags.stream().flatMapToInt(bag -> IntStream.of(bag.queues())).distinct();
  }
}
