package org.sluice.internal.format.jmt;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Gives a node's servers, order and capacity to its one queue, or to a group of its several. */
record Sharing(Draft draft, List<Element> classes, Routes routes) {
  static final String DROPS = "drop";
  static final String WAITS = "waiting queue";
  private static final String BLOCKS = "BAS blocking";

  void share(Station station) {
    List<Spot> spots = draft.at(station);
    if (spots.isEmpty()) {
      return;
    }
    if (station.fork) {
      limitFork(station, spots);
      return;
    }
    boolean exponential = spots.stream().allMatch(spot -> draft.body(spot).containsKey("service"));
    boolean grouped = spots.size() > 1 || (station.is("PSServer") && !exponential);
    Map<String, Object> keys = grouped ? new LinkedHashMap<>() : draft.body(spots.get(0));
    List<?> members = draft.names(spots);
    if (station.is("Delay")) {
      spots.forEach(spot -> draft.body(spot).put("servers", "infinite"));
    } else if (station.place) {
      spots.forEach(this::boundPlace);
    } else {
      if (grouped || !station.servers().equals(1)) {
        keys.put("servers", station.servers());
      }
      if (!station.is("PSServer")) {
        members = order(station, spots, keys);
      } else if (spots.size() > 1) {
        weigh(station, spots, keys);
      }
    }
    if (station.capacity() >= 0) {
      bound(station, spots, keys);
    }
    if (grouped && !keys.isEmpty()) {
      draft.group(station.name, members, keys);
    }
  }

  private void limitFork(Station fork, List<Spot> spots) {
    int limit = fork.output.named("block").map(own -> (int) own.number()).orElse(-1);
    if (limit >= 0) {
      String order = discipline(fork, spots);
      fork.node.refuseIf(
          !order.equals("TailStrategy"), "the order %s at the fork '%s'", order, fork.name);
      draft.group(fork.name + " waiting", draft.names(spots), Map.of("limit", limit));
    }
  }

  /** JMT's names for where these classes join their node's line. */
  private static String discipline(Station station, List<Spot> spots) {
    Set<String> kinds = new TreeSet<>();
    for (Spot spot : spots) {
      Optional<Element> old = station.input.setting("NetStrategy", spot.customerClass());
      Optional<Element> put = station.input.setting("QueuePutStrategy", spot.customerClass());
      kinds.add(put.or(() -> old).map(Element::kind).orElse("TailStrategy"));
    }
    return String.join(" beside ", kinds);
  }

  private void boundPlace(Spot spot) {
    Station place = spot.station();
    double own =
        place.input.setting("capacities", spot.customerClass()).map(Element::number).orElse(-1.0);
    boolean drops = place.dropRule(spot.customerClass()).equals(DROPS);
    place.refuseIf(
        (own >= 0 || place.capacity() >= 0) && !drops,
        "a full place that does not drop tokens, at '%s',");
    if (own >= 0) {
      draft.body(spot).put("capacity", (int) own);
    }
  }

  /** A waiting queue stands outside the station, which is a group's limit. */
  private void bound(Station station, List<Spot> spots, Map<String, Object> keys) {
    Set<String> rules = new TreeSet<>();
    spots.forEach(spot -> rules.add(station.dropRule(spot.customerClass())));
    if (rules.equals(Set.of(WAITS))) {
      draft.group(
          station.name + " waiting", draft.names(spots), Map.of("limit", station.capacity()));
      return;
    }
    boolean known = Set.of(DROPS, BLOCKS).containsAll(rules);
    station.node.refuseIf(
        !known,
        "the rule for a full station (%s at '%s')",
        String.join(" beside ", rules),
        station.name);
    keys.put("capacity", station.capacity());
    for (Spot spot : spots) {
      if (station.dropRule(spot.customerClass()).equals(BLOCKS)) {
        Station sender = routes.unblockable.get(spot);
        if (sender != null) {
          // JMT stalls that node itself: a source stops making customers, and a router queues them.
          throw station
              .node
              .at()
              .error(
                  "BAS blocking at '%s' would stall '%s', and Sluice blocks only a station that"
                      + " serves; choose the rule 'drop' or 'waiting queue' there",
                  station.name, sender.name);
        }
        draft.body(spot).put("when_full", "block");
      }
    }
  }

  private void weigh(Station station, List<Spot> spots, Map<String, Object> keys) {
    Element service = station.service;
    Map<String, Object> weights = new LinkedHashMap<>();
    for (Spot spot : spots) {
      String rule =
          service
              .setting("PSStrategy", spot.customerClass())
              .map(Element::kind)
              .orElse("EPSStrategy");
      String by = rule.equals("GPSStrategy") ? "whole classes" : "this rule";
      service.refuseIf(
          !rule.matches("[ED]PSStrategy"), "sharing by %s (%s at '%s')", by, rule, station.name);
      if (rule.equals("DPSStrategy")) {
        Optional<Element> weight = service.setting("serviceWeights", spot.customerClass());
        weights.put(draft.name(spot), weight.map(Element::number).orElse(1.0));
        keys.put("weights", weights);
      }
    }
  }

  /** Sets the order of a station that serves one at a time, and returns its members by rank. */
  private List<?> order(Station station, List<Spot> spots, Map<String, Object> keys) {
    String kind = discipline(station, spots);
    String within = kind.replaceFirst("Strategy(Priority)?$", "");
    station.node.refuseIf(
        !within.matches("Tail|Head|Rand|FCFSPR|SEPT|LEPT"),
        "the order of service %s at '%s'",
        kind,
        station.name);
    int byMean = within.equals("SEPT") ? 1 : within.equals("LEPT") ? -1 : 0;
    Map<Spot, List<String>> ranks =
        new TreeMap<>(
            Comparator.<Spot>comparingDouble(
                    spot -> kind.endsWith("Priority") ? -priority(spot) : 0)
                .thenComparingDouble(
                    spot -> byMean * station.timing(spot.customerClass()).orElseThrow().mean()));
    spots.forEach(
        spot -> ranks.computeIfAbsent(spot, key -> new ArrayList<>()).add(draft.name(spot)));
    String read = "the order of service at '%s' is read as first come, first served";
    if (within.matches("Head|Rand") && ranks.size() < spots.size()) {
      draft.approximate(read, station.name);
    } else if (within.matches("Head|Rand")) {
      draft.problems.warn(
          read + ", which gives the same lengths and not the same spread of waits", station.name);
    }
    if (spots.size() > 1) {
      keys.put(
          "order",
          ranks.size() == 1 ? "fcfs" : within.equals("FCFSPR") ? "preemptive" : "priority");
    }
    return ranks.size() == 1
        ? draft.names(spots)
        : ranks.values().stream().map(rank -> rank.size() == 1 ? rank.get(0) : rank).toList();
  }

  /** In JMT a greater number goes first. */
  private double priority(Spot spot) {
    return classes.stream()
        .filter(customers -> customers.name().equals(spot.customerClass()))
        .mapToDouble(customers -> customers.numberIn("priority", 0))
        .findFirst()
        .orElse(0);
  }
}
