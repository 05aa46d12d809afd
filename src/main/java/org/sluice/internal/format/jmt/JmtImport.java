package org.sluice.internal.format.jmt;

import static java.util.Objects.requireNonNull;

import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sluice.internal.format.Folder;
import org.sluice.internal.format.ModelSource;
import org.sluice.internal.format.text.Encoding;
import org.sluice.internal.format.text.Numerals;
import org.sluice.internal.format.text.Problems;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.format.text.YamlReader;
import org.sluice.internal.format.text.YamlWriter;
import org.sluice.internal.model.Fidelity;
import org.sluice.internal.util.Words;

/**
 * Translates a JMT model: a queue for each station and class, and a group where classes share a
 * station.
 */
public final class JmtImport {
  private static final Pattern DECLARATION =
      Pattern.compile("\\s*<\\?xml[^>]*encoding=[\"'](?!(?i)utf)([\\w-]+)");

  private final Element simulation;
  private final Notes notes = new Notes();
  private final Problems problems = notes.problems;
  private final Map<String, Station> stations = new LinkedHashMap<>();
  private final List<Element> classes;
  private final Routes routes;

  /** By station, then by class. */
  private final Map<String, Map<String, Map<String, Object>>> bodies = new HashMap<>();

  private final Map<String, Object> dispatchers = new LinkedHashMap<>();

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
            notes);
  }

  public static ModelSource read(TextFile file, Folder folder) {
    TextFile loaded =
        file.loaded(YamlReader.MOST_BYTES).orElseThrow(() -> YamlReader.tooLarge(file.name()));
    loaded.requireText();
    Matcher declared = DECLARATION.matcher(loaded.text(StandardCharsets.ISO_8859_1));
    Encoding encoding =
        Encoding.of(
            loaded,
            declared.lookingAt() ? Encoding.named(declared.group(1)) : null,
            "save it as UTF-8");
    JmtImport jmt = new JmtImport(Element.parse(loaded.text(encoding.charset()), file.name()));
    encoding.warnings().forEach(jmt.problems::warn);
    String yaml = jmt.translate();
    List<String> warnings = jmt.problems.warnings();
    return new ModelSource(
        file.name(),
        warnings.stream()
                .map(warning -> "# Note: " + Words.printable(warning) + ".\n")
                .collect(Collectors.joining())
            + yaml,
        folder,
        warnings,
        jmt.notes.fidelity());
  }

  private String translate() {
    simulation
        .all("node")
        .forEach(
            node -> problems.attempt(node.at(), () -> stations.put(node.name(), Station.of(node))));
    simulation
        .all("blockingRegion")
        .forEach(
            region ->
                problems.attempt(
                    region.at(),
                    () -> {
                      throw region.unsupported("blocking by a finite capacity region");
                    }));
    problems.throwIfAny();
    classes.forEach(customers -> problems.attempt(customers.at(), () -> enter(customers)));
    Map<String, Object> queues = new LinkedHashMap<>();
    Map<String, Object> groups = new LinkedHashMap<>();
    for (Station station : stations.values()) {
      problems.attempt(station.node().at(), () -> share(station, groups));
      bodies
          .getOrDefault(station.name(), Map.of())
          .forEach(
              (customerClass, body) -> {
                if (queues.put(queue(station, customerClass), body) != null) {
                  problems.add(
                      station.node().at(),
                      "two queues would be called " + Words.quote(queue(station, customerClass)));
                }
              });
    }
    if (queues.isEmpty() && !problems.any()) {
      problems.add(simulation.at(), "no class of customers reaches any station");
    }
    problems.throwIfAny();
    Map<String, Object> model =
        YamlWriter.map(
            "name",
            simulation.name().replaceFirst("\\.jsim[gw]$", ""),
            "queues",
            queues,
            "groups",
            groups,
            "dispatchers",
            dispatchers);
    model.values().removeIf(part -> part.equals(Map.of()) || part.equals(""));
    return YamlWriter.write(model);
  }

  private String queue(Station station, String customerClass) {
    return classes.size() == 1 ? station.name() : station.name() + "/" + customerClass;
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
    Station reference = routes.station(customers.attribute("referenceSource"), customers.at());
    if (customers.attribute("type").equals("closed") && initial.isEmpty()) {
      initial.put(reference, count(customers, "customers"));
    }
    initial.forEach(
        (station, count) -> {
          if (!station.holds()) {
            throw customers.unsupported(
                "a population that starts at the router " + station.quoted());
          }
          visit(station, name).put("initial", count);
        });
    if (reference.source()) {
      reference.timing(name, notes).ifPresent(timing -> arrive(reference, name, timing));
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

  private void arrive(Station source, String customerClass, Timing timing) {
    List<Station> shortest =
        classes.size() == 1 ? routes.shortest(source, customerClass) : List.of();
    Map<Station, Double> next = shortest.isEmpty() ? routes.next(source, customerClass) : Map.of();
    if (next.size() == 1 && next.containsValue(1.0)) {
      Map<String, Object> body = visit(next.keySet().iterator().next(), customerClass);
      body.put(
          timing.law().isEmpty() ? "arrivals" : "interarrival_time",
          timing.law().isEmpty() ? (Object) timing.rate() : timing.law());
      return;
    }
    if (!timing.law().isEmpty()) {
      notes.approximate(
          Fidelity.APPROXIMATE,
          "the arrivals from "
              + source.quoted()
              + " are split, so they are read as a Poisson stream of the same rate");
    }
    Stream.concat(shortest.stream(), next.keySet().stream())
        .forEach(station -> visit(station, customerClass));
    dispatchers.put(
        queue(source, customerClass),
        shortest.isEmpty()
            ? YamlWriter.map("arrivals", timing.rate(), "random", routing(next, customerClass))
            : YamlWriter.map(
                "arrivals",
                timing.rate(),
                "shortest",
                shortest.stream().map(Station::name).toList()));
  }

  private Map<String, Object> routing(Map<Station, Double> next, String customerClass) {
    Map<String, Object> routing = new LinkedHashMap<>();
    next.forEach((station, probability) -> routing.put(queue(station, customerClass), probability));
    return routing;
  }

  /** The queue of this class at this station, made along with all that it leads to. */
  private Map<String, Object> visit(Station first, String customerClass) {
    Function<Station, Map<String, Map<String, Object>>> byClass =
        station -> bodies.computeIfAbsent(station.name(), key -> new LinkedHashMap<>());
    for (Deque<Station> open = new ArrayDeque<>(List.of(first)); !open.isEmpty(); ) {
      Station station = open.remove();
      if (byClass.apply(station).containsKey(customerClass)) {
        continue;
      }
      station.check(customerClass, problems);
      Timing timing =
          station
              .timing(customerClass, notes)
              .orElseThrow(
                  () ->
                      station
                          .node()
                          .at()
                          .error(
                              "the class "
                                  + Words.quote(customerClass)
                                  + " reaches "
                                  + station.quoted()
                                  + ", which does not serve it"));
      Map<String, Object> body =
          timing.law().isEmpty()
              ? YamlWriter.map("service", timing.rate())
              : YamlWriter.map("service_time", timing.law());
      Map<Station, Double> next = routes.next(station, customerClass);
      if (!next.isEmpty()) {
        body.put("next", routing(next, customerClass));
      }
      byClass.apply(station).put(customerClass, body);
      open.addAll(next.keySet());
    }
    return requireNonNull(byClass.apply(first).get(customerClass));
  }

  /** Gives a station's servers and capacity to its one queue, or to a group of its several. */
  private void share(Station station, Map<String, Object> groups) {
    Map<String, Map<String, Object>> byClass = bodies.getOrDefault(station.name(), Map.of());
    if (byClass.isEmpty()) {
      return;
    }
    boolean exponential = byClass.values().stream().allMatch(body -> body.containsKey("service"));
    boolean grouped = byClass.size() > 1 || (station.shares() && !exponential);
    Map<String, Object> holder =
        grouped
            ? YamlWriter.map(
                "queues", byClass.keySet().stream().map(name -> queue(station, name)).toList())
            : byClass.values().iterator().next();
    if (station.delay()) {
      byClass.values().forEach(body -> body.put("servers", "infinite"));
    } else if (grouped || station.servers() != 1) {
      holder.put("servers", station.servers());
    }
    if (station.capacity() >= 0) {
      holder.put("capacity", station.capacity());
    }
    if (grouped && holder.size() > 1) {
      groups.put(station.name(), holder);
    }
    if (grouped && !station.delay() && !station.shares()) {
      boolean alike =
          exponential
              && byClass.values().stream().map(body -> body.get("service")).distinct().count() == 1;
      notes.approximate(
          alike ? Fidelity.AT_REST : Fidelity.APPROXIMATE,
          "the first-come station "
              + station.quoted()
              + " is read as processor sharing among its classes"
              + (alike
                  ? ", which has the same steady state"
                  : "; their service times differ, so its total length is approximate and its split"
                      + " among the classes is rough"));
    }
  }
}
