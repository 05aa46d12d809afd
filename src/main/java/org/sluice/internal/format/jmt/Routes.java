package org.sluice.internal.format.jmt;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.sluice.internal.format.text.Location;
import org.sluice.internal.model.Fidelity;
import org.sluice.internal.util.Words;

/** Where each class goes from each node, with routers and sinks resolved away. */
record Routes(
    Map<String, Station> stations,
    Map<String, List<String>> links,
    Set<String> closed,
    Notes notes) {
  private static final double SUM_SLACK = 1e-6;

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

  private List<Station> linked(Station station) {
    return links.getOrDefault(station.name(), List.of()).stream()
        .map(name -> station(name, station.node().at()))
        .toList();
  }

  /**
   * The stations among which a source picks the shortest, perhaps through routers; empty if it does
   * not.
   */
  List<Station> shortest(Station source, String customerClass) {
    Station at = source;
    for (int hops = 0;
        hops < stations.size()
            && linked(at).size() == 1
            && !linked(at).get(0).holds()
            && !linked(at).get(0).sink();
        hops++) {
      at = linked(at).get(0);
    }
    return strategy(at, customerClass).kind().startsWith("ShortestQueueLength")
            && linked(at).stream().allMatch(Station::holds)
        ? linked(at)
        : List.of();
  }

  /** The probability of each station that holds customers being the next. */
  Map<Station, Double> next(Station from, String customerClass) {
    Map<Station, Double> found = new LinkedHashMap<>();
    follow(from, customerClass, 1, List.of(), found);
    return found;
  }

  private void follow(
      Station from,
      String customerClass,
      double probability,
      List<String> routers,
      Map<Station, Double> found) {
    if (routers.size() > 20 || Collections.frequency(routers, from.name()) > 1) {
      throw from.node().unsupported("a loop or long chain of routers through " + from.quoted());
    }
    shares(from, customerClass)
        .forEach(
            (name, share) -> {
              Station to = station(name, from.node().at());
              if (to.holds() && share > 0) {
                found.merge(to, probability * share, Double::sum);
              } else if (!to.sink() && share > 0) {
                follow(
                    to,
                    customerClass,
                    probability * share,
                    Stream.concat(routers.stream(), Stream.of(name)).toList(),
                    found);
              }
            });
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
      if (linked.size() > 1 && strategy.kind().equals("RoundRobinStrategy")) {
        notes.approximate(
            Fidelity.APPROXIMATE,
            "round robin at "
                + from.quoted()
                + " is read as an even random split, which overstates the queues behind it");
      } else if (linked.size() > 1 && !strategy.kind().equals("RandomStrategy")) {
        throw strategy.unsupported(
            strategy.kind().startsWith("ShortestQueueLength")
                ? "shortest-queue routing at "
                    + from.quoted()
                    + ", other than of one class straight from its source,"
                : "the routing strategy " + strategy.kind() + " at " + from.quoted());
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
