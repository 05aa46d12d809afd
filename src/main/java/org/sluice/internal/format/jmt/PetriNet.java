package org.sluice.internal.format.jmt;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sluice.internal.format.text.YamlWriter;
import org.sluice.internal.util.Words;

/**
 * Turns each mode of each JMT transition into one of Sluice's. A place is a stock for each class.
 */
record PetriNet(Routes routes, Draft draft, Paths paths, Notes notes) {
  private record Immediate(
      String name,
      double priority,
      double weight,
      Map<String, Object> take,
      Map<String, Object> put,
      Element mode) {}

  void translate() {
    List<Immediate> immediates = new ArrayList<>();
    for (Station station : routes.stations().values()) {
      List<Element> modes =
          station.transition()
              ? station.service().require("timingStrategies").all("subParameter")
              : List.of();
      for (int mode = 0; mode < modes.size(); mode++) {
        String name =
            station.name()
                + (modes.size() == 1
                    ? ""
                    : "/" + ofMode(station.service(), "modeNames", mode).value());
        if (!entries(ofMode(station.input(), "inhibitingConditions", mode)).isEmpty()) {
          throw station.input().unsupported("an inhibitor arc at " + station.quoted());
        }
        Map<String, Object> take = bag(ofMode(station.input(), "enablingConditions", mode));
        Element outcome = ofMode(station.output(), "firingOutcomes", mode);
        Map<String, Object> put = bag(outcome);
        entries(outcome).keySet().forEach(to -> routes.send(station, to));
        if (modes.get(mode).kind().equals("ZeroServiceTimeStrategy")) {
          immediates.add(
              new Immediate(
                  name,
                  ofMode(station.service(), "firingPriorities", mode).number(),
                  ofMode(station.service(), "firingWeights", mode).number(),
                  take,
                  put,
                  modes.get(mode)));
        } else {
          timed(name, station, mode, take, put);
        }
      }
    }
    immediate(immediates);
  }

  private void timed(
      String name, Station station, int mode, Map<String, Object> take, Map<String, Object> put) {
    Element strategy = ofMode(station.service(), "timingStrategies", mode);
    Timing timing =
        Timing.read(strategy, station.quoted(), notes)
            .filter(read -> read.distribution().isEmpty())
            .orElseThrow(
                () ->
                    strategy.unsupported(
                        "a firing time that is not exponential, at " + station.quoted() + ","));
    int servers = (int) ofMode(station.service(), "numbersOfServers", mode).number();
    Map<String, Object> keys =
        YamlWriter.map(
            "take",
            take,
            "rate",
            timing.rate(),
            "servers",
            servers < 0 ? "infinite" : (Object) servers,
            "outcomes",
            put.isEmpty() ? List.of() : List.of(Map.of("put", put)));
    keys.values().removeIf(value -> value.equals(Map.of()) || value.equals(List.of()));
    draft.transitions.put(name, keys);
  }

  /**
   * Those of one priority that take the same bag are one transition, with their weights as the
   * probabilities of its outcomes.
   */
  private void immediate(List<Immediate> all) {
    all.sort(Comparator.comparingDouble(one -> -one.priority));
    for (Immediate one : all) {
      List<Immediate> rivals =
          all.stream()
              .filter(
                  other ->
                      other.priority == one.priority
                          && !Collections.disjoint(other.take.keySet(), one.take.keySet()))
              .toList();
      if (rivals.isEmpty() || rivals.stream().anyMatch(other -> !other.take.equals(one.take))) {
        throw one.mode.unsupported(
            "an immediate transition that takes nothing, or competes by weight for part of what"
                + " another takes ("
                + Words.quote(one.name)
                + "),");
      }
      double total = rivals.stream().mapToDouble(Immediate::weight).sum();
      draft.transitions.putIfAbsent(
          rivals.get(0).name,
          YamlWriter.map(
              "take",
              one.take,
              "rate",
              "immediate",
              "outcomes",
              rivals.stream()
                  .map(rival -> YamlWriter.map("p", rival.weight / total, "put", rival.put))
                  .toList()));
    }
  }

  private static Element ofMode(Element section, String setting, int mode) {
    List<Element> modes = section.require(setting).all("subParameter");
    if (mode >= modes.size()) {
      throw section
          .require(setting)
          .at()
          .error(setting + " has fewer entries than there are modes");
    }
    return modes.get(mode);
  }

  /** The counts above 0 in a mode's matrix. */
  private Map<Spot, Integer> entries(Element matrix) {
    Map<Spot, Integer> counts = new LinkedHashMap<>();
    for (Element vector :
        matrix.children().stream()
            .flatMap(vectors -> vectors.all("subParameter").stream())
            .toList()) {
      Station station = routes.station(vector.require("stationName").value(), vector.at());
      vector
          .children()
          .forEach(
              entries ->
                  entries
                      .byClass()
                      .forEach(
                          (name, count) -> {
                            if (count.number() > 0) {
                              counts.put(new Spot(station, name), (int) count.number());
                            }
                          }));
    }
    return counts;
  }

  private Map<String, Object> bag(Element matrix) {
    Map<String, Object> bag = new LinkedHashMap<>();
    entries(matrix)
        .forEach(
            (spot, count) -> {
              if (spot.station().place() || spot.station().serves()) {
                paths.reach(spot);
                bag.put(draft.name(spot), count);
              } else if (!spot.station().sink()) {
                throw matrix.unsupported(
                    "a transition that fires into "
                        + spot.station().quoted()
                        + ", which is no place, station or sink,");
              }
            });
    return bag;
  }
}
