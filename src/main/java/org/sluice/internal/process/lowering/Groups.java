package org.sluice.internal.process.lowering;

import java.util.function.Consumer;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Lowering;
import org.sluice.internal.process.Stations;

/** `groups`, which add no event: {@link Stations} gives their members' room and pace. */
record Groups(Model model) implements Lowering {
  @Override
  public void declare(Features features, Consumer<Block> blocks) {
    for (Group group : model.groups()) {
      features.note(Feature.GROUPS, group.name(), group.members());
      if (group.speed().fades()) {
        features.note(Feature.FADING_SPEED, group.name(), group.members());
      }
      Schedule servers = group.servers();
      if (servers != null) {
        features.note(Feature.PROCESSOR_SHARING, group.name(), group.members());
      }
      if (servers != null && servers.varies()) {
        features.note(Feature.SCHEDULE, group.name(), group.members());
      }
    }
  }
}
