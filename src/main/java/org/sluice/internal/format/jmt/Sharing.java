package org.sluice.internal.format.jmt;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.sluice.internal.model.Fidelity;

/** Gives a node's servers, order and capacity to its one queue, or to a group of its several. */
record Sharing(Draft draft, List<Element> classes, Routes routes, Notes notes) {
  static final String DROPS = "drop";
  static final String WAITS = "waiting queue";
  private static final String BLOCKS = "BAS blocking";

  void share(Station station) {
    List<Spot> spots = draft.at(station);
    if (spots.isEmpty()) {
      return;
    }
    if (station.fork()) {
      limitFork(station, spots);
      return;
    }
    boolean exponential = spots.stream().allMatch(spot -> draft.body(spot).containsKey("service"));
    boolean grouped = spots.size() > 1 || (station.shares() && !exponential);
    Map<String, Object> keys = grouped ? new LinkedHashMap<>() : draft.body(spots.get(0));
    List<?> members = draft.names(spots);
    if (station.delay()) {
      spots.forEach(spot -> draft.body(spot).put("servers", "infinite"));
    } else if (station.place()) {
      spots.forEach(this::placeCapacity);
    } else {
      if (grouped || station.servers() != 1) {
        keys.put("servers", station.servers() < 0 ? "infinite" : (Object) station.servers());
      }
      if (station.shares()) {
        weigh(spots, keys);
      } else {
        members = order(spots, keys);
      }
    }
    if (station.capacity() >= 0) {
      bound(station, spots, keys);
    }
    if (grouped && !keys.isEmpty()) {
      draft.group(station.name(), members, keys);
    }
  }

  private void limitFork(Station fork, List<Spot> spots) {
    int most = fork.output().named("block").map(limit -> (int) limit.number()).orElse(-1);
    if (most < 0) {
      return;
    }
    if (!discipline(spots).equals("TailStrategy")) {
      throw fork.node()
          .unsupported("the order " + discipline(spots) + " at the fork " + fork.quoted());
    }
    draft.group(fork.name() + " waiting", draft.names(spots), Map.of("limit", most));
  }

  /** JMT's names for where these classes join their node's line. */
  private static String discipline(List<Spot> spots) {
    Element input = spots.get(0).station().input();
    return spots.stream()
        .map(
            spot ->
                Station.setting(input, "QueuePutStrategy", spot.customerClass())
                    .or(() -> Station.setting(input, "NetStrategy", spot.customerClass()))
                    .map(Element::kind)
                    .orElse("TailStrategy"))
        .distinct()
        .sorted()
        .collect(Collectors.joining(" beside "));
  }

  private void placeCapacity(Spot spot) {
    Station.setting(spot.station().input(), "capacities", spot.customerClass())
        .filter(most -> most.number() >= 0)
        .ifPresent(
            most -> {
              requireDropping(spot);
              draft.body(spot).put("capacity", (int) most.number());
            });
  }

  private static void requireDropping(Spot spot) {
    if (!spot.station().dropRule(spot.customerClass()).equals(DROPS)) {
      throw spot.station()
          .node()
          .unsupported(
              "a full place that does not drop tokens, at " + spot.station().quoted() + ",");
    }
  }

  /** A waiting queue stands outside the station, which is a group's limit. */
  private void bound(Station station, List<Spot> spots, Map<String, Object> keys) {
    if (station.place()) {
      spots.forEach(Sharing::requireDropping);
    }
    Map<String, List<Spot>> byRule =
        spots.stream()
            .collect(Collectors.groupingBy(this::rule, TreeMap::new, Collectors.toList()));
    if (byRule.keySet().equals(Set.of(WAITS))) {
      draft.group(
          station.name() + " waiting", draft.names(spots), Map.of("limit", station.capacity()));
      return;
    }
    if (!Set.of(DROPS, BLOCKS).containsAll(byRule.keySet())) {
      throw station
          .node()
          .unsupported(
              "the rule for a full station ("
                  + String.join(" beside ", byRule.keySet())
                  + " at "
                  + station.quoted()
                  + ")");
    }
    keys.put("capacity", station.capacity());
    byRule
        .getOrDefault(BLOCKS, List.of())
        .forEach(spot -> draft.body(spot).put("when_full", "block"));
  }

