package org.sluice.internal.process.lowering;

import java.util.function.Consumer;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Lowering;

/** `capacity` and `when_full`. The default admission already drops a customer who finds no room. */
record Capacity(Model model) implements Lowering {
  @Override
  public void declare(int i, Queue queue, Features features, Consumer<Block> blocks) {
    features.noteIf(queue.bounded(), Feature.CAPACITY, i);
    features.noteIf(queue.skips(), Feature.SKIP, i);
  }

  @Override
  public Action whenFull(int queue, Action before) {
    return model.queue(queue).skips() ? new Action.Skip(queue) : before;
  }
}
