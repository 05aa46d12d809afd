package org.sluice.internal.methods.moments;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.sluice.internal.methods.Variables;
import org.sluice.internal.model.Variable;
import org.sluice.internal.numerics.Circuit;

/**
 * The variables as nodes. A continuous one drifts by its rule. A sampled one has a ring of nodes
 * for the values that have yet to take effect, so that a sample and a change both set one node x to
 * a variate f:
 *
 * <pre>Cov(x, y) = Cov(f, y) for every other node y        Var(x) = Var(f)</pre>
 */
final class VariableMoments implements Variables.Spread {
  /** With more values pending than this, several in a row share the fluctuation of the first. */
  private static final int MAX_PENDING = 32;

  private final Circuit circuit;
  private final Covariances covariances;
  private final BiConsumer<Double, double[]> evaluation;
  private final Map<Integer, Ring> rings = new HashMap<>();

  private final class Ring {
    final int node;
    final Variate sample;
    final int variance;

    /** How many samples share a node. */
    final long stride;

    final int[] pending;

    /** By node, the value of its covariance with the sample. */
    final Map<Integer, Integer> row = new HashMap<>();

    long samples;
    long changes;

    Ring(Variable variable, int node, int site, Rules rules) {
      this.node = node;
      Rules.Part value = rules.sample(variable);
      sample = value.value();
      variance = rules.variance(value);
      double inFlight = variable.delay() / variable.every();
      stride = (long) (inFlight / MAX_PENDING) + 1;
      pending =
          IntStream.generate(() -> covariances.node(site))
              .limit((long) (inFlight / stride + 1e-9) + 1)
              .toArray();
      sample.slopes().keySet().forEach(read -> covariances.of(node, read));
    }

    /** The node of the sample of this number, or -1 if it shares an earlier one's. */
    int holder(long number) {
      return number % stride == 0 ? pending[(int) (number / stride % pending.length)] : -1;
    }
  }

  /** {@code evaluation} works out all of the circuit at a time and a state. */
  VariableMoments(Counts counts, Gates gates, BiConsumer<Double, double[]> evaluation) {
    this.evaluation = evaluation;
    circuit = counts.circuit;
    covariances = counts.covariances;
    for (int v = 0; v < gates.variables.length; v++) {
      Variable variable = counts.model.variables().get(v);
      int node = gates.variables[v];
      if (variable.sampled()) {
        rings.put(v, new Ring(variable, node, counts.model.size() + v, gates.rules));
      } else {
        covariances.drift(node).add(1, gates.rules.drift(variable, counts.length(node)));
      }
    }
  }

  /** To be called once the equations have settled which covariances they keep. */
  void finish() {
    for (Ring ring : rings.values()) {
      for (int other : covariances.kept(ring.node).keySet()) {
        Circuit.Sum sum = circuit.sum();
        covariances.addKept(sum, 1, ring.sample, other);
        ring.row.put(other, sum.build());
      }
    }
  }

  @Override
  public double sample(int variable, double time, double[] state) {
    Ring ring = requireNonNull(rings.get(variable));
    evaluation.accept(time, state);
    int holder = ring.holder(ring.samples++);
    if (holder >= 0) {
      covariances
          .kept(holder)
          .forEach(
              (other, value) ->
                  state[circuit.placeOf(value)] =
                      circuit.get(
                          other == holder
                              ? ring.variance
                              : ring.row.getOrDefault(other, Circuit.ZERO)));
    }
    return circuit.get(ring.sample.mean());
  }

  @Override
  public void change(int variable, double[] state) {
    Ring ring = requireNonNull(rings.get(variable));
    int holder = ring.holder(ring.changes++);
    if (holder >= 0) {
      Map<Integer, Integer> from = covariances.kept(holder);
      covariances
          .kept(ring.node)
          .forEach(
              (other, value) ->
                  state[circuit.placeOf(value)] =
                      state[
                          circuit.placeOf(
                              requireNonNull(from.get(other == ring.node ? holder : other)))]);
    }
  }
}
