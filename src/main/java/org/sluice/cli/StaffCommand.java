package org.sluice.cli;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.Result;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "staff",
    description = "The servers in each interval, or the cheapest shifts, that meet a goal.",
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
      description = "The queue or the group to staff.")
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

  @Option(
      names = "--shifts",
      paramLabel = "T",
      split = ",",
      description =
          "Find the cheapest shifts of these lengths (default: the model's shifts, if any).")
  List<String> shifts = List.of();

  @Override
  Result result() {
    double[] lengths =
        shifts.stream().mapToDouble(text -> number(network(), text, "--shifts")).toArray();
    return network().staff(options(every).shifts(lengths), queue, goal);
  }
}
