package org.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sluice.internal.methods.fluid.FluidLanes;

/** A sweep integrates small plain networks side by side; a run integrates each alone. */
class SweepLanesTest {
  private static final Options FLUID = Fixtures.by(Method.FLUID);

  private static final String CHAIN =
      """
      parameters: {load: 15, p: 1, fast: 10}
      until: 12
      queues:
        a: {arrivals: load, service: 10, next: b}
        b: {service: fast, next: c}
        c: {service: 10}
      signals: [{from: c, to: a, p: p}]
      """;

  private static List<Sweep.Row> rows(Network network, Options options, String axis) {
    List<Sweep.Row> rows = new ArrayList<>();
    network.sweep(options, axis).run(rows::add);
    return rows;
  }

  private static void same(OptionalDouble swept, OptionalDouble alone, double tolerance) {
    assertThat(swept.isPresent()).isEqualTo(alone.isPresent());
    alone.ifPresent(
        value ->
            assertThat(swept.getAsDouble())
                .isCloseTo(value, within(tolerance * (1 + Math.abs(value)))));
  }

  private static List<Sweep.Row> rowsThatEqualRuns(Network network, String name, String values) {
    assertThat(FluidLanes.takes(Fixtures.compile(network.yaml()))).isTrue();
    List<Sweep.Row> rows = rows(network, FLUID, name + "=" + values);
    for (Sweep.Row row : rows) {
      QueueRun alone = network.with(name, row.parameter(name)).run(FLUID).queue(row.queue());
      same(row.measure("peak"), OptionalDouble.of(alone.peak()), 2e-5);
      same(row.measure("final"), OptionalDouble.of(alone.finalMean()), 2e-5);
      same(row.measure("steady"), alone.steady(), 1e-10);
      same(row.measure("settling_time"), alone.settlingTime(), 1e-3);
      same(row.measure("eventual_peak"), alone.eventualPeak(), 2e-5);
      same(row.measure("eventual_settling_time"), alone.eventualSettlingTime(), 1e-3);
    }
    return rows;
  }

  static IntStream seeds() {
    return Fixtures.seeds(0, 20);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theRowsOfARandomNetworkEqualItsRuns(int seed) {
    int size = 2 + seed % 6;
    assertThat(rowsThatEqualRuns(RandomNetworks.stable(seed, size, true, false), "extra", "0:40:3"))
        .hasSize(3 * size);
  }

  @Test
  void pointsThatSettleAreCutOffOrSaturateShareABatch() {
    assertThat(rowsThatEqualRuns(Network.parse(CHAIN), "load", "0,2,9,15,19,30"))
        .extracting(Sweep.Row::status)
        .contains("ok", "cut_off", "saturated");
  }

  @Test
  void aPointThatLosesAnEdgeOrIsStiffIsStillRight() {
    assertThat(rowsThatEqualRuns(Network.parse(CHAIN), "p", "1,0,0.8")).hasSize(9);
    assertThat(rowsThatEqualRuns(Network.parse(CHAIN), "fast", "10,1e7,20")).hasSize(9);
  }

  @Test
  void aPeakComesWhenItDoesInARun() {
    Network network = Network.parse(CHAIN);
    for (Sweep.Row row : rows(network, FLUID, "load=11:19:5")) {
      QueueRun alone = network.with("load", row.parameter("load")).run(FLUID).queue(row.queue());
      same(row.measure("peak_time"), OptionalDouble.of(alone.peakTime()), 1e-3);
    }
  }

  @Test
  void pointsMayDifferInTheirStartAndEnd() {
    String moved =
        CHAIN.replace("until: 12", "until: 2 * fast").replace("c: {", "c: {initial: fast, ");
    assertThat(rowsThatEqualRuns(Network.parse(moved), "fast", "9,12,30")).hasSize(9);
  }

  @Test
  void aPointWhoseEndOrRestIsHardToFindIsStillRight() {
    String endless = CHAIN.replace("until: 12", "");
    assertThat(rowsThatEqualRuns(Network.parse(endless), "load", "5,12")).hasSize(6);
    assertThat(rowsThatEqualRuns(Network.parse(CHAIN), "fast", "0,20")).hasSize(6);
  }

  @Test
  void aNetworkWithClosuresIsBoundAtEachPoint() {
    Network network =
        Network.parse(
            CHAIN.replace(
                "b: {service: fast,", "b: {service: fast / 3, servers: 3, abandon: fast / 50,"));
    for (Sweep.Row row : rows(network, FLUID, "fast=6,9,14")) {
      QueueRun alone = network.with("fast", row.parameter("fast")).run(FLUID).queue(row.queue());
      same(row.measure("peak"), OptionalDouble.of(alone.peak()), 2e-5);
      same(row.measure("steady"), alone.steady(), 1e-9);
    }
  }

  @Test
  void anInvalidPointLeavesItsNeighboursInPlace() {
    List<Sweep.Row> rows = rows(Network.parse(CHAIN), FLUID.queues("a"), "load=1,-1,3");
    assertThat(rows).extracting(row -> row.parameter("load")).containsExactly(1.0, -1.0, 3.0);
    assertThat(rows.get(1).status()).startsWith("invalid");
    assertThat(rows.get(2).measure("steady").orElseThrow())
        .isGreaterThan(rows.get(0).measure("steady").orElseThrow());
  }

  @Test
  void anInterruptedSweepStops() {
    Sweep sweep = Network.parse(CHAIN).sweep(FLUID.threads(1), "load=1:5:1000");
    try {
      assertThatThrownBy(() -> sweep.run(row -> Thread.currentThread().interrupt()))
          .isInstanceOf(CancellationException.class);
    } finally {
      Thread.interrupted();
    }
  }

  @Test
  void aRowDoesNotDependOnTheOthersInItsBatch() {
    List<List<List<OptionalDouble>>> sweeps =
        Stream.of(1, 7)
            .map(threads -> rows(Network.parse(CHAIN), FLUID.threads(threads), "load=1:25:300"))
            .map(
                rows ->
                    rows.stream()
                        .map(
                            row ->
                                Stream.of("peak", "peak_time", "final", "eventual_settling_time")
                                    .map(row::measure)
                                    .toList())
                        .toList())
            .toList();
    assertThat(sweeps.get(0)).hasSize(900).isEqualTo(sweeps.get(1));
  }
}
