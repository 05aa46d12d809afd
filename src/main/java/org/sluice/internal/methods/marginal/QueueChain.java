package org.sluice.internal.methods.marginal;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.equations.Kernel;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.linear.Triplets;
import org.sluice.internal.util.Doubles;

/**
 * One queue's states over a window of lengths, and what each of its slots does to them. A jump past
 * the window stops at its edge. With phases, a state is a length and a spread of the busy servers.
 */
final class QueueChain {
  /** A slot on these states; {@code redraws} is empty unless its effect draws a new length. */
  record Part(
      int slot,
      Kernel kernel,
      Triplets jumps,
      double[] weights,
      double[] changes,
      double[] redraws) {}

  final Queue queue;
  final int low;
  final int high;
  final int offset;
  final int size;
  final Part[] parts;

  /** Moves from one phase to the next, at the service rate. */
  final Triplets progress = new Triplets();

  private final Phases phases;
  private final int servers;
  private final int[] firstState;

  /** Each state's probability among those of its length, when every service has just begun. */
  private final double[] fresh;

  QueueChain(TermTable table, int index, Phases phases, int[] window, int offset, double within) {
    queue = table.model().queue(index);
    this.phases = phases;
    this.low = window[0];
    this.high = window[1];
    this.offset = offset;
    servers = queue.serversAt(within);
    firstState = new int[high - low + 2];
    for (int n = low; n <= high; n++) {
      firstState[n - low + 1] = firstState[n - low] + (phased() ? spreads(n).size() : 1);
    }
    size = firstState[high - low + 1];
    fresh = Doubles.filled(size, phased() ? 0 : 1);

    Map<List<Integer>, Double> begun = phased() ? Map.of(phases.spreads(0).get(0), 1.0) : Map.of();
    for (int n = low; phased() && n <= high; n++) {
      int length = n;
      begun = phases.adjust(begun, n == low ? 0 : busy(n - 1), busy(n));
      begun.forEach((spread, probability) -> fresh[state(length, spread) - offset] = probability);
      for (List<Integer> spread : spreads(n)) {
        for (int phase = 0; !phases.ends(phase); phase++) {
          if (spread.get(phase) > 0) {
            addJump(
                progress,
                state(n, spread),
                state(n, Phases.changed(Phases.changed(spread, phase, -1), phase + 1, 1)),
                spread.get(phase) * phases.rate(phase) * queue.speed().at(n));
          }
        }
      }
    }

    parts =
        IntStream.of(table.slotsOf(index))
            .mapToObj(slot -> new PartBuilder(table.kernel(slot)).build(slot, within))
            .toArray(Part[]::new);
  }

  private static void addJump(Triplets jumps, int from, int to, double weight) {
    if (from != to && weight != 0) {
      jumps.add(to, from, weight);
    }
  }

  private boolean phased() {
    return phases.count() > 1;
  }

  private int busy(int length) {
    return Math.min(length, servers);
  }

  private List<List<Integer>> spreads(int length) {
    return phases.spreads(busy(length));
  }

  private int state(int length, List<Integer> spread) {
    return offset + firstState[length - low] + (phased() ? phases.rank(spread) : 0);
  }

  private int clamp(int length) {
    return Math.max(low, Math.min(high, length));
  }

  private final class PartBuilder implements Effect.Outcomes {
    final Kernel kernel;
    final Triplets jumps = new Triplets();
    final double[] weights = new double[size];
    final double[] changes = new double[size];
    double[] redraws = new double[0];
    int length;
    int source;
    double weight;
    List<Integer> remaining = List.of();
    int remainingBusy;

    PartBuilder(Kernel kernel) {
      this.kernel = kernel;
    }

    Part build(int slot, double within) {
      redraws = kernel.effect() instanceof Effect.Redraw ? new double[size] : redraws;
      for (length = low; length <= high; length++) {
        double ofLength = kernel.weight(length, within);
        if (ofLength == 0) {
          continue;
        }
        for (List<Integer> spread : phased() ? spreads(length) : List.of(List.<Integer>of())) {
          source = state(length, spread);
          if (!phased() || kernel.counts().served() == 0) {
            act(ofLength, spread, busy(length));
            continue;
          }
          for (int phase = 0; phase < phases.count(); phase++) {
            if (phases.ends(phase) && spread.get(phase) > 0) {
              act(
                  ofLength / busy(length) * spread.get(phase) * phases.rate(phase),
                  Phases.changed(spread, phase, -1),
                  busy(length) - 1);
            }
          }
        }
      }
      return new Part(slot, kernel, jumps, weights, changes, redraws);
    }

