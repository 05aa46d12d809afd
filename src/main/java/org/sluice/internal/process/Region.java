package org.sluice.internal.process;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;

/**
 * The queues inside a group with a limit: its members, and the entrances of the groups that it
 * holds.
 */
public record Region(Group group, int entrance, int places, int[] inside) {
  /** Each region comes before those that it holds. */
  public static List<Region> of(Model model) {
    List<Group> limited =
        model.groups().stream()
            .filter(group -> group.limit() != null)
            .sorted(Comparator.comparingInt(group -> -group.members().length))
            .toList();
    List<Region> regions = new ArrayList<>();
    for (Group group : limited) {
      Group.Limit limit = Objects.requireNonNull(group.limit());
      IntStream nested =
          limited.stream()
              .skip(regions.size() + 1L)
              .filter(other -> other.members().length > 0 && group.placeOf(other.members()[0]) >= 0)
              .mapToInt(other -> Objects.requireNonNull(other.limit()).entrance());
      regions.add(
          new Region(
              group,
              limit.entrance(),
              limit.places(),
              IntStream.concat(IntStream.of(group.members()), nested).toArray()));
    }
    return regions;
  }

  public boolean holds(int queue) {
    return IntStream.of(inside).anyMatch(other -> other == queue);
  }

  public int count(int[] lengths) {
    int count = 0;
    for (int queue : inside) {
      count += lengths[queue];
    }
    return count;
  }
}
