package org.sluice.internal.format.jmt;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sluice.internal.format.text.YamlWriter;
import org.sluice.internal.util.Words;

/**
 * Makes a queue for each class at each node that it reaches, with its service and routing. A task
 * ends at a join.
 */
final class Paths {
  private static final double SURE = 1e-9;
  private static final int MAX_TASKS = 1000;

  private final Routes routes;
  private final Draft draft;
  private final Notes notes;
  private final Deque<Spot> open = new ArrayDeque<>();

  /** Where customers go from each queue. */
  private final Map<Spot, Set<Spot>> onward = new HashMap<>();

  /** Where customers first come in. */
  private final Set<Spot> entries = new HashSet<>();

  private final Set<Spot> forking = new HashSet<>();

  Paths(Routes routes, Draft draft, Notes notes) {
    this.routes = routes;
    this.draft = draft;
    this.notes = notes;
  }

  /** The keys of a queue that customers are put into, made along with all that it leads to. */
  Map<String, Object> reach(Spot spot) {
    entries.add(spot);
    want(spot);
    drain();
    return draft.body(spot);
  }

  void arrive(Spot source, Timing timing) {
    Map<Spot, Double> next = routes.next(source);
    Map<String, Object> routing = routing(next);
    drain();
    entries.addAll(next.keySet());
    Map<String, Object> stream = timing.keys("arrivals", "interarrival_time");
    Spot only =
        next.size() == 1 && next.containsValue(1.0) ? next.keySet().iterator().next() : source;
    Map<String, Object> body = draft.queues.get(only);
    if (body != null && !body.containsKey("arrivals") && !body.containsKey("interarrival_time")) {
      body.putAll(stream);
      return;
    }
    if (only.picks()) {
      stream.put("shortest", draft.names(behind(only)));
    } else {
      stream.put("random", direct(next, routing));
    }
    draft.dispatchers.put(draft.name(source), stream);
  }

  private Map<String, Object> direct(Map<Spot, Double> next, Map<String, Object> routing) {
    next.keySet().stream()
        .filter(Spot::picks)
        .forEach(
            spot -> {
              throw spot.station()
                  .node()
                  .unsupported(
                      "a random choice that leads straight to shortest-queue routing, at "
                          + spot.station().quoted()
                          + ",");
            });
    return routing;
  }

  private List<Spot> behind(Spot spot) {
    return spot.picks()
        ? routes.linked(spot.station()).stream()
            .map(station -> new Spot(station, spot.customerClass()))
            .toList()
        : List.of(spot);
  }

  private Map<String, Object> routing(Map<Spot, Double> next) {
    Map<String, Object> routing = new LinkedHashMap<>();
    next.forEach(
        (spot, probability) -> {
          if (!spot.station().join() || spot.picks()) {
            want(spot);
            routing.put(draft.name(spot), probability);
          }
        });
    return routing;
  }

  private void want(Spot spot) {
    if (spot.picks()) {
      if (!behind(spot).stream().allMatch(to -> to.station().serves())) {
        throw spot.station()
            .node()
            .unsupported(
                "shortest-queue routing at "
                    + spot.station().quoted()
                    + " to anything but stations");
      }
      onward.put(spot, new HashSet<>(behind(spot)));
      behind(spot).forEach(this::want);
    } else if (draft.queues.putIfAbsent(spot, new LinkedHashMap<>()) == null) {
      open.add(spot);
    }
  }

  private void drain() {
    while (!open.isEmpty()) {
      Spot spot = open.remove();
      if (spot.station().fork()) {
        fork(spot);
      } else if (spot.station().serves()) {
        serve(spot);
      }
    }
  }

  private void serve(Spot spot) {
    Station station = spot.station();
    station.check(spot.customerClass());
    Timing timing =
        station
            .timing(spot.customerClass(), notes)
            .orElseThrow(
                () ->
                    station
                        .node()
                        .at()
                        .error(
                            "the class "
                                + Words.quote(spot.customerClass())
                                + " reaches "
                                + station.quoted()
                                + ", which does not serve it"));
    draft.body(spot).putAll(timing.keys("service", "service_time"));
    route(spot, routes.next(spot));
  }

  private void route(Spot from, Map<Spot, Double> next) {
    onward.put(from, next.keySet());
    Map<String, Object> routing = routing(next);
    if (!routing.isEmpty()) {
      draft.body(from).put("next", routing);
    }
    next.keySet().stream().filter(Spot::picks).forEach(this::dispatcher);
  }

  private void dispatcher(Spot picking) {
    draft.dispatchers.put(
        draft.name(picking), YamlWriter.map("shortest", draft.names(behind(picking))));
  }

