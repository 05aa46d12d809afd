package org.sluice.internal.format.jmt;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Knows when a setting that Sluice does not translate has no effect. JMT writes every setting of
 * its version, used or not.
 */
final class Defaults {
  /** Classes that stand for "nothing happens". */
  private static final Pattern IDLE =
      Pattern.compile("No[A-Z]\\w*Strategy|ZeroServiceTimeStrategy|Disabled\\w*");

  /**
   * The settings that are translated: of queues, servers, routers, forks, places and transitions.
   */
  private static final Pattern TRANSLATED =
      Pattern.compile(
          """
          size | drop | dropStrategies | NetStrategy | FCFSstrategy | QueuePutStrategy
          | maxJobs | maxRunning | numberOfVisits | Serv(er|ice)Strategy | PSStrategy | serviceWeights
          | RoutingStrategy | matrix
          | jobsPerLink | block | isSimplifiedFork | ForkStrategy | JoinStrategy
          | totalCapacity | capacities | dropRules | getStrategy | putStrategies
          | (enabling|inhibiting)Conditions | modeNames | numbersOfServers | timingStrategies
          | firing(Priorities|Weights|Outcomes)
          """,
          Pattern.COMMENTS);

  private Defaults() {}

  /** Refuses a setting that is not translated, unless it holds its default. */
  static void require(Element setting, Element section, String node) {
    if (setting.name().equals("advancedFeatures")) {
      setting.all("subParameter").forEach(feature -> refuseUse(feature, section, node));
    } else if (!TRANSLATED.matcher(setting.name()).matches()) {
      refuseUse(setting, section, node);
    }
  }

  private static void refuseUse(Element setting, Element section, String node) {
    String feature =
        switch (setting.name()) {
          case "classParallelism" -> "a class that needs several servers at once";
          case "serversPerServerType" -> "servers of several types";
          case "serverCompatibilities" -> "a class that some servers cannot serve";
          case "Impatience" -> "impatience";
          case "SwitchoverStrategy" -> "a switchover time";
          case "setUpTime" -> "a set-up time";
          case "delayOffTime" -> "a delay before a server switches off";
          case "vacationStrategy" -> "a server's vacation";
          default -> "the setting " + setting.name();
        };
    setting.refuseIf(!holds(setting, section), "%s (%s at '%s')", feature, section.kind(), node);
  }

  private static boolean holds(Element setting, Element section) {
    List<String> values = values(setting).toList();
    return switch (setting.name()) {
      case "classParallelism" -> values.stream().allMatch("1"::equals);
      case "serverCompatibilities" -> values.stream().allMatch("true"::equalsIgnoreCase);
      // With one type of server, its name and the choice among types mean nothing.
      case "serversPerServerType" ->
          values.size() <= 1 || values.stream().filter(count -> !count.equals("0")).count() == 1;
      case "serverNames", "schedulingPolicy" -> true;
      // These are drawn only under the drop rule "retrial", which is refused where it can act.
      case "retrialDistributions" -> section.kind().equals("Queue");
      case "preemptiveStrategies" ->
          unset(setting)
              || setting.all("subParameter").stream()
                  .allMatch(order -> order.kind().equals("TailStrategy"));
      default -> unset(setting);
    };
  }

  private static Stream<String> values(Element setting) {
    return Stream.concat(
        Stream.of(setting.value()).filter(value -> !value.isEmpty() && !value.equals("null")),
        setting.all("subParameter").stream().flatMap(Defaults::values));
  }

  private static boolean unset(Element setting) {
    List<Element> parts = setting.all("subParameter");
    if (!parts.isEmpty()) {
      return parts.stream().allMatch(Defaults::unset);
    }
    return setting.value().equals("null")
        || setting.attribute("array").equals("true")
        || IDLE.matcher(setting.kind()).matches();
  }
}
