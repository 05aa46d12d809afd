package org.sluice.internal.structure;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sluice.internal.closure.Drift;
import org.sluice.internal.equations.Compiled;
import org.sluice.internal.equations.SparsePolynomials;
import org.sluice.internal.equations.TermTable;
import org.sluice.internal.expression.Interval;
import org.sluice.internal.model.Schedule;
import org.sluice.internal.model.Timeline;
import org.sluice.internal.util.Ints;

/**
 * The sign of each off-diagonal entry of the Jacobian over all states, and whether every column is
 * diagonally dominant.
 *
 * <p>Proofs come from bounds. Sampling is used only to show that a sign which the bounds leave open
 * does take both values, or that a column does fail.
 *
 * @param nonExpansive null if it could not be decided
 */
public record Signs(List<Edge> edges, @Nullable Boolean nonExpansive) {
  private static final double ROUNDING = 1e-12;

  /** Signs hold at every time up to {@code until}. */
  public static Signs of(Compiled given, double until) {
    Compiled compiled = given.features().reads() ? RuleDerivatives.staffed(given) : given;
    Drift drift = new Drift(compiled.fluidTerms());
    TermTable table = drift.table();
    if (drift.allSingleServer()
        && table.products().slot().length == 0
        && compiled.model().transitions().isEmpty()
        && !compiled.switches()
        && !compiled.holds()) {
      return ofSingleServers(table);
    }
    SignBounds bounds = new SignBounds(drift, until);
    Map<List<Double>, Double> timeOfCounts = new LinkedHashMap<>();
    List<Schedule> counts = compiled.model().counts();
    double[] edges = Timeline.bounds(counts, until);
    for (int k = 1; k < edges.length; k++) {
      double within = (edges[k - 1] + edges[k]) / 2;
      timeOfCounts.putIfAbsent(counts.stream().map(count -> count.at(within)).toList(), within);
    }
    timeOfCounts.values().forEach(bounds::include);
    return SignSamples.sharpen(bounds.signs(), compiled, drift, until);
  }

  /**
   * With single removals the entry is {@code r'(x_j) mu_j (p+ - r_i p-)}, and r fills 0..1. Its
   * size is at most {@code mu_j (p+ + p-)}, so each column is dominated by its diagonal.
   */
  private static Signs ofSingleServers(TermTable table) {
    int size = table.model().size();
    SparsePolynomials terms = table.linear();
    double[] gain = new double[size];
    double[] loss = new double[size];
    List<Edge> edges = new ArrayList<>();
    Ints sources = new Ints();
    for (int i = 0; i < size; i++) {
      sources.truncate(0);
      for (int slot : new int[] {table.join(i), table.remove(i)}) {
        for (int k = terms.start()[slot]; k < terms.start()[slot + 1]; k++) {
          int j = terms.factors()[k];
          if (j >= size) {
            continue;
          }
          if (gain[j] == 0 && loss[j] == 0) {
            sources.add(j);
          }
          (slot == table.join(i) ? gain : loss)[j] += terms.coefficient()[k];
        }
      }
      for (int k = 0; k < sources.size(); k++) {
        int j = sources.get(k);
        edges.add(
            new Edge(
                j,
                i,
                Sign.of(new Interval(gain[j] - loss[j], gain[j]), ROUNDING * gain[j], true),
                false));
        gain[j] = 0;
        loss[j] = 0;
      }
    }
    edges.sort(Comparator.comparingInt(Edge::from));
    return new Signs(edges, true);
  }
}
