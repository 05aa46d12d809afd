package org.sluice.internal.format.jmt;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sluice.internal.format.text.Problems;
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
          "Router");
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
          "RoutingStrategy");
  private static final Map<String, String> FEATURES =
      Map.of(
          "Fork",
          "fork and join",
          "Join",
          "fork and join",
          "ClassSwitch",
          "a class switch",
          "Storage",
          "a Petri net place",
          "Enabling",
          "a Petri net transition");

  static Station of(Element node) {
    List<Element> sections = node.all("section");
    for (Element section : sections) {
      String where = " (" + section.kind() + " at " + Words.quote(node.name()) + ")";
      if (!SECTIONS.contains(section.kind())) {
        throw section.unsupported(
            FEATURES.getOrDefault(section.kind(), "this kind of node") + where);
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

  boolean holds() {
    return delay() || shares() || service.kind().equals("Server");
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
    return input.named("size").map(size -> (int) size.number()).orElse(-1);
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

  void check(String customerClass, Problems problems) {
    Function<Optional<Element>, Optional<Element>> own =
        list -> list.flatMap(entries -> entries.forClass(customerClass));
    own.apply(input.named("dropStrategies"))
        .filter(rule -> capacity() >= 0 && !rule.value().equals("drop"))
        .ifPresent(
            rule -> {
              throw rule.unsupported("blocking (" + rule.value() + " at " + quoted() + ")");
            });
    input
        .named("drop")
        .filter(drop -> capacity() >= 0 && !drop.value().equals("true"))
        .ifPresent(
            drop -> {
              throw drop.unsupported("blocking (at " + quoted() + ")");
            });
    input
        .named("FCFSstrategy")
        .filter(order -> !order.kind().isEmpty() && !order.kind().equals("FCFSstrategy"))
        .ifPresent(
            order -> {
              throw order.unsupported("the order " + order.kind() + " at " + quoted());
            });
    own.apply(input.named("QueuePutStrategy").or(() -> input.named("NetStrategy")))
        .filter(order -> !order.kind().equals("TailStrategy"))
        .ifPresent(
            order -> {
              if (!Set.of("HeadStrategy", "RandStrategy").contains(order.kind())) {
                throw order.unsupported(
                    "priority or size-based order (" + order.kind() + " at " + quoted() + ")");
              }
              problems.warn(
                  "the order of service at "
                      + quoted()
                      + " is read as first come, first served, which gives the same total length");
            });
    own.apply(service.named("numberOfVisits"))
        .filter(visits -> visits.number() != 1)
        .ifPresent(
            visits -> {
              throw visits.unsupported("numberOfVisits other than 1 at " + quoted());
            });
    own.apply(service.named("PSStrategy"))
        .filter(rule -> !rule.kind().equals("EPSStrategy"))
        .ifPresent(
            rule -> {
              throw rule.unsupported("weighted processor sharing at " + quoted());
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
