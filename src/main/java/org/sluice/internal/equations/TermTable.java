package org.sluice.internal.equations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.model.Model;
import org.sluice.internal.process.NetworkProcess;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Buckets;
import org.sluice.internal.util.Graph;
import org.sluice.internal.util.Ints;

/**
 * How often each queue's kernels are set off by the rest of the network.
 *
 * <p>A <em>slot</em> s is one kernel on one queue. Let {@code u_s = E[weight_s(n)]}, and let u also
 * hold the value of each schedule and gate. If the queues are independent, a slot's rate is
 *
 * <pre>c_s(u) = sum over branches b that hold s of  rate_b * product of b's other values u</pre>
 *
 * <p>which is a sparse polynomial. Every queue has three standard slots, {@link #serve}, {@link
 * #join} and {@link #remove}, whose indices are computed, so that a network of single servers needs
 * no object for each queue or edge.
 */
public final class TermTable {
  private static final List<Kernel> STANDARD = List.of(Kernel.SERVE, Kernel.JOIN, Kernel.REMOVE);

  private final NetworkProcess process;
  private final Reading reading;
  private final int queues;
  private final List<Term> extras;
  private final Map<Term, Integer> indices;
  private final BitSet used;
  private final List<Hop.Rated> hops;
  private double[] constants;
  private final SparsePolynomials linear;
  private final SparsePolynomials products;
  private final Buckets extrasByQueue;
  private @Nullable Edges inflows;
  private @Nullable Edges outflows;

  public TermTable(NetworkProcess process, Reading reading) {
    this(process, reading, null, null);
  }

  /** {@code written}, unless it is null, is given the formulas of the coefficients. */
  TermTable(
      NetworkProcess process,
      Reading reading,
      @Nullable ParametricTable written,
      @Nullable Controls controls) {
    this.process = process;
    this.reading = reading;
    queues = process.model().size();
    extras = new ArrayList<>();
    indices = new HashMap<>();
    used = new BitSet();
    hops = new ArrayList<>();
    constants = new double[standardSlots()];
    SparsePolynomials.Builder single = new SparsePolynomials.Builder();
    SparsePolynomials.Builder several = new SparsePolynomials.Builder();
    Ints factors = new Ints();
    Branches.forEach(
        process,
        reading,
        branch -> compile(branch, factors, single, several, written),
        process.features().holds() ? this::note : null,
        written,
        controls);
    constants = Arrays.copyOf(constants, size());
    linear = single.build(size());
    products = several.build(size());
    Ints owners = new Ints();
    for (int k = standardSlots(); k < size(); k++) {
      owners.add(owner(k) + 1);
    }
    extrasByQueue = Buckets.of(owners, queues + 1);
  }

  /** A table of the same shape. */
  private TermTable(
      TermTable shape,
      NetworkProcess process,
      double[] constants,
      SparsePolynomials linear,
      SparsePolynomials products) {
    this.process = process;
    this.constants = constants;
    this.linear = linear;
    this.products = products;
    reading = shape.reading;
    queues = shape.queues;
    extras = shape.extras;
    indices = shape.indices;
    used = shape.used;
    hops = shape.hops;
    extrasByQueue = shape.extrasByQueue;
  }

  /** The coefficients are the constants, the linear ones, and then those of the products. */
  int coefficientCount() {
    return size() + linear.slot().length + products.slot().length;
  }

  /** Where each entry's coefficient stands among them. A slot's terms keep their order. */
  int[] places(List<ParametricTable.Entry> entries) {
    int[] nextLinear = linear.start().clone();
    int[] nextProduct = products.start().clone();
    return entries.stream()
        .mapToInt(
            entry ->
                switch (entry.factors().length) {
                  case 0 -> entry.slot();
                  case 1 -> size() + nextLinear[entry.slot()]++;
                  default -> size() + linear.slot().length + nextProduct[entry.slot()]++;
                })
        .toArray();
  }

  TermTable with(double[] coefficients) {
    return new TermTable(
        this,
        process,
        Arrays.copyOf(coefficients, size()),
        linear.with(coefficients, size()),
        products.with(coefficients, size() + linear.slot().length));
  }

  TermTable of(NetworkProcess rebound) {
    return new TermTable(this, rebound, constants, linear, products);
  }

  /** Whether the two differ only in their coefficients, if both are {@link #linearInBusy}. */
  public boolean sameShape(TermTable other) {
    return Arrays.equals(linear.start(), other.linear.start())
        && Arrays.equals(linear.factors(), other.linear.factors());
  }

