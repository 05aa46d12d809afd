package org.sluice.cli;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.sluice.Structure;
import org.sluice.error.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "structure",
    description = "Whether the network is cooperative, and what that guarantees.",
    footer = {"%nExample:", "  sluice structure models/three-tier.yaml --require cooperative"})
final class StructureCommand extends DynamicsCommand {
  @Option(
      names = "--require",
      paramLabel = "VERDICT",
      split = ",",
      description = "Exit with 3 unless this verdict, such as cooperative, is proved.")
  List<String> required = new ArrayList<>();

  @Option(
      names = "--at",
      split = ",",
      paramLabel = "NAME=VALUE",
      description = "Give the Jacobian at this state, not at the equilibrium.")
  List<String> at = new ArrayList<>();

  @Override
  Structure result() {
    return network().structure(options(), assignments(at, "--at", network()));
  }

  @Override
  int execute(PrintStream out, PrintStream err) {
    required.replaceAll(name -> name.toLowerCase(Locale.ROOT).replace('-', '_'));
    if (!Structure.VERDICTS.containsAll(required)) {
      throw new InputException("--require takes " + String.join(", ", Structure.VERDICTS));
    }
    Structure structure = result();
    give(structure, out, err);
    Set<String> unmet = new TreeSet<>(required);
    unmet.removeIf(name -> structure.verdict(name).orElse(false));
    unmet.forEach(name -> err.println("required, but not proved: " + name));
    return unmet.isEmpty() ? 0 : 3;
  }
}
