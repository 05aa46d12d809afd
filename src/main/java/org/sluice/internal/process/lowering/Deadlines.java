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
  public void declare(int i, Queue queue, Features features, Consumer<Block> blocks) {
    if (queue.hasDeadline()) {
      features.note(Feature.DEADLINE, queue.name(), i);
      blocks.accept(new Block.JoinTimes(i));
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
