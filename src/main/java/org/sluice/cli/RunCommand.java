package org.sluice.cli;

import org.jspecify.annotations.Nullable;
import org.sluice.Result;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "run",
    description = "How each queue evolves, how far it overshoots, and when it settles.",
    footer = {"%nExample:", "  sluice run models/inhibition-chain.yaml --set load=12 --out out"})
final class RunCommand extends SolvingCommand {
  @Option(
      names = "--every",
      order = 6,
      paramLabel = "T",
      description = "Add a table of intervals this long, such as 30min.")
  @Nullable String every;

  @Option(names = "--waits", order = 6, description = "Add waits, stays and occupancy.")
  boolean waits;

  @Override
  Result result() {
    return network().run(waits ? options(every).waits() : options(every));
  }
}
