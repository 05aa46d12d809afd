package org.sluice.internal.closure;

import java.util.List;
import java.util.stream.IntStream;
import org.sluice.internal.meanfield.Coupling;
import org.sluice.internal.model.Effect;

/** One queue on its own. */
final class QueueClosure extends LocalClosure {
  /** An adder's drift is a difference of two means, which rounding ruins beyond this length. */
  private static final double LONGEST_REDRAWN = 1e6;

  private final LawFamilies families;
  private final double longest;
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
  }

  @Override
  void close(double[] means, double[] values, double[] changes) {
    shape.fit(Math.min(means[members[0]], longest), heads[0], laws[0]);
    writeSlots(0, values, changes);
  }

  @Override
  double full(int member) {
    return laws[0].at(model.queue(members[0]).capacity());
  }
}
