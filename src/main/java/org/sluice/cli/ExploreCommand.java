package org.sluice.cli;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import org.sluice.cli.explore.Explorer;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "explore",
    description = "Move sliders in a browser, and watch the network respond.",
    footer = {"%nExample:", "  sluice explore models/inhibition-chain.yaml"})
final class ExploreCommand extends Command {
  @Parameters(
      arity = "0..1",
      paramLabel = "MODEL",
      description = "A model file. Without one, a gallery of the examples opens.")
  @Nullable Path model;

  @Option(
      names = "--port",
      order = 1,
      paramLabel = "N",
      description = "The port on 127.0.0.1 (default: the same free one for the same model).")
  int port;

  @Option(names = "--no-browser", order = 2, description = "Only print the address.")
  boolean noBrowser;

  @Override
  int execute(PrintStream out, PrintStream err) {
    try (Explorer explorer = Explorer.start(model, port)) {
      out.println(explorer.address());
      out.flush();
      err.println("Open that address, and keep it to yourself. Ctrl-C stops the explorer.");
      if (!noBrowser) {
        open(explorer.invitation(), err);
      }
      new CountDownLatch(1).await();
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
    return 0;
  }

  /** Java's own Desktop is not there in a headless program. */
  private static void open(String address, PrintStream err) {
    String system = System.getProperty("os.name").toLowerCase(Locale.ROOT);
    List<String> command =
        system.startsWith("windows")
            ? List.of("rundll32", "url.dll,FileProtocolHandler", address)
            : List.of(system.startsWith("mac") ? "open" : "xdg-open", address);
    try {
      new ProcessBuilder(command)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .redirectError(ProcessBuilder.Redirect.DISCARD)
          .start();
    } catch (IOException e) {
      err.println("No browser could be started from here.");
    }
  }
}
