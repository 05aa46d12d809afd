package org.sluice.internal.structure;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.util.Graph;
import org.sluice.internal.util.Ints;

/**
 * Whether a network is cooperative or competitive; null where that cannot be proved either way.
 *
 * @param flipped the queues to negate, if that works
 * @param witness a loop, or a mixed edge, that forbids every flip
 */
public record Verdict(
    @Nullable Boolean holds,
    @Nullable Boolean afterFlip,
    int @Nullable [] flipped,
    int @Nullable [] witness,
    List<Edge> faults) {
  /** {@code wrong} is the sign that must not occur: negative for cooperative. */
  public static Verdict of(int size, List<Edge> edges, Sign wrong) {
    List<Edge> faults =
        edges.stream().filter(edge -> edge.sign() == wrong || edge.sign() == Sign.MIXED).toList();
    // Lateness depends on the history of arrivals, not on one past length, so its sign proves
    // nothing.
    boolean open = edges.stream().anyMatch(edge -> edge.sign() == Sign.UNKNOWN || edge.delayed());
    Boolean holds = decide(faults.isEmpty() && !open, !faults.isEmpty());
    Optional<Edge> mixed = faults.stream().filter(edge -> edge.sign() == Sign.MIXED).findFirst();
    if (mixed.isPresent()) {
      return new Verdict(
          holds, false, null, new int[] {mixed.get().from(), mixed.get().to()}, faults);
    }
    Colouring colouring = new Colouring(size, edges, wrong);
    int[] loop = colouring.oddLoop();
    return loop != null
        ? new Verdict(holds, false, null, loop, faults)
        : new Verdict(holds, open ? null : true, open ? null : colouring.flipped(), null, faults);
  }

  /** True if proved, false if refuted, and else null. */
  static @Nullable Boolean decide(boolean proved, boolean refuted) {
    return (proved || refuted) ? Boolean.valueOf(proved) : null;
  }

  /**
   * Two-colours the undirected graph, breadth first, so that just the wrong edges change colour.
   */
  private static final class Colouring {
    final Graph graph;
    final int[] parent;
    final int[] depth;
    final boolean[] flipped;

    Colouring(int size, List<Edge> edges, Sign wrong) {
      Ints from = new Ints();
      Ints to = new Ints();
      for (Edge edge : edges) {
        if (edge.sign() != Sign.UNKNOWN) {
          int odd = edge.sign() == wrong ? 1 : 0;
          from.add(edge.from());
          to.add(2 * edge.to() + odd);
          from.add(edge.to());
          to.add(2 * edge.from() + odd);
        }
      }
      graph = Graph.of(size, from, to);
      parent = new int[size];
      depth = new int[size];
      flipped = new boolean[size];
    }

    int @Nullable [] oddLoop() {
      Ints found = new Ints();
      for (int root = 0; root < depth.length; root++) {
        if (depth[root] > 0) {
          continue;
        }
        found.truncate(0);
        found.add(root);
        depth[root] = 1;
        int flips = 0;
        for (int k = 0; k < found.size(); k++) {
          int node = found.get(k);
          flips += flipped[node] ? 1 : 0;
          for (int edge = graph.start()[node]; edge < graph.start()[node + 1]; edge++) {
            int other = graph.targets()[edge] / 2;
            boolean colour = flipped[node] ^ (graph.targets()[edge] % 2 == 1);
            if (depth[other] == 0) {
              depth[other] = depth[node] + 1;
              parent[other] = node;
              flipped[other] = colour;
              found.add(other);
            } else if (flipped[other] != colour) {
              return loop(node, other);
            }
          }
        }
        for (int k = 0; 2 * flips > found.size() && k < found.size(); k++) {
          flipped[found.get(k)] ^= true;
        }
      }
      return null;
    }

    /** The tree paths from both ends of an edge to where they meet. */
    int[] loop(int first, int second) {
      Deque<Integer> down = new ArrayDeque<>();
      List<Integer> up = new ArrayList<>();
      int a = first;
      for (int b = second; a != b; ) {
        if (depth[a] >= depth[b]) {
          down.addFirst(a);
          a = parent[a];
        } else {
          up.add(b);
          b = parent[b];
        }
      }
      down.addFirst(a);
      down.addAll(up);
      return down.stream().mapToInt(Integer::intValue).toArray();
    }

    int[] flipped() {
      return IntStream.range(0, flipped.length).filter(i -> flipped[i]).toArray();
    }
  }
}
