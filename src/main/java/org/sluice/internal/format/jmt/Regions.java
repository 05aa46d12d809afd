package org.sluice.internal.format.jmt;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Turns each bound of a finite capacity region into a group: a `capacity` where it drops, and a
 * `limit` where customers wait.
 */
record Regions(Routes routes, Draft draft) {
  private record Bound(int places, List<Spot> members) {}

  void translate(Element region) {
    List<Station> nodes =
        region.all("regionNode").stream()
            .map(node -> routes.station(node.attribute("nodeName"), node))
            .toList();
    Map<String, Bound> bounds = new LinkedHashMap<>();
    for (Element setting : region.children()) {
      Stream<String> others =
          Stream.of("maxMemory", "maxMemoryPerClass", "maxMemoryPerGroup", "maxJobsPerGroup");
      refuseIf(
          region,
          others.anyMatch(key -> setting.numberIn(key, -1) >= 0),
          "a bound on memory or on a group of classes");
      boolean weighted = setting.tag().equals("classWeight") && setting.numberIn("weight", 1) != 1;
      refuseIf(region, weighted, "a class that counts as several");
      boolean ofClass = setting.tag().equals("classConstraint");
      String customers = setting.attribute("jobClass");
      int places = (int) setting.numberIn(ofClass ? "maxJobsPerClass" : "maxJobs", -1);
      boolean changes =
          nodes.stream()
              .anyMatch(node -> node.fork || node.place || (ofClass && node.is("ClassSwitch")));
      refuseIf(region, places >= 0 && changes, "a fork, a place or a class switch");
      List<Spot> members =
          nodes.stream()
              .flatMap(node -> draft.at(node).stream())
              .filter(spot -> !ofClass || spot.customerClass().equals(customers))
              .toList();
      if (places >= 0 && !members.isEmpty()) {
        bounds.put(region.name() + (ofClass ? "/" + customers : ""), new Bound(places, members));
      }
    }
    boolean nested = bounds.size() > 1 && bounds.containsKey(region.name());
    bounds.forEach(
        (name, bound) -> {
          boolean drops = drops(region, bound.members.get(0));
          for (Spot spot : bound.members) {
            refuseIf(
                region,
                drops(region, spot) != drops,
                "a bound that drops some classes and keeps others waiting");
            refuseIf(region, draft.body(spot).containsKey("when_full"), "a station that blocks");
          }
          refuseIf(
              region,
              !drops && nested,
              "waiting for both a bound on all classes and one on a single class");
          draft.group(
              name, draft.names(bound.members), Map.of(drops ? "capacity" : "limit", bound.places));
        });
  }

  private static boolean drops(Element region, Spot spot) {
    return region.all("dropRules").stream()
        .filter(rule -> rule.attribute("jobClass").equals(spot.customerClass()))
        .anyMatch(
            rule -> (rule.attribute("dropThisClass") + rule.attribute("drop")).equals("true"));
  }

  private static void refuseIf(Element region, boolean used, String feature) {
    region.refuseIf(used, "%s in the region '%s'", feature, region.name());
  }
}
