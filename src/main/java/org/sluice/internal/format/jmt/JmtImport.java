package org.sluice.internal.format.jmt;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.sluice.internal.format.Folder;
import org.sluice.internal.format.ModelSource;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.format.text.YamlReader;
import org.sluice.internal.util.Words;

/**
 * Translates a JMT model: a queue for each station and class, and a group where classes share a
 * station.
 */
public final class JmtImport {

  private static final Set<String> NO_SOURCE =
      Set.of("ClassSwitch", "Fork", "Scaler", "Transition", "StatelessClassSwitcher");

  private final Element simulation;
  private final Notes notes = new Notes();
  private final Problems problems = notes.problems;
  private final Map<String, Station> stations = new LinkedHashMap<>();
  private final List<Element> classes;
  private final Routes routes;
  private final Draft draft;
  private final Paths paths;

  private JmtImport(Element root) {
    simulation =
        root.tag().equals("sim")
            ? root
            : root.all("sim").stream()
                .findFirst()
                .orElseThrow(
                    () -> root.at().error("this is not a JMT simulation model: it has no <sim>"));
    classes = simulation.all("userClass");
    Map<String, List<String>> links = new HashMap<>();
    simulation
        .all("connection")
        .forEach(
            link ->
                links
                    .computeIfAbsent(link.attribute("source"), key -> new ArrayList<>())
                    .add(link.attribute("target")));
    routes =
        new Routes(
            stations,
            links,
            classes.stream()
                .filter(customers -> customers.attribute("type").equals("closed"))
                .map(Element::name)
                .collect(Collectors.toSet()),
            new HashMap<>(),
            notes);
    draft = new Draft(classes.size() > 1);
    paths = new Paths(routes, draft, notes);
  }

  public static ModelSource read(TextFile file, Folder folder) {
    JmtImport jmt = new JmtImport(Element.parse(YamlReader.text(file), file.name()));
    return ModelSource.of(
        file.name(), jmt.translate(), folder, jmt.problems.warnings(), jmt.notes.fidelity());
  }

  private Map<String, Object> translate() {
    simulation
        .all("node")
        .forEach(
            node -> problems.attempt(node.at(), () -> stations.put(node.name(), Station.of(node))));
    problems.throwIfAny();
    classes.forEach(customers -> problems.attempt(customers.at(), () -> enter(customers)));
    problems.attempt(simulation.at(), () -> new PetriNet(routes, draft, paths, notes).translate());
    problems.throwIfAny();
    problems.attempt(simulation.at(), paths::check);
    Sharing sharing = new Sharing(draft, classes, routes, notes);
    stations
        .values()
        .forEach(station -> problems.attempt(station.node().at(), () -> sharing.share(station)));
    simulation
        .all("blockingRegion")
        .forEach(
            region ->
                problems.attempt(region.at(), () -> new Regions(routes, draft).translate(region)));
    if (draft.queues.isEmpty() && !problems.any()) {
      problems.add(simulation.at(), "no class of customers reaches any station");
    }
    problems.throwIfAny();
    return (draft.model(simulation.name().replaceFirst("\\.jsim[gw]$", ""), stations.values()));
  }

  private void enter(Element customers) {
    String name = customers.name();
    Map<Station, Double> initial = new LinkedHashMap<>();
    for (Element place :
        simulation.all("preload").stream()
            .flatMap(preload -> preload.children().stream())
            .toList()) {
      place.children().stream()
          .filter(population -> population.attribute("refClass").equals(name))
          .forEach(
              population ->
                  initial.put(
                      routes.station(place.attribute("stationName"), place.at()),
                      count(population, "population")));
    }
    initial.values().removeIf(count -> count == 0);
    String home = customers.attribute("referenceSource");
    if (customers.attribute("type").equals("closed")
        && initial.isEmpty()
        && count(customers, "customers") > 0) {
      initial.put(routes.station(home, customers.at()), count(customers, "customers"));
    }
    initial.forEach(
        (station, count) -> {
          if (!station.holds() || station.fork()) {
            throw customers.unsupported("a population that starts at the node " + station.quoted());
          }
          paths.reach(new Spot(station, name)).put("initial", count);
        });
    // An open class may instead be born at a class switch, a fork or a transition.
    if (customers.attribute("type").equals("open")) {
      if (!NO_SOURCE.contains(home)) {
        routes.station(home, customers.at());
      }
      // Every source with a time for the class makes it, not only its reference station.
      for (Station source : stations.values().stream().filter(Station::source).toList()) {
        source
            .timing(name, notes)
            .ifPresent(timing -> paths.arrive(new Spot(source, name), timing));
      }
    }
  }

  private static double count(Element element, String attribute) {
    double count = Numerals.plain(element.attribute(attribute).strip());
    if (!(count >= 0)) {
      throw element
          .at()
          .error(
              attribute
                  + " is "
                  + Words.quote(element.attribute(attribute))
                  + "; it must be a count");
    }
    return count;
  }
}
