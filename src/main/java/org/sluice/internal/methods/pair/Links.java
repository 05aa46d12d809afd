package org.sluice.internal.methods.pair;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.sluice.internal.equations.Branch;
import org.sluice.internal.equations.Branches;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.equations.Reading;

/** The branches of a model, and the pairs of queues that they tie together. */
record Links(List<Branch> branches, List<int[]> pairs) {
  /** Stands beside a queue that is linked to no other. */
  static final int NOBODY = -1;

  static Links of(Compiled compiled) {
    List<Branch> branches = new ArrayList<>();
    Branches.forEach(compiled.process(), Reading.RANDOM, branches::add);
    Set<List<Integer>> pairs = new LinkedHashSet<>();
    BitSet linked = new BitSet();
    for (Branch branch : branches) {
      for (int a : branch.queues()) {
        for (int b : branch.queues()) {
          if (a < b) {
            pairs.add(List.of(a, b));
            linked.set(a);
            linked.set(b);
          }
        }
      }
    }
    IntStream.range(0, compiled.model().size())
        .filter(i -> !linked.get(i))
        .forEach(i -> pairs.add(List.of(NOBODY, i)));
    return new Links(
        branches, pairs.stream().map(pair -> new int[] {pair.get(0), pair.get(1)}).toList());
  }

  /** With the longer queue of each pair second, since a grid is worked a row at a time. */
  Links longerSecond(int[] tops) {
    List<int[]> turned = new ArrayList<>();
    for (int[] pair : pairs) {
      boolean turn = pair[0] != NOBODY && tops[pair[0]] > tops[pair[1]];
      turned.add(turn ? new int[] {pair[1], pair[0]} : pair);
    }
    return new Links(branches, turned);
  }

  double states(IntUnaryOperator top) {
    return pairs.stream()
        .mapToDouble(
            pair ->
                (pair[0] == NOBODY ? 1 : top.applyAsInt(pair[0]) + 1.0)
                    * (top.applyAsInt(pair[1]) + 1.0))
        .sum();
  }
}
