package org.sluice.internal.observe.sampling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sluice.Fixtures;

class BatchesTest {
  private static final ObservationTimes TIMES =
      new ObservationTimes(new double[] {0, 1, 2}, new int[] {0, 2}, new double[0], true, true);

  /** Each of four runs starts at length 1, and jumps once, at time 1.5. */
  @Test
  void oneRunABatchGivesTheTextbookStandardError() {
    double[] jumps = {1, 2, 4, 9};
    Batches batches = new Batches(TIMES, 1, jumps.length, 1);
    int extra = Batches.sumsOfLengths(TIMES, 1);
    for (int run = 0; run < jumps.length; run++) {
      double[] sums = batches.sumsOf(run);
      sums[4] = jumps[run];
      sums[5] = 1.5 * jumps[run];
      sums[6] = 1;
      sums[extra] = jumps[run];
    }
    batches.setRuns(jumps.length);
    double error = Math.sqrt((9 + 4 + 0 + 25) / 3.0 / 4);
    assertThat(batches.total(extra)).isEqualTo(16);
    assertThat(batches.standardError(b -> jumps[b] - 4) / 4).isCloseTo(error, within(1e-12));
    BatchMeans.Reading end = batches.of(0).average(2, 2);
    assertThat(end.value()).isCloseTo(5, within(1e-12));
    assertThat(end.error()).isCloseTo(error, within(1e-12));
    BatchMeans.Reading average = batches.of(0).average(0, 2);
    assertThat(average.value()).isCloseTo(2, within(1e-12));
    assertThat(average.errorAgainst(end)).isCloseTo(0.75 * error, within(1e-12));
  }

  @Test
  void everyWindowIsExactOnAStraightLine() {
    ObservationTimes times =
        ObservationTimes.of(
            Fixtures.problem("queues: {a: {arrivals: 1 + step(4), service: 9}}", 10, 1));
    Sampled line = Sampled.blank(times.size());
    Arrays.setAll(line.value(), k -> 2 + 3 * times.times()[k]);
    Arrays.setAll(line.area(), k -> (2 + 1.5 * times.times()[k]) * times.times()[k]);
    List<List<Window>> ladders = Window.ladders(times, false);
    assertThat(ladders.get(times.nearest(8))).hasSizeGreaterThan(4);
    for (int k = 0; k < times.size(); k++) {
      for (Window window : ladders.get(k)) {
        assertThat(window.read(line)).isCloseTo(line.value()[k], within(1e-7));
        assertThat(times.times()[window.low()] < 4 && times.times()[window.high()] > 4)
            .as("crosses the jump")
            .isFalse();
      }
    }
  }
}
