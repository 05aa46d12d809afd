package org.sluice.cli;

import java.io.PrintStream;
import org.sluice.Examples;
import picocli.CommandLine;

@CommandLine.Command(
    name = "schema",
    description = "Print the JSON Schema of the model format, for editors.",
    footer = {"%nExample:", "  sluice schema > model.schema.json"})
final class SchemaCommand extends Command {
  @Override
  int execute(PrintStream out, PrintStream err) {
    out.print(Examples.schema());
    return 0;
  }
}
