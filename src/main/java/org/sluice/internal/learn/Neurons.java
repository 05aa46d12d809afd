package org.sluice.internal.learn;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.sluice.internal.outcome.Failure;
import org.sluice.internal.util.Ints;

/**
 * A G-network as a function from its input queues' loads to its output queues' loads.
 *
 * <p>Queue i serves at {@code r_i = exit_i + sum_j (w+_ij + w-_ij)}, and in the steady state is
 * busy with probability {@code q_i = min(1, N_i / D_i)}, where {@code N_i = Lambda_i + sum_j q_j
 * w+_ji} and {@code D_i = r_i + lambda_i + sum_j q_j w-_ji}. An input queue's arrivals are set so
 * that its q is the input. These are the traffic equations, solved by the sweeps that `steady`
 * uses, on dense weights that change at every step of training.
 */
final class Neurons {
  private static final double SETTLED = 1e-12;
  private static final double ADJOINT_SETTLED = 1e-11;

  final int inputs;
  final int size;
  final int firstOutput;
  final int[] from;
  final int[] to;

  /** Each link's w+ and w-, then each queue's Lambda, lambda and exit rate. */
  final double[] rates;

  private final int[] firstLink;
  private final boolean recurrent;
  private final double[] service;
  private final double[] outflow;
  private final double[] adjoint;
  final double[] busy;

  Neurons(int inputs, int hidden, int outputs, boolean recurrent, SplittableRandom random) {
    this.inputs = inputs;
    this.recurrent = recurrent;
    firstOutput = inputs + hidden;
    size = firstOutput + outputs;
    Ints sources = new Ints();
    Ints targets = new Ints();
    firstLink = new int[size + 1];
    for (int j = inputs; j < size; j++) {
      for (int i = 0; i < size; i++) {
        boolean forward =
            (j < firstOutput || hidden == 0) ? i < inputs : (i >= inputs && i < firstOutput);
        if (forward || (recurrent && i >= inputs && i != j)) {
          sources.add(i);
          targets.add(j);
        }
      }
      firstLink[j + 1] = sources.size();
    }
    from = sources.toArray();
    to = targets.toArray();
    rates = new double[2 * from.length + 3 * size];
    Arrays.setAll(
        rates,
        k ->
            Math.exp(random.nextDouble(-1, 1))
                * (k < 2 * from.length
                    ? 1.0 / (firstLink[to[k / 2] + 1] - firstLink[to[k / 2]])
                    : ownRate(k - 2 * from.length)));
    // A saturated queue has no gradient, so each starts with an exit rate above all that can reach
    // it.
    for (int link = 0; link < from.length; link++) {
      rates[own(to[link]) + 2] += rates[2 * link];
    }
    service = new double[size];
    outflow = new double[size];
    adjoint = new double[size];
    busy = new double[size];
    refresh();
  }

  /** Where the queue's Lambda stands among the rates; its lambda and exit rate follow. */
  int own(int queue) {
    return 2 * from.length + 3 * queue;
  }

  double service(int queue) {
    return service[queue];
  }

  /** Takes up changed rates. */
  void refresh() {
    Arrays.setAll(service, i -> rates[own(i) + 2]);
    for (int link = 0; link < from.length; link++) {
      service[from[link]] += rates[2 * link] + rates[2 * link + 1];
    }
  }

  void solve(double[] loads) {
    System.arraycopy(loads, 0, busy, 0, inputs);
    for (int sweep = 0; sweep < 10_000; sweep++) {
      double change = 0;
      for (int j = inputs; j < size; j++) {
        double inflow = rates[own(j)];
        outflow[j] = service[j] + rates[own(j) + 1];
        for (int link = firstLink[j]; link < firstLink[j + 1]; link++) {
          inflow += busy[from[link]] * rates[2 * link];
          outflow[j] += busy[from[link]] * rates[2 * link + 1];
        }
        double value = inflow < outflow[j] ? inflow / outflow[j] : 1;
        change += Math.abs(value - busy[j]);
        busy[j] = value;
      }
      if (!recurrent || change < SETTLED) {
        return;
      }
    }
    throw new Failure(new LearningOutcome.Diverged());
  }

  /**
   * Adds the gradient of a loss whose derivatives in the outputs are given, at the last solution.
   *
   * <p>Differentiating {@code N_i - q_i D_i = 0} gives the adjoint equations {@code a_i D_i = g_i +
   * sum_j a_j (w+_ij - q_j w-_ij)}, with a = 0 at a saturated queue. Then {@code dL/dw+_ij = q_i
   * (a_j - a_i)} and {@code dL/dw-_ij = -q_i (a_j q_j + a_i)}. Nesti's (3.1.10) lacks some of these
   * factors.
   */
  void addGradient(double[] derivatives, double[] gradient) {
    double[] sums = new double[size];
    System.arraycopy(derivatives, 0, sums, firstOutput, derivatives.length);
    Arrays.fill(adjoint, 0);
    for (int sweep = 0; sweep < 10_000; sweep++) {
      double change = 0;
      double total = 0;
      for (int j = size - 1; j >= inputs; j--) {
        double step = (busy[j] < 1 ? sums[j] / outflow[j] : 0) - adjoint[j];
        adjoint[j] += step;
        change += Math.abs(step);
        total += Math.abs(adjoint[j]);
        for (int link = firstLink[j]; link < firstLink[j + 1]; link++) {
          sums[from[link]] += step * (rates[2 * link] - busy[j] * rates[2 * link + 1]);
        }
      }
      if (!recurrent || change <= ADJOINT_SETTLED * total) {
        break;
      }
    }
    for (int link = 0; link < from.length; link++) {
      gradient[2 * link] += busy[from[link]] * (adjoint[to[link]] - adjoint[from[link]]);
      gradient[2 * link + 1] -=
          busy[from[link]] * (adjoint[to[link]] * busy[to[link]] + adjoint[from[link]]);
    }
    for (int i = inputs; i < size; i++) {
      gradient[own(i)] += adjoint[i];
      gradient[own(i) + 1] -= adjoint[i] * busy[i];
      gradient[own(i) + 2] -= adjoint[i] * busy[i];
    }
  }

  /** The size at which a queue's own rates start. */
  private static double ownRate(int place) {
    return place % 3 == 2 ? 0.2 : 0.1;
  }
}