  private void compile(
      Branch branch,
      Ints factors,
      SparsePolynomials.Builder single,
      SparsePolynomials.Builder several,
      @Nullable ParametricTable written) {
    if (written != null) {
      written.formulas.addAll(Objects.requireNonNull(branch.written()));
    }
    int[] slots = new int[branch.kernels().length];
    Arrays.setAll(slots, k -> slot(branch.queues()[k], branch.kernels()[k]));
    for (int k = 0; k < slots.length; k++) {
      used.set(slots[k]);
      if (branch.kernels()[k].idle()) {
        continue;
      }
      factors.truncate(0);
      for (Term input : branch.inputs()) {
        factors.add(extra(input));
      }
      for (int other = 0; other < slots.length; other++) {
        if (other != k && !branch.kernels()[other].certain()) {
          factors.add(slots[other]);
        }
      }
      if (written != null) {
        written.entries.add(
            new ParametricTable.Entry(
                slots[k],
                factors.toArray(),
                branch.rate(),
                Objects.requireNonNull(branch.written())));
      }
      if (factors.size() > 0) {
        (factors.size() == 1 ? single : several).add(slots[k], branch.rate(), factors);
      } else {
        constants =
            slots[k] < constants.length ? constants : Arrays.copyOf(constants, 2 * slots[k]);
        constants[slots[k]] += branch.rate();
      }
    }
  }

  private void note(Branch branch, Hop hop) {
    Ints factors = new Ints();
    Stream.of(branch.inputs()).forEach(input -> factors.add(extra(input)));
    for (int k = 0; k < branch.kernels().length; k++) {
      if (!branch.kernels()[k].certain()) {
        int slot = slot(branch.queues()[k], branch.kernels()[k]);
        used.set(slot);
        factors.add(slot);
      }
    }
    hops.add(new Hop.Rated(hop, branch.rate(), factors.toArray()));
  }

  /** How customers go from queue to queue; listed only where some are blocked. */
  public List<Hop.Rated> hops() {
    return hops;
  }

  /** The slot that ends one service, whose value is the probability that the queue is busy. */
  public int serve(int queue) {
    return queue;
  }

  /** The slot that adds one customer. */
  public int join(int queue) {
    return queues + queue;
  }

  /** The slot of a signal that removes one customer if there is one. */
  public int remove(int queue) {
    return 2 * queues + queue;
  }

  /** How many standard slots there are. They come before every other value. */
  public int standardSlots() {
    return STANDARD.size() * queues;
  }

  /** The slot of a kernel that some branch has on this queue. */
  public int slot(int queue, Kernel kernel) {
    for (int kind = 0; kind < STANDARD.size(); kind++) {
      if (kernel.shift() == STANDARD.get(kind).shift() && kernel.sameAs(STANDARD.get(kind))) {
        return kind * queues + queue;
      }
    }
    return extra(new Term.Slot(queue, kernel));
  }

  private int extra(Term key) {
    return indices.computeIfAbsent(
        key,
        added -> {
          extras.add(added);
          return size() - 1;
        });
  }

  /** The index of a schedule or a gate among the values, or -1 if no event reads it. */
  public int indexOf(Term input) {
    return indices.getOrDefault(input, -1);
  }

  public Stations stations() {
    return process.stations();
  }

  public NetworkProcess process() {
    return process;
  }

  public Model model() {
    return process.model();
  }

  public Reading reading() {
    return reading;
  }

  /** How many values there are: slots, schedules and gates. */
  public int size() {
    return standardSlots() + extras.size();
  }

  public double[] constants() {
    return constants;
  }

  public SparsePolynomials linear() {
    return linear;
  }

  /**
   * Whether it has only the standard slots, each at a rate that is linear in how busy queues are.
   */
  public boolean linearInBusy() {
    boolean found = size() == standardSlots() && products.slot().length == 0;
    for (int factor : linear.factors()) {
      found &= factor < queues;
    }
    return found;
  }

  /** The linear terms of the join slots. */
  public synchronized Edges inflows() {
    if (inflows == null) {
      inflows = new Edges(linear, queues, join(0));
    }
    return inflows;
  }

  /** The linear terms of the serve and remove slots. */
  public synchronized Edges outflows() {
    if (outflows == null) {
      outflows = new Edges(linear, queues, serve(0), remove(0));
    }
    return outflows;
  }

  public SparsePolynomials products() {
    return products;
  }

