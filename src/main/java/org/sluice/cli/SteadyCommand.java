package org.sluice.cli;

import org.sluice.Result;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "steady",
    description = "Where the network ends up, and whether it is stable.",
    footer = {"%nExample:", "  sluice steady models/three-tier.yaml --solver newton"})
final class SteadyCommand extends SolvingCommand {
  @Option(
      names = "--solver",
      paramLabel = "NAME",
      description = "auto (default), newton, fixed-point or fourneau.")
  String solver = "auto";

  @Override
  Result result() {
    return network().steady(options().solver(solver));
  }
}
