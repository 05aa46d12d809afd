package org.sluice.cli;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;

@CommandLine.Command(
    name = "sensitivity",
    description = "Which parameter moves the peak, the settling time and the steady state most.",
    footer = {"%nExample:", "  sluice sensitivity models/inhibition-chain.yaml --queues q1"})
final class SensitivityCommand extends SolvingCommand {
  @CommandLine.Option(
      names = "--measures",
      order = 0,
      split = ",",
      paramLabel = "NAME",
      description = "Add these, such as service_level or peak_wait_p95.")
  List<String> measures = new ArrayList<>();

  @Override
  int execute(PrintStream out, PrintStream err) {
    give(network().sensitivity(options().measures(measures.toArray(String[]::new))), out, err);
    return 0;
  }
}