  public double rate(int slot, double[] values) {
    double rate = constants[slot];
    int[] start = linear.start();
    for (int k = start[slot], end = start[slot + 1]; k < end; k++) {
      rate += linear.coefficient()[k] * values[linear.factors()[k]];
    }
    return products.slot().length == 0 ? rate : rate + products.sum(slot, values);
  }

  /** How a slot's rate changes when the values move by {@code moves}, to first order. */
  public double rateChange(int slot, double[] values, double[] moves) {
    double change = linear.sum(slot, moves);
    for (int k = products.start()[slot]; k < products.start()[slot + 1]; k++) {
      for (int f = products.first(k); f < products.first(k + 1); f++) {
        change += products.product(k, values, f) * moves[products.factors()[f]];
      }
    }
    return change;
  }

  /** The slot, schedule or gate at this index. */
  public Term term(int index) {
    return index < standardSlots()
        ? new Term.Slot(owner(index), kernel(index))
        : extras.get(index - standardSlots());
  }

  /** The schedule or gate at this index, or null for a slot. */
  public Term.@Nullable Input input(int index) {
    return index >= standardSlots()
            && extras.get(index - standardSlots()) instanceof Term.Input input
        ? input
        : null;
  }

  public Kernel kernel(int slot) {
    if (slot >= standardSlots()) {
      return ((Term.Slot) extras.get(slot - standardSlots())).kernel();
    }
    return STANDARD.get(slot / queues);
  }

  /** The queue whose distribution gives the value at this index, or -1. */
  public int owner(int index) {
    if (index < standardSlots()) {
      return index < queues ? index : index % queues;
    }
    Term extra = extras.get(index - standardSlots());
    if (extra instanceof Term.Slot slot) {
      return slot.queue();
    }
    return extra instanceof Gate gate && !gate.switched() ? gate.index() : -1;
  }

  /** Whether the queue has only the three standard slots. */
  public boolean standard(int queue) {
    return extrasByQueue.start()[queue + 1] == extrasByQueue.start()[queue + 2];
  }

  /** The queue's slots that some event uses. */
  public int[] slotsOf(int queue) {
    Ints slots = new Ints();
    for (int slot = queue; slot < standardSlots(); slot += queues) {
      if (used.get(slot)) {
        slots.add(slot);
      }
    }
    for (int index : extrasOf(queue)) {
      if (input(index) == null) {
        slots.add(index);
      }
    }
    return slots.toArray();
  }

  /** The indices of the gates that follow from the queue's distribution. */
  public int[] gatesOf(int queue) {
    return IntStream.of(extrasOf(queue)).filter(index -> input(index) != null).toArray();
  }

  /** The indices of the schedules. */
  public int[] schedules() {
    Ints found = new Ints();
    for (int index : extrasOf(-1)) {
      if (input(index) instanceof Term.Timed) {
        found.add(index);
      }
    }
    return found.toArray();
  }

  /** Writes the schedules at these indices into the values. */
  public void readSchedules(int[] at, double time, double within, double[] values) {
    for (int index : at) {
      values[index] =
          ((Term.Timed) extras.get(index - standardSlots())).schedule().at(time, within);
    }
  }

  private int[] extrasOf(int queue) {
    int from = extrasByQueue.start()[queue + 1];
    int[] found = new int[extrasByQueue.start()[queue + 2] - from];
    Arrays.setAll(found, k -> standardSlots() + extrasByQueue.items()[from + k]);
    return found;
  }

  /** Visits the index of every value that the slot's rate reads. */
  public void forEachFactor(int slot, IntConsumer visitor) {
    for (SparsePolynomials terms : List.of(linear, products)) {
      for (int f = terms.first(terms.start()[slot]);
          f < terms.first(terms.start()[slot + 1]);
          f++) {
        visitor.accept(terms.factors()[f]);
      }
    }
  }

  /** How many queues are in the largest part that events tie together. */
  public int largestLinkedPart() {
    Ints from = new Ints();
    Ints to = new Ints();
    for (int slot = 0; slot < size(); slot++) {
      int queue = owner(slot);
      if (queue >= 0 && input(slot) == null) {
        forEachFactor(
            slot,
            index -> {
              if (owner(index) >= 0) {
                from.add(queue);
                to.add(owner(index));
                from.add(owner(index));
                to.add(queue);
              }
            });
      }
    }
    return Graph.of(queues, from, to).components().stream()
        .mapToInt(part -> part.length)
        .max()
        .orElse(0);
  }
}
