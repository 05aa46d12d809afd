package org.sluice.internal.format.jmt;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/**
 * Makes a queue for each class at each node that it reaches, with its service and routing. A task
 * ends at a join.
 */
final class Paths {
  private static final double SURE = 1e-9;
  private static final int MAX_TASKS = 1000;

  private final Routes routes;
  private final Draft draft;
  private final Deque<Spot> open = new ArrayDeque<>();

  /** Where customers go from each queue. */
  private final Map<Spot, Collection<Spot>> onward = new LinkedHashMap<>();

  /** Where customers first come in. */
  private final Set<Spot> entries = new LinkedHashSet<>();

  private final Set<Spot> forking = new HashSet<>();

  Paths(Routes routes, Draft draft) {
    this.routes = routes;
    this.draft = draft;
  }

  /** The keys of a queue that customers are put into, made along with all that it leads to. */
  Map<String, Object> reach(Spot spot) {
    entries.add(spot);
    want(spot);
    drain();
    return draft.body(spot);
  }

  /** A source's stream goes in the one queue that it leads to, or else in a dispatcher. */
  void arrive(Spot source, Timing timing) {
    Map<Spot, Double> next = routes.next(source);
    Map<String, Object> routing = routing(next);
    drain();
    entries.addAll(next.keySet());
    Map<String, Object> stream =
        draft.keys(timing, source.station(), "arrivals", "interarrival_time");
    Spot only = certain(next) ? next.keySet().iterator().next() : source;
    Map<String, Object> body = draft.queues.get(only);
    if (body != null && !body.containsKey("arrivals") && !body.containsKey("interarrival_time")) {
      body.putAll(stream);
    } else {
      stream.putAll(only.picks() ? shortest(only) : random(next, routing));
      draft.dispatchers.put(draft.name(source), stream);
    }
  }

  private static boolean certain(Map<Spot, Double> next) {
    return next.size() == 1 && next.containsValue(1.0);
  }

  private Map<String, Object> shortest(Spot picking) {
    return Map.of("shortest", draft.names(routes.linked(picking)));
  }

  private static Map<String, Object> random(Map<Spot, Double> next, Map<String, Object> routing) {
    for (Spot spot : next.keySet()) {
      spot.station()
          .refuseIf(
              spot.picks(),
              "a random choice that leads straight to shortest-queue routing, at '%s',");
    }
    return Map.of("random", routing);
  }

  private Map<String, Object> routing(Map<Spot, Double> next) {
    Map<String, Object> routing = new LinkedHashMap<>();
    for (Spot spot : next.keySet()) {
      if (!spot.joins()) {
        want(spot);
        routing.put(draft.name(spot), next.get(spot));
      }
    }
    return routing;
  }

  /** The same, with a dispatcher for each stop that picks the shortest queue. */
  private Map<String, Object> dispatched(Map<Spot, Double> next) {
    next.keySet().stream()
        .filter(Spot::picks)
        .forEach(spot -> draft.dispatchers.put(draft.name(spot), shortest(spot)));
    return routing(next);
  }

  private void want(Spot spot) {
    if (spot.picks()) {
      onward.put(spot, routes.linked(spot));
      for (Spot to : routes.linked(spot)) {
        spot.station()
            .refuseIf(
                !to.station().serves, "shortest-queue routing at '%s' to anything but stations");
        want(to);
      }
    } else if (draft.queues.putIfAbsent(spot, new LinkedHashMap<>()) == null) {
      open.add(spot);
    }
  }

  private void drain() {
    while (!open.isEmpty()) {
      Spot spot = open.remove();
      if (spot.station().fork) {
        draft.body(spot).put("branches", branches(spot));
        route(spot, afterJoin(spot));
      } else if (spot.station().serves) {
        serve(spot);
      }
    }
  }

  private void serve(Spot spot) {
    Station station = spot.station();
    station.check(spot.customerClass());
    Timing timing = station.timing(spot.customerClass()).orElse(null);
    if (timing == null) {
      throw station
          .node
          .at()
          .error(
              "the class '%s' reaches '%s', which does not serve it",
              spot.customerClass(), station.name);
    }
    draft.body(spot).putAll(draft.keys(timing, station, "service", "service_time"));
    route(spot, routes.next(spot));
  }

  private void route(Spot from, Map<Spot, Double> next) {
    onward.put(from, next.keySet());
    Map<String, Object> routing = dispatched(next);
    if (!routing.isEmpty()) {
      draft.body(from).put("next", routing);
    }
  }

