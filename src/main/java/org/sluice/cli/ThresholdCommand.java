package org.sluice.cli;

import java.io.PrintStream;
import org.sluice.error.InputException;
import picocli.CommandLine;

@CommandLine.Command(
    name = "threshold",
    description = "The value of a parameter at which a condition becomes true.",
    footer = {
      "%nExample:",
      "  sluice threshold models/retry-storm.yaml --vary spike=40:200 --when 'api.final > 1'"
    })
final class ThresholdCommand extends SolvingCommand {
  @CommandLine.Option(
      names = "--vary",
      order = 0,
      paramLabel = "NAME=FROM:TO",
      required = true,
      description = "The parameter and its range.")
  String range = "";

  @CommandLine.Option(
      names = "--when",
      order = 0,
      paramLabel = "CONDITION",
      required = true,
      description = "queue.measure compared with a number; join several by and, or.")
  String condition = "";

  @CommandLine.Option(
      names = "--whole",
      order = 0,
      description = "Try only whole numbers. A count, such as of servers, needs no flag.")
  boolean whole;

  @Override
  int execute(PrintStream out, PrintStream err) {
    int equals = range.lastIndexOf('=');
    String[] ends = range.substring(equals + 1).split(":", -1);
    if (equals < 1 || ends.length != 2) {
      throw new InputException("--vary needs name=from:to, not '" + range + "'");
    }
    String name = range.substring(0, equals).strip();
    double from = number(network(), ends[0], "--vary");
    double to = number(network(), ends[1], "--vary");
    give(
        whole
            ? network().wholeThreshold(options(), name, from, to, condition)
            : network().threshold(options(), name, from, to, condition),
        out,
        err);
    return 0;
  }
}