  private void fork(Spot spot) {
    Station station = spot.station();
    if (station.capacity() >= 0) {
      throw station.node().unsupported("a capacity at the fork " + station.quoted());
    }
    List<String> branches = new ArrayList<>();
    links(spot)
        .forEach(
            (link, count) -> {
              Map<Spot, Double> first = routes.into(station, link);
              Map<String, Object> routing = routing(first);
              first.keySet().stream().filter(Spot::picks).forEach(this::dispatcher);
              boolean sure = routing.size() == 1 && first.size() == 1 && first.containsValue(1.0);
              String name =
                  sure
                      ? routing.keySet().iterator().next()
                      : draft.name(spot) + " to " + link.station().name();
              if (!sure && !routing.isEmpty()) {
                draft.dispatchers.put(name, YamlWriter.map("random", direct(first, routing)));
              }
              branches.addAll(Collections.nCopies(routing.isEmpty() ? 0 : count, name));
            });
    if (branches.isEmpty() || branches.size() > MAX_TASKS) {
      throw station
          .node()
          .unsupported(
              "a fork with no tasks to serve, or more than 1,000, at " + station.quoted() + ",");
    }
    draft.body(spot).put("branches", branches);
    route(spot, afterJoin(spot));
  }

  /** How many tasks go down each link. */
  private Map<Spot, Integer> links(Spot fork) {
    Station station = fork.station();
    Map<Spot, Integer> counts = new LinkedHashMap<>();
    if (station
        .output()
        .named("isSimplifiedFork")
        .map(simple -> simple.value().equals("true"))
        .orElse(true)) {
      routes
          .linked(station)
          .forEach(
              to ->
                  counts.put(
                      new Spot(to, fork.customerClass()),
                      (int) Math.min(MAX_TASKS + 1, station.output().number("jobsPerLink"))));
      return counts;
    }
    Element strategy =
        Station.setting(station.output(), "ForkStrategy", fork.customerClass())
            .orElse(station.output());
    String random =
        "a fork whose tasks are drawn at random or change class, at " + station.quoted() + ",";
    if (!strategy.kind().equals("ProbabilitiesFork")) {
      throw strategy.unsupported(random);
    }
    for (Element path : strategy.require("EmpiricalEntryArray").children()) {
      Element link = path.require("outUnitProbability");
      List<Element> numbers =
          path.require("JobsPerLinkDis").children().stream()
              .filter(entry -> entry.number("probability") > 0)
              .toList();
      if (link.number("probability") > 0) {
        if (link.number("probability") < 1 - SURE || numbers.size() != 1) {
          throw path.unsupported(random);
        }
        counts.put(
            new Spot(
                routes.station(link.require("stationName").value(), path.at()),
                fork.customerClass()),
            (int) Math.min(MAX_TASKS + 1, numbers.get(0).number("numbers")));
      }
    }
    return counts;
  }

  /**
   * Where a fork's customers go from the one join that its tasks come to; nowhere if there is none.
   */
  private Map<Spot, Double> afterJoin(Spot fork) {
    if (!forking.add(fork)) {
      throw fork.station()
          .node()
          .unsupported("a fork whose tasks come back to it, at " + fork.station().quoted() + ",");
    }
    Set<Spot> seen = new HashSet<>();
    Map<String, Station> joins = new LinkedHashMap<>();
    Deque<Spot> ahead = new ArrayDeque<>();
    links(fork).keySet().forEach(link -> ahead.addAll(routes.into(fork.station(), link).keySet()));
    while (!ahead.isEmpty()) {
      Spot spot = ahead.remove();
      if (spot.station().join() && !spot.picks()) {
        joins.put(spot.station().name(), spot.station());
      } else if (spot.station().place()) {
        throw spot.station()
            .node()
            .unsupported("a task that enters the place " + spot.station().quoted());
      } else if (seen.add(spot)) {
        ahead.addAll(
            spot.picks()
                ? behind(spot)
                : (spot.station().fork() ? afterJoin(spot) : routes.next(spot)).keySet());
      }
    }
    forking.remove(fork);
    if (joins.size() > 1) {
      throw fork.station()
          .node()
          .unsupported(
              "a fork whose tasks go to several joins, at " + fork.station().quoted() + ",");
    }
    for (Station join : joins.values()) {
      Station.setting(join.input(), "JoinStrategy", fork.customerClass())
          .filter(rule -> !rule.kind().equals("NormalJoin"))
          .ifPresent(
              rule -> {
                throw rule.unsupported(
                    "a join that does not wait for every task ("
                        + rule.kind()
                        + " at "
                        + join.quoted()
                        + ")");
              });
      return routes.next(new Spot(join, fork.customerClass()));
    }
    return Map.of();
  }

  /** Refuses what only the whole network shows. */
  void check() {
    Set<Spot> seen = new HashSet<>();
    for (Deque<Spot> ahead = new ArrayDeque<>(entries); !ahead.isEmpty(); ) {
      Spot spot = ahead.remove();
      if (spot.station().join() && !spot.picks() && !routes.next(spot).isEmpty()) {
        throw spot.station()
            .node()
            .unsupported(
                "a customer who passes the join "
                    + spot.station().quoted()
                    + " without having forked");
      }
      if (seen.add(spot)) {
        ahead.addAll(onward.getOrDefault(spot, Set.of()));
      }
    }
    // JMT compares whole stations, and a dispatcher the queues of one class.
    onward.keySet().stream()
        .filter(
            spot ->
                spot.picks()
                    && behind(spot).stream().anyMatch(to -> draft.at(to.station()).size() > 1))
        .forEach(
            spot -> {
              throw spot.station()
                  .node()
                  .unsupported(
                      "shortest-queue routing at "
                          + spot.station().quoted()
                          + " to stations with several classes");
            });
  }
}
