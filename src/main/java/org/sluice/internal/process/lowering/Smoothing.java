package org.sluice.internal.process.lowering;

import java.util.function.Consumer;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Lowering;

/** `smoothing`, which changes no event: it tells the fluid methods which law to assume. */
record Smoothing(Model model) implements Lowering {
  @Override
  public void declare(Features features, Consumer<Block> blocks) {
    for (int i = 0; i < model.size(); i++) {
      features.noteIf(model.queue(i).smoothing() > 0, Feature.SMOOTHING, i);
      features.noteIf(model.queue(i).sharp(), Feature.DETERMINISTIC_FLUID, i);
    }
  }
}
