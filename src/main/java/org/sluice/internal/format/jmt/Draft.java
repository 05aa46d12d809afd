package org.sluice.internal.format.jmt;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.sluice.internal.format.text.YamlWriter;
import org.sluice.internal.util.Words;

/** The model that a translation has made so far, as the keys of its parts. */
final class Draft {
  /** The queues and the forks. */
  final Map<Spot, Map<String, Object>> queues = new LinkedHashMap<>();

  final Map<String, Object> groups = new LinkedHashMap<>();
  final Map<String, Object> dispatchers = new LinkedHashMap<>();
  final Map<String, Object> transitions = new LinkedHashMap<>();
  private final boolean severalClasses;

  Draft(boolean severalClasses) {
    this.severalClasses = severalClasses;
  }

  String name(Spot spot) {
    return spot.station().name()
        + (severalClasses ? "/" + spot.customerClass() : "")
        + (spot.picks() ? " shortest" : "");
  }

  /** The classes that come to a node, in the order in which they were found. */
  List<Spot> at(Station station) {
    return queues.keySet().stream()
        .filter(spot -> spot.station().name().equals(station.name()))
        .toList();
  }

  Map<String, Object> body(Spot spot) {
    return Objects.requireNonNull(queues.get(spot));
  }

  /** Adds a group, with a number after its name if another has that. */
  void group(String name, List<?> members, Map<String, Object> keys) {
    String free = name;
    for (int copy = 2; groups.containsKey(free); copy++) {
      free = name + " " + copy;
    }
    Map<String, Object> group = YamlWriter.map("queues", members);
    group.putAll(keys);
    groups.put(free, group);
  }

  List<String> names(List<Spot> spots) {
    return spots.stream().map(this::name).toList();
  }

  Map<String, Object> model(String name, Collection<Station> stations) {
    Map<String, Object> plain = new LinkedHashMap<>();
    Map<String, Object> forks = new LinkedHashMap<>();
    for (Station station : stations) {
      for (Spot spot : at(station)) {
        if ((station.fork() ? forks : plain).put(name(spot), body(spot)) != null) {
          throw station.node().at().error("two queues would be called " + Words.quote(name(spot)));
        }
      }
    }
    Map<String, Object> model =
        YamlWriter.map(
            "name",
            name,
            "queues",
            plain,
            "forks",
            forks,
            "groups",
            groups,
            "dispatchers",
            dispatchers,
            "transitions",
            transitions);
    model.values().removeIf(part -> part.equals(Map.of()) || part.equals(""));
    return model;
  }
}
