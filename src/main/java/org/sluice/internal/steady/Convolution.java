package org.sluice.internal.steady;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sluice.internal.closure.Closures;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.model.Model;
import org.sluice.internal.process.Stations;
import org.sluice.internal.util.Doubles;

/**
 * The product form of a closed part, conditioned on what it conserves (Buzen 1973).
 *
 * <p>The normalising constant {@code G(c)} is the convolution of the queues' weights over the box
 * of resource totals. With z from the fluid equilibrium the weights are probabilities whose means
 * add up to the totals, so every term is positive and nothing overflows. Each queue's distribution
 * needs G without that queue; halving the list of queues gets them all in {@code n log n}
 * convolutions.
 */
final class Convolution {
  private static final double NEGLIGIBLE = 1e-40;

  /** Smaller fractions are dropped before they slow the arithmetic as denormals. */
  private static final double UNDERFLOW = 1e-200;

  private static final double MAX_CELLS = 2e7;
  private static final double MAX_WORK = 2e10;
  private static final int MAX_STATES = 2_000_000;

  /**
   * One queue, or one group, with its states: the members' lengths and the resources they hold. The
   * open classes of a station stand last, as one member, and share its length binomially.
   */
  private record Station(
      int[] members, int[] open, List<int[]> lengths, List<int[]> used, Doubles logWeights) {}

  private final Drift drift;
  private final Model model;
  private final Conservation conservation;
  private final List<Integer> resources;
  private final int[] totals;
  private final int[] strides;
  private final List<Station> factors = new ArrayList<>();
  private double[] constants = new double[0];

  Convolution(Drift drift, Conservation conservation, List<Integer> resources) {
    this.drift = drift;
    this.model = drift.table().model();
    this.conservation = conservation;
    this.resources = resources;
    totals = new int[resources.size()];
    for (int i = 0; i < model.size(); i++) {
      int[] each = vector(conservation.of(i));
      for (int r = 0; r < totals.length; r++) {
        totals[r] += each[r] * (int) model.queue(i).initial();
      }
    }
    strides = new int[totals.length + 1];
  }

  private int[] vector(Map<Integer, Integer> composition) {
    return resources.stream().mapToInt(r -> composition.getOrDefault(r, 0)).toArray();
  }

  /** Lists each factor's states, and says whether the convolution is affordable. */
  boolean prepare() {
    double cells =
        IntStream.of(totals).mapToDouble(total -> total + 1.0).reduce(1, (a, b) -> a * b);
    if (cells > MAX_CELLS) {
      return false;
    }
    strides[totals.length] = 1;
    for (int r = totals.length - 1; r >= 0; r--) {
      strides[r] = strides[r + 1] * (totals[r] + 1);
    }
    double passes = 0;
    for (int i = 0; i < model.size(); i++) {
      int[] peers = drift.peers(i);
      if (peers[0] == i
          && IntStream.of(peers)
              .anyMatch(peer -> !Collections.disjoint(conservation.of(peer).keySet(), resources))) {
        int[] open = IntStream.of(peers).filter(peer -> conservation.of(peer).isEmpty()).toArray();
        if (open.length > 0
            && !Closures.station(model, drift.table().stations().groupsAmong(peers))) {
          return false;
        }
        int[] members =
            IntStream.concat(
                    IntStream.of(peers).filter(peer -> !conservation.of(peer).isEmpty()),
                    IntStream.of(open).limit(1))
                .toArray();
        Station factor =
            new Station(members, open, new ArrayList<>(), new ArrayList<>(), new Doubles());
        list(factor, 0, new int[model.size()], new int[totals.length], 0);
        factors.add(factor);
        passes += geometric(factor) ? 1 : factor.used.size();
        if (factor.used.size() > MAX_STATES) {
          return false;
        }
      }
    }
    return passes * cells * Math.log(2.0 * factors.size()) < MAX_WORK;
  }

  private void list(Station factor, int m, int[] lengths, int[] used, double logWeight) {
    if (m == factor.members.length) {
      factor.lengths.add(IntStream.of(factor.members).map(i -> lengths[i]).toArray());
      factor.used.add(used);
      factor.logWeights.add(logWeight);
      return;
    }
    int i = factor.members[m];
    Stations stations = drift.table().stations();
    IntToDoubleFunction leaving =
        stations.groupsOf(i).length > 0
            ? n -> stations.serving(i, lengths, 0)
            : drift.families().leaving(i);
    int[] each = vector(conservation.of(i));
    double z = conservation.of(i).isEmpty() ? load(factor.open) : drift.distribution(i).ratio();
    int[] using = used;
    double log = logWeight;
    // An open class at a shared station has no total to stop it; its weights fade instead.
    double greatest = log;
    while (fits(using)
        && factor.used.size() <= MAX_STATES
        && (!conservation.of(i).isEmpty() || log > greatest - 40)) {
      list(factor, m + 1, lengths, using, log);
      if (!(z > 0) || stations.room(i, lengths) == 0) {
        break;
      }
      log += Math.log(z / leaving.applyAsDouble(++lengths[i]));
      greatest = Math.max(greatest, log);
      int[] before = using;
      using = IntStream.range(0, each.length).map(r -> before[r] + each[r]).toArray();
    }
    lengths[i] = 0;
  }

