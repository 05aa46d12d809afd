package org.sluice.internal.equations;

import java.util.List;
import org.sluice.internal.process.BlockedTransfer;

/**
 * A factor on an event's rate that no single queue's length decides. Only the fluid reads gates.
 *
 * @param index the queue; for a share, the dispatcher
 * @param detail for a share, the place in the dispatcher's list; for room, the groups whose
 *     capacity counts, with {@link #OWN} for the queue's own
 */
public record Gate(Kind kind, int index, List<Integer> detail) implements Term.Input {
  public static final int OWN = -1;

  public enum Kind {
    SERVING,
    /** A signal takes a customer, or does not. */
    STRUCK,
    SPARED,
    WAITING,
    ROOM,
    FULL,
    ON_TIME,
    LATE,
    /** The weight of the part of the departures whose lateness their queue's length decides. */
    BY_LENGTH,
    SHARE,
    /** The flow through a {@link BlockedTransfer}. */
    TRANSFER
  }

  public static Gate of(Kind kind, int index) {
    return new Gate(kind, index, List.of());
  }

  public static Gate share(int dispatcher, int place) {
    return new Gate(Kind.SHARE, dispatcher, List.of(place));
  }

  public static Gate transfer(BlockedTransfer transfer) {
    return new Gate(
        Kind.TRANSFER,
        transfer.from(),
        List.of(transfer.to(), List.of(BlockedTransfer.Kind.values()).indexOf(transfer.kind())));
  }

  /**
   * Whether it switches with the trajectory, as opposed to following from a queue's distribution.
   */
  public boolean switched() {
    return kind == Kind.ON_TIME || kind == Kind.LATE || kind == Kind.SHARE || kind == Kind.TRANSFER;
  }
}
