package org.sluice.cli;

import java.io.PrintStream;
import picocli.CommandLine;

@CommandLine.Command(
    name = "phase",
    description = "The flow and the equilibria in the plane of two --queues or variables.",
    footer = {"%nExample:", "  sluice phase models/thrashing.yaml --queues db,seen --out out"})
final class PhaseCommand extends ModelCommand {
  @Override
  int execute(PrintStream out, PrintStream err) {

    give(network().phase(options(), queues.toArray(String[]::new)), out, err);
    return 0;
  }
}
