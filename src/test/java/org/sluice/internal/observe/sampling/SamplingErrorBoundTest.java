package org.sluice.internal.observe.sampling;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.sluice.internal.problem.Problem;

class SamplingErrorBoundTest {
  private static final int RUNS = 12;
  private static final double[] TIMES = Problem.grid(400, 401);
  private static final ObservationTimes OBSERVATIONS =
      new ObservationTimes(TIMES, IntStream.range(0, 401).toArray(), new double[0], true, true);

  private static double truth(int observation) {
    return 5 + Math.sin(observation / 40.0);
  }

  /** A slow Gaussian wander about the truth, on which every run agrees at one observation time. */
  private static Sampled run(Random random) {
    Sampled run = Sampled.blank(TIMES.length);
    double wander = random.nextGaussian();
    for (int observation = 0; observation < TIMES.length; observation++) {
      wander = 0.9 * wander + Math.sqrt(1 - 0.81) * random.nextGaussian();
      run.value()[observation] =
          truth(observation) + (observation == 0 || observation == 200 ? 0 : wander);
      run.area()[observation] =
          observation == 0
              ? 0
              : run.area()[observation - 1]
                  + (run.value()[observation - 1] + run.value()[observation]) / 2;
    }
    return run;
  }

  @Test
  void theBoundHoldsNineteenTimesInTwentyAndIsNotFarTooWide() {
    Random random = new Random(1);
    List<List<Window>> ladders = Window.ladders(OBSERVATIONS, true);
    int broken = 0;
    double ratios = 0;
    for (int trial = 0; trial < 100; trial++) {
      BatchMeans evidence =
          new BatchMeans(
              OBSERVATIONS,
              Stream.generate(() -> run(random)).limit(RUNS).toArray(Sampled[]::new),
              IntStream.generate(() -> 1).limit(RUNS).toArray());
      MeanCurve curve = new MeanCurve(evidence, ladders);
      SamplingErrorBound bound = new SamplingErrorBound();
      bound.add(IntStream.of(OBSERVATIONS.outputs()).mapToObj(curve::at).toList(), 1);
      double error =
          IntStream.of(OBSERVATIONS.outputs())
              .mapToDouble(observation -> Math.abs(curve.value(observation) - truth(observation)))
              .max()
              .orElseThrow();
      broken += error <= bound.bound() ? 0 : 1;
      ratios += bound.bound() / error;
    }
    assertThat(broken).isLessThanOrEqualTo(8);
    assertThat(ratios / 100).isLessThan(3);
  }

  @Test
  void aReadingWithNoSpreadIsIndependentOfItsNeighbour() {
    BatchMeans.Reading still = new BatchMeans.Reading(Window.point(0), 0, 0, new double[] {0, 0});
    BatchMeans.Reading noisy = new BatchMeans.Reading(Window.point(1), 1, 5, new double[] {3, -4});
    assertThat(noisy.crossingsFrom(still)).isEqualTo(0.5);
    assertThat(noisy.crossingsFrom(noisy)).isZero();
  }
}
