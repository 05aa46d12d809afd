package org.sluice.internal.equations;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.expression.Expression;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Weights;

/**
 * One way through a clock's action tree, as a product: its rate is {@code rate} times each input (a
 * schedule or a gate) times each kernel's weight, and each kernel acts on its own queue.
 *
 * @param written the formulas whose product is the rate, if they are asked for
 */
public record Branch(
    double rate,
    Term.Input[] inputs,
    int[] queues,
    Kernel[] kernels,
    @Nullable List<Expression> written) {
  static final Branch START = new Branch(1, new Term.Input[0], new int[0], new Kernel[0], null);
  static final Branch WRITTEN = new Branch(1, START.inputs, START.queues, START.kernels, List.of());

  Branch times(Weights shares, int k) {
    return times(shares.values()[k], written == null ? null : shares.get(k).formula());
  }

  private Branch times(double factor, @Nullable Expression formula) {
    return new Branch(
        rate * factor,
        inputs,
        queues,
        kernels,
        written == null || formula == null
            ? null
            : Stream.concat(written.stream(), Stream.of(formula)).toList());
  }

  Branch times(Schedule schedule) {
    return schedule.varies()
        ? input(new Term.Timed(schedule))
        : times(schedule.at(0), written == null ? null : schedule.formula().orElseThrow());
  }

  Branch input(Term.Input input) {
    Term.Input[] more = Arrays.copyOf(inputs, inputs.length + 1);
    more[inputs.length] = input;
    return new Branch(rate, more, queues, kernels, written);
  }

  /** Adds a kernel, composed with any that the queue already has. */
  Branch then(int queue, Kernel kernel) {
    int place = placeOf(queue);
    if (place < 0) {
      return beside(queue, kernel);
    }
    Kernel[] composed = kernels.clone();
    composed[place] = kernels[place].then(kernel);
    return new Branch(composed[place].possible() ? rate : 0, inputs, queues, composed, written);
  }

  /** Adds a kernel that stays apart from any other on the queue. */
  Branch beside(int queue, Kernel kernel) {
    Kernel[] moreKernels = new Kernel[kernels.length + 1];
    System.arraycopy(kernels, 0, moreKernels, 0, kernels.length);
    int[] moreQueues = Arrays.copyOf(queues, queues.length + 1);
    moreKernels[kernels.length] = kernel;
    moreQueues[queues.length] = queue;
    return new Branch(kernel.possible() ? rate : 0, inputs, moreQueues, moreKernels, written);
  }

  /** Where the queue stands among this branch's kernels, or -1. */
  public int placeOf(int queue) {
    for (int k = 0; k < queues.length; k++) {
      if (queues[k] == queue) {
        return k;
      }
    }
    return -1;
  }

  /** Whether the branch has so far made room among these queues. */
  boolean frees(int[] members) {
    int shift = 0;
    for (int k = 0; k < queues.length; k++) {
      for (int member : members) {
        shift += queues[k] == member ? kernels[k].shift() : 0;
      }
    }
    return shift < 0;
  }
}
