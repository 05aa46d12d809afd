package org.sluice.internal.format.jmt;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Where each class goes from each node, with routers, class switches, joins and sinks resolved
 * away.
 */
final class Routes {
  private static final double SUM_SLACK = 1e-6;
  private static final int MAX_ROUTERS = 20;

  final Map<String, Station> stations = new LinkedHashMap<>();

  /** For each stop, a node met so far that sends to it and has no server to block. */
  final Map<Spot, Station> unblockable = new HashMap<>();

  private final Element simulation;
  private final Draft draft;
  private final Map<String, List<Element>> links;

  Routes(Element simulation, Draft draft) {
    this.simulation = simulation;
    this.draft = draft;
    links =
        simulation.all("connection").stream()
            .collect(Collectors.groupingBy(link -> link.attribute("source")));
  }

  boolean closed(String customerClass) {
    return simulation.all("userClass").stream()
        .anyMatch(
            own -> own.name().equals(customerClass) && own.attribute("type").equals("closed"));
  }

  /** The node that an element names. */
  Station station(String name, Element naming) {
    Station station = stations.get(name);
    if (station == null) {
      throw naming.at().error("there is no node '%s'", name);
    }
    return station;
  }

  /** The same class at each node that this one is connected to. */
  List<Spot> linked(Spot from) {
    return links.getOrDefault(from.station().name, List.of()).stream()
        .map(link -> from.at(station(link.attribute("target"), link)))
        .toList();
  }

  private static Element strategy(Spot at) {
    Element output = at.station().output;
    Element strategy = output.require("RoutingStrategy").byClass().get(at.customerClass());
    if (strategy == null) {
      throw output
          .at()
          .error(
              "there is no routing for the class '%s' at '%s'",
              at.customerClass(), at.station().name);
    }
    return strategy;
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

  /** The same, for a task that a fork sends to a node. */
  Map<Spot, Double> into(Station fork, Spot at) {
    Map<Spot, Double> found = new LinkedHashMap<>();
    enter(fork, at, 1, List.of(), found);
    return found;
  }

  /** Notes who sends to a stop. A join holds its customers as a Sluice fork does. */
  void send(Station from, Spot to) {
    if (!from.serves && !from.join) {
      unblockable.putIfAbsent(to, from);
    }
  }

  private void leave(Spot from, double probability, List<Spot> passed, Map<Spot, Double> found) {
    Station station = from.station();
    if (!station.fork
        && !station.place
        && linked(from).size() > 1
        && strategy(from).kind().startsWith("ShortestQueueLength")) {
      linked(from).forEach(to -> send(station, to));
      found.merge(new Spot(station, from.customerClass(), true), probability, Double::sum);
    } else {
      split(from).forEach((to, p) -> enter(station, to, probability * p, passed, found));
    }
  }

  private void enter(
      Station from, Spot at, double probability, List<Spot> passed, Map<Spot, Double> found) {
    send(from, at);
    Station station = at.station();
    if (station.holds() || station.join) {
      found.merge(at, probability, Double::sum);
    } else if (!station.is("JobSink")) {
      station.refuseIf(station.is("Enabling"), "a routing straight into the transition '%s'");
      boolean loops = passed.size() > MAX_ROUTERS || passed.contains(at);
      station.refuseIf(loops, "a loop or long chain of routers through '%s'");
      List<Spot> further = Stream.concat(passed.stream(), Stream.of(at)).toList();
      switched(at).forEach((after, p) -> leave(after, probability * p, further, found));
    }
  }

  /** The classes in which customers leave a node. */
  private static Map<Spot, Double> switched(Spot at) {
    Station station = at.station();
    Map<Spot, Double> classes = new LinkedHashMap<>();
    if (station.is("ClassSwitch")) {
      Element row = station.service.setting("matrix", at.customerClass()).orElse(null);
      if (row == null) {
        throw station
            .service
            .at()
            .error("the class switch '%s' has no row for '%s'", station.name, at.customerClass());
      }
      row.byClass().forEach((name, cell) -> classes.put(new Spot(station, name), cell.number()));
    }
    return normalise(classes) > 0 ? classes : Map.of(at, 1.0);
  }

  /** Keeps the weights above 0, scales them to sum to 1, and returns their former sum. */
  private static double normalise(Map<Spot, Double> weights) {
    weights.values().removeIf(weight -> !(weight > 0));
    double sum = weights.values().stream().mapToDouble(Double::doubleValue).sum();
    weights.replaceAll((spot, weight) -> weight / sum);
    return sum;
  }

  /** The probability of each link out of a node. JMT never sends a closed class into a sink. */
  private Map<Spot, Double> split(Spot from) {
    String node = from.station().name;
    Element strategy = strategy(from);
    String kind = strategy.kind();
    strategy.refuseIf(
        kind.startsWith("ClassSwitch"), "a routing that switches classes, at '%s',", node);
    boolean listed = kind.equals("EmpiricalStrategy");
    Map<Spot, Double> split = new LinkedHashMap<>();
    if (listed) {
      for (Element entry : strategy.require("EmpiricalEntryArray").children()) {
        Station to = station(entry.require("stationName").value(), entry);
        split.merge(from.at(to), entry.number("probability"), Double::sum);
      }
    } else if (!kind.startsWith("Disabled")) {
      linked(from).forEach(to -> split.merge(to, 1.0, Double::sum));
    }
    boolean closed = closed(from.customerClass());
    boolean whole = !split.keySet().removeIf(to -> closed && to.station().is("JobSink"));
    double sum = normalise(split);
    if (listed && whole && Math.abs(sum - 1) > SUM_SLACK) {
      draft.problems.warn(
          "the routing probabilities at '%s' sum to %s, and are scaled to 1", node, sum);
    } else if (!listed && sum > 1 && !kind.equals("RandomStrategy")) {
      strategy.refuseIf(
          !kind.equals("RoundRobinStrategy"), "the routing strategy %s at '%s'", kind, node);
      draft.approximate(
          "round robin at '%s' is read as an even random split, which overstates the queues behind"
              + " it",
          node);
    }
    if (closed && split.isEmpty()) {
      throw strategy
          .at()
          .error(
              "the closed class '%s' has nowhere to go from '%s', since it cannot enter a sink",
              from.customerClass(), node);
    }
    return split;
  }
}
