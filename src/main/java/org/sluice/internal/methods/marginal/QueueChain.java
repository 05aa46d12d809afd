package org.sluice.internal.methods.marginal;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collection;
import java.util.stream.IntStream;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.equations.Kernel;
import org.sluice.internal.methods.moments.Count;
import org.sluice.internal.methods.moments.Slot;
import org.sluice.internal.methods.moments.Tabulation;
import org.sluice.internal.model.Effect;
import org.sluice.internal.model.Queue;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.numerics.linear.SparseMatrix;
import org.sluice.internal.numerics.linear.Triplets;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Work;

/**
 * One queue's probabilities on a {@link Mesh}, and what each of its slots does to them. A jump past
 * the window stops at its edge.
 */
final class QueueChain {
  /**
   * The regression on the length levels off at this many standard deviations, so that no tail runs
   * away.
   */
  private static final double TRUSTED = 4;

  /**
   * The bend of the skewed regression tends to BEND as the skewness passes SKEW. SOFT rounds off
   * its pole.
   */
  private static final double BEND = 0.9;

  private static final double SKEW = 1.5;
  private static final double SOFT = 0.04;

  /** Busy servers with less variance of their own than this are a straight line in the length. */
  private static final double FLAT = 0.003;

  final Queue queue;
  final Mesh mesh;
  final int offset;
  final int size;
  final Part[] parts;
  final Tabulation tabulation;

  /** As of the last {@link #measure}. */
  double mean;

  double variance;

  private final Count count;
  private final double[] lengths;

  /**
   * Functions of the length, for the conditional rates. The first has the covariances of the length
   * itself, with the length and with the busy servers, but levels off. The second has none with the
   * length, and 1 with the servers. The third is concave towards a long tail, like a gamma
   * density's score.
   */
  private final double[] straight;

  private final double[] bent;
  private final double[] skewed;

  /** The probabilities times a slot's rates. */
  private final double[] leaving;

  private double time = Double.NaN;
  private double within = Double.NaN;

  /** A slot on these states. */
  final class Part implements Effect.Outcomes {
    final Slot slot;

    /** Where one who is acted on goes, and the change in the length. */
    final Triplets jumps = new Triplets();

    final double[] changes = new double[size];

    /** The probability that the length is redrawn; empty unless the effect does that. */
    final double[] redraws;

    final double[] weights = new double[size];

    /** The rate at which it acts at each length. */
    final double[] rates = new double[size];

    final boolean smooth;
    private int source;

    Part(Slot slot) {
      this.slot = slot;
      Kernel kernel = slot.kernel;
      smooth = kernel.limits().stream().anyMatch(Schedule::smooth);
      redraws = new double[kernel.effect() instanceof Effect.Redraw ? size : 0];
      for (source = 0; source < size; source++) {
        if (mesh.lengths[source] >= kernel.low() && mesh.lengths[source] <= kernel.high()) {
          kernel.outcomes(queue, mesh.lengths[source], this);
        }
      }
    }

    @Override
    public void to(int length, double probability) {
      changes[source] += probability * (length - lengths[source]);
      mesh.share(
          length,
          (place, part) -> {
            if (place != source && probability != 0) {
              jumps.add(place, source, probability * part);
            }
          });
    }

    @Override
    public void redraw(Effect.Redraw distribution, double probability) {
      changes[source] -= probability * lengths[source];
      redraws[source] += probability;
    }

    void scale(double rate) {
      for (int k = 0; k < size; k++) {
        rates[k] = rate * weights[k];
      }
    }

    /** Sets the rates from the slot's regressions, so that they add up to its own total. */
    void condition(double spread, double[] state) {
      double slope = slot.slope(spread);
      double bend = slot.bend();
      double mass = 0;
      double first = 0;
      double second = 0;
      double score = 0;
      double both = 0;
      for (int k = 0; k < size; k++) {
        double p = state[offset + k] * weights[k];
        double z = lengths[k] - mean;
        mass += p;
        first += p * z;
        second += p * z * z;
        score += p * skewed[k];
        both += p * z * skewed[k];
      }
      double middle = first * mass / (mass * mass + Doubles.TINY);
      double tilt =
          slot.tilt()
              * (Math.abs(second - first * middle) + 1e-6)
              / (Math.abs(both - score * middle) + 1e-6);
      double total = 0;
      for (int k = 0; k < size; k++) {
        rates[k] = slot.rate() + slope * straight[k] + bend * bent[k] + tilt * skewed[k];
        total += state[offset + k] * weights[k] * rates[k];
      }
      // Below about 1e-4 the mass is mostly the solver's error.
      double shift = (slot.acts() - total) * mass / (mass * mass + 1e-8);
      total += shift * mass;
      double lost = 0;
      for (int k = 0; k < size; k++) {
        double rate = rates[k] + shift;
        lost -= Math.min(0, rate) * weights[k] * state[offset + k];
        rates[k] = Math.max(0, rate) * weights[k];
      }
      double kept = Math.max(0, total) / (Math.max(0, total) + lost);
      for (int k = 0; lost > 0 && k < size; k++) {
        rates[k] *= kept;
      }
    }
  }

