package org.sluice.internal.util;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** A directed graph in flat arrays, with no recursion, so that a million nodes cost little. */
public record Graph(int[] start, int[] targets) {
  public static Graph of(int nodes, Ints from, Ints to) {
    Buckets buckets = Buckets.of(from, nodes);
    return new Graph(buckets.start(), buckets.gather(to));
  }

  public int nodes() {
    return start.length - 1;
  }

  /** The seeds and all that can be reached from them. */
  public boolean[] reach(IntPredicate seed) {
    boolean[] reached = new boolean[nodes()];
    Ints found = new Ints();
    for (int node = 0; node < reached.length; node++) {
      if (seed.test(node)) {
        reached[node] = true;
        found.add(node);
      }
    }
    for (int k = 0; k < found.size(); k++) {
      int node = found.get(k);
      for (int edge = start[node]; edge < start[node + 1]; edge++) {
        if (!reached[targets[edge]]) {
          reached[targets[edge]] = true;
          found.add(targets[edge]);
        }
      }
    }
    return reached;
  }

  /** The strongly connected components, each after those it points to (Tarjan 1972). */
  public List<int[]> components() {
    int size = nodes();
    int[] order = new int[size];
    int[] low = new int[size];
    int[] next = start.clone();
    int[] path = new int[size];
    int[] open = new int[size];
    int opened = 0;
    int counter = 0;
    List<int[]> components = new ArrayList<>();
    for (int root = 0; root < size; root++) {
      int depth = order[root] == 0 ? 0 : -1;
      path[0] = root;
      while (depth >= 0) {
        int node = path[depth];
        if (order[node] == 0) {
          order[node] = ++counter;
          low[node] = counter;
          open[opened++] = node;
        }
        if (next[node] < start[node + 1]) {
          int target = targets[next[node]++];
          if (order[target] == 0) {
            path[++depth] = target;
          } else {
            low[node] = Math.min(low[node], order[target]);
          }
          continue;
        }
        if (--depth >= 0) {
          low[path[depth]] = Math.min(low[path[depth]], low[node]);
        }
        if (low[node] == order[node]) {
          int end = opened;
          do {
            order[open[--opened]] = Integer.MAX_VALUE;
          } while (open[opened] != node);
          int[] component = Arrays.copyOfRange(open, opened, end);
          Arrays.sort(component);
          components.add(component);
        }
      }
    }
    return components;
  }
}
