package org.sluice.internal.format.jmt;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A JMT node, checked for what Sluice cannot express. Its three sections say what kind it is. */
final class Station {
  private static final String SECTIONS =
      "Queue|RandomSource|JobSink|Join|Storage|Enabling" // inputs
          + "|Server|PSServer|Delay|ServiceTunnel|LogTunnel|ClassSwitch|Timing" // services
          + "|Router|Fork|Linkage|Firing"; // outputs

  final String name;
  final Element node;
  final Element input;
  final Element service;
  final Element output;
  final boolean place;
  final boolean fork;
  final boolean join;
  final boolean serves;

  Station(Element node) {
    this.node = node;
    name = node.name();
    List<Element> sections = node.all("section");
    for (Element section : sections) {
      section.refuseIf(
          !section.kind().matches(SECTIONS),
          "this kind of node (%s at '%s')",
          section.kind(),
          name);
      if (!section.kind().equals("LogTunnel")) {
        section.all("parameter").forEach(setting -> Defaults.require(setting, section, name));
      }
    }
    boolean sink = !sections.isEmpty() && sections.get(0).kind().equals("JobSink");
    if (sections.size() != (sink ? 1 : 3)) {
      throw node.at().error("the node '%s' must have three sections", name);
    }
    input = sections.get(0);
    service = sections.get(sections.size() / 2);
    output = sections.get(sections.size() - 1);
    place = is("Storage");
    fork = is("Fork");
    join = is("Join");
    serves = is("Server") || is("PSServer") || is("Delay");
  }

  /** Whether it has a section of this kind. */
  boolean is(String kind) {
    return Stream.of(input, service, output).anyMatch(section -> section.kind().equals(kind));
  }

  /** Whether customers spend time there. */
  boolean holds() {
    return serves || place || fork;
  }

  /** The %s in the feature is the node's name. */
  void refuseIf(boolean used, String feature) {
    node.refuseIf(used, feature, name);
  }

  /** What one of a class does who finds no room, in JMT's words. */
  String dropRule(String customerClass) {
    boolean waits = input.named("drop").filter(drop -> !drop.value().equals("true")).isPresent();
    return input
        .setting(place ? "dropRules" : "dropStrategies", customerClass)
        .map(Element::value)
        .orElse(waits ? Sharing.WAITS : Sharing.DROPS);
  }

  /** As the value of `servers`. */
  Object servers() {
    int servers = (int) service.number("maxJobs");
    for (Element settings : List.of(service, service.named("advancedFeatures").orElse(service))) {
      List<Element> types =
          settings
              .named("serversPerServerType")
              .map(own -> own.all("subParameter"))
              .orElse(List.of());
      if (!types.isEmpty() && types.stream().mapToDouble(Element::number).sum() != servers) {
        throw types
            .get(0)
            .at()
            .error("the server types at '%s' do not add up to its %s servers", name, servers);
      }
    }
    return servers < 0 ? "infinite" : servers;
  }

  /** Negative if there is no limit. */
  int capacity() {
    return input
        .named(place ? "totalCapacity" : "size")
        .map(size -> (int) size.number())
        .orElse(-1);
  }

  /** Empty if the class is not served or generated here. Old versions of JMT have another name. */
  Optional<Timing> timing(String customerClass) {
    Element section = is("RandomSource") ? input : service;
    Element strategies =
        section.named("ServerStrategy").orElseGet(() -> section.require("ServiceStrategy"));
    return Optional.ofNullable(strategies.byClass().get(customerClass))
        .map(strategy -> Timing.read(strategy, name));
  }

  void check(String customerClass) {
    String order = input.named("FCFSstrategy").map(Element::kind).orElse("");
    input.refuseIf(!order.matches("|FCFSstrategy"), "the order %s at '%s'", order, name);
    double visits =
        service.setting("numberOfVisits", customerClass).map(Element::number).orElse(1.0);
    refuseIf(visits != 1, "numberOfVisits other than 1 at '%s'");
    double running = service.named("maxRunning").map(Element::number).orElse(-1.0);
    refuseIf(running >= 0, "limited processor sharing at '%s'");
  }
}
