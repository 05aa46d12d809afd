package org.sluice.cli;

import org.sluice.Result;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "bifurcation",
    description = "The equilibria and cycles along a parameter, and where they change.",
    footer = {"%nExample:", "  sluice bifurcation models/thrashing.yaml --vary load=1:9 --out out"})
final class BifurcationCommand extends DynamicsCommand {
  @Option(
      names = "--vary",
      paramLabel = "NAME=FROM:TO",
      required = true,
      description = "The parameter and its range.")
  String range = "";

  @Override
  Result result() {
    Range varied = range(range, "--vary");
    return network().bifurcation(options(), varied.name(), varied.from(), varied.to());
  }
}
