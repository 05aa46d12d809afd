package org.sluice.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import org.sluice.error.InputException;
import org.sluice.error.SolverException;
import picocli.CommandLine;

/** The entry point. */
@CommandLine.Command(
    name = "sluice",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = CommandLine.ScopeType.INHERIT,
    description = "What a queueing network does before it settles.",
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    footer = {
      "%nExample:",
      "  sluice examples inhibition-chain --out .",
      "  sluice run inhibition-chain.yaml --out out"
    })
public final class Main {
  private static final List<Class<? extends Command>> COMMANDS =
      List.of(
          RunCommand.class,
          ExploreCommand.class,
          CompareCommand.class,
          SteadyCommand.class,
          StructureCommand.class,
          EquationsCommand.class,
          PhaseCommand.class,
          BifurcationCommand.class,
          BoundsCommand.class,
          CheckCommand.class,
          SweepCommand.class,
          ThresholdCommand.class,
          SensitivityCommand.class,
          StaffCommand.class,
          FitCommand.class,
          OptimiseCommand.class,
          LearnCommand.class,
          ImportCommand.class,
          ExamplesCommand.class,
          SchemaCommand.class,
          CompletionCommand.class);

  private Main() {}

  /** Runs a command, and exits with its status. */
  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    OutputStream stdout = new java.io.FileOutputStream(java.io.FileDescriptor.out);
    PrintStream out = new PrintStream(new BufferedOutputStream(stdout, 1 << 16), false, UTF_8);
    System.exit(run(arguments, out, new PrintStream(System.err, true, UTF_8)));
  }

  static int run(String[] arguments, PrintStream out, PrintStream err) {
    CommandLine line = new CommandLine(new Main());
    // Reflecting on a command takes milliseconds, so only the one named is set up.
    String first = arguments.length > 0 ? arguments[0] + "Command" : "";
    List<Class<? extends Command>> named =
        COMMANDS.stream()
            .filter(
                own ->
                    own != CompletionCommand.class && own.getSimpleName().equalsIgnoreCase(first))
            .toList();
    (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    line.setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setOut(new PrintWriter(out, true, UTF_8))
        .setErr(new PrintWriter(err, true, UTF_8));
    try {
      CommandLine.ParseResult parsed = line.parseArgs(arguments);
      if (CommandLine.printHelpIfRequested(parsed)) {
        return 0;
      }
      if (!parsed.hasSubcommand()) {
        line.usage(line.getErr());
        return 2;
      }
      return execute((Command) parsed.subcommand().commandSpec().userObject(), out, err);
    } catch (CommandLine.ParameterException e) {
      err.println(e.getMessage());
      CommandLine.UnmatchedArgumentException.printSuggestions(e, line.getErr());
      line.getErr()
          .println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
      return 2;
    } finally {
      out.flush();
    }
  }

  static int execute(Command command, PrintStream out, PrintStream err) {
    try {
      int status = command.execute(out, err);
      if (!out.checkError()) {
        return status;
      }
      err.println("the output could not be written");
      return 1;
    } catch (Exception | OutOfMemoryError | StackOverflowError e) {
      // Scala throws checked exceptions undeclared.
      command.progress.clear();
      err.println(describe(e));
      if (command.debug) {
        e.printStackTrace(err);
      }
      return e instanceof InputException ? 2 : 1;
    }
  }

  private static String describe(Throwable failure) {
    if (failure instanceof InputException || failure instanceof SolverException) {
      return String.valueOf(failure.getMessage());
    }
    long heap = Runtime.getRuntime().maxMemory() >> 20;
    return failure instanceof OutOfMemoryError
        ? "this needs more memory than the heap of %s MB; try JAVA_OPTS=-Xmx%sm"
                .formatted(heap, 2 * heap)
            + ", fewer --points, or naming some --queues"
        : "Sluice failed unexpectedly (" + failure + "); --debug shows where";
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"sluice " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }
}