  private String rule(Spot spot) {
    String rule = spot.station().dropRule(spot.customerClass());
    Station sender = routes.unheld().get(spot);
    if (rule.equals(BLOCKS) && sender != null) {
      // JMT stalls that node itself: a source stops making customers, and a router queues them.
      throw spot.station()
          .node()
          .at()
          .error(
              "BAS blocking at "
                  + spot.station().quoted()
                  + " would stall "
                  + sender.quoted()
                  + ", and Sluice blocks only a station that serves; choose the rule 'drop' or"
                  + " 'waiting queue' there");
    }
    return rule;
  }

  private void weigh(List<Spot> spots, Map<String, Object> keys) {
    Map<String, Object> weights = new LinkedHashMap<>();
    for (Spot spot : spots.size() > 1 ? spots : List.<Spot>of()) {
      Element service = spot.station().service();
      Element rule = Station.setting(service, "PSStrategy", spot.customerClass()).orElse(null);
      if (rule != null && rule.kind().equals("DPSStrategy")) {
        weights.put(
            draft.name(spot),
            Station.setting(service, "serviceWeights", spot.customerClass())
                .map(Element::number)
                .orElse(1.0));
      } else if (rule != null && !rule.kind().equals("EPSStrategy")) {
        throw rule.unsupported(
            "sharing by "
                + (rule.kind().equals("GPSStrategy") ? "whole classes" : "this rule")
                + " ("
                + rule.kind()
                + " at "
                + spot.station().quoted()
                + ")");
      }
    }
    if (!weights.isEmpty()) {
      keys.put("weights", weights);
    }
  }

  /** Sets the order of a station that serves one at a time, and returns its members by rank. */
  private List<?> order(List<Spot> spots, Map<String, Object> keys) {
    Station station = spots.get(0).station();
    String kind = discipline(spots);
    boolean prioritised = kind.endsWith("Priority");
    String within = kind.replaceFirst("Strategy(Priority)?$", "");
    if (!Set.of("Tail", "Head", "Rand", "FCFSPR", "SEPT", "LEPT").contains(within)) {
      throw station.node().unsupported("the order of service " + kind + " at " + station.quoted());
    }
    Comparator<Spot> rank =
        Comparator.<Spot>comparingDouble(spot -> prioritised ? -priority(spot) : 0)
            .thenComparingDouble(
                spot ->
                    within.equals("SEPT") ? mean(spot) : within.equals("LEPT") ? -mean(spot) : 0);
    List<List<String>> levels =
        spots.stream()
            .collect(
                Collectors.groupingBy(
                    spot -> spot,
                    () -> new TreeMap<>(rank),
                    Collectors.mapping(draft::name, Collectors.toList())))
            .values()
            .stream()
            .toList();
    if (within.equals("Head") || within.equals("Rand")) {
      boolean mixed = levels.size() < spots.size();
      notes.approximate(
          mixed ? Fidelity.APPROXIMATE : Fidelity.EXACT,
          "the order of service at "
              + station.quoted()
              + " is read as first come, first served"
              + (mixed ? "" : ", which gives the same lengths and not the same spread of waits"));
    }
    if (spots.size() == 1) {
      return levels.get(0);
    }
    keys.put(
        "order", levels.size() == 1 ? "fcfs" : within.equals("FCFSPR") ? "preemptive" : "priority");
    return levels.size() == 1
        ? levels.get(0)
        : levels.stream().map(level -> level.size() == 1 ? level.get(0) : (Object) level).toList();
  }

  /** In JMT a greater number goes first. */
  private double priority(Spot spot) {
    return classes.stream()
        .filter(customers -> customers.name().equals(spot.customerClass()))
        .mapToDouble(customers -> customers.numberIn("priority", 0))
        .findFirst()
        .orElse(0);
  }

  private double mean(Spot spot) {
    return 1 / spot.station().timing(spot.customerClass(), new Notes()).orElseThrow().rate();
  }
}
