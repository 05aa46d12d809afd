package org.sluice.cli;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.Options;
import org.sluice.Result;
import picocli.CommandLine.Option;

/** A command that gives a result as text or JSON, and as files. */
abstract class ReportingCommand extends Command {
  @Option(names = "--json", order = 1, description = "Print one JSON document and nothing else.")
  boolean json;

  @Option(names = "--out", order = 2, paramLabel = "DIR", description = "Write files there.")
  @Nullable Path folder;

  @Option(
      names = "--overwrite",
      order = 2,
      description = "Replace edited files and your own in --out, but never an input.")
  boolean overwrite;

  @Option(
      names = "--threads",
      order = 16,
      paramLabel = "N",
      description = "Threads (default: one for each core).")
  @Nullable Integer threads;

  /** With these a folder is refused before any solving, not after. */
  Options options() {
    Options options = Options.defaults().progress(progress);
    options = threads == null ? options : options.threads(threads);
    options = overwrite ? options.overwrite() : options;
    return folder == null ? options : options.out(folder);
  }

  /** Does the command's work. */
  abstract Result result();

  @Override
  int execute(PrintStream out, PrintStream err) {
    give(result(), out, err);
    return 0;
  }

  final void give(Result result, PrintStream out, PrintStream err) {
    List<String> written = write(result);
    if (json) {
      result.writeJson(out);
    } else {
      out.print(result.summary() + (written.isEmpty() ? "" : "\n"));
    }
    written.forEach((json ? err : out)::println);
  }

  final List<String> write(Result result) {
    progress.clear();
    return folder == null ? List.of() : result.write(folder);
  }
}
