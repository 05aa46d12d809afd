package org.sluice;

import java.util.HashMap;
import java.util.Map;
import org.sluice.internal.model.Model;

/** Where each reported queue stands in a result, looked up by name. */
final class Places {
  private final Model model;
  private final int[] reported;
  private final Map<String, Integer> places = new HashMap<>();

  Places(Model model, int[] reported) {
    this.model = model;
    this.reported = reported;
  }

  synchronized int of(String name) {
    for (int k = places.size(); k < reported.length; k++) {
      places.put(model.queue(reported[k]).name(), k);
    }
    Integer place = places.get(name);
    return place != null ? place : Result.indexOf(name, model.names(reported), "queue");
  }
}
