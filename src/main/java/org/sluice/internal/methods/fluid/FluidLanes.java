package org.sluice.internal.methods.fluid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.meanfield.Compiled;
import org.sluice.internal.meanfield.Coupling;
import org.sluice.internal.meanfield.SparsePolynomials;
import org.sluice.internal.observe.LaneRecorder;
import org.sluice.internal.observe.Trajectory;
import org.sluice.internal.ode.LaneStepper;
import org.sluice.internal.ode.Lanes;
import org.sluice.internal.problem.Problem;

/**
 * The fluid equations of many small networks of plain queues that differ only in their numbers.
 * {@link FluidSolver} gives the same for each, one at a time.
 */
public final class FluidLanes implements Lanes {
  /** Larger networks have loops that are long enough by themselves. */
  private static final int MOST_QUEUES = 48;

  private final int size;
  private final Coupling shape;

  /** By queue or by term, and then by lane. */
  private final double[][] inflow;

  private final double[][] outflow;
  private final double[][] rates;
  private final double[][] busy;

  private FluidLanes(List<Coupling> couplings) {
    shape = couplings.get(0);
    size = shape.model().size();
    inflow = new double[size][couplings.size()];
    outflow = new double[size][couplings.size()];
    busy = new double[size][couplings.size()];
    rates = new double[shape.linear().coefficient().length][couplings.size()];
    for (int l = 0; l < couplings.size(); l++) {
      load(couplings.get(l), l);
    }
  }

  private void load(Coupling coupling, int l) {
    double[] constants = coupling.constants();
    for (int i = 0; i < size; i++) {
      inflow[i][l] = constants[shape.join(i)];
      outflow[i][l] = constants[shape.serve(i)] + constants[shape.remove(i)];
    }
    for (int k = 0; k < rates.length; k++) {
      rates[k][l] = coupling.linear().coefficient()[k];
    }
  }

  /** Whether it is small, its queues plain, and each of its rates linear in how busy they are. */
  public static boolean suits(Compiled compiled) {
    return compiled.basic()
        && compiled.model().size() <= MOST_QUEUES
        && compiled.fluidCoupling().linearInBusy();
  }

  /**
   * Solves problems that share their settings, and whose networks all suit. It leaves null where a
   * problem needs {@link FluidSolver} after all.
   */
  public static @Nullable Trajectory[] solve(List<Problem> problems) {
    // A rate of 0 leaves its term out, so a sweep may have a few shapes.
    List<List<Integer>> shapes = new ArrayList<>();
    for (int p = 0; p < problems.size(); p++) {
      Problem problem = problems.get(p);
      if (problem.start() == null && LaneRecorder.suffices(problem)) {
        int found = 0;
        while (found < shapes.size() && !alike(problems.get(shapes.get(found).get(0)), problem)) {
          found++;
        }
        if (found == shapes.size()) {
          shapes.add(new ArrayList<>());
        }
        shapes.get(found).add(p);
      }
    }
    @Nullable Trajectory[] solved = new Trajectory[problems.size()];
    for (List<Integer> members : shapes) {
      LaneRecorder[] recorders = integrate(members.stream().map(problems::get).toList());
      IntStream.range(0, recorders.length)
          .forEach(l -> solved[members.get(l)] = recorders[l].trajectory());
    }
    return solved;
  }

  private static boolean alike(Problem one, Problem other) {
    SparsePolynomials ones = one.compiled().fluidCoupling().linear();
    SparsePolynomials others = other.compiled().fluidCoupling().linear();
    return Arrays.equals(ones.start(), others.start())
        && Arrays.equals(ones.factors(), others.factors());
  }

  private static LaneRecorder[] integrate(List<Problem> problems) {
    FluidLanes system =
        new FluidLanes(problems.stream().map(each -> each.compiled().fluidCoupling()).toList());
    double[][] start = new double[system.size][problems.size()];
    LaneRecorder[] recorders = new LaneRecorder[problems.size()];
    for (int l = 0; l < recorders.length; l++) {
      recorders[l] = new LaneRecorder(problems.get(l));
      for (int i = 0; i < system.size; i++) {
        start[i][l] = problems.get(l).model().queue(i).initial();
      }
    }
    new LaneStepper(system, problems.get(0).settings().tolerance(), start, recorders).run();
    return recorders;
  }

  @Override
  public void derivative(double[][] state, double[][] out, int count) {
    for (int i = 0; i < size; i++) {
      close(state[i], busy[i], count);
    }
    int[] start = shape.linear().start();
    int[] source = shape.linear().factors();
    for (int i = 0; i < size; i++) {
      int k = start[shape.join(i)];
      int end = start[shape.join(i) + 1];
      if (k == end) {
        own(inflow[i], outflow[i], busy[i], out[i], count);
      } else {
        ownAndJoin(inflow[i], outflow[i], busy[i], rates[k], busy[source[k++]], out[i], count);
      }
      for (; k < end; k++) {
        join(rates[k], busy[source[k]], out[i], count);
      }
      leave(i, shape.serve(i), out[i], count);
      leave(i, shape.remove(i), out[i], count);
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

  private void leave(int queue, int slot, double[] out, int count) {
    int[] start = shape.linear().start();
    double[] r = busy[queue];
    for (int k = start[slot]; k < start[slot + 1]; k++) {
      double[] rate = rates[k];
      double[] source = busy[shape.linear().factors()[k]];
      for (int l = 0; l < count; l++) {
        out[l] -= rate[l] * source[l] * r[l];
      }
    }
  }

  @Override
  public void move(int from, int to) {
    for (double[][] numbers : List.of(inflow, outflow, rates)) {
      for (double[] row : numbers) {
        row[to] = row[from];
      }
    }
  }
}
