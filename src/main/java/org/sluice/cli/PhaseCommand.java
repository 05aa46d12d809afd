package org.sluice.cli;

import java.io.PrintStream;
import org.sluice.error.InputException;
import picocli.CommandLine;

@CommandLine.Command(
    name = "phase",
    description = "The flow and the equilibria in the plane of two --queues or variables.",
    footer = {"%nExample:", "  sluice phase models/thrashing.yaml --queues db,seen --out out"})
final class PhaseCommand extends ModelCommand {
  @Override
  int execute(PrintStream out, PrintStream err) {
    if (queues.size() != 2) {
      throw new InputException("phase needs two queues or variables, as in --queues a,b");
    }
    give(network().phase(options(), queues.get(0), queues.get(1)), out, err);
    return 0;
  }
}
