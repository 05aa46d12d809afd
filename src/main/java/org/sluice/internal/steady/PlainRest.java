package org.sluice.internal.steady;

import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.PlainNetwork;
import org.sluice.internal.util.Doubles;

/**
 * Where a plain network ends up: what {@link SteadySolver} says of its means and their growth.
 *
 * @param means NaN where a queue saturates
 */
public record PlainRest(double[] means, double[] growth) {
  /** Null if Gauss-Seidel sweeps do not find it, or a queue gets just what it can serve. */
  public static @Nullable PlainRest of(PlainNetwork network) {
    Loads loads = new Loads(network, new double[network.size()]);
    if (!network.drains() || !GaussSeidel.sweep(loads, network.size(), new Doubles())) {
      return null;
    }
    PlainRest rest = new PlainRest(new double[network.size()], new double[network.size()]);
    for (int i = 0; i < network.size(); i++) {
      rest.means[i] = Equilibrium.meanOf(loads.busy[i], 1);
      if (rest.means[i] >= Equilibrium.RUNAWAY) {
        double arriving = network.rate(PlainNetwork.joining(i), loads.busy);
        rest.means[i] = Double.NaN;
        rest.growth[i] = arriving - network.rate(PlainNetwork.leaving(i), loads.busy);
        if (!(rest.growth[i] > SteadySolver.BALANCED * arriving)) {
          return null;
        }
      }
    }
    return rest;
  }

  private record Loads(PlainNetwork network, double[] busy) implements GaussSeidel.Network {
    @Override
    public double busy(int queue) {
      return busy[queue];
    }

    @Override
    public void setBusy(int queue, double value) {
      busy[queue] = value;
    }

    @Override
    public double load(int queue) {
      return network.rate(PlainNetwork.joining(queue), busy)
          / network.rate(PlainNetwork.leaving(queue), busy);
    }
  }
}
