package org.sluice.internal.methods.pair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.LengthDistribution;
import org.sluice.internal.equations.Branch;
import org.sluice.internal.equations.Kernel;
import org.sluice.internal.equations.Term;
import org.sluice.internal.model.Model;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;
import org.sluice.internal.util.ParallelLoop;
import org.sluice.internal.util.Work;

/**
 * The pair equations for one truncation and one count of servers. For the pair (i, j):
 *
 * <pre>dp(n, m)/dt = sum over branches b of  inflow - outflow,  where b leaves (n, m) at the rate
 *
 *   rate_b w_i(n) w_j(m) prod_k E[w_k | n_i = n]         if b touches both i and j
 *   rate_b w_i(n) prod_k E[w_k | n_i = n] tilt(n, m)     if b touches i alone, and so for j
 *
 * p(n, m)  the probability that i has length n and j has length m
 * w_k      the weight of b's kernel on queue k, the product being over b's other queues
 * tilt     1, unless k is linked to j as well: see {@link Equation#tilt}</pre>
 *
 * <p>An event that touches both queues of a pair acts on their joint distribution exactly. Any
 * other queue k in an event that touches queue i acts through {@code E[weight of k | n_i]}, read
 * from the pair (k, i). Where k is linked to both queues of the pair, that rate is tilted by the
 * other one's length. Every pair of a queue gives it the same marginal distribution, unless an
 * event touches three queues. Its distribution is read from its first pair, and its flows then add
 * up to the change in its mean only nearly.
 */
final class PairLayout {

  /** Below this probability a tilt fades to 1. */
  private static final double FAINT = 1e-7;

  /**
   * Below this probability a length's conditional expectations fade into the unconditional ones.
   */
  private static final double RARE = 1e-11;

  private static final double MAX_TILT = 2;

  /** One queue's side of a pair. */
  private record Side(Grid grid, int side, double[] marginal) {}

  private record Conditional(Side side, Band other, double[] values) {}

  /** A branch's kernel on one queue, with its rate at each length of that queue. */
  private record Drive(
      Kernel kernel, Band band, @Nullable Conditional[] given, double[] rates, double[] totals) {}

  private record Slot(int queue, Kernel kernel) {}

  private final Links links;
  private final Model model;
  final int[] tops;
  final Grid[] grids;
  final int size;
  private final Map<List<Integer>, Side> sides = new LinkedHashMap<>();
  private final Side[] home;

  /** For each pair and side. */
  private final double[][][] marginals;

  private final Map<List<Object>, Conditional> conditionals = new LinkedHashMap<>();
  private final List<Map<Kernel, Drive>> slots = new ArrayList<>();
  private final Drive[][] terms;
  private final double[] branchRates;
  private final Equation[] equations;
  private final double[] ones;
  private final double[] counting;

  /** Each slot's rates, summed over its terms. */
  private final List<double[]> totals = new ArrayList<>();

  /** The arrays that {@link #read} fills. */
  private final List<double[]> readings = new ArrayList<>();

  private final int readingsSize;

  PairLayout(Model model, Links links, int[] tops, double within) {
    this.model = model;
    this.links = links;
    this.tops = tops;
    grids = new Grid[links.pairs().size()];
    marginals = new double[grids.length][][];
    home = new Side[tops.length];
    int offset = 0;
    for (int p = 0; p < grids.length; p++) {
      int[] pair = links.pairs().get(p);
      grids[p] = new Grid(offset, lengths(pair[0]), lengths(pair[1]));
      offset += grids[p].size();
      marginals[p] = new double[][] {new double[lengths(pair[0])], new double[lengths(pair[1])]};
      for (int side = pair[0] == Links.NOBODY ? 1 : 0; side < 2; side++) {
        Side view = new Side(grids[p], side, marginals[p][side]);
        sides.put(List.of(pair[side], pair[1 - side]), view);
        home[pair[side]] = home[pair[side]] == null ? view : home[pair[side]];
      }
    }
    size = offset;
    ones = Doubles.filled(IntStream.of(tops).max().orElseThrow() + 1, 1);
    counting = new double[ones.length];
    Arrays.setAll(counting, n -> n);
    IntStream.of(tops).forEach(top -> slots.add(new LinkedHashMap<>()));
    terms = new Drive[links.branches().size()][];
    branchRates = new double[terms.length];
    Map<Slot, Band> bands = new HashMap<>();
    List<Ints> touching = Stream.generate(Ints::new).limit(tops.length).toList();
    for (int b = 0; b < terms.length; b++) {
      Branch branch = links.branches().get(b);
      Band[] own = new Band[branch.queues().length];
      Arrays.setAll(
          own,
          k ->
              bands.computeIfAbsent(
                  new Slot(branch.queues()[k], branch.kernels()[k]),
                  slot -> Band.of(slot.kernel, model.queue(slot.queue), tops[slot.queue], within)));
      terms[b] =
          IntStream.range(0, own.length).mapToObj(k -> term(branch, own, k)).toArray(Drive[]::new);
      for (int queue : branch.queues()) {
        touching.get(queue).add(b);
      }
    }
    equations = new Equation[grids.length];
    for (int p = 0; p < grids.length; p++) {
      equations[p] = new Equation(p, touching);
      readings.addAll(Arrays.asList(marginals[p]));
    }
    conditionals.values().forEach(conditional -> readings.add(conditional.values));
    readingsSize = readings.stream().mapToInt(reading -> reading.length).sum();
  }

