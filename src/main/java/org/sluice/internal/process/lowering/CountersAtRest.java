package org.sluice.internal.process.lowering;

import java.util.function.Consumer;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Lowering;

/**
 * `start: steady` leaves a counter at its `initial` length, which a method must see to after
 * warming up.
 */
record CountersAtRest(Model model) implements Lowering {
  @Override
  public void declare(Features features, Consumer<Block> blocks) {
    for (int i = 0; model.startsSteady() && i < model.size(); i++) {
      features.noteIf(features.counts(i), Feature.COUNTER_AT_REST, model.queue(i).name());
    }
  }
}
