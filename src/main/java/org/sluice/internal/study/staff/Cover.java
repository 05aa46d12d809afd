package org.sluice.internal.study.staff;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sluice.internal.model.Queue;
import org.sluice.internal.numerics.LinearProgram;

/**
 * How many work each duty. The cheapest cover of the intervals' needs is the integer program of
 * Dantzig, "A comment on Edie's 'Traffic delays at toll booths'" (1954): minimise {@code c x} with
 * {@code A x >= need}.
 *
 * @param duties those that somebody works, in order of their starts
 * @param optimal whether no cheaper cover of the same needs exists
 */
public record Cover(List<Duty> duties, int[] counts, boolean optimal) {
  /** The search ends within this many digits of the least cost. */
  private static final int DIGITS = 4;

  /** Empty if no cover keeps every interval between its need and its most. */
  static Optional<Cover> cheapest(List<Duty> all, int[] needs, int[] most) {
    BitSet open = new BitSet();
    IntStream.range(0, needs.length).filter(k -> needs[k] > 0).forEach(open::set);
    if (uncovered(all, needs).isPresent()) {
      return Optional.empty();
    }
    boolean capped = IntStream.of(most).anyMatch(own -> own < Queue.UNLIMITED);
    List<Duty> useful =
        all.stream()
            .filter(duty -> duty.working().intersects(open))
            .sorted(Comparator.comparingDouble(Duty::start))
            .toList();
    List<Duty> duties = new ArrayList<>();
    IntStream.Builder counts = IntStream.builder();
    boolean optimal = true;
    for (List<Duty> block : blocks(capped ? useful : undominated(useful, open))) {
      Optional<LinearProgram.Solution> solution = solve(block, needs, most);
      if (solution.isEmpty()) {
        return Optional.empty();
      }
      optimal &= solution.get().optimal();
      for (int d = 0; d < block.size(); d++) {
        int count = (int) Math.round(solution.get().values()[d]);
        if (count > 0) {
          duties.add(block.get(d));
          counts.add(count);
        }
      }
    }
    return Optional.of(new Cover(duties, counts.build().toArray(), optimal));
  }

  /** The first interval that needs a server, and in which no duty works. */
  static OptionalInt uncovered(List<Duty> duties, int[] needs) {
    BitSet covered = new BitSet();
    duties.forEach(duty -> covered.or(duty.working()));
    return IntStream.range(0, needs.length)
        .filter(k -> needs[k] > 0 && !covered.get(k))
        .findFirst();
  }

  /** Drops each duty that another makes needless, such as one that starts before opening time. */
  private static List<Duty> undominated(List<Duty> duties, BitSet open) {
    List<Duty> kept = new ArrayList<>();
    for (Duty duty : duties) {
      if (kept.stream().noneMatch(other -> dominates(other, duty, open))) {
        kept.removeIf(other -> dominates(duty, other, open));
        kept.add(duty);
      }
    }
    return kept;
  }

  private static boolean dominates(Duty one, Duty other, BitSet open) {
    return one.cost() <= other.cost()
        && other.working().stream().allMatch(k -> one.working().get(k) || !open.get(k));
  }

  /** Days between which no duty runs are programs of their own, which branch far less. */
  private static List<List<Duty>> blocks(List<Duty> duties) {
    List<List<Duty>> blocks = new ArrayList<>();
    int end = 0;
    for (Duty duty : duties) {
      if (duty.working().nextSetBit(0) >= end) {
        blocks.add(new ArrayList<>());
      }
      blocks.get(blocks.size() - 1).add(duty);
      end = Math.max(end, duty.working().length());
    }
    return blocks;
  }

  private static Optional<LinearProgram.Solution> solve(
      List<Duty> duties, int[] needs, int[] most) {
    LinearProgram program = new LinearProgram();
    Map<Integer, Map<Integer, Double>> rows = new TreeMap<>();
    for (Duty duty : duties) {
      int variable =
          program.variable(
              0, duty.working().stream().map(k -> needs[k]).max().orElse(0), duty.cost(), true);
      duty.working().stream()
          .forEach(k -> rows.computeIfAbsent(k, key -> new TreeMap<>()).put(variable, 1.0));
    }
    rows.forEach(
        (k, row) ->
            program.require(
                row, needs[k], most[k] < Queue.UNLIMITED ? most[k] : Double.POSITIVE_INFINITY));
    return program.minimise(DIGITS);
  }

  public int shifts() {
    return IntStream.of(counts).sum();
  }

  public double cost() {
    return IntStream.range(0, counts.length)
        .mapToDouble(d -> counts[d] * duties.get(d).cost())
        .sum();
  }

  int[] servers(int intervals) {
    int[] servers = new int[intervals];
    for (int d = 0; d < counts.length; d++) {
      int count = counts[d];
      duties.get(d).working().stream().forEach(k -> servers[k] += count);
    }
    return servers;
  }
}
