package org.sluice.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sluice.Network;
import org.sluice.Result;
import org.sluice.error.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "compare",
    description = "Which of several scenarios or models is better, and by how much.",
    footer = {
      "%nExample:",
      "  sluice compare models/inhibition-chain.yaml --scenario 'calm: load=12' --out out"
    })
final class CompareCommand extends SolvingCommand {
  @Parameters(index = "1..*", paramLabel = "OTHER", description = "More models to compare.")
  List<Path> others = new ArrayList<>();

  @Option(
      names = "--scenario",
      paramLabel = "'NAME: A=1, B=2'",
      description =
          "Other values of the parameters; repeatable. By default, the model's own scenarios.")
  List<String> scenarios = new ArrayList<>();

  @Override
  Result result() {
    Map<String, Network> compared = new LinkedHashMap<>();
    List<Path> files = Stream.concat(Stream.of(model), others.stream()).toList();
    boolean alike = files.stream().map(Path::getFileName).distinct().count() < files.size();
    for (Path file : files) {
      Network network = file.equals(model) ? network() : load(file);
      String name =
          alike ? file.toString() : String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", "");
      Map<String, Network> own =
          scenarios.isEmpty() && others.isEmpty() ? network.scenarios() : named(network);
      if (!others.isEmpty() || !own.containsKey("base")) {
        compared.put(
            others.isEmpty() ? "base" : compared.containsKey(name) ? file.toString() : name,
            network);
      }
      own.forEach(
          (scenario, changed) ->
              compared.put(others.isEmpty() ? scenario : name + ", " + scenario, changed));
    }
    return Network.compare(options(), compared);
  }

  private Map<String, Network> named(Network network) {
    Map<String, Network> named = new LinkedHashMap<>();
    for (String scenario : scenarios) {
      int colon = scenario.indexOf(':');
      boolean titled = colon > 0 && !scenario.substring(0, colon).contains("=");
      String name = (titled ? scenario.substring(0, colon) : scenario).strip();
      List<String> settings = List.of(scenario.substring(titled ? colon + 1 : 0).split(",", -1));
      if (named.put(name, network.with(assignments(settings, "--scenario", network))) != null) {
        throw new InputException("two scenarios are called '" + name + "'");
      }
    }
    return named;
  }
}
