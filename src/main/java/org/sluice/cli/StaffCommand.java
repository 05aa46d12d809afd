package org.sluice.cli;

import org.jspecify.annotations.Nullable;
import org.sluice.Result;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "staff",
    description = "How many servers a queue needs in each interval to meet a goal.",
    footer = {
      "%nExample:",
      "  sluice staff models/help-line.yaml --queue agents --every 30min --goal 'service_level >="
          + " 0.8'"
    })
final class StaffCommand extends SolvingCommand {
  @Option(
      names = "--queue",
      paramLabel = "NAME",
      required = true,
      description = "The queue to staff.")
  String queue = "";

  @Option(
      names = "--goal",
      paramLabel = "CONDITION",
      required = true,
      description = "A measure of an interval compared with a number; join several by and.")
  String goal = "";

  @Option(
      names = "--every",
      paramLabel = "T",
      description = "The length of an interval (default: the whole run).")
  @Nullable String every;

  @Override
  Result result() {
    return network().staff(options(every), queue, goal);
  }
}
