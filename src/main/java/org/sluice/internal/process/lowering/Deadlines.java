package org.sluice.internal.process.lowering;

import java.util.function.Consumer;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Choices;
import org.sluice.internal.process.Condition;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Lowering;

/** `deadline` and `late`: a customer whose stay was too long takes another routing. */
record Deadlines(Model model) implements Lowering {
  @Override
  public void declare(Features features, Consumer<Block> blocks) {
    for (int i = 0; i < model.size(); i++) {
      if (model.queue(i).hasDeadline()) {
        features.note(Feature.DEADLINE, model.queue(i).name(), i);
        blocks.accept(new Block.JoinTimes(i));
      }
    }
  }

  @Override
  public Action afterService(int index, Action onward) {
    Queue queue = model.queue(index);
    return queue.hasDeadline()
        ? new Action.If(
            new Condition.InTime(index, queue.deadline()), onward, Choices.route(queue.late()))
        : onward;
  }
}
