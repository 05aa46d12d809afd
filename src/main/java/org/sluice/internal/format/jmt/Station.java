package org.sluice.internal.format.jmt;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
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
        if (!UNDERSTOOD.contains(parameter.name()) && !unset(parameter)) {
          throw parameter.unsupported("the setting " + parameter.name() + where);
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

  /** Newer versions of JMT write every setting, with null for those not in use. */
  private static boolean unset(Element parameter) {
    List<Element> parts = parameter.all("subParameter");
    return parts.isEmpty()
        ? parameter.value().equals("null")
        : parts.stream().allMatch(Station::unset);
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
    return (int) service.number("maxJobs");
  }

  /** Negative if there is no limit. */
  int capacity() {
    return input.named("size").map(size -> (int) size.number()).orElse(-1);
  }

  Optional<Timing> timing(String customerClass, Problems problems) {
    return (source() ? input : service)
        .require("ServiceStrategy")
        .forClass(customerClass)
        .flatMap(strategy -> Timing.read(strategy, quoted(), problems));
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
    own.apply(input.named("QueuePutStrategy"))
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
