package org.sluice.internal.process;

import java.util.Arrays;
import java.util.Objects;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;

/**
 * An arrival at a queue has to wait if the {@code rivals} hold at least {@code places} customers
 * between them.
 */
public record Claim(int[] rivals, int places) {
  public static Claim of(Stations stations, int queue, double within) {
    Model model = stations.model();
    if (model.queue(queue).entrance()) {
      Region region =
          Region.of(model).stream().filter(own -> own.entrance() == queue).toList().get(0);
      return new Claim(region.inside(), region.places());
    }
    int places = model.queue(queue).fork() ? 0 : stations.places(queue, within);
    Group pool = stations.poolOf(queue);
    if (pool == null) {
      return new Claim(new int[] {queue}, places);
    }
    Group.Servers staff = Objects.requireNonNull(pool.servers());
    boolean interrupts = staff.order() == Group.Order.PREEMPTIVE;
    return new Claim(
        interrupts
            ? Arrays.copyOf(pool.members(), staff.endOfRank(pool.placeOf(queue)))
            : pool.members(),
        places);
  }
}
