package org.sluice.internal.methods.fluid;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.numerics.LaneStepper;
import org.sluice.internal.numerics.Lanes;
import org.sluice.internal.numerics.Tolerance;

/**
 * The {@link Drift} of many small networks of single servers at once, read from tables that differ
 * only in their coefficients. Each loop runs over the networks, so that the processor vectorises
 * it.
 */
public final class FluidLanes implements Lanes {
  /** Larger networks have loops that are long enough by themselves. */
  private static final int MAX_QUEUES = 48;

  private final TermTable shape;

  /** By queue or by linear term, and then by lane. */
  private final double[][] joining;

  private final double[][] leaving;
  private final double[][] rates;
  private final double[][] busy;

  private FluidLanes(List<TermTable> tables) {
    shape = tables.get(0);
    int size = shape.model().size();
    joining = new double[size][tables.size()];
    leaving = new double[size][tables.size()];
    busy = new double[size][tables.size()];
    rates = new double[shape.linear().slot().length][tables.size()];
    for (int l = 0; l < tables.size(); l++) {
      double[] constants = tables.get(l).constants();
      for (int i = 0; i < size; i++) {
        joining[i][l] = constants[shape.join(i)];
        leaving[i][l] = constants[shape.serve(i)] + constants[shape.remove(i)];
      }
      put(tables.get(l).linear().coefficient(), rates, l);
    }
  }

  public static boolean takes(Compiled compiled) {
    return compiled.model().size() <= MAX_QUEUES
        && compiled.basic()
        && !compiled.model().startsSteady()
        && compiled.fluidTerms().linearInBusy();
  }

  /** Integrates each network for its listener. One that may be stiff is dropped on the way. */
  public static void solve(
      List<TermTable> tables, List<? extends LaneStepper.Listener> listeners, Tolerance tolerance) {
    // A probability of 0 leaves its route out, so a sweep may have a few shapes.
    BitSet left = new BitSet();
    left.set(0, tables.size());
    while (!left.isEmpty()) {
      TermTable shape = tables.get(left.nextSetBit(0));
      int[] members = left.stream().filter(k -> tables.get(k).sameShape(shape)).toArray();
      double[][] start = new double[shape.model().size()][members.length];
      List<TermTable> alike = new ArrayList<>();
      LaneStepper.Listener[] lanes = new LaneStepper.Listener[members.length];
      for (int l = 0; l < lanes.length; l++) {
        left.clear(members[l]);
        alike.add(tables.get(members[l]));
        put(alike.get(l).model().initial(), start, l);
        lanes[l] = listeners.get(members[l]);
      }
      new LaneStepper(new FluidLanes(alike), tolerance, start, lanes).run();
    }
  }

  private static void put(double[] numbers, double[][] rows, int lane) {
    for (int k = 0; k < numbers.length; k++) {
      rows[k][lane] = numbers[k];
    }
  }

  @Override
  public void derivative(double[][] state, double[][] out, int count) {
    for (int i = 0; i < busy.length; i++) {
      close(state[i], joining[i], leaving[i], busy[i], out[i], count);
    }
    int[] slots = shape.linear().slot();
    int[] sources = shape.linear().factors();
    for (int k = 0; k < slots.length; k++) {
      int i = shape.owner(slots[k]);
      if (slots[k] == shape.join(i)) {
        join(rates[k], busy[sources[k]], out[i], count);
      } else {
        leave(rates[k], busy[sources[k]], busy[i], out[i], count);
      }
    }
  }

  private static void close(
      double[] x, double[] in, double[] service, double[] r, double[] out, int count) {
    for (int l = 0; l < count; l++) {
      double busy = x[l] / (1 + Math.abs(x[l]));
      r[l] = busy;
      out[l] = in[l] - service[l] * busy;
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
    for (double[][] rows : List.of(joining, leaving, rates)) {
      for (double[] row : rows) {
        row[to] = row[from];
      }
    }
  }
}
