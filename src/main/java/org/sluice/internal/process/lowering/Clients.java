package org.sluice.internal.process.lowering;

import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sluice.internal.model.Client;
import org.sluice.internal.model.Feature;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Reach;
import org.sluice.internal.model.Replay;
import org.sluice.internal.process.Action;
import org.sluice.internal.process.Block;
import org.sluice.internal.process.Event;
import org.sluice.internal.process.Features;
import org.sluice.internal.process.Lowering;
import org.sluice.internal.process.NetworkProcess;

/**
 * `clients`: a stream of requests. Their timeouts and retries follow each attempt, wherever it is.
 */
record Clients(Model model) implements Lowering {
  @Override
  public void declare(Features features, Consumer<Block> blocks) {
    for (Client client : model.clients()) {
      int[] visited = Reach.ofTasks(model, new int[] {client.to()}).stream().toArray();
      features.note(Feature.CLIENTS, client.name(), visited);
      features.noteIf(client.cancels(), Feature.CANCEL, client.name(), visited);
      features.noteIf(client.arrivals().timed(), Feature.SCHEDULE, client.name());
      features.noteIf(client.arrivals() instanceof Replay, Feature.REPLAY, client.name(), visited);
      IntStream.of(visited).mapToObj(Block.CustomerList::new).forEach(blocks);
    }
  }

  @Override
  public void events(NetworkProcess process, Consumer<Event> events) {
    for (int c = 0; c < model.clients().size(); c++) {
      Client client = model.clients().get(c);
      events.accept(Event.stream(client.arrivals(), new Action.Send(c, client.to())));
    }
  }
}
