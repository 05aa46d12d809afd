package org.sluice.internal.meanfield;

import java.util.Arrays;
import org.sluice.internal.model.Schedule;

/**
 * One way through a clock's action tree, as a product: its rate is {@code rate} times each input (a
 * schedule or a gate) times each kernel's weight, and each kernel acts on its own queue.
 */
public record Branch(double rate, Object[] inputs, int[] queues, Kernel[] kernels) {
  static final Branch START = new Branch(1, new Object[0], new int[0], new Kernel[0]);

  Branch times(double factor) {
    return new Branch(rate * factor, inputs, queues, kernels);
  }

  Branch times(Schedule schedule) {
    return schedule.varies() ? input(schedule) : times(schedule.at(0));
  }

  Branch input(Object input) {
    Object[] more = Arrays.copyOf(inputs, inputs.length + 1);
    more[inputs.length] = input;
    return new Branch(rate, more, queues, kernels);
  }

  /** Adds a kernel; if {@code merge}, a second one on a queue is composed with the first. */
  Branch then(int queue, Kernel kernel, boolean merge) {
    int place = merge ? placeOf(queue) : -1;
    int size = kernels.length + (place < 0 ? 1 : 0);
    Kernel[] newKernels = Arrays.copyOf(kernels, size);
    int[] newQueues = Arrays.copyOf(queues, size);
    Kernel result = place < 0 ? kernel : kernels[place].then(kernel);
    newKernels[place < 0 ? size - 1 : place] = result;
    newQueues[place < 0 ? size - 1 : place] = queue;
    return new Branch(result.low() > result.high() ? 0 : rate, inputs, newQueues, newKernels);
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
