package org.sluice.internal.closure;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Queue;

/** One queue on its own. */
final class QueueClosure extends LocalClosure {
  /** An adder's drift is a difference of two means, which rounding ruins beyond this length. */
  private static final double LONGEST_REDRAWN = 1e6;

  private final DistributionFamilies families;
  private final double longest;
  private int servers;
  private DistributionFamily shape = new DistributionFamily.Geometric(1, 1);
  private int head;
  private final double[] expectations;
  private boolean tabulates;
  private @Nullable ChebyshevTable interpolant;
  private double mean;

  /**
   * Whether the interpolant answered for the last mean, whose distribution is then found only if
   * asked for.
   */
  private boolean unfitted;

  QueueClosure(TermTable table, DistributionFamilies families, int index) {
    super(
        table,
        new int[] {index},
        table.model().queue(index).abandon() > 0
            ? List.of(table.model().queue(index).service())
            : List.of());
    this.families = families;
    expectations = new double[2 * slots[0].length + gates[0].length];
    longest =
        IntStream.of(slots[0])
                .anyMatch(slot -> table.kernel(slot).effect() instanceof Effect.Redraw)
            ? LONGEST_REDRAWN
            : Double.MAX_VALUE;
  }

  @Override
  void tabulate() {
    tabulates = true;
    interpolant = newTable();
  }

  private @Nullable ChebyshevTable newTable() {
    return tabulates && shape instanceof BirthDeath ? new ChebyshevTable(this::expect) : null;
  }

  @Override
  void reshape(double time, double within) {
    fit();
    shape = families.shape(members[0], time, within);
    servers = model.queue(members[0]).serversAt(within);
    if (gates[0].length > 0) {
      heads[0] =
          Math.max(
              heads[0],
              Math.max(servers % Queue.UNLIMITED, model.queue(members[0]).speed().flatFrom()));
    }
    head = heads[0];
    interpolant = newTable();
  }

  @Override
  void close(double[] means, double[] values, double[] changes) {
    mean = Math.min(means[members[0]], longest);
    unfitted = interpolant != null && interpolant.read(mean, expectations);
    if (!unfitted) {
      expect(mean, expectations);
    }
    int next = 0;
    for (int slot : slots[0]) {
      values[slot] = expectations[next++];
      changes[slot] = expectations[next++];
    }
    for (int index : gates[0]) {
      values[index] = expectations[next++];
    }
  }

  /** Each slot's weight and change, and then each gate, under the distribution with this mean. */
  private void expect(double at, double[] out) {
    LengthDistribution distribution = distributions[0];
    shape.fit(at, head, distribution);
    int next = 0;
    for (int k = 0; k < slots[0].length; k++) {
      double[] sums = expectSlot(0, k, distribution);
      out[next++] = sums[0];
      out[next++] = sums[1];
    }
    Queue queue = model.queue(members[0]);
    for (int index : gates[0]) {
      out[next++] =
          switch (gate(index).kind()) {
            case SERVING -> distribution.expect(n -> queue.serving(n, servers));
            case ROOM -> 1 - distribution.at(queue.capacity());
            case FULL -> distribution.at(queue.capacity());
            default -> throw unexpected(index);
          };
    }
  }

  private void fit() {
    if (unfitted) {
      shape.fit(mean, head, distributions[0]);
      unfitted = false;
    }
  }

  @Override
  LengthDistribution distribution(int member) {
    fit();
    return distributions[0];
  }

  @Override
  double full(int member) {
    return distribution(0).at(model.queue(members[0]).capacity());
  }
}
