package org.sluice.cli;

import java.io.PrintStream;
import org.jspecify.annotations.Nullable;
import org.sluice.Options;
import picocli.CommandLine;

@CommandLine.Command(
    name = "run",
    description = "How each queue evolves, how far it overshoots, and when it settles.",
    footer = {"%nExample:", "  sluice run models/inhibition-chain.yaml --set load=12 --out out"})
final class RunCommand extends SolvingCommand {
  @CommandLine.Option(
      names = "--every",
      order = 6,
      paramLabel = "T",
      description = "Add a table of intervals this long, such as 30min.")
  @Nullable String every;

  @CommandLine.Option(names = "--waits", order = 6, description = "Add waits, stays and occupancy.")
  boolean waits;

  @Override
  int execute(PrintStream out, PrintStream err) {
    Options options = waits ? options().waits() : options();
    give(
        network().run(every == null ? options : options.every(number(network(), every, "--every"))),
        out,
        err);
    return 0;
  }
}
