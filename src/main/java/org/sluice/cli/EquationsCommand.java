package org.sluice.cli;

import org.sluice.Result;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "equations",
    description = "The fluid or moment equations, as text, LaTeX or Python.",
    footer = {"%nExample:", "  sluice equations models/inhibition-chain.yaml --format latex"})
final class EquationsCommand extends DynamicsCommand {
  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "text (the default), latex or python.")
  String format = "text";

  @Override
  Result result() {
    return network().equations(options(), format);
  }
}
