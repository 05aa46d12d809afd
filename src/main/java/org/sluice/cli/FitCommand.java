package org.sluice.cli;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

@CommandLine.Command(
    name = "fit",
    description = "Which parameter values explain some measurements.",
    footer = {
      "%nExample:",
      "  sluice fit models/inhibition-chain.yaml --data models/chain-observed.csv --free load,mu"
    })
final class FitCommand extends SolvingCommand {
  @CommandLine.Option(
      names = "--data",
      order = 0,
      paramLabel = "FILE",
      required = true,
      description = "A CSV file with a time column and a column for each observed queue.")
  Path data = Path.of("");

  @CommandLine.Option(
      names = "--free",
      order = 0,
      paramLabel = "NAME",
      required = true,
      split = ",",
      description = "The parameters to fit.")
  List<String> free = new ArrayList<>();

  @CommandLine.Option(
      names = "--decimal",
      order = 0,
      paramLabel = "point|comma",
      description = "The decimal mark, if the data leaves it open.")
  @Nullable Decimal decimal;

  @Override
  int execute(PrintStream out, PrintStream err) {
    give(
        network().fit(Decimal.apply(decimal, options()), data, free.toArray(String[]::new)),
        out,
        err);
    return 0;
  }
}
