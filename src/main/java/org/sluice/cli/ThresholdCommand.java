package org.sluice.cli;

import org.sluice.Result;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "threshold",
    description = "The value of a parameter at which a condition becomes true.",
    footer = {
      "%nExample:",
      "  sluice threshold models/retry-storm.yaml --vary spike=40:200 --when 'api.final > 1'"
    })
final class ThresholdCommand extends SolvingCommand {
  @Option(
      names = "--vary",
      paramLabel = "NAME=FROM:TO",
      required = true,
      description = "The parameter and its range.")
  String range = "";

  @Option(
      names = "--when",
      paramLabel = "CONDITION",
      required = true,
      description = "queue.measure compared with a number; join several by and, or.")
  String condition = "";

  @Option(
      names = "--whole",
      description = "Try only whole numbers. A count, such as of servers, needs no flag.")
  boolean whole;

  @Override
  Result result() {
    Range varied = range(range, "--vary");
    return whole
        ? network().wholeThreshold(options(), varied.name(), varied.from(), varied.to(), condition)
        : network().threshold(options(), varied.name(), varied.from(), varied.to(), condition);
  }
}
