package org.sluice.internal.methods.holding;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LineDistribution;
import org.sluice.internal.model.Distribution;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.Flow;
import org.sluice.internal.util.Doubles;

/** A group whose servers are given out in order of arrival, or by priority without interruption. */
final class PoolPart extends GroupPart {
  private static final double FEW = 1e-4;
  private static final double MAX_VARIABILITY = 100;

  private final AdmissionOde line;
  private @Nullable LineDistribution distribution;
  private double counted = Double.NaN;

  PoolPart(BlockingContext context, Group group) {
    super(context, group);
    line = new AdmissionOde(context, requireNonNull(group.servers()).ranks());
  }

  private LineDistribution fit(double[] state) {
    distribution = ofServers(distribution);
    return distribution.fit(BlockingContext.total(members, state), 1, variability(state));
  }

  /**
   * {@code E[S^2] / (2 E[S]^2)} for the services of all who start, from each class's part of the
   * servers.
   */
  private double variability(double[] state) {
    double all = 0;
    double residual = 0;
    double starts = 0;
    for (int k = 0; k < members.length; k++) {
      Queue queue = context.model.queue(members[k]);
      double service = queue.service().at(context.time, context.within);
      double serving = Math.max(0, state[members[k]] - line.waiting(k, state)) + FEW;
      Distribution time = queue.serviceTime();
      all += serving;
      starts += serving * service;
      residual += serving * (1 + (time == null ? 1 : time.variability())) / 2 / service;
    }
    return Double.isFinite(residual)
        ? Math.min(MAX_VARIABILITY, residual * starts / (all * all))
        : 1;
  }

  /** Those who are there at the start take the servers in the order of the members. */
  @Override
  public void begin(double[] state) {
    double free = fit(state).holders();
    for (int k = 0; k < members.length; k++) {
      double started = Math.min(free, state[members[k]]);
      state[line.first + k] = state[members[k]] - started;
      free -= started;
    }
    line.begin(state);
    counted = group.count().at(context.within);
  }

  @Override
  public void recount(double[] state) {
    if (counted == group.count().at(context.within)) {
      return;
    }
    counted = group.count().at(context.within);
    double holders = BlockingContext.total(members, state) - line.waiting(state);
    double change = fit(state).holders() - holders;
    boolean starts = change > 0;
    double left = !starts && requireNonNull(group.servers()).finishes() ? 0 : Math.abs(change);
    double[] mix = line.shift(state, starts ? left : -left);
    // First as the order says, and then whoever there is.
    for (double[] wanted : List.of(mix, Doubles.filled(members.length, left))) {
      for (int step = 0; step < members.length; step++) {
        int k = starts ? step : members.length - 1 - step;
        double there =
            Math.max(
                0, starts ? line.waiting(k, state) : state[members[k]] - line.waiting(k, state));
        double moved = Math.min(Math.min(there, left), wanted[k]);
        state[line.first + k] += starts ? -moved : moved;
        left -= moved;
      }
    }
  }

  @Override
  public void read(double[] state) {
    double full = fit(state).full();
    for (int k = 0; k < members.length; k++) {
      double waiting = line.waiting(k, state);
      divide(k, waiting, state[members[k]] - waiting, full, state);
    }
  }

  /** Admissions move nobody between queues, so no other flow depends on them. */
  @Override
  public void write(double[] state, double[] out) {
    double leaving = 0;
    for (int k = 0; k < members.length; k++) {
      double[] flows = context.flows(members[k]);
      double inLine = Math.max(0, line.waiting(k, state));
      double served = Math.max(0, context.occupied[members[k]]);
      double removal = flows[Flow.REMOVAL.index()];
      // A signal takes the last in line, and one in service only if nobody waits.
      double fromLine =
          Math.max(0, removal) * inLine / (inLine + served / (1 + served) + Doubles.TINY);
      line.coming[k] =
          flows[Flow.ARRIVALS.index()] - flows[Flow.LOSS.index()] - Math.min(0, removal);
      line.gone[k] = flows[Flow.ABANDONMENT.index()] + fromLine;
      leaving += flows[Flow.THROUGHPUT.index()] + Math.max(0, removal) - fromLine;
    }
    line.admit(
        state,
        requireNonNull(distribution),
        BlockingContext.total(members, state) - line.waiting(state),
        leaving,
        context.fastestService(members));
    line.write(state, out);
    IntStream.of(members).forEach(member -> context.turnover[member] = line.turnover());
  }
}
