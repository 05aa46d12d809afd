package org.sluice.internal.methods.marginal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sluice.internal.util.Doubles;

/**
 * A service time as exponential phases with its mean and variability (Tijms, "A First Course in
 * Stochastic Models", appendix B), and the ways to spread the busy servers over those phases.
 */
final class Phases {
  private static final double ROUNDING = 1e-9;

  private static final int MAX_PHASES = 40;
  private static final int MAX_SPREADS = 400;

  static final Phases EXPONENTIAL = new Phases(new double[] {1}, new double[] {1}, false, 1);

  private final double[] entry;

  /** In units of one over the mean. */
  private final double[] rates;

  /** Whether each phase leads to the next, as opposed to each ending the service. */
  private final boolean series;

  final double variability;
  private final List<List<List<Integer>>> spreads = new ArrayList<>();
  private final Map<List<Integer>, Integer> ranks = new HashMap<>();

  private Phases(double[] entry, double[] rates, boolean series, double variability) {
    this.entry = entry;
    this.rates = rates;
    this.series = series;
    this.variability = variability;
  }

  /** The closest fit that stays affordable with this many servers busy. */
  static Phases fit(double variability, int busy) {
    int most = 2;
    for (double count = busy + 1.0;
        most < MAX_PHASES && (count *= (busy + most) / (double) most) <= MAX_SPREADS; ) {
      most++;
    }
    if (busy > MAX_SPREADS || variability == 1) {
      return EXPONENTIAL;
    }
    if (variability > 1) {
      double p = (1 + Math.sqrt((variability - 1) / (variability + 1))) / 2;
      return new Phases(
          new double[] {p, 1 - p}, new double[] {2 * p, 2 * (1 - p)}, false, variability);
    }
    double v = Math.max(variability, 1.0 / most);
    int k = Math.max(2, (int) Math.ceil(1 / v - ROUNDING));
    double skip = Math.max(0, (k * v - Math.sqrt(Math.max(0, k * (1 + v) - k * k * v))) / (1 + v));
    double[] entry = new double[k];
    entry[0] = 1 - skip;
    entry[1] = skip;
    return new Phases(entry, Doubles.filled(k, k - skip), true, v);
  }

  int count() {
    return entry.length;
  }

  double rate(int phase) {
    return rates[phase];
  }

  boolean ends(int phase) {
    return !series || phase == entry.length - 1;
  }

  /** Every way for this many servers to be spread over the phases. */
  List<List<Integer>> spreads(int busy) {
    while (spreads.size() <= busy) {
      List<List<Integer>> next =
          spreads.isEmpty()
              ? List.of(Collections.nCopies(count(), 0))
              : spreads.get(spreads.size() - 1).stream()
                  .flatMap(
                      spread -> IntStream.range(0, count()).mapToObj(p -> changed(spread, p, 1)))
                  .distinct()
                  .toList();
      for (int k = 0; k < next.size(); k++) {
        ranks.put(next.get(k), k);
      }
      spreads.add(next);
    }
    return spreads.get(busy);
  }

  int rank(List<Integer> spread) {
    return requireNonNull(ranks.get(spread));
  }

  static List<Integer> changed(List<Integer> spread, int phase, int by) {
    List<Integer> changed = new ArrayList<>(spread);
    changed.set(phase, changed.get(phase) + by);
    return changed;
  }

  /**
   * The distribution of the spread after services start, or are broken off at random, until this
   * many are busy.
   */
  Map<List<Integer>, Double> adjust(Map<List<Integer>, Double> start, int from, int busy) {
    Map<List<Integer>, Double> distribution = start;
    for (int now = from; now != busy; now += now < busy ? 1 : -1) {
      Map<List<Integer>, Double> next = new LinkedHashMap<>();
      for (Map.Entry<List<Integer>, Double> item : distribution.entrySet()) {
        for (int phase = 0; phase < count(); phase++) {
          double probability = now < busy ? entry[phase] : item.getKey().get(phase) / (double) now;
          if (probability > 0) {
            next.merge(
                changed(item.getKey(), phase, now < busy ? 1 : -1),
                probability * item.getValue(),
                Double::sum);
          }
        }
      }
      distribution = next;
    }
    return distribution;
  }
}
