package org.sluice.cli;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sluice.Result;
import org.sluice.error.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "optimise",
    aliases = "optimize",
    description = "The best values or schedule for some parameters, under a condition.",
    footer = {
      "%nExample:",
      "  sluice optimise models/call-centre.yaml --vary staff=20:40 --minimise staff \\",
      "    --subject-to 'agents.abandonment <= 2%%'"
    })
final class OptimiseCommand extends SolvingCommand {
  @Option(
      names = "--vary",
      paramLabel = "NAME=FROM:TO",
      required = true,
      description = "A parameter and its range; add 'every T' for a schedule. Repeatable.")
  List<String> choices = new ArrayList<>();

  @Option(
      names = {"--minimise", "--minimize"},
      paramLabel = "COST",
      description = "An expression of parameters and measures.")
  @Nullable String least;

  @Option(
      names = {"--maximise", "--maximize"},
      paramLabel = "GAIN",
      description = "The same, to be made greatest.")
  @Nullable String greatest;

  @Option(
      names = "--subject-to",
      paramLabel = "CONDITION",
      description = "What must hold, as for threshold; repeatable.")
  List<String> conditions = new ArrayList<>();

  @Override
  Result result() {
    if ((least == null) == (greatest == null)) {
      throw new InputException("give either --minimise or --maximise");
    }
    if (conditions.size() > 1
        && conditions.stream().anyMatch(own -> own.matches("(?is).*\\sor\\s.*"))) {
      throw new InputException("a condition with `or` must be the only --subject-to");
    }
    String condition = String.join(" and ", conditions);
    String[] vary = choices.toArray(String[]::new);
    return least != null
        ? network().minimise(options(), least, condition, vary)
        : network().maximise(options(), requireNonNull(greatest), condition, vary);
  }
}
