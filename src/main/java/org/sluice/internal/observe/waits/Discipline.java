package org.sluice.internal.observe.waits;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Reach;
import org.sluice.internal.model.Rule;
import org.sluice.internal.process.Features;

/** What a customer's sojourn time at a queue depends on, and so how it is worked out. */
public enum Discipline {
  /** Only those ahead. */
  IN_ORDER,
  /** Those behind as well, who change the speed or are struck first by signals. */
  OVERTAKEN,
  /** Other queues too. Everyone present is taken to leave at the same rate. */
  POOLED,
  /** Who holds the servers or places that it waits for: see {@link BlockedWaits}. */
  BLOCKED,
  /** It is a counter, which nobody leaves. */
  NONE;

  public static Discipline of(Compiled compiled, int index) {
    Features features = compiled.features();
    Queue queue = compiled.model().queue(index);
    if (compiled.counts(index)) {
      return NONE;
    }
    if (queue.fork()
        || queue.entrance()
        || features.at(Feature.ORDER, index)
        || (features.at(Feature.BLOCK, index)
            && !features.at(Feature.PROCESSOR_SHARING, index)
            && IntStream.of(Reach.blockers(compiled.model(), index)).anyMatch(to -> to != index))) {
      return BLOCKED;
    }
    if (queue.service().is(0)
        || queue.service() instanceof Rule
        || queue.servers() instanceof Rule
        || (features.at(Feature.CANCEL, index) && !compiled.live())
        || features.at(Feature.TAKEN, index)
        || features.at(Feature.FORCED, index)
        || features.at(Feature.ADDER, index)
        || (features.at(Feature.GROUPS, index)
            && compiled.stations().groupsAmong(new int[] {index}).stream()
                .anyMatch(Group::paces))) {
      return POOLED;
    }
    return features.at(Feature.SIGNALS, index) || features.at(Feature.SPEED, index)
        ? OVERTAKEN
        : IN_ORDER;
  }

  /**
   * Whether the distribution of what an arrival finds gives the whole distribution of its waiting
   * and sojourn times.
   */
  public static boolean exact(Compiled compiled, int index) {
    Discipline own = of(compiled, index);
    return own == NONE || (own == IN_ORDER && memoryless(compiled, index));
  }

  /** Whether the mean sojourn time is worked out from the rate at which each customer leaves. */
  public boolean byHazard() {
    return this == POOLED || this == BLOCKED;
  }

  /** Whether the queue's length is all there is to know of it. */
  public static boolean memoryless(Compiled compiled, int index) {
    return Stream.of(Feature.SERVICE_TIME, Feature.PATIENCE, Feature.SHIFT_FINISH, Feature.CANCEL)
        .noneMatch(feature -> compiled.features().at(feature, index));
  }
}
