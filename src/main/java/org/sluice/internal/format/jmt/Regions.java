package org.sluice.internal.format.jmt;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sluice.internal.util.Words;

/**
 * Turns each bound of a finite capacity region into a group: a `capacity` where it drops, and a
 * `limit` where customers wait.
 */
record Regions(Routes routes, Draft draft) {
  void translate(Element region) {
    String where = " in the region " + Words.quote(region.name());
    List<Station> nodes =
        region.all("regionNode").stream()
            .map(node -> routes.station(node.attribute("nodeName"), node.at()))
            .toList();
    List<Spot> spots = nodes.stream().flatMap(node -> draft.at(node).stream()).toList();
    refuseMemoryAndWeights(region, where);
    Map<String, List<Spot>> members = new LinkedHashMap<>();
    Map<String, Integer> bounds = new LinkedHashMap<>();
    for (Element constraint : region.children()) {
      boolean ofClass = constraint.tag().equals("classConstraint");
      int most = (int) constraint.numberIn(ofClass ? "maxJobsPerClass" : "maxJobs", -1);
      String name = region.name() + (ofClass ? "/" + constraint.attribute("jobClass") : "");
      List<Spot> bounded =
          spots.stream()
              .filter(
                  spot -> !ofClass || spot.customerClass().equals(constraint.attribute("jobClass")))
              .toList();
      if (most >= 0 && !bounded.isEmpty()) {
        members.put(name, bounded);
        bounds.put(name, most);
      }
      if (most >= 0
          && nodes.stream()
              .anyMatch(node -> node.fork() || node.place() || (ofClass && node.switches()))) {
        throw constraint.unsupported("a fork, a place or a class switch" + where);
      }
    }
    members.forEach(
        (name, bounded) -> {
          Set<Boolean> drops =
              bounded.stream().map(spot -> drops(region, spot)).collect(Collectors.toSet());
          if (drops.size() > 1) {
            throw region.unsupported(
                "a bound that drops some classes and keeps others waiting" + where);
          }
          if (drops.contains(false) && members.size() > 1 && members.containsKey(region.name())) {
            throw region.unsupported(
                "waiting for both a bound on all classes and one on a single class" + where);
          }
          if (bounded.stream().anyMatch(spot -> draft.body(spot).containsKey("when_full"))) {
            throw region.unsupported("a station that blocks" + where);
          }
          draft.group(
              name,
              draft.names(bounded),
              Map.of(
                  drops.contains(true) ? "capacity" : "limit",
                  Objects.requireNonNull(bounds.get(name))));
        });
  }

  private static boolean drops(Element region, Spot spot) {
    return region.all("dropRules").stream()
        .anyMatch(
            rule ->
                rule.attribute("jobClass").equals(spot.customerClass())
                    && (rule.attribute("dropThisClass") + rule.attribute("drop")).equals("true"));
  }

  private static void refuseMemoryAndWeights(Element region, String where) {
    for (Element setting : region.children()) {
      if (Stream.of("maxMemory", "maxMemoryPerClass", "maxMemoryPerGroup", "maxJobsPerGroup")
          .anyMatch(bound -> setting.numberIn(bound, -1) >= 0)) {
        throw setting.unsupported("a bound on memory or on a group of classes" + where);
      }
      if (setting.tag().equals("classWeight") && setting.numberIn("weight", 1) != 1) {
        throw setting.unsupported("a class that counts as several" + where);
      }
    }
  }
}
