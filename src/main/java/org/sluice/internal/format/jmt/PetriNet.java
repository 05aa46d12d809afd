package org.sluice.internal.format.jmt;

import static org.sluice.internal.format.text.YamlWriter.map;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns each mode of each JMT transition into one of Sluice's. A place is a stock for each class.
 */
record PetriNet(Routes routes, Draft draft, Paths paths) {
  private record Mode(
      String name, Station station, int index, Map<String, Object> take, Map<String, Object> put) {
    Element setting(String key) {
      return entry(station.service, key, index);
    }

    double priority() {
      return setting("firingPriorities").number();
    }

    double weight() {
      return setting("firingWeights").number();
    }
  }

  void translate() {
    List<Mode> immediates = new ArrayList<>();
    for (Station station : routes.stations.values()) {
      int modes =
          station.is("Enabling")
              ? station.service.require("timingStrategies").all("subParameter").size()
              : 0;
      for (int k = 0; k < modes; k++) {
        String name =
            station.name + (modes == 1 ? "" : "/" + entry(station.service, "modeNames", k).value());
        boolean inhibited = !counts(entry(station.input, "inhibitingConditions", k)).isEmpty();
        station.refuseIf(inhibited, "an inhibitor arc at '%s'");
        Element outcome = entry(station.output, "firingOutcomes", k);
        Map<String, Object> take = bag(entry(station.input, "enablingConditions", k));
        Mode mode = new Mode(name, station, k, take, bag(outcome));
        counts(outcome).keySet().forEach(to -> routes.send(station, to));
        if (mode.setting("timingStrategies").kind().equals("ZeroServiceTimeStrategy")) {
          immediates.add(mode);
        } else {
          timed(mode);
        }
      }
    }
    immediates.sort(Comparator.comparingDouble(mode -> -mode.priority()));
    immediates.forEach(mode -> immediate(mode, immediates));
  }

  private void timed(Mode mode) {
    Element strategy = mode.setting("timingStrategies");
    Timing timing = Timing.read(strategy, mode.station.name);
    if (timing == null || !timing.kind().equals(Timing.EXPONENTIAL)) {
      throw strategy.unsupported(
          "a firing time that is not exponential, at '%s',", mode.station.name);
    }
    int servers = (int) mode.setting("numbersOfServers").number();
    Map<String, Object> keys = map("take", mode.take, "rate", timing.value());
    keys.put("servers", servers < 0 ? "infinite" : servers);
    keys.put("outcomes", mode.put.isEmpty() ? Map.of() : List.of(Map.of("put", mode.put)));
    keys.values().removeIf(Map.of()::equals);
    draft.transitions.put(mode.name, keys);
  }

  /**
   * Those of one priority that take the same bag are one transition, with their weights as the
   * probabilities of its outcomes.
   */
  private void immediate(Mode one, List<Mode> all) {
    List<Mode> rivals =
        all.stream()
            .filter(other -> other.priority() == one.priority())
            .filter(other -> !Collections.disjoint(other.take.keySet(), one.take.keySet()))
            .toList();
    if (rivals.isEmpty() || rivals.stream().anyMatch(other -> !other.take.equals(one.take))) {
      throw one.station.node.unsupported(
          "an immediate transition that takes nothing, or competes by weight for part of what"
              + " another takes ('%s'),",
          one.name);
    }
    double total = rivals.stream().mapToDouble(Mode::weight).sum();
    List<?> outcomes =
        rivals.stream().map(own -> map("p", own.weight() / total, "put", own.put)).toList();
    draft.transitions.putIfAbsent(
        rivals.get(0).name, map("take", one.take, "rate", "immediate", "outcomes", outcomes));
  }

  /** One mode's entry in a setting. */
  private static Element entry(Element section, String setting, int mode) {
    List<Element> modes = section.require(setting).all("subParameter");
    if (mode >= modes.size()) {
      throw section.at().error("%s has fewer entries than there are modes", setting);
    }
    return modes.get(mode);
  }

  /** The counts above 0 in a mode's matrix. */
  private Map<Spot, Integer> counts(Element matrix) {
    Map<Spot, Integer> counts = new LinkedHashMap<>();
    for (Element vectors : matrix.children()) {
      for (Element vector : vectors.all("subParameter")) {
        Station station = routes.station(vector.require("stationName").value(), vector);
        for (Element entries : vector.children()) {
          entries
              .byClass()
              .forEach((name, n) -> counts.put(new Spot(station, name), (int) n.number()));
        }
      }
    }
    counts.values().removeIf(count -> count <= 0);
    return counts;
  }

  private Map<String, Object> bag(Element matrix) {
    Map<String, Object> bag = new LinkedHashMap<>();
    counts(matrix)
        .forEach(
            (spot, count) -> {
              Station to = spot.station();
              if (!to.is("JobSink")) {
                to.refuseIf(
                    !to.place && !to.serves,
                    "a transition that fires into '%s', which is no place, station or sink,");
                paths.reach(spot);
                bag.put(draft.name(spot), count);
              }
            });
    return bag;
  }
}
