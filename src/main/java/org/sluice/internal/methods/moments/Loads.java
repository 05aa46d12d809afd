package org.sluice.internal.methods.moments;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.sluice.internal.numerics.Circuit;

/**
 * The equation of each count's load, which is the ratio at which its shape would balance the flows
 * up and down. The load follows that ratio in about the time that the count takes to move by its
 * spread, so the closures need no iteration between them.
 */
final class Loads {
  /** How fast a load follows its flows. */
  private static final double FOLLOWING = 4;

  /** A flow of customers, and what each adds to each node. */
  private record Firing(double weight, int rate, Map<Integer, Double> jump) {}

  private final Map<Integer, List<Firing>> byNode = new HashMap<>();

  /** Takes in a flow, whose rate is a number times a value of the circuit. */
  void add(double weight, int rate, Map<Integer, Double> jump) {
    Firing firing = new Firing(weight, rate, jump);
    jump.keySet()
        .forEach(node -> byNode.computeIfAbsent(node, key -> new ArrayList<>()).add(firing));
  }

  /** Writes the equation of a count that has a load, once all the flows are in. */
  void follow(Circuit circuit, Count count) {
    Set<Integer> nodes = new TreeSet<>(count.value.slopes().keySet());
    nodes.removeIf(node -> count.value.slopes().getOrDefault(node, Circuit.ZERO) != Circuit.ONE);
    Set<Firing> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Circuit.Sum up = circuit.sum();
    Circuit.Sum down = circuit.sum();
    for (int node : nodes) {
      for (Firing firing : byNode.getOrDefault(node, List.of())) {
        double change =
            seen.add(firing)
                ? nodes.stream().mapToDouble(own -> firing.jump.getOrDefault(own, 0.0)).sum()
                : 0;
        (change > 0 ? up : down).add(Math.abs(change) * firing.weight, firing.rate);
      }
    }
    circuit.setDerivative(
        count.load,
        circuit.apply(
            Loads::drift,
            up.build(),
            count.regress(Shape.LEAVING).mean(),
            down.build(),
            count.regress(Shape.ROOM).mean(),
            count.load,
            count.variance));
  }

  private static double drift(double[] in) {
    double imbalance =
        Math.max(0, in[0] * in[1]) * (1 - in[4]) - Math.max(0, in[2] * in[3]) * in[4];
    return FOLLOWING * imbalance / Math.pow(1 + Math.abs(in[5]), 0.75);
  }
}
