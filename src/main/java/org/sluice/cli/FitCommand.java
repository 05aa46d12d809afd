package org.sluice.cli;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.sluice.Fit;
import org.sluice.Options;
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
      description = "A CSV or .xlsx file of measurements over time; repeat it for each experiment.")
  List<Path> data = new ArrayList<>();

  @Option(
      names = "--free",
      paramLabel = "NAME[=LOW:HIGH]",
      required = true,
      split = ",",
      description = "The parameters to fit, with any limits.")
  List<String> free = new ArrayList<>();

  @Option(
      names = "--column",
      paramLabel = "HEADING=SERIES",
      description = "What a column observes, as in 'In flight=web.mean + db.mean'; repeatable.")
  List<String> columns = new ArrayList<>();

  @Option(
      names = "--averaged",
      description = "Each row is the average until the next, as on a dashboard.")
  boolean averaged;

  @Mixin DataFlags reading = new DataFlags();

  @Override
  Fit result() {
    Options options = reading.apply(options());
    for (Map.Entry<String, String> column : pairs(columns, "--column").entrySet()) {
      options = options.column(column.getKey(), column.getValue());
    }
    return network()
        .fit(averaged ? options.averaged() : options, data, free.toArray(String[]::new));
  }

  @Override
  int execute(PrintStream out, PrintStream err) {
    Fit fit = result();
    give(fit, out, err);
    return fit.explained() ? 0 : 1;
  }
}
