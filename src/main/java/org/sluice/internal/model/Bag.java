package org.sluice.internal.model;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A number of customers in each of some queues, in the order of the queues. */
public record Bag(int[] queues, int[] counts) {
  public static final Bag EMPTY = new Bag(new int[0], new int[0]);

  public static Bag one(int queue) {
    return new Bag(new int[] {queue}, new int[] {1});
  }

  public int size() {
    return queues.length;
  }

  /** Whether it is exactly one customer. */
  public boolean single() {
    return queues.length == 1 && counts[0] == 1;
  }

  /** How many such bags the lengths hold; the empty bag counts as one. */
  public int copiesIn(int[] lengths) {
    int copies = size() == 0 ? 1 : Integer.MAX_VALUE;
    for (int k = 0; k < queues.length; k++) {
      copies = Math.min(copies, lengths[queues[k]] / counts[k]);
    }
    return copies;
  }

  public String describe(List<Queue> all) {
    return IntStream.range(0, size())
        .mapToObj(k -> all.get(queues[k]).name() + ": " + counts[k])
        .collect(Collectors.joining(", ", "{", "}"));
  }
}
