package org.sluice.internal.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.Work;

/**
 * Differential equations as a list of instructions, which is built once and then evaluated and
 * {@linkplain CircuitJacobian differentiated}. Every number is a <em>value</em>, known by its
 * index. An instruction is a sum of products of two earlier values, or an opaque {@link Block}.
 */
public final class Circuit {
  public static final int ZERO = 0;
  public static final int ONE = 1;

  /** A function of a few values that is no polynomial. */
  public interface Formula {
    void apply(double[] in, double[] out);

    /** The size of a change in one input over which the outputs are far from linear. */
    default double scale(double[] in, int input) {
      return Differences.scale(in[input]);
    }
  }

  /**
   * A formula in its place in the list. It may gain outputs until the circuit is first evaluated.
   */
  public final class Block {
    final Formula formula;
    final int[] inputs;
    final Ints outputs = new Ints();

    /** How many sums come before it. */
    final int position = targets.size();

    final double[] in;
    double[] out = {};

    private Block(Formula formula, int[] inputs) {
      this.formula = formula;
      this.inputs = inputs;
      in = new double[inputs.length];
    }

    /** The value that takes the formula's next output. */
    public int output() {
      outputs.add(input());
      out = new double[outputs.size()];
      return outputs.get(out.length - 1);
    }

    private void run() {
      for (int k = 0; k < in.length; k++) {
        in[k] = values[inputs[k]];
      }
      formula.apply(in, out);
      for (int k = 0; k < out.length; k++) {
        values[outputs.get(k)] = out[k];
      }
    }
  }

  /** Gathers the terms of one instruction. */
  public final class Sum {
    private final Doubles weights = new Doubles();
    private final Ints factors = new Ints();

    public Sum add(double weight, int value) {
      return add(weight, value, ONE);
    }

    public Sum add(double weight, int one, int other) {
      if (weight != 0 && one != ZERO && other != ZERO) {
        weights.add(weight);
        factors.add(one == ONE ? other : one);
        factors.add(one == ONE ? ONE : other);
      }
      return this;
    }

    public int build() {
      if (weights.size() == 0) {
        return ZERO;
      }
      if (weights.size() == 1 && weights.get(0) == 1 && factors.get(1) == ONE) {
        return factors.get(0);
      }
      for (int k = 0; k < weights.size(); k++) {
        termWeights.add(weights.get(k));
        termFactors.add(factors.get(2 * k));
        termFactors.add(factors.get(2 * k + 1));
      }
      ends.add(termWeights.size());
      targets.add(input());
      return targets.get(targets.size() - 1);
    }
  }

  final Ints targets = new Ints();
  final Ints ends = new Ints();
  final Doubles termWeights = new Doubles();
  final Ints termFactors = new Ints();
  final List<Block> blocks = new ArrayList<>();
  final Ints states = new Ints();
  final Map<Integer, Integer> derivativeOf = new HashMap<>();
  double[] values = {0, 1};
  private int count = 2;

  /** The instructions as arrays, made when they are first run. */
  private int[] targetArray = {};

  private int[] endArray = {};
  private int[] factorArray = {};
  private double[] weightArray = {};
  int[] derivatives = {};

  /** How many sums the derivatives need; those after them only describe the solution. */
  int needed;

  /** A value that the caller sets, and that does not depend on the state. */
  public int input() {
    values = count < values.length ? values : Arrays.copyOf(values, 2 * count);
    return count++;
  }

  /** The next component of the state. Its derivative is 0 unless it is given one. */
  public int state() {
    states.add(input());
    return count - 1;
  }

  public void setDerivative(int state, int value) {
    derivativeOf.put(state, value);
    needed = targets.size();
  }

  public Sum sum() {
    return new Sum();
  }

  public int times(int one, int other) {
    return sum().add(1, one, other).build();
  }

  public int minus(int one, int other) {
    return sum().add(1, one).add(-1, other).build();
  }

  public Block block(Formula formula, int... inputs) {
    blocks.add(new Block(formula, inputs));
    return blocks.get(blocks.size() - 1);
  }

  /** A block with one output. */
  public int apply(ToDoubleFunction<double[]> function, int... inputs) {
    return block((in, out) -> out[0] = function.applyAsDouble(in), inputs).output();
  }

  /** The number of components of the state. */
  public int size() {
    return states.size();
  }

  public int terms() {
    return termWeights.size();
  }

  /** Where a value stands in the state. */
  public int placeOf(int state) {
    return Arrays.binarySearch(stateArray(), state);
  }

  private int[] stateArray = {};

  private int[] stateArray() {
    stateArray = stateArray.length == size() ? stateArray : states.toArray();
    return stateArray;
  }

  public double get(int value) {
    return values[value];
  }

  public void set(int input, double value) {
    values[input] = value;
  }

  /** Works out what the derivatives need or, if {@code all}, every value. */
  public void evaluate(double[] state, boolean all) {
    if (targetArray.length != targets.size() || derivatives.length != size()) {
      targetArray = targets.toArray();
      endArray = ends.toArray();
      factorArray = termFactors.toArray();
      weightArray = termWeights.toArray();
      derivatives =
          IntStream.of(stateArray()).map(own -> derivativeOf.getOrDefault(own, ZERO)).toArray();
    }
    int[] places = stateArray();
    for (int k = 0; k < places.length; k++) {
      values[places[k]] = state[k];
    }
    int last = all ? targetArray.length : needed;
    int done = 0;
    for (int b = 0; b < blocks.size() && blocks.get(b).position <= last; b++) {
      add(done, blocks.get(b).position);
      done = blocks.get(b).position;
      blocks.get(b).run();
    }
    add(done, last);
    Work.spend(100 + 2.5 * weightArray.length + 60.0 * blocks.size());
  }

  private void add(int from, int to) {
    double[] v = values;
    for (int k = from, term = from == 0 ? 0 : endArray[from - 1]; k < to; k++) {
      double sum = 0;
      for (int end = endArray[k]; term < end; term++) {
        sum += weightArray[term] * v[factorArray[2 * term]] * v[factorArray[2 * term + 1]];
      }
      v[targetArray[k]] = sum;
    }
  }

  /** Of one component of the state, as of the last evaluation. */
  public double derivative(int component) {
    return values[derivatives[component]];
  }
}
