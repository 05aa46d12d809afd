package org.sluice.cli;

import java.io.PrintStream;
import picocli.CommandLine.Option;

/** What every command shares. */
abstract class Command {
  @Option(names = "--debug", order = 99, description = "Show a stack trace on failure.")
  boolean debug;

  final Progress progress = new Progress();

  /** Returns the exit status. */
  abstract int execute(PrintStream out, PrintStream err);
}
