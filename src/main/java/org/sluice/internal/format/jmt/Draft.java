package org.sluice.internal.format.jmt;

import static org.sluice.internal.format.text.YamlWriter.map;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.model.Fidelity;

/** The model that a translation has made so far, as the keys of its parts, and how true it is. */
final class Draft {
  /** The queues and the forks. */
  final Map<Spot, Map<String, Object>> queues = new LinkedHashMap<>();

  final Map<String, Object> groups = new LinkedHashMap<>();
  final Map<String, Object> dispatchers = new LinkedHashMap<>();
  final Map<String, Object> transitions = new LinkedHashMap<>();
  final Problems problems = new Problems();
  Fidelity fidelity = Fidelity.EXACT;
  private final boolean severalClasses;

  Draft(boolean severalClasses) {
    this.severalClasses = severalClasses;
  }

  /** Tells of a change after which the model is not true to the file. */
  void approximate(String what, Object... values) {
    problems.warn(what, values);
    fidelity = Fidelity.APPROXIMATE;
  }

  String name(Spot spot) {
    String customers = severalClasses ? "/" + spot.customerClass() : "";
    return spot.station().name + customers + (spot.picks() ? " shortest" : "");
  }

  List<String> names(List<Spot> spots) {
    return spots.stream().map(this::name).toList();
  }

  /** The classes that come to a node, in the order in which they were found. */
  List<Spot> at(Station station) {
    return queues.keySet().stream().filter(spot -> spot.station().equals(station)).toList();
  }

  Map<String, Object> body(Spot spot) {
    return Objects.requireNonNull(queues.get(spot));
  }

  /** A time at a node as a key of the model: its rate, or else its distribution. */
  Map<String, Object> keys(Timing timing, Station node, String rateKey, String distributionKey) {
    if (!timing.matched().isEmpty()) {
      approximate(
          "the %s distribution of '%s' is read as a gamma distribution with the same mean and"
              + " variance",
          timing.matched(), node.name);
    }
    return timing.kind().equals(Timing.EXPONENTIAL)
        ? map(rateKey, timing.value())
        : map(distributionKey, map(timing.kind(), timing.value()));
  }

  /** Adds a group, with a number after its name if another has that. */
  void group(String name, List<?> members, Map<String, Object> keys) {
    String free = name;
    for (int copy = 2; groups.containsKey(free); copy++) {
      free = name + " " + copy;
    }
    Map<String, Object> group = map("queues", members);
    group.putAll(keys);
    groups.put(free, group);
  }

  Map<String, Object> model(String name, Collection<Station> stations) {
    Map<String, Object> served = new LinkedHashMap<>();
    Map<String, Object> forks = new LinkedHashMap<>();
    for (Station station : stations) {
      for (Spot spot : at(station)) {
        if ((station.fork ? forks : served).put(name(spot), body(spot)) != null) {
          throw station.node.at().error("two queues would be called '%s'", name(spot));
        }
      }
    }
    Map<String, Object> model = map("name", name, "queues", served, "forks", forks);
    model.putAll(map("groups", groups, "dispatchers", dispatchers, "transitions", transitions));
    model.values().removeIf(part -> part.equals(Map.of()) || part.equals(""));
    return model;
  }
}
