package org.sluice;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.format.text.TextFile;
import org.sluice.internal.learn.LearningOutcome;
import org.sluice.internal.learn.Predicted;
import org.sluice.internal.learn.Recipe;
import org.sluice.internal.learn.RoutingMatrix;
import org.sluice.internal.learn.Rows;
import org.sluice.internal.learn.Training;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.problem.Settings;
import org.sluice.internal.report.LearningReport;
import org.sluice.internal.report.data.Claim;
import org.sluice.internal.report.data.Product;
import org.sluice.internal.report.text.FaultWording;
import org.sluice.internal.report.text.FindingWording;

/** Trains a G-network on the rows of a CSV file. Each setter returns this same object. */
public final class Learning {
  private final Path data;
  private final List<String> inputs;
  private final List<String> outputs;
  private final @Nullable Path routing;
  private int trainingRows = Integer.MAX_VALUE;
  private int hidden;
  private boolean recurrent;
  private int steps;
  private double noise;

  private Learning(Path data, List<String> inputs, List<String> outputs, @Nullable Path routing) {
    this.data = data;
    this.inputs = inputs;
    this.outputs = outputs;
    this.routing = routing;
    hidden = routing == null ? 8 : 4;
    steps = routing == null ? 20_000 : 3000;
    noise = routing == null ? 0 : 0.3;
  }

  /** Learns these output columns from these input columns, in one network. */
  public static Learning of(Path data, List<String> inputs, List<String> outputs) {
    if (inputs.isEmpty()
        || outputs.isEmpty()
        || Stream.concat(inputs.stream(), outputs.stream()).distinct().count()
            < inputs.size() + outputs.size()) {
      throw Failures.exception(
          new Failure(new LearningOutcome.ColumnsNotDistinct()), FaultWording.GENERAL);
    }
    return new Learning(data, List.copyOf(inputs), List.copyOf(outputs), null);
  }

  /**
   * Learns each flow from the loads of the links that it crosses, in a small network of its own.
   */
  public static Learning trafficMatrix(Path flows, Path routing) {
    return new Learning(flows, List.of(), List.of(), routing);
  }

  /** Trains on only this many of the first rows, and judges on the rest. */
  public Learning trainingRows(int count) {
    Options.require(count >= 2, "train", count, "2 or more");
    trainingRows = count;
    return this;
  }

  /** Sets the number of hidden queues. */
  public Learning hidden(int count) {
    Options.require(count >= 0 && count <= 1000, "hidden", count, "from 0 to 1000");
    hidden = count;
    return this;
  }

  /** Lets hidden and output queues all feed each other. */
  public Learning recurrent(boolean feedback) {
    recurrent = feedback;
    return this;
  }

  /** Sets the number of gradient steps, each on 16 rows. */
  public Learning steps(int count) {
    Options.require(count >= 1, "steps", count, "1 or more");
    steps = count;
    return this;
  }

  /** Adds noise of this many standard deviations to the inputs in training, against overfitting. */
  public Learning noise(double deviations) {
    Options.require(deviations >= 0 && deviations <= 10, "noise", deviations, "from 0 to 10");
    noise = deviations;
    return this;
  }

  /** Trains, with the options' seed and threads, and predicts every row. */
  public Predictions train(Options options) {
    return Failures.worded(() -> trainOrFail(options));
  }

  private Predictions trainOrFail(Options options) {
    Claim claim =
        options.claim(
            Product.LEARN, any -> true, Stream.concat(Stream.of(data), Stream.ofNullable(routing)));
    Settings settings = options.request().settings();
    Recipe recipe = new Recipe(hidden, recurrent, steps, noise, settings.seed());
    List<String> warnings = new ArrayList<>();
    RoutingMatrix matrix =
        routing == null
            ? null
            : RoutingMatrix.read(TextFile.of(routing), options.hints(), warnings::add);
    List<String> columns =
        matrix == null ? Stream.concat(inputs.stream(), outputs.stream()).toList() : matrix.flows();
    Rows rows = Rows.read(TextFile.of(data), columns, List.of(), options.hints(), warnings::add);
    int count = trainingRows == Integer.MAX_VALUE ? rows.count() : trainingRows;
    Options.require(
        count <= rows.count(), "train", count, "at most the " + rows.count() + " rows of the file");
    Training training =
        matrix == null
            ? Training.of(rows, count, inputs, outputs, recipe)
            : Training.of(matrix.withLoads(rows), count, matrix, recipe, settings.threads());
    if (count == rows.count()) {
      warnings.add(FindingWording.of(new LearningOutcome.NothingHeldBack()));
    }
    List<String> learnt = training.outputs();
    Predicted predicted = new Predicted(learnt, training.predicted(), rows.table(learnt), count);
    LearningReport report = new LearningReport(predicted, training.model(), warnings);
    return new Predictions(claim, report, Network.parse(training.model()));
  }
}
