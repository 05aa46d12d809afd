package org.sluice.internal.format.jmt;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.sluice.internal.util.Words;

/** A JMT node, checked for what Sluice cannot express. */
record Station(Element node, Element input, Element service, Element output) {
  private static final Set<String> SECTIONS =
      Set.of(
          "Queue",
          "RandomSource",
          "JobSink",
          "Server",
          "PSServer",
          "Delay",
          "ServiceTunnel",
          "LogTunnel",
          "Router",
          "ClassSwitch",
          "Fork",
          "Join",
          "Storage",
          "Linkage",
          "Enabling",
          "Timing",
          "Firing");
  private static final Set<String> UNDERSTOOD =
      Set.of(
          "size",
          "drop",
          "NetStrategy",
          "ServerStrategy",
          "dropStrategies",
          "FCFSstrategy",
          "QueuePutStrategy",
          "maxJobs",
          "maxRunning",
          "numberOfVisits",
          "ServiceStrategy",
          "PSStrategy",
          "serviceWeights",
          "RoutingStrategy",
          "matrix",
          "jobsPerLink",
          "block",
          "isSimplifiedFork",
          "ForkStrategy",
          "JoinStrategy",
          "totalCapacity",
          "capacities",
          "dropRules",
          "getStrategy",
          "putStrategies",
          "enablingConditions",
          "inhibitingConditions",
          "modeNames",
          "numbersOfServers",
          "timingStrategies",
          "firingPriorities",
          "firingWeights",
          "firingOutcomes");

  static Station of(Element node) {
    List<Element> sections = node.all("section");
    for (Element section : sections) {
      String where = " (" + section.kind() + " at " + Words.quote(node.name()) + ")";
      if (!SECTIONS.contains(section.kind())) {
        throw section.unsupported("this kind of node" + where);
      }
      for (Element parameter :
          section.kind().equals("LogTunnel") ? List.<Element>of() : section.children()) {
        if (parameter.tag().equals("parameter") && !UNDERSTOOD.contains(parameter.name())) {
          Defaults.require(parameter, section, where);
        }
      }
    }
    if (sections.size()
        != (!sections.isEmpty() && sections.get(0).kind().equals("JobSink") ? 1 : 3)) {
      throw node.at().error("the node " + Words.quote(node.name()) + " must have three sections");
    }
    return new Station(
        node,
        sections.get(0),
        sections.get(sections.size() / 2),
        sections.get(sections.size() - 1));
  }

  String name() {
    return node.name();
  }

  String quoted() {
    return Words.quote(name());
  }

  boolean source() {
    return input.kind().equals("RandomSource");
  }

  boolean sink() {
    return input.kind().equals("JobSink");
  }

  boolean delay() {
    return service.kind().equals("Delay");
  }

  boolean shares() {
    return service.kind().equals("PSServer");
  }

  boolean serves() {
    return delay() || shares() || service.kind().equals("Server");
  }

  boolean place() {
    return input.kind().equals("Storage");
  }

  boolean transition() {
    return input.kind().equals("Enabling");
  }

  boolean fork() {
    return output.kind().equals("Fork");
  }

  boolean join() {
    return input.kind().equals("Join");
  }

  boolean switches() {
    return service.kind().equals("ClassSwitch");
  }

  /** Whether customers spend time there. */
  boolean holds() {
    return serves() || place() || fork();
  }

  /** A setting that has an entry for each class. */
  static Optional<Element> setting(Element section, String name, String customerClass) {
    return section.named(name).flatMap(entries -> entries.forClass(customerClass));
  }

  /** What one of a class does who finds no room, in JMT's words. */
  String dropRule(String customerClass) {
    return setting(input, place() ? "dropRules" : "dropStrategies", customerClass)
        .map(Element::value)
        .orElseGet(
            () ->
                input.named("drop").filter(drop -> !drop.value().equals("true")).isPresent()
                    ? Sharing.WAITS
                    : Sharing.DROPS);
  }

  int servers() {
    int servers = (int) service.number("maxJobs");
    Stream.concat(Stream.of(service), service.named("advancedFeatures").stream())
        .flatMap(settings -> settings.named("serversPerServerType").stream())
        .filter(
            types ->
                !types.children().isEmpty()
                    && types.all("subParameter").stream().mapToDouble(Element::number).sum()
                        != servers)
        .findFirst()
        .ifPresent(
            types -> {
              throw types
                  .at()
                  .error(
                      "the server types at "
                          + quoted()
                          + " do not add up to its "
                          + servers
                          + " servers");
            });
    return servers;
  }

  /** Negative if there is no limit. */
  int capacity() {
    return input
        .named(place() ? "totalCapacity" : "size")
        .map(size -> (int) size.number())
        .orElse(-1);
  }

  /** Old versions of JMT have other names for some settings. */
  Optional<Timing> timing(String customerClass, Notes notes) {
    Element section = source() ? input : service;
    return section
        .named("ServerStrategy")
        .orElseGet(() -> section.require("ServiceStrategy"))
        .forClass(customerClass)
        .flatMap(strategy -> Timing.read(strategy, quoted(), notes));
  }

  void check(String customerClass) {
    input
        .named("FCFSstrategy")
        .filter(order -> !order.kind().isEmpty() && !order.kind().equals("FCFSstrategy"))
        .ifPresent(
            order -> {
              throw order.unsupported("the order " + order.kind() + " at " + quoted());
            });
    setting(service, "numberOfVisits", customerClass)
        .filter(visits -> visits.number() != 1)
        .ifPresent(
            visits -> {
              throw visits.unsupported("numberOfVisits other than 1 at " + quoted());
            });
    service
        .named("maxRunning")
        .filter(limit -> limit.number() >= 0)
        .ifPresent(
            limit -> {
              throw limit.unsupported("limited processor sharing at " + quoted());
            });
  }
}
