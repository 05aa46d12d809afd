package org.sluice.internal.process.lowering;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Group;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Reach;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.Condition;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Lowering;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Removal;
import org.sluice.internal.process.Stations;

/**
 * `when_full: block`: one who finishes upstream and finds no room stays there, holding the server,
 * until there is.
 */
record Blocking(Stations stations) implements Lowering {
  @Override
  public void declare(int i, Queue queue, Features features, Consumer<Block> blocks) {
    if (queue.blocks()) {
      features.note(Feature.BLOCK, queue.name(), i);
      long capacities =
          stations.groupsAmong(new int[] {i}).stream().filter(Group::bounded).count()
              + (queue.bounded() ? 1 : 0);
      features.noteIf(capacities > 1, Feature.BLOCK_BY_SEVERAL, i);
    }
  }

  @Override
  public void declare(Features features, Consumer<Block> blocks) {
    for (BlockedTransfer transfer : transfers(features)) {
      features.noteIf(true, Feature.BLOCK, transfer.from());
      blocks.accept(new Block.CustomerList(transfer.from()));
    }
  }

  private List<BlockedTransfer> transfers(Features features) {
    Model model = stations.model();
    List<BlockedTransfer> transfers = new ArrayList<>();
    for (int from = 0; features.uses(Feature.BLOCK) && from < model.size(); from++) {
      for (int to : Reach.blockers(model, from)) {
        if (to != from) {
          transfers.add(new BlockedTransfer(BlockedTransfer.Kind.BLOCKED, from, to));
        }
      }
    }
    return transfers;
  }

  @Override
  public Action admission(int target, Action before) {
    return target < stations.model().size() && stations.model().queue(target).blocks()
        ? new Action.If(
            Condition.Comes.SERVED, new Action.Hold(Action.Hold.UPSTREAM, target), before)
        : before;
  }

  @Override
  public void events(NetworkProcess process, Consumer<Event> events) {
    for (BlockedTransfer transfer : transfers(process.features())) {
      events.accept(
          transfer.event(
              Removal.one(transfer.from(), Flow.THROUGHPUT, Removal.Pick.READY),
              new Action.Join(transfer.to())));
    }
  }
}
