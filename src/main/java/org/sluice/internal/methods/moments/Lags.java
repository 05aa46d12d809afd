package org.sluice.internal.methods.moments;

import java.util.HashMap;
import java.util.Map;
import org.sluice.internal.model.Gauge;
import org.sluice.internal.numerics.Circuit;
import org.sluice.internal.numerics.DelayLine;

/**
 * Lagged readings. The mean and the variance of each pass through a {@link DelayLine} of their own.
 * Its fluctuation passes through a shorter one whose states are nodes, which gives its covariance
 * with the present. The quick part of the fluctuation is lost in that line, and has long been
 * forgotten by the present, so it counts as variance that nothing explains.
 */
final class Lags {
  private static final int MEAN_CELLS = 12;
  private static final int VARIANCE_CELLS = 4;
  private static final int NODE_CELLS = 3;

  private final Counts counts;
  private final Circuit circuit;
  private final Map<Gauge, Rules.Part> parts = new HashMap<>();
  private final Map<Gauge, Count> lengths = new HashMap<>();

  /** By state, the value that it starts at. */
  private final Map<Integer, Integer> starts = new HashMap<>();

  Lags(Counts counts) {
    this.counts = counts;
    circuit = counts.circuit;
  }

  /** The reading whose present value is this. */
  Rules.Part of(Gauge gauge, Variate present) {
    return parts.computeIfAbsent(
        gauge,
        key -> {
          Covariances covariances = counts.covariances;
          Variate value =
              fluctuation(gauge, present).about(delayed(present.mean(), gauge, MEAN_CELLS));
          int variance = delayed(covariances.of(present, present), gauge, VARIANCE_CELLS);
          int lost =
              circuit.apply(
                  in -> Math.max(0, in[0] - in[1]), variance, covariances.of(value, value));
          return new Rules.Part(value, lost, true);
        });
  }

  /** A lagged length, with the distribution that its queue has at that mean and variance. */
  Count length(Gauge gauge, Variate present) {
    return lengths.computeIfAbsent(
        gauge,
        key -> {
          Rules.Part part = of(gauge, present);
          int floor = counts.model.queue(gauge.index()).floor();
          Variate length =
              counts
                  .covariances
                  .combination()
                  .add(1, part.value())
                  .add(-floor, Variate.ONE)
                  .build();
          Count count = counts.all.get(gauge.index()).like(length, part.unexplained());
          counts.all.add(count);
          return count;
        });
  }

  private int delayed(int value, Gauge gauge, int cells) {
    return DelayLine.chain(circuit, value, gauge.lag(), cells, state -> starts.put(state, value));
  }

  private Variate fluctuation(Gauge gauge, Variate present) {
    Covariances covariances = counts.covariances;
    DelayLine cell = new DelayLine(DelayLine.CELL, gauge.lag() / NODE_CELLS);
    Variate input = present.about(Circuit.ZERO);
    for (int k = 0; k < NODE_CELLS; k++) {
      int[] nodes = {covariances.node(gauge.index()), covariances.node(gauge.index())};
      Combination output = covariances.combination();
      for (int row = 0; row < nodes.length; row++) {
        Combination drift = covariances.drift(nodes[row]).add(cell.b(row), input);
        for (int column = 0; column < nodes.length; column++) {
          drift.add(cell.a(row, column), Variate.of(Circuit.ZERO, nodes[column]));
        }
        output.add(1, Variate.of(Circuit.ZERO, nodes[row]));
      }
      input = output.build();
    }
    return input;
  }

  /** Makes the past what the circuit now holds, as of its last evaluation in full. */
  void begin(double[] state) {
    starts.forEach((own, value) -> state[circuit.placeOf(own)] = circuit.get(value));
  }
}
