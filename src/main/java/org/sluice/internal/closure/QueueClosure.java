package org.sluice.internal.closure;

import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.meanfield.Coupling;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Queue;

/** One queue on its own. */
final class QueueClosure extends LocalClosure {
  /** An adder's drift is a difference of two means, which rounding ruins beyond this length. */
  private static final double LONGEST_REDRAWN = 1e6;

  private final LawFamilies families;
  private final double longest;
  private int servers;
  private LawFamily shape = new LawFamily.Geometric(1, 1);

  QueueClosure(Coupling coupling, LawFamilies families, int index) {
    super(
        coupling,
        new int[] {index},
        coupling.model().queue(index).abandon() > 0
            ? List.of(coupling.model().queue(index).service())
            : List.of());
    this.families = families;
    longest =
        IntStream.of(slots[0])
                .anyMatch(slot -> coupling.kernel(slot).effect() instanceof Effect.Redraw)
            ? LONGEST_REDRAWN
            : Double.MAX_VALUE;
  }

  @Override
  void reshape(double time, double within) {
    shape = families.shape(members[0], time, within);
    servers = model.queue(members[0]).serversAt(within);
    if (gates[0].length > 0) {
      heads[0] =
          Math.max(
              heads[0],
              Math.max(servers % Queue.UNLIMITED, model.queue(members[0]).speed().flatFrom()));
    }
  }

  @Override
  void close(double[] means, double[] values, double[] changes) {
    shape.fit(Math.min(means[members[0]], longest), heads[0], laws[0]);
    writeSlots(0, values, changes);
    Queue queue = model.queue(members[0]);
    for (int index : gates[0]) {
      values[index] =
          switch (gate(index).kind()) {
            case SERVING -> laws[0].expect(n -> queue.serving(n, servers));
            case ROOM -> 1 - full(0);
            case FULL -> full(0);
            default -> throw unexpected(index);
          };
    }
  }

  @Override
  double full(int member) {
    return laws[0].at(model.queue(members[0]).capacity());
  }
}
