package org.sluice.internal.process.lowering;

import java.util.function.Consumer;
import org.sluice.internal.model.Balk;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Choices;
import org.sluice.internal.process.Condition;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Lowering;
import org.sluice.internal.process.Profile;

/**
 * `balk` and `on_drop`: an arrival may decline to join, and one who does not get in goes elsewhere.
 */
record Balking(Model model) implements Lowering {
  private record Declines(Balk balk) implements Profile {
    @Override
    public Kind kind() {
      return Kind.BALKS;
    }

    @Override
    public double at(int length, double within) {
      return balk.at(length);
    }

    @Override
    public int affineFrom(double within) {
      return balk.flatFrom();
    }
  }

  @Override
  public void declare(int i, Queue queue, Features features, Consumer<Block> blocks) {
    features.noteIf(queue.balk().ever(), Feature.BALK, i);
    features.noteIf(queue.onDrop().size() > 0, Feature.ON_DROP, i);
  }

  @Override
  public Action withRoom(int queue, Action before) {
    Balk balk = model.queue(queue).balk();
    return balk.ever()
        ? new Action.If(
            new Condition.Probability(queue, new Declines(balk)), turnAway(queue), before)
        : before;
  }

  @Override
  public Action whenFull(int queue, Action before) {
    return before instanceof Action.TurnAway ? turnAway(queue) : before;
  }

  private Action turnAway(int queue) {
    return new Action.TurnAway(queue, Choices.route(model.queue(queue).onDrop()));
  }
}
