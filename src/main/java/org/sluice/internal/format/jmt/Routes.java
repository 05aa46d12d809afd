package org.sluice.internal.format.jmt;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.model.Fidelity;
import org.sluice.internal.util.Words;

/**
 * Where each class goes from each node, with routers, class switches, joins and sinks resolved
 * away.
 *
 * @param unheld for each stop, a node met so far that sends to it and has no server to block
 */
record Routes(
    Map<String, Station> stations,
    Map<String, List<String>> links,
    Set<String> closed,
    Map<Spot, Station> unheld,
    Notes notes) {
  private static final double SUM_SLACK = 1e-6;
  private static final int MAX_ROUTERS = 20;

  private Element strategy(Station station, String customerClass) {
    return station
        .output()
        .require("RoutingStrategy")
        .forClass(customerClass)
        .orElseThrow(
            () ->
                station
                    .output()
                    .at()
                    .error(
                        "there is no routing for the class "
                            + Words.quote(customerClass)
                            + " at "
                            + station.quoted()));
  }

  Station station(String name, Location at) {
    Station station = stations.get(name);
    if (station == null) {
      throw at.error("there is no node " + Words.quote(name));
    }
    return station;
  }

  List<Station> linked(Station station) {
    return links.getOrDefault(station.name(), List.of()).stream()
        .map(name -> station(name, station.node().at()))
        .toList();
  }

  /** Whether the node sends a class to the shortest of several queues. */
  boolean picksShortest(Spot at) {
    return !at.station().fork()
        && !at.station().place()
        && linked(at.station()).size() > 1
        && strategy(at.station(), at.customerClass()).kind().startsWith("ShortestQueueLength");
  }

  /**
   * The probability of each next stop: a node that holds customers, one that picks the shortest
   * queue, or a join.
   */
  Map<Spot, Double> next(Spot from) {
    Map<Spot, Double> found = new LinkedHashMap<>();
    leave(from, 1, List.of(), found);
    return found;
  }

  /** Notes who sends to a stop. A join holds its customers as a Sluice fork does. */
  void send(Station from, Spot to) {
    if (!from.serves() && !from.join()) {
      unheld.putIfAbsent(to, from);
    }
  }

  /** The same as {@link #next}, for a task that a fork sends to a node. */
  Map<Spot, Double> into(Station fork, Spot at) {
    send(fork, at);
    Map<Spot, Double> found = new LinkedHashMap<>();
    enter(at, 1, List.of(), found);
    return found;
  }

  private void leave(Spot from, double probability, List<Spot> passed, Map<Spot, Double> found) {
    if (picksShortest(from)) {
      linked(from.station())
          .forEach(to -> send(from.station(), new Spot(to, from.customerClass())));
      found.merge(from.picking(), probability, Double::sum);
      return;
    }
    shares(from.station(), from.customerClass())
        .forEach(
            (name, share) -> {
              if (share > 0) {
                Spot to = new Spot(station(name, from.station().node().at()), from.customerClass());
                send(from.station(), to);
                enter(to, probability * share, passed, found);
              }
            });
  }

  private void enter(Spot at, double probability, List<Spot> passed, Map<Spot, Double> found) {
    Station station = at.station();
    if (station.holds() || station.join()) {
      found.merge(at, probability, Double::sum);
      return;
    }
    if (station.transition() || passed.size() > MAX_ROUTERS || passed.contains(at)) {
      throw station
          .node()
          .unsupported(
              (station.transition()
                      ? "a routing straight into the transition "
                      : "a loop or long chain of routers through ")
                  + station.quoted());
    }
    List<Spot> further = Stream.concat(passed.stream(), Stream.of(at)).toList();
    if (!station.sink()) {
      classesAfter(at)
          .forEach(
              (name, share) -> leave(new Spot(station, name), probability * share, further, found));
    }
  }

  private Map<String, Double> classesAfter(Spot at) {
    if (!at.station().switches()) {
      return Map.of(at.customerClass(), 1.0);
    }
    Element row =
        Station.setting(at.station().service(), "matrix", at.customerClass())
            .orElseThrow(
                () ->
                    at.station()
                        .service()
                        .at()
                        .error(
                            "the class switch "
                                + at.station().quoted()
                                + " has no row for "
                                + Words.quote(at.customerClass())));
    Map<String, Double> shares = new LinkedHashMap<>();
    row.byClass().forEach((name, cell) -> shares.put(name, cell.number()));
    shares.values().removeIf(share -> !(share > 0));
    double sum = shares.values().stream().mapToDouble(Double::doubleValue).sum();
    shares.replaceAll((name, share) -> share / sum);
    return shares.isEmpty() ? Map.of(at.customerClass(), 1.0) : shares;
  }

  private Map<String, Double> shares(Station from, String customerClass) {
    Element strategy = strategy(from, customerClass);
    Map<String, Double> shares = new LinkedHashMap<>();
    // JMT never sends a closed class into a sink.
    Predicate<Station> barred = to -> to.sink() && closed.contains(customerClass);
    List<Station> linked = linked(from).stream().filter(barred.negate()).toList();
    if (strategy.kind().equals("EmpiricalStrategy")) {
      strategy
          .require("EmpiricalEntryArray")
          .children()
          .forEach(
              entry ->
                  shares.merge(
                      entry.require("stationName").value(),
                      entry.number("probability"),
                      Double::sum));
      boolean whole = !shares.keySet().removeIf(name -> barred.test(station(name, strategy.at())));
      double sum = shares.values().stream().mapToDouble(Double::doubleValue).sum();
      if (whole && Math.abs(sum - 1) > SUM_SLACK) {
        notes.problems.warn(
            "the routing probabilities at "
                + from.quoted()
                + " sum to "
                + Words.number(sum)
                + ", and are scaled to 1");
      }
      shares.replaceAll((name, share) -> share / sum);
    } else if (!strategy.kind().startsWith("Disabled")) {
      if (strategy.kind().startsWith("ClassSwitch")) {
        throw strategy.unsupported("a routing that switches classes, at " + from.quoted() + ",");
      } else if (linked.size() > 1 && strategy.kind().equals("RoundRobinStrategy")) {
        notes.approximate(
            Fidelity.APPROXIMATE,
            "round robin at "
                + from.quoted()
                + " is read as an even random split, which overstates the queues behind it");
      } else if (linked.size() > 1 && !strategy.kind().equals("RandomStrategy")) {
        throw strategy.unsupported(
            "the routing strategy " + strategy.kind() + " at " + from.quoted());
      }
      linked.forEach(to -> shares.merge(to.name(), 1.0 / linked.size(), Double::sum));
    }
    if (closed.contains(customerClass) && shares.values().stream().noneMatch(share -> share > 0)) {
      throw strategy
          .at()
          .error(
              "the closed class "
                  + Words.quote(customerClass)
                  + " has nowhere to go from "
                  + from.quoted()
                  + ", since it cannot enter a sink");
    }
    return shares;
  }
}
