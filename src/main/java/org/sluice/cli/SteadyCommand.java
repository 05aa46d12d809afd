package org.sluice.cli;

import java.io.PrintStream;
import picocli.CommandLine;

@CommandLine.Command(
    name = "steady",
    description = "Where the network ends up, and whether it is stable.",
    footer = {"%nExample:", "  sluice steady models/three-tier.yaml --solver newton"})
final class SteadyCommand extends ModelCommand {
  @CommandLine.Option(
      names = "--solver",
      order = 0,
      paramLabel = "NAME",
      description = "auto (default), newton, fixed-point or fourneau.")
  String solver = "auto";

  @Override
  int execute(PrintStream out, PrintStream err) {
    give(network().steady(options().solver(solver)), out, err);
    return 0;
  }
}
