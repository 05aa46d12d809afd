package org.sluice.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.Options;
import org.sluice.Result;
import org.sluice.error.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "bounds",
    description = "Curves that enclose the fluid model for every value of uncertain parameters.",
    footer = {
      "%nExample:",
      "  sluice bounds models/inhibition-chain.yaml --range load=14:16 --out out"
    })
final class BoundsCommand extends DynamicsCommand {
  @Option(
      names = "--range",
      paramLabel = "NAME=FROM:TO",
      description = "An uncertain parameter; repeatable. By default, the model's own ranges.")
  List<String> ranges = new ArrayList<>();

  @Option(
      names = "--points",
      order = 11,
      paramLabel = "N",
      description = "Output times from 0 to the end (default 201).")
  @Nullable Integer points;

  @Override
  Result result() {
    Map<String, double[]> given = new LinkedHashMap<>();
    for (String text : ranges) {
      Range range = range(text, "--range");
      if (given.put(range.name(), new double[] {range.from(), range.to()}) != null) {
        throw new InputException("--range names '" + range.name() + "' twice");
      }
    }
    Options options = points == null ? options() : options().points(points);
    return network().bounds(options, given.isEmpty() ? network().ranges() : given);
  }
}
