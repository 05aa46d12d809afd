package org.sluice.cli;

import java.io.PrintStream;
import picocli.CommandLine;

@CommandLine.Command(
    name = "check",
    description = "Whether the file is valid, and which methods support it.",
    footer = {"%nExample:", "  sluice check models/call-centre.yaml"})
final class CheckCommand extends ModelCommand {
  @Override
  int execute(PrintStream out, PrintStream err) {
    give(network().check(options()), out, err);
    return 0;
  }
}
