package org.sluice.cli;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.sluice.Structure;
import org.sluice.error.InputException;
import picocli.CommandLine;

@CommandLine.Command(
    name = "structure",
    description = "Whether the network is cooperative, and what that guarantees.",
    footer = {"%nExample:", "  sluice structure models/three-tier.yaml --require cooperative"})
final class StructureCommand extends ModelCommand {
  private static final Map<String, Function<Structure, Optional<Boolean>>> VERDICTS =
      new TreeMap<>(
          Map.of(
              "cooperative",
              Structure::cooperative,
              "competitive",
              Structure::competitive,
              "cooperative_after_flip",
              Structure::cooperativeAfterFlip,
              "competitive_after_flip",
              Structure::competitiveAfterFlip,
              "irreducible",
              Structure::irreducible,
              "non_expansive",
              Structure::nonExpansive,
              "globally_stable",
              Structure::globallyStable));

  @CommandLine.Option(
      names = "--require",
      order = 0,
      paramLabel = "VERDICT",
      split = ",",
      description = "Exit with 3 unless this verdict, such as cooperative, is proved.")
  List<String> required = new ArrayList<>();

  @CommandLine.Option(
      names = "--at",
      order = 0,
      split = ",",
      paramLabel = "NAME=VALUE",
      description = "Give the Jacobian at this state, not at the equilibrium.")
  List<String> at = new ArrayList<>();

  @Override
  int execute(PrintStream out, PrintStream err) {
    required.replaceAll(name -> name.toLowerCase(Locale.ROOT).replace('-', '_'));
    if (!VERDICTS.keySet().containsAll(required)) {
      throw new InputException("--require takes " + String.join(", ", VERDICTS.keySet()));
    }
    Structure structure = network().structure(options(), assignments(at, "--at", network()));
    give(structure, out, err);
    List<String> unmet =
        VERDICTS.entrySet().stream()
            .filter(
                verdict ->
                    required.contains(verdict.getKey())
                        && !verdict.getValue().apply(structure).orElse(false))
            .map(Map.Entry::getKey)
            .toList();
    unmet.forEach(name -> err.println("required, but not proved: " + name));
    return unmet.isEmpty() ? 0 : 3;
  }
}
