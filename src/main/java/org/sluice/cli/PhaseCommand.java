package org.sluice.cli;

import org.sluice.Result;
import picocli.CommandLine;

@CommandLine.Command(
    name = "phase",
    description = "The paths, equilibria and cycles in the plane of two --queues or variables.",
    footer = {"%nExample:", "  sluice phase models/thrashing.yaml --queues db,seen --out out"})
final class PhaseCommand extends DynamicsCommand {
  @Override
  Result result() {
    return network().phase(options(), queues.toArray(String[]::new));
  }
}
