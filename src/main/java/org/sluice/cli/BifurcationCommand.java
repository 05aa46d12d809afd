package org.sluice.cli;

import java.io.PrintStream;
import java.util.Map;
import picocli.CommandLine;

@CommandLine.Command(
    name = "bifurcation",
    description = "The equilibria along a parameter, and where they fold, swing or saturate.",
    footer = {"%nExample:", "  sluice bifurcation models/thrashing.yaml --vary load=1:9 --out out"})
final class BifurcationCommand extends ModelCommand {
  @CommandLine.Option(
      names = "--vary",
      order = 0,
      paramLabel = "NAME=FROM:TO",
      required = true,
      description = "The parameter and its range.")
  String range = "";

  @Override
  int execute(PrintStream out, PrintStream err) {
    Map.Entry<String, double[]> varied = range(range, "--vary");
    give(
        network()
            .bifurcation(options(), varied.getKey(), varied.getValue()[0], varied.getValue()[1]),
        out,
        err);
    return 0;
  }
}