  private int lengths(int queue) {
    return queue == Links.NOBODY ? 1 : tops[queue] + 1;
  }

  private Drive term(Branch branch, Band[] bands, int k) {
    int queue = branch.queues()[k];
    @Nullable Conditional[] given = new Conditional[bands.length];
    for (int other = 0; other < bands.length; other++) {
      if (other != k && !branch.kernels()[other].certain()) {
        given[other] = conditional(queue, branch, other, bands[other]);
      }
    }
    Drive first = slots.get(queue).get(branch.kernels()[k]);
    Drive term =
        new Drive(
            branch.kernels()[k],
            bands[k],
            given,
            new double[lengths(queue)],
            first == null ? new double[lengths(queue)] : first.totals);
    if (first == null) {
      slots.get(queue).put(term.kernel, term);
      totals.add(term.totals);
    }
    return term;
  }

  /** The weight of a branch's kernel given a queue's length; null if their queues are no pair. */
  private @Nullable Conditional conditional(int queue, Branch branch, int place, Band band) {
    Side side = sides.get(List.of(queue, branch.queues()[place]));
    return side == null
        ? null
        : conditionals.computeIfAbsent(
            List.of(queue, branch.queues()[place], branch.kernels()[place]),
            key -> new Conditional(side, band, new double[lengths(queue)]));
  }

  /** The probability of a queue's two greatest lengths. */
  double edge(int queue, double[] state) {
    Side own = home[queue];
    return own.grid.mass(own.side, tops[queue], state)
        + own.grid.mass(own.side, tops[queue] - 1, state);
  }

  /**
   * Takes from a state each pair's marginal distributions, and the sums for the conditional
   * weights.
   */
  void read(double[] state, ParallelLoop loops) {
    Work.spend((3.0 + 5.0 * conditionals.size() / grids.length) * size);
    loops.each(
        grids.length, size, p -> grids[p].marginals(state, marginals[p][0], marginals[p][1]));
    for (Conditional conditional : conditionals.values()) {
      Side own = conditional.side;
      own.grid.expectFrom(own.side, conditional.other, own.marginal, state, conditional.values);
    }
  }

  /** What was last read, end to end. */
  double[] summary() {
    double[] summary = new double[readingsSize];
    int at = 0;
    for (double[] reading : readings) {
      System.arraycopy(reading, 0, summary, at, reading.length);
      at += reading.length;
    }
    return summary;
  }

  /** As {@link #read}, from the summary of the state. */
  void recall(double[] summary) {
    int at = 0;
    for (double[] reading : readings) {
      System.arraycopy(summary, at, reading, 0, reading.length);
      at += reading.length;
    }
  }

  /** Every queue's mean, by what was last read. */
  double[] means() {
    double[] means = new double[tops.length];
    for (int i = 0; i < means.length; i++) {
      means[i] = Doubles.dot(home[i].marginal, counting);
    }
    return means;
  }

  /** Works out the rate of every term, at each length of its queue, from what was just read. */
  void load(double time, double within) {
    Work.spend(2500.0 * grids.length);
    for (Conditional conditional : conditionals.values()) {
      divide(conditional.values, conditional.side.marginal, conditional.other.greatest());
    }
    for (double[] total : totals) {
      Arrays.fill(total, 0);
    }
    for (int b = 0; b < terms.length; b++) {
      Branch branch = links.branches().get(b);
      branchRates[b] = branch.rate();
      for (Term.Input input : branch.inputs()) {
        branchRates[b] *= ((Term.Timed) input).schedule().at(time, within);
      }
      for (Drive term : terms[b]) {
        rates(term, branchRates[b], -1, term.rates);
        Doubles.addMultiple(term.totals, 1, term.rates);
      }
    }
  }