  QueueChain(Queue queue, Count count, Collection<Slot> slots, Mesh mesh, int offset) {
    this.queue = queue;
    this.count = count;
    this.mesh = mesh;
    this.offset = offset;
    size = mesh.lengths.length;
    lengths = IntStream.of(mesh.lengths).asDoubleStream().toArray();
    straight = new double[size];
    bent = new double[size];
    skewed = new double[size];
    leaving = new double[size];
    tabulation = new Tabulation(count, lengths);
    parts = slots.stream().map(Part::new).toArray(Part[]::new);
  }

  /** Takes up the weights of the count's present time. */
  void retime() {
    boolean entered = count.within() != within;
    for (Part part : parts) {
      boolean varies =
          Double.isNaN(within) || queue.servers().varies() || !part.slot.kernel.factors().isEmpty();
      if ((entered && varies) || (part.smooth && count.time() != time)) {
        Arrays.setAll(
            part.weights,
            k -> part.slot.kernel.weight(mesh.lengths[k], count.time(), count.within()));
        Work.spend(20.0 * size);
      }
    }
    time = count.time();
    within = count.within();
  }

  /** Takes up the mean and the variance of a state. */
  void measure(double[] state) {
    mean = mean(state);
    variance = 0;
    for (int k = 0; k < size; k++) {
      variance += state[offset + k] * (lengths[k] - mean) * (lengths[k] - mean);
    }
  }

  /**
   * Sets each part's rates. {@code spread} is the variance beside which the covariances were found.
   */
  void condition(double[] state, double spread) {
    double deviation = Math.sqrt(Math.abs(variance) + 0.25);
    double third = 0;
    for (int k = 0; k < size; k++) {
      double z = (lengths[k] - mean) / deviation;
      straight[k] = z / Math.sqrt(1 + z * z / (TRUSTED * TRUSTED));
      bent[k] = Math.min(lengths[k], count.servers());
      third += state[offset + k] * z * z * z;
    }
    double bend = BEND * Math.tanh(third / SKEW);
    for (int k = 0; k < size; k++) {
      double z = (lengths[k] - mean) / deviation;
      double room = 1 + bend * z;
      double own = z / ((room + Math.sqrt(room * room + SOFT)) / 2);
      skewed[k] = deviation * own / Math.sqrt(1 + own * own / 36);
    }
    orthogonalise(state);
    for (Part part : parts) {
      part.condition(spread, state);
    }
  }

  /** Gives {@link #straight} and {@link #bent} their means of 0, and their covariances. */
  private void orthogonalise(double[] state) {
    centre(straight, state);
    centre(bent, state);
    double slope = covariance(bent, lengths, state) / (Math.abs(variance) + 1e-6);
    double scale =
        (Math.abs(variance) + 1e-6) / (Math.abs(covariance(straight, lengths, state)) + 1e-6);
    double withLength = covariance(bent, lengths, state);
    double withBusy = scale * covariance(straight, bent, state);
    double left = covariance(bent, bent, state) - slope * withBusy;
    for (int k = 0; k < size; k++) {
      straight[k] *= scale;
      bent[k] = (bent[k] - slope * straight[k]) * left / (left * left + FLAT * FLAT);
      straight[k] += (withLength - withBusy) * bent[k];
    }
  }

  private void centre(double[] values, double[] state) {
    double average = 0;
    for (int k = 0; k < size; k++) {
      average += state[offset + k] * values[k];
    }
    for (int k = 0; k < size; k++) {
      values[k] -= average;
    }
  }

  /** The first must have the mean 0. */
  private double covariance(double[] centred, double[] other, double[] state) {
    double sum = 0;
    for (int k = 0; k < size; k++) {
      sum += state[offset + k] * centred[k] * other[k];
    }
    return sum;
  }

