package org.sluice.cli;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.Examples;
import org.sluice.error.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "examples",
    description = "List the bundled models, or write one out.",
    footer = {"%nExample:", "  sluice examples retry-storm --out ."})
final class ExamplesCommand extends Command {
  @Parameters(arity = "0..1", paramLabel = "NAME", description = "The example to print or write.")
  @Nullable String name;

  @Option(names = "--out", paramLabel = "DIR", description = "Write its files there.")
  @Nullable Path folder;

  @Option(names = "--overwrite", description = "Replace edited files and your own in --out.")
  boolean overwrite;

  @Option(names = "--json", description = "Print one JSON document and nothing else.")
  boolean json;

  @Override
  int execute(PrintStream out, PrintStream err) {
    if (name == null && folder != null) {
      throw new InputException("name the example to write; `sluice examples` lists them");
    }
    if (name != null && folder != null) {
      (json ? err : out).println(Examples.write(name, folder, overwrite));
    }
    if (json) {
      out.print(
          name == null
              ? Documents.of("examples", Examples.list())
              : Documents.of("files", Examples.files(name)));
    } else if (name == null) {
      Examples.list().forEach((example, title) -> out.printf("  %-22s%s%n", example, title));
    } else if (folder == null) {
      Map<String, String> files = Examples.files(name);
      out.print(files.values().iterator().next());
      if (files.size() > 1) {
        err.println(
            "This example is " + String.join(" and ", files.keySet()) + "; --out writes them all.");
      }
    }
    return 0;
  }
}
