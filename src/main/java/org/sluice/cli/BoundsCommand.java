package org.sluice.cli;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.error.InputException;
import picocli.CommandLine;

@CommandLine.Command(
    name = "bounds",
    description = "Curves that enclose the fluid model for every value of uncertain parameters.",
    footer = {
      "%nExample:",
      "  sluice bounds models/inhibition-chain.yaml --range load=14:16 --out out"
    })
final class BoundsCommand extends ModelCommand {
  @CommandLine.Option(
      names = "--range",
      order = 0,
      paramLabel = "NAME=FROM:TO",
      description = "An uncertain parameter; repeatable. By default, the model's own ranges.")
  List<String> ranges = new ArrayList<>();

  @CommandLine.Option(
      names = "--points",
      order = 11,
      paramLabel = "N",
      description = "Output times from 0 to the end (default 201).")
  @Nullable Integer points;

  @Override
  int execute(PrintStream out, PrintStream err) {
    Map<String, double[]> given = new LinkedHashMap<>();
    for (String text : ranges) {
      Map.Entry<String, double[]> range = range(text, "--range");
      if (given.put(range.getKey(), range.getValue()) != null) {
        throw new InputException("--range names '" + range.getKey() + "' twice");
      }
    }
    give(
        network()
            .bounds(
                points == null ? options() : options().points(points),
                given.isEmpty() ? network().ranges() : given),
        out,
        err);
    return 0;
  }
}
