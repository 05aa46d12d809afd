package org.sluice.internal.process.lowering;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Reach;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.BlockedTransfer;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Flow;
import org.sluice.internal.process.Lowering;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Removal;
import org.sluice.internal.util.Ceiling;

/**
 * `forks`: a customer waits in the fork's queue while a task goes through each branch, and then
 * goes on, or is lost with any of them.
 */
record Forks(Model model) implements Lowering {
  @Override
  public void declare(int i, Queue queue, Features features, Consumer<Block> blocks) {
    if (queue.fork()) {
      features.note(Feature.FORK, queue.name(), i);
      blocks.accept(new Block.CustomerList(i));
      Reach.of(model, queue.branches()).stream().mapToObj(Block.CustomerList::new).forEach(blocks);
    }
  }

  @Override
  public void declare(Features features, Consumer<Block> blocks) {
    double allNested = 1;
    for (Queue queue : model.queues()) {
      allNested *= Math.max(1, queue.branches().length);
    }
    // Counting is slow, and needless if even nesting them all would make few tasks.
    if (allNested > Ceiling.TASKS.most()) {
      Map<Integer, Double> known = new HashMap<>();
      Ceiling.TASKS.require(
          IntStream.range(0, model.size()).mapToDouble(i -> tasks(i, known)).max().orElseThrow());
    }
  }

  @Override
  public void events(NetworkProcess process, Consumer<Event> events) {
    for (int fork : process.features().queuesWith(Feature.FORK).toArray()) {
      int[] branches = model.queue(fork).branches();
      for (int b = 0; b < branches.length; b++) {
        events.accept(
            new BlockedTransfer(BlockedTransfer.Kind.TASK, fork, b)
                .event(Removal.NONE, new Action.Offer(branches[b])));
      }
      events.accept(
          new BlockedTransfer(BlockedTransfer.Kind.JOINED, fork, -1)
              .event(
                  Removal.one(fork, Flow.THROUGHPUT, Removal.Pick.FINISHED),
                  process.afterService(fork)));
      events.accept(
          new BlockedTransfer(BlockedTransfer.Kind.FAILED, fork, -1)
              .event(Removal.one(fork, Flow.LOSS, Removal.Pick.READY), Action.LEAVE));
    }
  }

  /** The tasks that a customer becomes, if each goes to the largest fork that it can reach. */
  private double tasks(int fork, Map<Integer, Double> known) {
    Double found = known.get(fork);
    if (found != null) {
      return found;
    }
    double sum = 0;
    for (int branch : model.queue(fork).branches()) {
      sum +=
          Reach.of(model, branch).stream()
              .filter(i -> model.queue(i).fork())
              .mapToDouble(inner -> tasks(inner, known))
              .max()
              .orElse(1);
    }
    known.put(fork, sum);
    return sum;
  }
}