  /** Turns sums over each length into expectations given it. */
  private static void divide(double[] values, double[] distribution, double greatest) {
    double overall = Doubles.sum(values);
    for (int n = 0; n < values.length; n++) {
      double value = (values[n] + RARE * overall) / (Math.abs(distribution[n]) + RARE);
      values[n] = value < 0 ? 0 : value > greatest ? greatest : value;
    }
  }

  private static void rates(Drive term, double rate, int except, double[] out) {
    Arrays.fill(out, rate);
    for (int other = 0; other < term.given.length; other++) {
      Conditional conditional = term.given[other];
      if (conditional != null && other != except) {
        multiply(out, conditional.values);
      }
    }
  }

  private static void multiply(double[] product, double[] factors) {
    for (int n = 0; n < product.length; n++) {
      product[n] *= factors[n];
    }
  }

  /** Writes the derivative of one pair's distribution, at the state last loaded. */
  void derive(int p, double[] state, double[] out) {
    equations[p].derive(state, out);
  }

  /** A slot's rates from the events that are neither shared by a pair nor tilted on it. */
  private record Outside(int side, Drive slot, List<Drive> others, double[] rates) {}

  /**
   * The rates of a branch on both queues of a pair, but for the weight of its place {@code second}.
   */
  private record Inside(int branch, Drive first, int second, double[] rates) {}

  /** A term on one side of a pair, driven by a third queue that is linked to both sides. */
  private record Triangle(
      int side, Drive term, Conditional near, Conditional far, double[] rates, double[] tilts) {}

  /** The jumps on one pair's grid. They are listed once, and only their rates are renewed. */
  private final class Equation {
    final int p;
    final int[] pair;
    final Stencil stencil;
    final List<Outside> outside = new ArrayList<>();
    final List<Inside> inside = new ArrayList<>();
    final List<Triangle> triangles = new ArrayList<>();

    /** The terms that are among the inside and the triangles. */
    final List<Drive> apart = new ArrayList<>();

    /** {@code touching} lists the branches of each queue. */
    Equation(int p, List<Ints> touching) {
      this.p = p;
      pair = links.pairs().get(p);
      stencil = new Stencil(grids[p]);
      for (int side = pair[0] == Links.NOBODY ? 1 : 0; side < 2; side++) {
        int partner = pair[1 - side];
        for (int b : touching.get(pair[side]).toArray()) {
          if (IntStream.of(links.branches().get(b).queues()).noneMatch(i -> i == partner)) {
            addAnyTriangle(side, b);
          } else if (side == 0) {
            addInside(b);
          }
        }
        for (Drive slot : slots.get(pair[side]).values()) {
          addOutside(side, slot);
        }
      }
    }

    private void addInside(int b) {
      Branch branch = links.branches().get(b);
      Drive ofRows = terms[b][branch.placeOf(pair[0])];
      Drive ofColumns = terms[b][branch.placeOf(pair[1])];
      // Any third queue is read given the earlier of the two, however the grid is turned.
      boolean byRow = pair[0] < pair[1];
      double[] rates = new double[lengths(pair[byRow ? 0 : 1])];
      inside.add(
          new Inside(b, byRow ? ofRows : ofColumns, branch.placeOf(pair[byRow ? 1 : 0]), rates));
      apart.add(ofRows);
      apart.add(ofColumns);
      for (Band.Diagonal a : ofRows.band.diagonals()) {
        for (Band.Diagonal c : ofColumns.band.diagonals()) {
          stencil.include(new Jump(a, byRow ? rates : ones, c, byRow ? ones : rates));
        }
      }
    }

    /** Only the first of the other queues that drive a term can tilt it. */
    private void addAnyTriangle(int side, int b) {
      Branch branch = links.branches().get(b);
      Drive term = terms[b][branch.placeOf(pair[side])];
      int third = 0;
      while (third < term.given.length - 1 && term.given[third] == null) {
        third++;
      }
      Conditional near = term.given[third];
      Conditional far =
          near == null ? null : conditional(pair[1 - side], branch, third, near.other);
      if (near != null && far != null) {
        double[] rates = new double[lengths(pair[side])];
        double[] tilts = new double[lengths(pair[1 - side])];
        triangles.add(new Triangle(side, term, near, far, rates, tilts));
        apart.add(term);
        term.band.diagonals().forEach(diagonal -> includeOneSided(side, diagonal, rates, tilts));
      }
    }

