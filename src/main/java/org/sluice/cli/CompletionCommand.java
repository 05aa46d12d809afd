package org.sluice.cli;

import static java.util.Objects.requireNonNull;

import java.io.PrintStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

@CommandLine.Command(
    name = "completion",
    description = "Print a completion script for bash and zsh.",
    footer = {"%nExample:", "  source <(sluice completion)"})
final class CompletionCommand extends Command {
  @CommandLine.Spec CommandLine.Model.@Nullable CommandSpec spec;

  @Override
  int execute(PrintStream out, PrintStream err) {
    out.print(picocli.AutoComplete.bash("sluice", requireNonNull(spec).root().commandLine()));
    return 0;
  }
}
