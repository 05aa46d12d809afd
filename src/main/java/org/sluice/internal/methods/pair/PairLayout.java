package org.sluice.internal.methods.pair;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Law;
import org.sluice.internal.meanfield.Branch;
import org.sluice.internal.meanfield.Kernel;
import org.sluice.internal.meanfield.Term;
import org.sluice.internal.model.Model;
import org.sluice.internal.util.Doubles;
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
 * tilt     1, unless k is linked to j as well: see {@link #tilt}</pre>
 *
 * <p>An event that touches both queues of a pair acts on their joint law exactly. Any other queue k
 * in an event that touches queue i acts through {@code E[weight of k | n_i]}, read from the pair
 * (k, i). Where k is linked to both queues of the pair, that rate is tilted by the other one's
 * length. Every pair of a queue gives it the same marginal law, unless an event touches three
 * queues. Its law is read from its first pair, and its flows then add up to the change in its mean
 * only nearly.
 */
final class PairLayout {

  /** Below this probability a tilt fades to 1. */
  private static final double FAINT = 1e-7;

  /**
   * Below this probability a length's conditional expectations fade into the unconditional ones.
   */
  private static final double RARE = 1e-11;

  private static final double MOST_TILT = 2;

  /** One queue's side of a pair. */
  private record Side(Grid grid, int side, double[] marginal) {}

  private record Conditional(Side side, Band other, double[] values) {}

  /** A branch's kernel on one queue, with its rate at each length of that queue. */
  private record Drive(
      Kernel kernel, Band band, @Nullable Conditional[] given, double[] rates, double[] totals) {}

  private record Slot(int queue, Kernel kernel) {}

  /** A term on one side of a pair, driven by a third queue that is linked to both sides. */
  private record Triangle(int side, Drive term, Conditional near, Conditional far) {}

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
  private final List<List<Integer>> shared = new ArrayList<>();
  private final List<List<Triangle>> triangles = new ArrayList<>();
  private final double[] ones;

  PairLayout(Model model, Links links, int[] tops, double within) {
    this.model = model;
    this.links = links;
    this.tops = tops;
    grids = new Grid[links.pairs().size()];
    marginals = new double[grids.length][][];
    home = new Side[tops.length];
    Map<List<Integer>, List<Integer>> sharedByPair = new HashMap<>();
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
      shared.add(new ArrayList<>());
      triangles.add(new ArrayList<>());
      sharedByPair.put(List.of(pair[0], pair[1]), shared.get(p));
    }
    size = offset;
    ones = Doubles.filled(IntStream.of(tops).max().orElseThrow() + 1, 1);
    IntStream.of(tops).forEach(top -> slots.add(new LinkedHashMap<>()));
    terms = new Drive[links.branches().size()][];
    branchRates = new double[terms.length];
    Map<Slot, Band> bands = new HashMap<>();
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
      for (int k = 0; k < own.length; k++) {
        addTriangles(b, k);
      }
      for (int first : branch.queues()) {
        for (int second : branch.queues()) {
          if (first < second) {
            requireNonNull(sharedByPair.get(List.of(first, second))).add(b);
          }
        }
      }
    }
  }

  private void addTriangles(int b, int k) {
    Branch branch = links.branches().get(b);
    Drive term = terms[b][k];
    int third =
        IntStream.range(0, term.given.length)
            .filter(other -> term.given[other] != null)
            .findFirst()
            .orElse(-1);
    int queue = branch.queues()[k];
    for (int p = 0; third >= 0 && p < grids.length; p++) {
      int[] pair = links.pairs().get(p);
      int side = pair[0] == queue ? 0 : 1;
      int partner = pair[1 - side];
      Side view = pair[side] == queue ? sides.get(List.of(partner, branch.queues()[third])) : null;
      if (view != null && IntStream.of(branch.queues()).noneMatch(touched -> touched == partner)) {
        Conditional near = requireNonNull(term.given[third]);
        triangles
            .get(p)
            .add(
                new Triangle(
                    side,
                    term,
                    near,
                    conditionals.computeIfAbsent(
                        List.of(partner, branch.queues()[third], branch.kernels()[third]),
                        key -> new Conditional(view, near.other, new double[lengths(partner)]))));
      }
    }
  }

  private int lengths(int queue) {
    return queue == Links.NOBODY ? 1 : tops[queue] + 1;
  }

  private Drive term(Branch branch, Band[] bands, int k) {
    int queue = branch.queues()[k];
    @Nullable Conditional[] given = new Conditional[bands.length];
    for (int other = 0; other < bands.length; other++) {
      Band band = bands[other];
      Side side = sides.get(List.of(queue, branch.queues()[other]));
      if (side != null && !branch.kernels()[other].certain()) {
        given[other] =
            conditionals.computeIfAbsent(
                List.of(queue, branch.queues()[other], branch.kernels()[other]),
                key -> new Conditional(side, band, new double[lengths(queue)]));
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
    slots.get(queue).putIfAbsent(term.kernel, term);
    return term;
  }

  double[] marginal(int queue, double[] state) {
    double[] law = new double[lengths(queue)];
    home[queue].grid.marginal(home[queue].side, state, law);
    return law;
  }

  /** Works out the rate of every term, at each length of its queue. */
  void load(double time, double within, double[] state, ParallelLoop loops) {
    Work.spend(2500.0 * grids.length + (9.0 + 5.0 * conditionals.size() / grids.length) * size);
    loops.each(
        grids.length, size, p -> grids[p].marginals(state, marginals[p][0], marginals[p][1]));
    for (Conditional conditional : conditionals.values()) {
      double[] values = conditional.values;
      conditional.side.grid.expectFrom(
          conditional.side.side,
          conditional.other.weights(),
          conditional.side.marginal,
          state,
          values);
      double overall = Doubles.sum(values);
      for (int n = 0; n < values.length; n++) {
        double value =
            (values[n] + RARE * overall) / (Math.abs(conditional.side.marginal[n]) + RARE);
        values[n] = value < 0 ? 0 : Math.min(value, conditional.other.greatest());
      }
    }
    slots.forEach(ofQueue -> ofQueue.values().forEach(term -> Arrays.fill(term.totals, 0)));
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

  private static double[] rates(Drive term, double rate, int except, double[] out) {
    Arrays.fill(out, rate);
    for (int other = 0; other < term.given.length; other++) {
      Conditional conditional = term.given[other];
      for (int n = 0; conditional != null && other != except && n < out.length; n++) {
        out[n] *= conditional.values[n];
      }
    }
    return out;
  }

  /** Writes the derivative of one pair's law, at the state last loaded. */
  void derive(int p, double[] state, double[] out) {
    int[] pair = links.pairs().get(p);
    Grid grid = grids[p];
    double[][] up = {new double[grid.rows()], new double[grid.columns()]};
    double[][] down = {new double[grid.rows()], new double[grid.columns()]};
    List<Runnable> longJumps = new ArrayList<>();
    for (int side = pair[0] == Links.NOBODY ? 1 : 0; side < 2; side++) {
      boolean rows = side == 0;
      Band.Diagonal still = new Band.Diagonal(0, ones, 0, lengths(pair[1 - side]));
      for (Drive slot : slots.get(pair[side]).values()) {
        double[] rates = outsideRates(p, pair[side], slot);
        for (Band.Diagonal diagonal : slot.band.diagonals()) {
          if (Math.abs(diagonal.by()) == 1) {
            double[] steps = diagonal.by() > 0 ? up[side] : down[side];
            for (int n = diagonal.from(); n < diagonal.to(); n++) {
              steps[n] += rates[n] * diagonal.weights()[n];
            }
          } else if (diagonal.by() != 0) {
            longJumps.add(
                () ->
                    grid.jump(
                        rows ? diagonal : still,
                        rows ? rates : ones,
                        rows ? still : diagonal,
                        rows ? ones : rates,
                        state,
                        out));
          }
        }
      }
    }
    grid.step(up, down, state, out);
    longJumps.forEach(Runnable::run);
    for (Triangle triangle : triangles.get(p)) {
      tilt(p, triangle, state, out);
    }
    for (int b : shared.get(p)) {
      Branch branch = links.branches().get(b);
      int second = branch.placeOf(pair[1]);
      Drive first = terms[b][branch.placeOf(pair[0])];
      double[] rates = rates(first, branchRates[b], second, new double[grid.rows()]);
      for (Band.Diagonal a : first.band.diagonals()) {
        for (Band.Diagonal c : terms[b][second].band.diagonals()) {
          grid.jump(a, rates, c, ones, state, out);
        }
      }
    }
  }

  /**
   * Adds a triangle's term at {@code rate(n_i) b(n_j) / E[b | n_i]}, where {@code b} is the part of
   * {@code E[weight of k | n_j]} that {@code n_i} does not explain: a step of iterative
   * proportional fitting. Queue i's marginal law is unchanged by it.
   */
  private void tilt(int p, Triangle triangle, double[] state, double[] out) {
    Grid grid = grids[p];
    int[] pair = links.pairs().get(p);
    int side = triangle.side;
    double[] own = requireNonNull(sides.get(List.of(pair[side], pair[1 - side]))).marginal;
    double[] partner = requireNonNull(sides.get(List.of(pair[1 - side], pair[side]))).marginal;
    double[] tilts = new double[partner.length];
    grid.expect(1 - side, triangle.near.values, state, tilts);
    for (int m = 0; m < tilts.length; m++) {
      tilts[m] = bounded(triangle.far.values[m] * partner[m], tilts[m]);
    }
    double[] rates = new double[own.length];
    grid.expect(side, tilts, state, rates);
    for (int n = 0; n < rates.length; n++) {
      rates[n] = triangle.term.rates[n] * bounded(own[n], rates[n]);
    }
    Band.Diagonal still = new Band.Diagonal(0, ones, 0, tilts.length);
    for (Band.Diagonal diagonal : triangle.term.band.diagonals()) {
      if (side == 0) {
        grid.jump(diagonal, rates, still, tilts, state, out);
      } else {
        grid.jump(still, tilts, diagonal, rates, state, out);
      }
    }
  }

  /**
   * A ratio that fades to 1 where both are negligible, and is capped to keep the equations from
   * stiffness.
   */
  private static double bounded(double above, double below) {
    return Math.max(
        1 / MOST_TILT, Math.min(MOST_TILT, (Math.abs(above) + FAINT) / (Math.abs(below) + FAINT)));
  }

  /** A slot's rate from the events that do not touch the pair's other queue. */
  private double[] outsideRates(int p, int queue, Drive slot) {
    double[] rates = slot.totals.clone();
    for (int b : shared.get(p)) {
      Drive term = terms[b][links.branches().get(b).placeOf(queue)];
      if (term.totals == slot.totals) {
        Doubles.addMultiple(rates, -1, term.rates);
      }
    }
    for (Triangle triangle : triangles.get(p)) {
      if (triangle.term.totals == slot.totals) {
        Doubles.addMultiple(rates, -1, triangle.term.rates);
      }
    }
    return rates;
  }

  Law law(int queue) {
    return Law.of(0, home[queue].marginal);
  }

  Law found(int queue) {
    double[] law = home[queue].marginal;
    double[] found = new double[law.length];
    for (Drive slot : slots.get(queue).values()) {
      for (int n = 0; slot.kernel.joins() && n < law.length; n++) {
        slot.kernel.findings(
            model.queue(queue), n, law[n] * slot.totals[n] * slot.band.weights()[n], 0, found);
      }
    }
    return Law.of(0, found);
  }

  void flows(int queue, double[] out) {
    Arrays.fill(out, 0);
    double[] law = home[queue].marginal;
    for (Drive slot : slots.get(queue).values()) {
      double acts = 0;
      double change = 0;
      for (int n = 0; n < law.length; n++) {
        acts += law[n] * slot.totals[n] * slot.band.weights()[n];
        change += law[n] * slot.totals[n] * slot.band.changes()[n];
      }
      slot.kernel.count(acts, change, out);
    }
  }

  boolean bounded(int queue) {
    return tops[queue] == model.queue(queue).capacity();
  }
}
