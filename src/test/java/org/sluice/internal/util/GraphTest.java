package org.sluice.internal.util;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GraphTest {
  /** Warshall's closure is the reference. */
  @Test
  void componentsAreTheClassesOfMutualReach() {
    SplittableRandom random = new SplittableRandom(1);
    int size = 9;
    for (int trial = 0; trial < 200; trial++) {
      boolean[][] reach = new boolean[size][size];
      Ints from = new Ints();
      Ints to = new Ints();
      for (int edge = 0; edge < 12; edge++) {
        from.add(random.nextInt(size));
        to.add(random.nextInt(size));
        reach[from.get(edge)][to.get(edge)] = true;
      }
      for (int via = 0; via < size; via++) {
        for (int pair = 0; pair < size * size; pair++) {
          int i = pair / size;
          int j = pair % size;
          reach[i][j] |= i == j || (reach[i][via] && reach[via][j]);
        }
      }
      Graph graph = Graph.of(size, from, to);
      assertThat(graph.reach(node -> node == 0)).isEqualTo(reach[0]);
      List<int[]> components = graph.components();
      assertThat(components.stream().mapToInt(part -> part.length).sum()).isEqualTo(size);
      for (int[] part : components) {
        assertThat(part)
            .isEqualTo(
                IntStream.range(0, size)
                    .filter(j -> reach[part[0]][j] && reach[j][part[0]])
                    .toArray());
      }
    }
  }
}
