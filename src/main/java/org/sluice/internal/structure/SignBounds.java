package org.sluice.internal.structure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.SparsePolynomials;
import org.sluice.internal.equations.TermTable;

/** Bounds each column of the Jacobian, one way of moving its queue's expectations at a time. */
final class SignBounds {
  private record Use(SparsePolynomials terms, int term, int position) {}

  private final Drift drift;
  private final TermTable table;
  private final double until;
  private final Map<Integer, List<Use>> uses = new HashMap<>();
  private final Map<Edge, Sign> signs =
      new TreeMap<>(
          Comparator.comparingInt(Edge::from)
              .thenComparingInt(Edge::to)
              .thenComparing(Edge::delayed));
  private boolean dominant = true;

  SignBounds(Drift drift, double until) {
    this.drift = drift;
    this.table = drift.table();
    this.until = until;
    for (SparsePolynomials terms : List.of(table.linear(), table.products())) {
      for (int term = 0; term < terms.slot().length; term++) {
        for (int f = terms.first(term); f < terms.first(term + 1); f++) {
          uses.computeIfAbsent(terms.factors()[f], key -> new ArrayList<>())
              .add(new Use(terms, term, f));
        }
      }
    }
  }

  /** Takes in the counts of servers at this time. */
  void include(double within) {
    Profiles profiles = new Profiles(drift, within, until);
    for (int j = 0; j < table.model().size(); j++) {
      dominant &= profiles.smooth(j);
      for (Profiles.Increment increment : profiles.increments(j)) {
        column(j, increment, profiles, slot -> true);
      }
    }
    if (table.process().features().reads() || !table.model().clients().isEmpty()) {
      dominant = false;
      new LoopSigns(table, new RuleDerivatives(table.stations(), until), this).include(profiles);
    }
  }

  void add(int from, int to, Sign sign, boolean delayed) {
    signs.merge(new Edge(from, to, Sign.NONE, delayed), sign, Sign::plus);
  }

  /** Only the slots that are {@code moved} feel a value that moves. */
  void column(int j, Profiles.Increment increment, Profiles profiles, IntPredicate moved) {
    Map<Integer, Bracket> rows = new HashMap<>();
    IntFunction<Bracket> rowOf =
        slot -> rows.computeIfAbsent(table.owner(slot), key -> new Bracket(profiles));
    increment
        .moves()
        .forEach(
            (factor, move) -> {
              if (factor >= 0) {
                for (Use use : uses.getOrDefault(factor, List.of())) {
                  int slot = use.terms.slot()[use.term];
                  if (!moved.test(slot)) {
                    continue;
                  }
                  List<Integer> rest = factors(use.terms, use.term, use.position);
                  rest.add(~slot);
                  rowOf.apply(slot).add(move * use.terms.coefficient()[use.term], rest);
                }
                return;
              }
              int slot = ~factor;
              rowOf
                  .apply(slot)
                  .add(
                      table.constants()[slot] == 0 ? 0 : move * table.constants()[slot], List.of());
              for (SparsePolynomials terms : List.of(table.linear(), table.products())) {
                for (int term = terms.start()[slot]; term < terms.start()[slot + 1]; term++) {
                  rowOf.apply(slot).add(move * terms.coefficient()[term], factors(terms, term, -1));
                }
              }
            });
    Bracket sum = new Bracket(profiles);
    double undecided = 0;
    for (Map.Entry<Integer, Bracket> row : rows.entrySet()) {
      Sign sign = row.getValue().sign();
      if (row.getKey() != j || increment.delayed()) {
        add(j, row.getKey(), sign, increment.delayed());
      }
      if (row.getKey() == j || sign == Sign.POSITIVE || sign == Sign.NEGATIVE) {
        sum.add(row.getKey() != j && sign == Sign.NEGATIVE ? -1 : 1, row.getValue());
      } else {
        undecided += row.getValue().bounds().magnitude();
      }
    }
    dominant &= !increment.delayed() && sum.bounds().high() + undecided <= sum.rounding();
  }

  private static List<Integer> factors(SparsePolynomials terms, int term, int except) {
    List<Integer> factors = new ArrayList<>();
    for (int f = terms.first(term); f < terms.first(term + 1); f++) {
      if (f != except) {
        factors.add(terms.factors()[f]);
      }
    }
    return factors;
  }

  Signs signs() {
    return new Signs(
        signs.entrySet().stream()
            .filter(entry -> entry.getValue() != Sign.NONE)
            .map(
                entry ->
                    new Edge(
                        entry.getKey().from(),
                        entry.getKey().to(),
                        entry.getValue(),
                        entry.getKey().delayed()))
            .toList(),
        dominant ? true : null);
  }
}
