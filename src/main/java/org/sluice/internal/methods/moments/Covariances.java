package org.sluice.internal.methods.moments;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.sluice.internal.numerics.Circuit;

/**
 * The covariances between the <em>nodes</em>, which are the lengths and a few further counts, and
 * their equation.
 *
 * <pre>dC/dt = A C + C A' + Q
 *
 * A   the regression of each node's drift on the nodes
 * Q   the sum over all jumps s of their rate times s s'</pre>
 *
 * <p>Each node belongs to a queue, its <em>site</em>. In a large network C is kept only for sites
 * within two links of each other, so that its size grows with the links.
 */
final class Covariances {
  /**
   * Up to this many sites keep every covariance, and beyond the next only those of direct links.
   */
  private static final int MAX_DENSE = 16;

  private static final int MAX_TWO_LINKS = 5000;

  /** A site with more links than this is a hub, whose neighbours are not paired through it. */
  private static final int MAX_DEGREE = 16;

  final Circuit circuit;
  private final boolean independent;
  private final Set<Integer> defined = new HashSet<>();
  private final List<Node> nodes = new ArrayList<>();
  private final Map<List<Variate>, Variate> products = new HashMap<>();

  private final class Node {
    final int site;
    final Combination drift = new Combination(circuit);

    /** By the other node: the state that holds the covariance, and the terms of Q. */
    final Map<Integer, Integer> covariances = new TreeMap<>();

    final Map<Integer, Circuit.Sum> noise = new HashMap<>();

    Node(int site) {
      this.site = site;
    }
  }

  /** If {@code independent}, no covariance between two sites is kept. */
  Covariances(Circuit circuit, boolean independent) {
    this.circuit = circuit;
    this.independent = independent;
  }

  int node(int site) {
    nodes.add(new Node(site));
    return nodes.size() - 1;
  }

  Combination combination() {
    return new Combination(circuit);
  }

  /** The terms of a node's rate of change. */
  Combination drift(int node) {
    return nodes.get(node).drift;
  }

  /** Adds a product of two values to the entry of Q for two nodes. */
  void addNoise(int a, int b, double weight, int one, int other) {
    if (integrated(of(a, b))) {
      nodes
          .get(Math.min(a, b))
          .noise
          .computeIfAbsent(Math.max(a, b), key -> circuit.sum())
          .add(weight, one, other);
    }
  }

  /** Adds the terms of Q for a jump, whose rate is a number times two values. */
  void addNoise(Map<Integer, Double> jump, double weight, int one, int other) {
    jump.forEach(
        (a, size) ->
            jump.forEach(
                (b, also) -> {
                  if (a <= b) {
                    addNoise(a, b, weight * size * also, one, other);
                  }
                }));
  }

  int of(int a, int b) {
    if (independent && nodes.get(a).site != nodes.get(b).site) {
      return Circuit.ZERO;
    }
    Integer known = nodes.get(a).covariances.get(b);
    int state = known == null ? circuit.state() : known;
    nodes.get(a).covariances.put(b, state);
    nodes.get(b).covariances.put(a, state);
    return state;
  }

  /** Gives a covariance a value that follows from the state, in place of an equation. */
  void define(int a, int b, int value) {
    nodes.get(a).covariances.put(b, value);
    nodes.get(b).covariances.put(a, value);
    defined.add(value);
  }

  /** Whether the value of a covariance is a component of the state. */
  boolean integrated(int value) {
    return value != Circuit.ZERO && !defined.contains(value);
  }

  /** The covariances of a node that are kept, by the other node. */
  Map<Integer, Integer> kept(int node) {
    return nodes.get(node).covariances;
  }

  int of(Variate variate, int node) {
    Circuit.Sum sum = circuit.sum();
    variate.slopes().forEach((other, slope) -> sum.add(1, slope, of(other, node)));
    return sum.build();
  }

  int of(Variate one, Variate other) {
    Circuit.Sum sum = circuit.sum();
    other.slopes().forEach((node, slope) -> sum.add(1, slope, of(one, node)));
    return sum.build();
  }

  /** {@code E[f g] = E[f] E[g] + Cov(f, g)}, with the regression of the product rule. */
  Variate product(List<Variate> factors) {
    if (factors.size() <= 1) {
      return factors.isEmpty() ? Variate.ONE : factors.get(0);
    }
    Variate product = products.get(factors);
    if (product == null) {
      Variate first = product(factors.subList(0, factors.size() - 1));
      Variate last = factors.get(factors.size() - 1);
      product =
          combination()
              .add(1, last.mean(), first)
              .addDeviation(1, first.mean(), last)
              .add(1, Variate.certain(of(first, last)))
              .build();
      products.put(List.copyOf(factors), product);
    }
    return product;
  }

  /** Decides which covariances are kept, and returns the drift of each node. */
  List<Variate> choose() {
    List<Variate> drifts = nodes.stream().map(node -> node.drift.build()).toList();
    for (int a = 0; a < nodes.size(); a++) {
      of(a, a);
      for (int b : drifts.get(a).slopes().keySet()) {
        of(a, b);
      }
    }
    pairNeighbours();
    return drifts;
  }

  /** Writes the equation of every covariance. */
  void finish(List<Variate> drifts) {
    for (int a = 0; a < nodes.size(); a++) {
      for (Map.Entry<Integer, Integer> entry : kept(a).entrySet()) {
        int b = entry.getKey();
        if (a <= b && integrated(entry.getValue())) {
          Circuit.Sum sum = nodes.get(a).noise.getOrDefault(b, circuit.sum());
          addKept(sum, a == b ? 2 : 1, drifts.get(a), b);
          addKept(sum, a == b ? 0 : 1, drifts.get(b), a);
          circuit.setDerivative(entry.getValue(), sum.build());
        }
      }
    }
  }

  /**
   * Adds a variate's covariance with a node, as far as that is kept. One of the two may be a hub.
   */
  void addKept(Circuit.Sum sum, double weight, Variate variate, int node) {
    Map<Integer, Integer> slopes = variate.slopes();
    Map<Integer, Integer> row = kept(node);
    for (int other : (slopes.size() < row.size() ? slopes : row).keySet()) {
      sum.add(
          weight, slopes.getOrDefault(other, Circuit.ZERO), row.getOrDefault(other, Circuit.ZERO));
    }
  }

  private void pairNeighbours() {
    Map<Integer, Set<Integer>> links = new TreeMap<>();
    Map<Integer, List<Integer>> members = new HashMap<>();
    for (int a = 0; a < nodes.size(); a++) {
      members.computeIfAbsent(nodes.get(a).site, site -> new ArrayList<>()).add(a);
      Set<Integer> own = links.computeIfAbsent(nodes.get(a).site, site -> new TreeSet<>());
      kept(a).keySet().forEach(b -> own.add(nodes.get(b).site));
    }
    int reach = links.size() <= MAX_DENSE ? MAX_DENSE : links.size() <= MAX_TWO_LINKS ? 2 : 1;
    links.forEach(
        (site, linked) -> {
          Set<Integer> near = new TreeSet<>(linked);
          for (int step = 1; step < reach; step++) {
            for (int through : List.copyOf(near)) {
              Set<Integer> further = requireNonNull(links.get(through));
              near.addAll(further.size() <= MAX_DEGREE ? further : Set.of());
            }
          }
          for (int other : near) {
            for (int a : requireNonNull(members.get(site))) {
              requireNonNull(members.get(other)).forEach(b -> of(a, b));
            }
          }
        });
  }
}
