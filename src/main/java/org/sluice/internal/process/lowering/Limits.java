package org.sluice.internal.process.lowering;

import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sluice.internal.model.Feature;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.Condition;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Lowering;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Region;
import org.sluice.internal.process.Removal;

/**
 * A group's `limit`: everyone who comes from elsewhere joins the line at its entrance, whose first
 * goes in when there is a place.
 */
record Limits(List<Region> regions) implements Lowering {
  @Override
  public void declare(Features features, Consumer<Block> blocks) {
    for (Region region : regions) {
      features.note(Feature.LIMIT, region.group().name(), region.entrance());
      features.note(Feature.LIMIT, region.group().name(), region.inside());
      blocks.accept(new Block.CustomerList(region.entrance()));
    }
  }

  @Override
  public Action admission(int target, Action before) {
    Action admission = before;
    for (int k = regions.size() - 1; k >= 0; k--) {
      Region region = regions.get(k);
      if (region.group().placeOf(target) >= 0) {
        BitSet admitted = new BitSet();
        IntStream.of(region.inside()).forEach(admitted::set);
        admitted.set(region.entrance());
        admission =
            new Action.If(
                new Condition.Comes(admitted),
                admission,
                new Action.Hold(region.entrance(), target));
      }
    }
    return admission;
  }

  @Override
  public void events(NetworkProcess process, Consumer<Event> events) {
    for (Region region : regions) {
      for (int member : region.group().members()) {
        events.accept(
            new BlockedTransfer(BlockedTransfer.Kind.ENTRANCE, region.entrance(), member)
                .event(
                    Removal.one(region.entrance(), Flow.THROUGHPUT, Removal.Pick.READY),
                    new Action.Offer(member)));
      }
    }
  }
}