    private void addOutside(int side, Drive slot) {
      List<Drive> others = apart.stream().filter(term -> term.totals == slot.totals).toList();
      Outside own = new Outside(side, slot, others, new double[slot.totals.length]);
      outside.add(own);
      for (Band.Diagonal diagonal : slot.band.diagonals()) {
        if (Math.abs(diagonal.by()) > 1) {
          includeOneSided(side, diagonal, own.rates, ones);
        }
      }
    }

    private void includeOneSided(int side, Band.Diagonal move, double[] rates, double[] tilts) {
      Band.Diagonal still = new Band.Diagonal(0, ones, 0, marginals[p][1 - side].length);
      stencil.include(
          side == 0 ? new Jump(move, rates, still, tilts) : new Jump(still, tilts, move, rates));
    }

    void derive(double[] state, double[] out) {
      for (int side = 0; side < 2; side++) {
        Arrays.fill(stencil.up[side], 0);
        Arrays.fill(stencil.down[side], 0);
      }
      for (Outside each : outside) {
        renew(each);
      }
      for (Inside each : inside) {
        rates(each.first, branchRates[each.branch], each.second, each.rates);
      }
      for (Triangle triangle : triangles) {
        tilt(triangle, state, triangle.rates, triangle.tilts);
      }
      stencil.apply(state, out);
    }

    private void renew(Outside own) {
      System.arraycopy(own.slot.totals, 0, own.rates, 0, own.rates.length);
      for (Drive term : own.others) {
        Doubles.addMultiple(own.rates, -1, term.rates);
      }
      for (Band.Diagonal diagonal : own.slot.band.diagonals()) {
        if (Math.abs(diagonal.by()) == 1) {
          double[][] steps = diagonal.by() > 0 ? stencil.up : stencil.down;
          addProduct(steps[own.side], own.rates, diagonal.weights());
        }
      }
    }

    /**
     * A triangle's term acts at {@code rate(n_i) b(n_j) / E[b | n_i]}, where {@code b} is the part
     * of {@code E[weight of k | n_j]} that {@code n_i} does not explain: a step of iterative
     * proportional fitting. Queue i's marginal distribution is unchanged by it.
     */
    private void tilt(Triangle triangle, double[] state, double[] rates, double[] tilts) {
      int side = triangle.side;
      double[] own = marginals[p][side];
      double[] partner = marginals[p][1 - side];
      grids[p].expect(1 - side, triangle.near.values, state, tilts);
      for (int m = 0; m < tilts.length; m++) {
        tilts[m] = bounded(triangle.far.values[m] * partner[m], tilts[m]);
      }
      grids[p].expect(side, tilts, state, rates);
      for (int n = 0; n < rates.length; n++) {
        rates[n] = triangle.term.rates[n] * bounded(own[n], rates[n]);
      }
    }
  }

  private static void addProduct(double[] sum, double[] a, double[] b) {
    for (int n = 0; n < sum.length; n++) {
      sum[n] += a[n] * b[n];
    }
  }

  /**
   * A ratio that fades to 1 where both are negligible, and is capped to keep the equations from
   * stiffness.
   */
  private static double bounded(double above, double below) {
    return Math.max(
        1 / MAX_TILT, Math.min(MAX_TILT, (Math.abs(above) + FAINT) / (Math.abs(below) + FAINT)));
  }

  LengthDistribution distribution(int queue) {
    return LengthDistribution.of(0, home[queue].marginal);
  }

  LengthDistribution found(int queue) {
    double[] distribution = home[queue].marginal;
    double[] found = new double[distribution.length];
    for (Drive slot : slots.get(queue).values()) {
      for (int n = 0; slot.kernel.joins() && n < distribution.length; n++) {
        double rate = distribution[n] * slot.totals[n] * slot.band.weights()[n];
        slot.kernel.findings(
            model.queue(queue), n, others -> found[Math.min(found.length - 1, others)] += rate);
      }
    }
    return LengthDistribution.of(0, found);
  }

  void flows(int queue, double[] out) {
    Arrays.fill(out, 0);
    double[] distribution = home[queue].marginal;
    for (Drive slot : slots.get(queue).values()) {
      double[] rates = distribution.clone();
      multiply(rates, slot.totals);
      slot.kernel.count(
          Doubles.dot(rates, slot.band.weights()), Doubles.dot(rates, slot.band.changes()), out);
    }
  }

  boolean bounded(int queue) {
    return tops[queue] == model.queue(queue).capacity();
  }
}
