package org.sluice.cli;

import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.Learning;
import org.sluice.Network;
import org.sluice.Options;
import org.sluice.error.InputException;
import picocli.CommandLine;

@CommandLine.Command(
    name = "learn",
    description = "Train a G-network on input and output rows, or predict with a trained one.",
    footer = {
      "%nExample:",
      "  sluice examples traffic-matrix --out data",
      "  sluice learn --data data/flows.csv --routing data/routing.csv --train 288 --out trained"
    })
final class LearnCommand extends ReportingCommand {
  @CommandLine.Parameters(
      arity = "0..1",
      paramLabel = "MODEL",
      description = "A trained network to predict with. Without it, one is trained.")
  @Nullable Path model;

  @CommandLine.Option(
      names = "--data",
      order = 0,
      paramLabel = "FILE",
      required = true,
      description = "A CSV or .xlsx file of rows.")
  Path data = Path.of("");

  @CommandLine.Option(
      names = "--inputs",
      order = 0,
      paramLabel = "NAME",
      split = ",",
      description = "The input columns.")
  List<String> inputs = new ArrayList<>();

  @CommandLine.Option(
      names = "--outputs",
      order = 0,
      paramLabel = "NAME",
      split = ",",
      description = "The output columns.")
  List<String> outputs = new ArrayList<>();

  @CommandLine.Option(
      names = "--routing",
      order = 0,
      paramLabel = "FILE",
      description =
          "Instead, learn each flow in the data from the links that this matrix gives it.")
  @Nullable Path routing;

  @CommandLine.Option(
      names = "--train",
      order = 0,
      paramLabel = "N",
      description = "Train on the first N rows and judge on the rest.")
  @Nullable Integer train;

  @CommandLine.Option(
      names = "--hidden",
      order = 0,
      paramLabel = "N",
      description = "Hidden queues (default 8, or 4 with --routing).")
  @Nullable Integer hidden;

  @CommandLine.Option(
      names = "--recurrent",
      order = 0,
      description = "Let hidden and output queues feed each other.")
  boolean recurrent;

  @CommandLine.Option(
      names = "--steps",
      order = 0,
      paramLabel = "N",
      description = "Gradient steps (default 20000, or 3000 with --routing).")
  @Nullable Integer steps;

  @CommandLine.Option(
      names = "--noise",
      order = 0,
      paramLabel = "X",
      description = "Input noise in standard deviations (default 0, or 0.3 with --routing).")
  @Nullable Double noise;

  @CommandLine.Option(
      names = "--seed",
      order = 0,
      paramLabel = "S",
      description = "Seed of the training (default 1).")
  long seed = 1;

  @CommandLine.Option(
      names = "--threads",
      order = 0,
      paramLabel = "N",
      description = "Threads (default: one for each core).")
  @Nullable Integer threads;

  @CommandLine.Mixin DataFlags reading = new DataFlags();

  @Override
  int execute(PrintStream out, PrintStream err) {
    Options options =
        reading.apply(threads == null ? options() : options().threads(threads)).seed(seed);
    boolean columns = !inputs.isEmpty() || !outputs.isEmpty();
    if (model != null) {
      if (columns
          || recurrent
          || Stream.of(routing, train, hidden, steps, noise).anyMatch(Objects::nonNull)) {
        throw new InputException(
            "with a MODEL, learn only predicts; leave out the training flags, or the MODEL");
      }
      give(Network.load(model).predict(options, data), out, err);
      return 0;
    }
    if (columns && routing != null) {
      throw new InputException(
          "--routing decides the inputs and outputs; leave out one or the others");
    }
    Learning learning =
        (routing == null
                ? Learning.of(data, inputs, outputs)
                : Learning.trafficMatrix(data, routing))
            .recurrent(recurrent);
    Optional.ofNullable(train).ifPresent(learning::trainingRows);
    Optional.ofNullable(hidden).ifPresent(learning::hidden);
    Optional.ofNullable(steps).ifPresent(learning::steps);
    Optional.ofNullable(noise).ifPresent(learning::noise);
    give(learning.train(options), out, err);
    return 0;
  }
}
