package org.sluice.internal.observe;

import java.util.List;
import java.util.Locale;
import org.sluice.internal.process.Flow;

/** The quantities that a method may give at each output time. */
public enum Series {
  MEAN,
  SD,
  P05,
  P50,
  P95,
  P99,
  STANDARD_ERROR,
  ARRIVALS,
  THROUGHPUT,
  LOSS,
  ABANDONMENT,
  REMOVAL,
  DELAY;

  public static final List<Series> PERCENTILES = List.of(P05, P50, P95, P99);

  /** In the order of {@link Flow}. */
  public static final List<Series> FLOWS =
      List.of(ARRIVALS, THROUGHPUT, LOSS, ABANDONMENT, REMOVAL);

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The probability at or below a percentile. */
  public double level() {
    return Integer.parseInt(name().substring(1)) / 100.0;
  }
}