    void act(double actWeight, List<Integer> spread, int stillBusy) {
      weight = actWeight;
      remaining = spread;
      remainingBusy = stillBusy;
      weights[source - offset] += weight;
      kernel.outcomes(queue, length, this);
    }

    @Override
    public void to(int newLength, double probability) {
      double flow = weight * probability;
      changes[source - offset] += flow * (newLength - length);
      int target = clamp(newLength);
      if (phased()) {
        phases
            .adjust(Map.of(remaining, flow), remainingBusy, busy(target))
            .forEach((spread, part) -> addJump(jumps, source, state(target, spread), part));
      } else {
        addJump(jumps, source, state(target, remaining), flow);
      }
    }

    @Override
    public void redraw(Effect.Redraw distribution, double probability) {
      changes[source - offset] -= weight * probability * length;
      redraws[source - offset] += weight * probability;
    }
  }

  double dot(double[] local, double[] state) {
    double sum = 0;
    for (int s = 0; s < local.length; s++) {
      sum += local[s] * state[offset + s];
    }
    return sum;
  }

  /** The probability of the lengths from {@code first} to {@code last}, both in the window. */
  double mass(int first, int last, double[] state) {
    double sum = 0;
    for (int s = firstState[first - low]; s < firstState[last - low + 1]; s++) {
      sum += state[offset + s];
    }
    return sum;
  }

  /** The part's weight times the probability, over the states of one length. */
  double weightAt(int length, Part part, double[] state) {
    double sum = 0;
    for (int s = firstState[length - low]; s < firstState[length - low + 1]; s++) {
      sum += part.weights[s] * state[offset + s];
    }
    return sum;
  }

  double mean(double[] state) {
    double sum = 0;
    for (int n = low; n <= high; n++) {
      sum += n * (phased() ? mass(n, n, state) : state[offset + n - low]);
    }
    return sum;
  }

  LengthDistribution distribution(double[] state) {
    double[] probabilities = new double[high - low + 1];
    Arrays.setAll(probabilities, k -> mass(low + k, low + k, state));
    return LengthDistribution.of(low, probabilities);
  }

  /** Gives the queue this distribution, with every service just begun. */
  void set(LengthDistribution distribution, double[] state) {
    Arrays.fill(state, offset, offset + size, 0);
    for (int n = distribution.low(); n <= distribution.high(); n++) {
      add(n, distribution.at(n), state);
    }
  }

  private void add(int length, double probability, double[] state) {
    int n = clamp(length);
    for (int s = firstState[n - low]; s < firstState[n - low + 1]; s++) {
      state[offset + s] += probability * fresh[s];
    }
  }

  /**
   * Moves the redrawn probability at this rate, and returns the mean of what is drawn, times its
   * mass.
   */
  double redraw(Part part, double rate, double[] state, double[] out) {
    Effect.Redraw distribution = (Effect.Redraw) requireNonNull(part.kernel.effect());
    double busy = low > 0 ? 1 : Math.max(0, Math.min(1, 1 - mass(0, 0, state)));
    double pool = dot(part.redraws, state);
    for (int s = 0; s < size; s++) {
      out[offset + s] -= rate * part.redraws[s] * state[offset + s];
    }
    double mean = 0;
    double here = 1;
    for (int n = low; n <= high; n++) {
      double above = n == high ? 0 : distribution.atLeast(n + 1, busy);
      add(n, rate * pool * (here - above), out);
      mean += n * (here - above);
      here = above;
    }
    return pool * mean;
  }

  /** Copies an earlier layout's probabilities into this one. */
  void takeOver(QueueChain old, double[] oldState, double[] state) {
    for (int n = old.low; n <= old.high; n++) {
      int target = clamp(n);
      if (!phased()) {
        add(n, oldState[old.offset + n - old.low], state);
        continue;
      }
      Map<List<Integer>, Double> distribution = new LinkedHashMap<>();
      for (List<Integer> spread : old.spreads(n)) {
        distribution.put(spread, oldState[old.state(n, spread)]);
      }
      phases
          .adjust(distribution, old.busy(n), busy(target))
          .forEach((spread, probability) -> state[state(target, spread)] += probability);
    }
  }
}
