package org.sluice.internal.equations;

import java.util.Arrays;
import org.sluice.internal.util.Buckets;
import org.sluice.internal.util.Doubles;
import org.sluice.internal.util.Ints;

/**
 * Sums of products in flat arrays, sorted by the slot they add to.
 *
 * @param start where each slot's terms begin
 * @param factorStart where each term's factors begin; empty if every term has exactly one
 */
public record SparsePolynomials(
    int[] start, int[] slot, double[] coefficient, int[] factorStart, int[] factors) {
  /** The coefficient times the factors, leaving out the one at position {@code except}. */
  public double product(int term, double[] values, int except) {
    double product = coefficient[term];
    for (int f = first(term); f < first(term + 1); f++) {
      product *= f == except ? 1 : values[factors[f]];
    }
    return product;
  }

  /** Where the term's factors begin. */
  public int first(int term) {
    return factorStart.length == 0 ? term : factorStart[term];
  }

  public double sum(int of, double[] values) {
    double sum = 0;
    for (int k = start[of]; k < start[of + 1]; k++) {
      sum += product(k, values, -1);
    }
    return sum;
  }

  /** The same terms, with the coefficients that begin at this place. */
  SparsePolynomials with(double[] coefficients, int from) {
    return new SparsePolynomials(
        start,
        slot,
        Arrays.copyOfRange(coefficients, from, from + slot.length),
        factorStart,
        factors);
  }

  static final class Builder {
    private final Ints slots = new Ints();
    private final Doubles coefficients = new Doubles();
    private final Ints ends = new Ints();
    private final Ints factors = new Ints();

    void add(int slot, double coefficient, Ints termFactors) {
      slots.add(slot);
      coefficients.add(coefficient);
      for (int k = 0; k < termFactors.size(); k++) {
        factors.add(termFactors.get(k));
      }
      if (termFactors.size() > 1) {
        ends.add(factors.size());
      }
    }

    SparsePolynomials build(int slotCount) {
      Buckets order = Buckets.of(slots, slotCount);
      if (ends.size() == 0) {
        return new SparsePolynomials(
            order.start(),
            order.gather(slots),
            order.gather(coefficients),
            new int[0],
            order.gather(factors));
      }
      int[] factorStart = new int[slots.size() + 1];
      Ints sorted = new Ints();
      for (int k = 0; k < slots.size(); k++) {
        int term = order.items()[k];
        for (int f = term == 0 ? 0 : ends.get(term - 1); f < ends.get(term); f++) {
          sorted.add(factors.get(f));
        }
        factorStart[k + 1] = sorted.size();
      }
      return new SparsePolynomials(
          order.start(),
          order.gather(slots),
          order.gather(coefficients),
          factorStart,
          sorted.toArray());
    }
  }
}
