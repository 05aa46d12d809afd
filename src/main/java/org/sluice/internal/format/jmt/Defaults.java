package org.sluice.internal.format.jmt;

import java.util.List;
import java.util.Map;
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

  private static final Map<String, String> FEATURES =
      Map.of(
          "classParallelism", "a class that needs several servers at once",
          "serversPerServerType", "servers of several types",
          "serverCompatibilities", "a class that some servers cannot serve",
          "Impatience", "impatience",
          "SwitchoverStrategy", "a switchover time",
          "setUpTime", "a set-up time",
          "delayOffTime", "a delay before a server switches off",
          "vacationStrategy", "a server's vacation");

  private Defaults() {}

  /** Refuses the setting unless it holds its default. */
  static void require(Element setting, Element section, String where) {
    if (setting.name().equals("advancedFeatures")) {
      setting.all("subParameter").forEach(feature -> require(feature, section, where));
    } else if (!holds(setting, section)) {
      throw setting.unsupported(
          FEATURES.getOrDefault(setting.name(), "the setting " + setting.name()) + where);
    }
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
