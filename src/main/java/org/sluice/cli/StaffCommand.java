package org.sluice.cli;

import java.io.PrintStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

@CommandLine.Command(
    name = "staff",
    description = "How many servers a queue needs in each interval to meet a goal.",
    footer = {
      "%nExample:",
      "  sluice staff models/help-line.yaml --queue agents --every 30min --goal 'service_level >="
          + " 0.8'"
    })
final class StaffCommand extends SolvingCommand {
  @CommandLine.Option(
      names = "--queue",
      order = 0,
      paramLabel = "NAME",
      required = true,
      description = "The queue to staff.")
  String queue = "";

  @CommandLine.Option(
      names = "--goal",
      order = 0,
      paramLabel = "CONDITION",
      required = true,
      description = "A measure of an interval compared with a number; join several by and.")
  String goal = "";

  @CommandLine.Option(
      names = "--every",
      order = 0,
      paramLabel = "T",
      description = "The length of an interval (default: the whole run).")
  @Nullable String every;

  @Override
  int execute(PrintStream out, PrintStream err) {
    give(
        network()
            .staff(
                every == null ? options() : options().every(number(network(), every, "--every")),
                queue,
                goal),
        out,
        err);
    return 0;
  }
}
