package org.sluice.internal.format.jmt;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.sluice.internal.format.Folder;
import org.sluice.internal.format.ModelSource;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.format.text.YamlReader;

/**
 * Translates a JMT model: a queue for each station and class, and a group where classes share a
 * station.
 */
public final class JmtImport {
  private static final Set<String> NO_SOURCE =
      Set.of("ClassSwitch", "Fork", "Scaler", "Transition", "StatelessClassSwitcher");

  private final Element simulation;
  private final Draft draft;
  private final Routes routes;
  private final Paths paths;

  private JmtImport(Element simulation) {
    this.simulation = simulation;
    draft = new Draft(simulation.all("userClass").size() > 1);
    routes = new Routes(simulation, draft);
    paths = new Paths(routes, draft);
  }

  public static ModelSource read(TextFile file, Folder folder) {
    Element root = Element.parse(YamlReader.text(file), file.name());
    List<Element> simulations = root.tag().equals("sim") ? List.of(root) : root.all("sim");
    if (simulations.isEmpty()) {
      throw root.at().error("this is not a JMT simulation model: it has no <sim>");
    }
    JmtImport jmt = new JmtImport(simulations.get(0));
    Map<String, Object> model = jmt.translate();
    return ModelSource.of(
        file.name(), model, folder, jmt.draft.problems.warnings(), jmt.draft.fidelity);
  }

  private Map<String, Object> translate() {
    Problems problems = draft.problems;
    each("node", node -> routes.stations.put(node.name(), new Station(node)));
    problems.throwIfAny();
    each("userClass", this::enter);
    problems.attempt(simulation.at(), new PetriNet(routes, draft, paths)::translate);
    problems.throwIfAny();
    problems.attempt(simulation.at(), paths::check);
    Sharing sharing = new Sharing(draft, simulation.all("userClass"), routes);
    routes
        .stations
        .values()
        .forEach(own -> problems.attempt(own.node.at(), () -> sharing.share(own)));
    each("blockingRegion", new Regions(routes, draft)::translate);
    if (draft.queues.isEmpty() && !problems.any()) {
      problems.add(simulation.at(), "no class of customers reaches any station");
    }
    problems.throwIfAny();
    return draft.model(
        simulation.name().replaceFirst("\\.jsim[gw]$", ""), routes.stations.values());
  }

  private void each(String tag, Consumer<Element> step) {
    simulation.all(tag).forEach(own -> draft.problems.attempt(own.at(), () -> step.accept(own)));
  }

  /** Puts in a class's first customers and its sources. */
  private void enter(Element customers) {
    String name = customers.name();
    Map<Station, Double> initial = new LinkedHashMap<>();
    for (Element preload : simulation.all("preload")) {
      for (Element place : preload.children()) {
        for (Element own : place.children()) {
          if (own.attribute("refClass").equals(name) && own.numberIn("population", 0) != 0) {
            initial.put(
                routes.station(place.attribute("stationName"), place),
                own.numberIn("population", 0));
          }
        }
      }
    }
    String home = customers.attribute("referenceSource");
    if (routes.closed(name) && initial.isEmpty() && customers.numberIn("customers", 0) != 0) {
      initial.put(routes.station(home, customers), customers.numberIn("customers", 0));
    }
    initial.forEach(
        (station, count) -> {
          station.refuseIf(
              !station.serves && !station.place, "a population that starts at the node '%s'");
          paths.reach(new Spot(station, name)).put("initial", count);
        });
    if (customers.attribute("type").equals("open")) {
      // An open class may instead be born at a class switch, a fork or a transition.
      if (!NO_SOURCE.contains(home)) {
        routes.station(home, customers);
      }
      // Every source with a time for the class makes it, not only its reference station.
      for (Station source : routes.stations.values()) {
        if (source.is("RandomSource")) {
          source.timing(name).ifPresent(timing -> paths.arrive(new Spot(source, name), timing));
        }
      }
    }
  }
}
