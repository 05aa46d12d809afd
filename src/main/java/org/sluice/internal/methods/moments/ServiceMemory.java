package org.sluice.internal.methods.moments;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.numerics.Circuit;

/**
 * Services, or arrivals, whose times are not exponential. With B of them under way, they end at the
 * rate {@code mu (B + y)}, where y remembers when they began.
 *
 * <p>The mean of y comes from the mean numbers in each of the {@link Ages}. Its fluctuations come
 * from one further node z. In units of the mean time, the transform {@code (1 + b s) / (1 + (1 + b)
 * s + a s^2)} has the squared coefficient of variation v if {@code b = a - (1 - v) / 2}, and its
 * innovations form (Kailath, 1968) is
 *
 * <pre>
 * y = z - (1 - b / a) B        dz = -y dt / a + (sqrt(v) - 1) / a * (one for each end - its rate dt)
 * </pre>
 *
 * <p>That gives the right variance of the departures in the long run. Given the length n, y is
 * taken as {@code B (h + k n)}, which makes the steady mean of M/G/1 that of Pollaczek and
 * Khinchine.
 */
final class ServiceMemory {
  /** Keeps the regression tame in a queue that is all but empty. */
  private static final double FEW = 0.01;

  /** y, to be added to B. */
  final Variate excess;

  /** The node z, and its jump at each end. */
  final int node;

  final double jump;

  /** The k above, or ZERO. */
  final int tilt;

  private final Circuit circuit;

  /**
   * @param busy B
   * @param count the count of which B is {@code min(n, c)}; null if B is linear in the nodes
   * @param pace the value by which a speed or a share slows every service
   * @param interrupted whether servers can go while they serve
   */
  ServiceMemory(
      Covariances covariances,
      int site,
      Distribution distribution,
      int phaseCount,
      Variate busy,
      @Nullable Count count,
      int pace,
      boolean interrupted) {
    circuit = covariances.circuit;
    Ages ages = Ages.of(distribution, phaseCount);
    double rate = 1 / distribution.mean();
    double variability = distribution.variability();
    double delayed = (1 - variability) / (2 * ages.lag());
    int mean = circuit.minus(age(ages, rate, busy.mean(), pace, interrupted), busy.mean());
    node = covariances.node(site);
    jump = (Math.sqrt(variability) - 1) / ages.lag();
    Variate y =
        covariances
            .combination()
            .add(1, Variate.of(mean, node))
            .addDeviation(-delayed, Circuit.ONE, busy)
            .build();
    tilt = count == null ? Circuit.ZERO : condition(covariances, count, y, delayed);
    covariances.drift(node).add(-rate / ages.lag(), pace, y);
    excess = covariances.combination().add(1, pace, y).build();
  }

  /** Sets the covariance of B and z, and returns k. */
  private int condition(Covariances covariances, Count count, Variate y, double delayed) {
    Count.Expectation own = count.regress(LengthFunction.Busy.SERVERS);
    Circuit.Block block =
        circuit.block(
            (in, out) -> regress(in, delayed, out),
            own.mean(),
            own.slope(),
            own.unexplained(),
            own.weightedVariance(),
            own.weightedCovariance(),
            y.mean(),
            covariances.of(y, count.value),
            count.variance);
    covariances.define(
        count.busy,
        node,
        circuit
            .sum()
            .add(1, block.output())
            .add(1, own.slope(), covariances.of(count.value, node))
            .build());
    return block.output();
  }

  /**
   * Writes the equations of the phases, of which the first holds whoever is in no other. Returns B
   * + y.
   */
  private int age(Ages ages, double rate, int busy, int pace, boolean interrupted) {
    double[] rates = ages.rates();
    int[] phases = IntStream.generate(circuit::state).limit(rates.length - 1L).toArray();
    Circuit.Sum later = circuit.sum();
    IntStream.of(phases).forEach(phase -> later.add(1, phase));
    int begun = later.build();
    int served = interrupted ? circuit.apply(ServiceMemory::served, busy, begun) : Circuit.ONE;
    int before = circuit.sum().add(1, busy).add(-1, served, begun).build();
    Circuit.Sum ending = circuit.sum().add(rates[0] * ages.exits()[0], before);
    for (int k = 1; k < rates.length; k++) {
      int phase = circuit.times(served, phases[k - 1]);
      circuit.setDerivative(
          phases[k - 1],
          circuit
              .sum()
              .add(rate * rates[k - 1] * (1 - ages.exits()[k - 1]), pace, before)
              .add(-rate * rates[k], pace, phase)
              .build());
      ending.add(rates[k] * ages.exits()[k], phase);
      before = phase;
    }
    return ending.build();
  }

  /**
   * Where more services have begun than there are busy servers, they take turns: {@code min(1, B /
   * begun)}, with its corner rounded.
   */
  private static double served(double[] in) {
    double ratio = Math.max(0, in[1]) / (Math.max(0, in[0]) + 1e-6);
    return ratio < 1 ? 1 : 1 / (ratio + 0.1 * Math.expm1(10 * (1 - ratio)));
  }

  /**
   * Fits {@code B (h + k n)} to the mean of y and its covariance with n, and reads off that with B.
   */
  private static void regress(double[] in, double delayed, double[] out) {
    double busy = Math.hypot(in[0], FEW);
    double slope = in[1];
    double level = in[5] / busy;
    double variance = Math.abs(in[3]) + FEW;
    double left = in[6] - level * slope * in[7];
    double weightedSlope = (in[4] + FEW * slope) / variance;
    out[0] = (delayed + level) * in[2] + (weightedSlope - slope) * left;
    out[1] = left / (busy * variance);
  }
}
