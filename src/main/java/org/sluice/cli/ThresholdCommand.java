package org.sluice.cli;

import java.io.PrintStream;
import java.util.Map;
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
    Map.Entry<String, double[]> varied = range(range, "--vary");
    String name = varied.getKey();
    double from = varied.getValue()[0];
    double to = varied.getValue()[1];
    give(
        whole
            ? network().wholeThreshold(options(), name, from, to, condition)
            : network().threshold(options(), name, from, to, condition),
        out,
        err);
    return 0;
  }
}
