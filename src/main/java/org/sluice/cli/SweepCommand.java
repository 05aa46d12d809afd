package org.sluice.cli;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import org.sluice.Options;
import org.sluice.Result;
import org.sluice.Sweep;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "sweep",
    description = "How the answers change over a grid of parameter values.",
    footer = {
      "%nExample:",
      "  sluice sweep models/inhibition-chain.yaml --vary load=10:19:50 --vary mu=8,10 --out out"
    })
final class SweepCommand extends SolvingCommand {
  @Option(
      names = "--vary",
      paramLabel = "AXIS",
      required = true,
      description = "name=from:to:count, the same with :log, or name=a,b,c; repeatable.")
  List<String> axes = new ArrayList<>();

  @Option(names = "--structure", description = "Add the verdicts of `structure` at each point.")
  boolean structure;

  @Option(names = "--spark", description = "Run on Apache Spark, under spark-submit.")
  boolean spark;

  @Option(
      names = "--measures",
      split = ",",
      paramLabel = "NAME",
      description = "Add these, such as service_level or peak_wait_p95.")
  List<String> measures = new ArrayList<>();

  private Sweep sweep() {
    Options options = options().measures(measures.toArray(String[]::new));
    Sweep sweep = network().sweep(options, axes.toArray(String[]::new));
    sweep = structure ? sweep.withStructure() : sweep;
    return spark ? sweep.onSpark() : sweep;
  }

  @Override
  Result result() {
    return sweep().run(folder, row -> {});
  }

  @Override
  int execute(PrintStream out, PrintStream err) {
    if (json) {
      write(sweep().runToJson(folder, out)).forEach(err::println);
    } else {
      give(result(), out, err);
    }
    if (folder != null) {
      (json ? err : out).println("Every row is in " + folder.resolve("sweep.csv"));
    }
    return 0;
  }
}
