package org.sluice.internal.study.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaveTest {
  @ParameterizedTest
  @CsvSource({"560, 1, true", "10000, 3, true", "100, 5000, true", "100, 5000, false"})
  void aWaveFitsTheDriverAndKeepsEveryCoreBusy(int cores, int queues, boolean cheap) {
    Wave wave = Wave.of(cores, queues, cheap);
    assertThat(wave.tasks() * wave.points() * queues).isBetween(500_000L, 1_000_000L);
    assertThat(wave.tasks()).isGreaterThanOrEqualTo(cores);
  }

  @Test
  void aSmallClusterKeepsLargeTasksAndAHugePointGoesAlone() {
    assertThat(Wave.of(2, 4, true)).isEqualTo(new Wave(16, 500));
    assertThat(Wave.of(64, 3_000_000, true)).isEqualTo(new Wave(1, 1));
  }
}
