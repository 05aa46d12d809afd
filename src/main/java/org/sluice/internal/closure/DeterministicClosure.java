package org.sluice.internal.closure;

import java.util.List;
import org.sluice.internal.equations.TermTable;

/**
 * A deterministic fluid, `smoothing: 0`. Its length does not fix its rates: empty, it is busy just
 * enough to pass on its inflow, and full, it admits just what leaves. The integration sets both.
 */
final class DeterministicClosure extends LocalClosure {
  double busy = 1;
  double admitted = 1;
  private int servers;

  DeterministicClosure(TermTable table, int index) {
    super(table, new int[] {index}, List.of());
  }

  @Override
  void reshape(double time, double within) {
    servers = model.queue(members[0]).serversAt(within);
  }

  @Override
  void close(double[] means, double[] values, double[] changes) {
    double length = means[members[0]];
    distributions[0].geometric(busy, length, heads[0]);
    writeSlots(0, values, changes);
    for (int index : gates[0]) {
      values[index] =
          switch (gate(index).kind()) {
            case SERVING ->
                busy * servers * model.queue(members[0]).speed().at(Math.max(1, length));
            case WAITING -> length;
            case ROOM -> admitted;
            case FULL -> 1 - admitted;
            default -> throw unexpected(index);
          };
    }
  }

  @Override
  double full(int member) {
    return 1 - admitted;
  }
}