  private List<String> branches(Spot fork) {
    Station station = fork.station();
    station.refuseIf(station.capacity() >= 0, "a capacity at the fork '%s'");
    List<String> branches = new ArrayList<>();
    for (Map.Entry<Spot, Double> link : tasks(fork).entrySet()) {
      Map<Spot, Double> first = routes.into(station, link.getKey());
      Map<String, Object> routing = dispatched(first);
      if (routing.isEmpty()) {
        continue;
      }
      String name = routing.keySet().iterator().next();
      if (!certain(first)) {
        name = draft.name(fork) + " to " + link.getKey().station().name;
        draft.dispatchers.put(name, random(first, routing));
      }
      branches.addAll(
          Collections.nCopies((int) Math.max(0, Math.min(MAX_TASKS + 1, link.getValue())), name));
    }
    station.refuseIf(
        branches.isEmpty() || branches.size() > MAX_TASKS,
        "a fork with no tasks to serve, or more than 1,000, at '%s',");
    return branches;
  }

  /** How many tasks go down each link. */
  private Map<Spot, Double> tasks(Spot fork) {
    Element output = fork.station().output;
    Map<Spot, Double> counts = new LinkedHashMap<>();
    if (output.named("isSimplifiedFork").map(Element::value).orElse("true").equals("true")) {
      routes.linked(fork).forEach(to -> counts.put(to, output.number("jobsPerLink")));
      return counts;
    }
    Element strategy = output.setting("ForkStrategy", fork.customerClass()).orElse(output);
    String random = "a fork whose tasks are drawn at random or change class, at '%s',";
    fork.station().refuseIf(!strategy.kind().equals("ProbabilitiesFork"), random);
    for (Element path : strategy.require("EmpiricalEntryArray").children()) {
      Element link = path.require("outUnitProbability");
      List<Element> numbers = new ArrayList<>(path.require("JobsPerLinkDis").children());
      numbers.removeIf(entry -> entry.number("probability") <= 0);
      if (link.number("probability") > 0) {
        fork.station()
            .refuseIf(link.number("probability") < 1 - SURE || numbers.size() != 1, random);
        Station to = routes.station(link.require("stationName").value(), path);
        counts.put(fork.at(to), numbers.get(0).number("numbers"));
      }
    }
    return counts;
  }

  /**
   * Where a fork's customers go from the one join that its tasks come to; nowhere if there is none.
   */
  private Map<Spot, Double> afterJoin(Spot fork) {
    fork.station().refuseIf(!forking.add(fork), "a fork whose tasks come back to it, at '%s',");
    List<Spot> first = new ArrayList<>();
    tasks(fork).keySet().forEach(link -> first.addAll(routes.into(fork.station(), link).keySet()));
    List<Station> joins =
        closure(first, this::taskOnward).stream()
            .filter(Spot::joins)
            .map(Spot::station)
            .distinct()
            .toList();
    forking.remove(fork);
    fork.station().refuseIf(joins.size() > 1, "a fork whose tasks go to several joins, at '%s',");
    if (joins.isEmpty()) {
      return Map.of();
    }
    Station join = joins.get(0);
    String rule =
        join.input
            .setting("JoinStrategy", fork.customerClass())
            .map(Element::kind)
            .orElse("NormalJoin");
    join.input.refuseIf(
        !rule.equals("NormalJoin"),
        "a join that does not wait for every task (%s at '%s')",
        rule,
        join.name);
    return routes.next(fork.at(join));
  }

  private Collection<Spot> taskOnward(Spot spot) {
    spot.station().refuseIf(spot.station().place, "a task that enters the place '%s'");
    if (spot.picks() || spot.joins()) {
      return spot.picks() ? routes.linked(spot) : List.of();
    }
    return (spot.station().fork ? afterJoin(spot) : routes.next(spot)).keySet();
  }

  private static Set<Spot> closure(Collection<Spot> first, Function<Spot, Collection<Spot>> next) {
    Set<Spot> seen = new LinkedHashSet<>();
    for (Deque<Spot> ahead = new ArrayDeque<>(first); !ahead.isEmpty(); ) {
      Spot spot = ahead.remove();
      if (seen.add(spot)) {
        ahead.addAll(next.apply(spot));
      }
    }
    return seen;
  }

  /** Refuses what only the whole network shows. */
  void check() {
    for (Spot spot : closure(entries, from -> onward.getOrDefault(from, List.of()))) {
      spot.station()
          .refuseIf(
              spot.joins() && !routes.next(spot).isEmpty(),
              "a customer who passes the join '%s' without having forked");
    }
    // JMT compares whole stations, and a dispatcher the queues of one class.
    for (Spot spot : onward.keySet()) {
      boolean mixed =
          spot.picks()
              && routes.linked(spot).stream().anyMatch(to -> draft.at(to.station()).size() > 1);
      spot.station()
          .refuseIf(mixed, "shortest-queue routing at '%s' to stations with several classes");
    }
  }
}
