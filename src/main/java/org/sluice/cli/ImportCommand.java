package org.sluice.cli;

import java.io.PrintStream;
import java.nio.file.Path;
import org.sluice.Network;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "import",
    description = "Print a JMT model as a Sluice model.",
    footer = {"%nExample:", "  sluice import models/web-farm.jsimg > web-farm.yaml"})
final class ImportCommand extends Command {
  @Parameters(paramLabel = "FILE", description = "A .jsimg file.")
  Path file = Path.of("");

  @Option(names = "--json", description = "Print the model and the warnings as one JSON document.")
  boolean json;

  @Override
  int execute(PrintStream out, PrintStream err) {
    Network network = Network.load(file);
    out.print(json ? Documents.imported(network) : network.yaml());
    network.warnings().forEach(warning -> err.println("Warning: " + warning + "."));
    return 0;
  }
}