  void addFlows(double[] state, double[] out) {
    double[] own = new double[size];
    for (Part part : parts) {
      for (int k = 0; k < size; k++) {
        leaving[k] = part.rates[k] * state[offset + k];
      }
      part.jumps.addFlows(1, leaving, own);
      if (part.redraws.length > 0) {
        redraw(part, state, own);
      }
    }
    System.arraycopy(own, 0, out, offset, size);
  }

  void visit(SparseMatrix.Entries entries) {
    for (Part part : parts) {
      part.jumps.visit(
          (to, from, weight) ->
              entries.addJump(offset + from, offset + to, part.rates[from] * weight));
    }
  }

  /** Moves the redrawn probability, and returns the rate at which that adds customers. */
  private double redraw(Part part, double[] state, double[] own) {
    Effect.Redraw distribution = (Effect.Redraw) requireNonNull(part.slot.kernel.effect());
    double busy = mesh.low() > 0 ? 1 : Math.max(0, Math.min(1, 1 - state[offset]));
    double pool = 0;
    for (int k = 0; k < size; k++) {
      double flow = part.rates[k] * part.redraws[k] * state[offset + k];
      own[k] -= flow;
      pool += flow;
    }
    double drawn = 0;
    double here = 1;
    for (int k = 0; k < size; k++) {
      double above = k + 1 == size ? 0 : distribution.atLeast(mesh.lengths[k] + 1, busy);
      own[k] += pool * (here - above);
      drawn += lengths[k] * (here - above);
      here = above;
    }
    return pool * drawn;
  }

  void flows(double[] state, double[] out) {
    Arrays.fill(out, 0);
    for (Part part : parts) {
      double acts = 0;
      double change = part.redraws.length == 0 ? 0 : redraw(part, state, new double[size]);
      for (int k = 0; k < size; k++) {
        acts += part.rates[k] * state[offset + k];
        change += part.rates[k] * state[offset + k] * part.changes[k];
      }
      part.slot.kernel.count(acts, change, out);
    }
  }

  /** The probability at the places from {@code first} up to {@code end}. */
  double mass(int first, int end, double[] state) {
    double sum = 0;
    for (int k = Math.max(0, first); k < Math.min(size, end); k++) {
      sum += state[offset + k];
    }
    return Math.abs(sum);
  }

  double mean(double[] state) {
    double sum = 0;
    for (int k = 0; k < size; k++) {
      sum += lengths[k] * state[offset + k];
    }
    return sum;
  }

  LengthDistribution distribution(double[] state) {
    return mesh.distribution(state, offset);
  }

  void set(LengthDistribution distribution, double[] state) {
    Arrays.fill(state, offset, offset + size, 0);
    for (int n = distribution.low(); n <= distribution.high(); n++) {
      double mass = distribution.at(n);
      mesh.share(n, (place, part) -> state[offset + place] += part * mass);
    }
  }

  /** Copies an earlier layout's probabilities into this one, with their sum, mean and variance. */
  void takeOver(QueueChain old, double[] oldState, double[] state) {
    if (old.mesh.coarsest == 1 || Arrays.equals(old.mesh.lengths, mesh.lengths)) {
      for (int k = 0; k < old.size; k++) {
        double mass = oldState[old.offset + k];
        mesh.share(old.lengths[k], (place, part) -> state[offset + place] += part * mass);
      }
      return;
    }
    double[] masses = mesh.deposit(length -> old.mesh.density(length, oldState, old.offset));
    double total = Doubles.sum(masses);
    Arrays.setAll(masses, k -> state[offset + k] = masses[k] / total);
    measure(state);
    old.measure(oldState);
    double third = 0;
    double fourth = 0;
    for (int k = 0; k < size; k++) {
      third += state[offset + k] * Math.pow(lengths[k] - mean, 3);
      fourth += state[offset + k] * Math.pow(lengths[k] - mean, 4);
    }
    // By the polynomials of degree 1 and 2 that are orthogonal under these probabilities.
    double shift = old.mean - mean;
    double skew = third / variance;
    double spread =
        (old.variance + shift * shift - variance - shift * skew)
            / (fourth - variance * variance - third * skew);
    for (int k = 0; k < size; k++) {
      double z = lengths[k] - mean;
      state[offset + k] *= 1 + shift * z / variance + spread * (z * z - skew * z - variance);
    }
  }
}
