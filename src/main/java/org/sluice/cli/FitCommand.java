package org.sluice.cli;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
      description = "A CSV or .xlsx file with a time column and a column for each observed queue.")
  Path data = Path.of("");

  @CommandLine.Option(
      names = "--free",
      order = 0,
      paramLabel = "NAME",
      required = true,
      split = ",",
      description = "The parameters to fit.")
  List<String> free = new ArrayList<>();

  @CommandLine.Mixin DataFlags reading = new DataFlags();

  @Override
  int execute(PrintStream out, PrintStream err) {
    give(network().fit(reading.apply(options()), data, free.toArray(String[]::new)), out, err);
    return 0;
  }
}
