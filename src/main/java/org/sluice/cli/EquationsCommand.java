package org.sluice.cli;

import java.io.PrintStream;
import picocli.CommandLine;

@CommandLine.Command(
    name = "equations",
    description = "The fluid equations, as text, LaTeX or Python.",
    footer = {"%nExample:", "  sluice equations models/inhibition-chain.yaml --format latex"})
final class EquationsCommand extends ModelCommand {
  @CommandLine.Option(
      names = "--format",
      order = 0,
      paramLabel = "FORMAT",
      description = "text (the default), latex or python.")
  String format = "text";

  @Override
  int execute(PrintStream out, PrintStream err) {
    give(network().equations(options(), format), out, err);
    return 0;
  }
}