  private double load(int[] queues) {
    return IntStream.of(queues).mapToDouble(i -> drift.distribution(i).ratio()).sum();
  }

  private boolean fits(int[] used) {
    return IntStream.range(0, used.length).allMatch(r -> used[r] <= totals[r]);
  }

  private boolean geometric(Station factor) {
    int i = factor.members[0];
    return drift.table().stations().groupsOf(i).length == 0
        && drift.families().geometric(i)
        && factor.used.size() > 1;
  }

  /**
   * Overwrites the entries of this part's queues; {@code serving} is the factor on the service
   * rate.
   */
  void solve(double[] means, double[] busy, double[] serving, double[] full) {
    double[] unit = new double[strides[0]];
    unit[0] = 1;
    constants = convolve(unit, factors);
    leaveEachOut(
        unit,
        factors,
        (factor, others) -> {
          double[] weights = weights(factor);
          Arrays.setAll(
              weights, s -> weights[s] * others[strides[0] - 1 - offset(factor.used.get(s))]);
          double sum = Doubles.sum(weights);
          int[] lengths = new int[model.size()];
          Stations stations = drift.table().stations();
          int closed = factor.members.length - Math.min(1, factor.open.length);
          int[] all =
              IntStream.concat(Arrays.stream(factor.members, 0, closed), IntStream.of(factor.open))
                  .toArray();
          double[] fractions =
              IntStream.range(0, all.length)
                  .mapToDouble(
                      m ->
                          m < closed
                              ? 1
                              : drift.distribution(all[m]).ratio()
                                  / (load(factor.open) + Double.MIN_NORMAL))
                  .toArray();
          for (double[] column : List.of(means, busy, serving, full)) {
            for (int i : all) {
              column[i] = 0;
            }
          }
          for (int s = 0; s < weights.length; s++) {
            for (int m = 0; m < factor.members.length; m++) {
              lengths[factor.members[m]] = factor.lengths.get(s)[m];
            }
            double probability = weights[s] / sum;
            for (int m = 0; m < all.length; m++) {
              int listed = factor.members[Math.min(m, closed)];
              means[all[m]] += probability * fractions[m] * lengths[listed];
              busy[all[m]] += probability * (1 - Math.pow(1 - fractions[m], lengths[listed]));
              serving[all[m]] += probability * fractions[m] * stations.serving(listed, lengths, 0);
              full[all[m]] += stations.room(listed, lengths) == 0 ? probability : 0;
            }
          }
        });
  }

  /**
   * {@code G(totals - resources of the bag) / G(totals)}: how conditioning scales the bag's flux.
   */
  double scale(Map<Integer, Integer> bag) {
    int[] used = vector(conservation.of(bag));
    return fits(used) ? constants[strides[0] - 1 - offset(used)] / constants[strides[0] - 1] : 0;
  }

  private void leaveEachOut(
      double[] outside, List<Station> inside, BiConsumer<Station, double[]> visitor) {
    if (inside.size() == 1) {
      visitor.accept(inside.get(0), outside);
      return;
    }
    List<Station> left = inside.subList(0, inside.size() / 2);
    List<Station> right = inside.subList(inside.size() / 2, inside.size());
    leaveEachOut(convolve(outside, right), left, visitor);
    leaveEachOut(convolve(outside, left), right, visitor);
  }

  private static double[] weights(Station factor) {
    double[] logs = factor.logWeights.toArray();
    double greatest = DoubleStream.of(logs).max().orElseThrow();
    return DoubleStream.of(logs).map(log -> Math.exp(log - greatest)).toArray();
  }

  private double[] convolve(double[] start, List<Station> some) {
    double[] sum = start;
    for (Station factor : some) {
      double[] next = geometric(factor) ? sum.clone() : new double[sum.length];
      if (geometric(factor)) {
        addShifted(next, next, factor.used.get(1), Math.exp(factor.logWeights.get(1)), 0, 0);
      } else {
        double[] weights = weights(factor);
        for (int s = 0; s < weights.length; s++) {
          if (weights[s] > NEGLIGIBLE) {
            addShifted(next, sum, factor.used.get(s), weights[s], 0, 0);
          }
        }
      }
      double greatest = DoubleStream.of(next).max().orElseThrow();
      Arrays.setAll(next, cell -> next[cell] < UNDERFLOW * greatest ? 0 : next[cell] / greatest);
      sum = next;
    }
    return sum;
  }

  private int offset(int[] used) {
    int offset = 0;
    for (int r = 0; r < used.length; r++) {
      offset += used[r] * strides[r + 1];
    }
    return offset;
  }

  /**
   * {@code out[c] += weight * in[c - shift]}, in rising order, so that in place it sums a series.
   */
  private void addShifted(double[] out, double[] in, int[] shift, double weight, int r, int base) {
    int offset = r + 1 == totals.length ? offset(shift) : 0;
    for (int c = shift[r]; c <= totals[r]; c++) {
      if (r + 1 < totals.length) {
        addShifted(out, in, shift, weight, r + 1, base + c * strides[r + 1]);
      } else {
        out[base + c] += weight * in[base + c - offset];
      }
    }
  }
}
