package org.sluice.cli;

import org.sluice.Result;
import picocli.CommandLine;

@CommandLine.Command(
    name = "check",
    description = "Whether the file is valid, and which methods support it.",
    footer = {"%nExample:", "  sluice check models/call-centre.yaml"})
final class CheckCommand extends ModelCommand {
  @Override
  Result result() {
    return network().check(options());
  }
}
