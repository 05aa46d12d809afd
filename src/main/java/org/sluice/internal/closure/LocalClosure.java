package org.sluice.internal.closure;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sluice.internal.equations.Gate;
import org.sluice.internal.equations.Kernel;
import org.sluice.internal.equations.KernelTable;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.model.Model;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;

/**
 * Queues whose joint distribution follows from their means, and which write their slots and gates
 * from it.
 */
abstract class LocalClosure {
  /** About the cube root of the rounding error, which suits a central difference. */
  private static final double RELATIVE_STEP = 1e-5;

  final TermTable table;
  final Model model;
  final int[] members;
  final int[][] slots;
  final int[][] gates;
  final LengthDistribution[] distributions;

  /** For each member, the length from which all its kernels are affine. */
  final int[] heads;

  private final KernelTable[][] tables;
  private final List<Schedule> shaping = new ArrayList<>();
  private final double[] shapingValues;
  private final double[] sums = new double[3];
  private final int[] outputs;
  private boolean ready;

  /** {@code schedules} are those, besides the servers, on which the distributions depend. */
  LocalClosure(TermTable table, int[] members, List<Schedule> schedules) {
    this.table = table;
    this.model = table.model();
    this.members = members;
    slots = new int[members.length][];
    gates = new int[members.length][];
    distributions = new LengthDistribution[members.length];
    heads = new int[members.length];
    tables = new KernelTable[members.length][];
    shaping.addAll(schedules);
    for (int m = 0; m < members.length; m++) {
      slots[m] = table.slotsOf(members[m]);
      gates[m] = table.gatesOf(members[m]);
      distributions[m] = new LengthDistribution();
      shaping.add(model.queue(members[m]).servers());
      for (int slot : slots[m]) {
        shaping.addAll(table.kernel(slot).limits());
      }
    }
    outputs =
        Stream.concat(Stream.of(slots), Stream.of(gates)).flatMapToInt(IntStream::of).toArray();
    shaping.removeIf(schedule -> !schedule.varies());
    shapingValues = new double[shaping.size()];
  }

  /** Takes up the distributions and kernels of a new time. */
  abstract void reshape(double time, double within);

  /** Writes the expected weight and change of each slot, and the value of each gate. */
  abstract void close(double[] means, double[] values, double[] changes);

  /** Lets it interpolate between answers that it has worked out. */
  void tabulate() {}

  /** A member's distribution at the last {@link #close}. */
  LengthDistribution distribution(int member) {
    return distributions[member];
  }

  /** The probability that a member has no room, at the last {@link #close}. */
  abstract double full(int member);

  /**
   * Writes the derivative of each of its values and changes in each member's mean, by a central
   * difference on this closure alone. It leaves {@code values} and {@code changes} spoilt.
   */
  final void differentiate(
      double[] means,
      double[] values,
      double[] changes,
      double[][] ofValues,
      double[][] ofChanges) {
    for (int index : outputs) {
      ofValues[index] = new double[members.length];
      ofChanges[index] = new double[members.length];
    }
    for (int m = 0; m < members.length; m++) {
      double mean = means[members[m]];
      Queue queue = model.queue(members[m]);
      double room = queue.bounded() ? Math.abs(queue.capacity() - mean) : Double.MAX_VALUE;
      double step = RELATIVE_STEP * (Math.min(Math.abs(mean), room) + 0.01);
      double below = mean >= 0 ? Math.max(0, mean - step) : mean - step;
      double span = mean + step - below;
      means[members[m]] = below;
      close(means, values, changes);
      for (int index : outputs) {
        ofValues[index][m] = values[index];
        ofChanges[index][m] = changes[index];
      }
      means[members[m]] = mean + step;
      close(means, values, changes);
      for (int index : outputs) {
        ofValues[index][m] = (values[index] - ofValues[index][m]) / span;
        ofChanges[index][m] = (changes[index] - ofChanges[index][m]) / span;
      }
      means[members[m]] = mean;
    }
  }

  final void setTime(double time, double within) {
    boolean changed = !ready;
    for (int k = 0; k < shapingValues.length; k++) {
      double value = shaping.get(k).at(time, within);
      changed |= value != shapingValues[k];
      shapingValues[k] = value;
    }
    if (!changed) {
      return;
    }
    ready = true;
    for (int m = 0; m < members.length; m++) {
      tables[m] = new KernelTable[slots[m].length];
      heads[m] = 1;
      for (int k = 0; k < slots[m].length; k++) {
        tables[m][k] = new KernelTable(table.kernel(slots[m][k]), model.queue(members[m]), within);
        heads[m] = Math.max(heads[m], tables[m][k].affineFrom());
      }
    }
    reshape(time, within);
  }

  final void writeSlots(int member, double[] values, double[] changes) {
    for (int k = 0; k < slots[member].length; k++) {
      int slot = slots[member][k];
      expectSlot(member, k, distribution(member));
      values[slot] = sums[0];
      changes[slot] = sums[1];
    }
  }

  /** The expected weight and change of a member's k-th slot; valid until the next call. */
  final double[] expectSlot(int member, int k, LengthDistribution distribution) {
    Kernel kernel = table.kernel(slots[member][k]);
    if (kernel.certain() && kernel.effect() == null) {
      sums[1] = kernel.shift();
    } else {
      distribution.expect(tables[member][k], sums);
    }
    sums[0] = kernel.certain() ? 1 : sums[0];
    return sums;
  }

  final Gate gate(int index) {
    return (Gate) requireNonNull(table.input(index));
  }

  final int memberOf(int queue) {
    return members.length == 1 ? 0 : Arrays.binarySearch(members, queue);
  }

  final IllegalStateException unexpected(int gate) {
    return new IllegalStateException(
        getClass().getSimpleName() + " has no value for " + gate(gate));
  }
}
