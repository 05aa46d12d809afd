package org.sluice.cli;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import org.sluice.Sweep;
import picocli.CommandLine;

@CommandLine.Command(
    name = "sweep",
    description = "How the answers change over a grid of parameter values.",
    footer = {
      "%nExample:",
      "  sluice sweep models/inhibition-chain.yaml --vary load=10:19:50 --vary mu=8,10 --out out"
    })
final class SweepCommand extends SolvingCommand {
  @CommandLine.Option(
      names = "--vary",
      order = 0,
      paramLabel = "AXIS",
      required = true,
      description = "name=from:to:count, the same with :log, or name=a,b,c; repeatable.")
  List<String> axes = new ArrayList<>();

  @CommandLine.Option(
      names = "--structure",
      order = 0,
      description = "Add the cooperativity verdict at each point.")
  boolean structure;

  @CommandLine.Option(
      names = "--spark",
      order = 0,
      description = "Run on Apache Spark, under spark-submit.")
  boolean spark;

  @CommandLine.Option(
      names = "--measures",
      order = 0,
      split = ",",
      paramLabel = "NAME",
      description = "Add these, such as service_level or peak_wait_p95.")
  List<String> measures = new ArrayList<>();

  @Override
  int execute(PrintStream out, PrintStream err) {
    Sweep sweep =
        network()
            .sweep(
                options().measures(measures.toArray(String[]::new)), axes.toArray(String[]::new));
    sweep = structure ? sweep.withStructure() : sweep;
    sweep = spark ? sweep.onSpark() : sweep;
    if (json) {
      write(sweep.runToJson(folder, out)).forEach(err::println);
    } else {
      give(folder == null ? sweep.run(row -> {}) : sweep.run(folder, row -> {}), out, err);
    }
    if (folder != null) {
      (json ? err : out).println("Every row is in " + folder.resolve("sweep.csv"));
    }
    return 0;
  }
}
