package org.sluice.internal.methods.fluid;

import java.util.BitSet;
import java.util.List;
import org.sluice.internal.equations.PlainNetwork;
import org.sluice.internal.numerics.LaneStepper;
import org.sluice.internal.numerics.Lanes;
import org.sluice.internal.numerics.Tolerance;
import org.sluice.internal.util.Ints;

/**
 * The fluid equations of many small networks of plain queues that differ only in their numbers.
 * {@link FluidSolver} gives the same for each, one at a time.
 */
public final class FluidLanes implements Lanes {
  private final int size;
  private final PlainNetwork shape;

  /** By sum, by term or by queue, and then by lane. */
  private final double[][] constants;

  private final double[][] rates;
  private final double[][] busy;

  private FluidLanes(PlainNetwork shape, int count) {
    this.shape = shape;
    size = shape.size();
    constants = new double[shape.constants().length][count];
    rates = new double[shape.rates().length][count];
    busy = new double[size][count];
  }

  /** Integrates each network for its listener. One that may be stiff is dropped on the way. */
  public static void solve(
      List<PlainNetwork> networks,
      List<? extends LaneStepper.Listener> listeners,
      Tolerance tolerance) {
    // A probability of 0 leaves its route out, so a sweep may have a few shapes.
    BitSet left = new BitSet();
    left.set(0, networks.size());
    while (!left.isEmpty()) {
      PlainNetwork shape = networks.get(left.nextSetBit(0));
      Ints members = new Ints();
      for (int k = left.nextSetBit(0); k >= 0; k = left.nextSetBit(k + 1)) {
        if (networks.get(k).alike(shape)) {
          members.add(k);
          left.clear(k);
        }
      }
      FluidLanes system = new FluidLanes(shape, members.size());
      double[][] start = new double[shape.size()][members.size()];
      LaneStepper.Listener[] lanes = new LaneStepper.Listener[members.size()];
      for (int l = 0; l < lanes.length; l++) {
        PlainNetwork network = networks.get(members.get(l));
        put(network.constants(), system.constants, l);
        put(network.rates(), system.rates, l);
        put(network.initial(), start, l);
        lanes[l] = listeners.get(members.get(l));
      }
      new LaneStepper(system, tolerance, start, lanes).run();
    }
  }

  private static void put(double[] numbers, double[][] rows, int lane) {
    for (int k = 0; k < numbers.length; k++) {
      rows[k][lane] = numbers[k];
    }
  }

  @Override
  public void derivative(double[][] state, double[][] out, int count) {
    for (int i = 0; i < size; i++) {
      close(state[i], busy[i], count);
    }
    for (int i = 0; i < size; i++) {
      int leaving = PlainNetwork.leaving(i);
      double[] in = constants[PlainNetwork.joining(i)];
      int k = shape.start(PlainNetwork.joining(i));
      if (k == shape.start(leaving)) {
        own(in, constants[leaving], busy[i], out[i], count);
      } else {
        ownAndJoin(
            in, constants[leaving], busy[i], rates[k], busy[shape.source(k++)], out[i], count);
      }
      for (; k < shape.start(leaving); k++) {
        join(rates[k], busy[shape.source(k)], out[i], count);
      }
      for (; k < shape.start(leaving + 1); k++) {
        leave(rates[k], busy[shape.source(k)], busy[i], out[i], count);
      }
    }
  }

  private static void close(double[] x, double[] r, int count) {
    for (int l = 0; l < count; l++) {
      r[l] = x[l] / (1 + Math.abs(x[l]));
    }
  }

  private static void own(double[] in, double[] service, double[] r, double[] out, int count) {
    for (int l = 0; l < count; l++) {
      out[l] = in[l] - service[l] * r[l];
    }
  }

  private static void ownAndJoin(
      double[] in,
      double[] service,
      double[] r,
      double[] rate,
      double[] source,
      double[] out,
      int count) {
    for (int l = 0; l < count; l++) {
      out[l] = in[l] - service[l] * r[l] + rate[l] * source[l];
    }
  }

  private static void join(double[] rate, double[] source, double[] out, int count) {
    for (int l = 0; l < count; l++) {
      out[l] += rate[l] * source[l];
    }
  }

  private static void leave(double[] rate, double[] source, double[] r, double[] out, int count) {
    for (int l = 0; l < count; l++) {
      out[l] -= rate[l] * source[l] * r[l];
    }
  }

  @Override
  public void move(int from, int to) {
    for (double[] row : constants) {
      row[to] = row[from];
    }
    for (double[] row : rates) {
      row[to] = row[from];
    }
  }
}
