package org.sluice.cli;

import java.io.PrintStream;
import picocli.CommandLine;

@CommandLine.Command(
    name = "run",
    description = "How each queue evolves, how far it overshoots, and when it settles.",
    footer = {"%nExample:", "  sluice run models/inhibition-chain.yaml --set load=12 --out out"})
final class RunCommand extends SolvingCommand {
  @Override
  int execute(PrintStream out, PrintStream err) {
    give(network().run(options()), out, err);
    return 0;
  }
}
