package org.sluice.cli;

import java.util.ArrayList;
import java.util.List;
import org.sluice.Result;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "sensitivity",
    description = "Which parameter moves the peak, the settling time and the steady state most.",
    footer = {"%nExample:", "  sluice sensitivity models/inhibition-chain.yaml --queues q1"})
final class SensitivityCommand extends SolvingCommand {
  @Option(
      names = "--measures",
      split = ",",
      paramLabel = "NAME",
      description = "Add these, such as service_level or peak_wait_p95.")
  List<String> measures = new ArrayList<>();

  @Override
  Result result() {
    return network().sensitivity(options().measures(measures.toArray(String[]::new)));
  }
}
