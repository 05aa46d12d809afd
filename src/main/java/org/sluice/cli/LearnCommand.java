package org.sluice.cli;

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
import org.sluice.Result;
import org.sluice.error.InputException;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "learn",
    description = "Train a G-network on input and output rows, or predict with a trained one.",
    footer = {
      "%nExample:",
      "  sluice examples traffic-matrix --out data",
      "  sluice learn --data data/flows.csv --routing data/routing.csv --train 288 --out trained"
    })
final class LearnCommand extends ReportingCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "MODEL",
      description = "A trained network to predict with. Without it, one is trained.")
  @Nullable Path model;

  @Option(
      names = "--data",
      paramLabel = "FILE",
      required = true,
      description = "A CSV or .xlsx file of rows.")
  Path data = Path.of("");

  @Option(names = "--inputs", paramLabel = "NAME", split = ",", description = "The input columns.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = "--outputs",
      paramLabel = "NAME",
      split = ",",
      description = "The output columns.")
  List<String> outputs = new ArrayList<>();

  @Option(
      names = "--routing",
      paramLabel = "FILE",
      description =
          "Instead, learn each flow in the data from the links that this matrix gives it.")
  @Nullable Path routing;

  @Option(
      names = "--train",
      paramLabel = "N",
      description = "Train on the first N rows and judge on the rest.")
  @Nullable Integer train;

  @Option(
      names = "--hidden",
      paramLabel = "N",
      description = "Hidden queues (default 8, or 4 with --routing).")
  @Nullable Integer hidden;

  @Option(names = "--recurrent", description = "Let hidden and output queues feed each other.")
  boolean recurrent;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "Gradient steps (default 20000, or 3000 with --routing).")
  @Nullable Integer steps;

  @Option(
      names = "--noise",
      paramLabel = "X",
      description = "Input noise in standard deviations (default 0, or 0.3 with --routing).")
  @Nullable Double noise;

  @Option(names = "--seed", paramLabel = "S", description = "Seed of the training (default 1).")
  long seed = 1;

  @Mixin DataFlags reading = new DataFlags();

  @Override
  Result result() {
    Options options = reading.apply(options()).seed(seed);
    boolean columns = !inputs.isEmpty() || !outputs.isEmpty();
    if (model != null) {
      if (columns
          || recurrent
          || Stream.of(routing, train, hidden, steps, noise).anyMatch(Objects::nonNull)) {
        throw new InputException(
            "with a MODEL, learn only predicts; leave out the training flags, or the MODEL");
      }
      return Network.load(model).predict(options, data);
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
    return learning.train(options);
  }
}
