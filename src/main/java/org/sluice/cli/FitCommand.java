package org.sluice.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.sluice.Result;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "fit",
    description = "Which parameter values explain some measurements.",
    footer = {
      "%nExample:",
      "  sluice fit models/inhibition-chain.yaml --data models/chain-observed.csv --free load,mu"
    })
final class FitCommand extends SolvingCommand {
  @Option(
      names = "--data",
      paramLabel = "FILE",
      required = true,
      description = "A CSV or .xlsx file with a time column and a column for each observed queue.")
  Path data = Path.of("");

  @Option(
      names = "--free",
      paramLabel = "NAME",
      required = true,
      split = ",",
      description = "The parameters to fit.")
  List<String> free = new ArrayList<>();

  @Mixin DataFlags reading = new DataFlags();

  @Override
  Result result() {
    return network().fit(reading.apply(options()), data, free.toArray(String[]::new));
  }
}
