package org.sluice.internal.process.lowering;

import java.util.Map;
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
      Map.of(
              Feature.GROUPS,
              true,
              Feature.FADING_SPEED,
              group.speed().fades(),
              Feature.PROCESSOR_SHARING,
              group.shared(),
              Feature.ORDER,
              group.pooled(),
              Feature.WEIGHTS,
              group.weighted(),
              Feature.SCHEDULE,
              group.staffed() && group.count().timed())
          .forEach(
              (feature, used) -> {
                if (used) {
                  features.note(feature, group.name(), group.members());
                }
              });
      if (group.pooled()) {
        IntStream.of(group.members()).mapToObj(Block.Roll::new).forEach(blocks);
      }
    }
  }
}
