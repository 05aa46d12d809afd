package org.sluice.cli;

import java.io.PrintStream;
import picocli.CommandLine;

@CommandLine.Command(
    name = "sensitivity",
    description = "Which parameter moves the peak, the settling time and the steady state most.",
    footer = {"%nExample:", "  sluice sensitivity models/inhibition-chain.yaml --queues q1"})
final class SensitivityCommand extends SolvingCommand {
  @Override
  int execute(PrintStream out, PrintStream err) {
    give(network().sensitivity(options()), out, err);
    return 0;
  }
}
