package org.sluice.internal.process.lowering;

import java.util.List;
import org.sluice.internal.model.Model;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Region;
import org.sluice.internal.process.Stations;

/** Turns a model into a process. */
public final class Lowerings {
  private Lowerings() {}

  public static NetworkProcess lower(Model model) {
    Stations stations = new Stations(model);
    return new NetworkProcess(
        stations,
        List.of(
            new Arrivals(model),
            new Service(stations),
            new Abandonment(model),
            new Capacity(model),
            new Balking(model),
            new Deadlines(model),
            new Signals(stations),
            new Dispatchers(model),
            new Groups(model),
            new Blocking(stations),
            new Limits(Region.of(model)),
            new Forks(model),
            new Transitions(model),
            new Clients(model),
            new Readings(stations),
            new Smoothing(),
            new CountersAtRest(model)));
  }
}
