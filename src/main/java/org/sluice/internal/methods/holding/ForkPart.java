package org.sluice.internal.methods.holding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Work;

/**
 * A fork. If its branches are independent, {@code V = integral of 1 - product over branches of (1 -
 * probability(u)) du} customers still have a task somewhere: see {@link Tasks}. Customers leave as
 * fast as tasks end, times a factor that rises steeply as their number passes V.
 */
final class ForkPart implements Part {
  /** The number of customers stays within about one part in this many of V. */
  private static final double STEEPNESS = 100;

  private static final double FEW = 1e-3;

  /** A probability is negligible after falling this many times. */
  private static final double FALLS = 16;

  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(16, 0, 1);

  private final BlockingContext context;
  private final int fork;
  private final List<Tasks> branches = new ArrayList<>();
  private final int[] sending;
  private final int joined;
  private final int failed;
  private final int[] reached;
  private final double[] blocked;
  private double unfinished;

  /** The caller keeps {@code blocked} up to date with how many of each queue's customers are. */
  ForkPart(BlockingContext context, int fork, double[] blocked) {
    this.context = context;
    this.fork = fork;
    this.blocked = blocked;
    List<Integer> targets = IntStream.of(context.model.queue(fork).branches()).boxed().toList();
    for (int target : new LinkedHashSet<>(targets)) {
      BlockedTransfer first =
          new BlockedTransfer(BlockedTransfer.Kind.TASK, fork, targets.indexOf(target));
      branches.add(new Tasks(context, first, Collections.frequency(targets, target)));
    }
    sending =
        IntStream.range(0, targets.size()).map(b -> gate(BlockedTransfer.Kind.TASK, b)).toArray();
    joined = gate(BlockedTransfer.Kind.JOINED, -1);
    failed = gate(BlockedTransfer.Kind.FAILED, -1);
    reached =
        branches.stream().flatMapToInt(tasks -> IntStream.of(tasks.queues())).distinct().toArray();
  }

  private int gate(BlockedTransfer.Kind kind, int to) {
    return context.gate(new BlockedTransfer(kind, fork, to));
  }

  @Override
  public double relax(double[] state) {
    double arriving = context.flows(fork)[Flow.ARRIVALS.index()];
    double moved = 0;
    for (int gate : sending) {
      moved += context.set(gate, arriving, 0);
    }
    unfinished = state[fork] - blocked[fork];
    double ending = 0;
    double success = 1;
    for (Tasks tasks : branches) {
      tasks.follow(state, arriving);
      ending += Math.max(0, tasks.ending) / branches.size();
      success *= Math.pow(1 - tasks.failing(state, Math.abs(unfinished) + FEW), tasks.copies);
    }
    double open = withATask();
    double service = context.fastestService(reached);
    // The second term lets out those who have no task at all, as after a start in steady state.
    double leaving =
        ending * Math.max(0, 1 + STEEPNESS * (unfinished - open) / (open + FEW))
            + service * Math.max(0, unfinished - 2 * open - FEW);
    double scale = STEEPNESS * (arriving + ending + service * open);
    return moved
        + context.set(joined, leaving * success, scale)
        + context.set(failed, leaving * (1 - success), scale);
  }

  /**
   * Between two ends of flat parts the integrand changes fastest at first, so the nodes cluster
   * there.
   */
  private double withATask() {
    double[] bounds = new double[branches.size() + 2];
    for (int b = 0; b < branches.size(); b++) {
      Tasks tasks = branches.get(b);
      bounds[b + 2] = tasks.flat;
      bounds[1] = Math.max(bounds[1], tasks.flat + FALLS * tasks.fall);
    }
    Arrays.sort(bounds);
    Work.spend(12.0 * RULE.getNumberOfPoints() * bounds.length * branches.size());
    double sum = 0;
    for (int k = 1; k < bounds.length; k++) {
      double span = bounds[k] - bounds[k - 1];
      for (int node = 0; span > 0 && node < RULE.getNumberOfPoints(); node++) {
        double s = RULE.getPoint(node);
        double u = bounds[k - 1] + span * s * s * s;
        double none = 1;
        for (Tasks tasks : branches) {
          double ended =
              1 - tasks.height * (u > tasks.flat ? Math.exp((tasks.flat - u) / tasks.fall) : 1);
          none *= tasks.copies == 1 ? ended : Math.pow(ended, tasks.copies);
        }
        sum += RULE.getWeight(node) * 3 * s * s * span * (1 - none);
      }
    }
    return sum;
  }

  @Override
  public void write(double[] state, double[] out) {
    double leaving = context.value(joined) + context.value(failed);
    branches.forEach(tasks -> tasks.write(state, out, leaving / (Math.abs(unfinished) + FEW)));
    context.probability[fork] = 1;
    context.turnover[fork] = 2 * leaving;
  }
}
