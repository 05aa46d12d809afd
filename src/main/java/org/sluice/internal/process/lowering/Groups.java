package org.sluice.internal.process.lowering;

import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Lowering;

/**
 * `groups`, which add no event: {@link Stations} gives their members' room and pace. With an
 * `order`, who is in service is state.
 */
record Groups(Model model) implements Lowering {
  @Override
  public void declare(Features features, Consumer<Block> blocks) {
    for (Group group : model.groups().stream().filter(Group::couples).toList()) {
      String name = group.name();
      int[] members = group.members();
      features.note(Feature.GROUPS, name, members);
      features.noteIf(group.speed().fades(), Feature.FADING_SPEED, name, members);
      features.noteIf(group.shared(), Feature.PROCESSOR_SHARING, name, members);
      features.noteIf(group.pooled(), Feature.ORDER, name, members);
      features.noteIf(group.weighted(), Feature.WEIGHTS, name, members);
      features.noteIf(group.staffed() && group.count().timed(), Feature.SCHEDULE, name, members);
      if (group.pooled()) {
        IntStream.of(group.members()).mapToObj(Block.CustomerList::new).forEach(blocks);
      }
    }
  }
}
