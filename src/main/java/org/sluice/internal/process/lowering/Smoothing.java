package org.sluice.internal.process.lowering;

import java.util.function.Consumer;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Lowering;

/** `smoothing`, which changes no event: it tells the fluid methods which distribution to assume. */
record Smoothing() implements Lowering {
  @Override
  public void declare(int i, Queue queue, Features features, Consumer<Block> blocks) {
    features.noteIf(queue.smoothing() > 0, Feature.SMOOTHING, i);
    features.noteIf(queue.sharp(), Feature.DETERMINISTIC_FLUID, i);
  }
}
