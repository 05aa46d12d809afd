package org.sluice.internal.process;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.sluice.internal.model.Model;

/**
 * Places for which customers wait: those inside a limit, or the room that some blocking queues
 * share.
 *
 * @param inside the queues whose customers hold them
 * @param transfers the moves by which those who wait come in
 */
public record AwaitedPlaces(int[] inside, int places, List<BlockedTransfer> transfers) {
  /** Those of each limit and then those of each room, as far as these transfers wait for them. */
  public static List<AwaitedPlaces> of(
      Model model, Stations stations, Collection<BlockedTransfer> used) {
    List<AwaitedPlaces> all = new ArrayList<>();
    for (Region region : Region.of(model)) {
      List<BlockedTransfer> own =
          used.stream().filter(transfer -> transfer.from() == region.entrance()).toList();
      if (!own.isEmpty()) {
        all.add(new AwaitedPlaces(region.inside(), region.places(), own));
      }
    }
    Map<List<Integer>, List<BlockedTransfer>> byRoom =
        used.stream()
            .filter(transfer -> transfer.kind() == BlockedTransfer.Kind.BLOCKED)
            .collect(
                Collectors.groupingBy(
                    transfer -> stations.sharingRoom(transfer.to()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    byRoom.forEach(
        (inside, own) -> {
          int places = stations.room(own.get(0).to(), new int[model.size()]);
          all.add(new AwaitedPlaces(inside.stream().mapToInt(i -> i).toArray(), places, own));
        });
    return all;
  }

  /** Whether they are a queue's room, for which customers wait on their servers. */
  public boolean room() {
    return transfers.get(0).kind() == BlockedTransfer.Kind.BLOCKED;
  }
}
