package org.sluice.internal.methods;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sluice.internal.model.Variable;

/** When the sampled variables are next read, and the values that have yet to take effect. */
public final class Samples {
  private record Change(double due, double value) {}

  private final List<Variable> variables;
  private final int[] sampled;

  /** For each sampled variable, the number of its next sample. */
  private final long[] turns;

  private final List<Deque<Change>> pending = new ArrayList<>();
  private double next;

  public Samples(List<Variable> variables) {
    this.variables = variables;
    sampled =
        IntStream.range(0, variables.size()).filter(v -> variables.get(v).sampled()).toArray();
    turns = new long[sampled.length];
    IntStream.of(sampled).forEach(v -> pending.add(new ArrayDeque<>()));
  }

  public void begin(double time) {
    pending.forEach(Deque::clear);
    Arrays.setAll(turns, k -> (long) Math.floor(time / variable(k).every()) + 1);
    plan();
  }

  private Variable variable(int k) {
    return variables.get(sampled[k]);
  }

  private void plan() {
    next = Double.POSITIVE_INFINITY;
    for (int k = 0; k < sampled.length; k++) {
      Change first = pending.get(k).peek();
      next =
          Math.min(
              next, Math.min(turns[k] * variable(k).every(), first == null ? next : first.due));
    }
  }

  /** The time of the next sample or change. */
  public double next() {
    return next;
  }

  /** Whether a change that is due then would give a variable another value than this. */
  public boolean alters(double[] values) {
    return IntStream.range(0, sampled.length)
        .anyMatch(
            k ->
                !pending.get(k).isEmpty()
                    && isNow(pending.get(k).element().due)
                    && pending.get(k).element().value != values[sampled[k]]);
  }

  /**
   * Makes the changes that are due at {@link #next}, which its samples then see. Says whether any
   * value is new. {@code listener} is told the variable of each.
   */
  public boolean change(double[] values, IntConsumer listener) {
    boolean changed = false;
    for (int k = 0; k < sampled.length; k++) {
      Deque<Change> changes = pending.get(k);
      while (!changes.isEmpty() && isNow(changes.element().due)) {
        double value = changes.remove().value;
        changed |= value != values[sampled[k]];
        values[sampled[k]] = value;
        listener.accept(sampled[k]);
      }
    }
    return changed;
  }

  /**
   * Takes the samples that are due at {@link #next}, and moves on. One with no delay is the next
   * change.
   */
  public void sample(IntToDoubleFunction ofVariable) {
    for (int k = 0; k < sampled.length; k++) {
      Variable variable = variable(k);
      if (isNow(turns[k] * variable.every())) {
        pending
            .get(k)
            .add(
                new Change(
                    next + variable.delay(), variable.clamp(ofVariable.applyAsDouble(sampled[k]))));
        turns[k]++;
      }
    }
    plan();
  }

  /** Times that differ only by rounding, as 3 * 0.1 and 0.1 + 0.2 may, are one. */
  private boolean isNow(double time) {
    return time <= next + 8 * Math.ulp(next);
  }
}
