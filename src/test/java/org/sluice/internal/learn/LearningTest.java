package org.sluice.internal.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sluice.Examples;
import org.sluice.Fixtures;
import org.sluice.Learning;
import org.sluice.Method;
import org.sluice.Network;
import org.sluice.Options;
import org.sluice.Predictions;

class LearningTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theGradientAgreesWithFiniteDifferences(boolean recurrent) {
    Neurons net = new Neurons(3, 4, 2, recurrent, new SplittableRandom(4));
    net.rates[net.own(3)] = 50; // saturates one hidden queue
    double[] derivatives = {0.7, -1.3};
    DoubleSupplier loss =
        () -> {
          net.refresh();
          net.solve(new double[] {0.2, 0.9, 0.5});
          return derivatives[0] * net.busy[7] + derivatives[1] * net.busy[8];
        };
    double[] differences = new double[net.rates.length];
    for (int k = 0; k < differences.length; k++) {
      net.rates[k] += 1e-4;
      double above = loss.getAsDouble();
      net.rates[k] -= 2e-4;
      differences[k] = (above - loss.getAsDouble()) / 2e-4;
      net.rates[k] += 1e-4;
    }
    assertThat(loss.getAsDouble()).isFinite();
    double[] gradient = new double[differences.length];
    net.addGradient(derivatives, gradient);
    assertThat(net.busy[3]).isEqualTo(1);
    assertThat(gradient).containsExactly(differences, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCurveIsLearntAndTheSavedModelPredictsTheSameThroughTheSteadySolver(boolean recurrent) {
    SplittableRandom random = new SplittableRandom(2);
    Path data =
        Fixtures.write(
            folder,
            "d.csv",
            IntStream.range(0, 300)
                .mapToObj(k -> random.doubles(2, 0, 4).toArray())
                .map(x -> x[0] + "," + (x[1] - 2) + "," + (1 + x[0]) / (1 + x[1]) + "\n")
                .collect(Collectors.joining("", "t,peak load,y\n", "")));
    Predictions trained =
        Learning.of(data, List.of("t", "peak load"), List.of("y"))
            .trainingRows(200)
            .recurrent(recurrent)
            .steps(10_000)
            .train(Options.defaults());
    assertThat(trained.relativeError().orElseThrow()).isLessThan(0.06);
    trained.write(folder);
    Network saved = Network.load(folder.resolve("model.yaml"));
    assertThat(saved.predict(Options.defaults(), data).column("y"))
        .containsExactly(trained.column("y"), within(1e-8));
    assertThat(saved.structure().nonExpansive()).contains(true);
    assertThat(saved.run(Fixtures.by(Method.FLUID)).queue("out1").settlingTime()).isPresent();
  }

  @Test
  void theShippedExampleRecoversItsFlows() {
    Examples.write("traffic-matrix", folder, false);
    assertThat(
            Learning.trafficMatrix(folder.resolve("flows.csv"), folder.resolve("routing.csv"))
                .trainingRows(288)
                .train(Options.defaults())
                .relativeError()
                .orElseThrow())
        .isLessThan(0.1);
  }

  @Test
  @Tag("slow")
  void abileneBeatsLinearRegression() {
    assertThat(
            Learning.trafficMatrix(
                    Fixtures.publicData("abilene/flows.csv"),
                    Fixtures.publicData("abilene/routing.csv"))
                .trainingRows(288)
                .train(Options.defaults())
                .relativeError()
                .orElseThrow())
        .isLessThan(0.29);
  }

  /**
   * The file was written by release 1.0.0, trained on y = 1 + 2 x, and must open in every later
   * one.
   */
  @Test
  void aNetworkSavedInFormatOneStillPredicts() {
    assertThat(
            Network.load(Path.of("src/test/resources/format-1/trained.yaml"))
                .predict(Options.defaults(), Fixtures.write(folder, "d.csv", "x\n2\n7\n"))
                .column("y"))
        .containsExactly(new double[] {5, 15}, within(0.3));
  }
}
